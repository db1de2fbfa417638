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
        margin = (1.5 + attempt / 2) * (level.performance.ci95 or 0)
        aim = Target(job, min(target + margin, (target + job.ceiling) / 2))
        levelled = replace(problem, goal=aim, score=Levelled.at(problem.score, sizes, level.performance))
        before, design = design, _moved(levelled, design)
        sizes = space.sizes(design)
        level = run(_PURPOSE + 10 + attempt)
        stuck = attempt > 0 and (design == before).all() and levelled.best(design).violation
        if reaches(level, target) or stuck or problem.watch.stopped:
            break
        precision = max(precision * 0.8, min(precision, (job.ceiling - target) / job.ceiling / 4), 2e-5)
    return design, level


def _moved(problem: Problem, design: Designs) -> Designs:
    """Nearby if that is enough, since the model is best where it was corrected."""
    radius = np.maximum(design // 3, max(2, int(design.sum()) // (5 * design.size or 1)))
    near = descend(problem.within(design - radius, design + radius), design, reach=0.05, seconds=3).design
    return descend(problem, near, seconds=3).design if problem.best(near).violation else near


def _relative(level: Measurement) -> float:
    return (level.performance.ci95 or 0) / level.performance.throughput


def _precision(job: Job, sizes: Floats, level: Measurement) -> float:
    less, more = job.formula(np.outer([0.8, 1.2], sizes)).throughput
    wanted = np.clip(_STORAGE * (more - less) / 0.4 / level.performance.throughput, 5e-5, 3e-4)
    affordable = _relative(level) * (level.seconds / _SECONDS) ** 0.5
    return float(min(max(wanted, affordable), job.models.settings.precision))


def _finer(settings: Settings, level: Measurement, precision: float) -> Settings:
    """For a run to `precision`, with no more work than `level` shows that to need."""
    needed = 2 * level.seconds * max(_relative(level) / precision, 1) ** 2
    effort = min(needed, max(2 * _SECONDS, 2 * level.seconds)) / WORK_CAP
    return replace(
        settings, precision=precision, effort=min(effort, settings.effort), enough=settings.precision
    )
