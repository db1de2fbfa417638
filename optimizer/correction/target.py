"""Making sure that a simulated line really reaches its target.

The curve is flat, so every bit of doubt costs storage. One long run gives the throughput of a design near the
answer. The answer is that design, moved until the low end of the interval meets the target, and a short run of both
on common random numbers measures the move. The long run's error is the same whichever move is chosen, so the
interval holds although that run took part in the choice.
"""

from dataclasses import replace

import numpy as np

from evaluators.simulation.measuring import Measurement, measure
from evaluators.simulation.settings import WORK_CAP, Settings
from optimizer.correction.anchors import anchored
from optimizer.correction.formulas import Known, Levelled
from optimizer.designs.lattice import Designs
from optimizer.goals import Target
from optimizer.problem import Problem
from optimizer.searches.descent import descend, typical_of

_FIRST = 0.001  # the precision of the first run, and of the short ones
_SECONDS = 6.0  # for a run that is finer than the user asked for
_SPARE_WORK = 2  # times the work that a run is expected to need
_STORAGE = 0.01  # the share of storage that the width of the interval should be worth
_SLOPE_SPAN = 0.2  # of the sizes, over which the worth of storage is taken
_FINEST, _COARSEST = (
    1e-4,
    3e-4,
)  # precisions: beyond these the storage saved, or the time, is not worth having
_HEADROOM, _FINEST_EVER = (
    4,
    2e-5,
)  # half-widths that must fit between the target and the ceiling, and the floor
_LONG_SHARE = 0.85  # of the user's precision for the long run, which leaves room for the move's doubt
_MOVE_DOUBT = 0.5  # of the long run's interval: more doubt about the move is worth a longer run
_MARGIN, _MARGIN_GROWTH = (
    1.3,
    0.25,
)  # half-widths to aim above the target: room for both doubts; more after a miss
_CLEAR = 3  # half-widths from the target at which no finer run would change the verdict on a design
_TRIES = 8
_TRUST, _LEAST_RADIUS = 0.3, 2  # of a size, and in steps: the model is best where it was corrected
_MOVE_REACH, _MOVE_SECONDS = 0.05, 3.0  # a new aim moves the design only a little
_PURPOSE = 200


def reaches(measured: Measurement, target: float) -> bool:
    """Whether the low end of the interval meets the target."""
    return measured.performance.throughput - (measured.performance.ci95 or 0) >= target * (1 - 1e-11)


def confirm(problem: Problem, design: Designs) -> tuple[Designs, Measurement]:
    """The cheapest design found that is shown to reach the target, or else the last one tried."""
    job, space, target = problem.goal.job, problem.space, problem.goal.amount
    asked = job.models.settings.precision
    (first,) = job.models.measure(space.sizes(design), purpose=_PURPOSE, precision=max(asked, _FIRST))
    precision = _precision(problem, design, first)
    before, design = design, _aimed(problem, design, first, _MARGIN * precision * target)
    clear = abs(first.performance.throughput - target) > _CLEAR * _width(first)
    if problem.watch.stopped or (clear and (design == before).all() and _width(first) <= asked * target):
        return before, first
    long = first
    if _width(first) > precision * target:
        settings = _finer(job.models.settings, first, precision)
        (long,) = measure([(job.models.planner, space.sizes(design))], settings, _PURPOSE + 1)
    else:
        design = before
    return _adjusted(problem, design, long)


def _adjusted(problem: Problem, design: Designs, long: Measurement) -> tuple[Designs, Measurement]:
    """Move the design of the long run until it reaches the target with little to spare."""
    job, space, target = problem.goal.job, problem.space, problem.goal.amount
    known = Known(space.sizes(design), long.performance)
    tried, level, margin = {design.tobytes(): (design, long)}, long, _MARGIN * _width(long)
    precision, finest = max(job.models.settings.precision, _FIRST), _width(long) / target
    for _ in range(_TRIES):
        spare = level.performance.throughput - target
        if problem.watch.stopped or (reaches(level, target) and spare <= margin + _width(long) / 2):
            break
        design = _aimed(problem, design, level, margin)
        if design.tobytes() not in tried:
            while True:
                (level,) = anchored(job, [space.sizes(design)], [known], precision, _PURPOSE + 2)
                doubt = max(_width(level) ** 2 - _width(long) ** 2, 0) ** 0.5 / (_width(long) or 1)
                matters = level.performance.throughput > target and not reaches(level, target)
                wide = _width(level) > job.models.settings.precision * level.performance.throughput
                if (
                    doubt <= _MOVE_DOUBT
                    or not (matters or wide)
                    or precision <= finest
                    or level.seconds > _SECONDS
                ):
                    break
                precision = max(precision * max(_MOVE_DOUBT / doubt / 1.2, 1 / 3), finest)
            tried[design.tobytes()] = design, level._replace(estimate=long.estimate)
        elif reaches(tried[design.tobytes()][1], target) or (
            problem.best(design).violation and margin > _CLEAR * _width(long)
        ):
            break
        level = tried[design.tobytes()][1]
        if not reaches(level, target):
            margin = max(margin, _width(level)) + _MARGIN_GROWTH * _width(long)
    passed = [each for each in tried.values() if reaches(each[1], target)]
    if not passed:
        return max(tried.values(), key=lambda each: each[1].performance.throughput)
    return min(passed, key=lambda each: float(problem.goal.loads(space.sizes(each[0])).sum()))


def _aimed(problem: Problem, design: Designs, level: Measurement, margin: float) -> Designs:
    """The best design for a little more than the target, where `design` made `level`. Nearby, if that is enough."""
    job, space, target = problem.goal.job, problem.space, problem.goal.amount
    sizes = space.sizes(design)
    goal = Target(job, min(target + margin, (target + job.bounds.ceiling) / 2))
    problem = replace(problem, goal=goal, score=Levelled.at(problem.score, Known(sizes, level.performance)))
    own = np.maximum(sizes - space.transit, typical_of(problem, design))
    radius = np.maximum(space.steps_in(_TRUST * own), _LEAST_RADIUS)
    near = descend(
        problem.within(design - radius, design + radius), design, reach=_MOVE_REACH, seconds=_MOVE_SECONDS
    ).design
    return descend(problem, near, seconds=_MOVE_SECONDS).design if problem.best(near).violation else near


def _width(level: Measurement) -> float:
    return level.performance.ci95 or 0.0


def _precision(problem: Problem, design: Designs, first: Measurement) -> float:
    """For the long run: as fine as the storage that it saves is worth, if that is affordable."""
    job, space, made = problem.goal.job, problem.space, first.performance.throughput
    sizes = space.sizes(design)
    now, more = job.formula(
        np.array([sizes, sizes + _SLOPE_SPAN * np.maximum(sizes - space.transit, 0)])
    ).throughput
    wanted = np.clip(_STORAGE * (more - now) / _SLOPE_SPAN / made, _FINEST, _COARSEST)
    wanted = max(min(wanted, (1 - problem.goal.amount / job.bounds.ceiling) / _HEADROOM), _FINEST_EVER)
    affordable = _width(first) / made * (first.seconds / _SECONDS) ** 0.5
    return float(min(max(wanted, affordable), _LONG_SHARE * job.models.settings.precision))


def _finer(settings: Settings, level: Measurement, precision: float) -> Settings:
    """For a run to `precision`, with no more work than `level` shows that to need."""
    needed = (
        _SPARE_WORK * level.seconds * max(_width(level) / level.performance.throughput / precision, 1) ** 2
    )
    allowed = (
        _SPARE_WORK * max(_SECONDS, level.seconds) if precision < _LONG_SHARE * settings.precision else np.inf
    )
    effort = min(min(needed, allowed) / WORK_CAP, settings.effort)
    return replace(settings, precision=precision, effort=effort, enough=settings.precision)
