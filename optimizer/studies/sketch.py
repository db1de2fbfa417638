"""A quick trade-off curve around a finished sizing, for its report.

The sizing has measured both the installed and the recommended design. The formula is fitted to those two, and finds
the curve's other designs. One short run of them all then gives their figures.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from evaluators.protocol import Floats
from evaluators.simulation.measuring import Measurement
from optimizer.correction.anchors import anchored
from optimizer.correction.formulas import MeasuredDesign, matched
from optimizer.goals import TOTAL_ROUNDING, GoalType
from optimizer.job import Job
from optimizer.line.curve import Curve, joint_front
from optimizer.plant.sharing import weights
from optimizer.studies.tradeoff import Tradeoff, points_from, sizes_of_line, spent_by_plant
from optimizer.watch import Watch

_COARSER = 6  # than the user's precision: a line's width on the picture
# Where several lines share, each one's curve is drawn at these multiples of its recommended amount.
_LINE_AMOUNTS = np.array([0, 0.3, 0.6, 1.5, 2.2])
_NEAR = 0.3  # of the amounts' spacing: a design that the sizing found this near to an amount stands for it
_PURPOSE = 610  # of the random numbers


class SizedDesigns(NamedTuple):
    """The designs that a sizing found for one line."""

    advised: MeasuredDesign
    installed: MeasuredDesign
    others: list[Floats]  # the sizes of its cheaper options, and of its most profitable design


def sketch(
    lines: Sequence[Job], seen: Sequence[SizedDesigns], kind: GoalType, amounts: Floats, watch: Watch
) -> Tradeoff:
    """Return about one point for each of the evenly rising `amounts`. The recommended design is one of the points."""
    workers = lines[0].workers
    room = float(amounts[-1]) - sum(kind.least_spent(job) for job in lines)  # beyond what the min sizes take
    near = _NEAR * room / len(amounts)

    drawing_tasks = []
    for job, found in zip(lines, seen, strict=True):
        if len(lines) == 1:
            own_amounts = _amounts_without_a_design(job, found, kind, amounts, near)
        else:
            own_amounts = _amounts_around_share(job, found, kind, room / len(lines))
        drawing_tasks.append((job, found, kind, kind.least_spent(job) + room, own_amounts))
    curves = workers.each(_line_curve, drawing_tasks, watch.part(0, 0.5), "Drawing each line's curve")

    designs = _plant_designs(curves, seen, amounts, near)
    designs.append([job.space.installed for job in lines])
    measuring_tasks = [(job, seen[n], sizes_of_line(designs, n)) for n, job in enumerate(lines)]
    measured = workers.each(_measure_line, measuring_tasks, watch.part(0.5, 1), "Checking the points")
    points = points_from(designs, measured)
    return Tradeoff(points[:-1], installed=points[-1], best=None)


def _amounts_without_a_design(
    job: Job, seen: SizedDesigns, kind: GoalType, amounts: Floats, near: float
) -> Floats:
    """Return the first amount, and those that no design of the sizing is `near` to."""
    covered = np.array([kind.spent(job, sizes) for sizes in (seen.advised.sizes, *seen.others)])
    distances = abs(amounts[:, None] - covered).min(axis=1)
    return np.append(amounts[0], amounts[distances > near])


def _amounts_around_share(job: Job, seen: SizedDesigns, kind: GoalType, even_share: float) -> Floats:
    """Return amounts for one line of a plant. They lie around its recommended one, and reach at least `even_share`."""
    least = kind.least_spent(job)
    recommended = kind.spent(job, seen.advised.sizes)
    return least + max(recommended - least, even_share / _LINE_AMOUNTS[-1]) * _LINE_AMOUNTS


def _line_curve(
    job: Job, seen: SizedDesigns, kind: GoalType, most: float, amounts: Floats, watch: Watch
) -> Curve:
    formula = matched(job, [seen.advised, seen.installed])
    curve = Curve.blank(job, kind, most, formula).through([seen.advised.sizes, *seen.others])
    return curve.extended(amounts, watch)


def _plant_designs(
    curves: Sequence[Curve], seen: Sequence[SizedDesigns], amounts: Floats, near: float
) -> list[list[Floats]]:
    """Return the recommended design and the plant's best design near each amount, by rising amount."""
    lines = [curve.job for curve in curves]
    line_weights, _ = weights(lines)
    worths = [curve.worth * weight for curve, weight in zip(curves, line_weights, strict=True)]
    front = joint_front([curve.loads for curve in curves], worths)
    loads = np.sum([curve.loads[front[:, n]] for n, curve in enumerate(curves)], axis=0)

    recommended = [found.advised.sizes for found in seen]
    recommended_load = spent_by_plant(lines, curves[0].kind, recommended)
    by_load = {recommended_load: recommended}
    nearest_to_amounts = np.unique(abs(loads[:, None] - amounts).argmin(axis=0))
    for k in nearest_to_amounts.tolist():
        least_distance = near
        if k == 0:  # The curve's start is left out only if it is the recommended design itself.
            least_distance = TOTAL_ROUNDING
        if abs(loads[k] - recommended_load) <= least_distance:
            continue
        if all(_is_worth_showing(curve, front[k, n], seen[n]) for n, curve in enumerate(curves)):
            by_load[loads[k]] = [curve.sizes[front[k, n]] for n, curve in enumerate(curves)]
    return [by_load[load] for load in sorted(by_load)]


def _is_worth_showing(curve: Curve, point: int, seen: SizedDesigns) -> bool:
    """Return whether the design runs, and needs no engine so slow that a picture is not worth its time."""
    return curve.throughput[point] > 0 and not curve.job.is_slow_to_simulate(
        curve.sizes[point], seen.advised.sizes
    )


def _measure_line(job: Job, seen: SizedDesigns, designs: list[Floats], watch: Watch) -> list[Measurement]:
    precision = _COARSER * job.models.settings.precision
    return anchored(job, designs, [seen.advised, seen.installed], precision, _PURPOSE)
