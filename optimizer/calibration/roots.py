"""Finding where a function of one positive number crosses zero.

SciPy has solvers for this, but importing them takes longer than all the work that is done here.
"""

import math
from collections.abc import Callable

_PRECISION = 1e-4  # relative; far finer than the data behind any of these functions


def root(function: Callable[[float], float], low: float, high: float) -> float | None:
    """Return a root between `low` and `high`, or None if the function has the same sign at both.

    The logarithm is bisected, since the ends may be many powers of ten apart.
    """
    positive_at_high = function(high) > 0
    positive_at_low = function(low) > 0
    if positive_at_low == positive_at_high:
        return None
    while high > low * (1 + _PRECISION):
        middle = math.sqrt(low * high)
        positive_at_middle = function(middle) > 0
        if positive_at_middle == positive_at_high:
            high = middle
        else:
            low = middle
    return math.sqrt(low * high)
