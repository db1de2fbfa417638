"""The chain's transition rates, one level at a time.

The *level* n counts the parts in the buffer, those at the second station, and the finished ones held by the
first: 0 <= n <= S1 + buffer + S2 with S1 and S2 machines. The *phase* is the state of every machine. Below
n = S2 only the first n machines of the second station have work, and at i levels above S2 + buffer the first
i machines of the first station are blocked (Diamantidis and Papadopoulos 2009, section 2). With one machine a
station this is the chain of Gershwin and Berman (1978) and of Berman (1979), whose N is buffer + 2.

The end of the buffer to which the level drifts is called *near*, and the other *far*. Moves are *inward* to
the near end or *outward* from it. A level can be entered only in a phase in which a machine has just finished
a part: those phases are its *entries*.
"""

import math
from typing import NamedTuple

import numpy as np

from evaluators.exact.chains import measures
from evaluators.exact.chains.machines import Bank
from evaluators.protocol import BLOCKED, DOWN, STARVED, WORKING, Flags, Floats, Integers


class LevelRates(NamedTuple):
    """The rates out of one level, and the rewards of its phases."""

    within: Floats  # (phases, phases); the diagonal is not used
    inward: Floats  # (phases, inward entries)
    outward: Floats  # (phases, outward entries)
    rewards: Floats  # (phases, MEASURES), without those that depend on the buffer


class _PhaseTransitions(NamedTuple):
    """Every transition of a machine, from every phase in which it can happen. Each array is (transitions,)."""

    machine: Integers
    source: Integers  # a phase
    target: Integers
    rate: Floats
    needs_work: Flags
    finishes: Flags


class Levels:
    """Builds the rates of any level on demand.

    Attributes:
        machines: how many each of the two stations has.
        rising: whether the level drifts upwards, so that the near end is the full one.
        phases: how many each level has.
        inward_entries, outward_entries: the phases in which a move in that direction can arrive. The first outward
            entry has every machine up and starting a part, which can be reached from any state.
        labels: (phases, machines), each machine's stage from 1, or 0 if it is down.
    """

    def __init__(self, first: Bank, second: Bank) -> None:
        machines = first + second
        state_counts = [machine.state_count for machine in machines]
        self.machines = (len(first), len(second))
        self.rising = sum(machine.own_rate for machine in first) > sum(machine.own_rate for machine in second)
        self.phases = math.prod(state_counts)
        self._fails_idle = machines[0].fails_idle

        # A phase's code has a digit for the state of each machine.
        place_values = np.array([math.prod(state_counts[i + 1 :]) for i in range(len(machines))])
        states_of_code = np.arange(self.phases)[:, None] // place_values % state_counts
        code_of_phase, self.inward_entries, self.outward_entries = self._order_phases(states_of_code)
        self._states = states_of_code[code_of_phase]  # (phases, machines)

        is_up = self._states < [machine.stages for machine in machines]
        self.labels = np.where(is_up, self._states + 1, 0)
        self._is_up = is_up.astype(float)
        self._transitions = self._list_transitions(machines, code_of_phase, place_values)

        # A level's rates are summed into one flat array, which holds `within`, `inward` and `outward` in turn.
        inward_count = self.inward_entries.stop
        outward_count = self.outward_entries.stop - self.outward_entries.start
        self._inward_start = self.phases * self.phases
        self._outward_start = self._inward_start + self.phases * inward_count
        self._cell_count = self._outward_start + self.phases * outward_count
        self._cells = self._cells_of_transitions(inward_count, outward_count)

    def level(self, *, blocked: int = 0, starved: int = 0) -> LevelRates:
        """Return the level at which that many machines are blocked, or starved."""
        machine_count = sum(self.machines)
        has_work = np.zeros(machine_count, dtype=bool)
        has_work[blocked : machine_count - starved] = True
        transitions = self._transitions
        rates = np.where(transitions.needs_work & ~has_work[transitions.machine], 0.0, transitions.rate)

        cells = np.bincount(self._cells, rates, self._cell_count).astype(float, copy=False)
        within = cells[: self._inward_start].reshape(self.phases, -1)
        inward = cells[self._inward_start : self._outward_start].reshape(self.phases, -1)
        outward = cells[self._outward_start :].reshape(self.phases, -1)

        downward = outward if self.rising else inward
        rewards = self._shares_of_time(blocked, starved)
        rewards[:, measures.TIME] = 1
        rewards[:, measures.THROUGHPUT] = downward.sum(axis=1)
        rewards[:, measures.AT_SECOND] = self.machines[1] - starved
        rewards[:, measures.BLOCKED_PARTS] = blocked
        return LevelRates(within, inward, outward, rewards)

    def phases_at_end(self, *, top: bool) -> Integers:
        """Return the phases that can occur at the highest level, or else at the lowest.

        The last machine to run out of work has just finished a part. It stays in state 0, unless it fails while idle.
        """
        if self._fails_idle:
            return np.arange(self.phases)
        first_machines, _ = self.machines
        if top:  # it is the first station's last machine
            return np.flatnonzero(self._states[:, first_machines - 1] == 0)
        return np.flatnonzero(self._states[:, first_machines] == 0)  # the second station's first

    def _order_phases(self, states_of_code: Integers) -> tuple[Integers, slice, slice]:
        """Order the phases so that each kind of entry is a slice. Returns each phase's code, and the two slices."""
        just_finished = states_of_code == 0
        from_below = just_finished[:, : self.machines[0]].any(axis=1)
        from_above = just_finished[:, self.machines[0] :].any(axis=1)
        if self.rising:
            inward = from_below
            outward = from_above
        else:
            inward = from_above
            outward = from_below
        only_inward = np.flatnonzero(inward & ~outward)
        both = np.flatnonzero(inward & outward)
        only_outward = np.flatnonzero(~inward & outward)
        neither = np.flatnonzero(~inward & ~outward)
        inward_entries = slice(0, len(only_inward) + len(both))
        outward_entries = slice(len(only_inward), self.phases - len(neither))
        return np.concatenate([only_inward, both, only_outward, neither]), inward_entries, outward_entries

    def _list_transitions(
        self, machines: Bank, code_of_phase: Integers, place_values: Integers
    ) -> _PhaseTransitions:
        """Repeat each transition of each machine for every phase that has the machine in its source state."""
        owners = []
        listed = []
        for number, machine in enumerate(machines):
            for transition in machine.transitions():
                owners.append(number)
                listed.append(transition)
        owner = np.array(owners)
        before = np.array([transition.source for transition in listed])
        after = np.array([transition.target for transition in listed])

        source, chosen = np.nonzero(self._states[:, owner] == before)
        code_change = (after - before) * place_values[owner]
        phase_of_code = np.argsort(code_of_phase)
        return _PhaseTransitions(
            machine=owner[chosen],
            source=source,
            target=phase_of_code[code_of_phase[source] + code_change[chosen]],
            rate=np.array([transition.rate for transition in listed])[chosen],
            needs_work=np.array([transition.needs_work for transition in listed])[chosen],
            finishes=np.array([transition.finishes for transition in listed])[chosen],
        )

    def _cells_of_transitions(self, inward_count: int, outward_count: int) -> Integers:
        """Return where each transition lies in the flat array of a level's rates."""
        source = self._transitions.source
        target = self._transitions.target
        if_within = source * self.phases + target
        if_inward = self._inward_start + source * inward_count + target
        if_outward = self._outward_start - self.outward_entries.start + source * outward_count + target
        raises_level = self._transitions.machine < self.machines[0]
        if_finishing = np.where(raises_level == self.rising, if_inward, if_outward)
        return np.where(self._transitions.finishes, if_finishing, if_within)

    def _shares_of_time(self, blocked: int, starved: int) -> Floats:
        """Return rewards (phases, MEASURES) that hold only the share of each station's machines in each condition."""
        first, second = self.machines
        first_starved = first + second - starved  # the number of the first machine that is starved
        first_shares = measures.FIRST_SHARES.start
        second_shares = measures.SECOND_SHARES.start

        # What each machine adds when it is up, and when it is down.
        when_up = np.zeros((first + second, measures.MEASURES))
        when_up[:blocked, first_shares + BLOCKED] = 1 / first
        when_up[blocked:first, first_shares + WORKING] = 1 / first
        when_up[first:first_starved, second_shares + WORKING] = 1 / second
        when_up[first_starved:, second_shares + STARVED] = 1 / second
        when_down = np.zeros((first + second, measures.MEASURES))
        when_down[:first, first_shares + DOWN] = 1 / first
        when_down[first:, second_shares + DOWN] = 1 / second
        return self._is_up @ when_up + (1 - self._is_up) @ when_down
