"""Making sure that a simulated line really reaches its target."""

from dataclasses import replace

import numpy as np

from evaluators.protocol import Floats
from evaluators.simulation.measuring import WORK_CAP, Measurement, Settings, measure
from optimizer.correction.formulas import Levelled
from optimizer.goals import Target
from optimizer.job import Job
from optimizer.problem import Problem
from optimizer.searches.descent import descend
from optimizer.space import Designs

_TRIES = 8
_SECONDS = 6.0  # for a run that is finer than the user asked for
_STORAGE = 0.008  # the share of storage that the width of the interval should be worth
_SLOPE_SPAN, _SLOPE_WIDTH = (0.8, 1.2), 0.4  # of the sizes, over which the worth of storage is taken
_FINEST, _COARSEST = (
    5e-5,
    3e-4,
)  # precisions: beyond these the storage saved, or the time, is not worth having
_MARGIN, _MARGIN_GROWTH = (
    1.5,
    0.5,
)  # half-widths to aim above the target: a first try passes three times in four
_REFINING, _FINEST_RETRY = 0.8, 2e-5  # of the precision after a miss near the ceiling, and its floor
_HEADROOM = 4  # half-widths that must fit between the target and the ceiling
_NEAR_OWN, _NEAR_MEAN = 3, 5  # a move may be a third of a buffer's size, or a fifth of the mean one
_MOVE_REACH, _MOVE_SECONDS = 0.05, 3.0  # a new aim moves the design only a little
_SPARE_WORK = 2  # times the work that a run is expected to need
_PURPOSE = 200


def reaches(measured: Measurement, target: float) -> bool:
    """Whether the low end of the interval meets the target."""
    return measured.performance.throughput - (measured.performance.ci95 or 0) >= target * (1 - 1e-11)


def confirm(problem: Problem, design: Designs) -> tuple[Designs, Measurement]:
    """Aim a little above the target, until a fresh run proves it.

    The curve is flat, so every bit of doubt costs storage: these runs are as fine as is affordable.
    """
    job, space, target = problem.goal.job, problem.space, problem.goal.amount
    sizes = space.sizes(design)
    (level,) = job.models.measure(sizes, purpose=_PURPOSE)
    if reaches(level, target) and (design == space.low).all():
        return design, level
    first, precision = level, _precision(job, sizes, level)

    def run(purpose: int) -> Measurement:
        return measure([(job.models.planner, sizes)], _finer(job.models.settings, first, precision), purpose)[
            0
        ]

    if _relative(first) > precision and not problem.watch.stopped:
        level = run(_PURPOSE + 1)
    for attempt in range(_TRIES):
        margin = (_MARGIN + attempt * _MARGIN_GROWTH) * (level.performance.ci95 or 0)
        aim = Target(job, min(target + margin, (target + job.bounds.ceiling) / 2))
        levelled = replace(problem, goal=aim, score=Levelled.at(problem.score, sizes, level.performance))
        before, design = design, _moved(levelled, design)
        sizes = space.sizes(design)
        level = run(_PURPOSE + 10 + attempt)
        stuck = attempt > 0 and (design == before).all() and levelled.best(design).violation
        if reaches(level, target) or stuck or problem.watch.stopped:
            break
        precision = max(
            precision * _REFINING,
            min(precision, (job.bounds.ceiling - target) / job.bounds.ceiling / _HEADROOM),
            _FINEST_RETRY,
        )
    return design, level


def _moved(problem: Problem, design: Designs) -> Designs:
    """Nearby if that is enough, since the model is best where it was corrected."""
    radius = np.maximum(design // _NEAR_OWN, max(2, int(design.sum()) // (_NEAR_MEAN * design.size or 1)))
    near = descend(
        problem.within(design - radius, design + radius), design, reach=_MOVE_REACH, seconds=_MOVE_SECONDS
    ).design
    return descend(problem, near, seconds=_MOVE_SECONDS).design if problem.best(near).violation else near


def _relative(level: Measurement) -> float:
    return (level.performance.ci95 or 0) / level.performance.throughput


def _precision(job: Job, sizes: Floats, level: Measurement) -> float:
    less, more = job.formula(np.outer(_SLOPE_SPAN, sizes)).throughput
    wanted = np.clip(
        _STORAGE * (more - less) / _SLOPE_WIDTH / level.performance.throughput, _FINEST, _COARSEST
    )
    affordable = _relative(level) * (level.seconds / _SECONDS) ** 0.5
    return float(min(max(wanted, affordable), job.models.settings.precision))


def _finer(settings: Settings, level: Measurement, precision: float) -> Settings:
    """For a run to `precision`, with no more work than `level` shows that to need."""
    needed = _SPARE_WORK * level.seconds * max(_relative(level) / precision, 1) ** 2
    effort = min(needed, _SPARE_WORK * max(_SECONDS, level.seconds)) / WORK_CAP
    return replace(
        settings, precision=precision, effort=min(effort, settings.effort), enough=settings.precision
    )
