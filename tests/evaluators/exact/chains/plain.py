"""The same lines written out state by state, sharing no code with the evaluator."""

from typing import NamedTuple

import numpy as np
from scipy import sparse
from scipy.sparse.linalg import spsolve

FIRST, SECOND = range(2)
WORKING, DOWN, STARVED, BLOCKED = range(4)


class PlainMachine(NamedTuple):
    station: int
    place: int  # among its station's machines
    rate: float
    stages: int
    modes: list  # the failure rate and the repair rate of each
    resumes: bool


class MachineState(NamedTuple):
    stage: int = 1
    stop: int | None = None  # the mode that it is down in


class PlainChain:
    """Every state that can be reached. A state is the level n and the state of each machine."""

    def __init__(self, line, size):
        self.size = size
        self.fails_idle = line.failures == "time"
        first = _machines_of(line.stations[FIRST], FIRST)
        second = _machines_of(line.stations[SECOND], SECOND)
        self.machines = first + second
        self.counts = [len(first), len(second)]

        start = (0, tuple(MachineState() for _ in self.machines))
        self.states = [start]
        self.moves = []
        numbers = {start: 0}
        for source, state in enumerate(self.states):  # the list grows as states are reached
            for target, rate in self._moves_from(*state):
                if target not in numbers:
                    numbers[target] = len(self.states)
                    self.states.append(target)
                self.moves.append((source, numbers[target], rate))

    def by_sparse_solve(self):
        """Return each state's probability."""
        count = len(self.states)
        source, target, rate = zip(*self.moves, strict=True)
        flows = sparse.csc_array((rate, (target, source)), shape=(count, count))
        balance = (flows - sparse.diags_array(flows.sum(axis=0))).tolil()
        balance[0, :] = 1
        return spsolve(balance.tocsc(), np.eye(1, count)[0])

    def by_state_reduction(self):
        """Return each state's probability, found in extended precision and without subtraction, for stiff rates."""
        count = len(self.states)
        rates = np.zeros((count, count), dtype=np.longdouble)
        for source, target, rate in self.moves:
            rates[source, target] += rate
        for k in range(count - 1, 0, -1):
            rates[:k, k] /= rates[k, :k].sum()
            into = np.flatnonzero(rates[:k, k])
            out = np.flatnonzero(rates[k, :k])
            rates[np.ix_(into, out)] += np.outer(rates[into, k], rates[k, out])
        weights = np.ones(count, dtype=np.longdouble)
        for k in range(1, count):
            weights[k] = weights[:k] @ rates[:k, k]
        return (weights / weights.sum()).astype(float)

    def table(self, probability):
        """Sum the probabilities by the level and by each machine's stage, which is 0 if it is down."""
        table = {}
        for (n, states), chance in zip(self.states, probability, strict=True):
            key = (n, tuple(state.stage if state.stop is None else 0 for state in states))
            table[key] = table.get(key, 0) + chance
        return table

    def measures(self, probability):
        """Return the long-run averages, in the order of `measures_of`."""
        rows = []
        for n, states in self.states:
            made = 0
            shares = np.zeros((2, 4))
            for machine, state in zip(self.machines, states, strict=True):
                activity = self._activity(n, machine, state)
                shares[machine.station, activity] += 1 / self.counts[machine.station]
                if machine.station == FIRST and activity == WORKING and state.stage == machine.stages:
                    made += machine.stages * machine.rate
            level = min(max(n - self.counts[SECOND], 0), self.size)
            in_process = self.counts[FIRST] + level + min(n, self.counts[SECOND])
            rows.append([made, level, level == 0, level == self.size, in_process, n, *shares.ravel()])
        return probability @ np.array(rows)

    def _activity(self, n, machine, state):
        if state.stop is not None:
            return DOWN
        if machine.station == SECOND and machine.place >= n:
            return STARVED
        if machine.station == FIRST and machine.place < n - self.size - self.counts[SECOND]:
            return BLOCKED
        return WORKING

    def _moves_from(self, n, states):
        for i, machine in enumerate(self.machines):
            for level, state, rate in self._moves_of_machine(n, machine, states[i]):
                yield (level, (*states[:i], state, *states[i + 1 :])), rate

    def _moves_of_machine(self, n, machine, state):
        """Yield the next level, the machine's next state and the rate."""
        activity = self._activity(n, machine, state)
        if activity == DOWN:
            _, repair_rate = machine.modes[state.stop]
            yield n, MachineState(state.stage), repair_rate
            return
        if activity == WORKING:
            stage_rate = machine.stages * machine.rate
            if state.stage < machine.stages:
                yield n, MachineState(state.stage + 1), stage_rate
            elif machine.station == FIRST:
                yield n + 1, MachineState(), stage_rate
            else:
                yield n - 1, MachineState(), stage_rate
        if activity == WORKING or self.fails_idle:
            kept_stage = state.stage if machine.resumes else 1
            for mode, (failure_rate, _) in enumerate(machine.modes):
                yield n, MachineState(kept_stage, mode), failure_rate


def _machines_of(station, number):
    stages = station.processing.erlang or 1
    machines = []
    for place, machine in enumerate(station.machines or [station] * station.count):
        modes = [(1 / mode.mttf, 1 / mode.mttr) for mode in machine.failure_modes or [machine] if mode.mttf]
        machines.append(
            PlainMachine(number, place, machine.rate, stages, modes, station.on_failure == "resume")
        )
    return machines


def measures_of(result):
    """Return the figures of a `Performance` as one array."""
    buffer = result.mean_level[0], result.empty[0], result.full[0]
    return np.array(
        [result.throughput, *buffer, result.work_in_process, result.chain.n_bar, *result.shares.ravel()]
    )
