"""Exhaustive search over every design that could be the best."""

import numpy as np

from optimizer.designs.lattice import Designs
from optimizer.goals import Total
from optimizer.problem import Found, Problem
from scenarios.errors import InputError

MOST_SECONDS = 120.0
_MOST_CELLS = 20_000_000  # designs x buffers
_LEAST_COST = 2e-5  # seconds; keeps the list itself to a few million designs
_FEWEST_AT_ONCE, _MOST_AT_ONCE = 16, 200_000  # designs: enough to fill the cores, few enough to fit in memory


def capacity(problem: Problem, seconds: float) -> int:
    """How many designs can be scored in `seconds`."""
    return int(
        min(seconds / problem.cost, MOST_SECONDS / _LEAST_COST, _MOST_CELLS / max(len(problem.space), 1))
    )


def candidates(problem: Problem, start: Designs, most: int) -> Designs | None:
    """All designs that could beat `start`, or None if there are more than `most`."""
    goal, known = problem.goal, problem.best(start)
    load = goal.most_load(float(known.violation), float(known.merit))
    designs = within_load(problem, load, most, load - goal.filler.slack if isinstance(goal, Total) else 0.0)
    return designs if designs is None or len(designs) else known.design[None]


def within_load(problem: Problem, load: float, most: int, at_least: float = 0.0) -> Designs | None:
    """All designs with a load from `at_least` to `load`. None if there are more than `most`.

    Loads add up over the variables, and none falls as its size rises. So the list grows a variable at a
    time: a partial design that has used u goes on with the sizes whose load l leaves room for the rest,
    u + l + least(rest) <= load, and can still be filled, u + l + greatest(rest) >= at_least.
    """
    goal, space = problem.goal, problem.space
    allowed = load * (1 + 1e-12) + 1e-9
    least, greatest = (goal.loads(space.sizes(end)) for end in (space.low, space.high))
    designs, used = np.zeros((1, 0), np.int64), np.zeros(1)
    for j in range(len(space)):
        top = _last_affordable(problem, j, allowed - least.sum() + least[j])
        bottom = space.low[j]
        if at_least and space.weight[j]:
            forced = (at_least - greatest.sum() + greatest[j]) / space.weight[j]
            bottom = min(top, max(bottom, int((forced - space.base[j]) / space.step[j]) - 1))
        if top - bottom > 2 * most + 2:
            return None
        steps = np.tile(space.low, (top - bottom + 1, 1))
        steps[:, j] = np.arange(bottom, top + 1)
        loads = goal.loads(space.sizes(steps))[:, j]
        end = np.searchsorted(loads, allowed - used - least[j + 1 :].sum(), side="right")
        first = np.searchsorted(loads, at_least * (1 - 1e-12) - 1e-7 - used - greatest[j + 1 :].sum())
        counts = np.maximum(end - first, 0)
        if counts.sum() > most:
            return None
        parent = np.repeat(np.arange(len(used)), counts)
        choice = np.arange(len(parent)) - np.repeat(np.cumsum(counts) - counts - first, counts)
        designs, used = np.column_stack([designs[parent], steps[choice, j]]), used[parent] + loads[choice]
    # Pallets past a loop's places only stand or jam, though the installed number is always worth a look.
    pallets, sizes = space.is_pallets, space.sizes(designs)
    useful = np.maximum(space.places(sizes) + space.step[pallets], space.sizes(space.kept)[pallets])
    return designs[(sizes[:, pallets] <= useful).all(axis=1)]


def _last_affordable(problem: Problem, j: int, allowed: float) -> int:
    space = problem.space
    low, high, design = int(space.low[j]), int(space.high[j]), space.low.copy()
    while low < high:
        design[j] = middle = (low + high + 1) // 2
        if problem.goal.loads(space.sizes(design))[j] <= allowed:
            low = middle
        else:
            high = middle - 1
    return low


def exhaust(problem: Problem, start: Designs, designs: Designs) -> Found:
    """The best of `start` and `designs`, scored about a second at a time."""
    best, chunk = problem.best(start), max(_FEWEST_AT_ONCE, min(int(1 / problem.cost), _MOST_AT_ONCE))
    for at in range(0, len(designs), chunk):
        if problem.watch.stopped:
            return Found(best.design, "heuristic")
        problem.watch.report(at / len(designs), "Trying every design")
        best = best.better(problem.ranked(designs[at : at + chunk]).best())
    return Found(best.design, "heuristic" if problem.noisy and len(designs) > 1 else "proven")


def grid(problem: Problem, start: Designs) -> Found:
    most = capacity(problem, MOST_SECONDS)
    designs = candidates(problem, start, most)
    if designs is None:
        raise InputError(
            f"Line '{problem.goal.job.line.name}': the grid is too large, with more than {most:,} designs. "
            "Use --search auto or --search optuna, or give the buffers a larger step or a smaller max.",
            field="search",
        )
    return exhaust(problem, start, designs)
