"""The bottleneck, and the checks of Van Oudheusden and Janssens."""

import pytest

import interstage
from tests.cases import case_id, cases, plan

FIRST, SECOND = {"rate": 1.1, "mttf": 30, "mttr": 4, "buffer": 6}, {"rate": 1, "mttf": 12, "mttr": 3}


def line_result(scenario, *method, **keywords):
    return interstage.evaluate(scenario, *method, **keywords).lines[0]


@pytest.mark.parametrize("extra", [{}, {"processing": "exponential"}])
def test_a_stations_gain_is_that_of_a_line_where_it_is_5_percent_faster(extra):
    faster = SECOND | {"rate": 1.05, "mttf": 12 / 1.05, "mttr": 3 / 1.05}
    before, after = (line_result(plan(FIRST | extra, second | extra)) for second in (SECOND, faster))
    simulated = line_result(plan(FIRST | extra, SECOND | extra), "simulation")
    assert before.stations[1].gain == pytest.approx(after.throughput - before.throughput)
    for station, truth in zip(simulated.stations, before.stations, strict=True):
        assert station.gain == pytest.approx(truth.gain, abs=3 * station.gain_ci95 + 1e-4)
    assert (simulated.bottleneck.station, simulated.bottleneck.rivals) == ("S2", [])


def test_stations_that_tie_are_named():
    found = line_result(plan(SECOND | {"buffer": 5}, SECOND)).bottleneck
    assert {found.station, *found.rivals} == {"S1", "S2"}


def test_lead_time_follows_littles_law():
    found = line_result(plan(FIRST, SECOND))
    assert found.lead_time == pytest.approx(found.buffers[0].mean_level / found.throughput)


@pytest.mark.parametrize("case", cases("papers", "Van Oudheusden-Janssens table 1")[::4], ids=case_id)
def test_simulated_spells_match_the_equivalent_machine_of_two(case):
    checks = line_result(case["scenario"], checks=True).checks
    assert checks.up.mean == pytest.approx(case["uptime"], abs=3 * checks.up.ci95)
    assert checks.down.mean == pytest.approx(case["downtime"], abs=3 * checks.down.ci95)
    assert checks.equivalent.uptime == pytest.approx(case["uptime"]) and checks.states is None


def test_unlike_repairs_make_the_down_spells_fail_the_test():
    """Case 10 of the paper's appendix 2, where the CV of down spells is far above 1."""
    checks = line_result(
        cases("papers", "Van Oudheusden-Janssens table 1, case 10")[0]["scenario"], checks=True
    ).checks
    assert checks.down.cv > 1.4 and checks.down.cox_oakes < -2 and checks.up.cv == pytest.approx(1, abs=0.1)


def test_the_states_of_three_machines_agree_with_the_shares():
    found = line_result(interstage.example("three-machines"), checks=True)
    states = found.checks.states
    assert [state.number for state in states[:32]] == list(range(1, 33))
    assert sum(state.share for state in states) == pytest.approx(1)
    for i, station in enumerate(found.stations):
        assert sum(s.share for s in states if s.machines[i] == "down") == pytest.approx(
            station.down, abs=0.004
        )
    empty = sum(state.share for state in states if state.buffers[1] == "empty")
    assert empty == pytest.approx(found.buffers[1].empty, abs=0.01)
