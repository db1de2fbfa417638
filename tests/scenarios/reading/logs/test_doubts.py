"""What is questioned, and what must not be."""

import datetime as dt
import random

import pytest

from scenarios.errors import InputError
from scenarios.reading.fit import fit
from scenarios.reading.logs.columns import finding
from scenarios.reading.survey import survey
from tests.scenarios.plant_files import csv
from tests.scenarios.reading.logs.exports import EXPORTS
from tests.scenarios.reading.logs.exports.stops import BEGIN, MINUTE, PLAIN, SE, log


def test_a_label_at_the_same_hour_and_length_each_day_is_questioned():
    noons = [BEGIN + dt.timedelta(days, hours=6, minutes=days % 3) for days in range(8)]
    file = log(PLAIN, SE, then=[f"Press,{noon},{noon + 30 * MINUTE},Z9" for noon in noons]).file
    result = fit(file)
    (doubt,) = [warning for warning in result.warnings if "Taken as failures" in warning]
    share = 240 / sum(machine.downtime for machine in result.machines)
    assert f"'Z9' ({share:.0%}). It looks planned: about 30 min at 12:01 on 8 days" in doubt
    assert any(f"'Z9' ({share:.0%})" in line for line in result.reading)
    assert not any("Z9" in warning for warning in fit(file, failure=["z9"]).warnings)


@pytest.mark.parametrize(("rows", "days"), [(8, 3), (12, 200), (40, 20), (40, 400), (150, 30)])
def test_stops_with_only_dates_are_not_taken_for_totals_or_repeats(rows, days):
    for seed in range(4):
        draws = random.Random(seed)
        stops = sorted(
            (BEGIN.date() + dt.timedelta(draws.randrange(days)), draws.choice("AB")) for _ in range(rows)
        )
        lines = [f"{day},{machine},{draws.choice([5, 10, 15, 30])},Jam" for day, machine in stops]
        result = fit(csv("|".join(["Date,Machine,Downtime (min),Reason", *lines])))
        assert sum(machine.stops for machine in result.machines) == rows


def test_rows_that_repeat_with_no_number_are_asked_about():
    export = log(
        "Date,Machine,Downtime (min),Fitter",
        lambda s, m, d, k, **_: [f"{s:%Y-%m-%d},{m},{d},F{i}" for i in range(k)],
    )
    with pytest.raises(InputError, match=r"--rows repeated.*--rows stops"):
        fit(export.file)
    assert [machine.stops for machine in fit(export.file, rows="repeated").machines] == [24] * 3


def test_a_column_that_varies_only_far_down_is_found(monkeypatch):
    monkeypatch.setattr(finding, "_SAMPLE", 20)
    head, *rows = log("Where,Start,End,Reason", SE).file.content.decode().splitlines()
    assert [machine.stops for machine in fit(csv("|".join([head, *sorted(rows)]))).machines] == [24] * 3


def test_a_stop_that_outlasts_the_shift_is_one_stop():
    file = csv("Machine,Start,End|A,2025-03-13 21:30,2025-03-13 22:00|A,2025-03-14 06:00,2025-03-14 06:20")
    (machine,) = fit(file, shifts="06:00-22:00").machines
    assert (machine.stops, machine.mttr) == (1, 50)


def test_a_survey_tells_what_it_found_before_the_refusal():
    found = survey(EXPORTS["state_codes"]().file)
    assert found.rows == "states" and "--running" in found.refusal
    assert [column.field for column in found.columns] == ["start", "machine", "state"]
    assert {label.text for label in found.labels} == set("1234") and len(found.questions) == 4
    assert [machine.name for machine in found.machines] == ["Capper", "Filler"]
    answered = survey(EXPORTS["state_codes"]().file, running=["1"], failure=["4"], waiting=["2", "3"])
    assert answered.refusal is None and [machine.stops for machine in answered.machines] == [16, 16]


def test_a_survey_of_a_table_offers_units():
    found = survey(csv("Station,Cycle time|Saw,45|Mill,48"), "table")
    assert [(column.field, column.examples) for column in found.columns][1] == ("cycle_time", ["45", "48"])
    assert found.refusal and found.questions
