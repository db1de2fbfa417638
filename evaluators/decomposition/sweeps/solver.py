"""Sweeps down and up the line, which solve each pool in turn until all pass the same flow.

This is the scheme of Gershwin, of Dallery, David and Xie, and of Burman, which holds for assembly too (Gershwin
1991), with one change: the stops of a pseudo-machine are averaged as in `stations`, not by their rates.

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
from evaluators.decomposition.sweeps.pairs import DOWNSTREAM, LANES, PAIRS, UPSTREAM, solve_pairs
from evaluators.decomposition.sweeps.pseudo_machines import PORT_STATE, combined_machine, update_hindrance
from evaluators.protocol import Floats

_MOST_SWEEPS = 2000  # only a bound: most lines take ten or twenty

_DESIGN_STATE = np.dtype(
    [
        ("flow", np.float64),
        ("error", np.float64),  # by how much the pools' flows still differ, relatively
        ("sweeps", np.int64),  # made so far
    ]
)
_POOL_STATE = np.dtype(
    [
        ("size", np.float64),
        ("filled", np.float64),  # the mean level over the size
        ("empty", np.float64),  # a share of time
        ("full", np.float64),
    ]
)
_LANE = np.dtype(
    [
        ("design", np.int64),  # the one that the lane is working on
        ("row", np.int64),  # of the table of port states, which holds that design's
    ]
)


class SweepResult(NamedTuple):
    """The state in which the sweeps left a batch of designs."""

    designs: Table  # (designs,) of `_DESIGN_STATE`
    pools: Table  # (designs, pools) of `_POOL_STATE`
    ports: Table  # (ports,) of `PORT_STATE`. It has a meaning only if there was just one design


def solve_designs(
    machines: Floats, sizes: Floats, pools: Pools, *, timed: bool, random_cycles: bool, tolerance: float
) -> SweepResult:
    """Find the flow and the levels of each design.

    Args:
        machines: (designs or 1, stations, FIGURES), each station as one machine.
        sizes: (designs, pools), the storage in each pool.
        pools: which stations meet at which pool.
        timed: whether machines fail by the clock, rather than as they work.
        random_cycles: whether any machine has a VARIANCE.
        tolerance: the error below which a design counts as solved.
    """
    if sizes.shape[1:] != pools.pools.shape:
        raise ValueError(f"Sizes must have the shape (designs, {len(pools.pools)}), not {sizes.shape}")
    if len(machines) not in (1, len(sizes)):
        raise ValueError(f"There are {len(machines)} rows of machines for {len(sizes)} designs")

    designs = np.zeros(len(sizes), _DESIGN_STATE)
    pool_states = np.empty(sizes.shape, _POOL_STATE)
    pool_states["size"] = sizes
    lanes = np.empty(min(LANES, len(sizes)), _LANE)
    port_states = np.zeros((len(lanes), len(pools.ports)), PORT_STATE)
    if len(pools.pools) == 0:  # a lone station
        designs["flow"] = 1 / (machines[:, 0, RUN] + machines[:, 0, DOWN])
    else:
        decompose(
            np.ascontiguousarray(machines),
            pools.ports,
            pools.pools,
            timed,
            random_cycles,
            tolerance,
            _MOST_SWEEPS,
            lanes,
            port_states,
            np.zeros(1, PAIRS),
            designs,
            pool_states,
        )
    return SweepResult(designs, pool_states, port_states[:1].ravel())


@kernel
def decompose(
    machines: Floats,
    ports: Table,
    pools: Table,
    timed: bool,
    random_cycles: bool,
    tolerance: float,
    most_sweeps: int,
    lanes: Table,
    port_states: Table,
    scratch: Table,
    designs: Table,
    pool_states: Table,
) -> None:
    """Sweep every design until it is solved. Each lane sweeps one, and takes the next as soon as it is done.

    Arrays:
        machines: (designs or 1, stations, FIGURES).
        ports: (ports,) of `pools.PORT`.
        pools: (pools,) of `pools.POOL`.
        lanes: (lanes,) of `_LANE`, working space. The lanes at work are kept at the front.
        port_states: (lanes, ports) of `PORT_STATE`, working space that starts as zeros.
        scratch: (1,) of `PAIRS`, working space that starts as zeros.
        designs: (designs,) of `_DESIGN_STATE`, which starts as zeros and receives the results.
        pool_states: (designs, pools) of `_POOL_STATE`, which gives each `size` and receives the rest.
    """
    pairs = scratch[0]
    active = len(lanes)
    next_design = len(lanes)
    for k in range(active):
        lanes[k].design = k
        lanes[k].row = k

    while active > 0:
        for lane in lanes[:active]:
            if designs[lane.design].sweeps == 0:
                _start_design(port_states[lane.row], ports, machines[min(lane.design, len(machines) - 1)])
            designs[lane.design].error = 0.0

        _sweep(ports, pools, timed, random_cycles, lanes[:active], port_states, pairs, designs, pool_states)

        for k in range(active - 1, -1, -1):
            lane = lanes[k]
            design = designs[lane.design]
            states = port_states[lane.row]
            design.flow = 1 / states[-1].time  # the last port is that of the last station
            design.sweeps += 1
            if design.error >= tolerance and design.sweeps < most_sweeps:
                accelerate(states, design.sweeps)
            elif next_design < len(designs):
                lane.design = next_design
                next_design += 1
            else:  # nothing is left to start, so the last lane at work moves into this one
                active -= 1
                lane.design = lanes[active].design
                lane.row = lanes[active].row


@inlined
def _start_design(states: Table, ports: Table, machines: Floats) -> None:
    """Give each of a design's ports its station's own machine, from (stations, FIGURES), and no hindrance."""
    for port in range(len(ports)):
        for k in range(FIGURES):
            states[port].own[k] = machines[ports[port].station, k]
            states[port].hindrance[k] = 0.0


@inlined
def _sweep(
    ports: Table,
    pools: Table,
    timed: bool,
    random_cycles: bool,
    lanes: Table,
    port_states: Table,
    pairs: Record,
    designs: Table,
    pool_states: Table,
) -> None:
    """In all of `lanes` at once, solve the pools from the first to the last and back. The arrays are `decompose`'s.

    On the way down only the starving is updated, since nothing reads the blocking before the way back.
    """
    last_pool = len(pools) - 1
    for visit in range(2 * last_pool + 1):
        number = last_pool - abs(last_pool - visit)
        on_way_back = visit >= last_pool
        first = pools[number].first
        middle = pools[number].middle
        end = pools[number].end
        lot = pools[number].lot

        for k in range(len(lanes)):
            states = port_states[lanes[k].row]
            pairs.size[k] = pool_states[lanes[k].design, number].size
            upstream = combined_machine(states, ports, first, middle, timed)
            downstream = combined_machine(states, ports, middle, end, timed)
            for figure in range(FIGURES):
                pairs.machines[UPSTREAM, figure, k] = upstream[figure]
                pairs.machines[DOWNSTREAM, figure, k] = downstream[figure]

        solve_pairs(pairs, len(lanes), lot, pools[number].held, timed, random_cycles)

        for k in range(len(lanes)):
            states = port_states[lanes[k].row]
            change = 0.0
            for port in range(middle, end):
                change += update_hindrance(states[port], ports[port].share, pairs, DOWNSTREAM, k, timed, lot)
            if on_way_back:
                for port in range(first, middle):
                    update_hindrance(states[port], ports[port].share, pairs, UPSTREAM, k, timed, lot)
                designs[lanes[k].design].error += change
                pool_state = pool_states[lanes[k].design, number]
                pool_state.filled = pairs.filled[k]
                pool_state.empty = pairs.empty[k]
                pool_state.full = pairs.full[k]
