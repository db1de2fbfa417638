"""Keeping the part of a log that lies between two days."""

import datetime as dt

import numpy as np

from scenarios.errors import InputError
from scenarios.reading.logs.events.timing import Timing
from scenarios.reading.logs.table.options import LogOptions
from scenarios.reading.sheets.cells import quoted
from scenarios.reading.sheets.dates.stamps import DAY, Mask

_EPOCH = dt.date(1970, 1, 1)


def outside_dates(times: Timing, failed: Mask, options: LogOptions) -> Mask:
    """Return the entries that --since and --until leave out.

    A failure counts whole if it begins on a day that is kept. Any other entry is cut to those days, in `times`.
    """
    if options.since is None and options.until is None:
        return np.zeros(failed.size, bool)
    if times.first_day is None:
        raise without_dates(options)
    first = -np.inf
    if options.since is not None:
        first = _midnight(options.since, "since", times)
    last = np.inf
    if options.until is not None:
        last = _midnight(options.until, "until", times, days_later=1)

    outside = (times.start < first) | (times.start >= last)
    if not (failed & ~outside).any():
        days = (times.since_1970(times.start[failed & (times.start > -np.inf)]) // DAY).astype(
            "datetime64[D]"
        )
        span = ""
        if days.size:
            span = f" The log's failures run from {days.min()} to {days.max()}."
        field = _keyword_given(options)
        raise InputError(
            f"--since and --until leave no failure.{span} Give days within the log.", field=field
        )
    if times.timed:
        end = np.minimum(times.start + times.length, last)
        start = np.maximum(times.start, first)
        kept = ~failed & (start < end)
        times.start[kept] = start[kept]
        times.length[kept] = (end - start)[kept]
        outside &= ~kept
    return outside


def without_dates(options: LogOptions) -> InputError:
    """Return the refusal of a range of days for a log that has no dated stops."""
    field = _keyword_given(options)
    return InputError(f"--{field} needs the date of each stop. Leave it out, or cut the file.", field=field)


def _keyword_given(options: LogOptions) -> str:
    if options.since is None:
        return "until"
    return "since"


def _midnight(day: str | dt.date, field: str, times: Timing, days_later: int = 0) -> float:
    """Return when a day begins, on the log's steady clock."""
    try:
        date = dt.date.fromisoformat(str(day).strip().removesuffix(" 00:00:00"))
    except ValueError:
        message = f"--{field}: {quoted(str(day))} is not a day. Write it as 2025-03-14."
        raise InputError(message, field=field) from None
    local = ((date - _EPOCH).days + days_later - (times.first_day or 0)) * DAY
    return float(times.zone.steady(np.array([local]))[0])
