"""The designs along the whole curve of storage or capital against output, for one line or a plant."""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from evaluators.protocol import Floats
from evaluators.simulation.measuring import Measurement
from optimizer.correction.tuning import ROUNDS
from optimizer.goals import Budget, Goal, Kind, Profit, Total
from optimizer.job import Job
from optimizer.line.sizing import choose
from optimizer.plant.line_curve import least_load
from optimizer.plant.sharing import Plant
from optimizer.problem import SearchOptions
from optimizer.space import Designs
from optimizer.watch import Watch

_MOST_OF_THE_GAIN = 0.85  # of what endless buffers would add: where a curve without economics ends
_PAST_THE_BEST, _PAST_THE_INSTALLED = 2.0, 1.5  # times their load, so that both stand well inside the curve
_ROUND_STEPS = (1, 1.5, 2, 2.5, 3, 4, 5, 6, 8, 10)
_GROWTHS = np.append(0, 2.0 ** np.arange(-2, 16, 0.5))  # typical stops' worth
_POINT_ROUNDS, _SHARING_ROUNDS = 1, 3  # a point on a curve needs less care than a recommendation


class Point(NamedTuple):
    """For each line."""

    sizes: list[Floats]
    measured: list[Measurement]


class Tradeoff(NamedTuple):
    points: list[Point]  # by rising load
    installed: Point
    best: Point | None  # the most profitable; one of `points` if it lies within their range


def natural_kind(jobs: Sequence[Job]) -> Kind:
    """Capital, if there are costs and they limit every buffer that has no max."""
    limited = all(np.all(np.isfinite(job.space.most) | (job.space.cost > 0)) for job in jobs)
    return Budget if limited and any(job.space.priced for job in jobs) else Total


def _has_best(jobs: Sequence[Job]) -> bool:
    """Whether the economics are complete and storage is nowhere both free and endless."""
    return all(
        job.money and np.all(np.isfinite(job.space.most) | (job.space.cost + job.space.holding_cost > 0))
        for job in jobs
    )


def tradeoff(
    jobs: Sequence[Job], kind: Kind, most: float | None, count: int, options: SearchOptions, watch: Watch
) -> Tradeoff:
    """About `count` points up to `most`, or as far as is telling. Each line's share their random numbers."""
    workers, best = jobs[0].workers, None
    if _has_best(jobs):
        goals = [(Profit(job), options, None, len(ROUNDS)) for job in jobs]
        best = workers.each(_chosen, goals, watch.part(0, 0.2), "Finding the most profitable point")
    least = sum(least_load(job, kind) for job in jobs)
    amounts = (
        np.linspace(least, most, count) if most is not None else _amounts(jobs, kind, least, count, best)
    )
    designs = _designs(jobs, kind, amounts, options, watch.part(0.2, 0.7))
    if best and (most is None or _load(jobs, kind, best) <= most):
        designs.append(best)
    by_load = {round(_load(jobs, kind, sizes), 6): sizes for sizes in designs}
    wanted = [by_load[load] for load in sorted(by_load)] + [
        [job.space.installed for job in jobs],
        *([best] if best else []),
    ]

    tasks = [(job, [sizes[n] for sizes in wanted]) for n, job in enumerate(jobs)]
    measured = workers.each(_measured, tasks, watch.part(0.7, 1), "Checking the points")
    points = [Point(sizes, [line[k] for line in measured]) for k, sizes in enumerate(wanted)]
    return Tradeoff(points[: len(by_load)], points[len(by_load)], points[-1] if best else None)


def _designs(
    jobs: Sequence[Job], kind: Kind, amounts: Floats, options: SearchOptions, watch: Watch
) -> list[list[Floats]]:
    workers = jobs[0].workers
    if len(jobs) == 1:
        kind(jobs[0], float(amounts[-1]))  # refuses an end below the min sizes
        goals = [(kind(jobs[0], amount), options, None, _POINT_ROUNDS) for amount in amounts.tolist()]
        return [[sizes] for sizes in workers.each(_chosen, goals, watch, "Sizing each point")]
    plant, designs = Plant(jobs, kind, float(amounts[-1]), options, watch.part(0, 0.2)), []
    for k, amount in enumerate(amounts.tolist()):
        watch.report(0.2 + 0.8 * k / len(amounts), "Sharing each point among the lines")
        shares = plant.share(amount, watch.quiet(), rounds=_SHARING_ROUNDS)
        # The formula's split serves, except where it is blind.
        tasks = [
            (g, options, d, int(g.job.models.abilities.blind))
            for g, d in zip(shares.goals, shares.designs, strict=True)
        ]
        designs.append(workers.each(_chosen, tasks, watch.quiet(), ""))
    return designs


def _chosen(goal: Goal, options: SearchOptions, hint: Designs | None, rounds: int, watch: Watch) -> Floats:
    if hint is None or rounds:
        hint = choose(goal, options, hint, watch, rounds)[0].design
    space = goal.job.space
    # A point that buys nothing is the line as it stands, even where that lies between steps.
    unchanged = isinstance(goal, Budget) and space.allows_installed and (hint == space.kept).all()
    return space.installed if unchanged else space.sizes(hint)


def _measured(job: Job, designs: list[Floats], watch: Watch) -> list[Measurement]:
    distinct = {sizes.tobytes(): sizes for sizes in designs}
    measured = dict(zip(distinct, job.models.measure(*distinct.values()), strict=True))
    return [measured[sizes.tobytes()] for sizes in designs]


def _load(jobs: Sequence[Job], kind: Kind, sizes: list[Floats]) -> float:
    return float(
        sum((s if kind is Total else job.space.capitals(s)).sum() for job, s in zip(jobs, sizes, strict=True))
    )


def _amounts(jobs: Sequence[Job], kind: Kind, least: float, count: int, best: list[Floats] | None) -> Floats:
    """Round amounts that pass the best point and what is installed."""
    most = _PAST_THE_BEST * _load(jobs, kind, best) if best else 0.0
    if most <= _PAST_THE_BEST * least:
        most = _load(jobs, kind, [_ample(job, kind) for job in jobs])
    most = max(most, _PAST_THE_INSTALLED * _load(jobs, kind, [job.space.installed for job in jobs]))
    if most <= least:
        return np.array([least])
    rough = (most - least) / (count - 1)
    power = 10 ** math.floor(math.log10(rough))
    step = next(power * digit for digit in _ROUND_STEPS if power * digit >= rough)
    return np.append(least, step * (least // step + np.arange(1, count)))


def _ample(job: Job, kind: Kind) -> Floats:
    """Even growth that the formula says has most of the gain."""
    space = job.space
    start = space.sizes(space.low if kind is Total else space.kept)
    ladder = space.sizes(space.nearest(start + job.space.scale * _GROWTHS[:, None]))
    made = np.minimum(job.formula(ladder).throughput, job.bounds.demand)
    return ladder[max(1, int(np.argmax(made - made[0] >= _MOST_OF_THE_GAIN * (made[-1] - made[0]))))]
