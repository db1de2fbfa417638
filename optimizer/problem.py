"""A goal joined to a cost function, which is all that a search sees."""

from dataclasses import dataclass, field, replace
from typing import Literal, NamedTuple

import numpy as np

from evaluators.protocol import CostFunction, Floats, Integers
from optimizer.designs.lattice import Designs
from optimizer.designs.space import Space
from optimizer.goals import Goal
from optimizer.watch import Watch

Optimality = Literal["proven", "local", "heuristic"]

# These are amounts of merit.
_FORMULA_ROUNDING = 1e-10  # a smaller gain is the formulas' own rounding
_STEERING_TOLERANCE = 1e-5  # far less than simulation could confirm
_CHANGE_PENALTY = 1e-9  # for each typical stop's worth of change, so that ties go to what is installed
# For each doubling of a variable that the goal gets for nothing, such as pallets under a total. It keeps the noise
# of a sample from advising a change. A search lowers it where the whole gain is small.
FREE_CHANGE_PENALTY = 2e-4

_FLOAT_ROUNDING = 1e-14  # as a share of a merit, which is large under a target
_LOCKED = 1e30  # the violation of a design that locks up


class Ranked(NamedTuple):
    """A batch of scored designs, with one entry for each in every field, or a single one of them."""

    design: Designs
    throughput: Floats
    holding: Floats
    load: Floats
    violation: Floats
    merit: Floats

    def row(self, index: int) -> "Ranked":
        return Ranked(*(column[index] for column in self))

    def order(self) -> Integers:
        """Return the rows' numbers, best first."""
        return np.lexsort((-self.merit, self.violation))

    def best(self) -> "Ranked":
        return self.row(self.order()[0])

    def beats(self, other: "Ranked", by: float = 0.0) -> bool:
        """Tell whether this design breaks the limit less than `other`, or else has over `by` more merit."""
        if self.violation != other.violation:
            return bool(self.violation < other.violation)
        return bool(self.merit > other.merit + by + _FORMULA_ROUNDING + _FLOAT_ROUNDING * abs(other.merit))

    def better(self, other: "Ranked") -> "Ranked":
        """Return the better of two designs. A tie goes to this one."""
        if other.beats(self):
            return other
        return self


class BestSplit(NamedTuple):
    """One total of the marginal search, with its best split."""

    total: float
    sizes: Floats
    availability: float
    slope: float | None  # dA/dT from the total before


class Found(NamedTuple):
    """What a search returns."""

    design: Designs
    optimality: Optimality
    steps: tuple[BestSplit, ...] = ()


@dataclass(frozen=True)
class SearchOptions:
    """The user's choice of search, with the settings of Optuna's."""

    search: str = "auto"
    trials: int = 300
    storage: str | None = None

    @property
    def quick(self) -> bool:
        """Whether the formula alone chooses, for a first estimate."""
        return self.search == "quick"


@dataclass(frozen=True)
class Problem:
    """Scores designs with a cost function and ranks them by a goal. `space` may be a part of the goal's."""

    goal: Goal
    score: CostFunction
    cost: float  # estimated seconds for one design
    space: Space
    watch: Watch
    noisy: bool = False  # whether the scores are a random sample
    options: SearchOptions = field(default_factory=SearchOptions)
    tolerance: float = 0.0  # a gain in merit that is not worth chasing; 0 where the formula is the answer
    free_change_penalty: float = 0.0

    @classmethod
    def by_formula(cls, goal: Goal, formula: CostFunction | None = None) -> "Problem":
        """Pose the goal on the line's own formula, or on a corrected one."""
        job = goal.job
        problem = cls(
            goal=goal,
            score=formula or job.formula,
            cost=job.models.abilities.seconds,
            space=goal.space,
            watch=job.workers.watch.quiet(),
        )
        if job.models.simulated:
            return replace(problem, tolerance=_STEERING_TOLERANCE, free_change_penalty=FREE_CHANGE_PENALTY)
        return problem

    def within(self, low: Designs, high: Designs) -> "Problem":
        return replace(self, space=self.space.within(low, high))

    def ranked(self, designs: Designs) -> Ranked:
        """Score and rank a batch of designs as they are."""
        goal = self.goal
        sizes = self.space.sizes(designs)
        scores = self.score(sizes)
        runs = scores.throughput > 0
        holding = np.zeros(len(designs))
        if goal.holding_weight:
            holding = np.where(runs, self.space.holding(scores.mean_level), 0.0)
        load = goal.loads(sizes).sum(axis=1) + goal.holding_weight * holding
        violation, merit = goal.rank(load, scores.throughput)
        violation = np.where(runs, violation, _LOCKED)
        merit = merit - self._change_penalty(sizes)
        return Ranked(designs, scores.throughput, holding, load, violation, merit)

    def best(self, designs: Designs) -> Ranked:
        """Return the best of these designs, once each is repaired to fit the goal."""
        repaired = self.goal.repair(self.space, np.array(designs, dtype=np.int64, ndmin=2))
        distinct = {row.tobytes(): index for index, row in enumerate(repaired)}
        return self.ranked(repaired[list(distinct.values())]).best()

    def _change_penalty(self, sizes: Floats) -> Floats:
        """Return the merit that each design must gain to be worth its changes to what is installed."""
        space = self.space
        free = self.goal.free_changes
        change = sizes - space.installed
        penalty = _CHANGE_PENALTY * np.log1p(abs(change) @ (1 / space.scale))
        if self.free_change_penalty and free.shrinks.any():
            is_free = np.where(change > 0, free.grows, free.shrinks)
            free_change = np.where(is_free, abs(change), 0.0)
            doublings = np.log2(1 + free_change / np.maximum(space.installed, space.scale))
            penalty += self.free_change_penalty * doublings.sum(axis=1)
        return penalty
