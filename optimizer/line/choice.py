"""The search for one line's design, by whichever means its models call for."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from evaluators.protocol import CostFunction, Floats
from optimizer.correction.search import CorrectedSearch
from optimizer.correction.tuning import FULL, Schedule
from optimizer.designs.lattice import NO_SLOT, ROUNDING, Designs
from optimizer.errors import InfeasibleError
from optimizer.goals import Goal, Total
from optimizer.problem import Found, Problem, SearchOptions
from optimizer.searches import SEARCHES, quick
from optimizer.searches.descent import descend
from optimizer.searches.starts import first_design
from optimizer.watch import Watch

_START_RESOLUTION = 0.01  # of a typical size: a start need not be finer
# For the descents that keep a size between steps. Each starts less than a step from the answer.
_HELD_REACH = 0.05
_HELD_SECONDS = 0.3
_MOST_HELD = 12  # buffers that are tried alone


class Choice(NamedTuple):
    """The sizes that a search chose, and what it chose them by."""

    sizes: Floats
    found: Found
    problem: Problem  # that `found` solved
    formula: CostFunction  # with the corrections that the search made


def choose(
    goal: Goal, options: SearchOptions, hint: Designs | None, watch: Watch, schedule: Schedule = FULL
) -> Choice:
    """Search for the best design. `hint` is one to beat. If every design locks up, raise `InfeasibleError`."""
    problem = replace(Problem.by_formula(goal), options=options, watch=watch)
    formula = problem.score
    start = _running_start(problem, hint)
    if not goal.space.movable.any():
        found = Found(start, "proven")
    elif options.quick:
        found = quick(problem, start)
    elif goal.job.models.simulated:
        search = CorrectedSearch(goal, start, watch)
        found = search.search(options, schedule)
        problem = search.problem
        formula = search.corrected
    else:
        start = descend(problem, start, coarse=_START_RESOLUTION).design
        found = SEARCHES[options.search](problem, start)
    sizes = goal.space.sizes(found.design)
    if goal.fills_amount and goal.job.space.has_slots:
        sizes = _with_sizes_between_steps(problem, found.design)
    return Choice(sizes, found, problem, formula)


def _running_start(problem: Problem, hint: Designs | None) -> Designs:
    """Return a start that does not lock up."""
    if hint is not None:
        start = problem.best(hint)
        if start.throughput > 0:
            return start.design
    start = problem.best(first_design(problem))
    if start.throughput > 0:
        return start.design
    start = problem.best(descend(problem, start.design).design)
    if start.throughput > 0:
        return start.design

    goal = problem.goal
    within = "within the limits"
    if goal.caps_spending:
        within = f"for a {goal.name} of {goal.amount:g}"
    raise InfeasibleError(
        f"Line '{goal.job.line.name}' locks up with every design tried {within}: its loops have too few places "
        "for their pallets, or too few pallets. Allow more storage, or let the number of pallets be chosen.",
        goal.name,
    )


def _with_sizes_between_steps(problem: Problem, design: Designs) -> Floats:
    """Leave buffers at installed sizes between steps, where as much of the total is then placed and more is made."""
    goal = problem.goal
    space = goal.job.space
    best = problem.best(design)
    sizes = goal.space.sizes(design)
    to_place = goal.filler.total - goal.filler.slack
    close = (space.slot < NO_SLOT) & (abs(sizes - space.installed) < space.step) & goal.space.movable
    groups = [np.arange(len(space)) == j for j in np.flatnonzero(close)[:_MOST_HELD]]
    if close.sum() > 1:
        groups.append(close)

    held = np.zeros(len(space), bool)
    for group in groups:
        try:
            holding = Total(goal.job, goal.amount, held | group)
        except InfeasibleError:
            continue
        if holding.filler.total < to_place - ROUNDING or problem.watch.stopped:
            continue
        trial = replace(problem, goal=holding, space=holding.space)
        found = descend(trial, holding.space.nearest(sizes), reach=_HELD_REACH, seconds=_HELD_SECONDS)
        ranked = trial.best(found.design)
        if ranked.beats(best):
            best = ranked
            held = held | group
            sizes = holding.space.sizes(ranked.design)
    return sizes
