"""The exponential function and its integrals, for kernels that run in vector registers.

A call to the mathematics library, or an inner loop, would keep the compiler from vectorising the loop around it.
These functions have neither.
"""

import math

import numpy as np

from evaluators.compiled import inlined

_UNDERFLOW = -700  # the exponential of anything less counts as 0

# The Taylor series of exp(x). Its first 14 terms are exact to rounding for |x| <= ln(2) / 2.
_TAYLOR_0_TO_6 = tuple(1 / math.factorial(k) for k in range(7))
_TAYLOR_7_TO_13 = tuple(1 / math.factorial(k) for k in range(7, 14))

# ln(2) in two parts. The head has so few digits that its product with a small whole number is exact.
_LN2_HEAD = 0.6931471803691238
_LN2_TAIL = 1.9082149292705877e-10

_MANTISSA_BITS = 52
_EXPONENT_BIAS = 1023
# Adding this rounds a number to a whole k, and leaves the stored exponent of 2^k in the lowest bits of the sum.
_ROUNDER = 1.5 * 2**_MANTISSA_BITS + _EXPONENT_BIAS

# The series of the integral of x^2 exp(z x) over [0, 1]. It is used where |z| is below the bound: there the
# closed form loses digits, and seven terms are enough.
_SECOND_MOMENT_SERIES = tuple(1 / (math.factorial(k) * (k + 3)) for k in range(7))
_SERIES_BELOW = 0.05


@inlined
def exp_nonpositive(x: float) -> float:
    """Return exp(x) for x <= 0, as 2^k exp(x - k ln 2) with k the whole number nearest to x / ln 2."""
    rounded = x * (1 / _LN2_HEAD) + _ROUNDER
    k = rounded - _ROUNDER
    rest = x - k * _LN2_HEAD - k * _LN2_TAIL
    cube = rest * rest * rest
    series = _polynomial(_TAYLOR_0_TO_6, rest) + cube * cube * rest * _polynomial(_TAYLOR_7_TO_13, rest)
    bits = np.float64(rounded).view(np.int64) << _MANTISSA_BITS
    power_of_two = np.int64(bits).view(np.float64)
    if x > _UNDERFLOW:
        return series * float(power_of_two)
    return 0.0


@inlined
def exponential_moments(rate: float, size: float, start: float, end: float) -> tuple[float, float, float]:
    """Return I_k, the integral of x^k f(x) over [0, `size`], for k = 0, 1 and 2.

    Here f(x) = `start` exp(`rate` x), and `end` is f(`size`). Integration by parts gives

        rate I_0 = end - start,    rate I_k = size^k end - k I_(k-1).

    That recurrence is stable upwards where |rate size| is large, and downwards where it is small.
    """
    if abs(rate * size) < _SERIES_BELOW:
        second = start * size * size * size * _polynomial(_SECOND_MOMENT_SERIES, rate * size)
        first = (size * size * end - rate * second) * 0.5
        zeroth = size * end - rate * first
    else:
        per_rate = 1 / rate
        zeroth = (end - start) * per_rate
        first = (size * end - zeroth) * per_rate
        second = (size * size * end - 2 * first) * per_rate
    return zeroth, first, second


@inlined
def _polynomial(c: tuple[float, ...], x: float) -> float:
    """Return the sum of c[k] x^k for k = 0 to 6, by Horner's rule."""
    return c[0] + x * (c[1] + x * (c[2] + x * (c[3] + x * (c[4] + x * (c[5] + x * c[6])))))
