"""Designs that use up a total exactly, or as nearly as steps and limits allow."""

import math
from fractions import Fraction

import numpy as np

from optimizer.space import Designs, Space

_MOST_BITS = 200_000_000  # in the table of reachable sums: 25 MB
_LEAST_SHARE = 1e-3  # lets a buffer of size 0 grow when the others are at their max


def common_unit(space: Space) -> tuple[float, Designs]:
    """The largest amount of which every step is a whole multiple, and those multiples."""
    steps = [Fraction(step).limit_denominator(10**6) for step in space.step]
    scale = math.lcm(*(step.denominator for step in steps))
    unit = Fraction(math.gcd(*(int(step * scale) for step in steps)) or 1, scale)
    return float(unit), np.array([min(int(step / unit), 2**60) for step in steps], dtype=np.int64)


class Filler:
    """Moves designs onto the largest sum of sizes that does not pass `total`."""

    def __init__(self, space: Space, total: float) -> None:
        self.unit, self.weights = common_unit(space)
        self.units = int(min((total - space.base.sum()) / self.unit * (1 + 1e-14) + 1e-7, 2**61))
        self.units = int(self.fill(space, space.low) @ self.weights)
        self.total = round(float(space.base.sum() + self.units * self.unit), 9)

    def fill(self, space: Space, design: Designs, shape: Designs | None = None) -> Designs:
        """Grow or shrink `design`, in proportion to `shape` if given, else evenly."""
        design, weights = space.clip(design), self.weights
        share = np.ones(len(space)) if shape is None else shape * weights + _LEAST_SHARE
        for _ in range(len(space) + 2):
            gap = self.units - design @ weights
            movable = share * ((design < space.high) if gap > 0 else (design > space.low))
            if not gap or not movable.any():
                return design
            design = space.clip(design + np.floor(gap * movable / movable.sum() / weights).astype(np.int64))
            if 0 <= self.units - design @ weights <= weights.sum():
                break
        for j in np.lexsort((-share, -weights)):
            design[j] += design[j] < space.high[j] and weights[j] <= self.units - design @ weights
        for j in np.argsort(-weights, kind="stable"):
            design[j] += np.clip((self.units - design @ weights) // weights[j], 0, space.high[j] - design[j])
        return design if design @ weights == self.units else self._subset_sum(space, design)

    def _subset_sum(self, space: Space, design: Designs) -> Designs:
        """Unlike steps: the nearest design with the largest sum, by a table of reachable sums held in bits.

        Bit s of `reachable[j]` is set if the first j buffers can hold s units above `low`. A buffer's counts are
        added in chunks of 1, 2, 4, ... steps. The walk back takes for each buffer the count nearest to `design`
        that leaves a reachable rest.
        """
        reach = int(self.weights.max())
        low, high = space.clip(design - reach), space.clip(design + reach)
        left = self.units - int(low @ self.weights)
        if not 0 <= left * len(space) <= _MOST_BITS:
            return design
        reachable, mask = [1], (2 << left) - 1
        for count, weight in zip((high - low).tolist(), self.weights.tolist(), strict=True):
            bits, chunk = reachable[-1], 1
            while count and weight <= left:
                taken = min(chunk, count)
                bits |= bits << min(taken * weight, left + 1) & mask
                count, chunk = count - taken, 2 * chunk
            reachable.append(bits)
        left, filled = reachable[-1].bit_length() - 1, low.copy()
        for j in reversed(range(len(space))):
            weight = int(self.weights[j])
            counts = np.arange(min(high[j] - low[j], left // weight) + 1)
            ordered = counts[np.argsort(abs(low[j] + counts - design[j]), kind="stable")].tolist()
            count = next(count for count in ordered if reachable[j] >> (left - count * weight) & 1)
            filled[j], left = low[j] + count, left - count * weight
        return filled
