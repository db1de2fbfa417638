"""The table of searches. Each takes a problem and a good design to start from."""

from collections.abc import Callable

from optimizer.designs.lattice import Designs
from optimizer.problem import Found, Problem
from optimizer.searches import grid
from optimizer.searches.descent import descend, improve
from optimizer.searches.marginal import marginal
from optimizer.searches.optuna import optuna_search

# Seconds for which `auto` tries every design. A local search gains less on a sample, so that is given longer.
EXHAUSTIVE_BY_FORMULA, EXHAUSTIVE_BY_SIMULATION = 1.0, 5.0
_QUICK_TO = 0.02  # of a typical size
_SAMPLED_REACH, _SAMPLED_SECONDS = 0.2, 12.0  # of a descent on a sample, which starts from the formula's best


def auto(problem: Problem, start: Designs) -> Found:
    """Exhaustive where that is cheap, else local."""
    seconds = EXHAUSTIVE_BY_SIMULATION if problem.noisy else EXHAUSTIVE_BY_FORMULA
    designs = grid.candidates(problem, start, grid.capacity(problem, seconds))
    if designs is not None:
        return grid.exhaust(problem, start, designs)
    if problem.noisy:
        return descend(problem, start, reach=_SAMPLED_REACH, seconds=_SAMPLED_SECONDS)
    return improve(problem, start)


def quick(problem: Problem, start: Designs) -> Found:
    """A rough local search, which simulation never corrects."""
    return Found(descend(problem, start, coarse=_QUICK_TO).design, "heuristic")


SEARCHES: dict[str, Callable[[Problem, Designs], Found]] = {
    "auto": auto,
    "grid": grid.grid,
    "marginal": marginal,
    "optuna": optuna_search,
    "quick": quick,
}
