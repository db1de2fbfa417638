"""Time zones and summer time, against the standard library's own arithmetic."""

import datetime as dt
from zoneinfo import ZoneInfo

import numpy as np
import pytest

from scenarios.errors import InputError
from scenarios.reading.fit import fit
from scenarios.reading.logs.clock import zones
from tests.scenarios.plant_files import csv
from tests.scenarios.reading.settling import settled_doubts, told

SHIFTS = "Mon-Fri 06:00-14:00"


@pytest.mark.parametrize("name", ["Europe/Berlin", "America/Chicago", "Australia/Lord_Howe", "Asia/Kolkata"])
def test_the_steady_clock_follows_the_zone_for_a_year(name):
    zone = zones.of_the_plant(
        ZoneInfo(name), dt.date(2025, 1, 1).toordinal() - dt.date(1970, 1, 1).toordinal(), 365
    )
    first = dt.datetime(2025, 1, 1, tzinfo=ZoneInfo(name))
    hours = np.arange(0, 365 * 24, 1.25)
    local = [(first.astimezone(dt.UTC) + dt.timedelta(hours=h)).astimezone(first.tzinfo) for h in hours]
    seconds = np.array(
        [(one.replace(tzinfo=None) - first.replace(tzinfo=None)).total_seconds() for one in local]
    )
    assert (zone.local(hours * 3600) == seconds).all()
    folds = np.array([one.fold for one in local], bool)
    assert (np.where(folds, zone.steady(seconds, later=True), zone.steady(seconds)) == hours * 3600).all()


@pytest.mark.parametrize(
    ("start", "end", "minutes"),
    [
        ("2025-03-30 01:58", "2025-03-30 03:02", 4),
        ("2025-10-26 02:58", "2025-10-26 02:02", 4),
        ("2025-10-26 02:58", "2025-10-26 03:02", 4),
        ("2025-10-26 01:00", "2025-10-26 04:00", 240),
        ("2025-03-30 00:58Z", "2025-03-30 03:02", 4),
    ],
)
def test_a_stop_over_the_change_of_the_clocks(start, end, minutes):
    result = fit(csv(f"Machine,Start,End,Reason|A,{start},{end},Jam"), time_zone="europe/berlin")
    assert result.machines[0].mttr == minutes


def test_without_the_zone_such_a_stop_is_a_doubt():
    file = csv("Machine,Start,End,Reason|A,2025-03-30 01:58,2025-03-30 03:02,Jam")
    assert "--time-zone Europe/Berlin" in told(settled_doubts(fit, file))


def written(form, zone="America/Chicago", head="Start,End"):
    """Three weeks around the change to summer time, with a stop near each end of every shift."""
    days = [dt.datetime(2025, 3, 3, tzinfo=ZoneInfo(zone)) + dt.timedelta(days) for days in range(19)]
    starts = [
        day + dt.timedelta(hours=hours, minutes=day.day)
        for day in days
        if day.weekday() < 5
        for hours in (6, 13.5)
    ]
    rows = [f"A,{form(start)},{form(start + dt.timedelta(minutes=4))},Jam" for start in starts]
    return csv("|".join([f"Machine,{head},Reason", *rows]))


@pytest.mark.parametrize(
    ("file", "zone"),
    [
        (written(lambda t: t.astimezone(dt.UTC).isoformat()), "America/Chicago"),
        (written(lambda t: f"{t.astimezone(dt.UTC):%F %T}", head="Start (UTC),End (UTC)"), "America/Chicago"),
        (written(lambda t: int(t.timestamp())), "America/Chicago"),
        (written(lambda t: t.isoformat()), None),
        (written(lambda t: f"{t:%F %T %Z}"), None),
        (written(lambda t: f"{t:%F %T %Z}", "Asia/Tokyo"), None),
        (written(lambda t: f"{t:%F %T %Z}", "Asia/Shanghai"), "Asia/Shanghai"),
        (written(lambda t: t.astimezone(dt.UTC).isoformat(), "Asia/Kolkata"), "UTC+5:30"),
    ],
)
def test_shifts_are_in_the_plants_time(file, zone):
    result = fit(file, shifts=SHIFTS, time_zone=zone)
    assert (result.machines[0].stops, result.machines[0].run_time) == (30, 15 * 480 - 120)
    assert not result.provisional


def test_an_unknown_zone_gets_a_suggestion():
    for name in ("Europe/Berln", "Berlin"):
        with pytest.raises(InputError, match=r"--time-zone.*Europe/Berlin"):
            fit(written(str), time_zone=name)
