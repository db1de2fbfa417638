"""Ends that are not what they say: a placeholder for one still open, or a cut at midnight or a change of shift."""

import numpy as np
from numpy.typing import NDArray

from scenarios.reading.logs.clock.stamps import DAY, Floats, Indices
from scenarios.reading.logs.events.states import Succession

# An end is a placeholder if it lies this long after the last start, and so many times the longest other stop.
_BEYOND_THE_LOG, _TIMES_THE_LONGEST = 7 * DAY, 10
_BEFORE_THE_LOG = 366 * DAY
_LONGEST_TICK = 60.0  # seconds; 23:59 may end a day even in a log with seconds
_SHIFT_GRID = 900.0  # Shifts change on a quarter of an hour.


def placeholders(start: Floats, length: Floats) -> NDArray[np.bool_]:
    """The entries whose end is a date such as 2099-12-31 or 1970-01-01."""
    end = start + length
    last = np.nanmax(start, initial=0)
    beyond = end > last + _BEYOND_THE_LOG
    longest = np.nanmax(length[~beyond], initial=0) or _BEYOND_THE_LOG
    return (beyond & (length > _TIMES_THE_LONGEST * longest)) | (end < -_BEFORE_THE_LOG)


def close_cuts(owner: Indices, start: Floats, length: Floats, failed: NDArray[np.bool_]) -> int:
    """Lengthen each failure that ends a tick before its machine's next begins, at midnight or a change of shift.

    Such near misses also happen by chance, at any minute. So only if most fall on a quarter of an hour are those
    taken as changes of shift. Returns how many were closed.
    """
    pairs = Succession.of(owner, start, failed)
    gaps = pairs.gaps(start, length)
    resumed = start[pairs.later]
    has_seconds = bool((start[failed] % 60).any())
    at_the_minute = (start + length)[pairs.earlier] % 60 == 0
    near = (gaps > 0) & (gaps <= np.where(at_the_minute | (not has_seconds), _LONGEST_TICK, 1.0))
    on_the_grid = near & (resumed % _SHIFT_GRID == 0)
    cut = on_the_grid if 2 * on_the_grid.sum() > near.sum() else near & (resumed % DAY == 0)
    length[pairs.earlier[cut]] += gaps[cut]
    return int(cut.sum())
