"""The recursion on a plain row of single units, where no schedule is needed and it is five times as fast.

Part n leaves station i, which has a buffer of b(i) after it, at

    D(i, n) = max(max(D(i - 1, n), D(i, n - 1)) + S(i, n), D(i + 1, n - b(i) - 1)).
"""

import numpy as np

from evaluators.compiled import inlined, kernel
from evaluators.protocol import Floats
from evaluators.simulation.engines.lanes import greater, load, save
from evaluators.simulation.engines.recursion import cycles
from evaluators.simulation.engines.recursion.state import State, close_batch, earlier
from evaluators.simulation.engines.tables import Tables


@kernel
def run_row(state: State, tables: Tables, draws: int, shares: bool, lengths: Floats, rows: Floats) -> None:
    """`rows` receives the snapshots, (run, batch, column)."""
    cycles.begin(state.stations, tables, draws)
    made = 0
    for batch in range(len(lengths)):
        goal = made + int(lengths[batch])
        while made < goal:
            count = min(goal - made, state.times.shape[1])
            for i in range(len(state.stations)):
                cycles.next_times(state.stations[i], tables, i, draws, count, state.times[i])
            for group in range(len(state.station_times)):
                for k in range(count):
                    _pass_part(state, group, made + k, np.uint64(k), shares)
            made += count
        close_batch(state, tables, draws, made, rows[:, batch])


@inlined
def _pass_part(state: State, group: int, n: int, k: np.uint64, shares: bool) -> None:
    """Part n, which is the block's k-th, from the first station to the last. Ring entry n + 1 holds D(i + 1, n)."""
    stations, stores, ring = state.station_times[group], state.store_times[group], state.awaited_at[group]
    left = load(stations[0].free)
    finished = left + load(state.times[0, k])
    for i in range(len(stores)):
        store, times, after = state.stores[i], stores[i], stations[i + 1]
        room = earlier(ring, store, times, n, times.holes)
        put, free = greater(finished, room), load(after.free)
        taken = greater(put, free)
        save(stations[i].free, put)
        if i:
            before = state.stores[i - 1]
            save(ring[np.uint64(before.base + (n + 1 & before.wrap))], put)
        save(times.stock, load(times.stock) + (taken - put))
        if shares:
            save(after.starved, load(after.starved) + (taken - free))
            save(times.empty, load(times.empty) + greater(put - load(times.last_taken), 0.0))
            save(times.full, load(times.full) + greater(room - left, 0.0))
            save(times.last_taken, taken)
        left, finished = free, taken + load(state.times[i + 1, k])
    last = len(stores)
    save(stations[last].free, finished)
    save(stations[last].finished, finished)
    if last:
        before = state.stores[last - 1]
        save(ring[np.uint64(before.base + (n + 1 & before.wrap))], finished)
