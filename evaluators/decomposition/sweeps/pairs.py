"""The two-machine lines of many designs, solved side by side.

One pair's arithmetic is a long chain, each step of which waits for the last. So each figure is an array with a
*lane* for each design, and the loops over the lanes run in vector registers. No lane reads another, and a design's
result is the same to the last bit in any batch.
"""

import numpy as np

from evaluators.compiled import Record, inlined
from evaluators.decomposition.stations import DOWN, FIGURES, JITTER, ROOTED, RUN, Machine
from evaluators.decomposition.sweeps.parts import jitter, slack
from evaluators.fluid_pair import steady_state

LANES = 16  # enough to keep the processor busy, and few enough for their lines to stay in its cache
FILLING, DRAINING = range(2)  # a pair's two sides

PAIRS = np.dtype(
    [
        ("sides", np.float64, (2, FIGURES, LANES)),
        ("size", np.float64, LANES),
        ("lost", np.float64, LANES),  # time for each unit of flow, to uneven cycles
        (
            "lead",
            np.float64,
            LANES,
        ),  # how much the pace of those cycles depends on the filling side, from 0 to 1
        ("flow", np.float64, LANES),
        ("filled", np.float64, LANES),  # the mean level over the size
        ("empty", np.float64, LANES),  # this and the rest are shares of time
        ("full", np.float64, LANES),
        ("stood", np.float64, (2, LANES)),  # lost by each side, standing blocked or starved
        ("crept", np.float64, (2, LANES)),  # and running slowed
    ]
)

NEVER_DOWN = 1e-100  # a time down below which the length of the stops means nothing


@inlined
def side_of(pairs: Record, side: int, lane: int) -> Machine:
    sides = pairs.sides
    return (
        sides[side, RUN, lane],
        sides[side, DOWN, lane],
        sides[side, ROOTED, lane],
        sides[side, JITTER, lane],
    )


@inlined
def solve_pairs(pairs: Record, lanes: int, step: float, held: float, timed: bool, uneven: bool) -> None:
    """From `sides` and `size`, the rest. `step` and `held` are the pool's. Uneven cycles slow both sides alike."""
    for lane in range(lanes if uneven else 0):
        up, down = side_of(pairs, FILLING, lane), side_of(pairs, DRAINING, lane)
        pairs.lost[lane], pairs.lead[lane] = jitter(up, down, pairs.size[lane], step, held)
    for lane in range(lanes):
        up, down, lost = side_of(pairs, FILLING, lane), side_of(pairs, DRAINING, lane), pairs.lost[lane]
        size = pairs.size[lane] + slack(up, down, lost, step, held)
        (u1, p1, r1), (u2, p2, r2) = _rates(up, lost, timed), _rates(down, lost, timed)
        state = steady_state(u1, p1, r1, u2, p2, r2, size, timed)
        pairs.flow[lane], pairs.filled[lane] = state[0], min(state[1] / size, 1.0)
        pairs.empty[lane], pairs.full[lane] = state[2:4]
        pairs.stood[DRAINING, lane], pairs.crept[DRAINING, lane] = state[4:6]
        pairs.stood[FILLING, lane], pairs.crept[FILLING, lane] = state[6:]


@inlined
def _rates(machine: Machine, lost: float, timed: bool) -> tuple[float, float, float]:
    """Speed, failure rate and repair rate."""
    run, down, rooted, _ = machine
    if min(down, rooted) < NEVER_DOWN:
        return 1 / (run + lost), 0.0, 1.0
    repair = (down / rooted) ** 2
    return 1 / (run + lost), down * repair / (run if timed else run + lost), repair
