"""The exact steady state of two fluid machines and one buffer.

Machine i has speed u_i, failure rate p_i and repair rate r_i. Failures follow the running time, with a slowed
machine wearing in proportion (Malathronas, Perkins and Smith 1983; Gershwin and Schick), or the clock
(Wijngaard 1977).

Turn the line so that u1 >= u2. No net probability crosses a level x, so two upward fluxes describe the
interior: a(x) with both machines up, and b(x) with the second down. They obey (a, b)' = M (a, b), where M has
no negative entry off its diagonal, and the empty buffer fixes their ratio at x = 0. With eigenvalues
low <= high,

    exp(M x) = exp(low x) I + (M - low I) (exp(high x) - exp(low x)) / (high - low)

is a sum of non-negative terms. Nothing is subtracted and no system is solved, so equal net rates, nearly
equal speeds, huge buffers and a machine that never fails need no cases of their own. Equal speeds are the
limit of a vanishing difference.

`steady_state` calls no library, so a loop that solves many pairs with it runs in vector registers.
"""

import math

import numpy as np

from evaluators.compiled import inlined, kernel

# throughput, mean level, share of time empty, share of time full, then the shares of time that the second
# machine loses by standing starved and by running slowed, and that the first loses blocked and slowed.
PairState = tuple[float, float, float, float, float, float, float, float]

_SERIES_BELOW = 0.05  # of |rate x size|: the closed forms of the integrals lose digits nearer to 0
_SERIES = tuple(1 / (math.factorial(k) * (k + 3)) for k in range(7))  # enough up to that bound
_UNDERFLOW = -700  # the exponential of anything less counts as 0
_LEAST_GAP = 1e-40  # stands for equal speeds, as a share of the speed; its square does not underflow
_CLOSE_ROOTS = 1e-5  # nearer eigenvalues count as one: that errs by its square, and dividing by more

_TAYLOR = tuple(1 / math.factorial(k) for k in range(14))  # exact to rounding within ln(2) / 2
_LN2_HEAD, _LN2_TAIL = (
    0.6931471803691238,
    1.9082149292705877e-10,
)  # the head times a small whole number is exact
_ROUNDER = (
    1.5 * 2**52 + 1023
)  # adding it rounds to a whole k, and leaves the exponent of 2^k in the lowest bits


@inlined
def _polynomial(c: tuple[float, ...], x: float) -> float:
    """The sum of c[k] x^k for k < 7. As a loop, it would keep its callers' loops out of vector registers."""
    return c[0] + x * (c[1] + x * (c[2] + x * (c[3] + x * (c[4] + x * (c[5] + x * c[6])))))


@inlined
def decayed(x: float) -> float:
    """exp(x) for x <= 0, as 2^k exp(x - k ln 2)."""
    rounded = x * (1 / _LN2_HEAD) + _ROUNDER
    k = rounded - _ROUNDER
    rest = x - k * _LN2_HEAD - k * _LN2_TAIL
    cube = rest * rest * rest
    series = _polynomial(_TAYLOR[:7], rest) + cube * cube * rest * _polynomial(_TAYLOR[7:], rest)
    power = np.int64(np.float64(rounded).view(np.int64) << 52).view(np.float64)
    return series * float(power) if x > _UNDERFLOW else 0.0


@inlined
def _moments(rate: float, size: float, start: float, end: float) -> tuple[float, float, float]:
    """The integrals of x^k f(x) over the buffer for k = 0, 1, 2, where f grows at `rate` from `start` to `end`.

    Integration by parts links them. It is stable upwards where the growth is large, and downwards where it is small.
    """
    if abs(rate * size) < _SERIES_BELOW:
        third = start * size * size * size * _polynomial(_SERIES, rate * size)
        second = (size * size * end - rate * third) * 0.5
        return size * end - rate * second, second, third
    reach = 1 / rate
    first = (end - start) * reach
    second = (size * end - first) * reach
    return first, second, (size * size * end - 2 * second) * reach


@inlined
def _faster_first(
    u1: float, p1: float, r1: float, u2: float, p2: float, r2: float, size: float, timed: bool
) -> PairState:
    """The steady state where u1 >= u2. All masses are scaled by `start`, so that none overflows.

    The density at a level is `a_weight` a(x) + `b_weight` b(x). The ends hold masses of their own: `starved`
    (empty, first machine down), `paced` (full, the first held to the second's speed) and `blocked` (full,
    second down). Each follows from the flux that reaches its end. Divisions are what takes the time, so each
    divisor is inverted once: t is 1 / u.
    """
    t1, t2 = 1 / u1, 1 / u2
    slack = (u1 - u2) * t1
    if p1 == 0:
        up = r2 / (r2 + p2)
        level = size if p2 > 0 or slack > 0 else 0.0
        return u2 * up, level, 1.0 * (level == 0), 1.0 * (level == size), 0.0, 0.0, 1 - up, up * slack

    by_gap, by_both = 1 / max(u1 - u2, _LEAST_GAP * u1), 1 / (r1 + r2)
    q1, q2 = p1 * by_both, p2 * by_both  # time with both down, for each unit with only the other one down
    m11 = r1 * t2 - (p1 + p2) * by_gap
    m12 = r1 * t2 + r2 * t1
    m21 = p2 * by_gap + r1 * q2 * t2
    m22 = r1 * q2 * t2 - r2 * (1 + q1) * t1
    half = abs(m11 - m22) / 2
    wide = math.sqrt(half * half + m12 * m21) + half
    narrow = m12 * m21 / wide if wide > 0 else 0.0
    low, high, spread = min(m11, m22) - narrow, max(m11, m22) + narrow, wide + narrow

    # The start (1, b0), and (M - low I) times it.
    b0 = q2 if timed else 0.0
    a1 = (wide if m11 > m22 else narrow) + m12 * b0
    b1 = m21 + (narrow if m11 > m22 else wide) * b0

    close = (spread * size < _CLOSE_ROOTS) | (spread < -_CLOSE_ROOTS * high)
    high = (low + high) / 2 if close else high
    fallen = decayed(-abs(high) * size)
    start, end = (fallen, 1.0) if high > 0 else (1.0, fallen)
    low_end = decayed((low - max(high, 0.0)) * size)
    low_mass, low_moment, _ = _moments(low, size, start, low_end)
    mass, moment, second_moment = _moments(high, size, start, end)
    if close:
        end, mass, moment = end * size, moment, second_moment
    else:
        apart = 1 / spread
        end, mass, moment = (end - low_end) * apart, (mass - low_mass) * apart, (moment - low_moment) * apart

    a_end, b_end = low_end + a1 * end, b0 * low_end + b1 * end
    a_mass, b_mass = low_mass + a1 * mass, b0 * low_mass + b1 * mass
    a_weight = by_gap + (1 + q2) * t2
    b_weight = (1 + q1) * t1 + (1 + q2) * t2
    stock = a_weight * (low_moment + a1 * moment) + b_weight * (b0 * low_moment + b1 * moment)

    starved = start / r1
    empty = starved * (1 + b0)
    if timed:
        arriving, leaving, stopped = a_end * (1 + q1) + b_end, p1 * (1 + q1 + q2), 1 + q1
    else:
        arriving, leaving, stopped = a_end + b_end, p1 * u2 * t1, 1.0
    paced = arriving / leaving
    blocked = (b_end + p2 * paced) / (r2 * stopped)
    full = paced + blocked * stopped

    share = 1 / (empty + full + a_weight * a_mass + b_weight * b_mass)
    throughput = (u2 * (paced + a_mass * by_gap) + a_mass + b_mass) * share
    level = (stock + size * full) * share
    if u1 == u2:
        empty += low_mass * by_gap  # what the limit squeezes against the empty end
    empty, full = (1.0, 1.0) if size == 0 else (empty * share, full * share)
    return throughput, level, empty, full, starved * share, 0.0, blocked * share, paced * slack * share


@inlined
def steady_state(
    u1: float, p1: float, r1: float, u2: float, p2: float, r2: float, size: float, timed: bool
) -> PairState:
    """The steady state. A machine that never fails has p = 0 and any positive r."""
    turned = u1 < u2
    if turned:
        u1, p1, r1, u2, p2, r2 = u2, p2, r2, u1, p1, r1
    state = _faster_first(u1, p1, r1, u2, p2, r2, size, timed)
    if turned:
        return state[0], max(size - state[1], 0.0), state[3], state[2], state[6], state[7], state[4], state[5]
    return state


@kernel
def solve_pair(
    u1: float, p1: float, r1: float, u2: float, p2: float, r2: float, size: float, timed: bool
) -> PairState:
    """`steady_state`, for Python to call."""
    return steady_state(u1, p1, r1, u2, p2, r2, size, timed)
