"""The table of searches. Each takes a problem and a good design to start from."""

from collections.abc import Callable

from optimizer.problem import Found, Problem
from optimizer.searches import grid
from optimizer.searches.descent import descend, improve
from optimizer.searches.marginal import marginal
from optimizer.searches.optuna import optuna_search
from optimizer.space import Designs

CHEAP = {False: 1.0, True: 5.0}  # seconds for which `auto` tries every design, by formula and by simulation


def auto(problem: Problem, start: Designs) -> Found:
    """Exhaustive where that is cheap, else local."""
    designs = grid.candidates(problem, start, grid.capacity(problem, CHEAP[problem.noisy]))
    if designs is not None:
        return grid.exhaust(problem, start, designs)
    return descend(problem, start, reach=0.2, seconds=12) if problem.noisy else improve(problem, start)


SEARCHES: dict[str, Callable[[Problem, Designs], Found]] = {
    "auto": auto,
    "grid": grid.grid,
    "marginal": marginal,
    "optuna": optuna_search,
}
