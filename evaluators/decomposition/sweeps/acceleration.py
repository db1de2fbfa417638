"""A leap to where the last three sweeps are heading (Aitken's extrapolation).

If each step is s times the one before, the rest add up to s / (1 - s) times the last. That also holds for a negative
s, where the sweeps swing about their answer: the leap then goes back to between the last two. One s is fitted to
all the hindrances, whose steps are measured as shares of the stand-in that they are part of.
"""

from evaluators.compiled import Table, inlined
from evaluators.decomposition.stations import FIGURES, JITTER

_LEAP_EVERY = 5  # sweeps: two for the last leap to settle, and three to show the next direction
_LEAST_SHRINK = 0.3  # steps that shrink faster than this from sweep to sweep need no leap
_MOST_SHRINK = 0.995  # so a leap stands for at most 200 sweeps
_LONGEST_LEAP = 0.3  # as a share of any one figure; further out the steps are no longer linear
_NEGLIGIBLE = 1e-9  # of a typical figure, which is 1: smaller ones do not hold a leap back
_LEAPING = 1000  # sweeps. Should leaps not settle by then, plain steps have their turn
# Sweeps. A design that needs more may be swinging too widely for leaps, so its steps are shortened.
_PATIENCE = 100


@inlined
def accelerate(line: Table, sweeps: int) -> None:
    """After so many `sweeps` of one design, note its hindrances (ports,) or move them on."""
    until_leap = -sweeps % _LEAP_EVERY
    if sweeps > _PATIENCE:
        for state in line:
            for k in range(FIGURES):
                state.hindrance[k] += (state.begun[k] - state.hindrance[k]) * (
                    1 - 1 / (1 + sweeps // _PATIENCE)
                )
    if not until_leap and sweeps < _LEAPING:
        _leap(line)
    if sweeps >= _PATIENCE or 0 < until_leap <= 2:
        for state in line:
            for k in range(FIGURES):
                state.begun[k] = state.hindrance[k]
                if 0 < until_leap <= 2:
                    state.earlier[until_leap - 1, k] = state.hindrance[k]


@inlined
def _leap(line: Table) -> None:
    """JITTER, which has either sign, goes along but has no say."""
    along = length = longest = 0.0
    for state in line:
        for k in range(JITTER):
            now, later, earlier = state.hindrance[k], state.earlier[0, k], state.earlier[1, k]
            scale = 1 / (state.own[k] + now + _NEGLIGIBLE)
            last, before = (now - later) * scale, (later - earlier) * scale
            along += last * before
            length += before * before
            longest = max(longest, abs(last))
    if length > 0 and abs(along) > _LEAST_SHRINK * length:
        shrink = min(along / length, _MOST_SHRINK)
        stride = min(shrink / (1 - shrink), _LONGEST_LEAP / longest)
        for state in line:
            for k in range(FIGURES):
                ahead = state.hindrance[k] + stride * (state.hindrance[k] - state.earlier[0, k])
                state.hindrance[k] = ahead if k == JITTER else max(ahead, 0.0)
