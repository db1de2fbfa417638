"""Draw the times S of a station's cycles, repairs included.

The first `drawing` runs each draw their own times. If only one does, all lanes share its times.

A cycle is steady if it takes a constant time and meets no stop. Nothing is drawn for it, so each lane only notes its
next cycle that is not steady. The cycles that a station is `ahead` are drawn like any other, but take no time.
"""

import numpy as np

from evaluators.compiled import Record, Table, inlined
from evaluators.protocol import Floats
from evaluators.simulation.engines.lanes import Lanes, bits, load, pop_lane, save, spread
from evaluators.simulation.engines.machines import make_part
from evaluators.simulation.engines.records import CONSTANT, NEVER, unsigned
from evaluators.simulation.engines.tables import Tables


@inlined
def begin(stations: Table, tables: Tables, drawing: int) -> None:
    """Have each lane that draws begin with a drawn cycle. The others never draw, and take the first run's times."""
    for i in range(len(stations)):
        station = stations[i]
        save(station.next_drawn, NEVER)
        save(station.steady_time, tables.machines[0, i].processing.mean)
        for lane in range(drawing):
            station.next_drawn[lane] = 0.0
            station.steady_time[lane] = tables.machines[lane, i].processing.mean


@inlined
def next_time(station: Record, tables: Tables, i: int, drawing: int, scratch: Floats) -> Lanes:
    """Return the time of station i's next cycle. `scratch` is (cycle, lane), with room for at least one cycle."""
    if bits(load(station.next_drawn) <= station.cycles):
        next_times(station, tables, i, drawing, 1, scratch)
        return load(scratch[0])
    station.cycles += 1
    if station.cycles <= station.ahead:
        return spread(0.0)
    return load(station.steady_time)


@inlined
def next_times(station: Record, tables: Tables, i: int, drawing: int, count: int, times: Floats) -> None:
    """Write the times of station i's next `count` cycles into `times`, (cycle, lane)."""
    first = station.cycles
    end = first + count
    steady_time = load(station.steady_time)
    for k in range(count):
        save(times[k], steady_time)

    lanes = bits(load(station.next_drawn) < end)
    while lanes:
        lane, lanes = pop_lane(lanes)
        _draw_lane(station, tables, unsigned(i), unsigned(lane), drawing, end, times)

    cycles_ahead = min(count, int(station.ahead) - first)
    for k in range(cycles_ahead):
        save(times[k], 0.0)
    station.cycles = end


@inlined
def _draw_lane(
    station: Record, tables: Tables, i: unsigned, lane: unsigned, drawing: int, end: int, times: Floats
) -> None:
    """Draw one lane's cycles that are not steady, up to cycle `end`. `times` begins at the station's next cycle."""
    machine = tables.machines[lane, i]
    sums = tables.stations[lane, i]
    first = station.cycles
    cycle = station.next_drawn[lane]
    while cycle < end:
        count_steady(machine, sums, cycle)
        worked, down = make_part(machine, tables.modes[lane], tables.samples)
        sums.working += worked
        sums.down += down
        if drawing == 1:
            save(times[unsigned(cycle - first)], worked + down)
        else:
            times[unsigned(cycle - first), lane] = worked + down
        cycle += 1
        machine.cycles_counted = cycle
        if machine.processing.kind == CONSTANT:
            cycles_until_stop = (machine.due - machine.wear) * machine.rate
            cycle += np.floor(max(cycles_until_stop, 0.0))
    station.next_drawn[lane] = cycle


@inlined
def count_steady(machine: Record, sums: Record, cycles: float) -> None:
    """Bring the machine's wear and working time up to `cycles` cycles. Those not yet counted were all steady."""
    worked = (cycles - machine.cycles_counted) * machine.processing.mean
    machine.wear += worked
    sums.working += worked
    machine.cycles_counted = cycles
