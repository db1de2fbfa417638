"""What happens at one station of one lane: its sums are brought up to date, and a machine stops or is mended."""

import math

import numpy as np

from evaluators.compiled import Record, Table, inlined, kernel
from evaluators.network import NO_CREW
from evaluators.simulation.engines.machines import call_crew, fail
from evaluators.simulation.engines.records import NEVER
from evaluators.simulation.engines.tables import Tables


@inlined
def review(station: Record, tables: Tables, i: int, lane: int, now: float, timed: bool, toggled: int) -> None:
    """Add the station's time since its last review to its sums and its wear, stop or mend machine `toggled`, and
    see which is next. Parallel machines slow together, and each wears in proportion to its speed.
    """
    lane = np.uint64(lane)  # type: ignore[assignment]  # An unsigned index needs no test for wrapping.
    sums, machines = tables.stations[lane, np.uint64(i)], tables.machines[lane]
    span, up, per_unit = now - station.since[lane], station.up[lane], 1 / (station.capacity[lane] + 1e-300)
    worked, starved = station.made[lane] * per_unit, station.lost[lane] * per_unit
    sums.working += up * worked
    sums.starved += up * starved
    sums.blocked += up * (span - worked - starved)
    sums.down += (sums.end - sums.first - up) * span

    rate = up = 0.0
    life = timer = math.inf
    for j in range(sums.first, sums.end):
        machine = machines[np.uint64(j)]
        machine.wear += machine.up * (span if timed else worked)
        if j == toggled:
            if machine.up:
                repair = fail(machine, tables.modes[lane], tables.samples)
                if machine.crew != NO_CREW:
                    wait = call_crew(tables.crews[lane, machine.crew], tables.people[lane], now, repair)
                    sums.waiting += wait
                    repair += wait
                machine.back_at = now + repair
            machine.up = 1 - machine.up
        rate, up, left = rate + machine.rate * machine.up, up + machine.up, machine.due - machine.wear
        if machine.up and not timed:
            if left < life:
                life, station.wears_out[lane] = left, j
        elif (due := now + left if machine.up else machine.back_at) < timer:
            timer, station.clocked[lane] = due, j
    rate /= station.cycles
    station.capacity[lane], station.up[lane], station.since[lane] = rate, up, now
    station.made[lane] = station.lost[lane] = 0.0
    station.life[lane], station.timer[lane] = min(life * rate, NEVER) if up else NEVER, timer


@kernel
def review_all(stations: Table, tables: Tables, lane: int, now: float, timed: bool) -> None:
    for i in range(len(stations)):
        review(stations[i], tables, i, lane, now, timed, -1)
