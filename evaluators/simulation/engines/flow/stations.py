"""What happens at one station of one lane: its sums are brought up to date, and a machine stops or is mended.

Between updates the vector steps keep only what a station has made, and what starving has cost it. Its capacity is
constant meanwhile, so dividing by that turns both into times. Parallel machines slow together, and each wears in
proportion to its speed.
"""

import math

from evaluators.compiled import Record, Table, inlined, kernel
from evaluators.simulation.engines.machines import book_repair, fail
from evaluators.simulation.engines.records import NEVER, TINY, unsigned
from evaluators.simulation.engines.tables import Tables

_NO_MACHINE = -1


@inlined
def station_event(station: Record, tables: Tables, i: int, lane: int, now: float, timed: bool) -> None:
    """Stop or mend the machine that is due at station i."""
    if station.made[lane] >= station.life[lane]:
        due_machine = station.wearing_machine[lane]
    else:
        due_machine = station.timed_machine[lane]
    _update(station, tables, i, unsigned(lane), now, timed, due_machine)


@kernel
def update_stations(stations: Table, tables: Tables, lane: int, now: float, timed: bool) -> None:
    """Bring all stations of one lane up to `now`, with no machine changing its state."""
    for i in range(len(stations)):
        _update(stations[i], tables, i, unsigned(lane), now, timed, _NO_MACHINE)


@inlined
def _update(
    station: Record, tables: Tables, i: int, lane: unsigned, now: float, timed: bool, due_machine: int
) -> None:
    """Bring station i up to `now`, stop or mend `due_machine`, and find its new capacity and its next events."""
    sums = tables.stations[lane, unsigned(i)]
    wear = _account(station, sums, lane, now, timed)

    rate = 0.0
    machines_up = 0.0
    least_life = math.inf  # in working time, of the machines that wear as they work
    timer = math.inf
    for j in range(sums.first, sums.end):
        machine = tables.machines[lane, unsigned(j)]
        if machine.up:
            machine.wear += wear
        if j == due_machine:
            _stop_or_mend(machine, sums, tables, lane, now)

        if machine.up:
            rate += machine.rate
            machines_up += 1
            life_left = machine.due - machine.wear
            if timed:
                if now + life_left < timer:
                    timer = now + life_left
                    station.timed_machine[lane] = j
            elif life_left < least_life:
                least_life = life_left
                station.wearing_machine[lane] = j
        elif machine.back_at < timer:
            timer = machine.back_at
            station.timed_machine[lane] = j

    capacity = rate / station.cycles
    station.capacity[lane] = capacity
    station.up[lane] = machines_up
    station.timer[lane] = timer
    if machines_up:
        station.life[lane] = min(least_life * capacity, NEVER)
    else:
        station.life[lane] = NEVER


@inlined
def _account(station: Record, sums: Record, lane: unsigned, now: float, timed: bool) -> float:
    """Add the time since the station's last update to its sums. Return the wear of each machine that was up."""
    span = now - station.since[lane]
    machines_up = station.up[lane]
    time_per_unit = 1 / (station.capacity[lane] + TINY)
    worked = station.made[lane] * time_per_unit
    starved = station.shortfall[lane] * time_per_unit
    sums.working += machines_up * worked
    sums.starved += machines_up * starved
    sums.blocked += machines_up * (span - worked - starved)
    sums.down += (sums.end - sums.first - machines_up) * span
    station.since[lane] = now
    station.made[lane] = 0.0
    station.shortfall[lane] = 0.0
    if timed:
        return span
    return worked


@inlined
def _stop_or_mend(machine: Record, sums: Record, tables: Tables, lane: unsigned, now: float) -> None:
    if machine.up:
        repair = fail(machine, tables.modes[lane], tables.samples)
        book_repair(machine, sums, tables.crews[lane], tables.people[lane], now, repair)
    else:
        machine.up = 1
