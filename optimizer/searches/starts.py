"""A first design for a search to start from."""

import numpy as np

from optimizer.designs.lattice import Designs
from optimizer.problem import Problem

_GROWTHS = np.append(0, 2.0 ** np.arange(-6, 21))  # typical stops' worth, from a trace to endless
_SHAPE_SCALE = 1000  # a shape is given in whole steps, and this keeps their rounding from bending it
# Shares of a loop's places that hold a pallet: what is best on most lines, and the others that are tried.
_USUAL_FILL = 0.6
_OTHER_FILLS = (0.1, 0.2, 0.3, 0.45, 0.75, 0.9, 1.0)


def first_design(problem: Problem) -> Designs:
    """Return the best of some plain designs: what is installed, and even growth on many scales."""
    space = problem.space
    designs = _plain_designs(problem)
    designs[:, space.is_pallets] = space.kept[space.is_pallets]
    if not space.movable[space.is_pallets].any():
        return problem.best(designs).design
    best = problem.best(np.concatenate([designs, space.filled(designs, _USUAL_FILL)])).design
    refilled = [space.filled(best, share) for share in _OTHER_FILLS]
    return problem.best(np.array([best, *refilled])).design


def _plain_designs(problem: Problem) -> Designs:
    if problem.goal.fills_amount:
        return _even_splits(problem)
    return _even_growths(problem)


def _even_splits(problem: Problem) -> Designs:
    """Split the total evenly, evenly within the loops, whose pallets may need the room, and as it is installed."""
    space = problem.space
    goal = problem.goal
    smallest = space.nearest(np.maximum(space.sizes(space.low), space.transit))
    shapes = [space.scale]
    if space.is_pallets.any():
        shapes.append(np.where(space.places.per_size.any(axis=0), space.scale, 0.0))
    designs = []
    for shape in shapes:
        steps = np.where(shape > 0, space.steps_in(shape * _SHAPE_SCALE), 0)
        designs.append(goal.filler.fill(space, smallest, steps))
    designs.append(goal.repair(space, space.kept[None])[0])
    return np.array(designs)


def _even_growths(problem: Problem) -> Designs:
    """Grow every buffer by the same number of stops' worth, from what is installed and from the least that runs."""
    space = problem.space
    smallest = np.maximum(space.sizes(space.low), space.transit)
    installed = np.maximum(space.sizes(space.kept), smallest)
    growths = space.scale * _GROWTHS[:, None]
    designs = [space.kept[None]]
    for start in np.unique([installed, smallest], axis=0):
        designs.append(space.nearest(start + growths))
    return np.concatenate(designs)
