"""What a recommendation would give, and what it would miss, if the failure data were wrong."""

from collections.abc import Sequence
from typing import NamedTuple

from evaluators.models import measure_together
from evaluators.simulation.measuring import Measurement
from optimizer.correction.formulas import MeasuredDesign, fitted_stretch, stretched
from optimizer.designs.lattice import Designs
from optimizer.goals import Goal
from optimizer.job import Job
from optimizer.line.sizing import Sizing
from optimizer.problem import Problem
from optimizer.searches.descent import descend
from scenarios.model.scaled import scaled_line

ERROR = 0.2  # of MTTF or MTTR: about what a hundred logged stops leave open

_CASES = (("mttf", 1 - ERROR), ("mttf", 1 + ERROR), ("mttr", 1 + ERROR), ("mttr", 1 - ERROR))
_PURPOSE = 400  # of the random numbers
_COARSER = 5  # than the user's precision, since each case is far from the others

# The search for each case's own best design is a rough one, since the optimum is flat.
_REACH = 0.2  # of a typical size: its first moves
_SECONDS = 0.5  # its estimated cost
_FINEST_MOVE = 0.02  # of a typical size
_FINEST_MOVE_IF_SIMULATED = 0.07  # rougher still, where the formula is only an approximation


class Case(NamedTuple):
    """The line with every station's `field` multiplied by `factor`."""

    field: str
    factor: float
    measured: Measurement  # with the recommended sizes
    baseline: Measurement  # with the installed ones
    regret: float | None  # the profit, or else throughput, that sizing for these data would add, by formula


def cases(goal: Goal, sizing: Sizing) -> list[Case]:
    """Measure the recommended and the installed design with the MTTFs, or the MTTRs, off by `ERROR` either way."""
    job = goal.job
    if not len(job.space) or not len(job.models.network.modes.mttf):
        return []
    every_station = range(len(job.line.stations))
    changed_lines = []
    runs = []
    for field, factor in _CASES:
        changed = job.of(scaled_line(job.line, every_station, **{field: factor}))
        changed_lines.append(changed)
        runs += [(changed.models, sizing.sizes), (changed.models, job.space.installed)]
    measured = measure_together(runs, _PURPOSE, _COARSER * job.models.settings.precision)
    recommended = measured[0::2]
    installed = measured[1::2]
    regrets = _regrets(goal, sizing, changed_lines)
    return [
        Case(field, factor, recommended[k], installed[k], regrets[k])
        for k, (field, factor) in enumerate(_CASES)
    ]


def _regrets(goal: Goal, sizing: Sizing, changed_lines: Sequence[Job]) -> list[float | None]:
    """Return what sizing each changed line anew would add, or None for each where the formula cannot tell."""
    job = goal.job
    if goal.promises_throughput or (job.models.simulated and job.models.abilities.misses_random_cycles):
        return [None] * len(changed_lines)
    stretch = fitted_stretch(job, MeasuredDesign(sizing.sizes, sizing.measured.performance))
    design = goal.space.nearest(sizing.sizes)
    if job.models.simulated:
        # Start from the formula's own best design, or its own error would count as regret.
        design, _ = _improved(goal, stretch, design)
    regrets: list[float | None] = []
    for changed in changed_lines:
        _, gain = _improved(goal.for_job(changed), stretch, design)
        regrets.append(gain)
    return regrets


def _improved(goal: Goal, stretch: float, start: Designs) -> tuple[Designs, float]:
    """Return the stretched formula's best design near `start`, and what it gains over `start`."""
    problem = Problem.by_formula(goal, stretched(goal.job, stretch))
    finest_move = _FINEST_MOVE
    if goal.job.models.simulated:
        finest_move = _FINEST_MOVE_IF_SIMULATED
    old = problem.best(start)
    new = problem.best(descend(problem, start, reach=_REACH, seconds=_SECONDS, coarse=finest_move).design)
    gain = goal.value(new.throughput, new.load) - goal.value(old.throughput, old.load)
    return new.design, max(float(gain), 0.0)
