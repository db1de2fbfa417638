"""Runs of consecutive levels, reduced to what a visit to them leads to.

Here the LEVEL reward is the distance from the near end of the buffer, EMPTY means at the near end, and FULL
at the far. The level drifts to the near end, so a visit to what lies further out is always short and nothing
overflows. Every step only adds and multiplies numbers that are not negative.
"""

from typing import NamedTuple

from evaluators.exact.chains.levels.sojourn import row_sums, sojourn
from evaluators.exact.chains.measures import EMPTY, LEVEL, MEASURES, TIME
from evaluators.protocol import Floats

_REWARDS = slice(-MEASURES, None)  # the last columns of a row of outcomes


class Stretch(NamedTuple):
    """A run of alike levels that is open at both ends.

    Each phase of entry has a row of *outcomes*: the chances of leaving by the near end in each phase, then those of
    leaving by the far end, then the rewards expected until it leaves.
    """

    length: int
    outward: Floats  # (outward entries, outcomes), if it is entered at the near end
    inward: Floats  # (inward entries, outcomes), if it is entered at the far end

    @property
    def near(self) -> slice:
        """The columns of the outcomes that leave by the near end."""
        return slice(len(self.inward))

    @property
    def far(self) -> slice:
        """The columns of the outcomes that leave by the far end."""
        return slice(len(self.inward), -MEASURES)


class Tail(NamedTuple):
    """All the levels beyond some point, from which a visit can only come back. A leading axis is a batch."""

    returns: Floats  # (phase of entry, phase of return): the chance of coming back in that phase
    rewards: Floats  # (phase of entry, MEASURES): expected until it comes back


def double(half: Stretch) -> Stretch:
    """Return two copies of `half` end to end: a near one and a far one, which meet in the middle."""
    near = half.near
    far = half.far

    # A round trip starts by crossing the middle outward. It ends at the next such crossing, or by leaving.
    round_trip = half.outward[:, near] @ half.inward
    crossings = _outward_crossings(half, round_trip)
    round_trip[:, far] = half.outward[:, far]  # from here on, these columns are for leaving the far copy
    round_trip[:, _REWARDS] += _moved_outward(half.outward[:, _REWARDS], half.length)

    after_crossing_out = crossings @ round_trip
    after_crossing_in = _enter_near_copy(half.inward, after_crossing_out, near, far)
    outward = _enter_near_copy(half.outward, after_crossing_out, near, far)

    inward = half.inward[:, near] @ after_crossing_in
    inward[:, far] += half.inward[:, far]
    inward[:, _REWARDS] += _moved_outward(half.inward[:, _REWARDS], half.length)
    return Stretch(2 * half.length, outward, inward)


def middle_flows(half: Stretch, outward: Floats, inward: Floats) -> tuple[Floats, Floats]:
    """Return the flows across the middle of `double(half)`, outward and inward, from the flows that enter it.

    Each flow is (cases, entries in its direction).
    """
    near = half.near
    far = half.far
    crossings = _outward_crossings(half, round_trip=half.outward[:, near] @ half.inward)
    first_crossing_in = inward @ half.inward[:, near]
    first_crossing_out = outward @ half.outward[:, far] + first_crossing_in @ half.inward[:, far]
    middle_outward = first_crossing_out @ crossings
    middle_inward = first_crossing_in + middle_outward @ half.outward[:, near]
    return middle_outward, middle_inward


def extend(tail: Tail, stretch: Stretch) -> tuple[Tail, Floats]:
    """Put `stretch` on the near side of a far `tail`.

    Returns the longer tail, and how often a visit to it enters the old one: (phase of entry, phase of that entry).
    """
    near = stretch.near
    far = stretch.far
    # A round trip starts by entering the old tail. It ends at the next such entry, or by leaving at the near end.
    round_trip = tail.returns @ stretch.inward
    entries = stretch.outward[:, far] @ sojourn(round_trip[..., far], row_sums(round_trip[..., near]))
    trip_rewards = round_trip[..., _REWARDS] + _moved_outward(tail.rewards, stretch.length)
    returns = stretch.outward[:, near] + entries @ round_trip[..., near]
    rewards = stretch.outward[:, _REWARDS] + entries @ trip_rewards
    return Tail(returns, rewards), entries


def _outward_crossings(half: Stretch, round_trip: Floats) -> Floats:
    """Return how often the middle of `double(half)` is crossed outward in each phase, from a first crossing on.

    `round_trip` holds the near copy's outcomes, for the paths that come back to it from the far copy.
    """
    leaves = row_sums(round_trip[:, half.near]) + row_sums(half.outward[:, half.far])
    return sojourn(round_trip[:, half.far], leaves)


def _enter_near_copy(of_half: Floats, after_crossing_out: Floats, near: slice, far: slice) -> Floats:
    """Return the outcomes of a doubled stretch for entries into its near copy, whose own outcomes are `of_half`."""
    outcomes = of_half[:, far] @ after_crossing_out
    outcomes[:, near] += of_half[:, near]
    outcomes[:, _REWARDS] += of_half[:, _REWARDS]
    return outcomes


def _moved_outward(rewards: Floats, distance: int) -> Floats:
    """Return the rewards of the same levels when they lie `distance` further from the near end."""
    moved = rewards.copy()
    moved[..., LEVEL] += distance * rewards[..., TIME]
    moved[..., EMPTY] = 0
    return moved
