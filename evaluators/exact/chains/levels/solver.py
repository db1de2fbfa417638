"""The steady state of the level-by-level (quasi-birth-death) chain, at a cost logarithmic in the buffer.

The levels at which no machine waits are all alike. Stretches of 1, 2, 4, ... of them come from doubling, and
a buffer takes one stretch for each binary digit of its size. The chain is then watched only as it crosses
between the near boundary and all the rest: the long-run averages are the rewards of one round trip over its
duration.
"""

from collections import deque

import numpy as np

from evaluators.exact.chains.levels.boundaries import reduction
from evaluators.exact.chains.levels.rates import Levels
from evaluators.exact.chains.levels.sojourn import row_sums, sojourn, steady_state
from evaluators.exact.chains.levels.stretches import Cap, Stretch, doubled, extended
from evaluators.exact.chains.measures import EMPTY, FULL, LEVEL, MEASURES, TIME, Sizes
from evaluators.protocol import Floats

_BATCH_CELLS = 2**18  # matrix entries worked on at a time


class LevelSolver:
    """Keeps the boundaries and the stretches, which serve every buffer size."""

    def __init__(self, levels: Levels) -> None:
        self.levels = levels
        within, inward, outward, rewards = levels.level()
        rewards[:, EMPTY] = 1
        times = sojourn(within, row_sums(inward) + row_sums(outward))
        self.level_times = times[levels.outward_entries], times[levels.inward_entries]
        outcomes = times[: levels.outward_entries.stop] @ np.hstack([inward, outward, rewards])
        single = Stretch(1, outcomes[levels.outward_entries], outcomes[levels.inward_entries])
        self._stretches = [single]

        near, far = (deque(reduction(levels, near=side), maxlen=1).pop() for side in (True, False))
        self.near_cap, self.near_exponent = near.cap, near.exponent
        self.near_cap.rewards[:, EMPTY] = near.cap.rewards[:, TIME]
        self.far_boundary = Cap(far.cap.returns, np.ldexp(far.cap.rewards, far.exponent))
        # A buffer of size 0 has one level at which no machine waits, and is empty and full throughout.
        self._no_buffer, _ = extended(self.far_boundary, single)
        rewards = self._no_buffer.rewards
        rewards[:, LEVEL], rewards[:, FULL] = 0, rewards[:, TIME]

    def averages(self, sizes: Sizes) -> Floats:
        """A row of measures for each buffer size."""
        distinct = np.array(sorted(set(sizes.tolist())), dtype=np.int64)
        rows = np.empty((len(distinct), MEASURES))
        batch = max(1, _BATCH_CELLS // self._stretches[0].outward.size)
        for start in range(0, len(distinct), batch):
            rows[start : start + batch] = self.round_trip(self._far_caps(distinct[start : start + batch]))[1]
        rows /= rows[:, TIME, None]
        rows[distinct == 0, EMPTY : FULL + 1] = 1
        if self.levels.rising:  # the near end is then the full one
            rows[:, LEVEL] = np.maximum(distinct - rows[:, LEVEL], 0)
            rows[:, [EMPTY, FULL]] = rows[:, [FULL, EMPTY]]
        return rows[distinct.searchsorted(sizes)]

    def stretches(self, size: int) -> list[Stretch]:
        """Those of length 1, 2, 4, ... that do not exceed `size`."""
        known = self._stretches
        while len(known) < size.bit_length():
            self._stretches = known = [*known, doubled(known[-1])]  # a new list, as threads may share it
        return known[: size.bit_length()]

    def round_trip(self, far: Cap) -> tuple[Floats, Floats]:
        """The phase in which a trip leaves the near boundary, and its rewards in that boundary's units."""
        near = self.near_cap
        start = steady_state(far.returns @ near.returns)[..., None, :]
        rewards = np.ldexp(start @ far.rewards, -self.near_exponent) + start @ far.returns @ near.rewards
        return start[..., 0, :], rewards[..., 0, :]

    def _far_caps(self, sizes: Sizes) -> Cap:
        """One for each of the ascending `sizes`. Sizes share the work on the leading digits they share."""
        cap, smallest, largest = self._no_buffer, int(sizes[0]), int(sizes[-1])
        stretches = self.stretches(max(1, largest // 2))

        own_digits = (smallest ^ largest).bit_length()
        for digit in reversed(range(own_digits, largest.bit_length())):
            if smallest >> digit & 1:
                cap = _grown(cap, digit, stretches)
        if not own_digits:
            return cap
        caps = Cap(cap.returns[None], cap.rewards[None])
        leading = sizes[:1] >> own_digits
        for digit in reversed(range(own_digits)):
            shorter, leading = leading, np.unique(sizes >> digit)
            parents = shorter.searchsorted(leading >> 1)
            caps = Cap(caps.returns[parents], caps.rewards[parents])
            odd = np.flatnonzero(leading & 1)
            if len(odd):
                longer = _grown(Cap(caps.returns[odd], caps.rewards[odd]), digit, stretches)
                caps.returns[odd], caps.rewards[odd] = longer
        return caps


def _grown(cap: Cap, digit: int, stretches: list[Stretch]) -> Cap:
    """`cap` with 2 ** `digit` more levels. For the leading digit, two halves cost less than a doubling."""
    if digit == len(stretches):
        cap, digit = extended(cap, stretches[-1])[0], digit - 1
    return extended(cap, stretches[digit])[0]
