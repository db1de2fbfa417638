"""The geometric terms of Gershwin and Berman's (1978) solution, section 6.1.

Inside the buffer, p(n, a1, a2) is a sum of terms X^n Y1^a1 Y2^a2. Put t = p1 Y1 - r1 = r2 - p2 Y2 and
u_i = Y_i / (1 + Y_i). Their equations 6.2 to 6.4 then read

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

Polynomial = list[Decimal]  # highest power first


class Rates(NamedTuple):
    """A machine in the paper's symbols. One that never fails has p = 0 and any r above 0."""

    mu: float
    p: float
    r: float


class Term(NamedTuple):
    """log X, and the weights of the states (a1, a2), scaled to be at most 1 in size."""

    growth: float
    total: float
    down_up: float
    up_down: float
    up_up: float


def terms(first: Rates, second: Rates) -> list[Term]:
    """One term for each root, from the largest t to the smallest."""
    with localcontext(Context(prec=_DIGITS)):
        mu1, p1, r1, mu2, p2, r2 = map(Decimal, (*first, *second))
        one = Decimal(1)
        top1, bottom1 = ([one, r1], [one, r1 + p1]) if p1 else ([one], [one])
        top2, bottom2 = ([-one, r2], [-one, r2 + p2]) if p2 else ([one], [one])
        equation = _product([one, Decimal(0)], bottom1, bottom2)
        for part in (_product([mu1], top1, bottom2), _product([-mu2], top2, bottom1)):
            equation[1:] = [a + b for a, b in zip(equation[1:], part, strict=True)]
        found = []
        for t in _real_roots(equation, 2 * (mu1 + p1 + r1 + mu2 + p2 + r2)):
            up1, up2 = _value(top1, t) / _value(bottom1, t), _value(top2, t) / _value(bottom2, t)
            down1, down2 = p1 / _value(bottom1, t), p2 / _value(bottom2, t)
            x = mu1 * up1 / (mu2 * up2)
            growth = math.log1p(x - 1) if abs(x - 1) < one / 2 else math.log(x)
            scale = (abs(up1) + abs(down1)) * (abs(up2) + abs(down2))
            weights = (one, down1 * up2, up1 * down2, up1 * up2)
            found.append(Term(growth, *(float(weight / scale) for weight in weights)))
        return found


def _real_roots(polynomial: Polynomial, bound: Decimal) -> list[Decimal]:
    """All roots, which are real and within `bound`. From above, Newton's steps fall to the largest."""
    roots, t, tolerance = [], bound, bound.scaleb(_NOISY_DIGITS - _DIGITS)
    while len(polynomial) > 1:
        while True:
            *quotient, remainder = _horner(polynomial, t)
            step = remainder / _value(quotient, t)
            if step <= tolerance:
                break
            t -= step
        roots.append(t)
        polynomial = quotient
    return roots


def _horner(polynomial: Polynomial, t: Decimal) -> Polynomial:
    """The quotient by (x - t), followed by the remainder."""
    partial = [polynomial[0]]
    for coefficient in polynomial[1:]:
        partial.append(partial[-1] * t + coefficient)
    return partial


def _value(polynomial: Polynomial, t: Decimal) -> Decimal:
    return _horner(polynomial, t)[-1]


def _product(first: Polynomial, *others: Polynomial) -> Polynomial:
    for other in others:
        product = [Decimal(0)] * (len(first) + len(other) - 1)
        for i, a in enumerate(first):
            for j, b in enumerate(other):
                product[i + j] += a * b
        first = product
    return first
