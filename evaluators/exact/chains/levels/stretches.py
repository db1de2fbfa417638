"""Runs of consecutive levels, reduced to what a visit to them leads to.

Here the LEVEL reward is the distance from the near end of the buffer, EMPTY means at the near end, and FULL
at the far. The level drifts to the near end, so a visit to what lies further out is always short and nothing
overflows. Every step only adds and multiplies numbers that are not negative.
"""

from typing import NamedTuple

from evaluators.exact.chains.levels.sojourn import row_sums, sojourn
from evaluators.exact.chains.measures import EMPTY, LEVEL, MEASURES, TIME
from evaluators.protocol import Floats

REWARDS = slice(-MEASURES, None)


class Stretch(NamedTuple):
    """Alike levels, open at both ends.

    A row is a phase of entry. It holds the chances of leaving by the near end in each phase, then those of
    leaving by the far end, then the rewards expected until it leaves.
    """

    length: int
    outward: Floats  # entered at the near end
    inward: Floats  # entered at the far end

    @property
    def near(self) -> slice:
        return slice(len(self.inward))

    @property
    def far(self) -> slice:
        return slice(len(self.inward), -MEASURES)


class Cap(NamedTuple):
    """All the levels beyond some point: a visit can only come back. A leading axis is a batch."""

    returns: Floats  # (phase of entry, phase of return)
    rewards: Floats  # (phase of entry, MEASURES)


def doubled(stretch: Stretch) -> Stretch:
    """Two copies of `stretch` end to end."""
    near, far = stretch.near, stretch.far
    # Outcomes are listed from each crossing of the middle, outward into the far copy or inward.
    echo = stretch.outward[:, near] @ stretch.inward
    visits = _middle_visits(stretch, echo[:, far], echo[:, near])
    echo[:, far] = stretch.outward[:, far]
    echo[:, REWARDS] += _moved(stretch.outward[:, REWARDS], stretch.length)
    crossing_out = visits @ echo
    crossing_in = stretch.inward[:, far] @ crossing_out
    outward = stretch.outward[:, far] @ crossing_out
    for kept in (near, REWARDS):
        crossing_in[:, kept] += stretch.inward[:, kept]
        outward[:, kept] += stretch.outward[:, kept]
    inward = stretch.inward[:, near] @ crossing_in
    inward[:, far] += stretch.inward[:, far]
    inward[:, REWARDS] += _moved(stretch.inward[:, REWARDS], stretch.length)
    return Stretch(2 * stretch.length, outward, inward)


def middle_flows(half: Stretch, outward: Floats, inward: Floats) -> tuple[Floats, Floats]:
    """The flows across the middle of `doubled(half)`, from the flows that enter it. A row is one case."""
    echo = half.outward[:, half.near] @ half.inward
    visits = _middle_visits(half, echo[:, half.far], echo[:, half.near])
    straight_in = inward @ half.inward[:, half.near]
    out = (outward @ half.outward[:, half.far] + straight_in @ half.inward[:, half.far]) @ visits
    return out, straight_in + out @ half.outward[:, half.near]


def extended(cap: Cap, stretch: Stretch) -> tuple[Cap, Floats]:
    """The far cap with `stretch` before it, and how often a visit to the new cap enters the old one."""
    near, far = stretch.near, stretch.far
    echo = cap.returns @ stretch.inward
    entries = stretch.outward[:, far] @ sojourn(echo[..., far], row_sums(echo[..., near]))
    returns = stretch.outward[:, near] + entries @ echo[..., near]
    rewards = stretch.outward[:, REWARDS] + entries @ (
        echo[..., REWARDS] + _moved(cap.rewards, stretch.length)
    )
    return Cap(returns, rewards), entries


def _middle_visits(half: Stretch, again: Floats, lost_near: Floats) -> Floats:
    return sojourn(again, row_sums(lost_near) + row_sums(half.outward[:, half.far]))


def _moved(rewards: Floats, distance: int) -> Floats:
    """The rewards of the same levels when they lie `distance` further from the near end."""
    moved = rewards.copy()
    moved[..., LEVEL] += distance * rewards[..., TIME]
    moved[..., EMPTY] = 0
    return moved
