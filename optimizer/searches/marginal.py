"""The procedure of Van Oudheusden and Janssens: the best split of each growing total, until growth stops paying.

With A the availability and T the total, they stop where dA/dT falls below

    c = yearly cost of a unit of storage / (margin x yearly output at the failure-free rate).

That rule finds the best profit only if every unit costs the same and each gains less than the one before. So the
totals grow on past it, until no larger one could win, and the best total is kept.
"""

import math
from dataclasses import replace

import numpy as np

from optimizer.designs.lattice import Designs
from optimizer.goals import Goal, Total
from optimizer.job import Job
from optimizer.problem import Found, Problem, Ranked, Step
from optimizer.searches import grid
from optimizer.searches.descent import descend, improve

_TOTALS = 60  # up to the expected answer; more than this are taken several units at a time
_FEWEST_TOTALS, _SECONDS = 8, 2.0  # where scores are dear
_EVERY_SPLIT = 0.05  # seconds that listing all splits of one total may take
_SHOWN_BEYOND = 3  # totals past the answer, to show the slope falling below c
_REACH = 0.1  # of a descent from the split of the total before
_SPLIT_SECONDS, _LAST_SECONDS = (
    0.5,
    10.0,
)  # for the descent at one total, and for the one that ends the search


def threshold(job: Job) -> float | None:
    """c, at the mean cost of the buffers that can grow, each taken as half full."""
    space, money = job.space, job.money
    growing = (space.kept < space.high) & (space.weight > 0)
    if money is None or not money.value or not growing.any():
        return None
    yearly = space.cost * money.annuity + space.holding_cost / 2
    return float((yearly[growing] / space.weight[growing]).mean() / (money.value * job.bounds.nominal))


def marginal(problem: Problem, start: Designs) -> Found:
    """`start` only tells how far the totals may have to grow."""
    space = problem.space
    if not space.has_slots:
        return _grown(problem, start)
    # Totals are made of whole steps. Installed sizes that lie between steps get their turn afterwards.
    stepped = space.on_steps()
    found = _grown(replace(problem, space=stepped), stepped.nearest(space.sizes(start)))
    start = problem.best(np.array([space.nearest(stepped.sizes(found.design)), start])).design
    designs = grid.candidates(problem, start, grid.capacity(problem, _SECONDS))
    last = improve(problem, start) if designs is None else grid.exhaust(problem, start, designs)
    return last._replace(steps=found.steps)


def _grown(problem: Problem, start: Designs) -> Found:
    goal, space = problem.goal, problem.space
    first, expected = (space.storage(space.sizes(design)) for design in (space.low, start))
    last = goal.filler.total if isinstance(goal, Total) else space.storage(space.sizes(space.high))
    filler = Total(goal.job, expected).filler
    unit = filler.slack or filler.unit
    totals = int(np.clip(_SECONDS / (problem.cost * len(space) ** 3), _FEWEST_TOTALS, _TOTALS))
    stride = unit * max(1, math.ceil((expected - first) / totals / unit))
    splits: dict[float, Ranked] = {}
    exhaustive = stride == unit and not filler.slack

    def visit(total: float, near: Designs) -> Ranked:
        nonlocal exhaustive
        split, complete = _best_split(problem, total, near)
        exhaustive = complete and (exhaustive or isinstance(goal, Total))
        return splits.setdefault(space.storage(space.sizes(split.design)), split)

    total = first
    split = best = visit(total, space.low)
    while total < last and not problem.watch.stopped:
        problem.watch.report(total / (expected or 1), "Growing the total")
        total = min(total + stride, last)
        split = visit(total, split.design)
        best = best.better(split)
        if _least_load(goal, total) > goal.most_load(float(best.violation), float(best.merit)) * (1 + 1e-9):
            break
        if total - first > 2 * (expected - first) + totals * unit:
            exhaustive = False
            break
    while stride > unit and not isinstance(goal, Total) and not problem.watch.stopped:
        stride, centre = unit * math.ceil(stride / unit / 2), best
        for total in np.clip(
            space.storage(space.sizes(centre.design)) + np.array([-stride, stride]), first, last
        ):
            best = best.better(visit(total, centre.design))

    found = Found(best.design, "heuristic" if problem.noisy else "proven")
    if not exhaustive or problem.watch.stopped:
        # Where buffers differ in cost, the split with the most output is not the one that serves the goal best.
        found = descend(
            problem, problem.best(np.array([best.design, start])).design, reach=_REACH, seconds=_LAST_SECONDS
        )
        final = problem.ranked(found.design[None]).row(0)
        splits[space.storage(space.sizes(found.design))] = final
    return found._replace(steps=_steps(problem, splits, space.storage(space.sizes(found.design))))


def _best_split(problem: Problem, total: float, near: Designs) -> tuple[Ranked, bool]:
    """Ranked by the problem's own goal, and whether every split was tried."""
    goal = Total(problem.goal.job, total)
    same = replace(problem, goal=goal, watch=problem.watch.quiet())
    if problem.space.is_pallets.any():
        same = same.within(
            problem.space.low, np.where(problem.space.is_pallets, goal.space.high, problem.space.high)
        )
    designs = grid.candidates(same, near, grid.capacity(same, _EVERY_SPLIT))
    if designs is None:
        return problem.ranked(descend(same, near, reach=_REACH, seconds=_SPLIT_SECONDS).design[None]).row(
            0
        ), False
    scored = problem.ranked(designs)
    if isinstance(problem.goal, Total):
        return scored.row(int(scored.merit.argmax())), True
    return scored.best(), True


def _least_load(goal: Goal, total: float) -> float:
    """A bound on the load of any design of this total: the cheapest units first, and no fixed costs."""
    space = goal.space
    counted = space.weight > 0
    weight, beyond = space.weight[counted], np.maximum(space.base, space.installed)
    prices = (goal.loads(beyond + 2) - goal.loads(beyond + 1))[counted] / weight
    order = np.argsort(prices)
    room = (np.maximum(space.sizes(space.high) - beyond, 0)[counted] * weight)[order]
    bought = np.clip(total - space.storage(beyond) - np.cumsum(room) + room, 0, room)
    return float(bought @ prices[order]) if goal.costed else total


def _steps(problem: Problem, splits: dict[float, Ranked], chosen: float) -> tuple[Step, ...]:
    totals = sorted(total for total, split in splits.items() if split.throughput > 0)
    steps: list[Step] = []
    for total in totals[: int(np.searchsorted(totals, chosen, side="right")) + _SHOWN_BEYOND]:
        availability = float(splits[total].throughput) / problem.goal.job.bounds.nominal
        slope = (availability - steps[-1].availability) / (total - steps[-1].total) if steps else None
        steps.append(Step(total, problem.space.sizes(splits[total].design), availability, slope))
    return tuple(steps)
