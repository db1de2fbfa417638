"""Designs that use up a total exactly, or as nearly as steps and limits allow."""

import math
from fractions import Fraction

import numpy as np

from evaluators.protocol import Floats
from optimizer.designs.lattice import Designs, Lattice

_MOST_BITS = 200_000_000  # in the table of reachable sums: 25 MB
_LEAST_SHARE = 1e-3  # lets a buffer of size 0 grow when the others are at their max
_MOST_MULTIPLE = 5000  # of the common unit in one step; past it the unit is of no use
_FINE = 1e-9  # of the total: the unit in which steps are counted then
_MOST_UNITS = 2**61  # so that sums of units fit in 64 bits
_MOST_DENOMINATOR = 10**6  # of the fraction that a step is taken to be


class TotalFiller:
    """Moves designs onto the largest total that does not pass `amount`. Variables of no weight are left alone.

    Totals are counted in the largest `unit` of which each step's weight is a whole multiple. Where no step
    is that unit, as with conveyors of many pitches, few designs hit one total and all of them may be poor. Any
    total within `slack` of the amount will then do, except where round numbers of plain places are asked for.
    """

    def __init__(self, space: Lattice, amount: float) -> None:
        self._counted = np.flatnonzero((space.weight > 0) & (space.high > 0))
        steps = (space.step * space.weight)[self._counted]
        self.unit, multiples = _common_unit(steps.tolist())
        self.slack = 0.0
        if min(multiples, default=1) > 1:  # No step is the unit itself.
            unit_is_tiny = max(multiples) > _MOST_MULTIPLE
            counts_plain_places = (space.weight[self._counted] == 1).all()
            if unit_is_tiny or not counts_plain_places:
                self.slack = float(steps.max())
            if unit_is_tiny:
                self.unit = _FINE * max(amount, self.slack)
                multiples = np.ceil(steps / self.unit).tolist()
        self.weights = np.zeros(len(space), np.int64)  # the units in one step of each variable
        self.weights[self._counted] = multiples

        at_base = float(space.base @ space.weight)
        units_wanted = (amount - at_base) / self.unit
        self.units = int(min(units_wanted * (1 + 1e-14) + 1e-7, _MOST_UNITS))  # rounded down, with a margin
        reached = int(self.fill(space, space.low) @ self.weights)
        if not self.slack or (self.units - reached) * self.unit > self.slack:
            self.units = reached
        self.total = round(at_base + self.units * self.unit, 9)

    def fill(self, space: Lattice, design: Designs, shape: Designs | None = None) -> Designs:
        """Grow or shrink `design` onto the total, in proportion to `shape` if given, else evenly."""
        counted = self._counted
        design = space.clip(design)
        share = np.ones(len(counted))
        if shape is not None:
            share = shape[counted] * self.weights[counted] + _LEAST_SHARE
        design[counted] = self._filled(design[counted], space.low[counted], space.high[counted], share)
        return design

    def _filled(self, design: Designs, low: Designs, high: Designs, share: Floats) -> Designs:
        """Give the gap to the counted buffers by their shares, and then place what rounding leaves."""
        weights = self.weights[self._counted]
        for _ in range(len(design) + 2):  # Each turn but the last brings a buffer to its limit.
            gap = self.units - design @ weights
            has_room = np.where(gap > 0, design < high, design > low)
            open_share = np.where(has_room, share, 0.0)
            if not gap or not open_share.any():
                return design
            moved = design + np.floor(gap * open_share / open_share.sum() / weights).astype(np.int64)
            design = np.minimum(np.maximum(moved, low), high)
            if 0 <= self.units - design @ weights <= weights.sum():
                break
        design = self._with_remainder(design, high, share)
        if self.slack or design @ weights == self.units:
            return design
        return self._subset_sum(design, low, high)

    def _with_remainder(self, design: Designs, high: Designs, share: Floats) -> Designs:
        """Place the units that are left, largest steps first: one step for each buffer, and then all that fit."""
        weights = self.weights[self._counted]
        left = int(self.units - design @ weights)
        order = np.lexsort((-share, -weights)).tolist()
        for most_steps in (1, self.units):
            for j in order:
                weight = int(weights[j])
                steps = max(min(left // weight, int(high[j] - design[j]), most_steps), 0)
                design[j] += steps
                left -= steps * weight
        return design

    def _subset_sum(self, design: Designs, low: Designs, high: Designs) -> Designs:
        """Return the design near this one that has the largest sum, where steps differ.

        The walk back through the reachable sums takes for each buffer the count nearest to `design` that leaves a
        reachable rest.
        """
        weights = self.weights[self._counted]
        reach = int(weights.max())
        low = np.maximum(design - reach, low)
        high = np.minimum(design + reach, high)
        wanted = self.units - int(low @ weights)
        if not 0 <= wanted * len(design) <= _MOST_BITS:
            return design
        reachable = _reachable_sums((high - low).tolist(), weights.tolist(), wanted)
        left = reachable[-1].bit_length() - 1
        filled = low.copy()
        for j in reversed(range(len(design))):
            weight = int(weights[j])
            counts = np.arange(min(high[j] - low[j], left // weight) + 1)
            nearest_first = counts[np.argsort(abs(low[j] + counts - design[j]), kind="stable")].tolist()
            count = next(count for count in nearest_first if (reachable[j] >> (left - count * weight)) & 1)
            filled[j] += count
            left -= count * weight
        return filled


def _reachable_sums(counts: list[int], weights: list[int], most: int) -> list[int]:
    """Return a table in bits: bit s of entry j is set if the first j buffers can hold s units, for s up to `most`.

    Buffer j has `counts[j]` steps of `weights[j]` units, which are added in chunks of 1, 2, 4, ... steps.
    """
    reachable = [1]
    mask = (2 << most) - 1
    for count, weight in zip(counts, weights, strict=True):
        bits = reachable[-1]
        chunk = 1
        while count and weight <= most:
            taken = min(chunk, count)
            bits |= (bits << min(taken * weight, most + 1)) & mask
            count -= taken
            chunk *= 2
        reachable.append(bits)
    return reachable


def _common_unit(steps: list[float]) -> tuple[float, list[int]]:
    """Return the largest amount of which every step is a whole multiple, and those multiples."""
    exact = {
        step: Fraction(step).limit_denominator(_MOST_DENOMINATOR) or Fraction(step) for step in set(steps)
    }
    denominator = math.lcm(*(fraction.denominator for fraction in exact.values()))
    numerator = math.gcd(*(int(fraction * denominator) for fraction in exact.values()))
    unit = Fraction(numerator or 1, denominator)
    multiples = {step: min(int(fraction / unit), _MOST_UNITS // 2) for step, fraction in exact.items()}
    return float(unit), [multiples[step] for step in steps]
