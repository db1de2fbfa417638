"""The chain's transition rates, one level at a time.

The level n counts the parts in the buffer, those at the second station, and the finished ones held by the
first: 0 <= n <= S1 + buffer + S2 with S1 and S2 machines. The phase is the state of every machine. Below
n = S2 only the first n machines of the second station have work, and at i levels above S2 + buffer the first
i machines of the first station are blocked (Diamantidis and Papadopoulos 2009, section 2). With one machine a
station this is the chain of Gershwin and Berman (1978) and of Berman (1979), whose N is buffer + 2.
"""

import math
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from evaluators.chains.machines import Bank
from evaluators.chains.measures import FINISHED, FIRST, HELD, MEASURES, SECOND, THROUGHPUT, TIME
from evaluators.protocol import BLOCKED, DOWN, STARVED, WORKING, Floats

Ints = NDArray[np.int64]


class Level(NamedTuple):
    """The rates out of one level. A neighbouring level is entered only in its entry phases."""

    within: Floats  # (phases, phases); the diagonal is not used
    up: Floats  # (phases, up entries)
    down: Floats  # (phases, down entries)
    rewards: Floats  # (phases, MEASURES), without those that depend on the buffer


class _Rates(NamedTuple):
    within: Floats  # (states, states)
    finish: Floats  # (states, entries)
    shares: Floats  # (states, 4)


class _Station:
    """The joint states of a station's machines, the first machine's changing slowest."""

    def __init__(self, bank: Bank, waiting: int) -> None:
        sizes = [machine.states for machine in bank]
        self.size, self.machines, self._waiting = math.prod(sizes), len(bank), waiting
        strides = [math.prod(sizes[i + 1 :]) for i in range(len(bank))]
        own = np.arange(self.size)[:, None] // strides % sizes
        self.labels = np.where(own < [machine.erlang for machine in bank], own + 1, 0)
        moves = [
            (
                state,
                state + (move.target - move.source) * stride,
                i,
                move.needs_work,
                move.finishes,
                move.rate,
            )
            for i, (machine, stride) in enumerate(zip(bank, strides, strict=True))
            for move in machine.moves()
            for block in range(move.source * stride, self.size, machine.states * stride)
            for state in range(block, block + stride)
        ]
        table = np.array(moves).T
        source, target, self._machine, needs_work, finishes = table[:5].astype(np.int64)
        self._cell = (finishes * self.size + source) * self.size + target
        self._rate, self._always = table[5], needs_work == 0
        self.entries = np.flatnonzero(np.bincount(target, finishes))
        self.unhindered = self.rates(slice(None))

    def rates(self, with_work: slice) -> _Rates:
        """The station's own transitions while only the machines `with_work` can work."""
        busy = np.zeros(self.machines, dtype=bool)
        busy[with_work] = True
        rate = self._rate * (self._always | busy[self._machine])
        cells = np.bincount(self._cell, rate, 2 * self.size**2).astype(float, copy=False)
        within, finish = cells.reshape(2, self.size, self.size)
        up = (self.labels > 0).astype(float)
        shares = np.zeros((self.size, 4))
        shares[:, WORKING], shares[:, self._waiting] = up @ busy, up @ ~busy
        shares[:, DOWN] = self.machines - up.sum(axis=1)
        return _Rates(within, finish[:, self.entries], shares / self.machines)


class Levels:
    """Builds any level on demand. Phase 0, with every machine up and starting a part, is an entry of both."""

    def __init__(self, first: Bank, second: Bank) -> None:
        self._first, self._second = _Station(first, BLOCKED), _Station(second, STARVED)
        self.machines = len(first), len(second)
        self.rising = sum(m.net_rate for m in first) > sum(m.net_rate for m in second)
        phase = np.arange(self._first.size * self._second.size).reshape(self._first.size, -1)
        self.up_entries: Ints = phase[self._first.entries].ravel()
        self.down_entries: Ints = phase[:, self._second.entries].ravel()

    def labels(self) -> Ints:
        """For each phase, every machine's state: 0 when down, else its Erlang phase from 1."""
        first, second = self._first.labels, self._second.labels
        return np.hstack([first.repeat(len(second), axis=0), np.tile(second, (len(first), 1))])

    def level(self, *, blocked: int = 0, starved: int = 0) -> Level:
        """The level at which that many machines are blocked, or starved."""
        held = self._second.machines - starved
        first = self._first.rates(slice(blocked, None)) if blocked else self._first.unhindered
        second = self._second.rates(slice(held)) if starved else self._second.unhindered
        a, b = self._first.size, self._second.size
        within = np.zeros((a, b, a, b))
        up = np.zeros((a, b, first.finish.shape[1], b))
        down = np.zeros((a, b, a, second.finish.shape[1]))
        # Each einsum is a writable view of the cells in which the other station stays as it is.
        np.einsum("ijkj->jik", within)[:] = first.within
        np.einsum("ijik->ijk", within)[:] = second.within
        np.einsum("ijkj->jik", up)[:] = first.finish
        np.einsum("ijik->ijk", down)[:] = second.finish
        rewards = np.zeros((a, b, MEASURES))
        rewards[..., TIME], rewards[..., HELD], rewards[..., FINISHED] = 1, held, blocked
        rewards[..., THROUGHPUT] = second.finish.sum(axis=1)
        rewards[..., FIRST], rewards[..., SECOND] = first.shares[:, None], second.shares
        return Level(*(block.reshape(a * b, -1) for block in (within, up, down, rewards)))
