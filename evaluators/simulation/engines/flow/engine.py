"""The main loop of the fluid engine.

Between events every flow is constant. An event is a stop, a repair, a store running empty or full, or a change of
flow reaching the end of a conveyor. Each step finds all flows anew and takes each lane to its own next event, all
without a branch. Only what then happens to a machine is done lane by lane.
"""

from typing import NamedTuple

import numpy as np

from evaluators.capacity import capacity
from evaluators.compiled import Record, inlined, kernel
from evaluators.network import Network
from evaluators.protocol import Floats, Integers
from evaluators.simulation.engines.flow.conveyors import deliver
from evaluators.simulation.engines.flow.rates import along_row, through_network
from evaluators.simulation.engines.flow.state import FlowState, initial_states
from evaluators.simulation.engines.flow.stations import station_event, update_stations
from evaluators.simulation.engines.flow.step import (
    NO_EVENT,
    advance_conveyors,
    advance_stations,
    advance_stores,
    send_new_inflows,
    until_conveyor,
    until_store_or_station,
)
from evaluators.simulation.engines.flow.tracing import Trace, blank_trace, trace_step
from evaluators.simulation.engines.lanes import (
    LANES,
    bits,
    greater,
    lesser,
    load,
    pop_lane,
    save,
    spread,
    where,
)
from evaluators.simulation.engines.records import NEVER
from evaluators.simulation.engines.tables import Starts, Tables, fresh, of_run
from evaluators.simulation.engines.tally import MADE, Batches, blank_rows, snapshot
from scenarios.model.traits import ROUTING

_SAME_FLOW = 1e-12  # of the ceiling: a smaller difference between two flows is rounding


class _FlowOptions(NamedTuple):
    """What the kernel needs to know of the line and of the question, besides their tables."""

    timed: bool  # whether machines wear by the clock, rather than as they work
    is_row: bool
    idle_times: bool  # whether to sum the times starved, empty and full
    rounding: float  # two flows that differ by less count as equal


def run(
    network: Network, starts: Starts, batches: Batches, most_steps: int, *, idle_times: bool = True
) -> Floats:
    """Simulate each of the runs, and return the snapshots, (run, batch, column).

    A run that is cut short by `most_steps` gives its last snapshot with what it has by then. Without `idle_times`, the
    times starved, empty and full are left out.
    """
    no_trace = blank_trace(0, np.arange(0))
    return _launch(network, starts, batches, most_steps, idle_times, no_trace)


def trace(network: Network, starts: Starts, steps: int, followed: Integers) -> Trace:
    """Simulate `LANES` runs for so many steps, and return what the `followed` stations do in each."""
    traced = blank_trace(steps, followed)
    endless = Batches(np.array([NEVER]))
    _launch(network, starts, endless, steps, idle_times=False, traced=traced)
    return traced


def _launch(
    network: Network, starts: Starts, batches: Batches, most_steps: int, idle_times: bool, traced: Trace
) -> Floats:
    """Run the kernel on one group of lanes after another, and return the snapshots of the runs that were asked for."""
    padded = starts.in_whole_groups()
    tables = fresh(network, padded, worn=True)
    rows = blank_rows(network, len(padded.seeds), batches)
    is_row = not network.has(*ROUTING)
    options = _FlowOptions(network.timed, is_row, idle_times, _SAME_FLOW * capacity(network).ceiling)
    for group, state in enumerate(initial_states(network, padded)):
        runs = slice(group * LANES, (group + 1) * LANES)
        _run(state, tables.rows(runs), options, batches, most_steps, rows[runs], traced)
    return rows[: len(starts.seeds)]


@kernel
def _run(
    state: FlowState,
    tables: Tables,
    options: _FlowOptions,
    batches: Batches,
    most_steps: int,
    rows: Floats,
    traced: Trace,
) -> None:
    """Simulate one group of runs, until each has ended its last batch or locked up.

    `rows`, (lane, batch, column), receives the snapshots. `traced` receives as many steps as it has room for.
    """
    progress = state.progress[0]
    output = state.stores[len(state.stores) - 1]
    batch_count = len(batches.lengths)
    save(progress.batch_end, NEVER)
    save(output.size, NEVER)
    if batches.by_time:
        save(progress.batch_end, batches.lengths[0])
    else:
        save(output.size, batches.lengths[0])  # A batch ends when this store is full.
    for lane in range(LANES):
        update_stations(state.stations, tables, lane, 0.0, options.timed)

    now = spread(0.0)
    for step in range(most_steps):
        running = load(progress.batch) < batch_count
        if options.is_row:
            along_row(state.stations, state.stores, state.conveyors)
        else:
            through_network(state)
        if step < len(traced.times):
            trace_step(state.stations, state.stores, now, options.rounding, traced, step)

        send_new_inflows(state, bits(running), options.rounding)
        until_batch_end = load(progress.batch_end) - now
        span = lesser(
            until_batch_end, until_store_or_station(state.stations, state.stores, now, options.rounding)
        )
        span = greater(lesser(span, until_conveyor(state, now, options.rounding)), 0.0)
        running &= span < NEVER / 2  # A lane in which nothing will ever happen has locked up.
        if not bits(running):
            return
        span = where(running, span, 0.0)

        event = advance_stations(state.stations, now, span, options.idle_times)
        advance_stores(state.stores, span, options.idle_times)
        event = advance_conveyors(state, now, span, event)
        batch_is_over = (until_batch_end <= span) | (load(output.level) >= load(output.size))
        now += span
        save(progress.now, now)
        save(progress.event, event)

        lanes = bits(running & (event > NO_EVENT))
        while lanes:
            lane, lanes = pop_lane(lanes)
            _handle_event(state, tables, lane, options.timed)
        lanes = bits(running & batch_is_over)
        while lanes:
            lane, lanes = pop_lane(lanes)
            _close_batch(state, tables, lane, options.timed, int(progress.batch[lane]), rows[lane])
            _open_next_batch(progress, output, batches, lane)

    for lane in range(LANES):
        if progress.batch[lane] < batch_count:
            _close_batch(state, tables, lane, options.timed, batch_count - 1, rows[lane])


@inlined
def _handle_event(state: FlowState, tables: Tables, lane: int, timed: bool) -> None:
    """Deal with what is due in one lane, at a station or at the end of a conveyor."""
    progress = state.progress[0]
    event = int(progress.event[lane])
    if event < len(state.stations):
        station_event(state.stations[event], tables, event, lane, progress.now[lane], timed)
    else:
        k = event - len(state.stations)
        deliver(state.conveyors[k], state.changes[k, lane], lane)


@kernel
def _close_batch(state: FlowState, tables: Tables, lane: int, timed: bool, batch: int, rows: Floats) -> None:
    """Write one lane's snapshot into its `rows`, (batch, column), and empty the store that collects its output."""
    now = state.progress[0].now[lane]
    update_stations(state.stations, tables, lane, now, timed)
    for k in range(len(state.stores) - 1):
        store = state.stores[k]
        sums = tables.stores[lane, k]
        sums.stock = store.twice_stock[lane] / 2 * store.units
        sums.level = store.level[lane] * store.units
        sums.empty = store.empty[lane]
        sums.full = store.full[lane]
    output = state.stores[len(state.stores) - 1]
    made = output.level[lane]
    if batch > 0:
        made += rows[batch - 1, MADE]
    output.level[lane] = 0.0
    snapshot(of_run(tables, lane), now, made, rows[batch])


@inlined
def _open_next_batch(progress: Record, output: Record, batches: Batches, lane: int) -> None:
    progress.batch[lane] += 1
    batch = int(progress.batch[lane])
    length = NEVER
    if batch < len(batches.lengths):
        length = batches.lengths[batch]
    if batches.by_time:
        progress.batch_end[lane] += length
    else:
        output.size[lane] = length
