"""A long fluid line as a chain of two-machine lines, one around each buffer.

The machine upstream of a buffer stands for the real one plus the starving that it suffers, and the machine
downstream for the real one plus its blocking. Sweeps up and down the line update each from its neighbour
until every pair passes the same flow. This is the scheme of Gershwin, of Dallery, David and Xie, and of
Burman, with one change: the stops of a stand-in are averaged as in `one_mode`, not by their rates.

A machine is (speed, time down for each unit of time up, square root of the mean stop).
"""

import math

from evaluators.compiled import inlined, kernel
from evaluators.fluid_pair import solve_pair
from evaluators.protocol import Floats

_Machine = tuple[float, float, float]

_LEAST_SHARE = 1e-12  # of time or speed that a stand-in keeps, so that nothing divides by 0
_NEVER_DOWN = 1e-100  # a downtime ratio below which the length of the stops means nothing
_LEAP_EVERY = 5  # sweeps: two for the last leap to settle, and three to show the next direction
_LEAST_SHRINK = 0.3  # steps that shrink faster than this from sweep to sweep need no leap
_MOST_SHRINK = 0.995  # so a leap stands for at most 200 sweeps
_LONGEST_LEAP = 0.3  # in the logarithm of any one value; further out the steps are no longer linear
_VANISHING = 1e-9  # a value that was this small a share of itself has no useful logarithm


@inlined
def _read(machines: Floats, i: int) -> _Machine:
    return machines[i, 0], machines[i, 1], machines[i, 2]


@inlined
def _hindered(
    real: _Machine, near: _Machine, far: _Machine, flow: float, stopped: float, slowed: float, timed: bool
) -> _Machine:
    """`real`, hindered as its stand-in `near` is by `far` across the buffer: `stopped` and `slowed`.

    Those two are shares of time. Over the flow they are times for each unit made, and such times add: slowing
    to the cycle, and stops to the time down. With failures by the clock (`timed`), availabilities multiply.
    """
    speed, ratio, root = real
    if timed:
        moving = max(1 - stopped * (1 + near[1]), _LEAST_SHARE)
        extra = (1 + ratio) * stopped * (1 + near[1]) / moving
        new_speed = speed * min(max(1 - slowed * (1 + near[1]) / moving, _LEAST_SHARE), 1.0)
        own, other = ratio, extra
        new_ratio = ratio + extra
    else:
        own, other = ratio / speed, stopped / flow
        new_speed = speed / (1 + speed * slowed / flow)
        new_ratio = (own + other) * new_speed
    if own + other < _NEVER_DOWN / speed:
        return new_speed, 0.0, root
    return new_speed, new_ratio, (own * root + other * far[2]) / (own + other)


@inlined
def _sweep(real: Floats, sizes: Floats, timed: bool, ends: Floats, pairs: Floats) -> None:
    """Down the line and back. `ends[0]` holds the upstream stand-ins and `ends[1]` the downstream ones."""
    count = len(sizes)
    for step in range(2 * count - 1):
        i = step if step < count else 2 * count - 2 - step
        up, down = _read(ends[0], i), _read(ends[1], i)
        r1, r2 = 1 / (up[2] * up[2]), 1 / (down[2] * down[2])
        state = solve_pair(up[0], up[1] * r1, r1, down[0], down[1] * r2, r2, sizes[i], timed)
        for k in range(8):
            pairs[i, k] = state[k]
        if step < count - 1:
            new = _hindered(_read(real, i + 1), down, up, state[0], state[4], state[5], timed)
            ends[0, i + 1, 0], ends[0, i + 1, 1], ends[0, i + 1, 2] = new
        elif i > 0:
            new = _hindered(_read(real, i), up, down, state[0], state[6], state[7], timed)
            ends[1, i - 1, 0], ends[1, i - 1, 1], ends[1, i - 1, 2] = new


@inlined
def _leap(now: Floats, history: Floats) -> None:
    """Jump towards where the last three iterates are heading (Aitken's extrapolation, on logarithms).

    If each step is s times the one before, the rest add up to s / (1 - s) times the last. `now` is
    (buffers, 3), and `history` (2, buffers, 3) holds the two iterates before it.
    """
    along = length = 0.0
    for i in range(len(now)):
        for k in range(3):
            if min(now[i, k], history[0, i, k], history[1, i, k]) > _VANISHING * now[i, k] > 0:
                last, before = now[i, k] / history[1, i, k] - 1, history[1, i, k] / history[0, i, k] - 1
                along += last * before
                length += before * before
            else:
                history[1, i, k] = now[i, k]
    if length > 0 and along > _LEAST_SHRINK * length:
        shrink = min(along / length, _MOST_SHRINK)
        stride = shrink / (1 - shrink)
        for i in range(len(now)):
            for k in range(3):
                if now[i, k] > 0:
                    stride = min(stride, _LONGEST_LEAP / (abs(now[i, k] / history[1, i, k] - 1) + 1e-300))
        for i in range(len(now)):
            for k in range(3):
                if now[i, k] > 0:
                    now[i, k] *= math.exp(stride * (now[i, k] / history[1, i, k] - 1))


@kernel
def decompose(
    real: Floats,
    sizes: Floats,
    timed: bool,
    tolerance: float,
    most_sweeps: int,
    work: Floats,
    pairs: Floats,
    errors: Floats,
) -> None:
    """Solve each row of `sizes` into `pairs` (a `PairState` for each buffer).

    `real` is (stations, 3), `sizes` (designs, buffers) and `pairs` (designs, buffers, 8). `errors` (designs,)
    receives the relative spread of the pairs' flows. `work` is scratch space, (4, buffers, 3).
    """
    count = sizes.shape[1]
    for row in range(len(sizes)):
        for i in range(count):
            for k in range(3):
                work[0, i, k], work[1, i, k] = real[i, k], real[i + 1, k]
        for sweep in range(most_sweeps):
            _sweep(real, sizes[row], timed, work, pairs[row])
            least, most = math.inf, 0.0
            for i in range(count):
                least, most = min(least, pairs[row, i, 0]), max(most, pairs[row, i, 0])
            errors[row] = 1 - least / most
            if errors[row] < tolerance:
                break
            phase = sweep % _LEAP_EVERY
            if phase == 4 and sweep < most_sweeps // 2:
                _leap(work[1], work[2:])
            elif 2 <= phase < 4:
                for i in range(count):
                    for k in range(3):
                        work[phase, i, k] = work[1, i, k]
