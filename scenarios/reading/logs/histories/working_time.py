"""When the plant was at work: from a shift pattern, or as far as the log itself shows."""

import math
from typing import NamedTuple

import numpy as np

from scenarios.reading.logs.clock.periods import Periods
from scenarios.reading.logs.clock.shifts import Shift, parse_shifts, worked
from scenarios.reading.logs.clock.zones import Zone
from scenarios.reading.sheets.cells import counted
from scenarios.reading.sheets.dates.stamps import DAY, Floats

_SHORTEST_CLOSURE = 4 * 3600.0
_CHANCE = 0.001  # that a plant working round the clock shows a closure by luck
_ENOUGH_A_DAY = 8


class WorkingTime(NamedTuple):
    """`stretch` makes up for running before the first entry of each period and after the last."""

    periods: Periods
    description: str
    stretch: float = 1.0


def from_shifts(pattern: str, starts: Floats, first_day: int, timed: bool, zone: Zone) -> WorkingTime:
    shifts = parse_shifts(pattern)
    periods = Periods(*map(zone.steady, worked(shifts, zone.local(starts), first_day, timed)))
    days = "on the days that have an entry"
    if shifts[0].weekdays:
        days = "from the log's first day to its last"
    return WorkingTime(periods, f"the shifts {pattern.strip()} {days} ({_hours(periods)})")


def from_dates(starts: Floats) -> WorkingTime:
    periods = Periods(starts.min(keepdims=True), starts.max(keepdims=True) + DAY)
    return WorkingTime(periods, f"round the clock from the log's first day to its last ({_hours(periods)})")


def from_entries(entries: Periods) -> WorkingTime:
    """From the first entry to the last, less nights and other silences too long to be luck."""
    busy = entries.union()
    gaps = busy.start[1:] - busy.end[:-1]
    if not gaps.size:
        return WorkingTime(busy, f"from the log's first entry to its last ({_hours(busy)})")
    usual = np.quantile(gaps, 0.75) / math.log(4)  # the mean, were the gaps exponential
    closed = gaps > max(_SHORTEST_CLOSURE, usual * math.log(gaps.size / _CHANCE))
    if idle := night(busy.start):
        middle = (idle[0] + idle[1]) / 2
        closed |= (busy.start[1:] - middle) // DAY > (busy.end[:-1] - middle) // DAY
        if busy.start.size < _ENOUGH_A_DAY * (closed.sum() + 1):
            return _same_hours_daily(busy, idle)
    periods = Periods(busy.start[np.append(True, closed)], busy.end[np.append(closed, True)])
    text = "from the log's first entry to its last"
    if closed.any():
        text += f", but for {counted(int(closed.sum()), 'night or long silence', 'nights or long silences')}"
    stretch = busy.start.size / max(1, int((~closed).sum()))
    return WorkingTime(periods, f"{text} ({_hours(periods)})", stretch)


def night(starts: Floats) -> tuple[float, float] | None:
    """The hours of the day in which next to nothing ever starts, if they are too many to be luck."""
    clock = np.sort(starts % DAY)
    strays = clock.size // 500
    later = np.append(clock, clock + DAY)[strays + 1 :][: clock.size]
    widest = int(np.argmax(later - clock))
    width = later[widest] - clock[widest]
    by_luck = clock.size * (1 - width / DAY) ** (clock.size - 1)
    if width < _SHORTEST_CLOSURE or by_luck >= _CHANCE:
        return None
    return clock[widest], later[widest]


def _same_hours_daily(busy: Periods, idle: tuple[float, float]) -> WorkingTime:
    """With few stops a day, the first and last of each say little about when it began and ended."""
    begin = idle[1] % DAY
    periods = worked([Shift((), begin, begin + DAY - (idle[1] - idle[0]) + 1)], busy.start, 0, True)
    times = [f"{int(t % DAY // 3600):02}:{int(t % 3600 // 60):02}" for t in idle]
    return WorkingTime(
        periods, f"from {times[1]} to {times[0]} on the days that have an entry ({_hours(periods)})"
    )


def _hours(periods: Periods) -> str:
    return f"{periods.lengths.sum() / 3600:,.1f} h"
