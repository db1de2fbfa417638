"""Finding the most profitable design, where the user's total, budget or target goes past it."""

from collections.abc import Sequence

import numpy as np

from optimizer.goals import Goal, Profit
from optimizer.job import Job
from optimizer.line.sizing import Sizing, size_line
from optimizer.problem import Problem, SearchOptions
from optimizer.searches.descent import descend
from optimizer.searches.starts import first_design
from optimizer.studies.alternatives import Alternative, corrected_formula, plant_returns
from optimizer.studies.returns import Returns
from optimizer.watch import Watch
from scenarios.errors import InputError

_ROUGHLY = 0.03  # of a typical size, for a first look at the most profitable point
_WORTH_NAMING = 0.005  # of its profit gain: a design that falls short by less is at the most profitable point


def has_most_profitable(lines: Sequence[Job]) -> bool:
    """Return whether profit has a maximum: the economics are complete, and no storage is both free and endless."""
    for job in lines:
        free = job.space.cost + job.space.holding_cost == 0
        if job.money is None or (free & job.space.endless).any():
            return False
    return True


def most_profitable(goals: Sequence[Goal], sizings: Sequence[Sizing], watch: Watch) -> Alternative | None:
    """Return what sizing for profit gives, if that takes less of what the goals ask for and clearly earns more."""
    lines = [goal.job for goal in goals]
    if goals[0].maximises_profit or not has_most_profitable(lines) or watch.stopped:
        return None
    try:
        profit_goals = [Profit(job) for job in lines]
    except InputError:  # The method gives no levels for the holding costs.
        return None
    workers = lines[0].workers

    looks = list(zip(goals, profit_goals, sizings, strict=True))
    roughly_further = workers.each(
        _first_look, looks, watch.part(0, 0.2), "Looking for the most profitable point"
    )
    if sum(roughly_further) >= 0:
        return None

    tasks = [(goal, SearchOptions(), None) for goal in profit_goals]
    best = workers.each(size_line, tasks, watch.part(0.2, 1), "Finding the most profitable point")
    further = sum(
        _extent(goal, new) - _extent(goal, old) for goal, new, old in zip(goals, best, sizings, strict=True)
    )
    best_returns = plant_returns(lines, best)
    if watch.stopped or further >= 0 or not _clearly_earns_more(best_returns, plant_returns(lines, sizings)):
        return None
    return Alternative([sizing.sizes for sizing in best], [sizing.measured for sizing in best], best_returns)


def _first_look(goal: Goal, profit_goal: Goal, sizing: Sizing, watch: Watch) -> float:
    """Estimate by formula how much further the most profitable design goes than the recommended one."""
    problem = Problem.by_formula(profit_goal, corrected_formula(goal.job, sizing))
    starts = np.array([first_design(problem), profit_goal.space.nearest(sizing.sizes)])
    found = descend(problem, problem.best(starts).design, coarse=_ROUGHLY)
    best = problem.best(found.design)
    return goal.extent(profit_goal.space.sizes(best.design), float(best.throughput)) - _extent(goal, sizing)


def _extent(goal: Goal, sizing: Sizing) -> float:
    """Return how far a sizing's design goes, in what the goal's amount measures."""
    return goal.extent(sizing.sizes, sizing.measured.performance.throughput)


def _clearly_earns_more(best: Returns, recommended: Returns) -> bool:
    """Return whether the difference in profit is both beyond the simulation's noise and large enough to matter."""
    if best.profit_gain is None or recommended.profit_gain is None:
        return False
    noise = np.hypot(recommended.profit_gain_ci95 or 0, best.profit_gain_ci95 or 0)
    least_that_counts = max(noise, _WORTH_NAMING * abs(best.profit_gain))
    return best.profit_gain - recommended.profit_gain > least_that_counts
