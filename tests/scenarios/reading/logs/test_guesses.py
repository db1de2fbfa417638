"""What is questioned, and what must not be."""

import datetime as dt
import random

import pytest

from scenarios.errors import InputError
from scenarios.reading.fit import fit
from scenarios.reading.load import load
from scenarios.reading.logs.columns import finding
from scenarios.reading.logs.events import agreement
from scenarios.reading.survey import survey
from tests.scenarios.plant_files import csv
from tests.scenarios.reading.logs.exports import EXPORTS
from tests.scenarios.reading.logs.exports.stops import BEGIN, MINUTE, PLAIN, SE, log
from tests.scenarios.reading.settling import settled_doubts, told


def row_with_one_heading(m, s, e, n, **_):
    row = f"{m},{s},{e},Jam"
    if n == 4130:
        return ["Planned work", row]
    return [row]


def doubted(file, **keywords):
    return told(settled_doubts(fit, file, **keywords))


@pytest.mark.parametrize(
    ("label", "is_failure"),
    [
        ("E17", True),
        ("Incorrect setup", False),
        ("Insufficient cleaning", False),
        ("No changeover", True),
        ("Not a planned stop", None),
        ("Setup error", True),
        ("Changeover James", False),
        ("Reinigungspumpe", False),
        ("Downstream sensor", False),
        ("Kein Fehler", True),
    ],
)
def test_a_label_that_is_not_known_as_a_whole_is_a_doubt(label, is_failure):
    file = log(PLAIN, SE, others=label, count=6).file
    assert fit(file).machines[0].stops == (3 if is_failure is False else 6)
    assert (label in doubted(file)) == (is_failure is not None)


def test_a_guess_that_changes_nothing_is_no_doubt():
    rare = f"Filler,{BEGIN - 60 * MINUTE},{BEGIN - 55 * MINUTE},E17"
    assert not doubted(log(PLAIN, SE, count=50, then=[rare]).file)
    assert not doubted(log("Packing line id," + PLAIN, "{m}-line," + SE).file)
    assert not doubted(log(PLAIN + ",Downtime (min),Downtime (h)", SE + ",{d},{h}").file)


def test_many_unknown_labels_share_one_doubt():
    for count in (9, 72):
        file = log(
            PLAIN, SE, faults=",".join(f"E{n}" for n in range(count)), count=2 * count, machines="A"
        ).file
        doubts = settled_doubts(fit, file, shifts="24/7")
        assert len(doubts) == 1 and "Are these failures" in doubts[0].question


@pytest.mark.parametrize("header", ["Description", "Comment", "What happened"])
def test_free_text_never_overrules_a_category(header):
    export = log(
        f"Machine,Start,End,Category,{header}",
        lambda m, s, e, r, n, fails, **_: f"{m},{s},{e},{r},{'after lunch' if fails else 'guard broken'} {n}",
        faults="Mechanical",
        others="Changeover",
    )
    result = fit(export.file, shifts="24/7")
    assert [machine.stops for machine in result.machines] == [12] * 3 and not result.provisional


def test_categories_that_disagree_are_a_doubt():
    file = log("Machine,Start,End,Type,Reason", "{m},{s},{e},Breakdown,{r}", others="No material").file
    assert '--failure "No material"' in doubted(file)


def test_an_unused_column_that_explains_the_overlaps_is_a_doubt():
    export = log("Plant,Machine,Start,End,Reason", "{m},Saw,{s},{e},{r}", machines="North,South", longest=400)
    doubt = settled_doubts(fit, export.file)[0]
    assert [answer.flag for answer in doubt.answers] == ["--column line=Plant", "--column line="]
    assert [machine.stops for machine in fit(export.file, **doubt.answers[0].keywords).machines] == [24, 24]


@pytest.mark.parametrize(
    ("head", "row", "words"),
    [
        ("Machine,Start,Downtime (min),Outright (min)", "{m},{s},{d},{k}", "duration=Outright"),
        ("Called," + PLAIN, lambda m, s, e, k, **_: f"{s - 9 * k * MINUTE},{m},{s},{e},Jam", "start=Called"),
        (PLAIN + ",Caused by", SE + ",{p}", "machine=Caused by"),
        (
            PLAIN + ",Record",
            lambda m, s, e, k, **_: f"{m},{s},{e},Jam,{'Voided' if k == 1 else 'Ok'}",
            "Voided",
        ),
        (
            "Machine,Start,End,Action",
            lambda m, s, e, k, **_: f"{m},{s},{e},{'Weekly PM' if k == 1 else ''}",
            "=Action",
        ),
        ("Machine,Start,Downtime (s)", "{m},{s},{n}", "cumulative"),
        (
            PLAIN,
            lambda m, s, e, n, **_: f"{m.replace('ll', 'l') if n % 5 == 0 else m},{s},{e},Jam",
            "'Filer'",
        ),
        (PLAIN, row_with_one_heading, "second table"),
    ],
)
def test_what_else_a_log_may_mean(head, row, words):
    assert words in doubted(log(head, row, count=12, pick=("Filler", "Packer")).file)


def test_two_states_at_once_are_a_doubt():
    rows = [
        f"{BEGIN + n * n * MINUTE},A,{state}"
        for n in range(6)
        for state in ("Running", "Fault")[:: (-1) ** n]
    ]
    assert "two machines" in doubted(csv("|".join(["Time,Machine,State", *rows])))


def test_stops_that_never_leave_a_machine_running_are_a_doubt():
    assert "stands for" in doubted(log("Machine,Start,Downtime (h),Reason", "{m},{s},{k}0,{r}").file)


def test_a_stop_that_swallows_others_can_be_left_out():
    export = log(PLAIN, SE, then=[f"Filler,{BEGIN},{BEGIN + 3000 * MINUTE},Jam"])
    doubt = settled_doubts(fit, export.file)[0]
    assert "swallows" in doubt.effect and doubt.answers[0].flag == '--leave-out "Filler 2025-03-13 06:00"'
    assert fit(export.file, **doubt.answers[0].keywords).machines[1].mttr == export.right["Filler"][1]
    with pytest.raises(InputError, match="--leave-out: no failure is 'Filler'"):
        fit(export.file, leave_out=["Filler"])


def test_much_left_out_is_a_doubt():
    mostly_planned = log(PLAIN, lambda m, s, e, n, **_: f"{m},{s},{e},{'Cleaning' if n % 5 else 'Jam'}")
    assert "--failure Cleaning" in doubted(mostly_planned.file)
    assert "outside the shifts" in doubted(log(PLAIN, SE).file, shifts="06:00-14:00")
    assert "cannot be used" in doubted(
        log(PLAIN, lambda m, s, e, n, **_: f"{m},{s},{e if n % 4 else ''},Jam").file
    )


def test_the_same_rows_every_day_are_a_doubt():
    noons = [BEGIN + dt.timedelta(days, hours=6) for days in range(8)]
    file = log(PLAIN, SE, count=6, then=[f"Press,{noon},{noon + 30 * MINUTE},Stop" for noon in noons]).file
    assert "every day, at 12:00" in doubted(file)


def test_a_state_left_blank_is_a_doubt():
    rows = [
        f"{BEGIN + n * n * MINUTE},A,{state}"
        for n, state in enumerate(["Running", "Fault", "Running", ""] * 3)
    ]
    file = csv("|".join(["Time,Machine,State", *rows]))
    assert '--running "(blank)"' in doubted(file)
    assert fit(file, running=["(blank)"]).machines[0].stops == 3


def test_a_machine_with_no_station_is_a_doubt_where_it_may_be_one():
    table = csv("Station,Rate (/min)|Filler,60|Capper,60|Packer,60")
    for machines, flag in (
        ("Filler,Capper,PCK", "--machine PCK=Packer"),
        ("Filler,Capper,Packer,Filer", "Filer=Filler"),
    ):
        assert flag in told(settled_doubts(load, table, stops=log(PLAIN, SE, machines=machines).file))
    assert not told(load(table, stops=log(PLAIN, SE, machines="Filler,Capper,Packer,Crane").file).doubts)


def test_a_long_log_is_judged_on_rows_from_all_over(monkeypatch):
    monkeypatch.setattr(finding, "_BLOCK", 2)
    head, *rows = log("Where,Start,End,Reason", SE).file.content.decode().splitlines()
    assert [machine.stops for machine in fit(csv("|".join([head, *sorted(rows)]))).machines] == [24] * 3
    head, *rows = log("Can line,Machine,Start,End,Reason", "{k}," + SE).file.content.decode().splitlines()
    assert '--column "line=Can line"' in doubted(csv("|".join([head, *sorted(rows)])))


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


def test_a_stop_that_was_entered_twice_is_left_out_once():
    export = log(PLAIN, SE, then=[f"Filler,{BEGIN},{BEGIN + 3000 * MINUTE},Jam"] * 2)
    result = fit(export.file, leave_out=["Filler 2025-03-13 06:00"])
    assert result.machines[1].mttr == export.right["Filler"][1]


def test_totals_have_no_stop_to_leave_out():
    file = csv("Machine,Stops,Downtime (min)|A,5,50|B,3,10")
    with pytest.raises(InputError, match="the rows are totals"):
        fit(file, leave_out=["A 2025-03-13 06:00"])
    assert fit(file, choices={"log": {"leave_out": ["A 2025-03-13 06:00"]}}).machines[0].mttr == 10


def test_a_confirmed_stop_does_not_confirm_another():
    first = f"Filler,{BEGIN},{BEGIN + 3000 * MINUTE},Jam"
    choices = fit(log(PLAIN, SE, then=[first]).file, accept=True).choices
    longer_log = log(PLAIN, SE, then=[first, f"Packer,{BEGIN},{BEGIN + 2000 * MINUTE},Jam"]).file
    assert "Packer 2025-03-13 06:00" in told(fit(longer_log, choices=choices).doubts)


def test_a_duration_that_differs_outside_the_sample_is_a_doubt(monkeypatch):
    monkeypatch.setattr(finding, "_BLOCK", 1)
    monkeypatch.setattr(agreement, "SAMPLE_ROWS", 16)
    head, *rows = log(PLAIN + ",Downtime (min)", SE + ",{d}").file.content.decode().splitlines()
    rows[1] += "00"
    assert "duration differs" in doubted(csv("|".join([head, *rows])))


def test_summer_time_is_judged_on_the_machine_that_it_moves_most():
    rows = "A,2025-03-28 01:00,2025-03-30 05:00,Jam|B,2025-03-30 01:58,2025-03-30 03:02,Jam"
    assert "B 2025-03-30 01:58 spans" in doubted(csv(f"{PLAIN}|{rows}"))


def test_codes_that_seldom_repeat_may_be_the_machines_where_nothing_else_is():
    rows = [f"2025-03-{1 + k // 4:02},TRK-{100 + 7 * (k % 34)},{3 + k % 5}" for k in range(40)]
    assert "may hold the machine" in doubted(
        csv("\n".join(["Date,Rig,Downtime (min)", *rows])), shifts="24/7"
    )


def test_lengths_that_belong_to_the_row_before_are_a_doubt():
    lengths = [40, 3, 55, 2, 31, 7, 64, 4, 20]
    rows = [
        f"{BEGIN + sum(lengths[:k]) * MINUTE},Saw,{['Running', 'Fault'][k % 2]},{[0, *lengths][k]}"
        for k in range(10)
    ]
    file = csv("\n".join(["Timestamp,Machine,State,Duration (min)", *rows]))
    (doubt,) = (one for one in fit(file).doubts if "row before" in one.question)
    assert fit(file, **doubt.answers[0].keywords).machines[0].mttr == 4


def test_one_column_of_lengths_settles_the_decimal_mark_of_another():
    file = csv("Machine;Breakdowns;MTBF (min);MTTR (min)\nSaw;41;10.958;20,9\nMill;78;2.524;29,9")
    assert {one.name: one.mttf for one in fit(file).machines} == pytest.approx({"Saw": 10958, "Mill": 2524})
