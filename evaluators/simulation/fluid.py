"""The engine for fluid lines.

Between events every flow is constant. An event (a failure, a repair, a buffer running empty or full) changes
flows only along the stretch of stations that empty and full buffers tie to it, so only that stretch is touched.
The last station's "buffer" collects the output, and a batch ends when it is full.
"""

import math

from evaluators.compiled import Record, Table, inlined, kernel
from evaluators.protocol import Floats
from evaluators.simulation.draws import earliest, fail, snapshot

_SAME_FLOW = 1e-12


@inlined
def _catch_up(s: Record, machines: Table, now: float, timed: bool) -> None:
    """Add the time since the station was last touched to its sums, its wear and its buffer."""
    span = now - s.since
    s.since = now
    up = s.up * span
    lost = up * (1 - s.pace)
    s.working += up - lost
    s.down += (s.end - s.first) * span - up
    s.starved += lost * s.held_upstream
    s.blocked += lost * (1 - s.held_upstream)
    moved = s.net * span
    s.stock += span * (s.level + moved / 2)
    s.level = min(max(s.level + moved, 0.0), s.size)
    s.empty += span * s.is_empty
    s.full += span * s.is_full
    worn = span if timed else span * s.pace
    for j in range(s.first, s.end):
        machines[j].wear += worn * machines[j].up


@inlined
def _toggle(s: Record, machines: Table, modes: Table, samples: Floats, now: float) -> None:
    machine = machines[s.next]
    if machine.up:
        machine.back_at = now + fail(machine, modes, samples)
    machine.up = 1 - machine.up
    capacity = up = 0.0
    for j in range(s.first, s.end):
        capacity += machines[j].rate * machines[j].up
        up += machines[j].up
    s.capacity, s.up = capacity, up


@inlined
def _schedule(s: Record, downstream_flow: float, machines: Table, now: float, timed: bool) -> float:
    """Set the station's pace and its buffer's course, and return the time of its next event."""
    net = s.flow - downstream_flow
    net = net if abs(net) > _SAME_FLOW * s.flow else 0.0
    s.net = net
    s.is_empty &= net <= 0
    s.is_full &= net >= 0
    s.pace = s.flow / (s.capacity + 1e-300)
    room = s.size - s.level if net > 0 else s.level
    when, which = now + (room + 1e-280) / abs(net), -1
    wearing = 1.0 if timed else s.pace
    for j in range(s.first, s.end):
        machine = machines[j]
        breaks = now + max(machine.due - machine.wear, 1e-280) / wearing
        due = breaks if machine.up else machine.back_at
        which = j if due < when else which
        when = min(when, due)
    s.next = which
    return when


@inlined
def _settle(
    stations: Table, machines: Table, low: int, high: int, now: float, timed: bool, times: Floats
) -> None:
    """Give stations `low` to `high` their flows: each one's own, or that of a slower one tied to it."""
    supply = math.inf
    for i in range(low, high + 1):
        s = stations[i]
        s.flow = min(s.capacity, supply)
        s.held_upstream = supply < s.capacity
        supply = s.flow if s.is_empty else math.inf
    below = stations[high + 1].flow if high + 1 < len(stations) else 0.0
    for i in range(high, max(low - 1, 0) - 1, -1):
        s = stations[i]
        limit = below if s.is_full else math.inf
        s.held_upstream &= limit >= s.flow
        s.flow = min(s.flow, limit)
        times[i] = _schedule(s, below, machines, now, timed)
        below = s.flow


@kernel
def _state(stations: Table) -> float:
    """One base-6 digit a station, first station highest: 3 if it is up, plus 1 if its buffer is empty or 2 if full."""
    code = 0
    for i in range(min(len(stations), 3)):
        s = stations[i]
        code = 6 * code + 3 * (s.up > 0) + (1 if s.is_empty else 2 * s.is_full)
    return code


@kernel
def run_fluid(
    stations: Table,
    machines: Table,
    modes: Table,
    samples: Floats,
    timed: bool,
    batches: Floats,
    most_events: int,
    times: Floats,
    rows: Floats,
    trace: Floats,
) -> int:
    """Make each amount in `batches` in turn, with a `snapshot` in `rows` after each.

    The rows of `trace`, if any, receive the time, the output flow and the `_state` after each event. Returns the
    number of events, which is `most_events` if the run was cut short.
    """
    last = len(stations) - 1
    for i in range(last):
        stations[i].is_empty, stations[i].is_full = (
            stations[i].level == 0,
            stations[i].level == stations[i].size,
        )
    stations[last].size = batches[0]
    batch, now, low, high = 0, 0.0, 0, last
    for event in range(most_events):
        _settle(stations, machines, low, high, now, timed, times)
        if event < len(trace):
            trace[event, 0], trace[event, 1], trace[event, 2] = now, stations[last].flow, _state(stations)

        at = earliest(times)
        now, s = times[at], stations[at]
        low, high = at, at + (s.next < 0)
        if high > last:
            low, high = 0, last
        while low > 0 and stations[low - 1].is_empty | stations[low - 1].is_full:
            low -= 1
        while stations[high].is_empty | stations[high].is_full:
            high += 1
        for i in range(max(low - 1, 0), high + 1):
            _catch_up(stations[i], machines, now, timed)

        if s.next >= 0:
            _toggle(s, machines, modes, samples, now)
        elif at < last:
            s.is_full, s.is_empty = s.net > 0, s.net < 0
            s.level = s.size * s.is_full
        else:
            s.level = 0.0
            snapshot(now, stations, machines, modes, rows[batch])
            batch += 1
            if batch == len(batches):
                return event
            s.size = batches[batch]
    return most_events
