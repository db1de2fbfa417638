"""The most profitable design, where a total, budget or target is past it."""

from collections.abc import Sequence

import numpy as np

from evaluators.protocol import Floats
from optimizer.goals import Goal, Profit, Target, Total
from optimizer.job import Job
from optimizer.line.sizing import Sizing, size_line
from optimizer.problem import Problem, SearchOptions
from optimizer.searches.descent import descend, first_design
from optimizer.studies.alternatives import Alternative, formula_of, summed
from optimizer.watch import Watch
from scenarios.errors import InputError

_ROUGHLY = 0.03  # of a typical size, for a first look at the most profitable point
_WORTH_NAMING = 0.005  # of its profit gain: a design that loses less is at the most profitable point


def has_best(jobs: Sequence[Job]) -> bool:
    """Whether the economics are complete and storage is nowhere both free and endless."""
    return all(
        job.money and not (job.space.endless & (job.space.cost + job.space.holding_cost == 0)).any()
        for job in jobs
    )


def most_profitable(goals: Sequence[Goal], sizings: Sequence[Sizing], watch: Watch) -> Alternative | None:
    """What sizing for profit gives, if that takes less of what the goals ask for and clearly earns more."""
    jobs = [goal.job for goal in goals]
    if isinstance(goals[0], Profit) or not has_best(jobs) or watch.stopped:
        return None
    try:
        profits = [Profit(job) for job in jobs]
    except InputError:  # The method gives no levels for the holding costs.
        return None
    workers = jobs[0].workers
    looks = workers.each(
        _first_look,
        list(zip(goals, profits, sizings, strict=True)),
        watch.part(0, 0.2),
        "Looking for the most profitable point",
    )
    if sum(looks) >= 0:
        return None
    tasks = [(goal, SearchOptions(), None) for goal in profits]
    best = workers.each(size_line, tasks, watch.part(0.2, 1), "Finding the most profitable point")
    asked, found = summed(jobs, sizings), summed(jobs, best)
    if watch.stopped or asked.profit_gain is None or found.profit_gain is None:
        return None
    excess = sum(
        _extent(goal, new.sizes, new.measured.performance.throughput)
        - _extent(goal, old.sizes, old.measured.performance.throughput)
        for goal, new, old in zip(goals, best, sizings, strict=True)
    )
    doubt = max(
        np.hypot(asked.profit_gain_ci95 or 0, found.profit_gain_ci95 or 0),
        _WORTH_NAMING * abs(found.profit_gain),
    )
    if excess >= 0 or found.profit_gain - asked.profit_gain <= doubt:
        return None
    return Alternative([each.sizes for each in best], [each.measured for each in best], found)


def _first_look(goal: Goal, profit: Profit, sizing: Sizing, watch: Watch) -> float:
    """By formula, how much further the most profitable design goes than the recommended one."""
    problem = Problem.by_formula(profit, formula_of(goal.job, sizing))
    start = problem.best(np.array([first_design(problem), profit.space.nearest(sizing.sizes)])).design
    best = problem.best(descend(problem, start, coarse=_ROUGHLY).design)
    advised = _extent(goal, sizing.sizes, sizing.measured.performance.throughput)
    return _extent(goal, profit.space.sizes(best.design), float(best.throughput)) - advised


def _extent(goal: Goal, sizes: Floats, throughput: float) -> float:
    """How far a design goes, in what the goal's amount measures."""
    space = goal.job.space
    if isinstance(goal, Target):
        return throughput
    return space.storage(sizes) if isinstance(goal, Total) else float(space.capitals(sizes).sum())
