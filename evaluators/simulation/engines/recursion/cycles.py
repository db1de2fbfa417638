"""The times S of cycles, repairs included. `draws` runs draw their own; if that is one, all lanes share it.

Between two stops a steady machine draws nothing, so each lane only notes its next cycle that is not steady. The
cycles that a station is `ahead` are drawn like any other, but take no time.
"""

import numpy as np

from evaluators.compiled import Record, Table, inlined
from evaluators.protocol import Floats
from evaluators.simulation.engines.lanes import Lanes, bits, load, lowest, save, spread
from evaluators.simulation.engines.machines import make_part
from evaluators.simulation.engines.records import CONSTANT, NEVER
from evaluators.simulation.engines.tables import Tables


@inlined
def begin(stations: Table, tables: Tables, draws: int) -> None:
    for i in range(len(stations)):
        save(stations[i].unsteady, NEVER)
        save(stations[i].steady, tables.machines[0, i].processing.mean)
        for lane in range(draws):
            stations[i].unsteady[lane], stations[i].steady[lane] = (
                0.0,
                tables.machines[lane, i].processing.mean,
            )


@inlined
def next_time(station: Record, tables: Tables, i: int, draws: int, scratch: Floats) -> Lanes:
    """Of the station's next cycle."""
    if bits(load(station.unsteady) <= station.cycles):
        next_times(station, tables, i, draws, 1, scratch)
        return load(scratch[0])
    station.cycles += 1
    return load(station.steady) if station.cycles > station.ahead else spread(0.0)


@inlined
def next_times(station: Record, tables: Tables, i: int, draws: int, count: int, times: Floats) -> None:
    """Of its next `count` cycles, into `times`, (cycle, lane)."""
    first, end, steady = station.cycles, station.cycles + count, load(station.steady)
    for k in range(count):
        save(times[k], steady)
    lanes = bits(load(station.unsteady) < end)
    while lanes:
        lane = np.uint64(lowest(lanes))
        lanes &= lanes - 1
        machine, sums = tables.machines[lane, np.uint64(i)], tables.stations[lane, np.uint64(i)]
        cycle = station.unsteady[lane]
        while cycle < end:
            count_steady(machine, sums, cycle)
            worked, down = make_part(machine, tables.modes[lane], tables.samples)
            sums.working += worked
            sums.down += down
            if draws == 1:
                save(times[np.uint64(cycle - first)], worked + down)
            else:
                times[np.uint64(cycle - first), lane] = worked + down
            cycle = machine.since = cycle + 1
            if machine.processing.kind == CONSTANT:
                cycle += np.floor(max((machine.due - machine.wear) * machine.rate, 0.0))
        station.unsteady[lane] = cycle
    for k in range(min(count, int(station.ahead) - first)):
        save(times[k], 0.0)
    station.cycles = end


@inlined
def count_steady(machine: Record, sums: Record, cycles: float) -> None:
    """Add the steady cycles from number `machine.since` on to its wear and its working time."""
    worked = (cycles - machine.since) * machine.processing.mean
    machine.wear += worked
    sums.working += worked
    machine.since = cycles
