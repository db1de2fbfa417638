"""The checks of Van Oudheusden and Janssens on the up and down spells of a line's output."""

import pytest

import interstage
from tests.cases import case_id, cases


def checked_line(scenario):
    return interstage.evaluate(scenario, checks=True).lines[0]


@pytest.mark.parametrize("case", cases("papers", "Van Oudheusden-Janssens table 1")[::4], ids=case_id)
def test_simulated_spells_match_the_equivalent_machine_of_two(case):
    checks = checked_line(case["scenario"]).checks
    assert checks.up.mean == pytest.approx(case["uptime"], abs=3 * checks.up.ci95)
    assert checks.down.mean == pytest.approx(case["downtime"], abs=3 * checks.down.ci95)
    assert checks.equivalent.uptime == pytest.approx(case["uptime"]) and checks.states is None


def test_unlike_repairs_make_the_down_spells_fail_the_test():
    """Case 10 of the paper's appendix 2, where the CV of down spells is far above 1."""
    checks = checked_line(cases("papers", "Van Oudheusden-Janssens table 1, case 10")[0]["scenario"]).checks
    assert checks.down.cv > 1.4 and checks.down.cox_oakes < -2 and checks.up.cv == pytest.approx(1, abs=0.1)


def test_the_states_of_three_machines_agree_with_the_shares():
    found = checked_line(interstage.example("three-machines"))
    states = found.checks.states
    assert [state.number for state in states[:32]] == list(range(1, 33))
    assert sum(state.share for state in states) == pytest.approx(1)
    for i, station in enumerate(found.stations):
        assert sum(s.share for s in states if s.machines[i] == "down") == pytest.approx(
            station.down, abs=0.004
        )
    empty = sum(state.share for state in states if state.buffers[1] == "empty")
    assert empty == pytest.approx(found.buffers[1].empty, abs=0.01)
