"""The rules for parts, as events.

A machine collects its inputs one by one as they come, works, puts its outputs out one by one as there is room, and
only then collects again. Its inputs are served independently of each other, and so are its outputs. A store of size 0
is a hand-over. Of machines that compete for a unit or a place, the one that has waited longest gets it. On a line of
the papers a part goes instead to the first free machine listed, one that is up if possible.

An event changes one machine, and pushes the stores that it now waits on onto a stack. Settling a store moves all that
can move there, and pushes the machines that then have all they waited for. The event is over when the stack is empty.
"""

import numpy as np

from evaluators.compiled import Record, inlined, kernel
from evaluators.network import NO_CREW, Network
from evaluators.protocol import Floats
from evaluators.simulation.engines.events.agenda import book, earliest
from evaluators.simulation.engines.events.state import (
    COLLECTING,
    FINISH,
    PUTTING,
    REPAIR,
    STOP,
    WORKING,
    State,
    initial,
)
from evaluators.simulation.engines.events.stores import TIME, arrive, change_level, mark, push, send, settle
from evaluators.simulation.engines.machines import call_crew, fail, is_scrapped, processing_time
from evaluators.simulation.engines.records import NEVER
from evaluators.simulation.engines.tables import Starts, Tables, fresh
from evaluators.simulation.engines.tally import Batches, blank_rows, snapshot

_NOBODY = -1


def run(network: Network, starts: Starts, batches: Batches, most_steps: int) -> Floats:
    """The snapshots of each run."""
    tables, rows = fresh(network, starts, worn=True), blank_rows(network, len(starts.seeds), batches)
    for k in range(len(rows)):
        state = initial(network, starts.room[k], starts.travel[k], batches.by_time)
        _run(
            state,
            tables.rows(k),
            network.timed,
            network.is_classic,
            batches.by_time,
            batches.lengths,
            most_steps,
            rows[k],
        )
    return rows


@kernel
def _run(
    state: State,
    tables: Tables,
    timed: bool,
    in_listed_order: bool,
    by_time: bool,
    lengths: Floats,
    most_steps: int,
    rows: Floats,
) -> None:
    """`rows` receives the snapshots, (batch, column)."""
    workers, agenda, stack = state.workers, state.agenda, state.stack
    count, clock = len(workers), len(agenda) - 1 if by_time else len(agenda)
    for k in range(len(state.holders)):
        state.holders[np.uint64(k)].ready = tables.stores[np.uint64(k)].level
    for j in range(count):
        workers[j].phase = PUTTING
        push(state, ~j)
    batch, made, goal, now, ticket, closing, j = 0, 0.0, lengths[0], 0.0, 0, False, _NOBODY
    if by_time:
        book(agenda, clock, goal)
    for _ in range(most_steps):
        while j != _NOBODY or stack[0]:
            if j == _NOBODY:
                top = stack[np.uint64(stack[0])]
                stack[0] -= 1
                if top >= 0:
                    settle(state, tables, top, now, in_listed_order)
                    continue
                j = ~top
                _account(workers[np.uint64(j)], tables, j, now, timed)
            worker, machine = workers[np.uint64(j)], tables.machines[np.uint64(j)]
            if worker.phase == PUTTING and not worker.open:
                ticket += 1
                _collect(state, tables, worker, ticket, now)
            if worker.phase == COLLECTING and not worker.open:
                worker.phase, worker.left = WORKING, processing_time(machine, tables.samples)
            _schedule(worker, machine, agenda, j, now, timed)
            j = _NOBODY

        if closing or (made >= goal and not by_time):
            for k in range(count):
                _account(workers[k], tables, k, now, timed)
            for k in range(len(state.holders)):
                change_level(tables.stores[np.uint64(k)], state.holders[np.uint64(k)], now, 0.0)
            snapshot(tables, now, made, rows[batch])
            batch += 1
            if batch == len(lengths):
                return
            goal += lengths[batch]
            if by_time:
                book(agenda, clock, goal)

        at = earliest(agenda)
        closing = at == clock
        if not agenda[np.uint64(at)] < NEVER / 2:
            return  # Nothing will ever happen again: the line has locked up.
        if at < count:
            j, worker = at, workers[np.uint64(at)]
            now = max(now, worker.when)
            _account(worker, tables, at, now, timed)
            if worker.next == FINISH:
                ticket += 1
                made += _finish(state, tables, at, ticket, now)
            else:
                _stop_or_mend(worker, tables, at, now)
        elif at < clock:
            holder = state.holders[at - count]
            now = max(now, state.arrivals[holder.base + holder.head, TIME])
            mark(state, at - count)
        else:
            now = max(now, goal)


@inlined
def _account(worker: Record, tables: Tables, j: int, now: float, timed: bool) -> None:
    """Add the machine's time since it was last touched to its station's sums, its wear and its work."""
    machine = tables.machines[np.uint64(j)]
    sums, span = tables.stations[np.uint64(machine.station)], now - machine.since
    machine.since = now
    if not machine.up:
        sums.down += span
    elif worker.phase == WORKING:
        sums.working += span
        worker.left -= span
        machine.wear += span
    else:
        sums.starved += span * (worker.phase == COLLECTING)
        sums.blocked += span * (worker.phase == PUTTING)
        machine.wear += span * timed


@inlined
def _schedule(worker: Record, machine: Record, agenda: Floats, j: int, now: float, timed: bool) -> None:
    life = max(machine.due - machine.wear, 0.0)
    if not machine.up:
        worker.next, worker.when = REPAIR, machine.back_at
    elif worker.phase == WORKING and worker.left <= life:
        worker.next, worker.when = FINISH, now + max(worker.left, 0.0)
    else:
        worker.next, worker.when = STOP, now + life if timed or worker.phase == WORKING else NEVER
    book(agenda, j, worker.when)


@inlined
def _stop_or_mend(worker: Record, tables: Tables, j: int, now: float) -> None:
    machine = tables.machines[np.uint64(j)]
    if machine.up:
        repair = fail(machine, tables.modes, tables.samples)
        if machine.crew != NO_CREW:
            wait = call_crew(tables.crews[machine.crew], tables.people, now, repair)
            tables.stations[np.uint64(machine.station)].waiting += wait
            repair += wait
        machine.back_at = now + repair
        if machine.restart and worker.phase == WORKING:
            worker.left = processing_time(machine, tables.samples)
    machine.up = 1 - machine.up


@inlined
def _finish(state: State, tables: Tables, j: int, ticket: int, now: float) -> float:
    """End a cycle and put out what fits at once, or wait to. Returns the units that leave the line."""
    worker, scrapped = state.workers[np.uint64(j)], is_scrapped(tables.machines[np.uint64(j)])
    worker.phase, worker.ticket = PUTTING, ticket
    for k in range(worker.outputs + (scrapped and not worker.is_last), worker.end):
        slot = state.slots[np.uint64(k)]
        holder, store = state.holders[np.uint64(slot.store)], tables.stores[np.uint64(slot.store)]
        if holder.putting or store.level + slot.quantity > store.size:
            slot.wanted = slot.quantity
            worker.open += 1
            holder.putting += 1
        else:
            change_level(store, holder, now, slot.quantity)
            send(state, holder, now, store.travel, slot.quantity)
        if holder.taking or (holder.putting and store.level < store.size):
            mark(state, slot.store)
    return worker.makes * (worker.is_last and not scrapped)


@inlined
def _collect(state: State, tables: Tables, worker: Record, ticket: int, now: float) -> None:
    """Take those of a cycle's inputs that are there, and wait for the others.

    A merge turns to the next of its inputs that has a unit, or else waits on all of them.
    """
    merged, chosen = worker.merged_end - worker.first, -1
    for turn in range(merged):
        k = worker.first + (worker.turn + turn) % merged
        at = state.slots[k].store
        holder = state.holders[at]
        arrive(state, holder, now)
        if not holder.taking and (holder.ready > 0 or (holder.putting and tables.stores[at].travel == 0)):
            chosen, worker.turn = k, k + 1 - worker.first
            break
    worker.phase, worker.ticket, worker.open = COLLECTING, ticket, min(1 - merged, 0) * (chosen < 0)
    for k in range(worker.first, worker.outputs):
        if k < worker.merged_end and 0 <= chosen != k:
            continue
        slot = state.slots[np.uint64(k)]
        holder, store = state.holders[np.uint64(slot.store)], tables.stores[np.uint64(slot.store)]
        arrive(state, holder, now)
        if holder.taking or holder.ready < slot.quantity:
            slot.wanted = slot.quantity
            worker.open += 1
            holder.taking += 1
        else:
            holder.ready -= slot.quantity
            change_level(store, holder, now, -slot.quantity)
        if holder.putting or (holder.taking and store.level > 0):
            mark(state, slot.store)
