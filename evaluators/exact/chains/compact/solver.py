"""Gershwin and Berman's (1978) compact solution, section 6, whose cost does not depend on the buffer.

Their mu is `rate`, p is 1/`mttf`, r is 1/`mttr` and N is buffer + 2. The coefficients of the three geometric
terms follow from p(0, 1, 0) = p(N, 0, 1) = 0, the boundary states from lemma 6, and sums over the buffer are
geometric series. Each term is 1 at the end of the buffer from which it decays, so none overflows.

The terms differ in sign. Every sum is therefore formed a second time from their absolute values: the ratio
of the two bounds how far rounding errors have been magnified.
"""

import numpy as np
from numpy.typing import NDArray

from evaluators.exact.chains import measures
from evaluators.exact.chains.compact.roots import Rates, Term, terms
from evaluators.exact.chains.machines import Bank
from evaluators.exact.chains.measures import Sizes
from evaluators.protocol import BLOCKED, DOWN, STARVED, WORKING, Floats

_LARGEST_MAGNIFICATION = 1e4  # of rounding errors: twelve digits are left
_SMALLEST_TOTAL = 1e-150  # below it, what has underflowed might count
_LEAST_DECAY = 1e-100  # no different from 0 over any buffer, and safe to divide by
_STEEP_DECAY = 0.5  # above it the two terms of a geometric mean no longer cancel
_SERIES_BELOW = 0.25  # where five Bernoulli terms are exact to rounding
_NO_TERM = Term(0, 0, 0, 0, 0)


def has_compact_solution(first: Bank, second: Bank) -> bool:
    machines = first + second
    return len(machines) == 2 and all(
        m.erlang == 1 and len(m.modes) <= (0 if m.fails_idle else 1) for m in machines
    )


class CompactSolver:
    """Two single exponential machines, each with at most one way to fail, and only as it works."""

    def __init__(self, first: Bank, second: Bank) -> None:
        self._first, self._second = (Rates(m.rate, *(m.modes or [(0.0, m.rate)])[0]) for m in first + second)
        found = terms(self._first, self._second)
        padded = [_NO_TERM] * (not self._second.p) + found + [_NO_TERM] * (not self._first.p)
        self._terms = np.array(padded).T[..., None]

    def averages(self, sizes: Sizes) -> tuple[Floats, NDArray[np.bool_]]:
        """A row of measures for each buffer size, and whether that row is accurate."""
        sums, bounds = self._sums(sizes.astype(float))
        total = sums[:3].sum(axis=0)
        accurate = (bounds <= _LARGEST_MAGNIFICATION * sums).all(axis=0) & (total > _SMALLEST_TOTAL)
        starved, inside, blocked, lowest, highest, level = sums / np.where(accurate, total, 1)

        rows = np.zeros((len(sizes), measures.MEASURES))
        mu2, p2, r2 = self._second
        throughput = mu2 * r2 / (r2 + p2) * (inside + blocked)
        rows[:, measures.TIME], rows[:, measures.THROUGHPUT] = 1, throughput
        rows[:, measures.LEVEL] = level + sizes * blocked
        rows[:, measures.EMPTY] = np.where(sizes, starved + lowest, 1)
        rows[:, measures.FULL] = np.where(sizes, blocked + highest, 1)
        rows[:, measures.HELD], rows[:, measures.FINISHED] = inside + blocked, blocked
        first, second = rows[:, measures.FIRST], rows[:, measures.SECOND]
        first[:, BLOCKED], second[:, STARVED] = blocked, starved
        for shares, (mu, p, r) in ((first, self._first), (second, self._second)):
            shares[:, WORKING], shares[:, DOWN] = throughput / mu, throughput / mu * p / r  # lemmas 2, 3, 5
        return rows, accurate

    def _sums(self, sizes: Floats) -> tuple[Floats, Floats]:
        """Not yet normalised: P(0), P(0 < n < N), P(N), P(1), P(N - 1), and (n - 1) P(n) summed inside.

        Returns those sums and the sums of their terms' absolute values, each (6, sizes). On the way, arrays
        are (3 terms, sizes). The coefficients are the cross product of the two boundary conditions.
        """
        (mu1, p1, r1), (mu2, p2, r2) = self._first, self._second
        growth, total, down_up, up_down, up_up = self._terms
        top = sizes + 2
        anchor = np.where(growth > 0, top, 0)
        at_0, at_1, below_top, at_top = (np.exp(growth * (n - anchor)) for n in (0, 1, top - 1, top))
        series, from_anchor = _geometric(abs(growth), sizes + 1)
        inside = total * series * np.where(growth > 0, below_top, at_1)
        mean = np.where(growth > 0, sizes - from_anchor, from_anchor)

        # Where a machine never fails a condition is void, and the missing term's coefficient is 0 instead.
        unit = np.eye(3)[..., None] * np.ones_like(sizes)
        bottom_condition = up_down * at_0 if p2 else unit[0]
        top_condition = down_up * at_top if p1 else unit[2]
        plus = bottom_condition[[1, 2, 0]] * top_condition[[2, 0, 1]]
        minus = bottom_condition[[2, 0, 1]] * top_condition[[1, 2, 0]]
        coefficients, magnitudes = plus - minus, abs(plus) + abs(minus)

        def parts(up_up: Floats, down_up: Floats, up_down: Floats) -> Floats:
            starved = (1 + p1 / r1) * up_up * at_0 + mu2 / r1 * down_up * at_1
            blocked = (1 + p2 / r2) * up_up * at_top + mu1 / r2 * up_down * below_top
            return np.array([starved, inside, blocked, total * at_1, total * below_top, inside * mean])

        sums = (parts(up_up, down_up, up_down) * coefficients).sum(axis=1)
        bounds = (parts(abs(up_up), abs(down_up), abs(up_down)) * magnitudes).sum(axis=1)
        return sums * np.sign(sums[1]), bounds


def _geometric(decay: Floats, count: Floats) -> tuple[Floats, Floats]:
    """The sum of exp(-decay k) over 0 <= k < count, and the mean k under those weights."""
    decay = np.maximum(decay, _LEAST_DECAY)
    series = np.expm1(-decay * count) / np.expm1(-decay)
    steep = _inverse_expm1(decay) - count * _inverse_expm1(decay * count)
    gentle = _regular_part(decay) - count * _regular_part(decay * count)
    return series, np.where(decay > _STEEP_DECAY, steep, gentle)


def _inverse_expm1(x: Floats) -> Floats:
    return -np.exp(-x) / np.expm1(-x)


def _regular_part(x: Floats) -> Floats:
    """1 / (e^x - 1) - 1 / x, by its Bernoulli series where the two would cancel."""
    y = x * x
    series = x * (1 / 12 - y * (1 / 720 - y * (1 / 30240 - y * (1 / 1209600 - y / 47900160)))) - 1 / 2
    return np.where(x < _SERIES_BELOW, series, _inverse_expm1(x) - 1 / x)
