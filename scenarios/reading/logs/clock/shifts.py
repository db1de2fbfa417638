"""Shift patterns such as 'Mon-Fri 06:00-22:00; Sat 06:00-14:00'."""

import re
from typing import NamedTuple

import numpy as np

from scenarios.errors import InputError
from scenarios.reading.logs.clock.periods import Periods
from scenarios.reading.sheets.cells import plain, quoted
from scenarios.reading.sheets.dates.stamps import DAY, Floats

_DAY_NAMES = (
    "monday montag",
    "tuesday dienstag",
    "wednesday mittwoch",
    "thursday donnerstag",
    "friday freitag",
    "saturday samstag",
    "sunday sonntag",
)
_SHORT = {"24/7": "mon-sun 0-24", "24/6": "mon-sat 0-24", "24/5": "mon-fri 0-24"}
_SHORT |= {"daily": "mon-sun", "täglich": "mon-sun", "weekdays": "mon-fri", "\u2013": "-"}
_PART = re.compile(
    r"(?:(\d\d?)(?::([0-5]\d))? ?- ?(\d\d?)(?::([0-5]\d))?|([a-z]{2,})\.?(?: ?- ?([a-z]{2,})\.?)?:?)[ ,;+]*"
)
THURSDAY = 3  # 1 January 1970


class Shift(NamedTuple):
    """Seconds from midnight. With no `weekdays` (Monday is 0) it is worked on days that have an entry."""

    weekdays: tuple[int, ...]
    begin: float
    end: float


def parse_shifts(pattern: str) -> list[Shift]:
    text = plain(pattern)[:1000]
    for short, spelled in _SHORT.items():
        text = text.replace(short, spelled)
    wrong = InputError(
        f"--shifts: {quoted(pattern)} is not a shift pattern. Write it as '06:00-22:00', '24/7' or "
        "'Mon-Fri 06:00-14:00, 14:30-22:00; Sat 06:00-12:00'.",
        field="shifts",
    )
    shifts: list[Shift] = []
    days: tuple[int, ...] = ()
    has_hours = False
    while text:
        part = _PART.match(text)
        if part is None:
            raise wrong
        text = text[part.end() :]
        if part[5]:
            first = _weekday(part[5])
            last = _weekday(part[6] or part[5])
            if first is None or last is None:
                raise wrong
            if has_hours:
                days = ()
            days += tuple((first + step) % 7 for step in range((last - first) % 7 + 1))
            has_hours = False
            continue
        begin, end = (int(part[i]) * 3600.0 + int(part[i + 1] or 0) * 60 for i in (1, 3))
        if begin >= DAY or end > DAY:
            raise wrong
        if end <= begin:
            end += DAY
        shifts.append(Shift(days, begin, end))
        has_hours = True
    if not has_hours:
        raise wrong
    return shifts


def worked(shifts: list[Shift], starts: Floats, first_day: int, timed: bool) -> Periods:
    """The shifts of each working day from that of the first entry to that of the last.

    A night shift belongs to the day on which it begins.
    """
    if timed:
        starts = starts - max(0.0, *(shift.end - DAY for shift in shifts))
    days = np.unique(starts // DAY)
    every = np.arange(days[0], days[-1] + 1)
    periods = []
    for shift in shifts:
        own = days
        if shift.weekdays:
            own = every[np.isin((every + first_day + THURSDAY) % 7, shift.weekdays)]
        periods.append(Periods(own * DAY + shift.begin, own * DAY + shift.end))
    return periods[0].union(*periods[1:])


def _weekday(word: str) -> int | None:
    starting = (
        day for day, names in enumerate(_DAY_NAMES) for name in names.split() if name.startswith(word)
    )
    return next(starting, None)
