"""Where a function of one positive amount crosses zero. Importing SciPy's solvers takes longer than all this work."""

import math
from collections.abc import Callable

_PRECISION = 1e-4  # relative


def root(function: Callable[[float], float], low: float, high: float) -> float | None:
    """By bisection of the logarithm. None if the function has the same sign at both ends."""
    rising = function(high) > 0
    if (function(low) > 0) == rising:
        return None
    while high > low * (1 + _PRECISION):
        middle = math.sqrt(low * high)
        low, high = (low, middle) if (function(middle) > 0) == rising else (middle, high)
    return math.sqrt(low * high)
