"""A test of whether times are exponential."""

import math
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike


class CoxOakes(NamedTuple):
    """The outcome of the test of Cox and Oakes."""

    statistic: float  # below 0 if the times vary more than exponential ones, above 0 if less
    p_value: float


def cox_oakes(samples: ArrayLike) -> CoxOakes:
    """Run the score test of Cox and Oakes (1984) for a Weibull shape of 1, with a two-sided p-value.

    Follows appendix 1 of Van Oudheusden and Janssens. With z = x / mean(x), their terms are
    U = n + sum((1 - z) log z) and 1 / nu = n + sum(z log^2 z) - sum(z log z)^2 / n, and U sqrt(nu) is close
    to standard normal. Times of 0 have no logarithm and are left out; fewer than two others give NaN.
    """
    times = np.asarray(samples, dtype=float).ravel()
    times = times[times > 0]
    n = times.size
    if n < 2:
        return CoxOakes(math.nan, math.nan)
    scaled = times / times.mean()
    logs = np.log(scaled)
    weighted = scaled * logs
    score = n + logs.sum() - weighted.sum()
    information = n + (weighted * logs).sum() - weighted.sum() ** 2 / n
    statistic = float(score / math.sqrt(information))
    return CoxOakes(statistic, math.erfc(abs(statistic) / math.sqrt(2)))
