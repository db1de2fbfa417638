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


class Filler:
    """Moves designs onto the largest total that does not pass `amount`. Variables of no weight are left alone.

    Totals are counted in the largest `unit` of which each step's weight is a whole multiple. Where no step
    is that unit, as with conveyors of many pitches, few designs hit one total and all of them may be poor. Any
    total within `slack` of the amount will then do, except where round numbers of plain places are asked for.
    """

    def __init__(self, space: Lattice, amount: float) -> None:
        self._counted = np.flatnonzero((space.weight > 0) & (space.high > 0))
        steps, start = (space.step * space.weight)[self._counted], float(space.base @ space.weight)
        self.unit, multiples = _common_unit(steps.tolist())
        self.slack = 0.0
        unlike, unhandy = min(multiples, default=1) > 1, max(multiples, default=1) > _MOST_MULTIPLE
        if unlike and (unhandy or (space.weight[self._counted] != 1).any()):
            self.slack = float(steps.max())
        if unlike and unhandy:
            self.unit = _FINE * max(amount, self.slack)
            multiples = np.ceil(steps / self.unit).tolist()
        self.weights = np.zeros(len(space), np.int64)
        self.weights[self._counted] = multiples
        self.units = int(min((amount - start) / self.unit * (1 + 1e-14) + 1e-7, 2**61))
        reached = int(self.fill(space, space.low) @ self.weights)
        if not self.slack or (self.units - reached) * self.unit > self.slack:
            self.units = reached
        self.total = round(start + self.units * self.unit, 9)

    def fill(self, space: Lattice, design: Designs, shape: Designs | None = None) -> Designs:
        """Grow or shrink `design`, in proportion to `shape` if given, else evenly."""
        design, at = space.clip(design), self._counted
        share = np.ones(len(at)) if shape is None else shape[at] * self.weights[at] + _LEAST_SHARE
        design[at] = self._filled(design[at], space.low[at], space.high[at], share)
        return design

    def _filled(self, design: Designs, low: Designs, high: Designs, share: Floats) -> Designs:
        """The gap goes to the buffers by their shares, and what rounding leaves goes to the largest steps first."""
        weights = self.weights[self._counted]
        for _ in range(len(design) + 2):
            gap = self.units - design @ weights
            movable = share * ((design < high) if gap > 0 else (design > low))
            if not gap or not movable.any():
                return design
            moved = design + np.floor(gap * movable / movable.sum() / weights).astype(np.int64)
            design = np.minimum(np.maximum(moved, low), high)
            if 0 <= self.units - design @ weights <= weights.sum():
                break
        left, rooms, sizes = int(self.units - design @ weights), (high - design).tolist(), weights.tolist()
        for most in (1, self.units):
            for j in np.lexsort((-share, -weights)).tolist():
                taken = max(min(left // sizes[j], rooms[j], most), 0)
                design[j], rooms[j], left = design[j] + taken, rooms[j] - taken, left - taken * sizes[j]
        return design if not left or self.slack else self._subset_sum(design, low, high)

    def _subset_sum(self, design: Designs, low: Designs, high: Designs) -> Designs:
        """Unlike steps: the nearest design with the largest sum, by a table of reachable sums held in bits.

        Bit s of `reachable[j]` is set if the first j buffers can hold s units above `low`. A buffer's counts are
        added in chunks of 1, 2, 4, ... steps. The walk back takes for each buffer the count nearest to `design`
        that leaves a reachable rest.
        """
        weights = self.weights[self._counted]
        reach = int(weights.max())
        low, high = np.maximum(design - reach, low), np.minimum(design + reach, high)
        left = self.units - int(low @ weights)
        if not 0 <= left * len(design) <= _MOST_BITS:
            return design
        reachable, mask = [1], (2 << left) - 1
        for count, weight in zip((high - low).tolist(), weights.tolist(), strict=True):
            bits, chunk = reachable[-1], 1
            while count and weight <= left:
                taken = min(chunk, count)
                bits |= bits << min(taken * weight, left + 1) & mask
                count, chunk = count - taken, 2 * chunk
            reachable.append(bits)
        left, filled = reachable[-1].bit_length() - 1, low.copy()
        for j in reversed(range(len(design))):
            weight = int(weights[j])
            counts = np.arange(min(high[j] - low[j], left // weight) + 1)
            ordered = counts[np.argsort(abs(low[j] + counts - design[j]), kind="stable")].tolist()
            count = next(count for count in ordered if reachable[j] >> (left - count * weight) & 1)
            filled[j], left = low[j] + count, left - count * weight
        return filled


def _common_unit(steps: list[float]) -> tuple[float, list[int]]:
    """The largest amount of which every step is a whole multiple, and those multiples."""
    exact = {step: Fraction(step).limit_denominator(10**6) or Fraction(step) for step in set(steps)}
    scale = math.lcm(*(step.denominator for step in exact.values()))
    unit = Fraction(math.gcd(*(int(step * scale) for step in exact.values())) or 1, scale)
    multiples = {step: min(int(fraction / unit), 2**60) for step, fraction in exact.items()}
    return float(unit), [multiples[step] for step in steps]
