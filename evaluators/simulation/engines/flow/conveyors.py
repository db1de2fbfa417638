"""Travel time on a flow: each change of a store's inflow reaches its far end that much later.

`changes` is one lane's ring, (ring row, 2). A row holds the time at which a change arrives, and the new rate.
"""

from evaluators.compiled import Record, inlined, kernel
from evaluators.protocol import Floats
from evaluators.simulation.engines.records import NEVER

_TIME, _RATE = range(2)


@kernel
def send(conveyor: Record, changes: Floats, lane: int, now: float, rate: float) -> None:
    """Send a new rate of inflow on its way.

    It replaces a change that was sent at the same instant. If the ring is full, the last two rates become their
    mean over time, which frees a row and keeps the amount on its way.
    """
    arrival = now + conveyor.travel[lane]
    head = conveyor.ring_head[lane]
    count = conveyor.ring_count[lane]
    last = _wrapped(changes, head + count - 1)
    if count == 0 or changes[last, _TIME] < arrival:
        if count < len(changes):
            last = _wrapped(changes, last + 1)
            conveyor.ring_count[lane] = count + 1
        else:
            before = _wrapped(changes, last - 1)
            weight_of_last = (arrival - changes[last, _TIME]) / (arrival - changes[before, _TIME])
            changes[before, _RATE] += (changes[last, _RATE] - changes[before, _RATE]) * weight_of_last
    changes[last, _TIME] = arrival
    changes[last, _RATE] = rate
    conveyor.entering[lane] = rate
    conveyor.timer[lane] = changes[head, _TIME]


@inlined
def deliver(conveyor: Record, changes: Floats, lane: int) -> None:
    """Let the oldest change arrive at the far end, and set the timer for the next."""
    head = conveyor.ring_head[lane]
    conveyor.arriving[lane] = changes[head, _RATE]
    head = _wrapped(changes, head + 1)
    conveyor.ring_head[lane] = head
    conveyor.ring_count[lane] -= 1
    if conveyor.ring_count[lane]:
        conveyor.timer[lane] = changes[head, _TIME]
    else:
        conveyor.timer[lane] = NEVER


@inlined
def _wrapped(changes: Floats, row: int) -> int:
    return row & (len(changes) - 1)  # The ring's length is a power of two.
