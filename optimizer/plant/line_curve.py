"""A line's cost-output curve: for each amount of storage or capital, its best design."""

from dataclasses import dataclass, replace

import numpy as np

from evaluators.protocol import Floats
from optimizer.correction.formulas import Levelled
from optimizer.goals import Budget, Goal, Kind, Total
from optimizer.job import Job
from optimizer.problem import Problem
from optimizer.searches import grid
from optimizer.searches.descent import descend, first_design, improve
from optimizer.searches.moves import singly
from optimizer.space import Designs
from optimizer.watch import Watch

_MOST_COMPLETE = 3000  # points on a complete curve
_NOISE, _SECONDS = 0.003, 0.1  # of the sample that corrects a curve
_PURPOSE = 300
_ANCHORS = np.array([0, 0.25, 0.5, 0.75, 1, 1.4, 2, 4])  # of a line's share: where the error is measured
_NEAR = 0.25  # of an amount: a point this close is a good start
_NEAR_REACH, _FAR_REACH = 0.1, 0.4  # of a descent from such a start, and from any other
_DRAWN_TO = 0.02  # of a typical size; the line is sized finely once it has its share
_BRANCHES = (-4, -2, -1, 1, 2, 4)  # steps from a point
_PAIRS_SECONDS = 0.02  # for branching two buffers at once
_UNSOLD = 1e-4  # the worth of output past demand, which only settles ties
_THRIFT = 1e-8  # of the line's ceiling: a smaller gain does not warrant more capital


def least_load(job: Job, kind: Kind) -> float:
    """The storage or capital that the buffers' min sizes take."""
    return float((job.space.base if kind is Total else job.space.capitals(job.space.base)).sum())


@dataclass(frozen=True)
class Curve:
    """Points by rising load. `throughput` is the formula's, and `errors` what simulation adds at `anchors`."""

    job: Job
    kind: Kind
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
    def blank(cls, job: Job, kind: Kind, amount: float) -> "Curve":
        goal = kind(job, amount)
        most = min(float(goal.loads(goal.space.sizes(goal.space.high)).sum()), amount)
        return cls(job, kind, least_load(job, kind), most, np.zeros(0), goal.space.low[None][:0], np.zeros(0))

    @property
    def worth(self) -> Floats:
        """Of each point, as throughput that can be sold."""
        made = self.throughput + np.interp(self.loads, self.anchors, self.errors)
        sold = np.minimum(made, self.job.bounds.demand)
        if self.kind is Total:
            return sold + _UNSOLD * (made - sold)
        return sold - _THRIFT * self.job.bounds.ceiling * self.loads / (self.most or 1)

    def goal(self, amount: float) -> Goal:
        return self.kind(self.job, float(np.clip(amount, self.least, max(self.most, self.least))))

    def completed(self, seconds: float) -> "Curve":
        """With every design tried, if that takes no more than `seconds`."""
        problem = Problem.by_formula(self.goal(self.most))
        designs = grid.within_load(problem, self.most, grid.capacity(problem, seconds))
        if designs is None:
            return self
        curve = self._with(problem.goal, designs, self.job.formula(problem.space.sizes(designs)).throughput)
        return replace(curve, complete=True) if len(curve.loads) <= _MOST_COMPLETE else self

    def extended(self, amounts: Floats, watch: Watch) -> "Curve":
        """With the best designs that the formula finds for these amounts."""
        curve = self
        for amount in np.unique(np.clip(amounts, self.least, self.most)).tolist():
            if curve.complete or amount in curve.asked or (watch.stopped and len(curve.loads)):
                continue
            problem = Problem.by_formula(self.goal(amount))
            starts = [first_design(problem), *curve.designs[np.argsort(abs(curve.loads - amount))[:2]]]
            near = len(curve.loads) and abs(curve.loads - amount).min() < _NEAR * (amount - self.least)
            start = problem.best(np.array(starts)).design
            if self.kind is Budget and problem.space.fixed_cost.any() and not near:
                design = improve(problem, start).design
            else:
                design = descend(
                    problem, start, reach=_NEAR_REACH if near else _FAR_REACH, coarse=_DRAWN_TO
                ).design
            curve = curve._with(problem.goal, design[None], problem.ranked(design[None]).throughput)
            curve = replace(curve, asked=(*curve.asked, amount))
        return curve

    def branched(self, point: int) -> "Curve":
        """With the designs that lie a few steps from this point, which fill the gaps that large steps leave."""
        if self.complete or not len(self.job.space):
            return self
        goal, centre = self.goal(self.most), self.designs[point]
        designs = singly(centre, np.outer(_BRANCHES, np.ones(len(centre), np.int64)))
        if len(designs) ** 2 * self.job.models.abilities.seconds < _PAIRS_SECONDS:
            designs = np.concatenate(
                [designs, (designs[:, None] + designs - centre).reshape(-1, len(centre))]
            )
        designs = np.unique(goal.space.clip(designs), axis=0)
        return self._with(goal, designs, self.job.formula(goal.space.sizes(designs)).throughput)

    def corrected(self, around: int) -> "Curve":
        """With the formula's error measured along the curve, on common random numbers."""
        job = self.job
        if not job.models.simulated or len(self.loads) < 2:
            return self
        reach = self.loads - self.least
        wanted = np.append(_ANCHORS * (reach[around] or reach[1]), reach[-1])
        picks = np.unique(abs(reach[:, None] - wanted).argmin(axis=0))
        sizes = job.space.sizes(self.designs[around])
        sample = job.models.sample(sizes, _PURPOSE, _NOISE, _SECONDS)
        (truth,) = job.models.measure(sizes, purpose=_PURPOSE + 1, precision=_NOISE)
        made = Levelled.at(sample, sizes, truth.performance)(job.space.sizes(self.designs[picks])).throughput
        errors = np.minimum(made, job.bounds.ceiling) - self.throughput[picks]
        return replace(self, anchors=tuple(self.loads[picks]), errors=tuple(errors))

    def _with(self, goal: Goal, designs: Designs, throughput: Floats) -> "Curve":
        """The best design for each load. Of capital, only loads that buy more than the one before."""
        designs, throughput = np.concatenate([self.designs, designs]), np.append(self.throughput, throughput)
        loads = np.round(goal.loads(goal.space.sizes(designs)).sum(axis=1), 8)
        order = np.lexsort((-throughput, loads))
        keep = order[np.append(True, np.diff(loads[order]) > 0)]
        if self.kind is Budget:
            keep = keep[np.append(True, throughput[keep][1:] > np.maximum.accumulate(throughput[keep])[:-1])]
        return replace(self, loads=loads[keep], designs=designs[keep], throughput=throughput[keep])
