"""The engine for fluid lines.

Between events every flow is constant. An event (a failure, a repair, a buffer running empty or full) can change
flows only along the stretch of stations that empty and full buffers tie to it, and only the stations whose flows
do change are brought up to date. The last station's "buffer" collects the output, and a batch ends when it is full.
"""

import math

import numpy as np

from evaluators.compiled import Record, Table, inlined, kernel
from evaluators.protocol import Floats
from evaluators.simulation.engines.agenda import book, earliest
from evaluators.simulation.engines.draws import fail, snapshot

_SAME_FLOW = 1e-12
_BUFFER, _BREAK, _REPAIR = range(3)


@inlined
def _catch_up(s: Record, now: float, timed: bool) -> None:
    """Add the time since the station was last touched to its sums, its wear and its buffer."""
    span = now - s.since
    s.since = now
    up = s.up * span
    lost = up * (1 - s.pace)
    s.working += up - lost
    s.down += s.broken * span
    starved = lost if s.held_upstream else 0.0
    s.starved += starved
    s.blocked += lost - starved
    moved = s.net * span
    s.stock += span * (s.level + moved / 2)
    s.level = min(max(s.level + moved, 0.0), s.size)
    s.empty += span * s.is_empty
    s.full += span * s.is_full
    s.worn += span if timed else span * s.pace


@inlined
def _take_stock(s: Record, machines: Table, modes: Table, samples: Floats, now: float, toggled: int) -> None:
    """Pass the station's wear on to its machines, break or mend machine `toggled`, and see which is next."""
    capacity = up = 0.0
    life = back_at = math.inf
    j = s.first
    while True:
        machine = machines[j]
        machine.wear += s.worn * machine.up
        if j == toggled:
            if machine.up:
                machine.back_at = now + fail(machine, modes, samples)
            machine.up = 1 - machine.up
        if machine.up:
            capacity, up = capacity + machine.rate, up + 1
            if machine.due - machine.wear < life:
                life, s.breaking = machine.due - machine.wear, j
        elif machine.back_at < back_at:
            back_at, s.mending = machine.back_at, j
        j += 1
        if j == s.end:
            break
    s.capacity, s.up, s.broken = capacity, up, s.end - s.first - up
    s.life, s.back_at, s.worn = life, back_at, 0.0


@inlined
def _schedule(s: Record, net: float, now: float, timed: bool) -> None:
    """Set the station's pace, its buffer's course and its next event."""
    s.net = net
    s.is_empty &= net <= 0
    s.is_full &= net >= 0
    s.pace = s.flow / (s.capacity + 1e-300)
    room = s.size - s.level if net > 0 else s.level
    limit = now + (room + 1e-280) / abs(net)
    breaks = now + max(s.life - s.worn, 1e-280) / (1.0 if timed else s.pace)
    due = min(breaks, s.back_at)
    s.next = (due < limit) * (1 + (s.back_at < breaks))
    s.when = min(limit, due)


@inlined
def _settle(stations: Table, low: int, high: int, at: int, now: float, timed: bool, agenda: Floats) -> None:
    """Give stations `low` to `high` their flows: each one's own, or that of a slower one tied to it."""
    supply = math.inf
    for i in range(low, high + 1):
        s = stations[np.uint64(i)]
        s.supply = min(s.capacity, supply)
        supply = s.supply if s.is_empty else math.inf
    below = stations[high + 1].flow if high + 1 < len(stations) else 0.0
    for i in range(high, max(low - 1, 0) - 1, -1):
        s = stations[np.uint64(i)]
        limit = below if s.is_full else math.inf
        flow, held = min(s.supply, limit), (s.supply < s.capacity) & (limit >= s.supply)
        if i < low:
            flow, held = s.flow, s.held_upstream != 0
        net = flow - below
        net = net if abs(net) > _SAME_FLOW * flow else 0.0
        if (flow != s.flow) | (net != s.net) | (held != s.held_upstream) | (i == at) | (at < 0):
            _catch_up(s, now, timed)
            s.flow, s.held_upstream = flow, held
            _schedule(s, net, now, timed)
            book(agenda, i, s.when)
        below = flow


@kernel
def _state(stations: Table) -> float:
    """A base-6 digit for each station, the first highest: 3 if up, plus 1 if its buffer is empty or 2 if full."""
    code = 0
    for i in range(min(len(stations), 3)):
        s = stations[i]
        code = 6 * code + 3 * (s.up > 0) + (1 if s.is_empty else 2 * s.is_full)
    return code


@kernel
def _update_all(
    stations: Table, machines: Table, modes: Table, samples: Floats, now: float, timed: bool
) -> None:
    for i in range(len(stations)):
        _catch_up(stations[i], now, timed)
        _take_stock(stations[i], machines, modes, samples, now, -1)


@kernel
def run_fluid(
    stations: Table,
    machines: Table,
    modes: Table,
    samples: Floats,
    timed: bool,
    batches: Floats,
    most_events: int,
    agenda: Floats,
    rows: Floats,
    trace: Floats,
) -> int:
    """Make each amount in `batches` in turn, with a `snapshot` in `rows` after each.

    The rows of `trace`, if any, receive the time, the output flow and the `_state` after each event. Returns the
    number of events, which is `most_events` if the run was cut short.
    """
    last = len(stations) - 1
    for i in range(last):
        s = stations[i]
        s.is_empty, s.is_full = s.level == 0, s.level == s.size
    stations[last].size = batches[0]
    _update_all(stations, machines, modes, samples, 0.0, timed)
    batch, now, low, high, at = 0, 0.0, 0, last, -1
    for event in range(most_events):
        _settle(stations, low, high, at, now, timed, agenda)
        if event < len(trace):
            trace[event, 0], trace[event, 1], trace[event, 2] = now, stations[last].flow, _state(stations)

        low = high = at = earliest(agenda)
        s = stations[np.uint64(at)]
        now = max(now, s.when)
        _catch_up(s, now, timed)
        if s.next != _BUFFER:
            _take_stock(s, machines, modes, samples, now, s.breaking if s.next == _BREAK else s.mending)
        elif at < last:
            s.is_full, s.is_empty = s.net > 0, s.net < 0
            s.level = s.size * s.is_full
        else:
            _update_all(stations, machines, modes, samples, now, timed)
            s.level = 0.0
            snapshot(now, stations, machines, modes, rows[batch])
            batch += 1
            if batch == len(batches):
                return event
            s.size = batches[batch]
        while low > 0 and stations[np.uint64(low - 1)].is_empty | stations[np.uint64(low - 1)].is_full:
            low -= 1
        while stations[np.uint64(high)].is_empty | stations[np.uint64(high)].is_full:
            high += 1
    return most_events
