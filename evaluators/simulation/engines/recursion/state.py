"""The state of some runs of the recursion, in groups of eight lanes that all keep one schedule."""

from typing import NamedTuple

import numpy as np

from evaluators.capacity import capacity
from evaluators.compiled import Record, Table, inlined, kernel
from evaluators.network import Network, once_for_each
from evaluators.protocol import Floats, Integers
from evaluators.simulation.engines.lanes import LANES, Lanes, aligned, copies, gather, load
from evaluators.simulation.engines.records import lanes_record, record, spans
from evaluators.simulation.engines.recursion.cycles import count_steady
from evaluators.simulation.engines.tables import Starts, Tables, of_run
from evaluators.simulation.engines.tally import snapshot

_BLOCK, _LEAST_BLOCK = (
    256,
    16,
)  # cycles drawn at a time: for all stations, so that they stay in the cache, and for each

# `cycles` is how many it has started, at most `turns` in one sweep, and `putting` whether the last one's outputs are
# still going out. Each lane that draws takes `steady` for a cycle until cycle number `unsteady`.
# It takes from `inputs[first_input:end_input]` and fills `outputs[first_output:end_output]`.
STATION = lanes_record(
    "steady unsteady", "", "ahead", "cycles turns putting first_input end_input first_output end_output"
)

# Counts of units: `put` in, and `awaited` by its consumer so far; `left` to put of this cycle. A cycle
# puts `makes` and takes `takes`. `tokens` and `holes` are the least of the lanes'. Its two rings start at `base`.
STORE = record("", "put awaited left makes takes tokens holes base wrap")

# For each station in each group. It is `free` from then on, and ended its latest cycle at `finished`.
STATION_TIMES = lanes_record("free finished starved")

# For each store in each group. `tokens` units were there at the start, and `holes` places were free; `room` is their
# sum. `alike` says that these are the same in every lane.
STORE_TIMES = lanes_record(
    "travel last_put last_taken stock empty full", "tokens holes room", "", "alike travels"
)


class State(NamedTuple):
    stations: Table
    stores: Table
    inputs: Integers
    outputs: Integers
    station_times: Table  # (group, station)
    store_times: Table  # (group, store)
    put_at: Floats  # (group, ring row, lane): when each unit entered its store
    awaited_at: Floats  # likewise: when its consumer began to collect the cycle that takes it
    times: Floats  # (station, cycle, lane): a block of cycles


def ring_rows(network: Network, room: Floats, pallets: Floats) -> Floats:
    """How many rows each store's rings need at least, in the shape of `room`."""
    takes = np.bincount(network.links.store, network.links.quantity, len(network.stores.source))
    return room + 2 * pallets + network.stores.quantity + takes + 2


def tokens(network: Network, starts: Starts) -> Floats:
    """(runs, stores): the pallets on each return. Buffers fill through their stations' cycles `ahead`."""
    return starts.levels * network.variables.is_pallets


def initial(network: Network, starts: Starts) -> State:
    """For a whole number of groups, which have the same cycles `ahead`."""
    blank_stations, blank_stores, inputs, outputs = _blank(network)
    stations, stores = copies(blank_stations, 1)[0], copies(blank_stores, 1)[0]
    stations["ahead"] = starts.ahead[0]
    groups, first = len(starts.seeds) // LANES, tokens(network, starts)
    stores["tokens"], stores["holes"] = first.min(axis=0), (starts.room - first).min(axis=0)
    rows = 2 ** np.ceil(np.log2(ring_rows(network, starts.room.max(axis=0), first.max(axis=0)))).astype(
        np.int64
    )
    stores["base"], stores["wrap"] = np.cumsum(rows) - rows, rows - 1

    times = aligned((groups, len(stores)), STORE_TIMES)
    columns = {"travel": starts.travel, "tokens": first, "holes": starts.room - first, "room": starts.room}
    for name, column in columns.items():
        times[name] = column.reshape(groups, LANES, len(stores)).transpose(0, 2, 1)
    times["alike"] = (np.ptp(times["tokens"], axis=2) == 0) & (np.ptp(times["holes"], axis=2) == 0)
    times["travels"] = times["travel"].any(axis=2)
    put_at, awaited_at = (aligned((groups, int(rows.sum()), LANES)) for _ in range(2))
    own = aligned((groups, len(stations)), STATION_TIMES)
    block = aligned((len(stations), max(_BLOCK // len(stations), _LEAST_BLOCK), LANES))
    return State(stations, stores, inputs, outputs, own, times, put_at, awaited_at, block)


@once_for_each
def _blank(network: Network) -> tuple[Table, Table, Integers, Integers]:
    links, source, cycles = network.links, network.stores.source, capacity(network).cycles
    stations = np.zeros(len(cycles), STATION)
    outputs = np.argsort(source, kind="stable")
    stations["first_input"], stations["end_input"] = spans(links.station, len(stations))
    stations["first_output"], stations["end_output"] = spans(source[outputs], len(stations))
    stations["turns"] = np.round(cycles / cycles.min())
    stores = np.zeros(len(source), STORE)
    stores["makes"] = network.stores.quantity
    stores["takes"][links.store] = stores["awaited"][links.store] = links.quantity
    return stations, stores, links.store, outputs


@inlined
def earlier(ring: Floats, store: Record, times: Record, n: int, lags: Integers) -> Lanes:
    """Each lane's entry for unit n less its lag."""
    if times.alike:
        return load(ring[np.uint64(store.base + (n - lags[0] & store.wrap))])
    return gather(ring[np.uint64(store.base) :], n, lags, store.wrap)


@kernel
def close_batch(state: State, tables: Tables, draws: int, made: float, rows: Floats) -> None:
    """The stations are at different times, so each one's sums cover a span of its own. A store's `level` is given
    as the time by which its consumer is later than its producer.
    """
    for run in range(len(rows)):
        group, lane, own = run // LANES, run % LANES, of_run(tables, run)
        for k in range(len(state.stores)):
            sums, times = own.stores[k], state.store_times[group, k]
            sums.stock, sums.empty, sums.full = times.stock[lane], times.empty[lane], times.full[lane]
            sums.level = 0.0
        for i in range(len(state.stations)):
            station, sums, times = state.stations[i], own.stations[i], state.station_times[group, i]
            if run < draws:
                count_steady(own.machines[i], sums, station.cycles)
            else:
                sums.working, sums.down = tables.stations[0, i].working, tables.stations[0, i].down
            sums.starved = times.starved[lane]
            sums.blocked = times.free[lane] - sums.working - sums.down - sums.starved
            for k in range(station.first_input, station.end_input):
                own.stores[state.inputs[k]].level += times.free[lane]
            for k in range(station.first_output, station.end_output):
                own.stores[state.outputs[k]].level -= times.free[lane]
        snapshot(own, state.station_times[group, len(state.stations) - 1].finished[lane], made, rows[run])
