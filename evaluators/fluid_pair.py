"""The exact steady state of two fluid machines and one buffer.

Machine i has speed u_i, failure rate p_i and repair rate r_i. Failures follow the running time, with a slowed
machine wearing in proportion (Malathronas, Perkins and Smith 1983; Gershwin and Schick). If `timed`, they follow
the clock instead (Wijngaard 1977).

The solution never subtracts one probability from another and solves no system of equations. So equal net rates,
nearly equal speeds, huge buffers and a second machine that never fails need no cases of their own.

`steady_state` calls no library, so a loop that solves many pairs with it runs in vector registers.
"""

import math
from typing import NamedTuple

from evaluators.compiled import inlined, kernel
from evaluators.exponentials import exp_nonpositive, exponential_moments

# Equal speeds are taken to differ by this share of the speed. Its square does not underflow.
_LEAST_SPEED_GAP = 1e-40
# Eigenvalues that are relatively nearer than this count as one. That errs by the square of their distance, which
# is less than the rounding error of dividing by it.
_CLOSE_EIGENVALUES = 1e-5


class FluidMachine(NamedTuple):
    """A machine with exponential stops. One that never fails has a failure rate of 0 and any positive repair rate."""

    speed: float
    failure_rate: float
    repair_rate: float


class PairState(NamedTuple):
    """The long-run averages of two machines and their buffer. All but the first two are shares of time."""

    throughput: float
    mean_level: float
    empty: float
    full: float
    starved: float  # the second machine stands for want of input
    second_slowed: float  # what it loses by running at the first one's lower speed
    blocked: float  # the first machine stands for want of room
    first_slowed: float  # what it loses by running at the second one's lower speed


class _Fluxes(NamedTuple):
    """The upward fluxes a(x) and b(x) of `_faster_first`, at the buffer's ends and integrated over it."""

    a_at_empty: float
    a_at_full: float
    b_at_full: float
    a_integral: float
    b_integral: float
    a_moment: float  # the integral of x a(x)
    b_moment: float
    low_integral: float  # of the term exp(low x) alone


@kernel
def solve_pair(
    u1: float, p1: float, r1: float, u2: float, p2: float, r2: float, size: float, timed: bool
) -> PairState:
    """Return the steady state of one pair. Unlike `steady_state`, this can be called from Python."""
    return steady_state(FluidMachine(u1, p1, r1), FluidMachine(u2, p2, r2), size, timed)


@inlined
def steady_state(first: FluidMachine, second: FluidMachine, size: float, timed: bool) -> PairState:
    """Return the steady state of two machines with a buffer of `size` between them.

    If the second is the faster, the line is solved in reverse: free places flow from it to the first.
    """
    reverse = first.speed < second.speed
    if reverse:
        faster = second
        slower = first
    else:
        faster = first
        slower = second
    # There is one call for both directions, since a vectorised loop pays for every branch.
    state = _faster_first(faster, slower, size, timed)
    if not reverse:
        return state
    return PairState(
        throughput=state.throughput,
        mean_level=max(size - state.mean_level, 0.0),
        empty=state.full,
        full=state.empty,
        starved=state.blocked,
        second_slowed=state.first_slowed,
        blocked=state.starved,
        first_slowed=state.second_slowed,
    )


@inlined
def _faster_first(first: FluidMachine, second: FluidMachine, size: float, timed: bool) -> PairState:
    """Return the steady state where u1 >= u2. Equal speeds are the limit of a vanishing difference.

    No net probability crosses a level x, so two upward fluxes describe the inside of the buffer: a(x) with both
    machines up, and b(x) with the second down. They obey (a, b)' = M (a, b), and the empty buffer fixes their
    ratio b0 at x = 0. The probability density at x is `a_weight` a(x) + `b_weight` b(x).

    The ends hold probability masses of their own: `starved` (empty, the first machine down), `paced` (full, the
    first held to the second's speed) and `blocked` (full, the second down). Each follows from the flux that
    reaches its end.

    Divisions take most of the time, so each divisor is inverted once: t_i is 1 / u_i. And q_i = p_i / (r1 + r2)
    is the time with both machines down, for each unit of time with only the other one down.
    """
    u1, p1, r1 = first
    u2, p2, r2 = second
    t1 = 1 / u1
    t2 = 1 / u2
    spare_speed = (u1 - u2) * t1
    if p1 == 0:
        return _first_never_fails(second, spare_speed, size)

    per_speed_gap = 1 / max(u1 - u2, _LEAST_SPEED_GAP * u1)
    per_repair_rate = 1 / (r1 + r2)
    q1 = p1 * per_repair_rate
    q2 = p2 * per_repair_rate
    m11 = r1 * t2 - (p1 + p2) * per_speed_gap
    m12 = r1 * t2 + r2 * t1
    m21 = p2 * per_speed_gap + r1 * q2 * t2
    m22 = r1 * q2 * t2 - r2 * (1 + q1) * t1
    b0 = q2 if timed else 0.0
    flux = _solve_fluxes(m11, m12, m21, m22, b0, size)
    a_weight = per_speed_gap + (1 + q2) * t2
    b_weight = (1 + q1) * t1 + (1 + q2) * t2

    starved = flux.a_at_empty / r1
    empty = starved * (1 + b0)

    if timed:  # the first machine can also fail while it is blocked
        into_full = flux.a_at_full * (1 + q1) + flux.b_at_full
        out_of_paced = p1 * (1 + q1 + q2)
        second_down_per_blocked = 1 + q1
    else:
        into_full = flux.a_at_full + flux.b_at_full
        out_of_paced = p1 * u2 * t1
        second_down_per_blocked = 1.0
    paced = into_full / out_of_paced
    blocked = (flux.b_at_full + p2 * paced) / (r2 * second_down_per_blocked)
    full = paced + blocked * second_down_per_blocked

    normaliser = 1 / (empty + full + a_weight * flux.a_integral + b_weight * flux.b_integral)
    output = u2 * (paced + flux.a_integral * per_speed_gap) + flux.a_integral + flux.b_integral
    stock = a_weight * flux.a_moment + b_weight * flux.b_moment + size * full
    if u1 == u2:
        empty += flux.low_integral * per_speed_gap  # in the limit, that term lies wholly at the empty end
    if size == 0:
        empty = 1.0
        full = 1.0
    else:
        empty *= normaliser
        full *= normaliser
    return PairState(
        throughput=output * normaliser,
        mean_level=stock * normaliser,
        empty=empty,
        full=full,
        starved=starved * normaliser,
        second_slowed=0.0,
        blocked=blocked * normaliser,
        first_slowed=paced * spare_speed * normaliser,
    )


@inlined
def _first_never_fails(second: FluidMachine, spare_speed: float, size: float) -> PairState:
    """Return the steady state where the first machine never fails.

    `spare_speed` is the share of its speed by which it outruns the second. The buffer fills and stays full, unless
    the second machine is just as fast and never fails either.
    """
    up = second.repair_rate / (second.repair_rate + second.failure_rate)
    level = 0.0
    if second.failure_rate > 0 or spare_speed > 0:
        level = size
    return PairState(
        throughput=second.speed * up,
        mean_level=level,
        empty=1.0 if level == 0 else 0.0,
        full=1.0 if level == size else 0.0,
        starved=0.0,
        second_slowed=0.0,
        blocked=1 - up,
        first_slowed=up * spare_speed,
    )


@inlined
def _solve_fluxes(m11: float, m12: float, m21: float, m22: float, b0: float, size: float) -> _Fluxes:
    """Solve (a, b)' = M (a, b) on [0, `size`], from a multiple of (1, b0) so chosen that nothing overflows.

    M has no negative entry off its diagonal, so its eigenvalues low <= high are real, and

        exp(M x) = exp(low x) I + g(x) (M - low I),    g(x) = (exp(high x) - exp(low x)) / (high - low)

    is a sum of non-negative terms. With (a1, b1) = (M - low I) (1, b0), the fluxes are

        a(x) = exp(low x) + a1 g(x),    b(x) = b0 exp(low x) + b1 g(x).

    As the eigenvalues meet, g(x) tends to x exp(high x).
    """
    # The diagonal of M - low I holds `larger` and `smaller`. Their product is m12 m21, and their sum high - low.
    half_difference = abs(m11 - m22) / 2
    larger = math.sqrt(half_difference * half_difference + m12 * m21) + half_difference
    smaller = 0.0
    if larger > 0:
        smaller = m12 * m21 / larger
    low = min(m11, m22) - smaller
    high = max(m11, m22) + smaller
    distance = larger + smaller
    if m11 > m22:
        a1 = larger + m12 * b0
        b1 = m21 + smaller * b0
    else:
        a1 = smaller + m12 * b0
        b1 = m21 + larger * b0

    # `|` stands for `or`, which would add a branch.
    close = (distance * size < _CLOSE_EIGENVALUES) | (distance < -_CLOSE_EIGENVALUES * high)
    if close:
        high = (low + high) / 2

    # Scale both terms so that exp(high x) is 1 at the end where it is largest.
    decay = exp_nonpositive(-abs(high) * size)
    if high > 0:
        at_empty = decay
        high_at_full = 1.0
    else:
        at_empty = 1.0
        high_at_full = decay
    low_at_full = exp_nonpositive((low - max(high, 0.0)) * size)
    low_integral, low_moment, _ = exponential_moments(low, size, at_empty, low_at_full)
    high_integral, high_moment, high_second_moment = exponential_moments(high, size, at_empty, high_at_full)

    if close:
        g_at_full = high_at_full * size
        g_integral = high_moment
        g_moment = high_second_moment
    else:
        per_distance = 1 / distance
        g_at_full = (high_at_full - low_at_full) * per_distance
        g_integral = (high_integral - low_integral) * per_distance
        g_moment = (high_moment - low_moment) * per_distance

    return _Fluxes(
        a_at_empty=at_empty,
        a_at_full=low_at_full + a1 * g_at_full,
        b_at_full=b0 * low_at_full + b1 * g_at_full,
        a_integral=low_integral + a1 * g_integral,
        b_integral=b0 * low_integral + b1 * g_integral,
        a_moment=low_moment + a1 * g_moment,
        b_moment=b0 * low_moment + b1 * g_moment,
        low_integral=low_integral,
    )
