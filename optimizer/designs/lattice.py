"""The sizes that may be chosen, numbered.

A design holds one whole number for each variable: the steps above its `min`. An installed size that lies between
two steps may have a number of its own, and the steps above it are then numbered one higher.
"""

from collections.abc import Sequence
from dataclasses import astuple, dataclass, replace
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
    """Each field has one entry for each variable."""

    base: Floats
    step: Floats
    low: Designs
    high: Designs
    installed: Floats
    slot: Designs  # the number of the installed size if it lies between steps, or else NO_SLOT
    weight: Floats  # what one unit of it counts as in a total

    @staticmethod
    def joined(parts: Sequence["Lattice"]) -> "Lattice":
        """Several lines' variables end to end."""
        rows = (astuple(Lattice(p.base, p.step, p.low, p.high, p.installed, p.slot, p.weight)) for p in parts)
        return Lattice(*map(np.concatenate, zip(*rows, strict=True)))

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
        stepped = (self.base + (designs - (designs > self.slot)) * self.step).round(9)
        return np.where(designs == self.slot, self.installed, stepped)

    def storage(self, sizes: Floats) -> float:
        """As a total counts it."""
        return round(float(sizes @ self.weight), 9)

    def below(self, sizes: Floats) -> Designs:
        """The largest designs that do not pass these sizes, or the lowest."""
        steps = whole_steps((sizes - self.base) / self.step)
        return self.clip(steps + ((self.slot < NO_SLOT) & (sizes >= self.installed - ROUNDING)))

    def nearest(self, sizes: Floats) -> Designs:
        under = self.below(sizes)
        over = self.clip(under + 1)
        return np.where(self.sizes(over) - sizes <= sizes - self.sizes(under), over, under)

    def clip(self, designs: Designs) -> Designs:
        return np.minimum(np.maximum(designs, self.low), self.high)

    def within(self, low: Designs, high: Designs) -> Self:
        return replace(self, low=self.clip(low), high=self.clip(high))

    def on_steps(self) -> Self:
        """Without the sizes between steps. A bound that stood on one moves down to the step below."""
        low, high = (bound - (bound >= self.slot) for bound in (self.low, self.high))
        return replace(self, low=low, high=high, slot=np.full(len(self), NO_SLOT))

    def held(self, chosen: Flags, sizes: Floats) -> Self:
        """With the chosen variables fixed at these sizes, on a step or not."""
        low, high = (np.where(chosen, 0, bound) for bound in (self.low, self.high))
        slot = np.where(chosen, NO_SLOT, self.slot)
        return replace(self, base=np.where(chosen, sizes, self.base), low=low, high=high, slot=slot)


def whole_steps(steps: Floats) -> Designs:
    """Rounded down, unless it is within rounding of the next."""
    return np.floor(np.clip(steps * (1 + 1e-15) + ROUNDING, -1, _MOST_STEPS)).astype(np.int64)
