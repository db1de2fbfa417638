"""The search for one line's design, by whichever means its models call for."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from evaluators.protocol import CostFunction, Floats
from optimizer.correction.search import CorrectedSearch
from optimizer.correction.tuning import FULL, Care
from optimizer.designs.lattice import NO_SLOT, ROUNDING, Designs
from optimizer.errors import InfeasibleError
from optimizer.goals import Goal, Total
from optimizer.problem import Found, Problem, SearchOptions
from optimizer.searches import SEARCHES, quick
from optimizer.searches.descent import descend, first_design
from optimizer.watch import Watch

_START_TO = 0.01  # of a typical size: a start need not be finer
_HELD_REACH, _HELD_SECONDS, _MOST_HELD = 0.05, 0.3, 12  # for the descents that keep a size between steps


class Choice(NamedTuple):
    sizes: Floats
    found: Found
    problem: Problem  # that `found` solved
    formula: CostFunction  # with the corrections that the search made


def choose(
    goal: Goal, options: SearchOptions, hint: Designs | None, watch: Watch, care: Care = FULL
) -> Choice:
    """`hint` is a design to beat. If every design locks up, this raises `InfeasibleError`."""
    problem = replace(Problem.by_formula(goal), options=options, watch=watch)
    start, formula = _running(problem, hint), problem.score
    if not goal.space.movable.any():
        found = Found(start, "proven")
    elif options.quick:
        found = quick(problem, start)
    elif goal.job.models.simulated:
        search = CorrectedSearch(goal, start, watch)
        found, problem, formula = search.search(options, care), search.problem, search.corrected
    else:
        found = SEARCHES[options.search](problem, descend(problem, start, coarse=_START_TO).design)
    if isinstance(goal, Total) and goal.job.space.has_slots:
        return Choice(_with_installed(goal, problem, found.design), found, problem, formula)
    return Choice(goal.space.sizes(found.design), found, problem, formula)


def _running(problem: Problem, hint: Designs | None) -> Designs:
    """A start that does not lock up."""
    goal = problem.goal
    start = None if hint is None else problem.best(hint)
    if start is None or not start.throughput > 0:
        start = problem.best(first_design(problem))
    if not start.throughput > 0:
        start = problem.best(descend(problem, start.design).design)
    if not start.throughput > 0:
        within = (
            f"for a {goal.name} of {goal.amount:g}"
            if goal.name in ("total", "budget")
            else "within the limits"
        )
        raise InfeasibleError(
            f"Line '{goal.job.line.name}' locks up with every design tried {within}: its loops have too few places "
            "for their pallets, or too few pallets. Allow more storage, or let the number of pallets be chosen.",
            goal.name,
        )
    return start.design


def _with_installed(goal: Total, problem: Problem, design: Designs) -> Floats:
    """Leave buffers at installed sizes that lie between steps, where as much is then placed and more is made."""
    space, best, sizes = goal.job.space, problem.best(design), goal.space.sizes(design)
    close = (space.slot < NO_SLOT) & (abs(sizes - space.installed) < space.step) & goal.space.movable
    held, placed = np.zeros(len(space), bool), goal.filler.total - goal.filler.slack
    alone = np.eye(len(space), dtype=bool)[close][:_MOST_HELD]
    for more in [*alone, close] if close.sum() > 1 else alone:
        try:
            other = Total(goal.job, goal.amount, held | more)
        except InfeasibleError:
            continue
        if other.filler.total < placed - ROUNDING or problem.watch.stopped:
            continue
        trial = replace(problem, goal=other, space=other.space)
        found = trial.best(
            descend(trial, other.space.nearest(sizes), reach=_HELD_REACH, seconds=_HELD_SECONDS).design
        )
        if found.beats(best):
            best, held, sizes = found, held | more, other.space.sizes(found.design)
    return sizes
