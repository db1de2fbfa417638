"""The geometric terms of Gershwin and Berman's (1978) solution, section 6.1.

Machine i works at the rate mu_i, fails at the rate p_i and is repaired at the rate r_i. Its state a_i is 1 if it
is up and 0 if it is down. Inside the buffer, the probability p(n, a1, a2) is a sum of terms X^n Y1^a1 Y2^a2. Put
t = p1 Y1 - r1 = r2 - p2 Y2 and u_i = Y_i / (1 + Y_i). Their equations 6.2 to 6.4 then read

    u1 = (r1 + t) / (r1 + p1 + t),  u2 = (r2 - t) / (r2 + p2 - t),
    t = mu2 u2 - mu1 u1,  X = mu1 u1 / (mu2 u2)

once the root X = 1, whose coefficient is 0, is divided out. That is a cubic in t with one real root beyond
each pole and one between them, which is 0 at equal net rates. A machine that never fails has u = 1, no pole,
and so one root fewer. The roots can lie very close to the poles, so they are found in long decimals.
"""

import math
from decimal import Context, Decimal, localcontext
from typing import NamedTuple

_DIGITS = 150  # enough to tell a root from its pole at the most extreme rates that a scenario accepts
_NOISY_DIGITS = 20  # the last ones, which Newton's steps do not try to settle
_NEAR_ONE = Decimal("0.5")  # within this of 1, the logarithm is taken from X - 1, which keeps its digits

_ZERO = Decimal(0)
_ONE = Decimal(1)

Polynomial = list[Decimal]  # highest power first


class MachineRates(NamedTuple):
    """An exponential machine, as the paper's mu, p and r. One that never fails has p = 0 and any r above 0."""

    work: float
    failure: float
    repair: float


class GeometricTerm(NamedTuple):
    """One term of the solution: its growth from level to level, and its weights of the machines' states.

    The weights are scaled to be at most 1 in size.
    """

    growth: float  # log X
    total: float  # of all four states
    down_up: float  # the first machine down and the second up
    up_down: float
    up_up: float


class _RationalFunction(NamedTuple):
    """A machine's u, as a function of t."""

    numerator: Polynomial
    denominator: Polynomial


def geometric_terms(first: MachineRates, second: MachineRates) -> list[GeometricTerm]:
    """Return one term for each root, from the largest t to the smallest."""
    with localcontext(Context(prec=_DIGITS)):
        mu1, p1, r1 = map(Decimal, first)
        mu2, p2, r2 = map(Decimal, second)
        u1 = _share_up(p1, r1, sign_of_t=_ONE)
        u2 = _share_up(p2, r2, sign_of_t=-_ONE)

        # This is t + mu1 u1 - mu2 u2 = 0, multiplied by both denominators.
        equation = _multiply([_ONE, _ZERO], u1.denominator, u2.denominator)
        equation = _add(equation, _multiply([mu1], u1.numerator, u2.denominator))
        equation = _add(equation, _multiply([-mu2], u2.numerator, u1.denominator))

        terms = []
        for t in _real_roots(equation, bound=2 * (mu1 + p1 + r1 + mu2 + p2 + r2)):
            up1 = _value(u1.numerator, t) / _value(u1.denominator, t)
            up2 = _value(u2.numerator, t) / _value(u2.denominator, t)
            down1 = p1 / _value(u1.denominator, t)
            down2 = p2 / _value(u2.denominator, t)
            scale = (abs(up1) + abs(down1)) * (abs(up2) + abs(down2))
            term = GeometricTerm(
                growth=_logarithm(mu1 * up1 / (mu2 * up2)),
                total=float(_ONE / scale),
                down_up=float(down1 * up2 / scale),
                up_down=float(up1 * down2 / scale),
                up_up=float(up1 * up2 / scale),
            )
            terms.append(term)
        return terms


def _share_up(p: Decimal, r: Decimal, sign_of_t: Decimal) -> _RationalFunction:
    """Return u = (r +- t) / (r + p +- t), which is 1 for a machine that never fails."""
    if p == 0:
        return _RationalFunction([_ONE], [_ONE])
    return _RationalFunction([sign_of_t, r], [sign_of_t, r + p])


def _logarithm(x: Decimal) -> float:
    if abs(x - 1) < _NEAR_ONE:
        return math.log1p(x - 1)
    return math.log(x)


def _real_roots(polynomial: Polynomial, bound: Decimal) -> list[Decimal]:
    """Return all roots, largest first, of a polynomial whose roots are real and no larger in size than `bound`.

    From above, Newton's steps fall to the largest root. That is divided out, and the steps go on to the next.
    """
    tolerance = bound.scaleb(_NOISY_DIGITS - _DIGITS)
    roots = []
    t = bound
    while len(polynomial) > 1:
        quotient, remainder = _divide(polynomial, t)
        step = remainder / _value(quotient, t)  # the value over the slope
        if step > tolerance:
            t -= step
        else:
            roots.append(t)
            polynomial = quotient
    return roots


def _divide(polynomial: Polynomial, t: Decimal) -> tuple[Polynomial, Decimal]:
    """Return the quotient by (x - t) and the remainder, by Horner's rule."""
    quotient = []
    remainder = polynomial[0]
    for coefficient in polynomial[1:]:
        quotient.append(remainder)
        remainder = remainder * t + coefficient
    return quotient, remainder


def _value(polynomial: Polynomial, t: Decimal) -> Decimal:
    _, remainder = _divide(polynomial, t)
    return remainder


def _add(longer: Polynomial, shorter: Polynomial) -> Polynomial:
    total = list(longer)
    for position, coefficient in enumerate(shorter, start=len(longer) - len(shorter)):
        total[position] += coefficient
    return total


def _multiply(first: Polynomial, *others: Polynomial) -> Polynomial:
    result = first
    for factor in others:
        expanded = [_ZERO] * (len(result) + len(factor) - 1)
        for i, left in enumerate(result):
            for j, right in enumerate(factor):
                expanded[i + j] += left * right
        result = expanded
    return result
