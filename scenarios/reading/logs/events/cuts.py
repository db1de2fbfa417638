"""Ends that are not what they say: a placeholder for one still open, or a cut at midnight or a change of shift."""

import numpy as np

from scenarios.reading.logs.events.states import Succession
from scenarios.reading.sheets.dates.stamps import DAY, Floats, Indices, Mask

# An end is a placeholder if it lies this long after the last start, and so many times the longest other stop.
_BEYOND_THE_LOG = 7 * DAY
_TIMES_THE_LONGEST = 10
_BEFORE_THE_LOG = 366 * DAY
_LONGEST_TICK = 60.0  # seconds; 23:59 may end a day even in a log with seconds
_SHIFT_GRID = 900.0  # Shifts change on a quarter of an hour.


def placeholders(start: Floats, length: Floats) -> Mask:
    """Mark the entries whose end is a date such as 2099-12-31 or 1970-01-01."""
    end = start + length
    last = np.nanmax(start, initial=0)
    beyond = end > last + _BEYOND_THE_LOG
    longest = np.nanmax(length[~beyond], initial=0) or _BEYOND_THE_LOG
    return (beyond & (length > _TIMES_THE_LONGEST * longest)) | (end < -_BEFORE_THE_LOG)


def join_cuts(owner: Indices, start: Floats, length: Floats, failed: Mask) -> Mask:
    """Mark the failures that go on from one that ended a tick before midnight or a change of shift.

    Each is added to the `length` of the one before it. Such near misses also happen by chance, at any minute, so
    those on a quarter of an hour are taken as changes of shift only if they are most of them.
    """
    pairs = Succession.of(owner, start, failed)
    gaps = pairs.gaps(start, length)
    resumed = start[pairs.later]
    has_seconds = bool((start[failed] % 60).any())
    at_the_minute = (start + length)[pairs.earlier] % 60 == 0
    near = (gaps > 0) & (gaps <= np.where(at_the_minute | (not has_seconds), _LONGEST_TICK, 1.0))
    on_the_grid = near & (resumed % _SHIFT_GRID == 0)
    cut = (near | (gaps == 0)) & (resumed % DAY == 0) & (length[pairs.later] > 0)
    if 2 * on_the_grid.sum() > near.sum():
        cut |= on_the_grid
    for pair in np.flatnonzero(cut)[::-1].tolist():  # The last first, as a stop may be cut several times.
        length[pairs.earlier[pair]] += gaps[pair] + length[pairs.later[pair]]
    return np.isin(np.arange(start.size), pairs.later[cut])
