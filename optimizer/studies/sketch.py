"""A quick trade-off curve around a finished sizing, for its report.

The sizing has measured both the installed and the recommended design. Those fix the formula, whose best designs
are then drawn from the ones already found. One short run of them all gives their figures.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from evaluators.protocol import Floats
from evaluators.simulation.measuring import Measurement
from optimizer.correction.anchors import anchored
from optimizer.correction.formulas import Known, matched
from optimizer.goals import SUMMED, Kind
from optimizer.job import Job
from optimizer.line.curve import Curve, joint_front, least_load, load_of
from optimizer.plant.sharing import weights
from optimizer.studies.tradeoff import Point, Tradeoff
from optimizer.watch import Watch

_COARSER = 6  # than the user's precision: a line's width on the picture
_OWN_SHARES = np.array([0, 0.3, 0.6, 1.5, 2.2])  # of a line's recommended load, where several lines share
_SEEN = 0.3  # of the amounts' spacing: a design that is known this near to an amount stands for it
_PURPOSE = 610


class Seen(NamedTuple):
    """What a sizing found for one line."""

    advised: Known
    installed: Known
    others: list[Floats]


def sketch(jobs: Sequence[Job], seen: Sequence[Seen], kind: Kind, amounts: Floats, watch: Watch) -> Tradeoff:
    """A point for each of the evenly rising `amounts`. The recommended design is one of the points."""
    workers = jobs[0].workers
    floors = [least_load(job, kind) for job in jobs]
    room = float(amounts[-1]) - sum(floors)
    near = _SEEN * room / len(amounts)
    advised = [load_of(job, kind, each.advised.sizes) for job, each in zip(jobs, seen, strict=True)]
    if len(jobs) == 1:
        known = np.array(
            [load_of(jobs[0], kind, sizes) for sizes in (seen[0].advised.sizes, *seen[0].others)]
        )
        rungs = [np.append(amounts[0], amounts[abs(amounts[:, None] - known).min(axis=1) > near])]
    else:
        even = room / len(jobs) / _OWN_SHARES[-1]
        rungs = [
            floor + max(load - floor, even) * _OWN_SHARES for floor, load in zip(floors, advised, strict=True)
        ]
    tasks = [(job, seen[n], kind, floors[n] + room, rungs[n]) for n, job in enumerate(jobs)]
    curves = workers.each(_drawn, tasks, watch.part(0, 0.5), "Drawing each line's curve")

    front = joint_front(
        [c.loads for c in curves], [c.worth * w for c, w in zip(curves, weights(jobs)[0], strict=True)]
    )
    loads = np.sum([curve.loads[front[:, n]] for n, curve in enumerate(curves)], axis=0)
    designs: dict[float, list[Floats]] = {sum(advised): [each.advised.sizes for each in seen]}
    for k in np.unique(abs(loads[:, None] - amounts).argmin(axis=0)).tolist():
        points = list(zip(curves, front[k], strict=True))
        apart = abs(loads[k] - sum(advised)) > (near if k else SUMMED)
        if apart and all(_shown(*point, each) for point, each in zip(points, seen, strict=True)):
            designs[loads[k]] = [curve.sizes[point] for curve, point in points]
    wanted = [*(designs[load] for load in sorted(designs)), [job.space.installed for job in jobs]]
    checks = [(job, seen[n], [sizes[n] for sizes in wanted]) for n, job in enumerate(jobs)]
    measured = workers.each(_measured, checks, watch.part(0.5, 1), "Checking the points")
    *listed, installed = (Point(sizes, [line[k] for line in measured]) for k, sizes in enumerate(wanted))
    return Tradeoff(listed, installed, None)


def _drawn(job: Job, seen: Seen, kind: Kind, most: float, rungs: Floats, watch: Watch) -> Curve:
    curve = Curve.blank(job, kind, most, matched(job, [seen.advised, seen.installed]))
    return curve.through([seen.advised.sizes, *seen.others]).extended(rungs, watch)


def _shown(curve: Curve, point: int, seen: Seen) -> bool:
    """A design that needs a slow engine is not worth its time in a picture."""
    return curve.throughput[point] > 0 and not curve.job.is_dear(curve.sizes[point], seen.advised.sizes)


def _measured(job: Job, seen: Seen, designs: list[Floats], watch: Watch) -> list[Measurement]:
    return anchored(
        job, designs, [seen.advised, seen.installed], _COARSER * job.models.settings.precision, _PURPOSE
    )
