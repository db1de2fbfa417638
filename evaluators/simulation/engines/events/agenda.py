"""The agenda holds the time of each coming event, and finds the earliest in one pass without branches.

Each machine or store has a fixed position in it. An entry is a time whose last bits are replaced by that position,
counted from the end, so the least entry says where it stands. Of times that differ only in those bits, by one part
in 10^11 on the largest line, the one furthest downstream comes first. An entry is thus only good for ordering: the
exact time is kept by whoever booked it.
"""

import numpy as np

from evaluators.compiled import inlined, summing
from evaluators.protocol import Floats
from evaluators.simulation.engines.records import NEVER, unsigned

_SHORT = 32  # entries; up to this many, vector instructions lose more than they gain


def empty_agenda(count: int) -> Floats:
    """Make an agenda with at least `count` positions. Its length is a power of two, so a position fills whole bits."""
    return np.full(1 << (count - 1).bit_length(), NEVER)


@inlined
def book(agenda: Floats, position: int, time: float) -> None:
    """Set the time of the event at `position`, in place of any earlier booking. `NEVER` cancels it."""
    position_bits = len(agenda) - 1
    time_bits = np.float64(min(time, NEVER)).view(np.int64)
    agenda.view(np.int64)[unsigned(position)] = (time_bits | position_bits) - position


@inlined
def is_booked(agenda: Floats, position: int) -> bool:
    return agenda[unsigned(position)] < NEVER / 2  # Booking changes the last bits of `NEVER` too.


@summing
def earliest(agenda: Floats) -> int:
    """Find the position of the earliest event."""
    if len(agenda) <= _SHORT:
        time = NEVER
        for i in range(len(agenda)):
            time = min(time, agenda[i])
        least = np.float64(time).view(np.int64)
    else:
        entries = agenda.view(np.int64)  # Times are never negative, so their bit patterns order as they do.
        least = entries[0]
        for i in range(len(entries)):
            least = min(least, entries[i])
    position_bits = len(agenda) - 1
    return int(~least & position_bits)
