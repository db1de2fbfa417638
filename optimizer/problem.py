"""A goal joined to a cost function: all that a search sees."""

from dataclasses import dataclass, field, replace
from typing import Literal, NamedTuple

import numpy as np

from evaluators.protocol import CostFunction, Floats
from optimizer.goals import Goal
from optimizer.space import Designs, Space
from optimizer.watch import Watch

Optimality = Literal["proven", "local", "heuristic"]

_GAIN = 1e-10  # in merit; less is the formulas' own rounding
_STEERING = 1e-5  # in merit; far less than simulation could confirm
_UNREST = 1e-9  # in merit, for each typical stop's worth of change: ties go to what is installed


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
    def by_formula(cls, goal: Goal) -> "Problem":
        job = goal.job
        watch, tolerance = job.workers.watch.quiet(), _STEERING * job.models.simulated
        return cls(goal, job.formula, job.models.abilities.seconds, goal.space, watch, tolerance=tolerance)

    def within(self, low: Designs, high: Designs) -> "Problem":
        return replace(self, space=self.space.within(low, high))

    def ranked(self, designs: Designs) -> Ranked:
        sizes = self.space.sizes(designs)
        scores = self.score(sizes)
        holding = (
            self.space.holding(scores.mean_level) if self.goal.holding_weight else np.zeros(len(designs))
        )
        load = self.goal.loads(sizes).sum(axis=1) + self.goal.holding_weight * holding
        violation, merit = self.goal.rank(load, scores.throughput)
        unrest = abs(sizes - self.space.installed).sum(axis=1) / self.goal.job.space.scale
        return Ranked(
            designs, scores.throughput, holding, load, violation, merit - _UNREST * np.log1p(unrest)
        )

    def best(self, designs: Designs) -> Ranked:
        """The best of these designs, once each is repaired."""
        repaired = self.goal.repair(self.space, np.array(designs, dtype=np.int64, ndmin=2))
        distinct = {row.tobytes(): index for index, row in enumerate(repaired)}
        return self.ranked(repaired[list(distinct.values())]).best()
