"""Local search with strides that shrink from a good part of the buffers down to one step."""

import numpy as np

from optimizer.goals import Total
from optimizer.problem import Found, Problem, Ranked
from optimizer.searches.moves import Moves, singly
from optimizer.space import Designs

_MOST_ROUNDS = 300  # a guard; a descent takes ten or twenty
_JOINT_MOVES = 6  # of all buffers at once, scored in a round
_GROW, _SHRINK, _COLLAPSE = 2, 0.5, 0.3  # of the reach, after a move of over two strides, under one, and none
_LEAST_TYPICAL = 1 / 4  # of a typical stop's worth: the scale of strides on a line with hardly any storage
_GROWTHS = np.append(0, 2.0 ** np.arange(-6, 21))  # typical stops' worth, from a trace to endless
_ALL_PAIRS = 1.0  # seconds that a look at every pair of buffers may take
_STEERING_PAIRS = 0.01  # likewise, by a formula that only steers
_FEW_STEPS = 4  # of growth: so few that buying them at all is the question, as with a fixed cost
_FEW_BUFFERS = 10  # on a longer line, only its neighbours make up for a buffer that is toggled
_NEIGHBOURS = 3  # on each side
_TOGGLING = 10.0  # seconds for trying fixed costs the other way
_TOGGLE_OVERHEAD, _TOGGLE_SCORES = 0.01, 60  # what one try costs: seconds, and scores for each buffer
_TOGGLE_TO = 0.04  # of a typical size: fine enough to tell whether a toggle wins


def first_design(problem: Problem) -> Designs:
    """The best of some plain designs: what is installed, and even growth on many scales."""
    space, goal = problem.space, problem.goal
    if isinstance(goal, Total):
        return problem.best(np.array([goal.filler.fill(space, space.low), space.kept])).design
    growth = goal.job.space.scale * _GROWTHS[:, None]
    starts = [space.sizes(space.kept), space.sizes(space.low)]
    return problem.best(np.concatenate([space.nearest(start + growth) for start in starts])).design


def descend(
    problem: Problem, start: Designs, *, reach: float = 0.4, seconds: float = 30.0, coarse: float = 0.0
) -> Found:
    """Improve `start` until no single move helps, or about `seconds` of scoring are spent.

    Strides begin at `reach` times the typical size. With `coarse`, they stop at that share of it. A round scores
    each buffer a stride up and down, and then the moves that `Moves` predicts from those: all buffers at once,
    and failing that two at a time. At strides of one step it ends with a look at every neighbour.
    """
    space, centre = problem.space, problem.best(start)
    movable = int((space.low < space.high).sum())
    if not movable:
        return Found(centre.design, "proven")
    spent, tolerance = 0.0, problem.tolerance
    for_pairs = _ALL_PAIRS if problem.noisy else _STEERING_PAIRS if tolerance else seconds
    for _ in range(_MOST_ROUNDS):
        if problem.watch.stopped or spent > seconds or reach < coarse:
            break
        strides = strides_of(problem, centre.design, reach)
        finest = bool((strides == 1).all())
        moves = Moves(problem, centre, strides)
        best = moves.singles.best().better(problem.best(moves.together(_JOINT_MOVES)))
        spent += problem.cost * (len(moves.singles.design) + _JOINT_MOVES + 2)
        if not best.beats(centre, tolerance) and len(pairs := moves.in_pairs(2 * movable)):
            best = best.better(problem.best(pairs))
            spent += problem.cost * len(pairs)
        if finest and not best.beats(centre, tolerance):
            centre = centre.better(best)
            if problem.cost * movable**2 > for_pairs:
                break
            best = _best_neighbour(problem, centre)
            spent += problem.cost * movable**2
            if not best.beats(centre, tolerance):
                return Found(centre.design, "heuristic" if problem.noisy or tolerance else "local")
        moved = np.max(abs(best.design - centre.design) / strides) if best.beats(centre, tolerance) else 0
        centre = centre.better(best)
        reach *= _GROW if moved > 2 else 1 if moved >= 1 or finest else _SHRINK if moved else _COLLAPSE
    return Found(centre.design, "heuristic")


def strides_of(problem: Problem, design: Designs, reach: float) -> Designs:
    """`reach` times the typical size, in each buffer's own steps."""
    space = problem.space
    sizes = space.sizes(design)
    typical = (
        sizes.mean()
        if isinstance(problem.goal, Total)
        else max(sizes.mean(), problem.goal.job.space.scale * _LEAST_TYPICAL)
    )
    common = np.minimum(reach * typical / space.step, 2.0**48)
    return np.maximum(np.round(common), 1).astype(np.int64)


def improve(problem: Problem, start: Designs) -> Found:
    """`descend`, and then try each fixed cost the other way: paid if it was saved, saved if it was paid.

    On a short line a few large steps act like a fixed cost, and are tried so too.
    """
    found, space = descend(problem, start), problem.space
    if isinstance(problem.goal, Total):
        return found
    kept, best = space.kept, problem.best(found.design)
    lumpy = (kept < best.design) & (best.design <= kept + _FEW_STEPS) & (len(space) <= _FEW_BUFFERS)
    toggles = [
        (j, False) for j in np.flatnonzero(((space.fixed_cost > 0) | lumpy) & (kept < space.high)).tolist()
    ]
    toggles += [(j, True) for j in np.flatnonzero(lumpy & (best.design > kept + 1)).tolist()]
    tries = int(_TOGGLING / (_TOGGLE_OVERHEAD + _TOGGLE_SCORES * problem.cost * len(space)))
    since_gain, turn = 0, 0
    while since_gain < len(toggles) and turn < tries and not problem.watch.stopped:
        other = toggled(problem, best.design, *toggles[turn % len(toggles)])
        since_gain, turn = since_gain + 1, turn + 1
        if other.beats(best, problem.tolerance):
            found = descend(problem, other.design)
            best, since_gain = problem.best(found.design), 0
    return found


def toggled(problem: Problem, design: Designs, j: int, one_step: bool = False) -> Ranked:
    """The best design nearby that leaves buffer `j` alone if `design` grows it, and the other way round.

    With `one_step`, a buffer that has grown need only give up one step.
    """
    low, high, kept = problem.space.low.copy(), problem.space.high.copy(), problem.space.kept[j]
    if len(design) > _FEW_BUFFERS:
        far = abs(np.arange(len(design)) - j) > _NEIGHBOURS
        low[far] = high[far] = design[far]
    if design[j] > kept:
        high[j] = design[j] - 1 if one_step else kept
    else:
        low[j] = kept + 1
    return problem.best(descend(problem.within(low, high), design, coarse=_TOGGLE_TO).design)


def _best_neighbour(problem: Problem, centre: Ranked) -> Ranked:
    """Of all designs with one buffer a step up or down, or one up and another down by the same storage."""
    space, at = problem.space, centre.design
    ones, eye = np.ones(len(at), np.int64), np.eye(len(at), dtype=np.int64)
    up, down = np.nonzero(np.outer(at < space.high, at > space.low) & (eye == 0))
    rise = fall = np.ones(len(up), np.int64)
    if isinstance(problem.goal, Total):
        weights = problem.goal.filler.weights
        common = np.gcd(weights[up], weights[down])
        rise, fall = weights[down] // common, weights[up] // common
    designs = np.concatenate(
        [singly(at, np.array([ones, -ones])), at + eye[up] * rise[:, None] - eye[down] * fall[:, None]]
    )
    designs = designs[(designs == space.clip(designs)).all(axis=1)]
    if isinstance(problem.goal, Total):
        designs = designs[designs @ weights == at @ weights]
    return problem.ranked(designs).best() if len(designs) else centre
