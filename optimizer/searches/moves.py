"""Promising moves from one design, predicted from how each buffer acts alone."""

import numpy as np

from evaluators.protocol import Floats, Integers
from optimizer.designs.lattice import Designs
from optimizer.designs.space import Space
from optimizer.problem import Problem, Ranked
from optimizer.searches.knapsack import front

_REACHES = np.array([0, -2, -1, -0.5, -0.2, 0.2, 0.5, 1, 2])  # of a stride: a buffer's near options
_OPENINGS = np.array([0.25, 1, 4])  # of a typical stop's worth, for a buffer whose fixed cost is not yet paid
_FURTHEST_RANK = 40  # of the predicted moves: those that are scored are spread from the best to this one
_LEAST_RISE = 1e-12  # of throughput: makes a front rise with storage where nothing else does


def singly(centre: Designs, offsets: Designs) -> Designs:
    """Return the designs that move one buffer by one row of `offsets`: (rows x buffers, buffers)."""
    return (centre + offsets[:, :, None] * np.eye(len(centre), dtype=np.int64)).reshape(-1, len(centre))


class Moves:
    """Each buffer's options, with their changes in load and throughput.

    Near options lie on a parabola through two probes. A jump, such as paying a fixed cost, is scored
    outright. Effects are taken to add up, so the best joint move is a knapsack: one option for each buffer. The
    arrays of offsets, gains and loads are (options, buffers), and row 0 leaves a buffer as it is.
    """

    def __init__(self, problem: Problem, centre: Ranked, strides: Designs) -> None:
        self._problem = problem
        self._centre = centre
        space = problem.space
        design = centre.design

        # Rows 0 and 1 are the probes, and any others are jumps.
        tried = np.concatenate([_probes(space, design, strides), self._jumps()])
        moved = np.flatnonzero(tried)
        self.singles = problem.ranked(singly(design, tried)[moved])
        gains = np.zeros(tried.shape)
        holding = np.zeros(tried.shape)
        gains.flat[moved] = self.singles.throughput - centre.throughput
        holding.flat[moved] = self.singles.holding - centre.holding

        near = space.clip(design + np.round(_REACHES[:, None] * strides).astype(np.int64)) - design
        if centre.throughput > 0 and not self.singles.throughput.all():
            # A probe that locks up says nothing of the slope: close that side, and go by the other probe.
            locked = gains == -centre.throughput
            for probe in (0, 1):
                near[locked[probe] & (tried[probe] * near > 0)] = 0
            for table in (tried, gains, holding):
                table[locked] = 0
                table[:2] = np.where(locked[:2], table[[1, 0]], table[:2])

        self._offsets = np.concatenate([near, tried[2:]])
        self._gains = np.concatenate([_parabola(tried[:2], gains[:2], near), gains[2:]])
        holding = np.concatenate([_parabola(tried[:2], holding[:2], near), holding[2:]])
        loads = problem.goal.loads(space.sizes(design + self._offsets))
        self._loads = loads - loads[0] + problem.goal.holding_weight * holding

    def together(self, count: int) -> Designs:
        """Return the best predicted moves of all buffers at once, and the very best at twice and half its length."""
        gains = self._gains
        if self._problem.goal.fills_amount:
            gains = self._gains_rising_with_load()
        choices = front(np.ascontiguousarray(self._loads.T), np.ascontiguousarray(gains.T))
        buffers = np.arange(choices.shape[1])
        order = self._best_first(
            self._loads[choices, buffers].sum(axis=1), self._gains[choices, buffers].sum(axis=1)
        )
        # Predictions err, so look further back from the goal's limit too.
        ranks = np.unique(np.geomspace(1, min(len(order), _FURTHEST_RANK), count).astype(int))
        moves = self._offsets[choices[order[ranks - 1]], buffers]
        doubled = 2 * moves[0]
        halved = np.fix(moves[0] / 2).astype(np.int64)
        designs = self._centre.design + np.vstack([moves, doubled, halved])
        refilled = self._with_pallets(self._centre.design + np.array([moves[0], doubled, halved]))
        return np.concatenate([designs, refilled])

    def in_pairs(self, count: int) -> Designs:
        """Return the best predicted moves of one buffer up and another down."""
        buffers = self._offsets.shape[1]
        offsets = self._offsets.ravel()
        loads = self._loads.ravel()
        gains = self._gains.ravel()
        buffer_of = np.arange(len(offsets)) % buffers
        _, distinct = np.unique(offsets * buffers + buffer_of, return_index=True)
        up, down = np.meshgrid(distinct[offsets[distinct] > 0], distinct[offsets[distinct] < 0])
        apart = buffer_of[up] != buffer_of[down]
        up = up[apart]
        down = down[apart]
        picks = self._best_first(loads[up] + loads[down], gains[up] + gains[down])[:count]
        designs = np.tile(self._centre.design, (len(picks), 1))
        for options in (up[picks], down[picks]):
            designs[np.arange(len(picks)), buffer_of[options]] += offsets[options]
        return designs

    def _gains_rising_with_load(self) -> Floats:
        """Add a reward for load to the gains, since a total must all be placed even where it seems to do harm."""
        steepest = np.max(abs(self._gains) / np.where(self._loads, abs(self._loads), np.inf))
        gains = self._gains + self._loads * 2 * steepest
        return gains + _LEAST_RISE * self._centre.throughput * self._loads / (abs(self._loads).max() or 1)

    def _with_pallets(self, designs: Designs) -> Designs:
        """Return the designs with each loop as full as it is now. Alone, its places or pallets may gain little."""
        space = self._problem.space
        if not space.movable[space.is_pallets].any():
            return designs[:0]
        sizes = space.sizes(self._centre.design)
        return space.filled(space.clip(designs), sizes[space.is_pallets] / space.places(sizes))

    def _best_first(self, loads: Floats, gains: Floats) -> Integers:
        """Order moves by how the goal ranks their predicted changes in load and throughput."""
        violation, merit = self._problem.goal.rank(self._centre.load + loads, self._centre.throughput + gains)
        return np.lexsort((-merit, violation))

    def _jumps(self) -> Designs:
        """Return the offsets that save or pay a fixed cost, or take out a slow conveyor: (jumps, buffers)."""
        space = self._problem.space
        design = self._centre.design
        jumps = [np.zeros((0, len(design)), np.int64)]
        if space.fixed_cost.any() and not self._problem.goal.fills_amount:
            opened = space.clip(
                design + np.ceil(_OPENINGS[:, None] * space.scale / space.step).astype(np.int64)
            )
            landings = np.where(design > space.kept, space.kept, opened)
            jumps.append(np.where(space.fixed_cost > 0, landings - design, 0))
        if space.removable.any():
            landings = np.where(design > 0, 0, space.kept)
            jumps.append(np.where(space.removable, landings - design, 0))
        return np.vstack(jumps)


def _probes(space: Space, centre: Designs, strides: Designs) -> Designs:
    """Return two offsets for each buffer, (2, buffers): a stride down and up, or at a limit two to one side."""
    down = space.clip(centre - strides) - centre
    up = space.clip(centre + strides) - centre
    further = space.clip(centre + 2 * (up + down)) - centre
    return np.array([np.where(down < 0, down, further), np.where(up > 0, up, further)])


def _parabola(probes: Designs, changes: Floats, offsets: Designs) -> Floats:
    """Predict the change at `offsets` by a parabola through the origin and each buffer's two probes.

    With s_i = y_i / x_i, Newton's form is y(x) = x (s_1 + (x - x_1) (s_2 - s_1) / (x_2 - x_1)). Where the probes
    coincide it is a line.
    """
    x1, x2 = probes
    y1, y2 = changes
    slope1 = y1 / np.where(x1, x1, 1)
    slope2 = y2 / np.where(x2, x2, 1)
    bend = (slope2 - slope1) / np.where(x2 != x1, x2 - x1, np.inf)
    return offsets * (slope1 + bend * (offsets - x1))
