"""Lines of parts with single machines, no crews, no legs, and failures that follow the running time.

Such a line is a timed event graph, and needs no event list. Number the units through each store. Let P(n) be when
unit n is put in, A(n) when the consumer begins to collect the cycle that takes it, and T(n) when it is taken. With
m units there at the start, h free places and travel time t,

    T(n) = max(A(n), P(n - m) + t)
    P(n) = max(end of its cycle, T(n - h)).

A cycle starts at the last T of its inputs and lasts S, repairs included. The machine is free, which is its next A,
at the last P of its outputs. Scrap only leaves a cycle with nothing to put.

Which times are known when does not depend on the times, so one schedule serves many runs side by side. It sweeps the
stations and lets each go as far as the fewest tokens and holes of any lane allow. S does not depend on the buffers,
so the lanes may be several designs that share one draw, or else replications that each draw their own.
"""

import numpy as np

from evaluators.compiled import Record, inlined, kernel
from evaluators.network import Network
from evaluators.protocol import Floats, Integers
from evaluators.simulation.engines.lanes import (
    LANES,
    Lanes,
    bits,
    gather,
    greater,
    load,
    lowest,
    save,
    spread,
)
from evaluators.simulation.engines.machines import is_scrapped, make_part
from evaluators.simulation.engines.records import CONSTANT, NEVER
from evaluators.simulation.engines.recursion.state import State, initial, ring_rows, tokens
from evaluators.simulation.engines.tables import Starts, Tables, fresh, of_run
from evaluators.simulation.engines.tally import Batches, blank_rows, snapshot

MOST_RING_ROWS = 2**18  # for one group: 64 MB at worst, once each ring is a power of two

_MOST_GROUPS = 8  # on one draw: enough to make the drawing negligible


def fits(network: Network) -> bool:
    single = len(network.machines.rate) == len(network.stations.names)
    return single and not (network.timed or network.has_crews or network.has_legs)


def run(network: Network, starts: Starts, batches: Batches) -> Floats:
    """The snapshots of each run. Neighbouring runs share a schedule where they can."""
    rows = blank_rows(network, len(starts.seeds), batches)
    sizes = ring_rows(network, starts.room.max(axis=0), tokens(network, starts).max(axis=0)).sum()
    most = LANES * int(np.clip(MOST_RING_ROWS // max(sizes, 1), 1, _MOST_GROUPS))
    first = 0
    while first < len(rows):
        together = (starts.ahead[first:] == starts.ahead[first]).all(axis=1)
        shared = together & (starts.seeds[first:] == starts.seeds[first])
        shared &= (starts.speeds[first:] == starts.speeds[first]).all(axis=1)
        # Runs that draw their own scrap would fall out of step.
        is_shared = bool(shared[:2].all() or network.stations.scrap.any())
        count = int(np.cumprod(shared[:most] if is_shared else together[:LANES]).sum())
        _launch(
            network, starts.rows(slice(first, first + count)), batches, is_shared, rows[first : first + count]
        )
        first += count
    return rows


def _launch(network: Network, starts: Starts, batches: Batches, shared: bool, rows: Floats) -> None:
    count = len(rows)
    padded = starts.rows(np.minimum(np.arange(-(-count // LANES) * LANES), count - 1))
    makes, tables = network.stations.makes[-1], fresh(network, starts, worn=False)
    finished = _run(initial(network, padded), tables, 1 if shared else count, makes, batches.lengths, rows)
    if (
        not finished
    ):  # One lane's few pallets and another's few places can stall a schedule that suits each alone.
        rows[:] = 0
        for half in (slice(count // 2), slice(count // 2, None)) if count > 1 else ():
            _launch(network, starts.rows(half), batches, shared, rows[half])


@kernel
def _run(state: State, tables: Tables, draws: int, makes: float, lengths: Floats, rows: Floats) -> bool:
    """`draws` runs draw their own times; if one, all share them. `rows` receives the snapshots, (run, batch, column).

    Returns whether the schedule ran to its end.
    """
    stations, last = state.stations, len(state.stations) - 1
    for i in range(len(stations)):
        save(stations[i].unsteady, NEVER)
        for lane in range(draws):
            stations[i].unsteady[lane], stations[i].steady[lane] = (
                0.0,
                tables.machines[lane, i].processing.mean,
            )
        if draws == 1:
            save(stations[i].steady, tables.machines[0, i].processing.mean)
    made, goal, batch, leaving = 0.0, lengths[0], 0, 0.0
    while True:
        moved = False
        for i in range(last, -1, -1):
            station = stations[np.uint64(i)]
            for _ in range(station.turns):
                if not station.putting:
                    if not _has_inputs(state, station):
                        break
                    _work(state, station, i, _cycle_time(station, tables, i, draws))
                    scrapped = is_scrapped(tables.machines[0, np.uint64(i)])
                    for k in range(station.first_output, station.end_output):
                        store = state.stores[np.uint64(state.outputs[np.uint64(k)])]
                        store.left = 0 if scrapped and k == station.first_output and i < last else store.makes
                    leaving = makes * (not scrapped) if i == last else leaving
                    station.putting, moved = 1, True
                moved |= _put(state, station, i)
                if station.putting:
                    break
                if i == last:
                    made += leaving
                    if made >= goal:
                        _close_batch(state, tables, draws, made, rows[:, batch])
                        batch += 1
                        if batch == len(lengths):
                            return True
                        goal += lengths[batch]
        if not moved:
            return False


@inlined
def _has_inputs(state: State, station: Record) -> bool:
    known = True
    for k in range(station.first_input, station.end_input):
        store = state.stores[np.uint64(state.inputs[np.uint64(k)])]
        known &= store.put + store.tokens >= store.awaited
    return known


@inlined
def _cycle_time(station: Record, tables: Tables, i: int, draws: int) -> Lanes:
    """S. The cycles that a station is `ahead` are drawn like any other, but take no time."""
    time, lanes = load(station.steady), bits(load(station.unsteady) <= station.cycles)
    if lanes:
        save(station.time, time)
        _draw(station, tables, i, lanes)
        time = spread(station.time[0]) if draws == 1 else load(station.time)
    station.cycles += 1
    return time if station.cycles > station.ahead else spread(0.0)


@kernel
def _draw(station: Record, tables: Tables, i: int, lanes: int) -> None:
    """In each of these lanes, this cycle's time and the next cycle that is not a steady one."""
    while lanes:
        lane = lowest(lanes)
        lanes &= lanes - 1
        machine, sums = tables.machines[lane, i], tables.stations[lane, i]
        _count_steady(machine, sums, station.cycles)
        worked, down = make_part(machine, tables.modes[lane], tables.samples)
        sums.working += worked
        sums.down += down
        machine.since = station.cycles + 1
        clear = 0.0
        if machine.processing.kind == CONSTANT:
            clear = np.floor(max((machine.due - machine.wear) / machine.processing.mean, 0.0))
        station.time[lane], station.unsteady[lane] = worked + down, machine.since + clear


@inlined
def _count_steady(machine: Record, sums: Record, cycles: int) -> None:
    """Add the steady cycles from number `machine.since` on to its wear and its working time."""
    worked = (cycles - machine.since) * machine.processing.mean
    machine.wear += worked
    sums.working += worked
    machine.since = cycles


@inlined
def _earlier(ring: Floats, store: Record, times: Record, n: int, lags: Integers) -> Lanes:
    """Each lane's entry for unit n less its lag."""
    if times.alike:
        return load(ring[np.uint64(store.base + (n - lags[0] & store.wrap))])
    return gather(ring[np.uint64(store.base) :], n, lags, store.wrap)


@inlined
def _work(state: State, station: Record, i: int, time: Lanes) -> None:
    """Take the inputs, and make the cycle."""
    for group in range(len(state.station_times)):
        own = state.station_times[group, np.uint64(i)]
        start = free = load(own.free)
        for k in range(station.first_input, station.end_input):
            at = np.uint64(state.inputs[np.uint64(k)])
            store, times = state.stores[at], state.store_times[group, at]
            stock, empty, taken = load(times.stock), load(times.empty), load(times.last_taken)
            n = store.awaited - store.takes
            while True:
                put = _earlier(state.put_at[group], store, times, n, times.tokens)
                empty += greater(put - taken, 0.0)
                taken = greater(free, put + load(times.travel))
                stock += taken - put
                n += 1
                if n == store.awaited:
                    break
            save(times.stock, stock)
            save(times.empty, empty)
            save(times.last_taken, taken)
            start = greater(start, taken)
        save(own.starved, load(own.starved) + (start - free))
        save(own.finished, start + time)
        save(own.free, start + time)


@inlined
def _put(state: State, station: Record, i: int) -> bool:
    """Put out what the schedule allows, and free the machine if that is all. Returns whether anything moved."""
    moved, left, groups = False, 0, len(state.station_times)
    for k in range(station.first_output, station.end_output):
        at = np.uint64(state.outputs[np.uint64(k)])
        store = state.stores[at]
        while store.left and store.put < store.awaited + store.holes:
            for group in range(groups):
                own, times = state.station_times[group, np.uint64(i)], state.store_times[group, at]
                room = _earlier(state.awaited_at[group], store, times, store.put, times.holes)
                if times.travels:
                    arrived = _earlier(state.put_at[group], store, times, store.put, times.room)
                    room = greater(room, arrived + load(times.travel))
                put = greater(load(own.finished), room)
                save(times.full, load(times.full) + greater(room - load(times.last_put), 0.0))
                save(times.last_put, put)
                save(state.put_at[group, np.uint64(store.base + (store.put & store.wrap))], put)
                save(own.free, greater(load(own.free), put))
            store.put, store.left, moved = store.put + 1, store.left - 1, True
        left += store.left
    if left:
        return moved
    station.putting = 0
    for group in range(groups):
        own = state.station_times[group, np.uint64(i)]
        free = load(own.free)
        save(own.blocked, load(own.blocked) + (free - load(own.finished)))
        for k in range(station.first_input, station.end_input):
            store = state.stores[np.uint64(state.inputs[np.uint64(k)])]
            n = store.awaited
            while True:
                save(state.awaited_at[group, np.uint64(store.base + (n & store.wrap))], free)
                n += 1
                if n == store.awaited + store.takes:
                    break
    for k in range(station.first_input, station.end_input):
        store = state.stores[np.uint64(state.inputs[np.uint64(k)])]
        store.awaited += store.takes
    return True


@kernel
def _close_batch(state: State, tables: Tables, draws: int, made: float, rows: Floats) -> None:
    """The stations are at different times, so each one's sums cover a span of its own. A store's `level` is given
    as the time by which its consumer is later than its producer.
    """
    for run in range(len(rows)):
        group, lane, own = run // LANES, run % LANES, of_run(tables, run)
        for i in range(len(state.stations)):
            sums, times = own.stations[i], state.station_times[group, i]
            if run < draws:
                _count_steady(own.machines[i], sums, state.stations[i].cycles)
            else:
                sums.working, sums.down = tables.stations[0, i].working, tables.stations[0, i].down
            sums.starved, sums.blocked = times.starved[lane], times.blocked[lane]
        for k in range(len(state.stores)):
            sums, times = own.stores[k], state.store_times[group, k]
            sums.stock, sums.empty, sums.full = times.stock[lane], times.empty[lane], times.full[lane]
            sums.level = times.last_taken[lane] - times.last_put[lane]
        snapshot(own, state.station_times[group, len(state.stations) - 1].free[lane], made, rows[run])
