"""Gershwin and Berman's (1978) compact solution, section 6, whose cost does not depend on the buffer.

Their mu is `rate`, p is 1/`mttf` and r is 1/`mttr`. Their level n runs from 0 to N, which is buffer + 2, and P(n)
is its probability. The coefficients of the three geometric terms follow from p(0, 1, 0) = p(N, 0, 1) = 0, the
boundary states from lemma 6, and sums over the buffer are geometric series. Each term is 1 at the end of the
buffer from which it decays, so none overflows.

The terms differ in sign. Every sum is therefore formed a second time from their absolute values: the ratio
of the two bounds how far rounding errors have been magnified.
"""

from typing import NamedTuple

import numpy as np

from evaluators.exact.chains import measures
from evaluators.exact.chains.compact.roots import GeometricTerm, MachineRates, geometric_terms
from evaluators.exact.chains.machines import Bank, ErlangMachine
from evaluators.protocol import BLOCKED, DOWN, STARVED, WORKING, Flags, Floats, Integers

_LARGEST_MAGNIFICATION = 1e4  # of rounding errors: twelve digits are left
_SMALLEST_TOTAL = 1e-150  # below it, what has underflowed might count
_LEAST_DECAY = 1e-100  # no different from 0 over any buffer, and safe to divide by
_STEEP_DECAY = 0.5  # above it, the two terms of the mean of a geometric series do not cancel
_SERIES_BELOW = 0.25  # where five Bernoulli terms are exact to rounding
_NO_TERM = GeometricTerm(0, 0, 0, 0, 0)

# The rows of the sums over the levels, before they are normalised.
_STARVED = 0  # P(0)
_INSIDE = 1  # P(0 < n < N)
_BLOCKED = 2  # P(N)
_LOWEST = 3  # P(1)
_HIGHEST = 4  # P(N - 1)
_STOCK = 5  # the sum of (n - 1) P(n) over 0 < n < N


class _Powers(NamedTuple):
    """Each term's X^n at the levels n = 0, 1, N - 1 and N, scaled to be at most 1. Each is (terms, sizes)."""

    at_0: Floats
    at_1: Floats
    below_top: Floats
    at_top: Floats


def has_compact_solution(first: Bank, second: Bank) -> bool:
    """Return whether these are two single exponential machines that fail in at most one way, and only as they work."""
    machines = first + second
    if len(machines) > 2:
        return False
    for machine in machines:
        if machine.stages > 1 or len(machine.modes) > 1:
            return False
        if machine.modes and machine.fails_idle:
            return False
    return True


class CompactSolver:
    """Solves a pair for which `has_compact_solution` holds, at any buffer size."""

    def __init__(self, first: Bank, second: Bank) -> None:
        self._first = _rates_of(first[0])
        self._second = _rates_of(second[0])
        terms = geometric_terms(self._first, self._second)
        # A machine that never fails takes a root away. A term of zeros stands in its place, so there are always three.
        if self._second.failure == 0:
            terms.insert(0, _NO_TERM)
        if self._first.failure == 0:
            terms.append(_NO_TERM)
        # Each of these is (terms, 1), to broadcast against the sizes.
        self._growth, self._total, self._down_up, self._up_down, self._up_up = np.array(terms).T[..., None]

    def averages(self, sizes: Integers) -> tuple[Floats, Flags]:
        """Return the measures at each buffer size, (sizes, MEASURES), and whether each row is accurate."""
        sums, absolute_sums = self._sums(sizes.astype(float))
        total = sums[_STARVED] + sums[_INSIDE] + sums[_BLOCKED]
        accurate = (absolute_sums <= _LARGEST_MAGNIFICATION * sums).all(axis=0) & (total > _SMALLEST_TOTAL)
        normalised = sums / np.where(accurate, total, 1)
        starved = normalised[_STARVED]
        blocked = normalised[_BLOCKED]
        second_has_part = normalised[_INSIDE] + blocked
        second = self._second
        throughput = second.work * second.repair / (second.repair + second.failure) * second_has_part

        rows = np.zeros((len(sizes), measures.MEASURES))
        rows[:, measures.TIME] = 1
        rows[:, measures.THROUGHPUT] = throughput
        rows[:, measures.LEVEL] = normalised[_STOCK] + sizes * blocked
        rows[:, measures.EMPTY] = np.where(sizes, starved + normalised[_LOWEST], 1)
        rows[:, measures.FULL] = np.where(sizes, blocked + normalised[_HIGHEST], 1)
        rows[:, measures.AT_SECOND] = second_has_part
        rows[:, measures.BLOCKED_PARTS] = blocked

        first_shares = rows[:, measures.FIRST_SHARES]
        second_shares = rows[:, measures.SECOND_SHARES]
        first_shares[:, BLOCKED] = blocked
        second_shares[:, STARVED] = starved
        for shares, machine in ((first_shares, self._first), (second_shares, second)):  # lemmas 2, 3 and 5
            working = throughput / machine.work
            shares[:, WORKING] = working
            shares[:, DOWN] = working * machine.failure / machine.repair
        return rows, accurate

    def _sums(self, sizes: Floats) -> tuple[Floats, Floats]:
        """Return the six sums over the levels, and the same from their terms' absolute values. Each is (6, sizes)."""
        mu1, p1, r1 = self._first
        mu2, p2, r2 = self._second
        powers = self._powers(sizes)
        rising = self._growth > 0
        series, mean_from_peak = _geometric_series(abs(self._growth), sizes + 1)
        inside = self._total * series * np.where(rising, powers.below_top, powers.at_1)
        mean_level = np.where(rising, sizes - mean_from_peak, mean_from_peak)

        def of_each_term(up_up: Floats, down_up: Floats, up_down: Floats) -> Floats:
            """Return each term's part in the six sums, before its coefficient: (6, terms, sizes)."""
            starved = (1 + p1 / r1) * up_up * powers.at_0 + mu2 / r1 * down_up * powers.at_1
            blocked = (1 + p2 / r2) * up_up * powers.at_top + mu1 / r2 * up_down * powers.below_top
            lowest = self._total * powers.at_1
            highest = self._total * powers.below_top
            return np.array([starved, inside, blocked, lowest, highest, inside * mean_level])

        coefficients, absolute_coefficients = self._coefficients(powers)
        signed = of_each_term(self._up_up, self._down_up, self._up_down)
        absolute = of_each_term(abs(self._up_up), abs(self._down_up), abs(self._up_down))
        sums = (signed * coefficients).sum(axis=1)
        absolute_sums = (absolute * absolute_coefficients).sum(axis=1)
        # The coefficients are fixed only up to a factor, which may be negative.
        return sums * np.sign(sums[_INSIDE]), absolute_sums

    def _powers(self, sizes: Floats) -> _Powers:
        top = sizes + 2
        peak = np.where(self._growth > 0, top, 0)  # the level at which each term is largest

        def power_at(level: Floats | int) -> Floats:
            return np.exp(self._growth * (level - peak))

        return _Powers(power_at(0), power_at(1), power_at(top - 1), power_at(top))

    def _coefficients(self, powers: _Powers) -> tuple[Floats, Floats]:
        """Return each term's coefficient, and the same from absolute values. Each is (terms, sizes).

        The coefficients are at right angles to both boundary conditions, so they are the cross product of the two.
        Where a machine never fails its condition is void, and the missing term's coefficient must be 0 instead.
        """
        at_bottom = self._up_down * powers.at_0  # p(0, 1, 0)
        at_top = self._down_up * powers.at_top  # p(N, 0, 1)
        if self._second.failure == 0:
            at_bottom = np.zeros(at_bottom.shape)
            at_bottom[0] = 1
        if self._first.failure == 0:
            at_top = np.zeros(at_top.shape)
            at_top[-1] = 1
        plus = at_bottom[[1, 2, 0]] * at_top[[2, 0, 1]]
        minus = at_bottom[[2, 0, 1]] * at_top[[1, 2, 0]]
        return plus - minus, abs(plus) + abs(minus)


def _rates_of(machine: ErlangMachine) -> MachineRates:
    if not machine.modes:
        return MachineRates(work=machine.rate, failure=0.0, repair=machine.rate)
    (mode,) = machine.modes
    return MachineRates(work=machine.rate, failure=mode.failure, repair=mode.repair)


def _geometric_series(decay: Floats, count: Floats) -> tuple[Floats, Floats]:
    """Return the sum of exp(-decay k) over 0 <= k < count, and the mean k under those weights."""
    decay = np.maximum(decay, _LEAST_DECAY)
    series = np.expm1(-decay * count) / np.expm1(-decay)
    mean_if_steep = _inverse_expm1(decay) - count * _inverse_expm1(decay * count)
    mean_if_gentle = _inverse_expm1_less_pole(decay) - count * _inverse_expm1_less_pole(decay * count)
    return series, np.where(decay > _STEEP_DECAY, mean_if_steep, mean_if_gentle)


def _inverse_expm1(x: Floats) -> Floats:
    """Return 1 / (e^x - 1), with no overflow at a large x."""
    return -np.exp(-x) / np.expm1(-x)


def _inverse_expm1_less_pole(x: Floats) -> Floats:
    """Return 1 / (e^x - 1) - 1 / x, by its Bernoulli series where the two would cancel."""
    y = x * x
    series = x * (1 / 12 - y * (1 / 720 - y * (1 / 30240 - y * (1 / 1209600 - y / 47900160)))) - 1 / 2
    return np.where(x < _SERIES_BELOW, series, _inverse_expm1(x) - 1 / x)
