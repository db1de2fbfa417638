"""Runs of an engine: from designs and seeds to the sums of their batches."""

from collections.abc import Sequence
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
from evaluators.simulation.engines.tally import MADE, TIME, Batches, Tally
from scenarios.errors import InputError

# The most that one run may take, which is about a minute's worth.
_MOST_FLOW_STEPS = 100_000_000
_MOST_EVENTS = 2_000_000_000
_WHOLE = 1e-9  # a size in metres times units a metre must still reach the whole number that was meant


class Engine(Enum):
    """The three ways to simulate a line. The last two follow single parts."""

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
    idle_times: bool = True  # whether the times starved, empty and full are wanted
    worn: bool = True  # whether machines have already made the starting stock, and met its stops
    cut_at: int | None = None  # steps of the flow after which the last batch ends with what it has


def replicate(run: Run, seeds: ArrayLike) -> Tally:
    """Carry out the run once for each seed."""
    network = run.network
    begun = starts(run, seeds)
    if run.engine is Engine.RECURSION:
        rows = recursion.run(network, begun, run.batches, idle_times=run.idle_times)
    elif run.engine is Engine.EVENTS:
        rows = events.run(network, begun, run.batches, _MOST_EVENTS)
    else:
        rows = flow.run(
            network, begun, run.batches, run.cut_at or _MOST_FLOW_STEPS, idle_times=run.idle_times
        )
    if _came_to_a_halt(run, rows):
        raise InputError(
            f"Line '{network.name}' locks up or almost never runs, so it cannot be simulated. Check mttf and mttr "
            "and their units, and the number of pallets."
        )
    return Tally.of(network, rows)


def joined(tallies: Sequence[Tally]) -> Tally:
    """One tally of all their replications."""
    return Tally._make(np.concatenate(field) for field in zip(*tallies, strict=True))


def _came_to_a_halt(run: Run, rows: Floats) -> bool:
    """Whether any replication ended before its last batch did, and was not cut short on purpose."""
    time = rows[:, -1, TIME]
    made = rows[:, -1, MADE]
    if not time.all():
        return True
    if run.batches.by_time or run.cut_at:
        return False
    return bool(made.min() < run.batches.lengths.sum() * (1 - 1e-6))


def starts(run: Run, seeds: ArrayLike) -> Starts:
    """How each replication begins: the room and the stock in its stores, and its machines' wear."""
    network = run.network
    buffers = network.buffers
    seeds = np.array(seeds, dtype=np.uint64)
    sizes = np.broadcast_to(run.sizes, (len(seeds), len(network.stores.source)))
    travel = network.travel_times(sizes)
    if network.parts and run.engine is Engine.FLUID:
        sizes = stand_in(network, sizes)
    elif network.parts:
        sizes = np.floor(sizes + _WHOLE)
    room = network.room(sizes)
    pallets = sizes[:, buffers:]
    wished = np.minimum(run.levels, room[:, :buffers])

    if run.engine is Engine.FLUID:
        # A return with room for all gets more, so that it never counts as full.
        room[:, buffers:] += np.where(pallets <= network.loops.room, pallets, 0.0)
        levels = opening.of_flow(network, room, wished, pallets)
    elif run.engine is Engine.EVENTS:
        levels = opening.of_parts(network, opening.of_flow(network, room, wished, pallets), pallets)
    else:
        # Its lanes must start alike, so loops open empty. It makes its stock in no time; what does not fit follows.
        outside_loops = np.where(network.loops.carried.any(axis=0), 0.0, run.levels)
        levels = opening.of_parts(network, np.broadcast_to(outside_loops, wished.shape), pallets)

    ahead = np.zeros((len(seeds), buffers + 1))
    if run.worn:
        ahead = opening.cycles_ahead(network, levels)
    travelling = opening.travelling(network, levels, travel)
    return Starts(seeds, room, travel, levels, travelling, ahead, np.broadcast_to(run.speeds, ahead.shape))
