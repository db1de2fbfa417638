"""The sizes that may be chosen, numbered.

A design holds one whole number for each variable: the steps above its `min`. An installed size that lies between
two steps may have a number of its own, its slot, and the steps above it are then numbered one higher.
"""

from collections.abc import Sequence
from dataclasses import dataclass, fields, replace
from functools import cached_property
from typing import Self

import numpy as np

from evaluators.protocol import Flags, Floats, Integers

Designs = Integers  # one design, or one a row

ROUNDING = 1e-9  # of a size
NO_SLOT = 2**60

_MOST_STEPS = 2**48  # sums of designs stay exact


@dataclass(frozen=True)
class Lattice:
    """The numbering of the sizes, and its limits. Each field has one entry for each variable."""

    base: Floats  # the size that has the number 0
    step: Floats
    low: Designs
    high: Designs
    installed: Floats
    slot: Designs  # the number of the installed size if it lies between steps, or else NO_SLOT
    weight: Floats  # what one unit of it counts as in a total

    @staticmethod
    def joined(parts: Sequence["Lattice"]) -> "Lattice":
        """Put several lines' variables end to end."""
        columns = {}
        for column in fields(Lattice):
            columns[column.name] = np.concatenate([getattr(part, column.name) for part in parts])
        return Lattice(**columns)

    def __len__(self) -> int:
        return len(self.base)

    @cached_property
    def has_slots(self) -> bool:
        return bool((self.slot < NO_SLOT).any())

    @property
    def movable(self) -> Flags:
        return self.low < self.high

    @property
    def kept(self) -> Designs:
        """The largest design that buys nothing, or as little as `min` allows."""
        return self.below(self.installed)

    def sizes(self, designs: Designs) -> Floats:
        if not self.has_slots:
            return (self.base + designs * self.step).round(9)
        steps = np.where(designs > self.slot, designs - 1, designs)
        stepped = (self.base + steps * self.step).round(9)
        return np.where(designs == self.slot, self.installed, stepped)

    def storage(self, sizes: Floats) -> float:
        """Return a design's storage as a total counts it."""
        return round(float(sizes @ self.weight), 9)

    def below(self, sizes: Floats) -> Designs:
        """Return the largest designs that do not pass these sizes, or else the lowest."""
        steps = whole_steps((sizes - self.base) / self.step)
        past_slot = (self.slot < NO_SLOT) & (sizes >= self.installed - ROUNDING)
        return self.clip(np.where(past_slot, steps + 1, steps))

    def nearest(self, sizes: Floats) -> Designs:
        under = self.below(sizes)
        over = self.clip(under + 1)
        return np.where(self.sizes(over) - sizes <= sizes - self.sizes(under), over, under)

    def clip(self, designs: Designs) -> Designs:
        return np.minimum(np.maximum(designs, self.low), self.high)

    def within(self, low: Designs, high: Designs) -> Self:
        return replace(self, low=self.clip(low), high=self.clip(high))

    def on_steps(self) -> Self:
        """Leave out the sizes between steps. A bound that stood on one moves down to the step below."""
        low = np.where(self.low >= self.slot, self.low - 1, self.low)
        high = np.where(self.high >= self.slot, self.high - 1, self.high)
        return replace(self, low=low, high=high, slot=np.full(len(self), NO_SLOT))

    def held(self, chosen: Flags, sizes: Floats) -> Self:
        """Fix the chosen variables at these sizes, on a step or not."""
        return replace(
            self,
            base=np.where(chosen, sizes, self.base),
            low=np.where(chosen, 0, self.low),
            high=np.where(chosen, 0, self.high),
            slot=np.where(chosen, NO_SLOT, self.slot),
        )


def whole_steps(steps: Floats) -> Designs:
    """Round numbers of steps down, unless they are within rounding of the next."""
    return np.floor(np.clip(steps * (1 + 1e-15) + ROUNDING, -1, _MOST_STEPS)).astype(np.int64)
