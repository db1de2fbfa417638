"""The designs along the whole curve of storage or capital against output, for one line or a plant."""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from evaluators.protocol import Floats
from evaluators.simulation.measuring import Measurement
from optimizer.correction.tuning import BRIEF, FULL, Care
from optimizer.designs.lattice import Designs
from optimizer.errors import InfeasibleError
from optimizer.goals import Budget, Goal, Kind, Profit, Total
from optimizer.job import Job
from optimizer.line.choice import choose
from optimizer.line.curve import least_load, load_of
from optimizer.plant.sharing import Plant
from optimizer.problem import SearchOptions
from optimizer.studies.most_profitable import has_best
from optimizer.studies.returns import profit
from optimizer.watch import Watch

_MOST_OF_THE_GAIN = 0.85  # of what endless buffers would add: where a curve without economics ends
_ALL_OF_THE_GAIN = 0.99
_PAST_THE_BEST, _PAST_THE_INSTALLED = 2.0, 1.5  # times their load, so that both stand well inside the curve
_ROUND_STEPS = (1, 1.5, 2, 2.5, 3, 4, 5, 6, 8, 10)
_GROWTHS = np.append(0, 2.0 ** np.arange(-2, 16, 0.5))  # typical stops' worth
_FILL = 0.6  # of a loop's places that hold a pallet, as it grows
_SHARING_ROUNDS = 2  # a point on a curve needs less care than a recommendation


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
    limited = not any((job.space.endless & (job.space.cost == 0)).any() for job in jobs)
    return Budget if limited and any(job.space.priced for job in jobs) else Total


def tradeoff(
    jobs: Sequence[Job], kind: Kind, most: float | None, count: int, options: SearchOptions, watch: Watch
) -> Tradeoff:
    """About `count` points up to `most`, or as far as is telling. Each line's share their random numbers."""
    workers, best = jobs[0].workers, None
    if has_best(jobs):
        goals = [(Profit(job), options) for job in jobs]
        best = workers.each(_best, goals, watch.part(0, 0.2), "Finding the most profitable point")
    least = sum(least_load(job, kind) for job in jobs)
    amounts = (
        np.linspace(least, most, count) if most is not None else round_amounts(jobs, kind, least, count, best)
    )
    designs = _designs(jobs, kind, amounts, options, watch.part(0.2, 0.7))
    if best and (most is None or _load(jobs, kind, best) <= most):
        designs.append(best)
    if not designs:
        raise InfeasibleError(
            f"Every design tried up to a {kind.name} of {amounts[-1]:g} locks up. Raise --{kind.name}.",
            kind.name,
        )
    by_load = {round(_load(jobs, kind, sizes), 6): sizes for sizes in designs}
    wanted = [by_load[load] for load in sorted(by_load)] + [
        [job.space.installed for job in jobs],
        *([best] if best else []),
    ]

    tasks = [(job, [sizes[n] for sizes in wanted]) for n, job in enumerate(jobs)]
    measured = workers.each(_measured, tasks, watch.part(0.7, 1), "Checking the points")
    points = [Point(sizes, [line[k] for line in measured]) for k, sizes in enumerate(wanted)]
    listed, installed = points[: len(by_load)], points[len(by_load)]
    # Where the top is flat, a point of the curve may turn out a little better than the search for profit.
    top = max([points[-1], *listed], key=lambda point: _profit(jobs, point)) if best else None
    return Tradeoff(listed, installed, top)


def _profit(jobs: Sequence[Job], point: Point) -> float:
    lines = zip(jobs, point.sizes, point.measured, strict=True)
    return sum(
        profit(job, made, float(job.space.capitals(sizes).sum()))[0] or 0 for job, sizes, made in lines
    )


def _designs(
    jobs: Sequence[Job], kind: Kind, amounts: Floats, options: SearchOptions, watch: Watch
) -> list[list[Floats]]:
    """Amounts at which a line can only lock up are left out."""
    workers, designs = jobs[0].workers, []
    if len(jobs) == 1:
        kind(jobs[0], float(amounts[-1]))  # refuses an end below the min sizes
        goals = [(kind(jobs[0], amount), options, None, BRIEF) for amount in amounts.tolist()]
        designs = [[sizes] for sizes in workers.each(_chosen, goals, watch, "Sizing each point")]
    else:
        plant = Plant(jobs, kind, float(amounts[-1]), options, watch.part(0, 0.2))
        for k, amount in enumerate(amounts.tolist()):
            watch.report(0.2 + 0.8 * k / len(amounts), "Sharing each point among the lines")
            shares = plant.share(amount, watch.quiet(), rounds=_SHARING_ROUNDS)
            tasks = [
                (goal, options, design, None if _formula_serves(goal.job) else BRIEF)
                for goal, design in zip(shares.goals, shares.designs, strict=True)
            ]
            designs.append(workers.each(_chosen, tasks, watch.quiet(), ""))
    running = ([sizes for sizes in point if sizes is not None] for point in designs)
    return [point for point in running if len(point) == len(jobs)]


def _formula_serves(job: Job) -> bool:
    """Whether its split is good enough for a point on a plant's curve."""
    return job.models.network.is_classic and not job.models.abilities.blind


def _best(goal: Profit, options: SearchOptions, watch: Watch) -> Floats:
    return choose(goal, options, None, watch, FULL).sizes


def _chosen(
    goal: Goal, options: SearchOptions, hint: Designs | None, care: Care | None, watch: Watch
) -> Floats | None:
    """With no `care`, the hint as it is. None if every design locks up.

    A design that is too dear to simulate over and over is left as the formula chose it.
    """
    if care is None and hint is not None:
        return goal.space.sizes(hint)
    try:
        if goal.job.models.simulated and goal.job.models.network.flow_is_open:
            rough = choose(goal, SearchOptions("quick"), hint, watch).sizes
            if goal.job.is_dear(rough, goal.job.space.installed):
                return rough
            hint = goal.space.nearest(rough)
        return choose(goal, options, hint, watch, care or BRIEF).sizes
    except InfeasibleError:
        return None


def _measured(job: Job, designs: list[Floats], watch: Watch) -> list[Measurement]:
    distinct = {sizes.tobytes(): sizes for sizes in designs}
    measured = dict(zip(distinct, job.models.measure(*distinct.values()), strict=True))
    return [measured[sizes.tobytes()] for sizes in designs]


def _load(jobs: Sequence[Job], kind: Kind, sizes: list[Floats]) -> float:
    return sum(load_of(job, kind, each) for job, each in zip(jobs, sizes, strict=True))


def round_amounts(
    jobs: Sequence[Job], kind: Kind, least: float, count: int, best: list[Floats] | None
) -> Floats:
    """Round amounts that pass the best point and what is installed."""
    most = _PAST_THE_BEST * _load(jobs, kind, best) if best else 0.0
    if most <= _PAST_THE_BEST * least:
        most = _load(jobs, kind, [_ample(job, kind, _MOST_OF_THE_GAIN) for job in jobs])
    # Amounts past the max sizes, or past all that can be gained, would buy the same design over again.
    useful = _load(jobs, kind, [_ample(job, kind, _ALL_OF_THE_GAIN) for job in jobs])
    most = min(most, max(useful, _load(jobs, kind, best) if best else 0.0))
    most = max(most, _PAST_THE_INSTALLED * _load(jobs, kind, [job.space.installed for job in jobs]))
    if most <= least:
        return np.array([least])
    rough = (most - least) / (count - 1)
    power = 10 ** math.floor(math.log10(rough))
    step = next(power * digit for digit in _ROUND_STEPS if power * digit >= rough)
    return np.append(least, step * (least // step + np.arange(1, count)))


def _ample(job: Job, kind: Kind, share: float) -> Floats:
    """Even growth that the formula says has this share of the gain."""
    space = job.space
    start = np.maximum(space.sizes(space.low if kind is Total else space.kept), space.transit)
    ladder = space.sizes(space.filled(space.nearest(start + space.scale * _GROWTHS[:, None]), _FILL))
    made = np.minimum(job.formula(ladder).throughput, job.bounds.demand)
    return ladder[max(1, int(np.argmax(made - made[0] >= share * (made.max() - made[0]))))]
