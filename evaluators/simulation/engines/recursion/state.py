"""The state of some runs of the recursion, in groups of eight lanes that all keep one schedule.

The schedule counts cycles and units, and is kept once. The times are kept for each lane of each group. As in a timed
event graph, a store's tokens are its units at the start, and its holes are its free places at the start.
"""

from typing import NamedTuple

import numpy as np

from evaluators.capacity import capacity
from evaluators.compiled import Record, Table, inlined, kernel
from evaluators.network import Network, once_for_each
from evaluators.protocol import Floats, Integers
from evaluators.simulation.engines.lanes import LANES, Lanes, aligned, by_lane, copies, gather, load, save
from evaluators.simulation.engines.records import (
    FLOAT,
    FLOAT_LANES,
    INTEGER,
    INTEGER_LANES,
    lanes_record,
    record,
    spans,
    unsigned,
)
from evaluators.simulation.engines.recursion.cycles import count_steady
from evaluators.simulation.engines.tables import Starts, Tables, of_run
from evaluators.simulation.engines.tally import snapshot

_BLOCK = 256  # cycles drawn at a time for all stations together: few enough to stay in the processor's cache
_LEAST_BLOCK = 16  # cycles drawn at a time for each station, however many there are
_SPARE_ROWS = 2  # in each ring

# A station's place in the schedule, and in its draws.
STATION = lanes_record(
    steady_time=FLOAT_LANES,  # of a cycle for which nothing is drawn
    next_drawn=FLOAT_LANES,  # the number of the next cycle that is not steady
    ahead=FLOAT,  # its first cycles make the starting stock, and take no time
    cycles=INTEGER,  # how many it has started
    cycles_a_sweep=INTEGER,  # the most that it may make in one sweep of the schedule
    is_putting=INTEGER,  # whether the outputs of its latest cycle are still going out
    is_scrapped=INTEGER,  # whether its latest cycle is scrapped
    first_input=INTEGER,  # it takes from the stores `inputs[first_input:end_input]`
    end_input=INTEGER,
    first_output=INTEGER,  # it fills the stores `outputs[first_output:end_output]`, its buffer first
    end_output=INTEGER,
)

# A store's place in the schedule. All are counts of units, but for the last two.
STORE = record(
    put=INTEGER,  # put in so far
    awaited=INTEGER,  # taken so far, or wanted for the cycle that its consumer is collecting
    to_put=INTEGER,  # still to be put in from its producer's latest cycle
    makes=INTEGER,  # put in by one cycle
    takes=INTEGER,  # taken by one cycle
    tokens=INTEGER,  # the fewest of any lane
    holes=INTEGER,  # the fewest of any lane
    ring_start=INTEGER,  # its first row in `put_at` and in `awaited_at`
    ring_mask=INTEGER,  # its number of rows, which is a power of two, less 1
)

STATION_TIMES = lanes_record(
    free=FLOAT_LANES,  # when it can begin to collect its next cycle
    finished=FLOAT_LANES,  # when the work of its latest cycle ended
    starved=FLOAT_LANES,  # the time for which it has waited for inputs
)

STORE_TIMES = lanes_record(
    travel=FLOAT_LANES,
    last_put=FLOAT_LANES,  # when the latest unit was put in
    last_taken=FLOAT_LANES,  # when the latest unit was taken
    stock=FLOAT_LANES,  # the time that the units taken so far have spent in it
    empty=FLOAT_LANES,  # the time for which it was empty
    full=FLOAT_LANES,  # the time for which it was full
    in_hand=FLOAT_LANES,  # the time that its units have waited in machines, to be put in or to be begun on
    tokens=INTEGER_LANES,
    holes=INTEGER_LANES,
    room=INTEGER_LANES,  # tokens and holes together
    lanes_are_alike=INTEGER,  # whether all lanes have the same tokens and holes
    has_travel=INTEGER,  # whether any lane has a travel time
)


class RecursionState(NamedTuple):
    """All that the recursion keeps for some groups of lanes, besides the `Tables` that every engine has."""

    stations: Table  # (station,) of STATION
    stores: Table  # (store,) of STORE
    inputs: Integers  # (store,): the stores, sorted by the station that takes from them
    outputs: Integers  # (store,): the stores, sorted by the station that fills them
    station_times: Table  # (group, station) of STATION_TIMES
    store_times: Table  # (group, store) of STORE_TIMES
    put_at: Floats  # (group, ring row, lane): when each unit entered its store
    awaited_at: Floats  # (group, ring row, lane): when its consumer began to collect the cycle that takes it
    cycle_times: Floats  # (station, cycle, lane): the block of cycles that was drawn last


def ring_rows(network: Network, room: Floats, pallets: Floats) -> Floats:
    """Work out how many rows each store's rings need at least, in the shape of `room`.

    A ring must reach back over all the store's places and pallets, and over one cycle of the station at each end.
    """
    takes = np.bincount(network.links.store, network.links.quantity, len(network.stores.source))
    return room + 2 * pallets + network.stores.quantity + takes + _SPARE_ROWS


def tokens_of(network: Network, starts: Starts) -> Floats:
    """Return the tokens, (run, store). Only returns have any: buffers fill through their stations' cycles `ahead`."""
    return np.where(network.variables.is_pallets, starts.levels, 0.0)


def initial_state(network: Network, starts: Starts) -> RecursionState:
    """Make the state for runs that fill whole groups, and that all have the same cycles `ahead`."""
    blank_stations, blank_stores, outputs = _blank(network)
    stations = copies(blank_stations, 1)[0]
    stations["ahead"] = starts.ahead[0]

    tokens = tokens_of(network, starts)
    holes = starts.room - tokens
    least_rows = ring_rows(network, starts.room.max(axis=0), tokens.max(axis=0))
    rows = 2 ** np.ceil(np.log2(least_rows)).astype(np.int64)
    stores = copies(blank_stores, 1)[0]
    stores["tokens"] = tokens.min(axis=0)
    stores["holes"] = holes.min(axis=0)
    stores["ring_start"] = np.cumsum(rows) - rows
    stores["ring_mask"] = rows - 1

    groups = len(starts.seeds) // LANES
    rings_shape = (groups, int(rows.sum()), LANES)
    block = max(_BLOCK // len(stations), _LEAST_BLOCK)
    return RecursionState(
        stations=stations,
        stores=stores,
        inputs=network.links.store,
        outputs=outputs,
        station_times=aligned((groups, len(stations)), STATION_TIMES),
        store_times=_store_times(starts, tokens, holes),
        put_at=aligned(rings_shape),
        awaited_at=aligned(rings_shape),
        cycle_times=aligned((len(stations), block, LANES)),
    )


def _store_times(starts: Starts, tokens: Floats, holes: Floats) -> Table:
    runs, stores = tokens.shape
    times = aligned((runs // LANES, stores), STORE_TIMES)
    times["travel"] = by_lane(starts.travel)
    times["tokens"] = by_lane(tokens)
    times["holes"] = by_lane(holes)
    times["room"] = by_lane(starts.room)
    times["lanes_are_alike"] = (np.ptp(times["tokens"], axis=2) == 0) & (np.ptp(times["holes"], axis=2) == 0)
    times["has_travel"] = times["travel"].any(axis=2)
    return times


@once_for_each
def _blank(network: Network) -> tuple[Table, Table, Integers]:
    """Build the parts of the state that are the same for every run: stations, stores and outputs."""
    links = network.links
    source = network.stores.source
    cycles = capacity(network).cycles
    outputs = np.argsort(source, kind="stable")
    stations = np.zeros(len(cycles), STATION)
    stations["first_input"], stations["end_input"] = spans(links.station, len(stations))
    stations["first_output"], stations["end_output"] = spans(source[outputs], len(stations))
    stations["cycles_a_sweep"] = np.round(cycles / cycles.min())
    stores = np.zeros(len(source), STORE)
    stores["makes"] = network.stores.quantity
    stores["takes"][links.store] = links.quantity
    stores["awaited"] = stores["takes"]
    return stations, stores, outputs


@inlined
def write_ring(ring: Floats, store: Record, n: int, time: Lanes) -> None:
    """Write the entry for the store's unit n. `ring` is one group's `put_at` or `awaited_at`, (ring row, lane)."""
    save(ring[unsigned(store.ring_start + (n & store.ring_mask))], time)


@inlined
def read_ring(ring: Floats, store: Record, store_times: Record, n: int, lags: Integers) -> Lanes:
    """Read, for each lane, the entry for the store's unit `n - lags[lane]`. Units before the first have time 0."""
    if store_times.lanes_are_alike:
        return load(ring[unsigned(store.ring_start + ((n - lags[0]) & store.ring_mask))])
    return gather(ring[unsigned(store.ring_start) :], n, lags, store.ring_mask)


@kernel
def close_batch(state: RecursionState, tables: Tables, drawing: int, made: float, rows: Floats) -> None:
    """Write each run's snapshot into `rows`, (run, column).

    The stations are at different times, so each one's sums cover a span of its own. A store's `level` is given as the
    time by which its consumer is later than its producer.
    """
    for run in range(len(rows)):
        group, lane = divmod(run, LANES)
        own = of_run(tables, run)
        for k in range(len(state.stores)):
            sums = own.stores[k]
            times = state.store_times[group, k]
            sums.stock = times.stock[lane]
            sums.empty = times.empty[lane]
            sums.full = times.full[lane]
            sums.in_hand = times.in_hand[lane]
            sums.level = 0.0
        for i in range(len(state.stations)):
            station = state.stations[i]
            sums = own.stations[i]
            times = state.station_times[group, i]
            if run < drawing:
                count_steady(own.machines[i], sums, station.cycles)
            else:
                sums.working = tables.stations[0, i].working
                sums.down = tables.stations[0, i].down
            sums.cycles = station.cycles
            sums.starved = times.starved[lane]
            sums.blocked = times.free[lane] - sums.working - sums.down - sums.starved
            for k in range(station.first_input, station.end_input):
                own.stores[state.inputs[k]].level += times.free[lane]
            for k in range(station.first_output, station.end_output):
                own.stores[state.outputs[k]].level -= times.free[lane]
        now = state.station_times[group, len(state.stations) - 1].finished[lane]
        snapshot(own, now, made, rows[run])
