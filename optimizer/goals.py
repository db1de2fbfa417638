"""The four sizing questions, each as a way to rank designs.

Every goal trades throughput against one load: storage, capital or yearly cost. A design is ranked first by its
violation, which is how far it breaks the goal's limit, and then by its merit, a number of order one.

Other code never asks which goal it has. It reads what the goal declares on `Goal`.
"""

import math
from abc import ABC, abstractmethod
from functools import cached_property
from typing import ClassVar, Literal, NamedTuple, Self

import numpy as np

from evaluators.protocol import Flags, Floats
from optimizer.designs.lattice import ROUNDING, Designs
from optimizer.designs.space import Space
from optimizer.designs.totals import TotalFiller
from optimizer.errors import InfeasibleError
from optimizer.job import Job
from scenarios.errors import InputError

TOTAL_ROUNDING = 1e-7  # of a total: what the rounding of its sizes can add up to

_LIMIT_ROUNDING = 1e-12  # the share by which rounding may take a design past a limit
# The share of the ceiling that a typical stop's worth in every buffer must add, to be worth any of a budget.
_WORTH_BUYING_SIMULATED = 1e-5
_WORTH_BUYING_EXACT = 1e-8
_DOMINANT = 1e6  # the weight of a target's load over what only settles its ties


class FreeChanges(NamedTuple):
    """The variables that can change with no change in a goal's load."""

    shrinks: Flags
    grows: Flags


class Goal(ABC):
    """A question about one line. `amount` is the number that the user gave, and `space` the designs worth a look."""

    name: ClassVar[str]  # of the keyword and the flag that ask for it
    axis: ClassVar[Literal["total", "capital"]] = "capital"  # what `spent` counts, as a curve names it

    has_amount: ClassVar[bool] = True
    caps_spending: ClassVar[bool] = False  # the amount caps `spent`, so several lines share it
    fills_amount: ClassVar[bool] = False  # the amount is storage, and all of it must be placed
    promises_throughput: ClassVar[bool] = False  # the amount is a throughput that must be shown to be reached
    maximises_profit: ClassVar[bool] = False  # `value` is yearly profit, and not throughput
    stops_at_demand: ClassVar[bool] = False  # output past the demand is worth nothing

    costed = False  # whether the load is money rather than storage
    holding_weight = 0.0  # of yearly holding costs in the load
    filler: TotalFiller  # moves designs onto the amount; only a goal that fills its amount has one

    def __init__(self, job: Job, amount: float) -> None:
        self.job = job
        self.amount = amount
        self.space = job.space

    @abstractmethod
    def loads(self, sizes: Floats) -> Floats:
        """Return the load of each variable, without holding costs."""

    @abstractmethod
    def rank(self, load: Floats, throughput: Floats) -> tuple[Floats, Floats]:
        """Return the violation (0 if none) and the merit of designs with this load and throughput."""

    @abstractmethod
    def most_load(self, violation: float, merit: float) -> float:
        """Return the largest sum of `loads` with which a design could still beat one of this rank."""

    def repair(self, space: Space, designs: Designs) -> Designs:
        """Return designs near these that the goal could accept."""
        return space.clip(designs)

    def value(self, throughput: Floats, load: Floats) -> Floats:
        """Return what the user gets from a design, in the user's units: its throughput, or its yearly profit."""
        return throughput

    def extent(self, sizes: Floats, throughput: float) -> float:
        """Return how far a design goes, in what the goal's amount measures."""
        return self.spent(self.job, sizes)

    def for_job(self, job: Job) -> Self:
        """Ask the same question of another line."""
        return type(self)(job, self.amount)

    @classmethod
    def spent(cls, job: Job, sizes: Floats) -> float:
        """Return what one design takes: its capital, or under a total its storage."""
        return float(cls.spent_by_each(job.space, sizes))

    @classmethod
    def spent_by_each(cls, space: Space, sizes: Floats) -> Floats:
        """Return `spent` for each row of `sizes`."""
        return space.capitals(sizes).sum(axis=-1)

    @classmethod
    def least_spent(cls, job: Job) -> float:
        """Return what the line's min sizes take."""
        return cls.spent(job, job.space.sizes(job.space.low))

    @cached_property
    def free_changes(self) -> FreeChanges:
        space = self.job.space
        if not self.costed:
            uncounted = space.weight == 0
            return FreeChanges(shrinks=uncounted, grows=uncounted)
        free_to_hold = space.holding_cost * self.holding_weight == 0
        return FreeChanges(shrinks=free_to_hold, grows=free_to_hold & (space.cost == 0))

    def _count_costs(self, holding_weight: float) -> None:
        """Make money the load. Refuse a question that has no answer, and leave out shrinking that cannot help."""
        models = self.job.models
        space = self.job.space
        self.costed = True
        if space.holding_cost.any():
            self.holding_weight = holding_weight
        self._refuse_endless_growth()
        if self.holding_weight:
            self._refuse_unknown_levels()
        elif models.simulated or models.abilities.exact:
            more_never_harms = space.monotone & ~space.removable
            self.space = space.within(np.where(more_never_harms, space.kept, space.low), space.high)

    def _refuse_endless_growth(self) -> None:
        space = self.job.space
        unlimited = space.endless & (space.cost == 0)
        holding_limits_growth = self.maximises_profit or not space.priced
        if holding_limits_growth:
            unlimited &= space.holding_cost * self.holding_weight == 0
        if unlimited.any():
            raise InputError(
                f"Line '{self.job.line.name}': the buffer after {space.named(unlimited)} has no cost and no max, so "
                f"for --{self.name} it would grow without end. Give it a cost (or use --cost or buffer_defaults) "
                "or a max.",
                field="cost",
            )

    def _refuse_unknown_levels(self) -> None:
        job = self.job
        if np.isnan(job.formula(job.space.installed[None]).mean_level).any():
            raise InputError(
                f"Line '{job.line.name}': the {job.models.method} method gives no mean levels, which holding_cost "
                "needs. Use another --method.",
                field="method",
            )

    def _typical_load(self) -> float:
        """Return the load of one more typical stop's worth of storage in every buffer, or 1 if that is free."""
        space = self.job.space
        grown = space.installed + np.maximum(space.scale, space.step)
        return float(self.loads(grown).sum() + self.holding_weight * space.holding(grown)) or 1.0


class Total(Goal):
    """The most throughput from exactly this much storage. Buffers that are `held` stay as they are installed."""

    name = "total"
    axis = "total"
    caps_spending = True
    fills_amount = True

    def __init__(self, job: Job, amount: float, held: Flags | None = None) -> None:
        super().__init__(job, amount)
        self.space = job.space.for_total(amount)
        if held is not None:
            self.space = self.space.held(held, job.space.installed)
        forced = self.loads(self.space.sizes(self.space.low))
        least = float(forced.sum())
        if least > amount * (1 + _LIMIT_ROUNDING) + ROUNDING:
            needed = job.shown_total(least)
            raise InfeasibleError(
                f"Line '{job.line.name}': the min sizes after {self.space.named(forced)} add up to {needed}, "
                f"more than the total of {job.shown_total(amount)}. Raise --total to {needed} or lower them.",
                "total",
                least,
            )
        self.filler = TotalFiller(self.space, amount)

    def loads(self, sizes: Floats) -> Floats:
        return sizes * self.space.weight

    def rank(self, load: Floats, throughput: Floats) -> tuple[Floats, Floats]:
        over = load - self.filler.total
        under = self.filler.total - self.filler.slack - load
        gap = np.maximum(over, under)
        violation = np.where(gap > TOTAL_ROUNDING + _LIMIT_ROUNDING * load, gap, 0.0)
        return violation, throughput / self.job.bounds.ceiling

    def most_load(self, violation: float, merit: float) -> float:
        return self.filler.total

    def repair(self, space: Space, designs: Designs) -> Designs:
        designs = space.clip(designs)
        for row in np.flatnonzero(designs @ self.filler.weights != self.filler.units):
            designs[row] = self.filler.fill(space, designs[row], designs[row])
        return designs

    @classmethod
    def spent(cls, job: Job, sizes: Floats) -> float:
        return job.space.storage(sizes)

    @classmethod
    def spent_by_each(cls, space: Space, sizes: Floats) -> Floats:
        return sizes @ space.weight

    @classmethod
    def least_spent(cls, job: Job) -> float:
        space = job.space.for_total(0)
        return cls.spent(job, space.sizes(space.low))


class Budget(Goal):
    """The most output that can be sold, for at most this capital. Money that buys nothing stays unspent."""

    name = "budget"
    caps_spending = True
    stops_at_demand = True

    def __init__(self, job: Job, amount: float) -> None:
        super().__init__(job, amount)
        self._count_costs(holding_weight=0.0)
        forced = self.loads(job.space.sizes(job.space.low))
        if forced.sum() > amount * (1 + _LIMIT_ROUNDING):
            raise InfeasibleError(
                f"Line '{job.line.name}': bringing {job.space.described(forced)} up to their min costs "
                f"{forced.sum():g}, more than the budget of {amount:g}. Raise --budget or lower the min sizes.",
                "budget",
                float(forced.sum()),
            )
        worth_buying = _WORTH_BUYING_EXACT
        if job.models.simulated:
            worth_buying = _WORTH_BUYING_SIMULATED
        self._merit_per_capital = worth_buying / self._typical_load()

    def loads(self, sizes: Floats) -> Floats:
        return self.job.space.capitals(sizes)

    def rank(self, load: Floats, throughput: Floats) -> tuple[Floats, Floats]:
        overspent = np.maximum(load - self.amount * (1 + _LIMIT_ROUNDING), 0)
        sold = np.minimum(throughput, self.job.bounds.demand)
        return overspent, sold / self.job.bounds.ceiling - self._merit_per_capital * load

    def most_load(self, violation: float, merit: float) -> float:
        return self.amount


class Target(Goal):
    """The least capital that reaches this throughput; holding costs settle ties. With no costs, the least storage."""

    name = "target"
    promises_throughput = True

    def __init__(self, job: Job, amount: float) -> None:
        super().__init__(job, amount)
        if amount > job.bounds.ceiling * (1 + _LIMIT_ROUNDING):
            raise InfeasibleError(
                f"Line '{job.line.name}' cannot make {amount:g}/{job.time_unit}. Even with endless buffers it makes "
                f"at most {job.bounds.ceiling:.6g}/{job.time_unit}, all that "
                f"{job.bounds.limit} can pass. Lower --target or improve on that.",
                "target",
                job.bounds.ceiling,
            )
        if job.space.priced:
            self._count_costs(holding_weight=1 / _DOMINANT)
        elif job.space.holding_cost.any():
            self._count_costs(holding_weight=1.0)
        self._load_unit = self._typical_load()

    def loads(self, sizes: Floats) -> Floats:
        if self.costed:
            return self.job.space.capitals(sizes)
        return sizes * self.job.space.weight

    def rank(self, load: Floats, throughput: Floats) -> tuple[Floats, Floats]:
        ceiling = self.job.bounds.ceiling
        shortfall = np.maximum(self.amount * (1 - _LIMIT_ROUNDING) - throughput, 0) / ceiling
        # The load is scaled up, and not the throughput down, so that the tie-break still counts as a gain.
        return shortfall, throughput / ceiling - _DOMINANT * load / self._load_unit

    def most_load(self, violation: float, merit: float) -> float:
        if violation:
            return math.inf
        return (1 + ROUNDING - merit) * self._load_unit / _DOMINANT

    def extent(self, sizes: Floats, throughput: float) -> float:
        return throughput


class Profit(Goal):
    """The most yearly profit."""

    name = "profit"
    has_amount = False
    maximises_profit = True
    stops_at_demand = True

    def __init__(self, job: Job, amount: float = 0.0) -> None:
        super().__init__(job, amount)
        if job.money is None:
            missing = ["margin", "hours_per_year", "years"]
            if job.line.economics:
                missing = job.line.economics.missing
            flags = ", ".join("--" + key.replace("_", "-") for key in missing)
            raise InputError(
                f"Line '{job.line.name}', economics: profit needs {', '.join(missing)}. "
                f"Add to the scenario, or use {flags}.",
                field="economics",
            )
        self.money = job.money
        self._count_costs(holding_weight=1.0)
        self._profit_unit = self.money.value * job.bounds.ceiling or self._typical_load()

    def loads(self, sizes: Floats) -> Floats:
        return self.job.space.capitals(sizes) * self.money.annuity

    def rank(self, load: Floats, throughput: Floats) -> tuple[Floats, Floats]:
        return np.zeros_like(load), self.value(throughput, load) / self._profit_unit

    def most_load(self, violation: float, merit: float) -> float:
        return float(self.money.cash(self.job.bounds.ceiling, merit * self._profit_unit))

    def value(self, throughput: Floats, load: Floats) -> Floats:
        return self.money.cash(throughput, load)


GoalType = type[Goal]  # a question that is not yet put to a line

GOALS: dict[str, GoalType] = {kind.name: kind for kind in (Total, Budget, Target, Profit)}
