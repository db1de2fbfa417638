"""The main loop of the events engine, which follows the rules for parts to the letter.

A machine collects its inputs one by one as they come, works, puts its outputs out one by one as there is room, and
only then collects again. Its inputs are served independently of each other, and so are its outputs. A store of size 0
is a hand-over. Of machines that compete for a unit or a place, the one that has waited longest gets it, unless the
line hands out units in the listed order.

An event changes one machine, and pushes the stores at which something may now move onto a stack. Settling a store
moves all that can move there, and pushes the machines that then have all they waited for. The event is over when
the stack is empty.
"""

from evaluators.compiled import inlined, kernel
from evaluators.network import Network
from evaluators.protocol import Floats
from evaluators.simulation.engines.events.agenda import book, earliest, is_booked
from evaluators.simulation.engines.events.cycles import account_machine, finish, move_on, stop
from evaluators.simulation.engines.events.pending import is_anything_pending, pop, push_machine, push_store
from evaluators.simulation.engines.events.state import FINISH, PUTTING, STOP, EventState, Rules, initial_state
from evaluators.simulation.engines.events.stores import account_store, next_arrival, settle
from evaluators.simulation.engines.records import unsigned
from evaluators.simulation.engines.tables import Starts, Tables, fresh
from evaluators.simulation.engines.tally import Batches, blank_rows, snapshot

_NO_MACHINE = -1


def run(network: Network, starts: Starts, batches: Batches, most_steps: int) -> Floats:
    """Simulate each of the runs for at most `most_steps` events, and return the snapshots, (run, batch, column)."""
    rules = Rules(timed=network.timed)
    tables = fresh(network, starts, worn=True)
    rows = blank_rows(network, len(starts.seeds), batches)
    for number in range(len(rows)):
        state = initial_state(network, starts, number, batches.by_time)
        _run(state, tables.rows(number), rules, batches, most_steps, rows[number])
    return rows


@kernel
def _run(
    state: EventState, tables: Tables, rules: Rules, batches: Batches, most_steps: int, rows: Floats
) -> None:
    """Simulate one run. `rows`, (batch, column), receives a snapshot at the end of each batch that it reaches."""
    agenda = state.agenda
    batch_end_position = len(agenda) - 1  # in use only if batches end by time
    now = 0.0
    made = 0.0
    batch = 0
    batch_end = batches.lengths[0]  # a time, or an amount made
    time_is_up = False
    changed_machine = _NO_MACHINE
    _start(state)
    if batches.by_time:
        book(agenda, batch_end_position, batch_end)

    for _ in range(most_steps):
        _follow_through(state, tables, rules, changed_machine, now)

        if time_is_up or (not batches.by_time and made >= batch_end):
            _close_batch(state, tables, rules, now, made, rows[batch])
            batch += 1
            if batch == len(batches.lengths):
                return
            batch_end += batches.lengths[batch]
            if batches.by_time:
                book(agenda, batch_end_position, batch_end)

        position = earliest(agenda)
        if not is_booked(agenda, position):
            return  # Nothing will ever happen again: the line has locked up.
        time_is_up = batches.by_time and position == batch_end_position
        changed_machine = _NO_MACHINE
        if position < len(state.activities):
            changed_machine = position
            now = max(now, state.activities[unsigned(position)].event_time)
            made += _machine_event(state, tables, rules, position, now)
        elif time_is_up:
            now = max(now, batch_end)
        else:
            k = position - len(state.activities)
            now = max(now, next_arrival(state, state.queues[k]).time)
            push_store(state, k)


@inlined
def _start(state: EventState) -> None:
    """Start each machine as if it had just put out a cycle."""
    for j in range(len(state.activities)):
        state.activities[j].phase = PUTTING
        push_machine(state, j)


@inlined
def _machine_event(state: EventState, tables: Tables, rules: Rules, j: int, now: float) -> float:
    """Let machine j finish its work, stop, or come back from a repair. Return the units that leave the line."""
    account_machine(state, tables, rules, j, now)
    event = state.activities[unsigned(j)].event
    if event == FINISH:
        return finish(state, tables, j, now)
    if event == STOP:
        stop(state, tables, j, now)
    else:
        tables.machines[unsigned(j)].up = 1
    return 0.0


@inlined
def _follow_through(state: EventState, tables: Tables, rules: Rules, j: int, now: float) -> None:
    """Move on machine j, if the event changed one, and then all else that can move at this instant."""
    while True:
        if j != _NO_MACHINE:
            move_on(state, tables, rules, j, now)
        j = _settle_until_a_machine(state, tables, now)
        if j == _NO_MACHINE:
            return
        account_machine(state, tables, rules, j, now)


@inlined
def _settle_until_a_machine(state: EventState, tables: Tables, now: float) -> int:
    """Settle the pending stores until a machine comes off the stack, and return it, or `_NO_MACHINE` if none does."""
    while is_anything_pending(state):
        is_machine, number = pop(state)
        if is_machine:
            return number
        settle(state, tables, number, now)
    return _NO_MACHINE


@inlined
def _close_batch(
    state: EventState, tables: Tables, rules: Rules, now: float, made: float, row: Floats
) -> None:
    """Bring all sums up to `now`, and write them to `row`."""
    for j in range(len(state.activities)):
        account_machine(state, tables, rules, j, now)
    for k in range(len(state.queues)):
        account_store(tables.stores[k], state.queues[k], now)
    snapshot(tables, now, made, row)
