"""The stack of what the present event has yet to deal with: stores to settle, and machines to move on.

Store k is entered as k, and machine j as ~j, which is negative. Neither is ever on the stack twice.
"""

from evaluators.compiled import inlined
from evaluators.simulation.engines.events.state import EventState
from evaluators.simulation.engines.records import unsigned


@inlined
def push_store(state: EventState, k: int) -> None:
    """Have store k settled before the event ends."""
    queue = state.queues[unsigned(k)]
    if not queue.is_pending:
        queue.is_pending = 1
        _push(state, k)


@inlined
def push_machine(state: EventState, j: int) -> None:
    """Have machine j, whose wait is over, moved on before the event ends."""
    _push(state, ~j)


@inlined
def _push(state: EventState, entry: int) -> None:
    counters = state.counters[0]
    state.pending[unsigned(counters.pending)] = entry
    counters.pending += 1


@inlined
def is_anything_pending(state: EventState) -> bool:
    return state.counters[0].pending > 0


@inlined
def pop(state: EventState) -> tuple[bool, int]:
    """Take off the latest entry, and return whether it is a machine, and the machine's or the store's number."""
    counters = state.counters[0]
    counters.pending -= 1
    entry = state.pending[unsigned(counters.pending)]
    if entry < 0:
        return True, ~entry
    return False, entry
