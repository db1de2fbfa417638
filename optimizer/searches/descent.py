"""Local search with strides that shrink from a good part of the buffers down to one step."""

import numpy as np

from evaluators.protocol import Floats
from optimizer.designs.lattice import Designs
from optimizer.goals import Total
from optimizer.problem import Found, Problem, Ranked
from optimizer.searches.moves import Moves

_MOST_ROUNDS = 300  # a guard; a descent takes ten or twenty
_JOINT_MOVES = 6  # of all buffers at once, scored in a round
_GROW, _SHRINK, _COLLAPSE = 2, 0.5, 0.3  # of the reach, after a move of over two strides, under one, and none
_LEAST_TYPICAL = 1 / 4  # of a typical stop's worth: the scale of strides on a line with hardly any storage
_GROWTHS = np.append(0, 2.0 ** np.arange(-6, 21))  # typical stops' worth, from a trace to endless
_PARTS = 1000  # of a typical stop's worth, in which a shape is given, so that rounding does not bend it
_USUAL_FILL, _FILLS = (
    0.6,
    (0.1, 0.2, 0.3, 0.45, 0.75, 0.9, 1.0),
)  # shares of a loop's places that hold a pallet
_ALL_PAIRS = 0.3  # of a descent's time on a sample, that a look at every pair of buffers may take
_STEERING_PAIRS = 0.003  # seconds for that by a formula that only steers
_FEW_STEPS = 4  # of growth: so few that buying them at all is the question, as with a fixed cost
_FEW_BUFFERS = 10  # on a longer line, only its neighbours make up for a buffer that is toggled
_NEIGHBOURS = 3  # stations between them, at most
_TOGGLING = 10.0  # seconds for trying fixed costs the other way
_TOGGLE_OVERHEAD, _TOGGLE_SCORES = 0.01, 60  # what one try costs: seconds, and scores for each buffer
_TOGGLE_TO = 0.04  # of a typical size: fine enough to tell whether a toggle wins


def first_design(problem: Problem) -> Designs:
    """The best of some plain designs: what is installed, and even growth on many scales."""
    space, goal = problem.space, problem.goal
    running = np.maximum(space.sizes(space.low), space.transit)
    if isinstance(goal, Total):
        # The last puts all into the loops, whose pallets may need the room.
        shapes = [
            space.scale,
            *([space.scale * space.places.per_size.any(axis=0)] if space.is_pallets.any() else []),
        ]
        evenly = [
            goal.filler.fill(space, space.nearest(running), space.steps_in(s * _PARTS) * (s > 0))
            for s in shapes
        ]
        designs = np.array([*evenly, goal.repair(space, space.kept[None])[0]])
    else:
        growth = space.scale * _GROWTHS[:, None]
        starts = np.unique([np.maximum(space.sizes(space.kept), running), running], axis=0)
        designs = np.concatenate([space.kept[None], *(space.nearest(start + growth) for start in starts)])
    designs[:, space.is_pallets] = space.kept[space.is_pallets]
    if not space.movable[space.is_pallets].any():
        return problem.best(designs).design
    best = problem.best(np.concatenate([designs, space.filled(designs, _USUAL_FILL)])).design
    return problem.best(np.array([best, *(space.filled(best, share) for share in _FILLS)])).design


def descend(
    problem: Problem, start: Designs, *, reach: float = 0.4, seconds: float = 30.0, coarse: float = 0.0
) -> Found:
    """Improve `start` until no single move helps, or about `seconds` of scoring are spent.

    Strides begin at `reach` times the typical size. With `coarse`, they stop at that share of it. A round scores
    each buffer a stride up and down, and then the moves that `Moves` predicts from those: all buffers at once,
    and failing that two at a time. At strides of one step it ends with a look at every neighbour.
    """
    space, centre = problem.space, problem.best(start)
    movable = int(space.movable.sum())
    if not movable:
        return Found(centre.design, "proven")
    spent, tolerance = 0.0, problem.tolerance
    for_pairs = _ALL_PAIRS * seconds if problem.noisy else _STEERING_PAIRS if tolerance else seconds
    for _ in range(_MOST_ROUNDS):
        if problem.watch.stopped or spent > seconds or reach < coarse:
            break
        strides = space.steps_in(reach * typical_of(problem, centre.design))
        finest = bool((strides[space.movable] == 1).all())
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


def typical_of(problem: Problem, design: Designs) -> Floats:
    """The size that each variable's strides are reckoned from."""
    least = 0.0 if isinstance(problem.goal, Total) else _LEAST_TYPICAL
    return problem.goal.space.typical(problem.space.sizes(design), least)


def improve(problem: Problem, start: Designs, *, coarse: float = 0.0) -> Found:
    """`descend`, and then try each fixed cost the other way: paid if it was saved, saved if it was paid.

    On a short line a few large steps act like a fixed cost, and are tried so too.
    """
    found, space = descend(problem, start, coarse=coarse), problem.space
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
            found = descend(problem, other.design, coarse=coarse)
            best, since_gain = problem.best(found.design), 0
    return found


def toggled(problem: Problem, design: Designs, j: int, one_step: bool = False) -> Ranked:
    """The best design nearby that leaves buffer `j` alone if `design` grows it, and the other way round.

    With `one_step`, a buffer that has grown need only give up one step.
    """
    low, high, kept = problem.space.low.copy(), problem.space.high.copy(), problem.space.kept[j]
    if len(design) > _FEW_BUFFERS:
        far = ~problem.space.near(j, _NEIGHBOURS)
        low[far] = high[far] = design[far]
    if design[j] > kept:
        high[j] = design[j] - 1 if one_step else kept
    else:
        low[j] = kept + 1
    return problem.best(descend(problem.within(low, high), design, coarse=_TOGGLE_TO).design)


def _best_neighbour(problem: Problem, centre: Ranked) -> Ranked:
    """Of all designs with one variable a step up or down, or one up and another down by the same storage.

    A step of pallets also goes with each of those, where that makes few enough designs, and else with a step of
    each buffer the same way: places in a loop and the pallets to fill them may pay only together.
    """
    space, goal, at = problem.space, problem.goal, centre.design
    eye = np.eye(len(at), dtype=np.int64)
    up, down = np.nonzero(np.outer(at < space.high, at > space.low) & (eye == 0))
    rise = fall = np.ones(len(up), np.int64)
    if isinstance(goal, Total):
        gained, lost = (np.maximum(goal.filler.weights[side], 1) for side in (up, down))
        common = np.minimum(gained, lost) if goal.filler.slack else np.gcd(gained, lost)
        rise, fall = lost // common, -(-gained // common)
    moves = np.concatenate([eye, -eye, eye[up] * rise[:, None] - eye[down] * fall[:, None]])
    pallets = eye[space.is_pallets & space.movable]
    partners = moves if len(at) <= _FEW_BUFFERS else moves[: 2 * len(at)]
    joint = (partners[:, None] + np.concatenate([pallets, -pallets])).reshape(-1, len(at))
    designs = at + (np.unique(np.concatenate([moves, joint]), axis=0) if len(joint) else moves)
    designs = designs[(designs == space.clip(designs)).all(axis=1)]
    if isinstance(goal, Total):
        designs = designs[goal.rank(goal.loads(space.sizes(designs)).sum(axis=1), centre.throughput)[0] == 0]
    return problem.ranked(designs).best() if len(designs) else centre
