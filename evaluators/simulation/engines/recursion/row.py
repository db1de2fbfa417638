"""The recursion on a plain row of single units, where no schedule is needed and it is five times as fast.

Part n leaves station i, which has a buffer of b(i) after it, at

    D(i, n) = max(max(D(i - 1, n), D(i, n - 1)) + S(i, n), D(i + 1, n - b(i) - 1)).

It is put into that buffer at D(i, n), and taken from it at max(D(i, n), D(i + 1, n - 1)). Entry n + 1 of the buffer's
ring in `awaited_at` holds D(i + 1, n), which is when the next station begins to wait for part n + 1.
"""

from evaluators.compiled import inlined, kernel
from evaluators.protocol import Floats
from evaluators.simulation.engines.lanes import greater, load, save
from evaluators.simulation.engines.records import unsigned
from evaluators.simulation.engines.recursion import cycles
from evaluators.simulation.engines.recursion.state import RecursionState, close_batch, read_ring, write_ring
from evaluators.simulation.engines.tables import Tables


@kernel
def run_row(
    state: RecursionState, tables: Tables, drawing: int, idle_times: bool, lengths: Floats, rows: Floats
) -> None:
    """Simulate batches of `lengths` parts, (batch,), and write the snapshots into `rows`, (run, batch, column).

    The first `drawing` runs draw their own times. Without `idle_times`, only times and levels are kept.
    """
    cycles.begin(state.stations, tables, drawing)
    block = state.cycle_times.shape[1]
    made = 0
    for batch in range(len(lengths)):
        batch_end = made + int(lengths[batch])
        while made < batch_end:
            count = min(batch_end - made, block)
            for i in range(len(state.stations)):
                cycles.next_times(state.stations[i], tables, i, drawing, count, state.cycle_times[i])
            for group in range(len(state.station_times)):
                for k in range(count):
                    _pass_part(state, group, made + k, unsigned(k), idle_times)
            made += count
        close_batch(state, tables, drawing, made, rows[:, batch])


@inlined
def _pass_part(state: RecursionState, group: int, n: int, k: unsigned, idle_times: bool) -> None:
    """Take part n, which is the k-th of its block, from the first station to the last."""
    stations = state.station_times[group]
    buffers = state.store_times[group]
    ring = state.awaited_at[group]
    previous_put = load(stations[0].free)  # D(i, n - 1)
    finished = previous_put + load(state.cycle_times[0, k])
    for i in range(len(buffers)):
        buffer = buffers[i]
        consumer = stations[i + 1]
        has_place = read_ring(ring, state.stores[i], buffer, n, buffer.holes)  # D(i + 1, n - b(i) - 1)
        put = greater(finished, has_place)  # D(i, n)
        consumer_free = load(consumer.free)  # D(i + 1, n - 1)
        taken = greater(put, consumer_free)
        save(stations[i].free, put)
        if i > 0:
            write_ring(ring, state.stores[i - 1], n + 1, put)
        save(buffer.stock, load(buffer.stock) + (taken - put))
        if idle_times:
            save(consumer.starved, load(consumer.starved) + (taken - consumer_free))
            save(buffer.empty, load(buffer.empty) + greater(put - load(buffer.last_taken), 0.0))
            save(buffer.full, load(buffer.full) + greater(has_place - previous_put, 0.0))
            save(buffer.in_hand, load(buffer.in_hand) + (put - finished))
            save(buffer.last_taken, taken)
        previous_put = consumer_free
        finished = taken + load(state.cycle_times[i + 1, k])

    last = len(buffers)  # The last station is never blocked.
    save(stations[last].free, finished)
    save(stations[last].finished, finished)
    if last > 0:
        write_ring(ring, state.stores[last - 1], n + 1, finished)
