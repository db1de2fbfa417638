"""Promising moves from one design, predicted from how each buffer acts alone."""

import numpy as np

from evaluators.protocol import Floats
from optimizer.designs.lattice import Designs
from optimizer.designs.space import Space
from optimizer.goals import Total
from optimizer.problem import Problem, Ranked
from optimizer.searches.knapsack import front

_REACHES = np.array([0, -2, -1, -0.5, -0.2, 0.2, 0.5, 1, 2])  # of a stride
_OPENINGS = np.array([0.25, 1, 4])  # of a typical stop's worth, for a buffer whose fixed cost is not yet paid
_FURTHEST_RANK = 40  # of the predicted moves: those that are scored are spread from the best to this one
_TILT = 1e-12  # of throughput: makes a front rise with storage where nothing else does


def probes(space: Space, centre: Designs, strides: Designs) -> Designs:
    """Two offsets for each buffer: a stride down and up, or two to one side at a limit. (2, buffers)"""
    down, up = space.clip(centre - strides) - centre, space.clip(centre + strides) - centre
    further = space.clip(centre + 2 * (up + down)) - centre
    return np.array([np.where(down < 0, down, further), np.where(up > 0, up, further)])


def singly(centre: Designs, offsets: Designs) -> Designs:
    """The designs that move one buffer by one row of `offsets`: (rows x buffers, buffers)."""
    return (centre + offsets[:, :, None] * np.eye(len(centre), dtype=np.int64)).reshape(-1, len(centre))


class Moves:
    """Each buffer's options, with their changes in load and throughput.

    Near options lie on a parabola through two probes. Paying or saving a fixed cost is probed outright.
    Effects are taken to add up, so the best joint move is a knapsack: one option for each buffer. The arrays of
    offsets, gains and loads are (options, buffers), and row 0 leaves a buffer as it is.
    """

    def __init__(self, problem: Problem, centre: Ranked, strides: Designs) -> None:
        self._problem, self._centre = problem, centre
        space, at = problem.space, centre.design
        probed = np.concatenate([probes(space, at, strides), self._jumps()])
        changes = np.zeros((2, *probed.shape))
        moved = np.flatnonzero(probed)
        self.singles = problem.ranked(singly(at, probed)[moved])
        changes[0].flat[moved] = self.singles.throughput - centre.throughput
        changes[1].flat[moved] = self.singles.holding - centre.holding

        near = space.clip(at + np.round(_REACHES[:, None] * strides).astype(np.int64)) - at
        if centre.throughput > 0 and not self.singles.throughput.all():
            # A probe that locks up says nothing of the slope: close that side, and go by the other probe.
            locked = changes[0] == -centre.throughput
            near *= ~((locked[:2, None] & (probed[:2, None] * near > 0)).any(axis=0))
            probed, changes = probed * ~locked, changes * ~locked
            probed[:2] = np.where(locked[:2], probed[1::-1], probed[:2])
            changes[:, :2] = np.where(locked[:2], changes[:, 1::-1], changes[:, :2])
        self._offsets = np.concatenate([near, probed[2:]])
        self._gains, holding = (np.concatenate([_parabola(probed, y, near), y[2:]]) for y in changes)
        loads = problem.goal.loads(space.sizes(at + self._offsets))
        self._loads = loads - loads[0] + problem.goal.holding_weight * holding

    def together(self, count: int) -> Designs:
        """The best predicted moves of all buffers at once, and the very best at half and twice its length."""
        gains = self._gains
        if isinstance(self._problem.goal, Total):
            # All of the storage must be placed, even where the prediction says that it does harm.
            gains = gains + self._loads * 2 * np.max(
                abs(gains) / np.where(self._loads, abs(self._loads), np.inf)
            )
            gains = gains + _TILT * self._centre.throughput * self._loads / (abs(self._loads).max() or 1)
        choices = front(np.ascontiguousarray(self._loads.T), np.ascontiguousarray(gains.T))
        buffers = np.arange(choices.shape[1])
        order = self._order(
            self._loads[choices, buffers].sum(axis=1), self._gains[choices, buffers].sum(axis=1)
        )
        # Predictions err, so look further back from the goal's limit too.
        picks = order[np.unique(np.geomspace(1, min(len(order), _FURTHEST_RANK), count).astype(int)) - 1]
        moves = self._offsets[choices[picks], buffers]
        designs = self._centre.design + np.concatenate(
            [moves, 2 * moves[:1], np.fix(moves[:1] / 2).astype(np.int64)]
        )
        return np.concatenate([designs, self._with_pallets(designs[[0, -2, -1]])])

    def _with_pallets(self, designs: Designs) -> Designs:
        """The designs with each loop as full as it is now. Alone, its places or its pallets may gain little."""
        space = self._problem.space
        if not space.movable[space.is_pallets].any():
            return designs[:0]
        sizes = space.sizes(self._centre.design)
        return space.filled(space.clip(designs), sizes[space.is_pallets] / space.places(sizes))

    def in_pairs(self, count: int) -> Designs:
        """The best predicted moves of one buffer up and another down."""
        offsets, size = self._offsets.ravel(), self._offsets.shape[1]
        _, first = np.unique(offsets * size + np.arange(len(offsets)) % size, return_index=True)
        up, down = (
            pick.ravel() for pick in np.meshgrid(first[offsets[first] > 0], first[offsets[first] < 0])
        )
        up, down = up[up % size != down % size], down[up % size != down % size]
        loads, gains = self._loads.ravel(), self._gains.ravel()
        picks = self._order(loads[up] + loads[down], gains[up] + gains[down])[:count]
        designs = np.tile(self._centre.design, (len(picks), 1))
        for side in (up[picks], down[picks]):
            designs[np.arange(len(picks)), side % size] += offsets[side]
        return designs

    def _order(self, loads: Floats, gains: Floats) -> Designs:
        violation, merit = self._problem.goal.rank(self._centre.load + loads, self._centre.throughput + gains)
        return np.lexsort((-merit, violation))

    def _jumps(self) -> Designs:
        space, at = self._problem.space, self._centre.design
        if not space.fixed_cost.any() or isinstance(self._problem.goal, Total):
            return np.zeros((0, len(at)), np.int64)
        opened = space.clip(at + np.ceil(_OPENINGS[:, None] * space.scale / space.step).astype(np.int64))
        return (np.where(at > space.kept, space.kept, opened) - at) * (space.fixed_cost > 0)


def _parabola(probed: Designs, changes: Floats, offsets: Designs) -> Floats:
    """Through the origin and the first two probes of each buffer; a line where these coincide.

    With s_i = y_i / x_i, Newton's form is y(x) = x (s_1 + (x - x_1) (s_2 - s_1) / (x_2 - x_1)).
    """
    (x1, x2), (y1, y2) = probed[:2], changes[:2]
    slope1, slope2 = y1 / np.where(x1, x1, 1), y2 / np.where(x2, x2, 1)
    bend = (slope2 - slope1) / np.where(x2 != x1, x2 - x1, np.inf)
    return offsets * (slope1 + bend * (offsets - x1))
