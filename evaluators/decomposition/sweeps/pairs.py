"""The two-machine lines of many designs, solved side by side.

One pair's arithmetic is a long chain, each step of which waits for the last. So each figure is an array with a
*lane* for each design, and the loops over the lanes run in vector registers. No lane reads another, and a design's
result is the same to the last bit in any batch.
"""

import numpy as np

from evaluators.compiled import Record, inlined
from evaluators.decomposition.stations import DOWN, FIGURES, RUN, VARIANCE, WEIGHTED_DOWN, MachineTimes
from evaluators.decomposition.sweeps.parts import random_cycle_delay, storage_in_machines
from evaluators.fluid_pair import FluidMachine, steady_state

LANES = 16  # enough to keep the processor busy, and few enough for their designs to stay in its cache
UPSTREAM, DOWNSTREAM = range(2)  # a pair's two sides
NEVER_DOWN = 1e-100  # a time down below which the length of the stops means nothing

PAIRS = np.dtype(
    [
        ("machines", np.float64, (2, FIGURES, LANES)),  # on each side
        ("size", np.float64, LANES),
        ("delay", np.float64, LANES),  # the time that random cycles add to each unit of flow
        ("upstream_weight", np.float64, LANES),  # how far that side sets their pace, from 0 to 1
        ("flow", np.float64, LANES),
        ("filled", np.float64, LANES),  # the mean level over the size
        ("empty", np.float64, LANES),  # this and the rest are shares of time
        ("full", np.float64, LANES),
        ("idle", np.float64, (2, LANES)),  # what each side loses by standing blocked or starved
        ("slowed", np.float64, (2, LANES)),  # and what it loses by running at the other's speed
    ]
)


@inlined
def machine_at(pairs: Record, side: int, lane: int) -> MachineTimes:
    """Read the machine on one side of one pair."""
    machines = pairs.machines
    return MachineTimes(
        run=machines[side, RUN, lane],
        down=machines[side, DOWN, lane],
        weighted_down=machines[side, WEIGHTED_DOWN, lane],
        variance=machines[side, VARIANCE, lane],
    )


@inlined
def solve_pairs(pairs: Record, lanes: int, lot: float, held: float, timed: bool, random_cycles: bool) -> None:
    """Solve the first so many `lanes` of `pairs`: read `machines` and `size`, and write the other fields.

    `lot` and `held` are those of the pool, in `pools.POOL`. Random cycles delay both sides alike.
    """
    if random_cycles:
        for lane in range(lanes):
            upstream = machine_at(pairs, UPSTREAM, lane)
            downstream = machine_at(pairs, DOWNSTREAM, lane)
            delay, upstream_weight = random_cycle_delay(upstream, downstream, pairs.size[lane], lot, held)
            pairs.delay[lane] = delay
            pairs.upstream_weight[lane] = upstream_weight

    for lane in range(lanes):
        upstream = machine_at(pairs, UPSTREAM, lane)
        downstream = machine_at(pairs, DOWNSTREAM, lane)
        delay = pairs.delay[lane]
        size = pairs.size[lane] + storage_in_machines(upstream, downstream, delay, lot, held)
        state = steady_state(
            _as_rates(upstream, delay, timed), _as_rates(downstream, delay, timed), size, timed
        )
        pairs.flow[lane] = state.throughput
        pairs.filled[lane] = min(state.mean_level / size, 1.0)
        pairs.empty[lane] = state.empty
        pairs.full[lane] = state.full
        pairs.idle[DOWNSTREAM, lane] = state.starved
        pairs.slowed[DOWNSTREAM, lane] = state.second_slowed
        pairs.idle[UPSTREAM, lane] = state.blocked
        pairs.slowed[UPSTREAM, lane] = state.first_slowed


@inlined
def _as_rates(machine: MachineTimes, delay: float, timed: bool) -> FluidMachine:
    """Turn a machine's times for one unit into rates, with its running time longer by `delay`.

    A delayed machine keeps its time down for each unit. If it fails by the clock, it keeps its share of time down.
    """
    run = machine.run + delay
    if min(machine.down, machine.weighted_down) < NEVER_DOWN:
        return FluidMachine(speed=1 / run, failure_rate=0.0, repair_rate=1.0)
    repair_rate = (machine.down / machine.weighted_down) ** 2
    wearing = machine.run if timed else run
    return FluidMachine(
        speed=1 / run, failure_rate=machine.down * repair_rate / wearing, repair_rate=repair_rate
    )
