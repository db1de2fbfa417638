"""A leap to where the last three sweeps are heading (Aitken's extrapolation).

If each step is s times the one before, the rest add up to s / (1 - s) times the last. One s is fitted to all the
hindrances, whose steps are measured as shares of the stand-in that they are part of.
"""

from evaluators.compiled import Table, inlined
from evaluators.decomposition.stations import JITTER

_LEAP_EVERY = 5  # sweeps: two for the last leap to settle, and three to show the next direction
_LEAST_SHRINK = 0.3  # steps that shrink faster than this from sweep to sweep need no leap
_MOST_SHRINK = 0.995  # so a leap stands for at most 200 sweeps
_LONGEST_LEAP = 0.3  # as a share of any one figure; further out the steps are no longer linear
_NEGLIGIBLE = 1e-9  # of a typical figure, which is 1: smaller ones do not hold a leap back


@inlined
def accelerate(line: Table, sweeps: int) -> None:
    """After so many `sweeps` of one design, note its hindrances or move them on. Their JITTER follows by itself."""
    until_leap = -sweeps % _LEAP_EVERY
    if until_leap > 2:
        return
    along = length = longest = 0.0
    for state in line:
        for k in range(JITTER):
            now = state.hindrance[k]
            if until_leap:
                state.earlier[until_leap - 1, k] = now
                continue
            scale = 1 / (state.own[k] + now + _NEGLIGIBLE)
            last, before = (
                (now - state.earlier[0, k]) * scale,
                (state.earlier[0, k] - state.earlier[1, k]) * scale,
            )
            along += last * before
            length += before * before
            longest = max(longest, abs(last))
    if length > 0 and along > _LEAST_SHRINK * length:
        shrink = min(along / length, _MOST_SHRINK)
        stride = min(shrink / (1 - shrink), _LONGEST_LEAP / longest)
        for state in line:
            for k in range(JITTER):
                now = state.hindrance[k]
                state.hindrance[k] = max(now + stride * (now - state.earlier[0, k]), 0.0)
