"""A machine goes round its cycle: it collects its inputs, works, and puts its outputs out.

It takes and puts at once whatever it can. For the rest it waits at a port, until `stores.settle` serves it there. A
stop interrupts only the work: a machine that is down still takes the units that it waits for, and hands on those
that it has finished.
"""

from evaluators.compiled import Record, inlined
from evaluators.simulation.engines.events.agenda import book
from evaluators.simulation.engines.events.pending import push_store
from evaluators.simulation.engines.events.state import (
    COLLECTING,
    FINISH,
    PUTTING,
    REPAIR,
    STOP,
    WORKING,
    EventState,
    Rules,
)
from evaluators.simulation.engines.events.stores import (
    account_store,
    note_arrivals,
    pass_turn,
    put_units,
    take_units,
)
from evaluators.simulation.engines.machines import book_repair, fail, is_scrapped, processing_time
from evaluators.simulation.engines.records import NEVER, unsigned
from evaluators.simulation.engines.tables import Tables

_NO_PORT = -1


@inlined
def account_machine(state: EventState, tables: Tables, rules: Rules, j: int, now: float) -> None:
    """Bring machine j's wear, its work and its station's sums up to `now`. This must come before it changes."""
    activity = state.activities[unsigned(j)]
    machine = tables.machines[unsigned(j)]
    sums = tables.stations[unsigned(machine.station)]
    span = now - machine.since
    machine.since = now
    if not machine.up:
        sums.down += span
        if activity.phase != WORKING:
            sums.down_while_idle += span
    elif activity.phase == WORKING:
        sums.working += span
        activity.work_left -= span
        machine.wear += span
    else:
        if activity.phase == COLLECTING:
            sums.starved += span
        else:
            sums.blocked += span
        if rules.timed:
            machine.wear += span


@inlined
def move_on(state: EventState, tables: Tables, rules: Rules, j: int, now: float) -> None:
    """Take machine j through each phase in which it has nothing to wait for, and book its next event."""
    activity = state.activities[unsigned(j)]
    machine = tables.machines[unsigned(j)]
    if activity.phase == PUTTING and activity.unserved == 0:
        _collect(state, tables, activity, now)
    if activity.phase == COLLECTING and activity.unserved == 0:
        activity.phase = WORKING
        _use_inputs(state, tables, activity, now)
        activity.work_left = processing_time(machine, tables.samples)
    _set_next_event(activity, machine, rules, now)
    book(state.agenda, j, activity.event_time)


@inlined
def _use_inputs(state: EventState, tables: Tables, activity: Record, now: float) -> None:
    """Note that the units which a machine has collected are no longer in hand, but in work."""
    for p in range(activity.first_input, activity.first_output):
        port = state.ports[unsigned(p)]
        queue = state.queues[unsigned(port.store)]
        if queue.since < now:
            account_store(tables.stores[unsigned(port.store)], queue, now)
        queue.in_hand -= port.taken
        port.taken = 0.0


@inlined
def _set_next_event(activity: Record, machine: Record, rules: Rules, now: float) -> None:
    life_left = max(machine.due - machine.wear, 0.0)
    if not machine.up:
        activity.event = REPAIR
        activity.event_time = machine.back_at
    elif activity.phase == WORKING and activity.work_left <= life_left:
        activity.event = FINISH
        activity.event_time = now + max(activity.work_left, 0.0)
    elif activity.phase == WORKING or rules.timed:
        activity.event = STOP
        activity.event_time = now + life_left
    else:
        activity.event = STOP
        activity.event_time = NEVER  # It does not wear while it waits.


@inlined
def _collect(state: EventState, tables: Tables, activity: Record, now: float) -> None:
    """Begin a cycle: take the inputs that are there, and wait for the others."""
    activity.phase = COLLECTING
    activity.ticket = _draw_ticket(state)
    if activity.first_input < activity.end_merged:
        _collect_for_merge(state, tables, activity, now)
    for p in range(activity.end_merged, activity.first_output):
        _take_or_wait(state, tables, activity, p, now)


@inlined
def _collect_for_merge(state: EventState, tables: Tables, activity: Record, now: float) -> None:
    """Turn to the next of a merge's inputs that has a unit, or else wait at all of them."""
    chosen = _next_input_with_a_unit(state, tables, activity, now)
    if chosen != _NO_PORT:
        pass_turn(activity, chosen)
        _take_or_wait(state, tables, activity, chosen, now)
    else:
        for p in range(activity.first_input, activity.end_merged):
            _take_or_wait(state, tables, activity, p, now)
        activity.unserved = 1  # A merge needs only one input.


@inlined
def _next_input_with_a_unit(state: EventState, tables: Tables, activity: Record, now: float) -> int:
    """Try a merge's inputs in turn, and return the first port at which it can have a unit now, or `_NO_PORT`."""
    inputs = activity.end_merged - activity.first_input
    for tried in range(inputs):
        p = activity.first_input + (activity.turn + tried) % inputs
        k = state.ports[unsigned(p)].store
        queue = state.queues[unsigned(k)]
        note_arrivals(state, queue, now)
        if queue.takers_waiting:
            continue  # Another machine was there first.
        can_be_handed_one = queue.putters_waiting > 0 and tables.stores[unsigned(k)].travel == 0
        if queue.ready > 0 or can_be_handed_one:
            return p
    return _NO_PORT


@inlined
def _take_or_wait(state: EventState, tables: Tables, activity: Record, p: int, now: float) -> None:
    """Take one cycle's units at port p if all are ready and no other machine waits for them, and else wait there."""
    port = state.ports[unsigned(p)]
    queue = state.queues[unsigned(port.store)]
    store = tables.stores[unsigned(port.store)]
    note_arrivals(state, queue, now)
    if queue.takers_waiting or queue.ready < port.quantity:
        port.wanted = port.quantity
        activity.unserved += 1
        queue.takers_waiting += 1
    else:
        take_units(store, queue, port, now, port.quantity)
    # A blocked machine may now get rid of its units, or this one may get some of those that it waits for.
    if queue.putters_waiting or (queue.takers_waiting and store.level > 0):
        push_store(state, port.store)


@inlined
def finish(state: EventState, tables: Tables, j: int, now: float) -> float:
    """End machine j's work, put out what fits, and wait to put out the rest. Return the units that leave the line."""
    activity = state.activities[unsigned(j)]
    machine = tables.machines[unsigned(j)]
    tables.stations[unsigned(machine.station)].cycles += 1
    scrapped = is_scrapped(machine)
    activity.phase = PUTTING
    activity.ticket = _draw_ticket(state)
    first = activity.first_output
    if scrapped and not activity.is_last:
        first += 1  # Nothing goes into its buffer, but pallets still go back.
    for p in range(first, activity.end_output):
        _put_or_wait(state, tables, activity, p, now)
    if activity.is_last and not scrapped:
        return activity.makes
    return 0.0


@inlined
def _put_or_wait(state: EventState, tables: Tables, activity: Record, p: int, now: float) -> None:
    """Put one cycle's units out at port p if all fit and no other machine waits for a place, and else wait there."""
    port = state.ports[unsigned(p)]
    queue = state.queues[unsigned(port.store)]
    store = tables.stores[unsigned(port.store)]
    if queue.putters_waiting or store.level + port.quantity > store.size:
        port.wanted = port.quantity
        activity.unserved += 1
        queue.putters_waiting += 1
        account_store(store, queue, now)
        queue.in_hand += port.quantity
    else:
        put_units(state, store, queue, now, port.quantity)
    # A starved machine may now get its units, or this one may get some of the places that it waits for.
    if queue.takers_waiting or (queue.putters_waiting and store.level < store.size):
        push_store(state, port.store)


@inlined
def stop(state: EventState, tables: Tables, j: int, now: float) -> None:
    """Let machine j fail. If it restarts after a stop, the work done on its present cycle is lost."""
    activity = state.activities[unsigned(j)]
    machine = tables.machines[unsigned(j)]
    repair = fail(machine, tables.modes, tables.samples)
    book_repair(machine, tables.stations[unsigned(machine.station)], tables.crews, tables.people, now, repair)
    if machine.restart and activity.phase == WORKING:
        activity.work_left = processing_time(machine, tables.samples)


@inlined
def _draw_ticket(state: EventState) -> int:
    """Return a number higher than any drawn before, which orders even waits that begin at the same time."""
    counters = state.counters[0]
    counters.tickets += 1
    return counters.tickets
