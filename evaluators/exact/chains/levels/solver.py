"""The steady state of the level-by-level (quasi-birth-death) chain, at a cost logarithmic in the buffer.

The levels at which no machine waits are all alike. Stretches of 1, 2, 4, ... of them come from doubling, and
a buffer takes one stretch for each binary digit of its size. The chain is then watched only as it crosses
between the near boundary and all the rest: the long-run averages are the rewards of one such cycle over its
duration.
"""

import numpy as np

from evaluators.exact.chains.levels.boundaries import reduce_boundary
from evaluators.exact.chains.levels.rates import Levels
from evaluators.exact.chains.levels.sojourn import row_sums, sojourn, stationary_distribution
from evaluators.exact.chains.levels.stretches import Stretch, Tail, double, extend
from evaluators.exact.chains.measures import EMPTY, FULL, LEVEL, MEASURES, TIME
from evaluators.protocol import Floats, Integers

_BATCH_CELLS = 2**18  # matrix entries worked on at a time, which bounds the memory of a large batch


class LevelSolver:
    """Solves one pair of stations at any buffer size. It keeps the boundaries and the stretches, which serve all.

    Attributes:
        times_from_outward, times_from_inward: (entries, phases), the time spent in a level at which no machine
            waits, from an entry in that direction until it is left.
        near_boundary, far_boundary: the levels at each end at which machines wait, as tails. The near one's rewards
            are in units of 2 ** `near_exponent`.
    """

    def __init__(self, levels: Levels) -> None:
        self.levels = levels
        rates = levels.level()
        rates.rewards[:, EMPTY] = 1  # until it is moved outward, this is the level nearest to the near end
        times = sojourn(rates.within, row_sums(rates.inward) + row_sums(rates.outward))
        self.times_from_outward = times[levels.outward_entries]
        self.times_from_inward = times[levels.inward_entries]
        times_from_entries = times[: levels.outward_entries.stop]
        outcomes = times_from_entries @ np.hstack([rates.inward, rates.outward, rates.rewards])
        one_level = Stretch(1, outcomes[levels.outward_entries], outcomes[levels.inward_entries])
        self._stretches = [one_level]

        near = reduce_boundary(levels, near=True)
        near.tail.rewards[:, EMPTY] = near.tail.rewards[:, TIME]
        self.near_boundary = near.tail
        self.near_exponent = near.exponent
        far = reduce_boundary(levels, near=False)
        self.far_boundary = Tail(far.tail.returns, np.ldexp(far.tail.rewards, far.exponent))

        # A buffer of size 0 has one level at which no machine waits, and is empty and full throughout.
        self._tail_of_no_buffer, _ = extend(self.far_boundary, one_level)
        rewards = self._tail_of_no_buffer.rewards
        rewards[:, LEVEL] = 0
        rewards[:, FULL] = rewards[:, TIME]

    def averages(self, sizes: Integers) -> Floats:
        """Return the measures at each buffer size: (sizes, MEASURES)."""
        distinct = np.array(sorted(set(sizes.tolist())), dtype=np.int64)
        rows = np.empty((len(distinct), MEASURES))
        batch_size = max(1, _BATCH_CELLS // self._stretches[0].outward.size)
        for start in range(0, len(distinct), batch_size):
            batch = slice(start, start + batch_size)
            _, rewards = self.cycle(self._far_tails(distinct[batch]))
            rows[batch] = rewards
        rows /= rows[:, TIME, None]
        rows[distinct == 0, EMPTY : FULL + 1] = 1
        if self.levels.rising:  # the near end is then the full one
            rows[:, LEVEL] = np.maximum(distinct - rows[:, LEVEL], 0)
            rows[:, [EMPTY, FULL]] = rows[:, [FULL, EMPTY]]
        return rows[distinct.searchsorted(sizes)]

    def stretches(self, size: int) -> list[Stretch]:
        """Return the stretches of length 1, 2, 4, ... that do not exceed `size`."""
        stretches = self._stretches
        while len(stretches) < size.bit_length():
            stretches = [*stretches, double(stretches[-1])]  # a new list, as threads may share the old one
            self._stretches = stretches
        return stretches[: size.bit_length()]

    def cycle(self, far: Tail) -> tuple[Floats, Floats]:
        """Follow the chain from the near boundary into the `far` tail, back, and until it leaves the boundary again.

        Returns the chance that such a cycle starts in each phase, (..., outward entries), and its expected rewards,
        (..., MEASURES), in the near boundary's units.
        """
        near = self.near_boundary
        start = stationary_distribution(far.returns @ near.returns)[..., None, :]
        rewards = np.ldexp(start @ far.rewards, -self.near_exponent) + start @ far.returns @ near.rewards
        return start[..., 0, :], rewards[..., 0, :]

    def _far_tails(self, sizes: Integers) -> Tail:
        """Return all that lies beyond the near boundary, for each of the ascending `sizes`.

        A tail is built from the highest binary digit of its size down, so sizes that begin alike share that work.
        For a single size, the result has no batch axis.
        """
        smallest = int(sizes[0])
        largest = int(sizes[-1])
        stretches = self.stretches(max(1, largest // 2))

        # First come the high digits that all sizes have in common.
        differing_digits = (smallest ^ largest).bit_length()
        tail = self._tail_of_no_buffer
        for digit in reversed(range(differing_digits, largest.bit_length())):
            if (smallest >> digit) & 1:
                tail = _add_levels(tail, digit, stretches)
        if differing_digits == 0:
            return tail

        # From there on, each distinct prefix of the digits has a tail of its own.
        tails = Tail(tail.returns[None], tail.rewards[None])
        prefixes = sizes[:1] >> differing_digits
        for digit in reversed(range(differing_digits)):
            longer_prefixes = np.unique(sizes >> digit)
            parents = prefixes.searchsorted(longer_prefixes >> 1)
            prefixes = longer_prefixes
            tails = Tail(tails.returns[parents], tails.rewards[parents])
            odd = np.flatnonzero(prefixes & 1)
            if len(odd) > 0:
                longer = _add_levels(Tail(tails.returns[odd], tails.rewards[odd]), digit, stretches)
                tails.returns[odd] = longer.returns
                tails.rewards[odd] = longer.rewards
        return tails


def _add_levels(tail: Tail, digit: int, stretches: list[Stretch]) -> Tail:
    """Return `tail` with 2 ** `digit` more levels.

    The highest digit has no stretch of its own, since adding its half twice costs less than a doubling.
    """
    if digit < len(stretches):
        tail, _ = extend(tail, stretches[digit])
    else:
        tail, _ = extend(tail, stretches[-1])
        tail, _ = extend(tail, stretches[-1])
    return tail
