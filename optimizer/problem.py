"""A goal joined to a cost function: all that a search sees."""

from dataclasses import dataclass, field, replace
from typing import Literal, NamedTuple

import numpy as np

from evaluators.protocol import CostFunction, Floats
from optimizer.designs.lattice import Designs
from optimizer.designs.space import Space
from optimizer.goals import Goal
from optimizer.watch import Watch

Optimality = Literal["proven", "local", "heuristic"]

_GAIN = 1e-10  # in merit; less is the formulas' own rounding
_STEERING = 1e-5  # in merit; far less than simulation could confirm
_UNREST = 1e-9  # in merit, for each typical stop's worth of change: ties go to what is installed
# In merit, for each doubling of a variable that the goal gets for nothing, such as pallets under a total. It keeps
# the noise of a sample from advising a change, and is a tenth of what an answer may miss the best by.
_FREE_CHANGE = 2e-4
_LOCKED = 1e30  # the violation of a design that locks up


class Ranked(NamedTuple):
    """Scored designs, or one of them."""

    design: Designs
    throughput: Floats
    holding: Floats
    load: Floats
    violation: Floats
    merit: Floats

    def row(self, index: int) -> "Ranked":
        return Ranked(*(column[index] for column in self))

    def order(self) -> Designs:
        """Best first."""
        return np.lexsort((-self.merit, self.violation))

    def best(self) -> "Ranked":
        return self.row(self.order()[0])

    def beats(self, other: "Ranked", by: float = 0.0) -> bool:
        if self.violation != other.violation:
            return bool(self.violation < other.violation)
        return bool(self.merit > other.merit + by + _GAIN + 1e-14 * abs(other.merit))

    def better(self, other: "Ranked") -> "Ranked":
        return other if other.beats(self) else self


class Step(NamedTuple):
    """One total of the marginal search, with its best split."""

    total: float
    sizes: Floats
    availability: float
    slope: float | None  # dA/dT from the total before


class Found(NamedTuple):
    design: Designs
    optimality: Optimality
    steps: tuple[Step, ...] = ()


@dataclass(frozen=True)
class SearchOptions:
    search: str = "auto"
    trials: int = 300
    storage: str | None = None

    @property
    def quick(self) -> bool:
        """Whether the formula alone chooses, for a first estimate."""
        return self.search == "quick"


@dataclass(frozen=True)
class Problem:
    goal: Goal
    score: CostFunction
    cost: float  # estimated seconds for one design
    space: Space
    watch: Watch
    noisy: bool = False  # whether the scores are a random sample
    options: SearchOptions = field(default_factory=SearchOptions)
    tolerance: float = 0.0  # a gain in merit that is not worth chasing

    @classmethod
    def by_formula(cls, goal: Goal, formula: CostFunction | None = None) -> "Problem":
        """On the line's own formula, or on a corrected one."""
        job = goal.job
        watch, tolerance = job.workers.watch.quiet(), _STEERING * job.models.simulated
        return cls(
            goal, formula or job.formula, job.models.abilities.seconds, goal.space, watch, tolerance=tolerance
        )

    def within(self, low: Designs, high: Designs) -> "Problem":
        return replace(self, space=self.space.within(low, high))

    def ranked(self, designs: Designs) -> Ranked:
        sizes = self.space.sizes(designs)
        scores = self.score(sizes)
        goal, runs, holding = self.goal, scores.throughput > 0, np.zeros(len(designs))
        if goal.holding_weight:
            holding = np.where(runs, self.space.holding(scores.mean_level), 0.0)
        load = goal.loads(sizes).sum(axis=1) + goal.holding_weight * holding
        violation, merit = goal.rank(load, scores.throughput)
        violation = np.where(runs, violation, _LOCKED)
        return Ranked(designs, scores.throughput, holding, load, violation, merit - self._reluctance(sizes))

    def _reluctance(self, sizes: Floats) -> Floats:
        """The merit that a design must gain to be worth its changes to what is installed."""
        space, (shrinks, grows) = self.space, self.goal.free_changes
        change = sizes - space.installed
        reluctance = _UNREST * np.log1p(abs(change) @ (1 / space.scale))
        if self.tolerance and shrinks.any():
            free = np.where(change > 0, change * grows, -change * shrinks)
            reluctance += _FREE_CHANGE * np.log2(1 + free / np.maximum(space.installed, space.scale)).sum(
                axis=1
            )
        return reluctance

    def best(self, designs: Designs) -> Ranked:
        """The best of these designs, once each is repaired."""
        repaired = self.goal.repair(self.space, np.array(designs, dtype=np.int64, ndmin=2))
        distinct = {row.tobytes(): index for index, row in enumerate(repaired)}
        return self.ranked(repaired[list(distinct.values())]).best()
