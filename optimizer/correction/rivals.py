"""Designs far from a search's own that may be better, though no slope leads to them.

The gain need not have one peak. A fixed cost or a slow belt makes a second one that the formula knows of. Legs,
loops, batches and crews can make one that only simulation shows.
"""

import numpy as np

from optimizer.correction.steering import Steering
from optimizer.designs.lattice import Designs
from optimizer.problem import Problem
from optimizer.searches.moves import singly
from optimizer.searches.toggling import jumps, toggled

_CLOSE_CALL = 0.004  # in merit: about the corrected formula's error
_MOST_CLOSE_CALLS = 3
_MOST_VARIABLES = 30  # on longer lines one variable is too small a part of the whole

_FAR = 3  # times a variable's size, or a typical stop's worth if that is more
_SCAN_NOISE = 0.0035  # far designs differ by much, so a short sample tells which of them are worth a run-off
_SCAN_SECONDS = 0.4  # for all of them
_MOST_FROM_SCAN = 2


def close_calls(problem: Problem, design: Designs) -> list[Designs]:
    """List designs with a fixed cost or a slow conveyor the other way, which the formula cannot tell from the best."""
    if len(problem.space) > _MOST_VARIABLES:
        return []
    best = problem.best(design)
    close = []
    for toggle in jumps(problem):
        if problem.watch.stopped:
            break
        other = toggled(problem, design, toggle)
        if not best.beats(other, _CLOSE_CALL):
            close.append(other)
    close.sort(key=lambda other: -float(other.merit))
    return [other.design for other in close[:_MOST_CLOSE_CALLS]]


def far_designs(steering: Steering, design: Designs) -> list[Designs]:
    """List the best far moves of one variable that beat a design on a short sample, and those moves joined."""
    goal = steering.goal
    space = goal.space
    if len(space) > _MOST_VARIABLES:
        return []
    larger = space.nearest(_FAR * np.maximum(space.sizes(design), space.scale))
    smaller = np.where(space.removable, space.kept, space.low)  # Its removal is among the close calls.
    offsets = np.array([smaller, space.kept, larger]) - design
    designs = goal.repair(space, singly(design, offsets))
    designs = np.unique(designs[(designs != design).any(axis=1)], axis=0)
    designs = designs[steering.formula.ranked(designs).violation == 0]
    if not len(designs):
        return []

    sample = steering.sample(
        design, _SCAN_NOISE, steering.allowed_seconds(_SCAN_SECONDS) / (len(designs) + 1)
    )
    scored = steering.at_measured_throughput(sample, design, finely=False).ranked(
        np.vstack([design, designs])
    )
    leaders = [scored.row(row) for row in scored.order()[:_MOST_FROM_SCAN]]
    better = [each.design for each in leaders if each.beats(scored.row(0))]
    if len(better) < 2:
        return better
    joined = design + (np.array(better) - design).sum(axis=0)
    return [*better, *goal.repair(space, joined[None])]
