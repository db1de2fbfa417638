"""The engine for lines of parts with one machine a station and failures that follow the running time.

Such a line needs no event list. With S(i, n) the time that station i takes for part n, repairs included, and
b(i) the buffer after it, the part leaves at

    D(i, n) = max(max(D(i - 1, n), D(i, n - 1)) + S(i, n), D(i + 1, n - b(i) - 1)).

S does not depend on the buffers, so many designs can share one draw of it and run side by side in lanes.
"""

import numpy as np
from numpy.typing import NDArray

from evaluators.compiled import Record, Table, inlined, kernel, summing
from evaluators.protocol import Floats
from evaluators.simulation.engines.draws import make_part, snapshot
from evaluators.simulation.engines.records import CONSTANT

LANES = 8


@inlined
def _draw_station(
    s: Record, machine: Record, modes: Table, samples: Floats, done: int, service: Floats
) -> None:
    cycle, steady = machine.processing.mean, machine.processing.kind == CONSTANT
    # Parts that stand in buffers at the start pass the stations before them in no time.
    n = int(min(max(s.ahead - done, 0), len(service)))
    for k in range(n):
        service[k] = 0.0
    while n < len(service):
        if steady:
            clear = int(min(max((machine.due - machine.wear) / cycle, 0.0), len(service) - n))
            stretch = service[n : n + clear]
            for k in range(len(stretch)):
                stretch[k] = cycle
            machine.wear += clear * cycle
            s.working += clear * cycle
            n += clear
        if n < len(service):
            worked, down = make_part(machine, modes, samples)
            service[n] = worked + down
            s.working += worked
            s.down += down
            n += 1


@kernel
def _draw_block(
    stations: Table, machines: Table, modes: Table, samples: Floats, done: int, count: int, service: Floats
) -> None:
    for i in range(len(stations)):
        _draw_station(stations[i], machines[i], modes, samples, done, service[i, :count])


@summing
def _waiting(later: Floats, earlier: Floats) -> float:
    total = 0.0
    for n in range(len(later)):
        total += max(later[n] - earlier[n], 0.0)
    return total


@summing
def _time_full(arrived: Floats, freed: Floats, ready: Floats) -> float:
    total = 0.0
    for n in range(len(arrived)):
        total += max(max(freed[n], ready[n]) - arrived[n], 0.0)
    return total


@inlined
def _add_sums(stations: Table, leaves: Floats, lags: NDArray[np.uint64], start: int, end: int) -> None:
    """Starving, stock, and time empty and full, all read from the departure times."""
    for i in range(len(stations) - 1):
        s, lag = stations[i], int(lags[i]) - 2
        arrived, taken = leaves[i, start:end], leaves[i + 1, start - 1 : end - 1]
        stations[i + 1].starved += _waiting(arrived, taken)
        s.stock += _waiting(taken, arrived)
        if lag >= 0:
            # A part that finds the buffer empty ends a spell that began when the one before it was taken.
            s.empty += _time_empty(
                arrived, leaves[i, start - 1 : end - 1], leaves[i + 1, start - 2 : end - 2]
            )
            s.full += _time_full(
                arrived, leaves[i + 1, start - lag - 1 : end - lag - 1], leaves[i, start - lag : end - lag]
            )


@summing
def _time_empty(arrived: Floats, arrived_before: Floats, freed_before: Floats) -> float:
    total = 0.0
    for n in range(len(arrived)):
        total += max(arrived[n] - max(arrived_before[n], freed_before[n]), 0.0)
    return total


@kernel
def run_recursion(
    stations: Table,
    machines: Table,
    modes: Table,
    samples: Floats,
    batches: Floats,
    lags: NDArray[np.uint64],
    service: Floats,
    leaves: Floats,
    rows: Floats,
) -> None:
    """One design with all its sums: make each amount in `batches`, with a `snapshot` in `rows` after each.

    `lags` is each buffer plus one. `service` holds one block of parts. `leaves` starts at zero, has a spare last
    row, and has room for twice the longest lag and a block.
    """
    count, block = len(stations), service.shape[1]
    kept = (leaves.shape[1] - block) // 2
    done, at = 0, kept
    for batch in range(len(batches)):
        left = int(batches[batch])
        while left:
            parts = min(left, block)
            if at + parts > leaves.shape[1]:
                for i in range(count):
                    for k in range(kept):
                        leaves[i, k] = leaves[i, at - kept + k]
                at = kept
            _draw_block(stations, machines, modes, samples, done, parts, service)
            for k in range(parts):
                column, n, time = np.uint64(k), np.uint64(at + k), 0.0
                for i in range(count):
                    time = max(time, leaves[i, n - np.uint64(1)]) + service[i, column]
                    time = max(time, leaves[i + 1, n - lags[i]])
                    leaves[i, n] = time
            _add_sums(stations, leaves, lags, at, at + parts)
            done, at, left = done + parts, at + parts, left - parts
        now = leaves[count - 1, at - 1]
        for i in range(count):
            s = stations[i]
            s.blocked = leaves[i, at - 1] - s.working - s.down - s.starved
            s.level = leaves[min(i + 1, count - 1), at - 1] - leaves[i, at - 1]
        snapshot(now, stations, machines, modes, rows[batch])


@kernel
def run_lanes(
    stations: Table,
    machines: Table,
    modes: Table,
    samples: Floats,
    batches: Floats,
    lags: NDArray[np.uint64],
    service: Floats,
    leaves: Floats,
    ends: Floats,
    stock: Floats,
) -> None:
    """Many designs on one draw: for the last of `batches`, when it starts and `ends`, and the `stock` sums.

    Designs come in groups of `LANES`. `lags` and `stock` are (group, station, lane), `ends` (group, 2, lane), and
    `leaves` (group, station and a spare, ring, lane) with a ring that is a power of two above every lag.
    """
    count, block, done = len(stations), service.shape[1], 0
    mask, one = np.uint64(leaves.shape[2] - 1), np.uint64(1)
    for batch in range(len(batches)):
        left = int(batches[batch])
        counted = 1.0 * (batch == len(batches) - 1)
        while left:
            parts = min(left, block)
            _draw_block(stations, machines, modes, samples, done, parts, service)
            for group in range(len(lags)):
                ring, lag, waits = leaves[group], lags[group], stock[group]
                for k in range(parts):
                    n = np.uint64(done + k)
                    now, before = n & mask, (n - one) & mask
                    for lane in range(LANES):
                        ready = ring[0, before, lane] + service[0, k]
                        ring[0, now, lane] = max(ready, ring[1, (n - lag[0, lane]) & mask, lane])
                    for i in range(1, count):
                        taken = service[i, k]
                        for lane in range(LANES):
                            arrived = ring[i - 1, now, lane]
                            start = max(arrived, ring[i, before, lane])
                            waits[i - 1, lane] += (start - arrived) * counted
                            ring[i, now, lane] = max(
                                start + taken, ring[i + 1, (n - lag[i, lane]) & mask, lane]
                            )
            done, left = done + parts, left - parts
        for group in range(len(lags)):
            for lane in range(LANES):
                ends[group, 0, lane] = ends[group, 1, lane]
                ends[group, 1, lane] = leaves[group, count - 1, np.uint64(done - 1) & mask, lane]
