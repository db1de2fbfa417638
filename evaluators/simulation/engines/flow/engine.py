"""The main loop of the fluid engine.

Between events every flow is constant. An event is a stop, a repair, a store running empty or full, or a change of
flow reaching the end of a conveyor. Each step finds all flows anew and takes each lane to its own next event, all
without a branch. Only what then happens to a machine is done lane by lane.
"""

import numpy as np

from evaluators.capacity import capacity
from evaluators.compiled import Table, inlined, kernel
from evaluators.network import Network
from evaluators.protocol import Floats
from evaluators.simulation.engines.flow.conveyors import deliver
from evaluators.simulation.engines.flow.rates import along_row, through_network
from evaluators.simulation.engines.flow.state import State, initial
from evaluators.simulation.engines.flow.stations import review, review_all
from evaluators.simulation.engines.flow.step import (
    NOTHING,
    advance_conveyors,
    advance_stations,
    advance_stores,
    until_conveyors,
    until_next,
)
from evaluators.simulation.engines.lanes import (
    LANES,
    Lanes,
    bits,
    greater,
    lesser,
    load,
    lowest,
    save,
    spread,
    where,
)
from evaluators.simulation.engines.records import NEVER
from evaluators.simulation.engines.tables import Starts, Tables, fresh, of_run
from evaluators.simulation.engines.tally import Batches, blank_rows, snapshot

TRACED_STATIONS = 3

_SAME_FLOW = 1e-12  # of the ceiling: a smaller difference between two flows is rounding


def run(
    network: Network, starts: Starts, batches: Batches, most_steps: int, *, shares: bool = True
) -> Floats:
    """The snapshots of each run. One that is cut short by `most_steps` gives its last with what it has by then.

    Without `shares`, the times starved, empty and full are left out.
    """
    return _launch(network, starts, batches, most_steps, shares, np.zeros((0, 3, LANES)))


def trace(network: Network, starts: Starts, steps: int) -> Floats:
    """For `LANES` runs, the time, the output flow and a code for the state after each event: (step, 3, lane).

    The code has a base-6 digit for each of the first `TRACED_STATIONS`, the first highest: 3 if it is up, plus 1
    if its buffer is empty or 2 if full.
    """
    traced, endless = np.zeros((steps, 3, LANES)), Batches(np.array([NEVER]))
    _launch(network, starts, endless, steps, False, traced)
    return traced


def _launch(
    network: Network, starts: Starts, batches: Batches, steps: int, shares: bool, traced: Floats
) -> Floats:
    padded = starts.in_whole_groups()
    tables, rows = fresh(network, padded, worn=True), blank_rows(network, len(padded.seeds), batches)
    flags = network.timed, network.is_row, shares, batches.by_time
    rounding = _SAME_FLOW * capacity(network).ceiling
    for group, state in enumerate(initial(network, padded)):
        runs, progress = slice(group * LANES, (group + 1) * LANES), np.zeros((4, LANES))
        _run(state, tables.rows(runs), *flags, batches.lengths, rounding, steps, progress, rows[runs], traced)
    return rows[: len(starts.seeds)]


@kernel
def _run(
    state: State,
    tables: Tables,
    timed: bool,
    is_row: bool,
    shares: bool,
    by_time: bool,
    lengths: Floats,
    rounding: float,
    most_steps: int,
    progress: Floats,
    rows: Floats,
    traced: Floats,
) -> None:
    """`progress` is scratch space, (4, lane), and `rows` receives the snapshots, (lane, batch, column)."""
    stations, stores, conveyors = state.stations, state.stores, state.conveyors
    clock, ends, done, happened = progress[0], progress[1], progress[2], progress[3]
    output = stores[len(stores) - 1]
    for lane in range(LANES):
        review_all(stations, tables, lane, 0.0, timed)
    save(ends, lengths[0] if by_time else NEVER)
    save(output.size, NEVER if by_time else lengths[0])
    now = spread(0.0)
    for step in range(most_steps):
        running = load(done) < len(lengths)
        if is_row:
            along_row(stations, stores, conveyors)
        else:
            through_network(state)
        save(clock, now)
        if step < len(traced):
            _trace(stations, stores, now, traced[step])

        span = lesser(load(ends) - now, until_next(stations, stores, now, rounding))
        span = greater(lesser(span, until_conveyors(state, clock, bits(running), rounding)), 0.0)
        running &= span < NEVER / 2  # A lane in which nothing will ever happen has locked up.
        if not bits(running):
            return
        span = where(running, span, 0.0)

        event = advance_stations(stations, now, span, shares)
        advance_stores(stores, span, shares)
        event = advance_conveyors(conveyors, stores, now, span, event, len(stations))
        closing = bits(running & ((load(ends) - now <= span) | (load(output.level) >= load(output.size))))
        now += span
        save(clock, now)
        save(happened, event)
        lanes = bits(running & (event > NOTHING))
        while lanes:
            lane = lowest(lanes)
            lanes &= lanes - 1
            i = int(happened[lane])
            if i < len(stations):
                station = stations[i]
                worn_out = station.made[lane] >= station.life[lane]
                toggled = station.wears_out[lane] if worn_out else station.clocked[lane]
                review(station, tables, i, lane, clock[lane], timed, toggled)
            else:
                deliver(conveyors[i - len(stations)], state.changes[i - len(stations), lane], lane)
        while closing:
            lane = lowest(closing)
            closing &= closing - 1
            _close_batch(state, tables, lane, clock[lane], timed, int(done[lane]), rows[lane])
            done[lane] += 1
            length = lengths[int(done[lane])] if done[lane] < len(lengths) else NEVER
            if by_time:
                ends[lane] += length
            else:
                output.size[lane] = length
    for lane in range(LANES):
        if done[lane] < len(lengths):
            _close_batch(state, tables, lane, clock[lane], timed, len(lengths) - 1, rows[lane])


@kernel
def _close_batch(
    state: State, tables: Tables, lane: int, now: float, timed: bool, batch: int, rows: Floats
) -> None:
    review_all(state.stations, tables, lane, now, timed)
    for k in range(len(state.stores) - 1):
        store, sums = state.stores[k], tables.stores[lane, k]
        sums.stock, sums.level = store.stock[lane] / 2 * store.units, store.level[lane] * store.units
        sums.empty, sums.full = store.empty[lane], store.full[lane]
    output = state.stores[len(state.stores) - 1]
    made = output.level[lane] + (rows[batch - 1, 1] if batch else 0.0)
    output.level[lane] = 0.0
    snapshot(of_run(tables, lane), now, made, rows[batch])


@inlined
def _trace(stations: Table, stores: Table, now: Lanes, traced: Floats) -> None:
    code = spread(0.0)
    for i in range(min(len(stations), TRACED_STATIONS)):
        level, net = load(stores[i].level), load(stores[i].net)
        limit = where((level <= 0) & (net <= 0), 1, where((level >= load(stores[i].size)) & (net >= 0), 2, 0))
        code = (
            6 * code
            + where(load(stations[i].up) > 0, 3, 0)
            + (limit if i < len(stations) - 1 else spread(0.0))
        )
    save(traced[0], now)
    save(traced[1], load(stations[len(stations) - 1].flow))
    save(traced[2], code)
