"""Even steps and round ticks for a stretch of the calendar. Times are in seconds from 1970 on the plant's clock."""

import math
from collections.abc import Iterator
from datetime import datetime, timedelta
from typing import NamedTuple

import numpy as np

from scenarios.reading.logs.clock.periods import Periods

MINUTE = 60
HOUR = 60 * MINUTE
DAY = 24 * HOUR
_WEEK = 7 * DAY
_MONTH = 30.44 * DAY  # on average

_EPOCH = datetime(1970, 1, 1)
_A_MONDAY = 4 * DAY  # Round times count from it, so that weeks begin on Mondays.
_ROUND_LENGTHS = (
    *(minutes * MINUTE for minutes in (1, 2, 5, 10, 15, 30)),
    *(hours * HOUR for hours in (1, 2, 3, 4, 6, 12)),
    DAY,
    2 * DAY,
)
_ROUND_MONTHS = (1, 2, 3, 6)
_MONTHS_FROM = 3 * _WEEK  # Ticks that lie this far apart stand at the starts of months.
_MOST_TICKS = 8  # that have room on a sheet of A4
_UNITS = {"week": _WEEK, "day": DAY, "hour": HOUR, "minute": MINUTE}


class TimeScale(NamedTuple):
    """A number of `steps` of one `length`, from `start` on."""

    start: float
    length: int
    steps: int

    @classmethod
    def over(cls, start: float, end: float, most_steps: int) -> "TimeScale":
        """Cover a stretch with steps of a round length, which begin at round times."""
        length = _round_length((end - start) / most_steps)
        first = start - (start - _A_MONDAY) % length
        return cls(first, length, max(math.ceil((end - first) / length), 1))

    @property
    def end(self) -> float:
        return self.start + self.steps * self.length

    @property
    def periods(self) -> Periods:
        edges = self.start + self.length * np.arange(self.steps + 1.0)
        return Periods(edges[:-1], edges[1:])

    @property
    def step_in_units(self) -> tuple[int, str]:
        """The length of a step as a count of the largest unit that divides it, such as (2, "hour")."""
        unit = next(unit for unit, seconds in _UNITS.items() if self.length % seconds == 0)
        return self.length // _UNITS[unit], unit

    def ticks(self) -> list[tuple[float, str]]:
        """How far along the scale each tick lies, from 0 to 1, and its label."""
        span = self.end - self.start
        least_gap = span / _MOST_TICKS
        if least_gap >= _MONTHS_FROM:
            ticks = self._month_ticks(least_gap)
        else:
            ticks = self._even_ticks(_round_length(least_gap))
        return [((time - self.start) / span, label) for time, label in ticks]

    def _even_ticks(self, gap: int) -> Iterator[tuple[float, str]]:
        first = self.start + (_A_MONDAY - self.start) % gap
        for time in range(round(first), round(self.end), gap):
            moment = _moment(time)
            if time % DAY:
                yield time, f"{moment:%H:%M}"
            else:
                yield time, f"{moment:%a} {moment.day} {moment:%b}"

    def _month_ticks(self, least_gap: float) -> Iterator[tuple[float, str]]:
        least_months = least_gap / _MONTH
        whole_years = 12 * math.ceil(least_months / 12)
        gap = next(months for months in (*_ROUND_MONTHS, whole_years) if months >= least_months)
        first = (math.floor(self.start / _MONTH) - 1) // gap * gap
        for months in range(first, math.ceil(self.end / _MONTH) + 1, gap):
            years, month = divmod(months, 12)
            moment = datetime(_EPOCH.year + years, month + 1, 1)
            time = (moment - _EPOCH).total_seconds()
            if self.start <= time < self.end:
                yield time, f"{moment:%b %Y}"


def day_name(time: float) -> str:
    """Name the day that holds a time, as in "Monday 3 March 2025"."""
    moment = _moment(time)
    return f"{moment:%A} {moment.day} {moment:%B %Y}"


def _moment(time: float) -> datetime:
    return _EPOCH + timedelta(seconds=time)


def _round_length(least: float) -> int:
    for length in _ROUND_LENGTHS:
        if length >= least:
            return length
    return _WEEK * math.ceil(least / _WEEK)
