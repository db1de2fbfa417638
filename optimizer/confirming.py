"""Making sure that a simulated line really reaches its target."""

from dataclasses import replace

import numpy as np

from evaluators.protocol import Floats
from evaluators.simulation.measuring import Measurement
from optimizer.corrections import Levelled
from optimizer.descent import descend
from optimizer.goals import Target
from optimizer.problem import Problem
from optimizer.space import Designs

_TRIES = 8
_SECONDS = 6.0  # for a run that is finer than the user asked for
_STORAGE = 0.008  # the share of storage that the width of the interval should be worth


def reaches(measured: Measurement, target: float) -> bool:
    """Whether the low end of the interval meets the target."""
    return measured.performance.throughput - (measured.performance.ci95 or 0) >= target * (1 - 1e-11)


def confirm(problem: Problem, design: Designs) -> tuple[Designs, list[Measurement]]:
    """Aim a little above the target, until a fresh run proves it. That run covers what is installed too.

    The curve is flat, so every bit of doubt costs storage: these runs are as fine as is affordable.
    """
    goal, job, space = problem.goal, problem.goal.job, problem.space
    target, sizes = goal.amount, space.sizes(design)
    (level,) = job.models.measure(sizes, purpose=200)
    precision = _precision(problem, sizes, level)
    if precision < job.models.settings.precision and not problem.watch.stopped:
        (level,) = job.models.measure(sizes, purpose=201, precision=precision)

    for attempt in range(_TRIES):
        margin = (1.5 + attempt / 2) * max(
            level.performance.ci95 or 0, 0.8 * precision * target * bool(level.performance.ci95)
        )
        aim = Target(job, min(target + margin, (target + job.ceiling) / 2))
        levelled = replace(problem, goal=aim, score=Levelled.at(problem.score, sizes, level.performance))
        radius = np.maximum(design // 3, max(2, int(design.sum()) // (5 * design.size or 1)))
        before, design = (
            design,
            descend(levelled.within(design - radius, design + radius), design, reach=0.05, seconds=5).design,
        )
        if levelled.best(design).violation:
            design = descend(levelled, design, seconds=5).design
        sizes = space.sizes(design)
        (level,) = job.models.measure(sizes, purpose=210 + attempt, precision=precision)
        stuck = attempt > 0 and (design == before).all() and levelled.best(design).violation
        if reaches(level, target) or stuck or problem.watch.stopped:
            break
        precision = max(precision * 0.8, min(precision, (job.ceiling - target) / job.ceiling / 4), 2e-5)
    return design, [level, *job.models.measure(space.installed)]


def _precision(problem: Problem, sizes: Floats, level: Measurement) -> float:
    job, throughput = problem.goal.job, level.performance.throughput
    less, more = job.formula(np.outer([0.8, 1.2], sizes)).throughput
    wanted = np.clip(_STORAGE * (more - less) / 0.4 / throughput, 5e-5, 3e-4)
    affordable = (level.performance.ci95 or 0) / throughput * (level.seconds / _SECONDS) ** 0.5
    return float(min(max(wanted, affordable), job.models.settings.precision))
