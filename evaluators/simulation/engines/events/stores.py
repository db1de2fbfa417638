"""Units move into, along and out of a store, and the machines that wait there are served."""

from evaluators.compiled import Record, inlined
from evaluators.simulation.engines.events.agenda import book
from evaluators.simulation.engines.events.pending import push_machine
from evaluators.simulation.engines.events.state import EventState
from evaluators.simulation.engines.records import NEVER, unsigned
from evaluators.simulation.engines.tables import Tables

_RANK_IF_DOWN = 1 << 60  # added to a machine's place in the list, to put it after all that are up
_WORST_RANK = 2 * _RANK_IF_DOWN


@inlined
def settle(state: EventState, tables: Tables, k: int, now: float) -> None:
    """Move all that can move at store k, and book its next arrival if a machine waits for that."""
    queue = state.queues[unsigned(k)]
    store = tables.stores[unsigned(k)]
    note_arrivals(state, queue, now)
    while True:
        if queue.takers_waiting and queue.ready > 0:
            p = _serve_taker(state, tables, store, queue, now)
        elif queue.putters_waiting and _can_accept(store, queue):
            p = _serve_putter(state, tables, store, queue, now)
        else:
            break
        if state.ports[unsigned(p)].wanted == 0:
            _end_wait(state, p)

    queue.is_pending = 0
    if store.travel > 0:
        position = len(state.activities) + k
        if queue.takers_waiting and queue.ring_count:
            book(state.agenda, position, next_arrival(state, queue).time)
        else:
            book(state.agenda, position, NEVER)


@inlined
def _can_accept(store: Record, queue: Record) -> bool:
    """Say whether a unit can enter: there is a free place, or it can be handed over to a machine that waits."""
    return store.level < store.size or (queue.takers_waiting > 0 and store.travel == 0)


@inlined
def _serve_taker(state: EventState, tables: Tables, store: Record, queue: Record, now: float) -> int:
    """Give ready units to the next of the machines that wait for them, and return its port."""
    p = _next_to_serve(state, tables, queue.first_taker, queue.first_putter, queue.in_listed_order == 1)
    port = state.ports[unsigned(p)]
    units = min(port.wanted, queue.ready)
    take_units(store, queue, port, now, units)
    port.wanted -= units
    if port.wanted == 0:
        queue.takers_waiting -= 1
    return p


@inlined
def _serve_putter(state: EventState, tables: Tables, store: Record, queue: Record, now: float) -> int:
    """Accept units from the machine that has waited longest for a place, and return its port."""
    p = _next_to_serve(state, tables, queue.first_putter, queue.end_putter, False)
    port = state.ports[unsigned(p)]
    # A unit that is handed over passes through the store, even one of size 0, in no time.
    places = max(store.size - store.level, 1.0)
    units = min(port.wanted, places)
    put_units(state, store, queue, now, units)
    queue.in_hand -= units
    port.wanted -= units
    if port.wanted == 0:
        queue.putters_waiting -= 1
    return p


@inlined
def _next_to_serve(state: EventState, tables: Tables, first: int, end: int, in_listed_order: bool) -> int:
    """Choose among the ports `ports_by_store[first:end]`, of which at least one is waiting."""
    chosen = state.ports_by_store[unsigned(first)]
    if end - first == 1:
        return chosen
    best_rank = _WORST_RANK
    for place in range(first, end):
        p = state.ports_by_store[unsigned(place)]
        port = state.ports[unsigned(p)]
        if not in_listed_order:
            rank = state.activities[unsigned(port.machine)].ticket
        elif tables.machines[unsigned(port.machine)].up:
            rank = place
        else:
            rank = place + _RANK_IF_DOWN
        if port.wanted > 0 and rank < best_rank:
            chosen = p
            best_rank = rank
    return chosen


@inlined
def _end_wait(state: EventState, p: int) -> None:
    """Note that port p has all that it waited for, and have its machine moved on if it waits for nothing else."""
    j = state.ports[unsigned(p)].machine
    activity = state.activities[unsigned(j)]
    if p < activity.end_merged:
        _end_merge(state, activity, p)
    activity.unserved -= 1
    if activity.unserved == 0:
        push_machine(state, j)


@inlined
def _end_merge(state: EventState, activity: Record, served: int) -> None:
    """Stop a merge from waiting at its other inputs, since port `served` has given it its unit."""
    pass_turn(activity, served)
    for p in range(activity.first_input, activity.end_merged):
        port = state.ports[unsigned(p)]
        if port.wanted > 0:
            state.queues[unsigned(port.store)].takers_waiting -= 1
            port.wanted = 0.0


@inlined
def pass_turn(activity: Record, served: int) -> None:
    """Let a merge begin its next search at the input after port `served`."""
    activity.turn = served + 1 - activity.first_input


@inlined
def take_units(store: Record, queue: Record, port: Record, now: float, units: float) -> None:
    """Take units that are ready out of the store, and into the hands of the machine at `port`."""
    account_store(store, queue, now)
    store.level -= units
    queue.ready -= units
    queue.in_hand += units
    port.taken += units


@inlined
def put_units(state: EventState, store: Record, queue: Record, now: float, units: float) -> None:
    """Put units into the store. They are ready at once, or after its travel time."""
    account_store(store, queue, now)
    store.level += units
    if store.travel == 0:
        queue.ready += units
        return
    if queue.ring_count < queue.ring_size:
        queue.ring_count += 1
        _last_arrival(state, queue).units = units
    else:
        # The ring is full, so the units that entered last are held back to arrive with these.
        _last_arrival(state, queue).units += units
    _last_arrival(state, queue).time = now + store.travel


@inlined
def account_store(store: Record, queue: Record, now: float) -> None:
    """Bring the store's sums up to `now`. This must come before its level, or what is in hand, changes."""
    span = now - queue.since
    queue.since = now
    store.stock += span * store.level
    store.in_hand += span * queue.in_hand
    if store.level == 0:
        store.empty += span
    if store.level >= store.size:
        store.full += span


@inlined
def note_arrivals(state: EventState, queue: Record, now: float) -> None:
    """Make ready the units whose travel is over. An arrival is an event only if a machine waits for it."""
    while queue.ring_count and next_arrival(state, queue).time <= now:
        queue.ready += next_arrival(state, queue).units
        queue.ring_count -= 1
        queue.ring_head += 1
        if queue.ring_head == queue.ring_size:
            queue.ring_head = 0


@inlined
def next_arrival(state: EventState, queue: Record) -> Record:
    return state.arrivals[unsigned(queue.ring_start + queue.ring_head)]


@inlined
def _last_arrival(state: EventState, queue: Record) -> Record:
    row = queue.ring_head + queue.ring_count - 1
    if row >= queue.ring_size:
        row -= queue.ring_size
    return state.arrivals[unsigned(queue.ring_start + row)]
