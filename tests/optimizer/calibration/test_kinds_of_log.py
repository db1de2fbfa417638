"""The logs that a plain simulation writes, against the line that it ran."""

from functools import cache

import pytest
import yaml

import interstage
from benchmarks.uncertainty import plain_logs
from benchmarks.uncertainty.plain_line import run
from interstage.presenting.words.changes import whether_it_pays
from interstage.presenting.words.sentences import answer
from interstage.presenting.words.uncertainty import how_sure
from scenarios.errors import InputError
from scenarios.reading.files import Upload
from scenarios.reading.load import load as as_logged
from scenarios.writing import to_yaml

HOURS = 300
MORE_ROOM = {"name": "More room", "set": {f"S{i}.buffer.size": 2500 for i in (1, 2, 3)}}


@cache
def plant(hours=HOURS, **shapes):
    return run(plain_logs.machines(**shapes), plain_logs.BUFFERS, 60 * hours, 1, 0, plain_logs.FILLER)


def loaded(log, sheet=None, hours=HOURS, **keywords):
    return interstage.load(sheet or plain_logs.sheet(), stops=log, scheduled_time=f"{hours} h", **keywords)


def evaluated(scenario):
    return interstage.evaluate(scenario, bottleneck=False, precision=0.002, jobs=1)


@pytest.fixture(scope="module")
def from_states():
    return loaded(plain_logs.states(plant()))


@pytest.fixture(scope="module")
def from_the_line():
    return loaded(plain_logs.line_stops(plant()), logged_at="S2")


def test_a_machine_that_is_slowed_wears_by_what_it_makes(from_states):
    for station in from_states.lines[0].stations:
        assert station.mttf == pytest.approx(plant().outputs[0] / station.rate / station.stops, rel=0.005)
        assert station.life is None
    assert not from_states.doubts


def test_the_logged_waits_and_buffers_agree_with_the_model_of_the_same_line(from_states):
    result = evaluated(from_states)
    (line,) = result.lines
    assert [buffer.logged_size for buffer in line.buffers] == pytest.approx(plain_logs.BUFFERS, rel=0.05)
    assert (line.stations[0].logged_starved, line.stations[-1].logged_blocked) == (0, 0)
    for station in line.stations:
        assert station.stands_starved == pytest.approx(station.logged_starved, abs=0.006)
        assert station.stands_blocked == pytest.approx(station.logged_blocked, abs=0.006)
    assert line.waits.agrees
    assert "reproduces the logged waits" in next(how_sure(result))


def test_a_sheet_that_overstates_its_buffers_is_questioned_and_fails_the_check():
    log = plain_logs.states(plant())
    sheet = plain_logs.sheet([1600, 1400, 1400, 500])
    scenario = loaded(log, sheet)
    (doubt,) = scenario.doubts
    assert "about 800 after 'S1' (1,600 is given)" in doubt.question and "S4" not in doubt.question
    assert "does not reproduce the waits" in answer(evaluated(scenario))[0]
    faster = {"name": "Faster", "scale": {"S2.rate": 1.1}}
    result = interstage.compare(scenario, what_if=[faster], precision=0.003, jobs=1)
    assert result.what_ifs[0].verdict == "doubtful"
    assert "only if the model is right" in next(whether_it_pays(result.what_ifs[0], after_mismatch=True))
    settled = loaded(log, sheet, **doubt.answers[0].keywords)
    assert settled.lines[0].installed == plain_logs.BUFFERS and not settled.doubts


def test_a_log_of_the_line_is_noticed_and_one_of_each_machine_is_not():
    (doubt,) = interstage.fit(plain_logs.line_stops(plant()), scheduled_time=f"{HOURS} h").doubts
    assert doubt.answers[0].flag == "--logged-at S2"
    assert not interstage.fit(plain_logs.own_stops(plant()), scheduled_time=f"{HOURS} h").doubts
    assert not loaded(plain_logs.line_stops(plant()), plain_logs.sheet([0, 0, 0, 0])).doubts


@pytest.mark.parametrize("write", [plain_logs.own_stops, plain_logs.states])
def test_a_log_of_each_machine_is_questioned_if_it_is_said_to_be_of_one_station(write):
    log = write(plant())
    (doubt,) = interstage.fit(log, scheduled_time=f"{HOURS} h", logged_at="S2").doubts
    assert "only the stops of 'S2'" in doubt.question
    assert not interstage.fit(log, scheduled_time=f"{HOURS} h", **doubt.answers[0].keywords).doubts


def test_the_machines_that_a_log_of_the_line_sees_in_part_get_the_bursts_of_its_station(from_the_line):
    log = plain_logs.line_stops(plant(life_cv=2.3))
    scenario = as_logged(plain_logs.sheet(), stops=log, scheduled_time=f"{HOURS} h", logged_at="S2")
    (life,) = {station.life for station in scenario.lines[0].stations}
    assert life.cv > 1.5 and not scenario.doubts
    assert {station.life for station in from_the_line.lines[0].stations} == {None}


def test_a_line_that_is_logged_at_one_station_makes_what_the_plant_made(from_the_line):
    result = evaluated(from_the_line)
    assert result.lines[0].throughput == pytest.approx(plant().outputs[0] / 60 / HOURS, rel=0.005)
    assert any("cannot judge a smaller buffer" in warning for warning in result.warnings)
    assert "not checked" in next(how_sure(result))
    for i, station in enumerate(result.lines[0].stations):
        downtime = sum(length for machine, _, length in plant().stops if machine == i)
        assert station.down == pytest.approx(downtime / 60 / HOURS, abs=0.01)
        assert (from_the_line.lines[0].stations[i].unseen_stops == 0) == (i == plain_logs.FILLER)


def test_such_a_line_is_saved_whole_and_a_smaller_buffer_never_surely_pays(from_the_line):
    saved = yaml.safe_load(to_yaml(from_the_line))
    assert interstage.load(saved) == from_the_line
    faster = {"name": "Faster", "scale": {"S2.rate": 1.1}}
    tighter = faster | {"name": "Tighter", "set": {"S4.buffer.size": 400}}
    result = interstage.compare(saved, what_if=[faster, tighter], precision=0.003, jobs=1)
    assert {each.name: each.verdict for each in result.what_ifs} == {"Faster": "pays", "Tighter": "doubtful"}


def test_waits_that_are_put_down_to_a_machine_are_its_stops():
    rows = ["Machine,Duration (min),Reason", "S1,2,Starved", "S2,3,Jam", "S2,60,Changeover", "S3,5,Blocked"]
    log = Upload("stops.csv", "\n".join(rows).encode())
    machines = interstage.fit(log, scheduled_time="2 h", logged_at="S2", rows="stops").machines
    assert [(one.stops, one.mttr, one.mttf) for one in machines] == [(1, 2, 50), (1, 3, 50), (1, 5, 50)]


def test_a_station_that_cannot_have_kept_the_log_is_refused():
    log = plain_logs.line_stops(plant())
    with pytest.raises(InputError, match="--logged-at: there is no station 'Filler'"):
        loaded(log, logged_at="Filler")
    with pytest.raises(InputError, match="as text"):
        loaded(log, logged_at=2)
    sheet = plain_logs.sheet()
    sheet["lines"][0]["stations"][3]["count"] = 2
    with pytest.raises(InputError, match="'S4' has several machines"):
        loaded(log, sheet, logged_at="S2")


@pytest.mark.slow
@pytest.mark.parametrize(
    ("write", "shapes", "logged_at", "allowed"),
    [
        (plain_logs.line_stops, {}, "S2", 0.1),
        (plain_logs.line_stops, {"cv": 0.7, "repair": "gamma"}, "S2", 0.1),
        (plain_logs.states, {"life_cv": 2.3}, None, 0.08),
    ],
)
def test_a_long_log_gives_the_true_throughput_and_gain(write, shapes, logged_at, allowed):
    scenario = loaded(write(plant(4000, **shapes)), hours=4000, logged_at=logged_at)
    found = interstage.compare(scenario, what_if=[MORE_ROOM])
    true = interstage.compare(plain_logs.known_plan(plain_logs.machines(**shapes)), what_if=[MORE_ROOM])
    assert found.lines[0].throughput == pytest.approx(true.lines[0].throughput, rel=0.005)
    assert found.what_ifs[0].gain == pytest.approx(true.what_ifs[0].gain, rel=allowed)
