"""A line's cost-output curve: for each amount of storage or capital, its best design."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from evaluators.protocol import CostFunction, Floats
from optimizer.designs.lattice import ROUNDING, Designs
from optimizer.designs.space import Space
from optimizer.goals import GoalType
from optimizer.job import Job
from optimizer.problem import Problem
from optimizer.searches import grid
from optimizer.searches.descent import descend
from optimizer.searches.knapsack import front
from optimizer.searches.moves import singly
from optimizer.searches.starts import first_design
from optimizer.searches.toggling import improve
from optimizer.watch import Watch

_MOST_COMPLETE = 3000  # points on a complete curve; more would slow the solver that shares among lines

# Correcting a curve by simulation.
_SAMPLE_PURPOSE, _MEASURE_PURPOSE = range(300, 302)
_NOISE = 0.003  # of the sample; a share of a limit needs less precision than a design
_SECONDS = 0.1  # for one design on it
# Where the error is measured, in multiples of a line's share.
_CHECKED_SHARES = np.array([0, 0.25, 0.5, 0.75, 1, 1.4, 2, 4])

# Finding a new point. Distances are shares of its amount.
_NEAR = 0.45  # a point this close is a good start
_SAME_FIXED_COSTS = 0.25  # and one this close has paid the same fixed costs
_NEAR_REACH = 0.08  # of a descent from a good start
_FAR_REACH = 0.4  # and from any other
_RESOLUTION = 0.035  # of a typical size; the line is sized finely once it has its share
_BRANCHES = (-4, -2, -1, 1, 2, 4)  # steps from a point
_PAIRS_SECONDS = 0.02  # for branching two buffers at once

_UNSOLD = 1e-4  # the worth of output past demand, which only settles ties
_WORTH_BUYING = 1e-8  # of the line's ceiling: a smaller gain does not warrant more capital


def joint_front(loads: Sequence[Floats], worths: Sequence[Floats]) -> Designs:
    """Return the choices of one point from each line that no other beats, by rising load: (choices, lines)."""
    counts = np.array([len(each) for each in loads])

    def padded(rows: Sequence[Floats]) -> Floats:
        """Repeat each line's last point, so that all have as many."""
        return np.array([np.pad(row, (0, counts.max() - len(row)), mode="edge") for row in rows])

    return np.minimum(front(padded(loads), padded(worths)), counts - 1)


@dataclass(frozen=True)
class Curve:
    """The points found so far, by rising load. Each method that adds some returns a new curve."""

    job: Job
    kind: GoalType
    formula: CostFunction
    space: Space  # of the designs
    least: float  # load
    most: float
    loads: Floats
    designs: Designs
    throughput: Floats  # by `formula`
    complete: bool = False  # whether no design is missing that could be the best for its load
    searched: tuple[float, ...] = ()  # the amounts whose best design has been looked for
    checked_loads: tuple[float, ...] = (0.0,)
    errors: tuple[float, ...] = (0.0,)  # what simulation adds to `throughput` at those loads

    @classmethod
    def blank(cls, job: Job, kind: GoalType, amount: float, formula: CostFunction | None = None) -> "Curve":
        """Start a curve with no points, which may reach as far as `amount`."""
        space = kind(job, amount).space
        return cls(
            job=job,
            kind=kind,
            formula=formula or job.formula,
            space=space,
            least=kind.least_spent(job),
            most=min(kind.spent(job, space.sizes(space.high)), amount),
            loads=np.zeros(0),
            designs=np.zeros((0, len(space)), np.int64),
            throughput=np.zeros(0),
        )

    @property
    def sizes(self) -> Floats:
        return self.space.sizes(self.designs)

    @property
    def worth(self) -> Floats:
        """Each point's throughput that can be sold, with a trace of what settles ties."""
        errors = np.interp(self.loads, self.checked_loads, self.errors)
        made = np.where(self.throughput > 0, self.throughput + errors, 0.0)
        sold = np.minimum(made, self.job.bounds.demand)
        if self.kind.fills_amount:
            return sold + _UNSOLD * (made - sold)
        return sold - _WORTH_BUYING * self.job.bounds.ceiling * self.loads / (self.most or 1)

    def between(self, one: Floats, other: Floats) -> "Curve":
        """Allow no size outside those of two designs, which become the first points."""
        ends = self.space.nearest(np.array([one, other]))
        return replace(self, space=self.space.within(ends.min(axis=0), ends.max(axis=0)))._with(ends)

    def through(self, designs: Sequence[Floats]) -> "Curve":
        """Add the points nearest to these sizes, from which others can start."""
        return self._with(self.space.nearest(np.array(designs)))

    def completed(self, seconds: float) -> "Curve":
        """Try every design, if that takes no more than `seconds`."""
        problem = replace(self._problem(self.most), space=self.space)
        designs = grid.within_load(problem, self.most, grid.affordable(problem, seconds))
        if designs is None:
            return self
        curve = self._with(designs)
        if len(curve.loads) > _MOST_COMPLETE:
            return self
        return replace(curve, complete=True)

    def extended(self, amounts: Floats, watch: Watch) -> "Curve":
        """Add the best designs that the formula finds for these amounts."""
        curve = self
        for amount in np.unique(np.clip(amounts, self.least, self.most)).tolist():
            if curve.complete or amount in curve.searched or (watch.stopped and len(curve.loads)):
                continue
            design = curve._best_design(amount)
            curve = replace(curve._with(design[None]), searched=(*curve.searched, amount))
        return curve

    def branched(self, point: int) -> "Curve":
        """Add the designs that lie a few steps from this point, which fill the gaps that large steps leave."""
        if self.complete or not len(self.space):
            return self
        centre = self.designs[point]
        designs = singly(centre, np.outer(_BRANCHES, np.ones(len(centre), np.int64)))
        if len(designs) ** 2 * self.job.models.abilities.seconds < _PAIRS_SECONDS:
            pairs = designs[:, None] + designs - centre
            designs = np.concatenate([designs, pairs.reshape(-1, len(centre))])
        return self._with(np.unique(self.space.clip(designs), axis=0))

    def corrected(self, around: int) -> "Curve":
        """Measure the formula's error on both sides of a point, on common random numbers."""
        models = self.job.models
        if not models.simulated or len(self.loads) < 2 or not self.throughput[around] > 0:
            return self
        sizes = self.sizes
        extra = self.loads - self.least
        share = extra[around] or extra[1]
        wanted = np.append(_CHECKED_SHARES * share, extra[-1])
        picks = np.unique(abs(extra[:, None] - wanted).argmin(axis=0))
        sample = models.sample(sizes[around], _SAMPLE_PURPOSE, _NOISE, _SECONDS)
        made = sample(sizes[picks]).throughput
        if np.isfinite(
            self.job.bounds.demand
        ):  # Only then does the curve's height count, and not just its shape.
            (truth,) = models.measure(sizes[around], purpose=_MEASURE_PURPOSE, precision=_NOISE)
            offset = truth.performance.throughput - np.interp(extra[around], extra[picks], made)
            made[made > 0] += offset
        errors = made - self.throughput[picks]
        return replace(self, checked_loads=tuple(self.loads[picks]), errors=tuple(errors))

    def _best_design(self, amount: float) -> Designs:
        """Search for the best design for an amount, from the points nearest to it."""
        problem = self._problem(amount)
        distance = abs(self.loads - amount).min(initial=np.inf) / max(amount - self.least, ROUNDING)
        starts = self._starts(amount)
        reach = _NEAR_REACH
        if distance >= _NEAR:
            starts.append(first_design(problem))
            reach = _FAR_REACH
        start = problem.best(np.array(starts)).design
        if problem.goal.costed and problem.space.fixed_cost.any() and distance > _SAME_FIXED_COSTS:
            return improve(problem, start, coarse=_RESOLUTION).design
        return descend(problem, start, reach=reach, coarse=_RESOLUTION).design

    def _starts(self, amount: float) -> list[Designs]:
        """Return the two nearest points, and the design for `amount` on the straight line through them."""
        nearest = np.argsort(abs(self.loads - amount))[:2]
        if len(nearest) < 2:
            return list(self.designs[nearest])
        first_load, second_load = self.loads[nearest]
        first, second = self.designs[nearest]
        between = first + (amount - first_load) / (second_load - first_load) * (second - first)
        return [first, second, np.floor(between).astype(np.int64)]

    def _problem(self, amount: float) -> Problem:
        goal = self.kind(self.job, float(np.clip(amount, self.least, max(self.most, self.least))))
        return Problem.by_formula(goal, self.formula).within(self.space.low, self.space.high)

    def _with(self, new_designs: Designs) -> "Curve":
        """Add designs, and keep the best for each load. Of capital, keep only loads that buy more than all before."""
        sizes = self.space.sizes(new_designs)
        loads = np.append(self.loads, self.kind.spent_by_each(self.space, sizes).round(8))
        designs = np.concatenate([self.designs, new_designs])
        throughput = np.append(self.throughput, self.formula(sizes).throughput)
        steps_changed = abs(designs - self.space.kept).sum(axis=1)
        order = np.lexsort((steps_changed, -throughput, loads))
        keep = order[np.append(True, np.diff(loads[order]) > 0)]
        if not self.kind.fills_amount:
            best_before = np.maximum.accumulate(throughput[keep])[:-1]
            keep = keep[np.append(True, throughput[keep][1:] > best_before)]
        return replace(self, loads=loads[keep], designs=designs[keep], throughput=throughput[keep])
