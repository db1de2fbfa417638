"""The steady state of the level-by-level (quasi-birth-death) chain, at a cost logarithmic in the buffer.

The levels at which no machine waits are all alike. Stretches of 1, 2, 4, ... of them come from doubling, and
a buffer takes one stretch for each binary digit of its size. The chain is then watched only as it crosses
between the near boundary and all the rest: the long-run averages are the rewards of one round trip over its
duration.
"""

import numpy as np

from evaluators.chains.boundaries import reduced
from evaluators.chains.levels import Ints, Level, Levels
from evaluators.chains.measures import EMPTY, FULL, LEVEL, MEASURES, TIME
from evaluators.chains.sojourn import sojourn, steady_state
from evaluators.chains.stretches import Cap, Stretch, doubled, extended
from evaluators.protocol import Floats

_BATCH_CELLS = 2**19  # matrix entries worked on at a time


class LevelSolver:
    """Keeps the boundaries and the stretches, which serve every buffer size."""

    def __init__(self, levels: Levels) -> None:
        self.levels = levels
        rising = levels.rising
        outward, inward = levels.up_entries, levels.down_entries
        if rising:
            outward, inward = inward, outward
        near = (self._waiting(rising, count, EMPTY) for count in range(levels.machines[not rising], 0, -1))
        far = (self._waiting(not rising, count, FULL) for count in range(levels.machines[rising], -1, -1))
        self.near = reduced(near, inward, outward)
        self.far = reduced(far, outward, inward)  # with the level at the buffer's far end
        self.far_cap = Cap(self.far.cap.returns, np.ldexp(self.far.cap.rewards, self.far.exponent))

        within, away, back, rewards = self._waiting(rising, 0, EMPTY)
        times = sojourn(within, away.sum(axis=1) + back.sum(axis=1))
        self.level_times = times[outward], times[inward]
        outcomes = np.hstack([back, away, rewards])
        self._stretches = [Stretch(1, *(entered @ outcomes for entered in self.level_times))]

    def averages(self, sizes: Ints) -> Floats:
        """A row of measures for each buffer size."""
        distinct, position = np.unique(sizes, return_inverse=True)
        rows = np.empty((len(distinct), MEASURES))
        batch = max(1, _BATCH_CELLS // (len(self.far_cap.returns) * self._stretches[0].inward.shape[1]))
        for start in range(0, len(distinct), batch):
            rows[start : start + batch] = self.round_trip(self._far_caps(distinct[start : start + batch]))[1]
        rows /= rows[:, [TIME]]
        rows[distinct == 0, EMPTY : FULL + 1] = 1
        if self.levels.rising:  # then the buffer is mostly full, so this difference does not cancel
            rows[:, LEVEL] = distinct - rows[:, LEVEL]
            rows[:, [EMPTY, FULL]] = rows[:, [FULL, EMPTY]]
        return rows[position]

    def stretches(self, size: int) -> list[Stretch]:
        """Those of length 1, 2, 4, ... that do not exceed `size`."""
        known = self._stretches
        while len(known) < size.bit_length():
            self._stretches = known = [*known, doubled(known[-1])]  # a new list, as threads may share it
        return known[: size.bit_length()]

    def round_trip(self, far: Cap) -> tuple[Floats, Floats]:
        """The phase in which a trip leaves the near boundary, and its rewards in that boundary's units."""
        near = self.near.cap
        start = steady_state(far.returns @ near.returns)[..., None, :]
        rewards = np.ldexp(start @ far.rewards, -self.near.exponent) + start @ far.returns @ near.rewards
        return start[..., 0, :], rewards[..., 0, :]

    def _far_caps(self, sizes: Ints) -> Cap:
        """One for each of the ascending `sizes`. Sizes share the work on the leading digits they share."""
        caps = Cap(*(part[None] for part in self.far_cap))
        lengths = [0]
        for stretch in reversed(self.stretches(int(sizes[-1]))):
            place = {length: i for i, length in enumerate(lengths)}
            lengths = sorted(set((sizes & -stretch.length).tolist()))
            parents = [place[length & ~stretch.length] for length in lengths]
            caps = Cap(caps.returns[parents], caps.rewards[parents])
            grow = [i for i, length in enumerate(lengths) if length & stretch.length]
            if grow:
                longer, _ = extended(Cap(caps.returns[grow], caps.rewards[grow]), stretch)
                caps.returns[grow], caps.rewards[grow] = longer
        return caps

    def _waiting(self, at_top: bool, count: int, end: int) -> Level:
        """The level with `count` machines waiting at one end, turned so that `up` leads away from it."""
        level = self.levels.level(blocked=count) if at_top else self.levels.level(starved=count)
        level.rewards[:, end] = 1
        return level._replace(up=level.down, down=level.up) if at_top else level
