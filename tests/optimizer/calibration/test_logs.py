import pickle

import pytest
import yaml

import interstage
from benchmarks.uncertainty.plain_line import PlainMachine, run
from scenarios.reading.files import Upload
from scenarios.writing import to_yaml
from tests.cases import plan

HOURS = 1500
MACHINES = [PlainMachine(540, 90, 3, 1.0), PlainMachine(500, 120, 5, 1.0), PlainMachine(620, 70, 4, 1.0)]
SPEEDS = plan({"rate": 540, "buffer": 500}, {"rate": 500, "buffer": 500}, {"rate": 620})


@pytest.fixture(scope="module")
def plant():
    record = run(MACHINES, [500, 500], 60 * HOURS, 1, seed=0)
    rows = ["Machine,Duration (min)", *(f"S{i + 1},{length:.4f}" for i, _, length in record.stops)]
    return record, Upload("stops.csv", "\n".join(rows).encode())


@pytest.fixture(scope="module")
def corrected(plant):
    return interstage.load(SPEEDS, stops=plant[1], scheduled_time=f"{HOURS} h")


def test_a_log_without_waits_gives_the_working_time_between_stops(plant, corrected):
    (record, _), stations = plant, corrected.lines[0].stations
    for station in stations:
        assert station.mttf == pytest.approx(record.outputs[0] / station.rate / station.stops, rel=0.004)
    found = interstage.evaluate(corrected, bottleneck=False).lines[0]
    assert found.throughput == pytest.approx(record.outputs[0] / 60 / HOURS, rel=0.003)
    for i, station in enumerate(found.stations):
        logged = sum(length for machine, _, length in record.stops if machine == i) / 60 / HOURS
        assert station.logged_down == pytest.approx(logged, rel=0.001)
        assert station.down == pytest.approx(logged, rel=0.015)


def test_a_saved_scenario_keeps_the_correction_and_is_not_corrected_again(corrected):
    text = to_yaml(corrected)
    assert "mttf_basis" not in text
    assert interstage.load(yaml.safe_load(text)) == corrected == interstage.load(corrected)
    assert pickle.loads(pickle.dumps(interstage.load)) is interstage.load


def test_a_stated_running_time_is_taken_as_it_is(plant):
    (station, *_) = interstage.load(SPEEDS, stops=plant[1], run_time="1000 h").lines[0].stations
    assert station.mttf == pytest.approx(60_000 / station.stops)


def scheduled(*mttr, **keys):
    return plan(*({"rate": 1, "mttf": 10, "mttr": m, "mttf_basis": "scheduled"} for m in mttr), **keys)


def test_without_buffers_the_line_works_whenever_no_station_is_down():
    """The stations are down a fifth and a third of the time, and stop 0.08 and 1/15 times a minute."""
    working = 1 - 1 / 5 - 1 / 3
    stations = interstage.load(scheduled(2.5, 5)).lines[0].stations
    assert [station.mttf for station in stations] == pytest.approx([working / 0.08, working * 15], rel=0.001)


def test_regular_stops_are_kept_as_given_and_shown_apart():
    """A log that leaves planned stops out has 10 minutes of running or waiting, and 1 of repair, for each failure."""
    modes = [{"mttf": 10, "mttr": 1}, {"every": 20, "mttr": 4}]
    fast = {"rate": 2, "failure_modes": modes, "mttf_basis": "scheduled", "logged_downtime": 1 / 11}
    result = interstage.evaluate(plan(fast, {"rate": 1}), bottleneck=False)
    found = result.lines[0].stations[0]
    assert result.scenario.lines[0].stations[0].failure_modes[1].every == 20
    assert found.regular_down == pytest.approx(found.working / 5, rel=0.01)
    assert (found.down - found.regular_down) / (1 - found.regular_down) == pytest.approx(1 / 11, rel=0.01)


def test_a_scenario_that_was_never_loaded_is_corrected_by_the_question():
    found = interstage.evaluate(interstage.Scenario(**scheduled(2.5, 5)))
    assert found.lines[0].throughput == pytest.approx(1 - 1 / 5 - 1 / 3, rel=0.001)


def test_machines_that_wear_by_the_clock_need_no_correction():
    assert interstage.load(scheduled(2.5, 5, failures="time")).lines[0].stations[0].mttf == 10


def test_a_log_that_the_line_cannot_have_written_is_questioned():
    scenario = interstage.load(scheduled(15, 15))
    assert scenario.lines[0].stations[0].mttf == 10
    assert any("cannot stop as often as its log says" in text for text in scenario.source.warnings)
