"""The engine for any line of parts: parallel machines, failures by the clock, buffers of any size.

A part's whole time on a machine, repairs included, is drawn when it starts, so completions are the only events.
A part goes to the first free machine in the station's list (one that is up, if there is one). A finished part
waits on its machine until there is room, and the one that has waited longest leaves first.
"""

from evaluators.compiled import Record, Table, inlined, kernel
from evaluators.protocol import Floats
from evaluators.simulation.engines.agenda import NEVER, book, earliest
from evaluators.simulation.engines.draws import fail, make_part, snapshot
from evaluators.simulation.engines.records import BLOCKED, BUSY, STARVED


@kernel
def _wear_while_waiting(machine: Record, modes: Table, samples: Floats, now: float) -> float:
    """Run the machine's own clock of failures up to `now`, and return the time that it was down."""
    at, down = machine.since, 0.0
    while True:
        back = min(max(machine.back_at, at), now)
        down += back - at
        breaks = back + machine.due - machine.wear
        if breaks >= now:
            machine.wear += now - back
            return down
        machine.back_at = breaks + fail(machine, modes, samples)
        at = breaks


@inlined
def _count_wait(s: Record, machine: Record, modes: Table, samples: Floats, now: float, timed: bool) -> None:
    down = _wear_while_waiting(machine, modes, samples, now) if timed else 0.0
    waited = now - machine.since - down
    s.down += down
    s.starved += waited * (machine.state == STARVED)
    s.blocked += waited * (machine.state == BLOCKED)
    machine.since = now


@inlined
def _move_stock(s: Record, now: float, change: float) -> None:
    span = now - s.since
    s.stock += span * s.level
    s.empty += span * (s.level == 0)
    s.full += span * (s.level == s.size)
    s.since = now
    s.level += change


@kernel
def _start(s: Record, machine: Record, modes: Table, samples: Floats, now: float, timed: bool) -> float:
    """Put a part on the machine, and return when it is finished."""
    _count_wait(s, machine, modes, samples, now, timed)
    worked, down = make_part(machine, modes, samples)
    down += max(machine.back_at - now, 0.0)
    s.working += worked
    s.down += down
    machine.state, machine.since = BUSY, now + worked + down
    return machine.since


@inlined
def _free_machine(s: Record, machines: Table, modes: Table, samples: Floats, now: float, timed: bool) -> int:
    first = -1
    for j in range(s.first, s.end):
        if machines[j].state == STARVED:
            _count_wait(s, machines[j], modes, samples, now, timed)
            if machines[j].back_at <= now:
                return j
            first = j if first < 0 else first
    return first


@inlined
def _longest_blocked(s: Record, machines: Table) -> int:
    found = -1
    for j in range(s.first, s.end):
        if machines[j].state == BLOCKED and (found < 0 or machines[j].queued < machines[found].queued):
            found = j
    return found


@inlined
def _refill(
    j: int,
    stations: Table,
    machines: Table,
    modes: Table,
    samples: Floats,
    now: float,
    timed: bool,
    agenda: Floats,
) -> None:
    """Machine `j` is free: it takes the next part, which may free a machine upstream in turn."""
    while j >= 0:
        machine, freed = machines[j], -1
        s = stations[machine.station]
        if machine.station > 0:
            before = stations[machine.station - 1]
            if before.waiting:
                before.waiting -= 1
                freed = _longest_blocked(before, machines)
            elif before.level > 0:
                _move_stock(before, now, -1.0)
            else:
                _count_wait(s, machine, modes, samples, now, timed)
                machine.state = STARVED
                s.idle += 1
                return
        book(agenda, j, _start(s, machine, modes, samples, now, timed))
        j = freed


@kernel
def run_events(
    stations: Table,
    machines: Table,
    modes: Table,
    samples: Floats,
    timed: bool,
    batches: Floats,
    agenda: Floats,
    rows: Floats,
) -> None:
    """Make each amount in `batches` in turn, with a `snapshot` in `rows` after each."""
    last, batch, made, event, now = len(stations) - 1, 0, 0, 0, 0.0
    for j in range(len(machines)):
        book(agenda, j, _start(stations[machines[j].station], machines[j], modes, samples, 0.0, timed))
    while batch < len(batches):
        event += 1
        j = earliest(agenda)
        machine = machines[j]
        now = max(now, machine.since)
        book(agenda, j, NEVER)
        s = stations[machine.station]
        if machine.station == last:
            made += 1
        elif stations[machine.station + 1].idle:
            after = stations[machine.station + 1]
            after.idle -= 1
            k = _free_machine(after, machines, modes, samples, now, timed)
            book(agenda, k, _start(after, machines[k], modes, samples, now, timed))
        elif s.level < s.size:
            _move_stock(s, now, 1.0)
        else:
            machine.state, machine.queued = BLOCKED, event
            s.waiting += 1
            continue
        _refill(j, stations, machines, modes, samples, now, timed, agenda)

        if made == batches[batch]:
            for k in range(len(machines)):
                if machines[k].state != BUSY:
                    _count_wait(stations[machines[k].station], machines[k], modes, samples, now, timed)
            for i in range(last):
                _move_stock(stations[i], now, 0.0)
            snapshot(now, stations, machines, modes, rows[batch])
            batch, made = batch + 1, 0
