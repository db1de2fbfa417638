"""The recursion on any timed event graph: with assembly, batches, travel, pallets and scrap.

Number the units through each store. Let P(n) be when unit n is put in, A(n) when the consumer begins to collect the
cycle that takes it, and T(n) when it is taken. With m units there at the start (tokens), h free places (holes) and
travel time t,

    T(n) = max(A(n), P(n - m) + t)
    P(n) = max(end of its cycle, T(n - h)).

A cycle starts at the last T of its inputs and lasts S, repairs included. The machine is free, which is its next A,
at the last P of its outputs. Scrap only leaves a cycle with nothing to put. Only P and A are kept, in the
rings `put_at` and `awaited_at`, and T is worked out from them where it is needed.

Which times are known when does not depend on the times, so one schedule serves many runs side by side. It sweeps the
stations and lets each go as far as the fewest tokens and holes of any lane allow.
"""

from evaluators.compiled import Record, inlined, kernel
from evaluators.protocol import Floats
from evaluators.simulation.engines.lanes import Lanes, greater, load, save
from evaluators.simulation.engines.machines import is_scrapped
from evaluators.simulation.engines.records import unsigned
from evaluators.simulation.engines.recursion import cycles
from evaluators.simulation.engines.recursion.state import RecursionState, close_batch, read_ring, write_ring
from evaluators.simulation.engines.tables import Tables


@kernel
def run_graph(
    state: RecursionState, tables: Tables, drawing: int, makes: float, lengths: Floats, rows: Floats
) -> bool:
    """Simulate batches of `lengths` units, (batch,), and write the snapshots into `rows`, (run, batch, column).

    The first `drawing` runs draw their own times. One cycle of the last station `makes` that many units. Return
    whether the schedule ran to its end, rather than stalling.
    """
    last = len(state.stations) - 1
    cycles.begin(state.stations, tables, drawing)
    made = 0.0
    batch = 0
    batch_end = lengths[0]
    while True:
        moved = False
        for i in range(last, -1, -1):
            station = state.stations[unsigned(i)]
            for _ in range(station.cycles_a_sweep):
                if not station.is_putting:
                    if not _has_inputs(state, station):
                        break
                    _make_cycle(state, tables, station, i, drawing)
                    moved = True
                moved |= _put_outputs(state, station, i)
                if station.is_putting:
                    break
                if i < last:
                    continue
                if not station.is_scrapped:
                    made += makes
                if made >= batch_end:
                    close_batch(state, tables, drawing, made, rows[:, batch])
                    batch += 1
                    if batch == len(lengths):
                        return True
                    batch_end += lengths[batch]
        if not moved:
            return False


@inlined
def _has_inputs(state: RecursionState, station: Record) -> bool:
    """Say whether every unit of the station's next cycle has been put into its store, in every lane."""
    for k in range(station.first_input, station.end_input):
        store = state.stores[unsigned(state.inputs[unsigned(k)])]
        if store.put + store.tokens < store.awaited:
            return False
    return True


@inlined
def _make_cycle(state: RecursionState, tables: Tables, station: Record, i: int, drawing: int) -> None:
    """Let station i take its inputs and work, and note what it then has to put out."""
    cycle_time = cycles.next_time(station, tables, i, drawing, state.cycle_times[0])
    for group in range(len(state.station_times)):
        times = state.station_times[group, unsigned(i)]
        free = load(times.free)
        start = free
        for k in range(station.first_input, station.end_input):
            start = greater(start, _take_units(state, group, unsigned(state.inputs[unsigned(k)]), free))
        for k in range(station.first_input, station.end_input):
            _count_wait_for_start(state, group, unsigned(state.inputs[unsigned(k)]), start - free)
        save(times.starved, load(times.starved) + (start - free))
        save(times.finished, start + cycle_time)
        save(times.free, start + cycle_time)

    station.is_putting = 1
    station.is_scrapped = is_scrapped(tables.machines[0, unsigned(i)])
    for k in range(station.first_output, station.end_output):
        store = state.stores[unsigned(state.outputs[unsigned(k)])]
        store.to_put = store.makes
    has_buffer = i < len(state.stations) - 1
    if station.is_scrapped and has_buffer:
        state.stores[unsigned(i)].to_put = 0  # Nothing goes into its buffer, but pallets still go back.


@inlined
def _take_units(state: RecursionState, group: int, k: unsigned, free: Lanes) -> Lanes:
    """Take one cycle's units from store k, for a consumer that is `free` from then on. Return T of the last."""
    store = state.stores[k]
    times = state.store_times[group, k]
    stock = load(times.stock)
    empty = load(times.empty)
    taken = load(times.last_taken)
    in_hand = load(times.in_hand)
    n = store.awaited - store.takes
    while True:  # Most cycles take one unit, for which a `for` loop was measured to be slower.
        put = read_ring(state.put_at[group], store, times, n, times.tokens)  # P(n - m)
        empty += greater(put - taken, 0.0)
        taken = greater(free, put + load(times.travel))
        stock += taken - put
        in_hand -= taken - free  # `_count_wait_for_start` adds the time from `free` to the start.
        n += 1
        if n == store.awaited:
            break
    save(times.stock, stock)
    save(times.empty, empty)
    save(times.in_hand, in_hand)
    save(times.last_taken, taken)
    return taken


@inlined
def _count_wait_for_start(state: RecursionState, group: int, k: unsigned, wait: Lanes) -> None:
    """Count the `wait` from when a consumer was free to the start of its cycle, for each unit that store k gave."""
    times = state.store_times[group, k]
    save(times.in_hand, load(times.in_hand) + wait * float(state.stores[k].takes))


@inlined
def _put_outputs(state: RecursionState, station: Record, i: int) -> bool:
    """Put out what the schedule allows, and free station i if that is all. Return whether anything changed."""
    moved = False
    units_left = 0
    for output in range(station.first_output, station.end_output):
        k = unsigned(state.outputs[unsigned(output)])
        store = state.stores[k]
        while store.to_put and store.put < store.awaited + store.holes:
            for group in range(len(state.station_times)):
                _put_unit(state, group, unsigned(i), k)
            store.put += 1
            store.to_put -= 1
            moved = True
        units_left += store.to_put
    if units_left:
        return moved
    station.is_putting = 0
    _await_inputs(state, station, i)
    return True


@inlined
def _put_unit(state: RecursionState, group: int, i: unsigned, k: unsigned) -> None:
    """Find P(n) for the next unit that station i puts into store k."""
    store = state.stores[k]
    producer = state.station_times[group, i]
    times = state.store_times[group, k]
    n = store.put
    # Its place is free at T(n - h) = max(A(n - h), P(n - h - m) + t). The second can be the later only if t > 0.
    has_place = read_ring(state.awaited_at[group], store, times, n, times.holes)
    if times.has_travel:
        entered = read_ring(state.put_at[group], store, times, n, times.room)
        has_place = greater(has_place, entered + load(times.travel))
    put = greater(load(producer.finished), has_place)
    save(times.full, load(times.full) + greater(has_place - load(times.last_put), 0.0))
    save(times.in_hand, load(times.in_hand) + (put - load(producer.finished)))
    save(times.last_put, put)
    write_ring(state.put_at[group], store, n, put)
    save(producer.free, greater(load(producer.free), put))


@inlined
def _await_inputs(state: RecursionState, station: Record, i: int) -> None:
    """Set A(n), for each unit of station i's next cycle, to the time at which the station is free."""
    for k in range(station.first_input, station.end_input):
        store = state.stores[unsigned(state.inputs[unsigned(k)])]
        for group in range(len(state.station_times)):
            free = load(state.station_times[group, unsigned(i)].free)
            n = store.awaited
            while True:  # as in `_take_units`
                write_ring(state.awaited_at[group], store, n, free)
                n += 1
                if n == store.awaited + store.takes:
                    break
        store.awaited += store.takes
