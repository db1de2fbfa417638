"""One machine as a small Markov chain: Erlang processing, exponential failures and repairs."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from typing import NamedTuple


class Transition(NamedTuple):
    """One way in which a machine changes its state."""

    source: int
    target: int
    rate: float
    needs_work: bool = False  # it cannot happen while the machine is starved or blocked
    finishes: bool = False  # it completes a part


class StopRates(NamedTuple):
    """One failure mode, whose lives and repairs are exponential."""

    failure: float
    repair: float


@dataclass(frozen=True)
class ErlangMachine:
    """A machine whose first `stages` states are the stages of the part in hand, and whose others are stops.

    A stop remembers its mode and, unless the part restarts, the stage that it interrupted. A machine that
    waits for a part or for room is in state 0, or in a stop that leads there.
    """

    rate: float
    stages: int  # of its Erlang processing time; 1 if that is exponential
    modes: tuple[StopRates, ...]
    restarts: bool  # whether a stop loses the work done on the part
    fails_idle: bool

    @property
    def state_count(self) -> int:
        return self.stages + len(self.modes) * self._stops_per_mode

    @property
    def survival(self) -> list[float]:
        """The chance that an attempt at a part reaches each stage."""
        restart_rate = 0.0
        if self.restarts:
            restart_rate = sum(mode.failure for mode in self.modes)
        return [(1 + restart_rate / (self.stages * self.rate)) ** -stage for stage in range(self.stages)]

    @property
    def own_rate(self) -> float:
        """The machine's output if it never waits: rho of Berman (1979), equations 5.7 and 5.8."""
        survival = self.survival
        in_last_stage = survival[-1] / math.fsum(survival)
        downtime_ratio = sum(mode.failure / mode.repair for mode in self.modes)
        return self.stages * self.rate * in_last_stage / (1 + downtime_ratio)

    def transitions(self) -> Iterator[Transition]:
        """Yield the steps through the stages, and then each mode's failures and repairs."""
        stage_rate = self.stages * self.rate
        for stage in range(self.stages - 1):
            yield Transition(stage, stage + 1, stage_rate, needs_work=True)
        yield Transition(self.stages - 1, 0, stage_rate, needs_work=True, finishes=True)

        for number, mode in enumerate(self.modes):
            first_stop = self.stages + number * self._stops_per_mode
            for stage in range(self.stages):
                stop = first_stop
                if not self.restarts:
                    stop += stage
                yield Transition(stage, stop, mode.failure, needs_work=not self.fails_idle)
            for stage in range(self._stops_per_mode):
                yield Transition(first_stop + stage, stage, mode.repair)

    @property
    def _stops_per_mode(self) -> int:
        if self.restarts:
            return 1
        return self.stages


Bank = tuple[ErlangMachine, ...]  # the parallel machines of one station
