"""Exhaustive search over every design that could be the best."""

import numpy as np

from optimizer.designs.lattice import ROUNDING, Designs
from optimizer.designs.space import Space
from optimizer.goals import TOTAL_ROUNDING
from optimizer.problem import Found, Problem
from scenarios.errors import InputError

MOST_SECONDS = 120.0  # a grid that would take longer is refused
_MOST_CELLS = 20_000_000  # designs x buffers, so that the list fits in memory
_LEAST_COST = 2e-5  # seconds; keeps the list itself to a few million designs
_FEWEST_AT_ONCE = 16  # designs: enough to fill the cores
_MOST_AT_ONCE = 200_000  # and few enough to fit in memory
_LOAD_ROUNDING = 1e-12  # as a share of a load


def affordable(problem: Problem, seconds: float) -> int:
    """Return how many designs can be listed and scored in `seconds`."""
    fit_in_memory = min(MOST_SECONDS / _LEAST_COST, _MOST_CELLS / max(len(problem.space), 1))
    return int(min(seconds / problem.cost, fit_in_memory))


def candidates(problem: Problem, start: Designs, most: int) -> Designs | None:
    """List all designs that could beat `start`, or return None if there are more than `most`."""
    goal = problem.goal
    to_beat = problem.best(start)
    load = goal.most_load(float(to_beat.violation), float(to_beat.merit))
    at_least = 0.0
    if goal.fills_amount:
        at_least = load - goal.filler.slack
    designs = within_load(problem, load, most, at_least)
    if designs is not None and not len(designs):
        return to_beat.design[None]
    return designs


def within_load(problem: Problem, load: float, most: int, at_least: float = 0.0) -> Designs | None:
    """List all designs with a load from `at_least` to `load`, or return None if there are more than `most`.

    Loads add up over the variables, and none falls as its size rises. So the list grows a variable at a
    time: a partial design that has used u goes on with the sizes whose load l leaves room for the rest,
    u + l + least(rest) <= load, and can still be filled, u + l + greatest(rest) >= at_least.
    """
    goal = problem.goal
    space = problem.space
    allowed = load * (1 + _LOAD_ROUNDING) + ROUNDING
    required = at_least * (1 - _LOAD_ROUNDING) - TOTAL_ROUNDING
    least = goal.loads(space.sizes(space.low))
    greatest = goal.loads(space.sizes(space.high))
    designs = np.zeros((1, 0), np.int64)
    used = np.zeros(1)
    for j in range(len(space)):
        top = _largest_within(problem, j, allowed - least.sum() + least[j])
        bottom = space.low[j]
        if at_least and space.weight[j]:
            forced_size = (at_least - greatest.sum() + greatest[j]) / space.weight[j]
            bottom = min(top, max(bottom, int((forced_size - space.base[j]) / space.step[j]) - 1))
        if top - bottom > 2 * most + 2:
            return None
        options = np.tile(space.low, (top - bottom + 1, 1))
        options[:, j] = np.arange(bottom, top + 1)
        loads = goal.loads(space.sizes(options))[:, j]

        # Each partial design goes on with the options from `first` up to `end`.
        first = np.searchsorted(loads, required - used - greatest[j + 1 :].sum())
        end = np.searchsorted(loads, allowed - used - least[j + 1 :].sum(), side="right")
        counts = np.maximum(end - first, 0)
        if counts.sum() > most:
            return None
        parent = np.repeat(np.arange(len(used)), counts)
        place_among_siblings = np.arange(len(parent)) - np.repeat(np.cumsum(counts) - counts, counts)
        option = first[parent] + place_among_siblings
        designs = np.column_stack([designs[parent], options[option, j]])
        used = used[parent] + loads[option]
    return _without_idle_pallets(space, designs)


def _largest_within(problem: Problem, j: int, allowed: float) -> int:
    """Find by bisection the highest number of variable `j` whose own load is at most `allowed`."""
    space = problem.space
    low = int(space.low[j])
    high = int(space.high[j])
    design = space.low.copy()
    while low < high:
        middle = (low + high + 1) // 2
        design[j] = middle
        if problem.goal.loads(space.sizes(design))[j] <= allowed:
            low = middle
        else:
            high = middle - 1
    return low


def _without_idle_pallets(space: Space, designs: Designs) -> Designs:
    """Drop designs with more pallets than places, though the installed number is always worth a look."""
    pallets = space.is_pallets
    sizes = space.sizes(designs)
    useful = np.maximum(space.places(sizes) + space.step[pallets], space.sizes(space.kept)[pallets])
    return designs[(sizes[:, pallets] <= useful).all(axis=1)]


def exhaust(problem: Problem, start: Designs, designs: Designs) -> Found:
    """Find the best of `start` and `designs`, which are scored about a second at a time."""
    best = problem.best(start)
    at_once = max(_FEWEST_AT_ONCE, min(int(1 / problem.cost), _MOST_AT_ONCE))
    for done in range(0, len(designs), at_once):
        if problem.watch.stopped:
            return Found(best.design, "heuristic")
        problem.watch.report(done / len(designs), "Trying every design")
        best = best.better(problem.ranked(designs[done : done + at_once]).best())
    if problem.noisy and len(designs) > 1:
        return Found(best.design, "heuristic")
    return Found(best.design, "proven")


def grid(problem: Problem, start: Designs) -> Found:
    """Try every design that could beat `start`, or refuse if that would take too long."""
    most = affordable(problem, MOST_SECONDS)
    designs = candidates(problem, start, most)
    if designs is None:
        raise InputError(
            f"Line '{problem.goal.job.line.name}': the grid is too large, with more than {most:,} designs. "
            "Use --search auto or --search optuna, or give the buffers a larger step or a smaller max.",
            field="search",
        )
    return exhaust(problem, start, designs)
