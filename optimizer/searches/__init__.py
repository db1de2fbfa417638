"""The table of searches. Each takes a problem and a good design to start from."""

from collections.abc import Callable

from optimizer.designs.lattice import Designs
from optimizer.problem import Found, Problem
from optimizer.searches import grid
from optimizer.searches.descent import descend
from optimizer.searches.marginal import marginal
from optimizer.searches.optuna import optuna_search
from optimizer.searches.toggling import improve

# Seconds for which `auto` tries every design. A local search gains less on a sample, so that is given longer.
EXHAUSTIVE_BY_FORMULA = 1.0
EXHAUSTIVE_BY_SIMULATION = 5.0

_QUICK_RESOLUTION = 0.02  # of a typical size: the formula's own error is larger
# A descent on a sample starts from the formula's best, so it need not reach far.
_SAMPLED_REACH = 0.2
_SAMPLED_SECONDS = 12.0


def auto(problem: Problem, start: Designs) -> Found:
    """Try every design where that is cheap, and else search locally."""
    seconds = EXHAUSTIVE_BY_FORMULA
    if problem.noisy:
        seconds = EXHAUSTIVE_BY_SIMULATION
    designs = grid.candidates(problem, start, grid.affordable(problem, seconds))
    if designs is not None:
        return grid.exhaust(problem, start, designs)
    if problem.noisy:
        return descend(problem, start, reach=_SAMPLED_REACH, seconds=_SAMPLED_SECONDS)
    return improve(problem, start)


def quick(problem: Problem, start: Designs) -> Found:
    """Search locally and roughly, with no correction by simulation."""
    return Found(descend(problem, start, coarse=_QUICK_RESOLUTION).design, "heuristic")


SEARCHES: dict[str, Callable[[Problem, Designs], Found]] = {
    "auto": auto,
    "grid": grid.grid,
    "marginal": marginal,
    "optuna": optuna_search,
    "quick": quick,
}
