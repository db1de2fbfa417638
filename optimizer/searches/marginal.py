"""The procedure of Van Oudheusden and Janssens: the best split of each growing total, until growth stops paying.

With A the availability and T the total, they stop where dA/dT falls below

    c = yearly cost of a unit of storage / (margin x yearly output at the failure-free rate).

That rule finds the best profit only if every unit costs the same and each gains less than the one before. So the
totals grow on past it, until no larger one could win, and the best total is kept.
"""

import math
from dataclasses import replace

import numpy as np

from optimizer.designs.lattice import ROUNDING, Designs
from optimizer.goals import Goal, Total
from optimizer.job import Job
from optimizer.problem import BestSplit, Found, Problem, Ranked
from optimizer.searches import grid
from optimizer.searches.descent import descend
from optimizer.searches.toggling import improve

# The number of totals up to the expected answer. Where there are more, they grow by several units at a time.
_MOST_TOTALS = 60
_FEWEST_TOTALS = 8  # where scoring is slow
_SECONDS = 2.0  # for visiting the totals, and as much again for trying the sizes between steps
_EVERY_SPLIT_SECONDS = 0.05  # that scoring all splits of one total may take
_SHOWN_BEYOND = 3  # totals past the answer, to show the slope falling below c
_REACH = 0.1  # of a descent from the split of the total before, which is close
_SPLIT_SECONDS = 0.5  # for the descent at one total
_LAST_SECONDS = 10.0  # for the descent that ends the search


def threshold(job: Job) -> float | None:
    """Return c, at the mean cost of the buffers that can grow, each taken as half full."""
    space = job.space
    money = job.money
    growing = (space.kept < space.high) & (space.weight > 0)
    if money is None or not money.value or not growing.any():
        return None
    yearly = space.cost * money.annuity + space.holding_cost / 2
    return float(
        (yearly[growing] / space.weight[growing]).mean() / (money.value * job.bounds.ceiling_without_stops)
    )


def marginal(problem: Problem, start: Designs) -> Found:
    """Run the procedure. `start` tells how far the totals may have to grow."""
    space = problem.space
    if not space.has_slots:
        return _GrowingTotals(problem, start).search()
    # Totals are made of whole steps. Installed sizes that lie between steps get their turn afterwards.
    stepped = space.on_steps()
    found = _GrowingTotals(replace(problem, space=stepped), stepped.nearest(space.sizes(start))).search()
    start = problem.best(np.array([space.nearest(stepped.sizes(found.design)), start])).design
    designs = grid.candidates(problem, start, grid.affordable(problem, _SECONDS))
    if designs is None:
        return improve(problem, start)._replace(steps=found.steps)
    return grid.exhaust(problem, start, designs)._replace(steps=found.steps)


class _GrowingTotals:
    """One run of the procedure on a space of whole steps, with the best split of each total that it has visited."""

    def __init__(self, problem: Problem, start: Designs) -> None:
        self._problem = problem
        self._start = start
        self._splits: dict[float, Ranked] = {}
        self._first = self._storage(problem.space.low)
        self._expected = self._storage(start)
        if problem.goal.fills_amount:
            self._last = problem.goal.filler.total
        else:
            self._last = self._storage(problem.space.high)
        filler = Total(problem.goal.job, self._expected).filler
        self._unit = filler.slack or filler.unit
        affordable = _SECONDS / (problem.cost * len(problem.space) ** 3)
        self._count = int(np.clip(affordable, _FEWEST_TOTALS, _MOST_TOTALS))
        units_a_stride = math.ceil((self._expected - self._first) / self._count / self._unit)
        self._stride = self._unit * max(1, units_a_stride)
        # This stays true for as long as no design that could be the best has been missed.
        self._exhaustive = self._stride == self._unit and not filler.slack

    def search(self) -> Found:
        problem = self._problem
        best = self._grow()
        if not problem.goal.fills_amount:
            best = self._refine(best)
        if not self._exhaustive or problem.watch.stopped:
            # Where buffers differ in cost, the split with the most output is not the one that serves the goal best.
            start = problem.best(np.array([best.design, self._start])).design
            found = descend(problem, start, reach=_REACH, seconds=_LAST_SECONDS)
            self._splits[self._storage(found.design)] = problem.ranked(found.design[None]).row(0)
        elif problem.noisy:
            found = Found(best.design, "heuristic")
        else:
            found = Found(best.design, "proven")
        return found._replace(steps=self._steps(self._storage(found.design)))

    def _grow(self) -> Ranked:
        """Visit ever larger totals until none could win, and return the best split."""
        goal = self._problem.goal
        watch = self._problem.watch
        furthest = 2 * (self._expected - self._first) + self._count * self._unit
        total = self._first
        split = self._visit(total, self._problem.space.low)
        best = split
        while total < self._last and not watch.stopped:
            watch.report(total / (self._expected or 1), "Growing the total")
            total = min(total + self._stride, self._last)
            split = self._visit(total, split.design)
            best = best.better(split)
            most_load = goal.most_load(float(best.violation), float(best.merit))
            if _least_load(goal, total) > most_load * (1 + ROUNDING):
                break
            if total - self._first > furthest:
                self._exhaustive = False
                break
        return best

    def _refine(self, best: Ranked) -> Ranked:
        """Visit the totals on both sides of the best, in strides that halve down to one unit."""
        stride = self._stride
        while stride > self._unit and not self._problem.watch.stopped:
            stride = self._unit * math.ceil(stride / self._unit / 2)
            centre = best.design
            totals = self._storage(centre) + np.array([-stride, stride])
            for total in np.clip(totals, self._first, self._last):
                best = best.better(self._visit(total, centre))
        return best

    def _visit(self, total: float, near: Designs) -> Ranked:
        split, tried_all = _best_split(self._problem, total, near)
        if self._problem.goal.fills_amount:  # Only the last total can be the answer.
            self._exhaustive = tried_all
        elif not tried_all:
            self._exhaustive = False
        return self._splits.setdefault(self._storage(split.design), split)

    def _steps(self, chosen: float) -> tuple[BestSplit, ...]:
        """List the totals that run, up to a few past the chosen one."""
        totals = sorted(total for total, split in self._splits.items() if split.throughput > 0)
        shown = int(np.searchsorted(totals, chosen, side="right")) + _SHOWN_BEYOND
        steps: list[BestSplit] = []
        for total in totals[:shown]:
            split = self._splits[total]
            availability = float(split.throughput) / self._problem.goal.job.bounds.ceiling_without_stops
            slope = None
            if steps:
                slope = (availability - steps[-1].availability) / (total - steps[-1].total)
            steps.append(BestSplit(total, self._problem.space.sizes(split.design), availability, slope))
        return tuple(steps)

    def _storage(self, design: Designs) -> float:
        space = self._problem.space
        return space.storage(space.sizes(design))


def _best_split(problem: Problem, total: float, near: Designs) -> tuple[Ranked, bool]:
    """Return the best split of a total, as the problem's own goal ranks it, and whether every split was tried."""
    space = problem.space
    goal = Total(problem.goal.job, total)
    splitting = replace(problem, goal=goal, watch=problem.watch.quiet())
    if space.is_pallets.any():
        splitting = splitting.within(space.low, np.where(space.is_pallets, goal.space.high, space.high))
    designs = grid.candidates(splitting, near, grid.affordable(splitting, _EVERY_SPLIT_SECONDS))
    if designs is None:
        found = descend(splitting, near, reach=_REACH, seconds=_SPLIT_SECONDS)
        return problem.ranked(found.design[None]).row(0), False
    scored = problem.ranked(designs)
    if problem.goal.fills_amount:  # On the way to the amount every split falls short, so go by merit alone.
        return scored.row(int(scored.merit.argmax())), True
    return scored.best(), True


def _least_load(goal: Goal, total: float) -> float:
    """Return a bound on the load of any design of this total: the cheapest units first, and no fixed costs."""
    if not goal.costed:
        return total
    space = goal.space
    counted = space.weight > 0
    weight = space.weight[counted]
    owned = np.maximum(space.base, space.installed)
    prices = (goal.loads(owned + 2) - goal.loads(owned + 1))[counted] / weight
    cheapest_first = np.argsort(prices)
    room = (np.maximum(space.sizes(space.high) - owned, 0)[counted] * weight)[cheapest_first]
    bought = np.clip(total - space.storage(owned) - np.cumsum(room) + room, 0, room)
    return float(bought @ prices[cheapest_first])
