"""The four sizing questions, each as a way to rank designs.

Every goal trades throughput against one load: storage, capital or yearly cost. A design is ranked first by how
far it breaks the goal's limit and then by its merit, a number of order one.
"""

import math
from abc import ABC, abstractmethod
from functools import cached_property
from typing import ClassVar

import numpy as np

from evaluators.protocol import Flags, Floats
from optimizer.designs.lattice import ROUNDING, Designs
from optimizer.designs.space import Space
from optimizer.designs.totals import Filler
from optimizer.errors import InfeasibleError
from optimizer.job import Job
from scenarios.errors import InputError

_SLACK = 1e-12  # of a limit, for rounding
SUMMED = 1e-7  # of a total: what the rounding of its sizes can add up to
# The share of the ceiling that a typical stop's worth in every buffer must add, to be worth any of a budget.
_THRIFT_SIMULATED, _THRIFT_EXACT = 1e-5, 1e-8
_DOMINANT = 1e6  # the weight of a target's load over what only settles its ties


class Goal(ABC):
    """`space` holds the designs worth a look, and `amount` is the number that the user gave."""

    name: ClassVar[str]
    costed = False  # whether the load is money rather than storage
    holding_weight = 0.0  # of yearly holding costs in the load

    def __init__(self, job: Job, amount: float) -> None:
        self.job, self.amount, self.space = job, amount, job.space

    @abstractmethod
    def loads(self, sizes: Floats) -> Floats:
        """Variable by variable, without holding costs."""

    @abstractmethod
    def rank(self, load: Floats, throughput: Floats) -> tuple[Floats, Floats]:
        """The violation (0 if none) and the merit."""

    @abstractmethod
    def most_load(self, violation: float, merit: float) -> float:
        """No design with a larger sum of `loads` beats one of this rank."""

    def repair(self, space: Space, designs: Designs) -> Designs:
        """Designs near these that the goal could accept."""
        return space.clip(designs)

    @cached_property
    def free(self) -> tuple[Flags, Flags]:
        """The variables that can shrink, and those that can grow, with no change in the load."""
        space = self.job.space
        if not self.costed:
            return space.weight == 0, space.weight == 0
        unheld = space.holding_cost * self.holding_weight == 0
        return unheld, unheld & (space.cost == 0)

    def _count_costs(self, holding_weight: float) -> None:
        """Refuse what has no answer, and leave out shrinking where it cannot help."""
        job, space = self.job, self.job.space
        self.costed = True
        self.holding_weight = holding_weight * bool(space.holding_cost.any())
        free = space.endless & (space.cost == 0)
        if self.name == "profit" or not space.priced:
            free &= space.holding_cost * self.holding_weight == 0
        if free.any():
            raise InputError(
                f"Line '{job.line.name}': the buffer after {job.space.named(free)} has no cost and no max, so for "
                f"--{self.name} it would grow without end. Give it a cost (or use --cost or buffer_defaults) "
                "or a max.",
                field="cost",
            )
        if self.holding_weight and np.isnan(job.formula(space.installed[None]).mean_level).any():
            raise InputError(
                f"Line '{job.line.name}': the {job.models.method} method gives no mean levels, which holding_cost "
                "needs. Use another --method.",
                field="method",
            )
        if (job.models.simulated or job.models.abilities.exact) and not self.holding_weight:
            self.space = space.within(np.where(space.monotone, space.kept, space.low), space.high)

    def _typical_load(self) -> float:
        """Of one more typical stop's worth of storage in every buffer."""
        space = self.job.space
        grown = space.installed + np.maximum(space.scale, space.step)
        return float(self.loads(grown).sum() + self.holding_weight * space.holding(grown)) or 1.0


class Total(Goal):
    """The most throughput from exactly this much storage. Buffers that are `held` stay as they are installed."""

    name = "total"

    def __init__(self, job: Job, amount: float, held: Flags | None = None) -> None:
        super().__init__(job, amount)
        self.space = job.space.for_total(amount)
        if held is not None:
            self.space = self.space.held(held, job.space.installed)
        forced = self.loads(self.space.sizes(self.space.low))
        least, unit = float(forced.sum()), f" {job.total_unit}" if job.total_unit else ""
        if least > amount * (1 + _SLACK) + ROUNDING:
            raise InfeasibleError(
                f"Line '{job.line.name}': the min sizes after {self.space.named(forced)} add up to {least:g}{unit}, "
                f"more than the total of {amount:g}{unit}. Raise --total to {least:g}{unit} or lower them.",
                "total",
                least,
            )
        self.filler = Filler(self.space, amount)

    def loads(self, sizes: Floats) -> Floats:
        return sizes * self.space.weight

    def rank(self, load: Floats, throughput: Floats) -> tuple[Floats, Floats]:
        gap = np.maximum(load - self.filler.total, self.filler.total - self.filler.slack - load)
        return gap * (gap > SUMMED + _SLACK * load), throughput / self.job.bounds.ceiling

    def most_load(self, violation: float, merit: float) -> float:
        return self.filler.total

    def repair(self, space: Space, designs: Designs) -> Designs:
        designs = space.clip(designs)
        for row in np.flatnonzero(designs @ self.filler.weights != self.filler.units):
            designs[row] = self.filler.fill(space, designs[row], designs[row])
        return designs


class Budget(Goal):
    """The most output that can be sold, for at most this capital. Money that buys nothing stays unspent."""

    name = "budget"

    def __init__(self, job: Job, amount: float) -> None:
        super().__init__(job, amount)
        self._count_costs(0.0)
        forced = self.loads(job.space.sizes(job.space.low))
        if forced.sum() > amount * (1 + _SLACK):
            raise InfeasibleError(
                f"Line '{job.line.name}': bringing {job.space.described(forced)} up to their min costs "
                f"{forced.sum():g}, more than the budget of {amount:g}. Raise --budget or lower the min sizes.",
                "budget",
                float(forced.sum()),
            )
        self._price = (_THRIFT_SIMULATED if job.models.simulated else _THRIFT_EXACT) / self._typical_load()

    def loads(self, sizes: Floats) -> Floats:
        return self.job.space.capitals(sizes)

    def rank(self, load: Floats, throughput: Floats) -> tuple[Floats, Floats]:
        sold = np.minimum(throughput, self.job.bounds.demand)
        return np.maximum(
            load - self.amount * (1 + _SLACK), 0
        ), sold / self.job.bounds.ceiling - self._price * load

    def most_load(self, violation: float, merit: float) -> float:
        return self.amount


class Target(Goal):
    """The least capital that reaches this throughput; holding costs settle ties. With no costs, the least storage."""

    name = "target"

    def __init__(self, job: Job, amount: float) -> None:
        super().__init__(job, amount)
        if amount > job.bounds.ceiling * (1 + _SLACK):
            raise InfeasibleError(
                f"Line '{job.line.name}' cannot make {amount:g}/{job.time_unit}. Even with endless buffers it makes "
                f"at most {job.bounds.ceiling:.6g}/{job.time_unit}, all that "
                f"{job.bounds.limit} can pass. Lower --target or improve on that.",
                "target",
                job.bounds.ceiling,
            )
        if job.space.priced or job.space.holding_cost.any():
            self._count_costs(1 / _DOMINANT if job.space.priced else 1.0)
        self._unit = self._typical_load()

    def loads(self, sizes: Floats) -> Floats:
        return self.job.space.capitals(sizes) if self.costed else sizes * self.job.space.weight

    def rank(self, load: Floats, throughput: Floats) -> tuple[Floats, Floats]:
        short = np.maximum(self.amount * (1 - _SLACK) - throughput, 0) / self.job.bounds.ceiling
        # Scaled so that the tie-break on throughput still counts as a gain.
        return short, throughput / self.job.bounds.ceiling - _DOMINANT * load / self._unit

    def most_load(self, violation: float, merit: float) -> float:
        return math.inf if violation else (1 + 1e-9 - merit) * self._unit / _DOMINANT


class Profit(Goal):
    """The most yearly profit."""

    name = "profit"

    def __init__(self, job: Job, amount: float = 0.0) -> None:
        super().__init__(job, amount)
        if job.money is None:
            missing = (
                job.line.economics.missing if job.line.economics else ["margin", "hours_per_year", "years"]
            )
            flags = ", ".join("--" + key.replace("_", "-") for key in missing)
            raise InputError(
                f"Line '{job.line.name}', economics: profit needs {', '.join(missing)}. "
                f"Add to the scenario, or use {flags}.",
                field="economics",
            )
        self.money = job.money
        self._count_costs(1.0)
        self._unit = self.money.value * job.bounds.ceiling or self._typical_load()

    def loads(self, sizes: Floats) -> Floats:
        return self.job.space.capitals(sizes) * self.money.annuity

    def rank(self, load: Floats, throughput: Floats) -> tuple[Floats, Floats]:
        return 0 * load, self.money.cash(throughput, load) / self._unit

    def most_load(self, violation: float, merit: float) -> float:
        return float(self.money.cash(self.job.bounds.ceiling, merit * self._unit))


Kind = type[Total] | type[Budget]  # the goals with an amount that lines can share
