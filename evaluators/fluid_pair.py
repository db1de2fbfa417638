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
"""

import math

from evaluators.compiled import inlined, kernel

# throughput, mean level, share of time empty, share of time full, then the shares of time that the second
# machine loses by standing starved and by running slowed, and that the first loses blocked and slowed.
PairState = tuple[float, float, float, float, float, float, float, float]

_SERIES_BELOW = 0.05  # of |rate x size|: the closed forms of the integrals lose digits nearer to 0
_SERIES_TERMS = 9  # exact to rounding up to that bound
_UNDERFLOW = -700  # the exponential of anything less is 0, and slow to compute
_LEAST_GAP = 1e-40  # stands for equal speeds, as a share of the speed; its square does not underflow
_CLOSE_ROOTS = 1e-5  # nearer eigenvalues count as one: that errs by its square, and dividing by more


@inlined
def _moments(rate: float, size: float, shift: float) -> tuple[float, float, float, float]:
    """exp(rate size - shift), and the integrals of x^k exp(rate x - shift) over the buffer for k = 0, 1, 2."""
    z = rate * size
    start = math.exp(-shift) if shift > 0 else 1.0
    end = math.exp(z - shift) if z - shift > _UNDERFLOW else 0.0
    if abs(z) < _SERIES_BELOW:
        term, first, second, third = start * size, 0.0, 0.0, 0.0
        for k in range(_SERIES_TERMS):
            first += term / (k + 1)
            second += term / (k + 2)
            third += term / (k + 3)
            term *= z / (k + 1)
        return end, first, second * size, third * size * size
    first = (end - start) / rate
    second = (size * end - first) / rate
    return end, first, second, (size * size * end - 2 * second) / rate


@inlined
def _faster_first(
    u1: float, p1: float, r1: float, u2: float, p2: float, r2: float, size: float, timed: bool
) -> PairState:
    """The steady state where u1 >= u2. All masses are scaled by exp(-shift), so that none overflows.

    The density at a level is `a_weight` a(x) + `b_weight` b(x). The ends hold masses of their own: `starved`
    (empty, first machine down), `paced` (full, the first held to the second's speed) and `blocked` (full,
    second down). Each follows from the flux that reaches its end.
    """
    slack = 1 - u2 / u1
    if p1 == 0:
        up = r2 / (r2 + p2)
        level = size if p2 > 0 or slack > 0 else 0.0
        return u2 * up, level, 1.0 * (level == 0), 1.0 * (level == size), 0.0, 0.0, 1 - up, up * slack

    gap, both = max(u1 - u2, _LEAST_GAP * u1), r1 + r2
    m11 = r1 / u2 - (p1 + p2) / gap
    m12 = r1 / u2 + r2 / u1
    m21 = p2 / gap + r1 * p2 / (both * u2)
    m22 = r1 * p2 / (both * u2) - r2 * (1 + p1 / both) / u1
    half = abs(m11 - m22) / 2
    wide = math.sqrt(half * half + m12 * m21) + half
    narrow = m12 * m21 / wide if wide > 0 else 0.0
    low, high, spread = min(m11, m22) - narrow, max(m11, m22) + narrow, wide + narrow

    # The start (1, b0), and (M - low I) times it.
    b0 = p2 / both if timed else 0.0
    a1 = (wide if m11 > m22 else narrow) + m12 * b0
    b1 = m21 + (narrow if m11 > m22 else wide) * b0

    shift = max(high, 0.0) * size
    low_end, low_mass, low_moment, _ = _moments(low, size, shift)
    if spread * size < _CLOSE_ROOTS or spread < -_CLOSE_ROOTS * high:
        end, _, mass, moment = _moments((low + high) / 2, size, shift)
        end *= size
    else:
        end, mass, moment, _ = _moments(high, size, shift)
        end, mass, moment = (
            (end - low_end) / spread,
            (mass - low_mass) / spread,
            (moment - low_moment) / spread,
        )

    a_end, b_end = low_end + a1 * end, b0 * low_end + b1 * end
    a_mass, b_mass = low_mass + a1 * mass, b0 * low_mass + b1 * mass
    a_weight = 1 / gap + (1 + p2 / both) / u2
    b_weight = (1 + p1 / both) / u1 + (1 + p2 / both) / u2
    stock = a_weight * (low_moment + a1 * moment) + b_weight * (b0 * low_moment + b1 * moment)

    starved = math.exp(-shift) / r1
    empty = starved * (1 + b0)
    if timed:
        paced = (a_end + b_end * both / (both + p1)) / (p1 * (1 + p2 / (both + p1)))
        blocked = (b_end + p2 * paced) / (r2 * (1 + p1 / both))
        full = paced + blocked * (1 + p1 / both)
    else:
        paced = (a_end + b_end) * u1 / (p1 * u2)
        blocked = (b_end + p2 * paced) / r2
        full = paced + blocked

    total = empty + full + a_weight * a_mass + b_weight * b_mass
    throughput = (u2 * (paced + a_mass / gap) + a_mass + b_mass) / total
    level = (stock + size * full) / total
    if size == 0:
        empty = full = total
    elif u1 == u2:
        empty += low_mass / gap  # what the limit squeezes against the empty end
    return (
        throughput,
        level,
        empty / total,
        full / total,
        starved / total,
        0.0,
        blocked / total,
        paced * slack / total,
    )


@kernel
def solve_pair(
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
