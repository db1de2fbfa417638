"""The same lines written out state by state, sharing no code with the evaluator."""

import numpy as np
from scipy import sparse
from scipy.sparse.linalg import spsolve


class PlainChain:
    """Every state that can be reached. A machine's state is (phase from 1, index of its stop or -1)."""

    def __init__(self, line, size):
        self.size, self.idle_failures = size, line.failures == "time"
        self.machines = []
        for side, station in enumerate(line.stations):
            for place, machine in enumerate(station.machines or [station] * station.count):
                stops = [(1 / m.mttf, 1 / m.mttr) for m in machine.failure_modes or [machine] if m.mttf]
                erlang = station.processing.erlang or 1
                self.machines.append((side, place, machine.rate, erlang, stops, station.on_failure))
        self.counts = [sum(machine[0] == side for machine in self.machines) for side in (0, 1)]
        self.states = [(0, ((1, -1),) * len(self.machines))]
        index, self.moves = {self.states[0]: 0}, []
        for source, state in enumerate(self.states):
            for target, rate in self._leaving(*state):
                if target not in index:
                    index[target] = len(self.states)
                    self.states.append(target)
                self.moves.append((source, index[target], rate))

    def _has_work(self, n, side, place):
        return place < n if side else place >= n - self.size - self.counts[1]

    def _leaving(self, n, own):
        for i, (side, place, rate, erlang, stops, on_failure) in enumerate(self.machines):
            phase, stop = own[i]
            changes, has_work = [], self._has_work(n, side, place)
            if stop >= 0:
                changes.append((0, (phase, -1), stops[stop][1]))
            if stop < 0 and has_work:
                step, following = (0, phase + 1) if phase < erlang else (-1 if side else 1, 1)
                changes.append((step, (following, -1), erlang * rate))
            if stop < 0 and (has_work or self.idle_failures):
                kept = phase if on_failure == "resume" else 1
                changes += [(0, (kept, k), failure) for k, (failure, _) in enumerate(stops)]
            for step, state, speed in changes:
                yield (n + step, (*own[:i], state, *own[i + 1 :])), speed

    def by_sparse_solve(self):
        source, target, rate = zip(*self.moves, strict=True)
        flows = sparse.csc_array((rate, (target, source)), shape=(len(self.states),) * 2)
        balance = (flows - sparse.diags_array(flows.sum(axis=0))).tolil()
        balance[0, :] = 1
        return spsolve(balance.tocsc(), np.eye(1, len(self.states))[0])

    def by_state_reduction(self):
        """One state at a time, in extended precision and without subtraction: for stiff rates."""
        rates = np.zeros((len(self.states),) * 2, dtype=np.longdouble)
        for source, target, rate in self.moves:
            rates[source, target] += rate
        for k in range(len(rates) - 1, 0, -1):
            rates[:k, k] /= rates[k, :k].sum()
            into, out = np.flatnonzero(rates[:k, k]), np.flatnonzero(rates[k, :k])
            rates[np.ix_(into, out)] += np.outer(rates[into, k], rates[k, out])
        weights = np.ones(len(rates), dtype=np.longdouble)
        for k in range(1, len(rates)):
            weights[k] = weights[:k] @ rates[:k, k]
        return (weights / weights.sum()).astype(float)

    def table(self, probability):
        table = {}
        for (n, own), chance in zip(self.states, probability, strict=True):
            key = (n, tuple(phase if stop < 0 else 0 for phase, stop in own))
            table[key] = table.get(key, 0) + chance
        return table

    def measures(self, probability):
        """In the order of `measures_of`."""
        rows = []
        for n, own in self.states:
            made, shares = 0, np.zeros((2, 4))
            for (side, place, rate, erlang, *_), (phase, stop) in zip(self.machines, own, strict=True):
                doing = 1 if stop >= 0 else 0 if self._has_work(n, side, place) else 2 if side else 3
                shares[side, doing] += 1 / self.counts[side]
                made += erlang * rate * (side == 0 and doing == 0 and phase == erlang)
            level = min(max(n - self.counts[1], 0), self.size)
            in_process = self.counts[0] + level + min(n, self.counts[1])
            rows.append([made, level, level == 0, level == self.size, in_process, n, *shares.ravel()])
        return probability @ np.array(rows)


def measures_of(result):
    buffer = result.mean_level[0], result.empty[0], result.full[0]
    return np.array(
        [result.throughput, *buffer, result.work_in_process, result.chain.n_bar, *result.shares.ravel()]
    )
