"""Runs of an engine: from designs and seeds to the sums of their batches."""

from enum import Enum
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from evaluators.network import Network
from evaluators.protocol import Floats
from evaluators.simulation import opening
from evaluators.simulation.as_flow import stand_in
from evaluators.simulation.engines.events import engine as events
from evaluators.simulation.engines.flow import engine as flow
from evaluators.simulation.engines.recursion import engine as recursion
from evaluators.simulation.engines.tables import Starts
from evaluators.simulation.engines.tally import Batches, Tally
from scenarios.errors import InputError

_MOST_FLOW_STEPS, _MOST_EVENTS = 100_000_000, 2_000_000_000  # of one run: about a minute's worth
_WHOLE = 1e-9  # a size in metres times units a metre must still reach the whole number that was meant


class Engine(Enum):
    FLUID = "fluid"
    RECURSION = "recursion"
    EVENTS = "events"


class Run(NamedTuple):
    """Everything that a replication needs but its seed."""

    network: Network
    engine: Engine
    sizes: Floats  # one design, or one for each seed
    levels: Floats  # of the buffers at the start, as far as they fit
    batches: Batches
    speeds: Floats | float = 1.0  # see `Starts`; for each station, or for each seed and station
    shares: bool = True  # whether the times starved, empty and full are wanted
    worn: bool = True  # whether machines have already made the starting stock, and met its stops
    cut_at: int | None = None  # steps of the flow after which the last batch ends with what it has


def replicate(run: Run, seeds: ArrayLike) -> Tally:
    """One run for each seed."""
    network, begun = run.network, starts(run, seeds)
    if run.engine is Engine.RECURSION:
        rows = recursion.run(network, begun, run.batches, shares=run.shares)
    elif run.engine is Engine.EVENTS:
        rows = events.run(network, begun, run.batches, _MOST_EVENTS)
    else:
        rows = flow.run(network, begun, run.batches, run.cut_at or _MOST_FLOW_STEPS, shares=run.shares)
    short = not run.batches.by_time and rows[:, -1, 1].min() < run.batches.lengths.sum() * (1 - 1e-6)
    if not rows[:, -1, 0].all() or (short and not run.cut_at):
        raise InputError(
            f"Line '{network.name}' locks up or almost never runs, so it cannot be simulated. Check mttf and mttr "
            "and their units, and the number of pallets."
        )
    return Tally.of(network, rows)


def starts(run: Run, seeds: ArrayLike) -> Starts:
    network, seeds = run.network, np.array(seeds, dtype=np.uint64)
    sizes = np.broadcast_to(run.sizes, (len(seeds), len(network.stores.source)))
    travel = network.travel_times(sizes)
    if network.parts:
        sizes = stand_in(network, sizes) if run.engine is Engine.FLUID else np.floor(sizes + _WHOLE)
    room, pallets = network.room(sizes), sizes[:, network.buffers :]
    fitting = np.minimum(run.levels, room[:, : network.buffers])
    if run.engine is Engine.FLUID:
        room[:, network.buffers :] += pallets * (pallets <= network.loops.room)  # so that it is never full
        levels = opening.of_flow(network, room, fitting, pallets)
    elif run.engine is Engine.EVENTS:
        levels = opening.of_parts(network, opening.of_flow(network, room, fitting, pallets), pallets)
    else:
        # Its lanes must start alike, so loops open empty. It makes its stock in no time; what does not fit follows.
        outside = run.levels * ~network.loops.carried.any(axis=0)
        levels = opening.of_parts(network, np.broadcast_to(outside, fitting.shape), pallets)
    speeds = np.broadcast_to(run.speeds, (len(seeds), network.buffers + 1))
    return Starts(seeds, room, travel, levels, opening.cycles_ahead(network, levels) * run.worn, speeds)
