import datetime as dt
import json

import pytest

from scenarios.errors import InputError
from scenarios.reading.fit import fit
from scenarios.reading.load import load
from tests.scenarios.plant_files import INPUTS, csv, xlsx

STOPS = [(dt.datetime(2025, 3, 14, 8), 5), (dt.datetime(2025, 3, 14, 23, 58), 3)]
TIMED = "Machine,Start,Duration (min),Reason"


def log(*rows, head=TIMED):
    """A row reads 'A,14 08:00,5,Jam', with a day of March 2025. The 14th is a Friday."""
    return csv("|".join([head, *(row.replace(",", ",2025-03-", 1) for row in rows)]))


def counts(result):
    assert result.rows == sum(m.stops for m in result.machines) + sum(result.left_out.model_dump().values())
    return result.left_out.model_dump(exclude_defaults=True)


def warned(result, text):
    return any(text in warning for warning in result.warnings)


@pytest.mark.parametrize(("name", "expected"), json.loads((INPUTS / "stops.json").read_text()).items())
def test_stored_logs(name, expected):
    found = {
        m.name: m.model_dump(include={"stops", "mttr", "repair_cv"}) for m in fit(INPUTS / name).machines
    }
    assert found == {machine: pytest.approx(figures) for machine, figures in expected.items()}


def test_what_was_merged_and_left_out_is_counted():
    result = fit(INPUTS / "stops_overlapping.csv")
    assert counts(result) == {"duplicates": 1, "overlaps": 1, "planned": 1}
    assert warned(result, "1 duplicate merged, 1 overlap merged, 1 planned stop left out")


@pytest.mark.parametrize(
    ("head", "row"),
    [
        ("Equipment,Start Time,End Time", "A,{s:%m/%d/%Y %I:%M %p},{e:%m/%d/%Y %I:%M %p}"),
        ("asset_id,event_start_utc,event_end_utc", "A,{s:%Y-%m-%dT%H:%M:%SZ},{e:%Y-%m-%dT%H:%M:%SZ}"),
        ("Datum;Anlage;Störung von;Störung bis", "{s:%d.%m.%y};A;{s:%H:%M};{e:%H:%M}"),
        ("Maschinenbezeichnung;Beginn;Dauer [min]", "A;{s:%d}. März 2025 {s:%H:%M} Uhr;{m},0"),
        ("Date,Machine/Equipment,From,To", "{s:%d-%b-%y},A,{s:%H%M},{e:%H%M}"),
        ("Date,Machine,Start time,Stop time", "{s:%Y%m%d},A,{s:%H:%M},{e:%H:%M}"),
        ("Date,Machine,Stop time,Restart time", "{s:%Y/%m/%d},A,{s:%H:%M},{e:%H:%M}"),
        ("Machine,Down Time,Up Time", "A,{s},{e}"),
        ("Machine,Start,Time,Minutes lost", "A,{s:%Y-%m-%d},{s:%H:%M},{m}"),
        ("Machine,Start,,End,|,Date,Time,Date,Time", "A,{s:%Y-%m-%d,%H:%M},{e:%Y-%m-%d,%H:%M}"),
        ("Machine,Start,Duration", "A,{s},{m}m"),
        ("Machine,Start,Duration", "A,{s},0:0{m}:00"),
        ("Machine,Start,Duration,UOM,Target,UOM", "A,{s},{m},min,1,h"),
        ("UOM,Target,UOM,Duration,Machine,Start", "h,1,min,{m},A,{s}"),
        ("Invented export||MACHINE\tSTART\tEND", "A\t{s}\t{e}|"),
    ],
)
def test_wordings_and_spellings(head, row):
    rows = [row.format(s=start, e=start + dt.timedelta(minutes=m), m=m) for start, m in STOPS]
    (machine,) = fit(csv("|".join([head, *rows])), shifts="04:00-04:00").machines
    assert (machine.name, machine.stops, machine.mttr) == ("A", 2, 4)
    assert machine.run_time == 24 * 60 - 8


def test_spreadsheet_dates_and_times_on_a_later_sheet():
    rows = [[s.date(), s.time(), (s + dt.timedelta(minutes=m)).time(), "A"] for s, m in STOPS]
    days = [["Date", "Downtime (min)"], [STOPS[0][0], 8]]
    (machine,) = fit(xlsx(Days=days, Events=[["Date", "Start", "End", "Asset"], *rows])).machines
    assert (machine.stops, machine.mttr) == (2, 4)


def test_a_date_in_doubt_is_asked_about():
    file = csv("Machine,Start,End|A,01/02/2025 08:00,02/02/2025 08:00")
    with pytest.raises(InputError, match=r"cell B2.*--date-order dmy.*--date-order mdy"):
        fit(file)
    assert [fit(file, date_order=o, time_unit="d").machines[0].mttr for o in ("dmy", "mdy")] == [1, 31]


def test_a_change_of_the_clocks():
    file = csv("Machine,Start,End|A,2025-03-30T01:55+01:00,2025-03-30T03:05+02:00")
    assert fit(file).machines[0].mttr == 10


def test_a_date_holds_for_the_rows_below_it():
    result = fit(csv("Date,Machine,From,To|14.03.2025,A,08:00,08:05|,A,09:00,09:03|15.03.2025,A,09:00,09:04"))
    assert result.machines[0].stops == 3
    assert warned(result, "In row 3 the date is empty")


@pytest.mark.parametrize(
    ("kind", "reasons"),
    [
        ("planned", "Changeover,Planned maintenance,Lunch,Break time,Rüsten,geplante Wartung,Not scheduled"),
        ("waiting", "Starved,Blocked,No material,Rückstau,Mangel am Einlauf,Waiting for filler"),
        ("running", "Running,läuft"),
        (None, "Blocked nozzle,Belt break,Unplanned cleaning,ungeplant,Waiting for mechanic,E17"),
    ],
)
def test_reasons(kind, reasons):
    rows = [f"A,14 1{i}:00,5,{reason}" for i, reason in enumerate(reasons.split(","))]
    assert counts(fit(log("Filler,14 08:00,5,Jam", *rows))) == ({kind: len(rows)} if kind else {})


def test_reasons_named_by_the_user_win():
    file = log("A,14 08:00,5,Cleaning", "A,14 09:00,7,E17", "A,14 10:00,9,Blocked by packer")
    assert "Blocked by packer" in fit(file).doubts[0].question
    result = fit(file, failure=["cleaning"], planned=["E17"], waiting=["Blocked by packer"])
    assert (result.machines[0].mttr, counts(result)) == (5, {"planned": 1, "waiting": 1})


def test_flawed_rows_and_footers_are_counted():
    good = [f"A,2025-03-14 1{i}:00,{i + 1},Jam" for i in range(4)]
    flawed = "A,2025-03-14 20:00,,Jam|A,,4,Jam|A,2025-03-14 21:00,0,Jam|,2025-03-14 22:00,3,Jam"
    result = fit(csv("|".join([TIMED, *good, flawed, "Total,,17,", "Printed by,JS,,"])))
    assert counts(result) == {"no_end": 1, "no_start": 1, "zero_length": 1, "no_machine": 1, "not_entries": 2}
    assert result.machines[0].mttr == 2.5
    assert warned(result, "Too few stops for 'A' (4)")


def test_overlaps_are_kept_apart_when_no_machine_is_named():
    result = fit(csv("Start,Duration (min)|2025-03-14 08:00,10|2025-03-14 08:05,10"))
    assert (result.machines[0].stops, result.machines[0].mttr) == (2, 10)
    assert warned(result, "1 stop overlaps an earlier one")


@pytest.mark.parametrize(
    ("options", "minutes"),
    [
        ({"run_time": "10 h"}, 600),
        ({"run_time": {"a": 500}}, 500),
        ({"scheduled_time": "10h"}, 600 - 60),
        ({"shifts": "Mon-Fri 06:00-14:00"}, 2 * 480 - 60),
        ({"shifts": "Mo-Fr 6-14; Sa 6-10"}, 2 * 480 + 240 - 60),
    ],
)
def test_mttf_is_running_time_over_stops(options, minutes):
    result = fit(log("A,14 08:00,10,Jam", "A,14 09:00,30,Starved", "A,17 08:00,20,Jam"), **options)
    assert result.machines[0].mttf == minutes / 2
    assert not result.run_time_assumed


def test_shifts_take_the_weekend_out_of_a_stop():
    file = log("A,14 13:50,3860,Drive", "A,17 08:00,20,Jam")
    assert "(64.3 h)" in fit(file).doubts[0].question
    assert fit(file, shifts="Mon-Fri 06:00-14:00").machines[0].mttr == 20


def test_nights_are_not_assumed_to_be_running_time():
    rows = [
        f"A,{day} {hour:02}:{m},2,Jam" for day in range(10, 15) for hour in range(6, 14) for m in (10, 40)
    ]
    result = fit(log(*rows))
    assert result.machines[0].mttf == pytest.approx(28, rel=0.01)
    assert result.run_time_assumed
    assert warned(result, "4 nights")


@pytest.mark.parametrize(
    ("file", "options", "message"),
    [
        (log("A,14 08:00,5,Jam", head="Machine,Start,Duration,Reason"), {}, "cell C2.*has no unit"),
        (log("A,32 08:00,5,Jam"), {}, "cell B2.*not a date"),
        (log("A,14 08:00,1e308,Jam"), {}, "cell C2.*over 30 years"),
        (log("A,14 08:00,5,Lunch"), {}, "no failure is left"),
        (log("A,14 08:00,5,Jam"), {"shifts": "early"}, "not a shift pattern"),
        (log("A,14 08:00,5,Jam"), {"run_time": "120"}, "has no unit"),
        (log("A,14 08:00,5,Jam"), {"run_time": "B=3h"}, "no machine 'B'"),
        (log("A,14 08:00,5,Jam"), {"scheduled_time": "4 min"}, "no longer than"),
        (log("A,14 08:00,5,Jam"), {"planned": ["Jamm"]}, "Did you mean 'Jam'"),
        (csv("Start,Machine,Stops,Downtime (min)|2025-03-14 08:03,A,7,30"), {}, "summary"),
    ],
)
def test_refusals_name_the_cause(file, options, message):
    with pytest.raises(InputError, match=message):
        fit(file, **options)


def test_stops_fill_a_line_and_keep_the_long_tail():
    lengths = [1] * 11 + [109]
    rows = [f"case packer,{10 + day} 08:00,{length},Jam" for day, length in enumerate(lengths)]
    table = csv("Station,Cycle time (s),Buffer|Filler,45,3|Case-Packer,48,")
    scenario = load(table, stops=log(*rows, "Labeler,10 09:00,5,Jam"), run_time="20 h")
    filler, packer = scenario.lines[0].stations
    assert (filler.mttf, packer.mttf, packer.mttr) == (None, 100, 10)
    assert list(packer.repair.samples) == lengths
    assert warned(scenario.source, "not among the stations, so not used: 'Labeler'")
    assert warned(scenario.source, "No failures in the log for 'Filler'")


def test_stops_of_numbered_machines_fill_their_station():
    line = {"time_unit": "s", "lines": [{"stations": [{"name": "Packer", "count": 2, "rate": 1}]}]}
    stops = log("Packer 1,14 08:00,1,Jam", "Packer 2,14 08:00,2,Jam", "Packer 2,14 09:00,6,Jam")
    (packer,) = load(line, stops=stops, run_time="3 h").lines[0].stations
    assert (packer.mttf, packer.mttr) == (7200, 180)


def test_a_log_that_matches_no_station_is_refused():
    with pytest.raises(InputError, match=r"no machine in the log \('A'\) is named like a station \('Saw'"):
        load(INPUTS / "stations.csv", stops=log("A,14 08:00,5,Jam"), run_time="3 h")


def test_log_options_need_a_log():
    with pytest.raises(InputError, match="--shifts is about a stop log"):
        load(INPUTS / "stations.csv", shifts="24/7")
