"""Means and spreads of stops with their 95% intervals."""

import math

import numpy as np

from scenarios.reading.sheets.dates.stamps import Floats

Interval = tuple[float, float]

_TAIL = 0.025


def coefficient_of_variation(times: Floats) -> float | None:
    if times.size < 2:
        return None
    return float(times.std(ddof=1) / times.mean())


def mean_interval(times: Floats) -> Interval | None:
    """Return the jackknife interval of the logarithm, which assumes no distribution and leans to the long side."""
    if times.size < 3:
        return None
    return _jackknifed(float(times.mean()), (times.sum() - times) / (times.size - 1))


def cv_interval(times: Floats) -> Interval | None:
    n = times.size
    cv = coefficient_of_variation(times)
    if n < 4 or not cv:
        return None
    squares = (times - times.mean()) ** 2
    variances = np.maximum(squares.sum() - squares * n / (n - 1), 0) / (n - 2)
    return _jackknifed(cv, np.sqrt(variances) * (n - 1) / np.maximum(times.sum() - times, 1e-300))


def mttf_interval(running: float, stops: int, life_cv: float) -> Interval:
    """Garwood's interval for a Poisson count, turned over.

    The variance of a count grows with the square of the lives' CV, so stops in bursts count as that many fewer.
    """
    from scipy.special import gammaincinv

    count = max(stops / max(life_cv, 1) ** 2, 1)
    time = running * (count / stops)
    return time / float(gammaincinv(count + 1, 1 - _TAIL)), time / float(gammaincinv(count, _TAIL))


def _jackknifed(estimate: float, each_left_out: Floats) -> Interval | None:
    from scipy.special import stdtrit

    n = each_left_out.size
    if each_left_out.min() <= 1e-9 * estimate:
        return None
    error = math.sqrt((n - 1) * np.log(each_left_out).var())
    factor = math.exp(float(stdtrit(n - 1, 1 - _TAIL)) * error)
    return estimate / factor, estimate * factor
