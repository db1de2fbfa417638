"""Local search that also tries the other side of each jump in the gain: a fixed cost, or a slow conveyor."""

from typing import Literal, NamedTuple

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
    """A variable to try the other way: with or without any growth, its last step of growth, or any of it at all."""

    variable: int
    of: Literal["growth", "last step", "presence"]


def improve(problem: Problem, start: Designs, *, coarse: float = 0.0) -> Found:
    """Descend from `start`, and then try the toggles in turn until none of them gains."""
    found = descend(problem, start, coarse=coarse)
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


def jumps(problem: Problem) -> list[Toggle]:
    """List the toggles at which the gain jumps: the fixed costs, and the slow conveyors that may be taken out."""
    space = problem.space
    toggles = []
    if not problem.goal.fills_amount:  # A total knows no costs.
        has_fixed_cost = (space.fixed_cost > 0) & (space.kept < space.high)
        toggles += [Toggle(j, "growth") for j in np.flatnonzero(has_fixed_cost).tolist()]
    return toggles + [Toggle(j, "presence") for j in np.flatnonzero(space.removable).tolist()]


def toggled(problem: Problem, design: Designs, toggle: Toggle) -> Ranked:
    """Return the best design nearby on the other side of a toggle."""
    space = problem.space
    j = toggle.variable
    low = space.low.copy()
    high = space.high.copy()
    if len(design) > FEW_BUFFERS:
        far = ~space.near(j, _NEIGHBOURS)
        low[far] = design[far]
        high[far] = design[far]
    if toggle.of == "presence" and design[j] > 0:
        high[j] = 0
    elif toggle.of == "presence":
        low[j] = max(space.kept[j], 1)
    elif design[j] <= space.kept[j]:
        low[j] = space.kept[j] + 1
    elif toggle.of == "last step":
        high[j] = design[j] - 1
    else:
        high[j] = space.kept[j]
    return problem.best(descend(problem.within(low, high), design, coarse=_RESOLUTION).design)


def _toggles(problem: Problem, design: Designs) -> list[Toggle]:
    """List the jumps, and on a short line the growths of a few large steps, which act like a fixed cost."""
    space = problem.space
    toggles = jumps(problem)
    if problem.goal.fills_amount or len(space) > FEW_BUFFERS:
        return toggles
    kept = space.kept
    few_steps = (kept < design) & (design <= kept + _FEW_STEPS)
    toggles += [Toggle(j, "growth") for j in np.flatnonzero(few_steps & (space.fixed_cost == 0)).tolist()]
    toggles.sort()
    return toggles + [
        Toggle(j, "last step") for j in np.flatnonzero(few_steps & (design > kept + 1)).tolist()
    ]
