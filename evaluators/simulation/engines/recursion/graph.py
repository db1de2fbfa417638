"""The recursion on any timed event graph: with assembly, batches, travel, pallets and scrap.

Number the units through each store. Let P(n) be when
unit n is put in, A(n) when the consumer begins to collect the cycle that takes it, and T(n) when it is taken. With
m units there at the start, h free places and travel time t,

    T(n) = max(A(n), P(n - m) + t)
    P(n) = max(end of its cycle, T(n - h)).

A cycle starts at the last T of its inputs and lasts S, repairs included. The machine is free, which is its next A,
at the last P of its outputs. Scrap only leaves a cycle with nothing to put.

Which times are known when does not depend on the times, so one schedule serves many runs side by side. It sweeps the
stations and lets each go as far as the fewest tokens and holes of any lane allow.
"""

import numpy as np

from evaluators.compiled import Record, inlined, kernel
from evaluators.protocol import Floats
from evaluators.simulation.engines.lanes import Lanes, greater, load, save
from evaluators.simulation.engines.machines import is_scrapped
from evaluators.simulation.engines.recursion import cycles
from evaluators.simulation.engines.recursion.state import State, close_batch, earlier
from evaluators.simulation.engines.tables import Tables


@kernel
def run_graph(state: State, tables: Tables, draws: int, makes: float, lengths: Floats, rows: Floats) -> bool:
    """`rows` receives the snapshots, (run, batch, column).

    Returns whether the schedule ran to its end.
    """
    stations, last = state.stations, len(state.stations) - 1
    cycles.begin(stations, tables, draws)
    made, goal, batch, leaving = 0.0, lengths[0], 0, 0.0
    while True:
        moved = False
        for i in range(last, -1, -1):
            station = stations[np.uint64(i)]
            for _ in range(station.turns):
                if not station.putting:
                    if not _has_inputs(state, station):
                        break
                    _work(state, station, i, cycles.next_time(station, tables, i, draws, state.times[0]))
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
                        close_batch(state, tables, draws, made, rows[:, batch])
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
                put = earlier(state.put_at[group], store, times, n, times.tokens)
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
                room = earlier(state.awaited_at[group], store, times, store.put, times.holes)
                if times.travels:
                    arrived = earlier(state.put_at[group], store, times, store.put, times.room)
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
