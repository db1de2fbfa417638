"""One machine as a small Markov chain: Erlang processing, exponential failures and repairs."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from typing import NamedTuple


class Move(NamedTuple):
    """One transition of a machine."""

    source: int
    target: int
    rate: float
    needs_work: bool = False  # it cannot happen while the machine is starved or blocked
    finishes: bool = False  # it completes a part


@dataclass(frozen=True)
class Machine:
    """A machine whose states 0 to K - 1 are the phases of the part in hand, and whose others are stops.

    A stop remembers its mode and, unless the part restarts, the phase that it interrupted. A machine that
    waits for a part or for room is in state 0, or in a stop that leads there.
    """

    rate: float
    erlang: int  # K
    modes: tuple[tuple[float, float], ...]  # failure rate and repair rate
    restart: bool
    fails_idle: bool

    @property
    def _stops_per_mode(self) -> int:
        return 1 if self.restart else self.erlang

    @property
    def states(self) -> int:
        return self.erlang + len(self.modes) * self._stops_per_mode

    def moves(self) -> Iterator[Move]:
        phases, stops = self.erlang, self._stops_per_mode
        for phase in range(phases):
            yield Move(phase, (phase + 1) % phases, phases * self.rate, True, phase == phases - 1)
        for mode, (failure, repair) in enumerate(self.modes):
            first = phases + mode * stops
            for phase in range(phases):
                yield Move(phase, first + phase % stops, failure, not self.fails_idle)
            for phase in range(stops):
                yield Move(first + phase, phase, repair)

    @property
    def survival(self) -> list[float]:
        """The chance that an attempt at a part reaches each phase."""
        lost = sum(failure for failure, _ in self.modes) if self.restart else 0.0
        return [(1 + lost / (self.erlang * self.rate)) ** -phase for phase in range(self.erlang)]

    @property
    def net_rate(self) -> float:
        """Its output if it never waits: rho of Berman (1979), equations 5.7 and 5.8."""
        survival = self.survival
        in_last_phase = survival[-1] / math.fsum(survival)
        return self.erlang * self.rate * in_last_phase / (1 + sum(p / r for p, r in self.modes))


Bank = tuple[Machine, ...]  # the machines of one station
