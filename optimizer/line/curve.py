"""A line's cost-output curve: for each amount of storage or capital, its best design."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from evaluators.protocol import CostFunction, Floats
from optimizer.designs.lattice import ROUNDING, Designs
from optimizer.designs.space import Space
from optimizer.goals import Budget, Kind, Total
from optimizer.job import Job
from optimizer.problem import Problem
from optimizer.searches import grid
from optimizer.searches.descent import descend, first_design, improve
from optimizer.searches.knapsack import front
from optimizer.searches.moves import singly
from optimizer.watch import Watch

_MOST_COMPLETE = 3000  # points on a complete curve
_NOISE, _SECONDS = 0.003, 0.1  # of the sample that corrects a curve
_PURPOSE = 300
_ANCHORS = np.array([0, 0.25, 0.5, 0.75, 1, 1.4, 2, 4])  # of a line's share: where the error is measured
_NEAR = 0.45  # of an amount: a point this close is a good start
_SAME_OPENINGS = 0.25  # and one this close has paid the same fixed costs
_NEAR_REACH, _FAR_REACH = 0.08, 0.4  # of a descent from such a start, and from any other
_DRAWN_TO = 0.035  # of a typical size; the line is sized finely once it has its share
_BRANCHES = (-4, -2, -1, 1, 2, 4)  # steps from a point
_PAIRS_SECONDS = 0.02  # for branching two buffers at once
_UNSOLD = 1e-4  # the worth of output past demand, which only settles ties
_THRIFT = 1e-8  # of the line's ceiling: a smaller gain does not warrant more capital


def load_of(job: Job, kind: Kind, sizes: Floats) -> float:
    """The storage or the capital of a design."""
    return job.space.storage(sizes) if kind is Total else float(job.space.capitals(sizes).sum())


def least_load(job: Job, kind: Kind) -> float:
    """The storage or capital that the min sizes take."""
    space = job.space.for_total(0) if kind is Total else job.space
    return load_of(job, kind, space.sizes(space.low))


def joint_front(loads: Sequence[Floats], worths: Sequence[Floats]) -> Designs:
    """The choices of one point from each line that no other beats, by rising load: (choices, lines)."""
    counts = np.array([len(each) for each in loads])
    columns = np.minimum(np.arange(counts.max()), counts[:, None] - 1)
    padded = ([each[row] for each, row in zip(values, columns, strict=True)] for values in (loads, worths))
    return np.minimum(front(*map(np.array, padded)), counts - 1)


@dataclass(frozen=True)
class Curve:
    """Points by rising load. `throughput` is by `formula`, and `errors` are what simulation adds at `anchors`."""

    job: Job
    kind: Kind
    formula: CostFunction
    space: Space  # of the designs
    least: float
    most: float
    loads: Floats
    designs: Designs
    throughput: Floats
    complete: bool = False  # whether no design is missing that could be the best for its load
    asked: tuple[float, ...] = ()
    anchors: tuple[float, ...] = (0.0,)
    errors: tuple[float, ...] = (0.0,)

    @classmethod
    def blank(cls, job: Job, kind: Kind, amount: float, formula: CostFunction | None = None) -> "Curve":
        space, nothing = kind(job, amount).space, np.zeros(0)
        ends = least_load(job, kind), min(load_of(job, kind, space.sizes(space.high)), amount)
        return cls(job, kind, formula or job.formula, space, *ends, nothing, space.low[None][:0], nothing)

    @property
    def sizes(self) -> Floats:
        return self.space.sizes(self.designs)

    @property
    def worth(self) -> Floats:
        """Of each point, as throughput that can be sold."""
        made = (self.throughput + np.interp(self.loads, self.anchors, self.errors)) * (self.throughput > 0)
        sold = np.minimum(made, self.job.bounds.demand)
        if self.kind is Total:
            return sold + _UNSOLD * (made - sold)
        return sold - _THRIFT * self.job.bounds.ceiling * self.loads / (self.most or 1)

    def between(self, one: Floats, other: Floats) -> "Curve":
        """With no size outside those of two designs, which become its first points."""
        ends = self.space.nearest(np.array([one, other]))
        return replace(self, space=self.space.within(ends.min(axis=0), ends.max(axis=0)))._with(ends)

    def through(self, designs: Sequence[Floats]) -> "Curve":
        """With the points nearest to these sizes, from which others can start."""
        return self._with(self.space.nearest(np.array(designs)))

    def completed(self, seconds: float) -> "Curve":
        """With every design tried, if that takes no more than `seconds`."""
        problem = replace(self._problem(self.most), space=self.space)
        designs = grid.within_load(problem, self.most, grid.capacity(problem, seconds))
        if designs is None:
            return self
        curve = self._with(designs)
        return replace(curve, complete=True) if len(curve.loads) <= _MOST_COMPLETE else self

    def extended(self, amounts: Floats, watch: Watch) -> "Curve":
        """With the best designs that the formula finds for these amounts."""
        curve = self
        for amount in np.unique(np.clip(amounts, self.least, self.most)).tolist():
            if curve.complete or amount in curve.asked or (watch.stopped and len(curve.loads)):
                continue
            problem = self._problem(amount)
            distance = abs(curve.loads - amount).min(initial=np.inf) / max(amount - self.least, ROUNDING)
            near = distance < _NEAR
            starts = [*curve._starts(amount), *([] if near else [first_design(problem)])]
            start = problem.best(np.array(starts)).design
            if self.kind is Budget and problem.space.fixed_cost.any() and distance > _SAME_OPENINGS:
                design = improve(problem, start, coarse=_DRAWN_TO).design
            else:
                design = descend(
                    problem, start, reach=_NEAR_REACH if near else _FAR_REACH, coarse=_DRAWN_TO
                ).design
            curve = replace(curve._with(design[None]), asked=(*curve.asked, amount))
        return curve

    def _starts(self, amount: float) -> list[Designs]:
        """The two nearest points, and the design for `amount` on the straight line through them."""
        nearest = np.argsort(abs(self.loads - amount))[:2]
        if len(nearest) < 2:
            return list(self.designs[nearest])
        (one, other), (first, second) = self.loads[nearest], self.designs[nearest]
        between = first + (amount - one) / (other - one) * (second - first)
        return [first, second, np.floor(between).astype(np.int64)]

    def branched(self, point: int) -> "Curve":
        """With the designs that lie a few steps from this point, which fill the gaps that large steps leave."""
        if self.complete or not len(self.space):
            return self
        centre = self.designs[point]
        designs = singly(centre, np.outer(_BRANCHES, np.ones(len(centre), np.int64)))
        if len(designs) ** 2 * self.job.models.abilities.seconds < _PAIRS_SECONDS:
            designs = np.concatenate(
                [designs, (designs[:, None] + designs - centre).reshape(-1, len(centre))]
            )
        return self._with(np.unique(self.space.clip(designs), axis=0))

    def corrected(self, around: int) -> "Curve":
        """With the formula's error measured along the curve, on common random numbers."""
        job, sizes = self.job, self.sizes
        if not job.models.simulated or len(self.loads) < 2 or not self.throughput[around] > 0:
            return self
        reach = self.loads - self.least
        wanted = np.append(_ANCHORS * (reach[around] or reach[1]), reach[-1])
        picks = np.unique(abs(reach[:, None] - wanted).argmin(axis=0))
        made = job.models.sample(sizes[around], _PURPOSE, _NOISE, _SECONDS)(sizes[picks]).throughput
        if np.isfinite(job.bounds.demand):  # Only there does the level count, and not just the shape.
            (truth,) = job.models.measure(sizes[around], purpose=_PURPOSE + 1, precision=_NOISE)
            made += (truth.performance.throughput - np.interp(reach[around], reach[picks], made)) * (made > 0)
        errors = made - self.throughput[picks]
        return replace(self, anchors=tuple(self.loads[picks]), errors=tuple(errors))

    def _problem(self, amount: float) -> Problem:
        goal = self.kind(self.job, float(np.clip(amount, self.least, max(self.most, self.least))))
        return Problem.by_formula(goal, self.formula).within(self.space.low, self.space.high)

    def _with(self, designs: Designs) -> "Curve":
        """The best design for each load. Of capital, only loads that buy more than the one before."""
        sizes = self.space.sizes(designs)
        loads = sizes @ self.space.weight if self.kind is Total else self.space.capitals(sizes).sum(axis=1)
        loads, designs = np.append(self.loads, loads.round(8)), np.concatenate([self.designs, designs])
        throughput = np.append(self.throughput, self.formula(sizes).throughput)
        unrest = abs(designs - self.space.kept).sum(axis=1)
        order = np.lexsort((unrest, -throughput, loads))
        keep = order[np.append(True, np.diff(loads[order]) > 0)]
        if self.kind is Budget:
            keep = keep[np.append(True, throughput[keep][1:] > np.maximum.accumulate(throughput[keep])[:-1])]
        return replace(self, loads=loads[keep], designs=designs[keep], throughput=throughput[keep])
