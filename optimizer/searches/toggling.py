"""Local search that also tries each fixed cost the other way: paid if it was saved, saved if it was paid."""

from typing import NamedTuple

import numpy as np

from optimizer.designs.lattice import Designs
from optimizer.problem import Found, Problem, Ranked
from optimizer.searches.descent import FEW_BUFFERS, descend

_FEW_STEPS = 4  # of growth: so few that buying them at all is the question, as with a fixed cost
_NEIGHBOURS = 3  # on a long line, only buffers within so many stations make up for one that is toggled
_SECONDS = 10.0  # for all tries together
# What one try costs: seconds of overhead, and scores for each buffer.
_TRY_SECONDS = 0.01
_TRY_SCORES = 60
_RESOLUTION = 0.04  # of a typical size: fine enough to tell whether a toggle wins


class Toggle(NamedTuple):
    """A variable to try the other way. With `one_step`, one that has grown need only give up a step."""

    variable: int
    one_step: bool = False


def improve(problem: Problem, start: Designs, *, coarse: float = 0.0) -> Found:
    """Descend from `start`, and then try the toggles in turn until none of them gains."""
    found = descend(problem, start, coarse=coarse)
    if problem.goal.fills_amount:  # A total knows no costs.
        return found
    best = problem.best(found.design)
    toggles = _toggles(problem, best.design)
    most_tries = int(_SECONDS / (_TRY_SECONDS + _TRY_SCORES * problem.cost * len(problem.space)))
    tries_since_gain = 0
    for turn in range(most_tries):
        if tries_since_gain == len(toggles) or problem.watch.stopped:
            break
        other = toggled(problem, best.design, toggles[turn % len(toggles)])
        tries_since_gain += 1
        if other.beats(best, problem.tolerance):
            found = descend(problem, other.design, coarse=coarse)
            best = problem.best(found.design)
            tries_since_gain = 0
    return found


def toggled(problem: Problem, design: Designs, toggle: Toggle) -> Ranked:
    """Return the best design nearby that leaves a buffer alone if `design` grows it, and the other way round."""
    space = problem.space
    j = toggle.variable
    low = space.low.copy()
    high = space.high.copy()
    if len(design) > FEW_BUFFERS:
        far = ~space.near(j, _NEIGHBOURS)
        low[far] = design[far]
        high[far] = design[far]
    if design[j] <= space.kept[j]:
        low[j] = space.kept[j] + 1
    elif toggle.one_step:
        high[j] = design[j] - 1
    else:
        high[j] = space.kept[j]
    return problem.best(descend(problem.within(low, high), design, coarse=_RESOLUTION).design)


def _toggles(problem: Problem, design: Designs) -> list[Toggle]:
    """List the fixed costs, and on a short line the growths of a few large steps, which act like one."""
    space = problem.space
    kept = space.kept
    few_steps = (kept < design) & (design <= kept + _FEW_STEPS) & (len(space) <= FEW_BUFFERS)
    all_or_nothing = ((space.fixed_cost > 0) | few_steps) & (kept < space.high)
    toggles = [Toggle(j) for j in np.flatnonzero(all_or_nothing).tolist()]
    toggles += [Toggle(j, one_step=True) for j in np.flatnonzero(few_steps & (design > kept + 1)).tolist()]
    return toggles
