"""Finding the next event in one pass, without branches.

Each entry is a time whose last bits are replaced by its position, so the least entry names itself. Of times closer
than those bits can tell, one part in 10^11 on the largest line, the one furthest downstream comes first.
"""

import numpy as np

from evaluators.compiled import inlined, summing
from evaluators.protocol import Floats
from evaluators.simulation.engines.records import NEVER

_SHORT = 32  # entries; below this, vector instructions lose more than they gain


def blank(count: int) -> Floats:
    """An agenda for `count` entries, all `NEVER`."""
    return np.full(1 << (count - 1).bit_length(), NEVER)


@inlined
def book(agenda: Floats, position: int, time: float) -> None:
    bits = np.float64(min(time, NEVER)).view(np.int64)
    agenda.view(np.int64)[np.uint64(position)] = (bits | len(agenda) - 1) - position


@summing
def earliest(agenda: Floats) -> int:
    if len(agenda) <= _SHORT:
        time = NEVER
        for i in range(len(agenda)):
            time = min(time, agenda[i])
        least = np.float64(time).view(np.int64)
    else:
        bits = agenda.view(np.int64)  # times are never negative, so their bit patterns order as they do
        least = bits[0]
        for i in range(len(bits)):
            least = min(least, bits[i])
    return int(~least & len(agenda) - 1)
