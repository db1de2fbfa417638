"""The sizes that a line's buffers may take, and what they cost.

Searches work on designs: whole numbers of steps above each buffer's `min`.
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import NDArray

from evaluators.protocol import Floats
from scenarios.limits import MAX_BUFFER
from scenarios.model.stations import Buffer

Designs = NDArray[np.int64]  # one design, or one a row

_MOST_STEPS = 2**48
_ROUNDING = 1e-9


@dataclass(frozen=True)
class Space:
    base: Floats
    step: Floats
    low: Designs
    high: Designs
    most: Floats  # the user's `max`, or infinity
    installed: Floats
    cost: Floats
    fixed_cost: Floats
    holding_cost: Floats

    @classmethod
    def of(cls, buffers: Sequence[Buffer], endless: float = MAX_BUFFER) -> "Space":
        """A buffer with no `max` may grow by `endless`."""

        def column(name: str) -> Floats:
            return np.array([getattr(buffer, name) for buffer in buffers], dtype=float)

        base, step, installed, most = column("min"), column("step"), column("size"), column("max")
        far = np.minimum(np.maximum(base, installed) + endless + step, MAX_BUFFER)
        high = _whole((np.where(np.isnan(most), far, most) - base) / step)
        costs = column("cost"), column("fixed_cost"), column("holding_cost")
        return cls(base, step, 0 * high, high, np.nan_to_num(most, nan=np.inf), installed, *costs)

    def __len__(self) -> int:
        return len(self.base)

    def sizes(self, designs: Designs) -> Floats:
        return np.round(self.base + designs * self.step, 9)

    def nearest(self, sizes: Floats) -> Designs:
        return self.clip(_whole((sizes - self.base) / self.step + 0.5))

    def clip(self, designs: Designs) -> Designs:
        return np.clip(designs, self.low, self.high)

    def within(self, low: Designs, high: Designs) -> "Space":
        return replace(self, low=self.clip(low), high=self.clip(high))

    @property
    def kept(self) -> Designs:
        """The largest design that buys nothing, or as little as `min` allows."""
        return self.clip(_whole((self.installed - self.base) / self.step))

    @property
    def priced(self) -> bool:
        """Whether any buffer takes capital to grow."""
        return bool(self.cost.any() or self.fixed_cost.any())

    @property
    def allows_installed(self) -> bool:
        """Whether what is installed lies within the limits, on a step or not."""
        return bool(np.all((self.base <= self.installed) & (self.installed <= self.most)))

    def capitals(self, sizes: Floats) -> Floats:
        """Buffer by buffer. Shrinking is free and refunds nothing."""
        growth = sizes - self.installed
        return np.where(growth > _ROUNDING, growth * self.cost + self.fixed_cost, 0.0)

    def holding(self, levels: Floats) -> Floats:
        """The yearly cost of the mean levels, which may be unknown where they cost nothing."""
        return np.where(self.holding_cost > 0, levels, 0.0) @ self.holding_cost


def _whole(steps: Floats) -> Designs:
    return np.floor(np.clip(steps * (1 + 1e-15) + _ROUNDING, -1, _MOST_STEPS)).astype(np.int64)
