"""The sizes that a line's buffers may take, and what they cost.

Searches work on designs: whole numbers of steps above each buffer's `min`.
"""

from collections.abc import Sequence
from dataclasses import astuple, dataclass, replace

import numpy as np
from numpy.typing import ArrayLike, NDArray

from evaluators.protocol import Floats, Performance
from evaluators.variables import Variables
from scenarios.errors import listed
from scenarios.limits import MAX_BUFFER

Designs = NDArray[np.int64]  # one design, or one a row

_ENDLESS = 1e6  # typical stops' worth of storage: what "no max" means to a search
_MOST_STEPS = 2**48  # sums of designs stay exact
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
    names: tuple[str, ...]
    scale: float  # the output that a typical stop costs: the size at which buffers start to matter

    @classmethod
    def of(cls, variables: Variables, scale: float) -> "Space":
        base, steps = variables.least, np.zeros(len(variables.names), np.int64)
        costs = variables.cost, variables.fixed_cost, variables.holding_cost
        bounded = (base, variables.step, steps, steps, variables.most, variables.installed)
        return cls(*bounded, *costs, variables.names, scale).up_to(_ENDLESS * scale)

    @classmethod
    def joined(cls, spaces: Sequence["Space"]) -> "Space":
        """Several lines' variables end to end."""
        columns = zip(*(astuple(space)[:-2] for space in spaces), strict=True)
        names = tuple(name for space in spaces for name in space.names)
        return cls(*map(np.concatenate, columns), names, spaces[0].scale)  # type: ignore[call-arg, arg-type]

    def up_to(self, endless: float) -> "Space":
        """The whole space, in which a buffer with no `max` may grow by `endless`."""
        far = np.minimum(np.maximum(self.base, self.installed) + endless + self.step, MAX_BUFFER)
        high = _whole((np.where(np.isinf(self.most), far, self.most) - self.base) / self.step)
        return replace(self, low=0 * high, high=high)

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

    def holding_of(self, performance: Performance) -> float:
        """NaN if it has a price but the method gives no levels."""
        levels = performance.mean_level
        return float(self.holding(np.full(len(self), np.nan) if levels is None else levels))

    def named(self, chosen: ArrayLike) -> str:
        """The variables for which `chosen` is true, for a message."""
        return listed([f"'{self.names[j]}'" for j in np.flatnonzero(chosen)])


def _whole(steps: Floats) -> Designs:
    return np.floor(np.clip(steps * (1 + 1e-15) + _ROUNDING, -1, _MOST_STEPS)).astype(np.int64)
