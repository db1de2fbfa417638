"""The bottleneck, and what improving each station would gain."""

import pytest

import interstage
from tests.cases import plan

FIRST = {"rate": 1.1, "mttf": 30, "mttr": 4, "buffer": 6}
SECOND = {"rate": 1, "mttf": 12, "mttr": 3}


def line_result(scenario, *method):
    return interstage.evaluate(scenario, *method).lines[0]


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
