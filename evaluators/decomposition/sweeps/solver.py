"""Sweeps down and up the line, which solve each pool in turn until all pass the same flow.

This is the scheme of Gershwin, of Dallery, David and Xie, and of Burman, which holds for assembly too (Gershwin
1991), with one change: the stops of a stand-in are averaged as in `stations`, not by their rates.

A station's time for one unit is its own plus all its hindrances, whichever of its pools it is seen from. So on the
way back up the line, a change in a station's starving is just the difference between the flows on its two sides.
The sum of those changes is the error.
"""

from typing import NamedTuple

import numpy as np

from evaluators.compiled import Record, Table, inlined, kernel
from evaluators.decomposition.pools import Pools
from evaluators.decomposition.stations import DOWN, FIGURES, RUN
from evaluators.decomposition.sweeps.acceleration import accelerate
from evaluators.decomposition.sweeps.pairs import DRAINING, FILLING, LANES, PAIRS, solve_pairs
from evaluators.decomposition.sweeps.stand_ins import STATE, hinder, side
from evaluators.protocol import Floats

_MOST_SWEEPS = 2000  # only a bound: most lines take ten or twenty

_POOL_STATE = np.dtype([(name, np.float64) for name in ("size", "filled", "empty", "full")])
_DESIGN = np.dtype([("flow", np.float64), ("error", np.float64), ("sweeps", np.int64)])
_LANE = np.dtype([("design", np.int64), ("line", np.int64)])

_Bounds = tuple[int, int, int]  # a pool's `first`, `middle` and `end`


class Swept(NamedTuple):
    # (designs,): the `flow`, and the `error` by which the pools' flows still differ, relatively.
    designs: Table
    pools: Table  # (designs, pools): `size`, the share `filled`, and the shares of time `empty` and `full`
    ports: Table  # (ports,) of `stand_ins.STATE`, if there was just one design


def swept(
    machines: Floats, sizes: Floats, pools: Pools, timed: bool, uneven: bool, tolerance: float
) -> Swept:
    """Solve each row of `sizes` (designs, pools), between `machines` (designs or 1, stations, FIGURES).

    `uneven` says whether any machine has JITTER.
    """
    designs, states = np.zeros(len(sizes), _DESIGN), np.empty(sizes.shape, _POOL_STATE)
    states["size"] = sizes
    lanes = np.empty(min(LANES, len(sizes)), _LANE)
    lines = np.zeros((len(lanes), len(pools.ports)), STATE)
    machines, pairs = np.ascontiguousarray(machines), np.zeros(1, PAIRS)
    if not len(pools.pools):
        designs["flow"] = 1 / (machines[:, 0, RUN] + machines[:, 0, DOWN])
        return Swept(designs, states, lines[:1].ravel())
    decompose(
        machines,
        pools.ports,
        pools.pools,
        timed,
        uneven,
        tolerance,
        _MOST_SWEEPS,
        lanes,
        lines,
        pairs,
        designs,
        states,
    )
    return Swept(designs, states, lines[:1].ravel())


@kernel
def decompose(
    machines: Floats,
    ports: Table,
    pools: Table,
    timed: bool,
    uneven: bool,
    tolerance: float,
    most_sweeps: int,
    lanes: Table,
    lines: Table,
    scratch: Table,
    designs: Table,
    states: Table,
) -> None:
    """Each lane sweeps one design, in its row of `lines` (lanes, ports), and takes the next as soon as it is done."""
    pairs, turn = scratch[0], len(pools) - 1
    active = waiting = len(lanes)
    for lane in range(active):
        lanes[lane].design = lanes[lane].line = lane
    while active:
        for lane in lanes[:active]:
            if not designs[lane.design].sweeps:
                _begin(lines[lane.line], ports, machines[min(lane.design, len(machines) - 1)])
            designs[lane.design].error = 0.0
        for visit in range(2 * turn + 1):
            i, back = turn - abs(turn - visit), visit >= turn
            pool = pools[i]
            bounds = pool.first, pool.middle, pool.end
            for k in range(active):
                pairs.size[k] = states[lanes[k].design, i].size
                _gather(lines[lanes[k].line], ports, bounds, pairs, k, timed)
            solve_pairs(pairs, active, pool.step, pool.held, timed, uneven)
            for k in range(active):
                change = _scatter(lines[lanes[k].line], ports, bounds, pairs, k, timed, pool.step, back)
                if back:
                    designs[lanes[k].design].error += change
                    state = states[lanes[k].design, i]
                    state.filled, state.empty, state.full = pairs.filled[k], pairs.empty[k], pairs.full[k]
        for k in range(active - 1, -1, -1):
            lane = lanes[k]
            design, line = designs[lane.design], lines[lane.line]
            design.flow = 1 / line[-1].time  # the last port is the exit's
            design.sweeps += 1
            if design.error >= tolerance and design.sweeps < most_sweeps:
                accelerate(line, design.sweeps)
            elif waiting < len(designs):
                lane.design = waiting
                waiting += 1
            else:
                active -= 1
                lane.design, lane.line = lanes[active].design, lanes[active].line


@inlined
def _begin(line: Table, ports: Table, machines: Floats) -> None:
    for port in range(len(ports)):
        for k in range(FIGURES):
            line[port].own[k], line[port].hindrance[k] = machines[ports[port].station, k], 0.0


@inlined
def _gather(line: Table, ports: Table, bounds: _Bounds, pairs: Record, lane: int, timed: bool) -> None:
    first, middle, end = bounds
    up, down = side(line, ports, first, middle, timed), side(line, ports, middle, end, timed)
    for k in range(FIGURES):
        pairs.sides[FILLING, k, lane], pairs.sides[DRAINING, k, lane] = up[k], down[k]


@inlined
def _scatter(
    line: Table, ports: Table, bounds: _Bounds, pairs: Record, lane: int, timed: bool, step: float, back: bool
) -> float:
    """Returns how much the starving changed. Nothing reads the blocking before the way `back`."""
    (first, middle, end), starving = bounds, 0.0
    for port in range(first if back else middle, middle):
        hinder(line[port], ports[port].share, pairs, FILLING, lane, timed, step)
    for port in range(middle, end):
        starving += hinder(line[port], ports[port].share, pairs, DRAINING, lane, timed, step)
    return starving
