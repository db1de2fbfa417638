"""The chain's transition rates, one level at a time.

The level n counts the parts in the buffer, those at the second station, and the finished ones held by the
first: 0 <= n <= S1 + buffer + S2 with S1 and S2 machines. The phase is the state of every machine. Below
n = S2 only the first n machines of the second station have work, and at i levels above S2 + buffer the first
i machines of the first station are blocked (Diamantidis and Papadopoulos 2009, section 2). With one machine a
station this is the chain of Gershwin and Berman (1978) and of Berman (1979), whose N is buffer + 2.

The end of the buffer to which the level drifts is called *near*, and the other *far*. Moves are *inward* to
the near end or *outward* from it.
"""

import math
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from evaluators.exact.chains.machines import Bank
from evaluators.exact.chains.measures import FINISHED, FIRST, HELD, MEASURES, SECOND, THROUGHPUT, TIME
from evaluators.protocol import BLOCKED, DOWN, STARVED, WORKING, Floats


class Level(NamedTuple):
    """The rates out of one level. A neighbouring level is entered only in a phase that follows a finish."""

    within: Floats  # (phases, phases); the diagonal is not used
    inward: Floats  # (phases, inward entries)
    outward: Floats  # (phases, outward entries)
    rewards: Floats  # (phases, MEASURES), without those that depend on the buffer


class Levels:
    """Builds any level on demand.

    The phases are so ordered that `inward_entries` and `outward_entries` are slices. The first outward entry
    has every machine up and starting a part, which can be reached from any state.
    """

    def __init__(self, first: Bank, second: Bank) -> None:
        self.machines = len(first), len(second)
        self.rising = sum(m.net_rate for m in first) > sum(m.net_rate for m in second)
        machines = first + second
        sizes = [machine.states for machine in machines]
        self.phases = phases = math.prod(sizes)
        strides = np.array([math.prod(sizes[i + 1 :]) for i in range(len(sizes))])
        own = np.arange(phases)[:, None] // strides % sizes

        # A machine that has just finished a part is in its state 0.
        fresh = own == 0
        up, down = fresh[:, : len(first)].any(axis=1), fresh[:, len(first) :].any(axis=1)
        inward, outward = (up, down) if self.rising else (down, up)
        order = np.argsort(np.where(inward, outward, 3 - outward), kind="stable")
        self.inward_entries = slice(0, int(inward.sum()))
        self.outward_entries = slice(int((inward & ~outward).sum()), int((inward | outward).sum()))
        own = own[order]
        self._fresh, self._fails_idle = fresh[order], machines[0].fails_idle
        self.labels = np.where(own < [machine.erlang for machine in machines], own + 1, 0)  # 0 when down
        self._up = (self.labels > 0).astype(float)

        moves = np.array([(i, *move) for i, machine in enumerate(machines) for move in machine.moves()]).T
        mover, before, after, _, needs_work, finishes = moves.astype(np.int64)
        source, move = np.nonzero(own[:, mover] == before)
        target = np.argsort(order)[order[source] + ((after - before) * strides[mover])[move]]
        self._mover, self._rate, self._always = mover[move], moves[3, move], needs_work[move] == 0

        # Every move has a cell in one flat array that holds the three blocks of rates in turn.
        block = (finishes * np.where((mover < len(first)) == self.rising, 1, 2))[move]
        widths = np.array([phases, inward.sum(), outward.sum()])
        self._ends = (phases * widths.cumsum()).tolist()
        origins = np.array([0, self._ends[0], self._ends[1] - self.outward_entries.start])
        self._cell = origins[block] + source * widths[block] + target

    def possible_at_end(self, top: bool) -> NDArray[np.intp]:
        """The phases of the highest or lowest level: the last machine to stop has just finished a part."""
        return np.flatnonzero(self._fresh[:, self.machines[0] - top] | self._fails_idle)

    def level(self, *, blocked: int = 0, starved: int = 0) -> Level:
        """The level at which that many machines are blocked, or starved."""
        first, second = self.machines
        busy = np.zeros(first + second, dtype=bool)
        busy[blocked : first + second - starved] = True
        a, b, end = self._ends
        rates = self._rate * (self._always | busy[self._mover])
        cells = np.bincount(self._cell, rates, end).astype(float, copy=False)
        within, inward, outward = (
            part.reshape(self.phases, -1) for part in (cells[:a], cells[a:b], cells[b:])
        )

        when_up, when_down = np.zeros((2, first + second, MEASURES))
        when_up[:blocked, FIRST.start + BLOCKED] = when_up[blocked:first, FIRST.start + WORKING] = 1 / first
        working_until = first + second - starved
        when_up[first:working_until, SECOND.start + WORKING] = 1 / second
        when_up[working_until:, SECOND.start + STARVED] = 1 / second
        when_down[:first, FIRST.start + DOWN], when_down[first:, SECOND.start + DOWN] = 1 / first, 1 / second
        rewards = self._up @ when_up + (1 - self._up) @ when_down
        rewards[:, TIME], rewards[:, HELD], rewards[:, FINISHED] = 1, second - starved, blocked
        rewards[:, THROUGHPUT] = (outward if self.rising else inward).sum(axis=1)
        return Level(within, inward, outward, rewards)
