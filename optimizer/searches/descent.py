"""Local search with strides that shrink from a good part of the buffers down to one step."""

import numpy as np

from evaluators.protocol import Floats
from optimizer.designs.lattice import Designs
from optimizer.problem import Found, Problem, Ranked
from optimizer.searches.moves import Moves

FEW_BUFFERS = 10  # on a longer line, moves that involve every pair or every buffer take too long

_MOST_ROUNDS = 300  # a guard; a descent takes ten or twenty
_JOINT_MOVES = 6  # of all buffers at once, scored in a round
# What the reach is multiplied by after a move of over two strides, one of under a stride, and none.
_AFTER_LONG_MOVE = 2
_AFTER_SHORT_MOVE = 0.5
_AFTER_NO_MOVE = 0.3
_LEAST_TYPICAL = 1 / 4  # of a typical stop's worth: the scale of strides on a line with hardly any storage
_SAMPLED_PAIRS_SHARE = 0.3  # of a descent's time on a sample, that a look at every pair of buffers may take
_STEERING_PAIRS_SECONDS = 0.003  # for that look by a formula that simulation will correct anyway


def descend(
    problem: Problem, start: Designs, *, reach: float = 0.4, seconds: float = 30.0, coarse: float = 0.0
) -> Found:
    """Improve `start` until no single move helps, or about `seconds` of scoring are spent.

    Strides begin at `reach` times the typical size. With `coarse`, they stop at that share of it. At strides of
    one step the search ends with a look at every neighbour, if it can afford one.
    """
    space = problem.space
    tolerance = problem.tolerance
    centre = problem.best(start)
    movable = int(space.movable.sum())
    if not movable:
        return Found(centre.design, "proven")
    neighbours_seconds = problem.cost * movable**2
    spent = 0.0
    for _ in range(_MOST_ROUNDS):
        if problem.watch.stopped or spent > seconds or reach < coarse:
            break
        strides = space.steps_in(reach * typical_of(problem, centre.design))
        finest = bool((strides[space.movable] == 1).all())
        best, scored = _best_move(problem, centre, strides)
        spent += problem.cost * scored
        if finest and not best.beats(centre, tolerance):
            centre = centre.better(best)
            if neighbours_seconds > _seconds_for_neighbours(problem, seconds):
                break
            best = _best_neighbour(problem, centre)
            spent += neighbours_seconds
            if not best.beats(centre, tolerance):
                if problem.noisy or tolerance:
                    break
                return Found(centre.design, "local")
        strides_moved = 0.0
        if best.beats(centre, tolerance):
            strides_moved = np.max(abs(best.design - centre.design) / strides)
        centre = centre.better(best)
        reach *= _reach_factor(strides_moved, finest)
    return Found(centre.design, "heuristic")


def typical_of(problem: Problem, design: Designs) -> Floats:
    """Return the size that each variable's strides are reckoned from."""
    least_stops = _LEAST_TYPICAL
    if problem.goal.fills_amount:
        least_stops = 0.0
    return problem.goal.space.typical(problem.space.sizes(design), least_stops)


def _best_move(problem: Problem, centre: Ranked, strides: Designs) -> tuple[Ranked, int]:
    """Return the best design that one round finds, and about how many it scored.

    A round scores each buffer a stride up and down, and then the moves that `Moves` predicts from those: all
    buffers at once, and failing that two at a time.
    """
    moves = Moves(problem, centre, strides)
    best = moves.singles.best().better(problem.best(moves.together(_JOINT_MOVES)))
    scored = len(moves.singles.design) + _JOINT_MOVES + 2
    if not best.beats(centre, problem.tolerance):
        pairs = moves.in_pairs(2 * int(problem.space.movable.sum()))
        if len(pairs):
            best = best.better(problem.best(pairs))
            scored += len(pairs)
    return best, scored


def _reach_factor(strides_moved: float, finest: bool) -> float:
    if strides_moved > 2:
        return _AFTER_LONG_MOVE
    if strides_moved >= 1 or finest:
        return 1
    if strides_moved > 0:
        return _AFTER_SHORT_MOVE
    return _AFTER_NO_MOVE


def _seconds_for_neighbours(problem: Problem, seconds: float) -> float:
    """Return the most that a look at every neighbour may take, in a descent of `seconds`."""
    if problem.noisy:
        return _SAMPLED_PAIRS_SHARE * seconds
    if problem.tolerance:
        return _STEERING_PAIRS_SECONDS
    return seconds


def _best_neighbour(problem: Problem, centre: Ranked) -> Ranked:
    """Return the best design with one variable a step up or down, or one up and another down.

    A step of pallets also goes with each of those, where that makes few enough designs, and else with a step of
    each buffer: places in a loop and the pallets to fill them may pay only together.
    """
    space = problem.space
    goal = problem.goal
    one_step = np.eye(len(space), dtype=np.int64)
    singles = np.concatenate([one_step, -one_step])
    moves = np.concatenate([singles, _exchanges(problem, centre.design)])
    pallet_steps = one_step[space.is_pallets & space.movable]
    if len(pallet_steps):
        partners = moves
        if len(space) > FEW_BUFFERS:
            partners = singles
        joint = partners[:, None] + np.concatenate([pallet_steps, -pallet_steps])
        moves = np.unique(np.concatenate([moves, joint.reshape(-1, len(space))]), axis=0)

    designs = centre.design + moves
    designs = designs[(designs == space.clip(designs)).all(axis=1)]
    if goal.fills_amount:
        violation, _ = goal.rank(goal.loads(space.sizes(designs)).sum(axis=1), centre.throughput)
        designs = designs[violation == 0]
    if not len(designs):
        return centre
    return problem.ranked(designs).best()


def _exchanges(problem: Problem, design: Designs) -> Designs:
    """Return the smallest moves of one variable up and another down. Under a total they keep the storage."""
    space = problem.space
    goal = problem.goal
    one_step = np.eye(len(space), dtype=np.int64)
    up, down = np.nonzero(np.outer(design < space.high, design > space.low) & (one_step == 0))
    if not goal.fills_amount:
        return one_step[up] - one_step[down]
    units_up = np.maximum(goal.filler.weights[up], 1)
    units_down = np.maximum(goal.filler.weights[down], 1)
    common = np.gcd(units_up, units_down)
    if goal.filler.slack:  # The total need not be hit exactly, so one step of the larger will do.
        common = np.minimum(units_up, units_down)
    steps_up = units_down // common
    steps_down = (units_up + common - 1) // common  # rounded up, so that the total is never passed
    return one_step[up] * steps_up[:, None] - one_step[down] * steps_down[:, None]
