"""Making sure that a simulated line really reaches its target.

The curve is flat, so every bit of the interval's width costs storage. One long run gives the throughput of a design
near the answer. The answer is that design, moved until the low end of the interval meets the target, and a short run
of both on common random numbers measures the move. The long run's error is the same whichever move is chosen, so the
interval holds although that run took part in the choice.
"""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from evaluators.simulation.measuring import Measurement, measure
from evaluators.simulation.settings import WORK_CAP, Settings
from optimizer.correction.anchors import anchored
from optimizer.correction.formulas import MeasuredDesign, OffsetCorrected
from optimizer.designs.lattice import Designs
from optimizer.goals import Target
from optimizer.problem import Problem
from optimizer.searches.descent import descend, typical_of

_FIRST_PURPOSE, _LONG_PURPOSE, _MOVE_PURPOSE = range(200, 203)
_SHORT_PRECISION = 0.001  # of the first run, and of the short ones
_TARGET_ROUNDING = 1e-11  # as a share of the target

# The long run. Precisions are shares of throughput.
_SECONDS = 6.0  # for a run that is finer than the user asked for
_SPARE_WORK = 2  # times the work that a run is expected to need
_STORAGE_SHARE = 0.01  # the share of storage that the width of the interval should be worth
_SLOPE_SPAN = 0.2  # of the sizes, over which the worth of storage is taken
_FINEST = 1e-4  # a finer run saves too little storage
_COARSEST = 3e-4  # a coarser one saves too little time
_HEADROOM = 4  # half-widths that must fit between the target and the ceiling
_FINEST_NEAR_CEILING = 2e-5  # however little room there is
_LONG_SHARE = 0.85  # of the user's precision, which leaves room for the move's own error

# The move. Widths are in half-widths of the long run's interval.
_MOVE_WIDTH = 0.5  # a move that is known less well than this is worth a longer run
_REFINING_MARGIN = 1.2  # that run aims this much finer than is needed
_MOST_REFINING = 1 / 3  # of the precision of the run before
_MARGIN = 1.3  # to aim above the target: room for the errors of both runs
_MARGIN_GROWTH = 0.25  # more after each miss
_CLEAR = 3  # so far from the target, no finer run would change the verdict on a design
_MOST_MOVES = 8
_TRUST = 0.3  # of a size: the formula is best near where it was corrected
_LEAST_RADIUS = 2  # steps
_MOVE_REACH = 0.05  # a new aim moves the design only a little
_MOVE_SECONDS = 3.0


class Checked(NamedTuple):
    """A design with the measurement that it is judged by."""

    design: Designs
    measured: Measurement


def reaches(measured: Measurement, target: float) -> bool:
    """Tell whether the low end of the interval meets the target."""
    return measured.performance.throughput - _width(measured) >= target * (1 - _TARGET_ROUNDING)


def confirm(problem: Problem, design: Designs) -> Checked:
    """Return the cheapest design found that is shown to reach the target, or else the one that made the most."""
    models = problem.goal.job.models
    target = problem.goal.amount
    asked = models.settings.precision
    (measured,) = models.measure(
        problem.space.sizes(design), purpose=_FIRST_PURPOSE, precision=max(asked, _SHORT_PRECISION)
    )
    first = Checked(design, measured)
    precision = _long_run_precision(problem, first)
    aimed = _aimed(problem, first, _MARGIN * precision * target)

    is_clear = abs(measured.performance.throughput - target) > _CLEAR * _width(measured)
    is_final = is_clear and (aimed == design).all() and _width(measured) <= asked * target
    if problem.watch.stopped or is_final:
        return first
    if _width(measured) <= precision * target:
        return _moved_to_target(problem, first)
    settings = _long_run_settings(models.settings, measured, precision)
    (long_run,) = measure([(models.planner, problem.space.sizes(aimed))], settings, _LONG_PURPOSE)
    return _moved_to_target(problem, Checked(aimed, long_run))


def _moved_to_target(problem: Problem, anchor: Checked) -> Checked:
    """Move the design of the long run until it reaches the target with little to spare."""
    target = problem.goal.amount
    long_width = _width(anchor.measured)
    margin = _MARGIN * long_width
    precision = max(problem.goal.job.models.settings.precision, _SHORT_PRECISION)
    tried = {anchor.design.tobytes(): anchor}
    current = anchor
    for _ in range(_MOST_MOVES):
        spare = current.measured.performance.throughput - target
        if problem.watch.stopped or (reaches(current.measured, target) and spare <= margin + long_width / 2):
            break
        design = _aimed(problem, current, margin)
        if design.tobytes() in tried:
            current = tried[design.tobytes()]
            if reaches(current.measured, target):
                break
            if problem.best(design).violation and margin > _CLEAR * long_width:  # The target is out of reach.
                break
        else:
            measured, precision = _measured_beside(problem, anchor, design, precision)
            current = Checked(design, measured)
            tried[design.tobytes()] = current
        if not reaches(current.measured, target):
            margin = max(margin, _width(current.measured)) + _MARGIN_GROWTH * long_width

    passed = [each for each in tried.values() if reaches(each.measured, target)]
    if not passed:
        return max(tried.values(), key=lambda each: each.measured.performance.throughput)
    return min(passed, key=lambda each: float(problem.goal.loads(problem.space.sizes(each.design)).sum()))


def _measured_beside(
    problem: Problem, anchor: Checked, design: Designs, precision: float
) -> tuple[Measurement, float]:
    """Measure a move from the long run's design, more finely while that matters. Also return the last precision."""
    job = problem.goal.job
    target = problem.goal.amount
    long_width = _width(anchor.measured)
    finest = long_width / target
    anchors = [MeasuredDesign(problem.space.sizes(anchor.design), anchor.measured.performance)]
    while True:
        (measured,) = anchored(job, [problem.space.sizes(design)], anchors, precision, _MOVE_PURPOSE)
        throughput = measured.performance.throughput
        move_width = max(_width(measured) ** 2 - long_width**2, 0) ** 0.5 / (long_width or 1)
        undecided = throughput > target and not reaches(measured, target)
        too_wide = _width(measured) > job.models.settings.precision * throughput
        worth_refining = move_width > _MOVE_WIDTH and (undecided or too_wide)
        can_refine = precision > finest and measured.seconds <= _SECONDS
        if not (worth_refining and can_refine):
            return measured._replace(estimate=anchor.measured.estimate), precision
        precision = max(precision * max(_MOVE_WIDTH / move_width / _REFINING_MARGIN, _MOST_REFINING), finest)


def _aimed(problem: Problem, start: Checked, margin: float) -> Designs:
    """Return the best design for `margin` more than the target. It is near `start`, if that is enough."""
    job = problem.goal.job
    space = problem.space
    target = problem.goal.amount
    sizes = space.sizes(start.design)
    aim = min(target + margin, (target + job.bounds.ceiling) / 2)
    score = OffsetCorrected.at(problem.score, MeasuredDesign(sizes, start.measured.performance))
    problem = replace(problem, goal=Target(job, aim), score=score)
    scale = np.maximum(sizes - space.transit, typical_of(problem, start.design))
    radius = np.maximum(space.steps_in(_TRUST * scale), _LEAST_RADIUS)
    nearby = problem.within(start.design - radius, start.design + radius)
    design = descend(nearby, start.design, reach=_MOVE_REACH, seconds=_MOVE_SECONDS).design
    if problem.best(design).violation:
        return descend(problem, design, seconds=_MOVE_SECONDS).design
    return design


def _width(measured: Measurement) -> float:
    return measured.performance.ci95 or 0.0


def _long_run_precision(problem: Problem, first: Checked) -> float:
    """Return a precision as fine as the storage that it saves is worth, if that is affordable."""
    job = problem.goal.job
    throughput = first.measured.performance.throughput
    sizes = problem.space.sizes(first.design)
    larger = sizes + _SLOPE_SPAN * np.maximum(sizes - problem.space.transit, 0)
    as_is, with_more = job.formula(np.array([sizes, larger])).throughput
    worthwhile = np.clip(_STORAGE_SHARE * (with_more - as_is) / _SLOPE_SPAN / throughput, _FINEST, _COARSEST)
    below_ceiling = (1 - problem.goal.amount / job.bounds.ceiling) / _HEADROOM
    wanted = max(min(worthwhile, below_ceiling), _FINEST_NEAR_CEILING)
    affordable = _width(first.measured) / throughput * (first.measured.seconds / _SECONDS) ** 0.5
    return float(min(max(wanted, affordable), _LONG_SHARE * job.models.settings.precision))


def _long_run_settings(settings: Settings, first: Measurement, precision: float) -> Settings:
    """Return the settings for a run to `precision`, with no more work than the first run shows it to need."""
    refining = max(_width(first) / first.performance.throughput / precision, 1)
    seconds = _SPARE_WORK * first.seconds * refining**2
    if precision < _LONG_SHARE * settings.precision:  # It is finer than the user asked for.
        seconds = min(seconds, _SPARE_WORK * max(_SECONDS, first.seconds))
    effort = min(seconds / WORK_CAP, settings.effort)
    return replace(settings, precision=precision, effort=effort, enough=settings.precision)
