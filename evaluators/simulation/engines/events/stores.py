"""Units moving into, along and out of a store, and who of those that wait there is served."""

import numpy as np

from evaluators.compiled import Record, inlined
from evaluators.simulation.engines.events.agenda import book
from evaluators.simulation.engines.events.state import (
    State,
)
from evaluators.simulation.engines.records import NEVER
from evaluators.simulation.engines.tables import Tables

_DOWN_LAST = 1 << 60  # puts a machine that is down after all others in the list
TIME, UNITS = range(2)  # the columns of `arrivals`


@inlined
def mark(state: State, k: int) -> None:
    """Have store k settled before the event ends."""
    if not state.holders[np.uint64(k)].listed:
        state.holders[np.uint64(k)].listed = 1
        push(state, k)


@inlined
def push(state: State, entry: int) -> None:
    state.stack[0] += 1
    state.stack[np.uint64(state.stack[0])] = entry


@inlined
def settle(state: State, tables: Tables, k: int, now: float, in_listed_order: bool) -> None:
    """Move all that can move at store k, and book its next arrival if a machine waits for that."""
    holder, store = state.holders[np.uint64(k)], tables.stores[np.uint64(k)]
    arrive(state, holder, now)
    while True:
        if holder.taking and holder.ready > 0:
            at = _longest_waiting(state, tables, holder.first, holder.putters, in_listed_order)
            slot = state.slots[np.uint64(at)]
            units = min(slot.wanted, holder.ready)
            holder.ready -= units
            change_level(store, holder, now, -units)
            holder.taking -= units == slot.wanted
        elif holder.putting and (store.level < store.size or (holder.taking and store.travel == 0)):
            at = _longest_waiting(state, tables, holder.putters, holder.end, False)
            slot = state.slots[np.uint64(at)]
            # A unit that is handed over passes through the store, even one of size 0, in no time.
            units = min(slot.wanted, max(store.size - store.level, 1.0))
            change_level(store, holder, now, units)
            send(state, holder, now, store.travel, units)
            holder.putting -= units == slot.wanted
        else:
            holder.listed = 0
            if store.travel > 0:
                awaited = holder.taking and holder.count
                due = state.arrivals[holder.base + holder.head, TIME] if awaited else NEVER
                book(state.agenda, len(state.workers) + k, due)
            return
        slot.wanted -= units
        if slot.wanted == 0:
            worker = state.workers[np.uint64(slot.machine)]
            if at < worker.merged_end:
                _withdraw(state, worker, at)
            worker.open -= 1
            if not worker.open:
                push(state, ~slot.machine)


@inlined
def _longest_waiting(state: State, tables: Tables, first: int, end: int, in_listed_order: bool) -> int:
    """The slot, of claims first:end."""
    found, least = state.claims[np.uint64(first)], 2 * _DOWN_LAST
    if end - first > 1:
        for claim in range(first, end):
            slot = state.slots[state.claims[claim]]
            listed = claim if tables.machines[np.uint64(slot.machine)].up else claim + _DOWN_LAST
            rank = listed if in_listed_order else state.workers[np.uint64(slot.machine)].ticket
            if slot.wanted > 0 and rank < least:
                found, least = state.claims[claim], rank
    return found


@inlined
def _withdraw(state: State, worker: Record, served: int) -> None:
    """A merge has its unit, and wants none from its other inputs."""
    worker.turn = served + 1 - worker.first
    for k in range(worker.first, worker.merged_end):
        slot = state.slots[np.uint64(k)]
        state.holders[np.uint64(slot.store)].taking -= slot.wanted > 0
        slot.wanted = 0.0


@inlined
def change_level(store: Record, holder: Record, now: float, units: float) -> None:
    span = now - holder.since
    store.stock += span * store.level
    store.empty += span * (store.level == 0)
    store.full += span * (store.level >= store.size)
    holder.since = now
    store.level += units


@inlined
def send(state: State, holder: Record, now: float, travel: float, units: float) -> None:
    if travel == 0:
        holder.ready += units
        return
    fits = holder.count < holder.ring
    holder.count += fits
    row = holder.head + holder.count - 1
    row += holder.base - holder.ring * (row >= holder.ring)
    state.arrivals[row, TIME] = now + travel
    state.arrivals[row, UNITS] = units if fits else units + state.arrivals[row, UNITS]


@inlined
def arrive(state: State, holder: Record, now: float) -> None:
    """Units whose travel is over become ready. Nothing notes that until somebody looks."""
    while holder.count and state.arrivals[holder.base + holder.head, TIME] <= now:
        holder.ready += state.arrivals[holder.base + holder.head, UNITS]
        holder.head = holder.head + 1 if holder.head + 1 < holder.ring else 0
        holder.count -= 1
