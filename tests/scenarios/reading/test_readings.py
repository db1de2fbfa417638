"""Files that were once misread are right, or have a doubt or a refusal that names the cause."""

import json

import pytest

from scenarios.errors import InputError
from scenarios.reading.fit import fit
from scenarios.reading.load import load
from tests.scenarios.plant_files import INPUTS
from tests.scenarios.reading.settling import settled_doubts, told

FOLDER = INPUTS.parent / "readings"
CASES = json.loads((FOLDER / "expected.json").read_text(encoding="utf-8"))
REFUSED = {
    "unix_time_beside_text_time.csv": "no end",
    "settings_sheet_taken_for_table.xlsx": "sheet 'Machines'.*rate",
}
NOT_STOPS = {"batches_taken_for_stops.xlsx", "operations_taken_for_stops.csv"}
# These are right once the first answer of their first doubt is given.
ASKED = {"line_id_ignored.csv", "bad_setup_taken_as_planned.csv", "utc_with_local_shifts.csv"}


@pytest.mark.parametrize("name", [name for name in CASES if "machines" in CASES[name]])
def test_logs(name):
    keywords = dict(zip(["shifts"], CASES[name]["args"][1:], strict=False))
    doubts = settled_doubts(fit, FOLDER / name, **keywords)
    if name in ASKED:
        assert any(word in told(doubts).casefold() for word in CASES[name]["asks"])
        keywords |= doubts[0].answers[0].keywords
    result = fit(FOLDER / name, **keywords)
    found = {machine.name: machine for machine in result.machines}
    assert found.keys() == CASES[name]["machines"].keys()
    for machine, right in CASES[name]["machines"].items():
        assert found[machine].model_dump(include=set(right)) == pytest.approx(right)
    assert CASES[name].get("says", "") in " ".join(result.reading)


@pytest.mark.parametrize("name", sorted(NOT_STOPS))
def test_production_is_not_taken_for_stops_in_silence(name):
    assert "production" in settled_doubts(fit, FOLDER / name)[0].question


@pytest.mark.parametrize("name", REFUSED)
def test_a_refusal_names_the_true_cause(name):
    with pytest.raises(InputError, match=REFUSED[name]):
        {"fit": fit, "convert": load}[CASES[name]["command"]](FOLDER / name)


@pytest.mark.parametrize(
    "name", ["constant_column_taken_for_station.csv", "proc_time_unknown.csv", "percent_cells.xlsx"]
)
def test_tables(name):
    scenario = load(FOLDER / name)
    found = {s.name: {"cycle_time": 1 / s.rate, "scrap": s.scrap} for s in scenario.lines[0].stations}
    assert list(found) == list(CASES[name]["stations"]) and not scenario.doubts
    for station, right in CASES[name]["stations"].items():
        assert {key: found[station][key] for key in right} == pytest.approx(right)


def test_a_column_of_other_stations_is_a_doubt():
    (doubt,) = settled_doubts(load, FOLDER / "routing_column_ignored.csv")
    assert doubt.answers[0].flag == "--column to=Link" and "'A' feeds 'C'" in doubt.effect
    (merge,) = settled_doubts(load, FOLDER / "routing_column_ignored.csv", **doubt.answers[0].keywords)
    assert "meet at 'D'" in merge.question


def test_crews_that_differ_by_a_full_stop_are_one():
    assert list(load(FOLDER / "crew_misspelt.csv").lines[0].crews.values()) == [1]
