"""The plant's clock, with its summer time.

Lengths need a clock that never jumps. So times are kept on a steady one: the plant's clock as it stood when the log
began. All are in seconds from the midnight that begins the log's first day.
"""

import datetime as dt
import re
import zoneinfo
from typing import NamedTuple

import numpy as np

from scenarios.errors import InputError, suggestion
from scenarios.reading.sheets.cells import plain, quoted
from scenarios.reading.sheets.dates.spellings import ZONE_HOURS
from scenarios.reading.sheets.dates.stamps import DAY, Floats

HOUR = 3600.0

_FIXED = re.compile(r"(?:utc|gmt)? ?([-+])(0?\d|1[0-4])(?::?([0-5]\d))?")
_STEP = 900.0  # Clocks change on a quarter of an hour.
_SUNDAY = 3  # 4 January 1970, as a day's number
_SMALL_HOURS = 2.5 * HOUR  # when clocks change
_SHORTEST_SEASON = 100 * DAY  # Offsets that change more often are no summer time.


class Zone(NamedTuple):
    """`offsets[i]` from UTC holds until `changes[i]` on the steady clock, and the last offset from then on."""

    changes: Floats
    offsets: Floats

    def offset(self, steady: Floats) -> Floats:
        return self.offsets[np.searchsorted(self.changes, steady, "right")]

    def local(self, steady: Floats) -> Floats:
        return steady + self.offset(steady) - self.offsets[0]

    def steady(self, local: Floats, later: bool = False) -> Floats:
        """Return the times on the steady clock. An hour that comes twice is its first, or with `later` its second."""
        ahead = self.offsets - self.offsets[0]
        changes = self.changes + np.maximum(ahead[:-1], ahead[1:])
        if later:
            changes -= np.abs(np.diff(ahead))
        return local - ahead[np.searchsorted(changes, local, "right")]


NO_ZONE = Zone(np.empty(0), np.zeros(1))


def zone_named(name: str) -> dt.tzinfo:
    written = plain(name).replace(" ", "_")
    if fixed := _FIXED.fullmatch(plain(name)):
        offset = dt.timedelta(hours=int(fixed[2]), minutes=int(fixed[3] or 0))
        return dt.timezone(int(f"{fixed[1]}1") * offset)
    known = {key.casefold(): key for key in zoneinfo.available_timezones()}
    if written in known:
        return zoneinfo.ZoneInfo(known[written])
    if written in ZONE_HOURS:
        return dt.timezone(dt.timedelta(hours=ZONE_HOURS[written]))
    cities = {key.rpartition("/")[2]: full for key, full in sorted(known.items())}
    hint = suggestion(
        cities.get(written, name), ["Europe/Berlin", "America/Chicago", *sorted(known.values())]
    )
    if not hint.endswith("?"):
        hint = "Give one such as Europe/Berlin, America/Chicago or UTC+9."
    raise InputError(f"--time-zone: {quoted(name)} is unknown. {hint}", field="time_zone")


def hours_by_name(zone: dt.tzinfo | None) -> dict[str, float]:
    """Return the offset that each name of a zone stands for in this plant: in Shanghai, CST is UTC+8."""
    seasons = [dt.datetime(2025, month, 15, tzinfo=zone) for month in (1, 7) if zone]
    return ZONE_HOURS | {str(day.tzname()).casefold(): _offset(day) / HOUR for day in seasons}


def of_the_plant(zone: dt.tzinfo, first_day: int, days: float) -> Zone:
    def offset_at(utc: float) -> float:
        moment = dt.datetime(1970, 1, 1, tzinfo=dt.UTC) + dt.timedelta(first_day, utc)
        return _offset(moment.astimezone(zone))

    offsets = [offset_at(-DAY)]
    changes = []
    for midnight in np.arange(days + 7) * DAY:  # The last stop may end some days later.
        if offset_at(midnight) != offsets[-1]:
            day_before = np.arange(midnight - DAY, midnight + _STEP, _STEP)
            changes.append(next(utc for utc in day_before if offset_at(utc) != offsets[-1]) + offsets[0])
            offsets.append(offset_at(midnight))
    return Zone(np.array(changes), np.array(offsets))


def of_the_log(utc: Floats, offset: Floats, first_day: int) -> Zone:
    """Return the zone that the log's own offsets show. Between two rows, the clocks change on a Sunday if one fits."""
    order = np.argsort(utc, kind="stable")
    offset = offset[order]
    steady = utc[order] + offset[0]
    first_after = np.flatnonzero(np.diff(offset)) + 1
    if (np.diff(steady[first_after]) < _SHORTEST_SEASON).any():
        values, counts = np.unique(offset, return_counts=True)
        return Zone(np.empty(0), values[[counts.argmax()]])
    days = steady[first_after] // DAY
    sunday = (days - (days + first_day - _SUNDAY) % 7) * DAY + _SMALL_HOURS
    changes = np.clip(sunday, steady[first_after - 1] + 1, steady[first_after])
    return Zone(changes, offset[np.append(0, first_after)])


def utc_name(offset: float) -> str:
    """Return a name such as UTC+5:30, which --time-zone takes."""
    name = dt.timezone(dt.timedelta(seconds=float(offset))).tzname(None)
    return re.sub(r"(?<=[-+])0|:00$", "", name)


def _offset(moment: dt.datetime) -> float:
    return (moment.utcoffset() or dt.timedelta()).total_seconds()
