"""Waiting for a crew, as a longer repair.

Machines that run apart from each other wait as in the machine-repairman queue. On a line they wait less, since a
stop soon halts its neighbours, and a halted machine does not fail. With no storage between single machines only
one is ever down. So each station waits a share of the queue's wait, its *overlap*, which grows with the storage
between it and the others that its crews mend.

Throughout, `machines` (rows, stations, FIGURES) are the stations if nothing waits for a crew, and `mttf` and
`mttr` are (rows, modes).
"""

import numpy as np

from evaluators import traits
from evaluators.capacity import capacity
from evaluators.decomposition.arrays import TINY, sum_by_group
from evaluators.decomposition.stations import DOWN, RUN
from evaluators.network import Network
from evaluators.protocol import Flags, Floats

# The share of the storage between two stations that keeps one running while the other is down. It is half full
# at a stop, and earlier stops have used some up.
_USABLE_STORAGE = 1 / 3


class CrewQueues:
    """The queues of those crews that have more machines to mend than they have people."""

    def __init__(self, network: Network, machines: Floats) -> None:
        self._network = network
        self._may_wait = traits.may_wait(network)
        self._crews = np.unique(network.modes.crew[self._may_wait])

        # The share of each station's waiting that is for another machine of its own, and for each other station.
        clashes = self._clashes(machines)
        self._for_own_station = clashes.diagonal() / np.maximum(clashes.sum(axis=1), TINY)
        np.fill_diagonal(clashes, 0)
        for_other_station = clashes / np.maximum(clashes.sum(axis=1, keepdims=True), TINY)

        # A buffer lies between two stations if the units of just one of them pass it.
        passes = _buffers_passed(network)
        others_passing = for_other_station @ passes
        lies_between = np.where(passes, 1 - others_passing, others_passing)
        line_capacity = capacity(network)
        # (stations, buffers): for how long one place keeps a station running while those it waits for are down.
        self._time_per_place = lies_between / line_capacity.passed[:-1] / line_capacity.pace.min()

    def waits(self, machines: Floats, mttf: Floats, mttr: Floats) -> Floats:
        """Return the mean wait of each mode if the machines ran apart: (rows, modes).

        A stop finds the queue as it would be without its own machine. If all people are busy, it waits for the
        rest of one repair in hand, and for a whole repair for each stop that waits before it.
        """
        modes = self._network.modes
        load = self._wearing(machines) * mttr / mttf
        calls = load / mttr
        remaining_repair = mttr * (1 + modes.repair_cv**2) / 2  # of one in hand, at a random moment
        of_modes = np.array([load, calls, load * remaining_repair])

        waits = np.zeros(mttr.shape)
        for crew in self._crews:
            people = int(self._network.crews.people[crew])
            mended = modes.crew == crew
            crews_machines, machine_of_mode = np.unique(modes.machine[mended], return_inverse=True)
            of_machines = sum_by_group(of_modes[..., mended], machine_of_mode, len(crews_machines))
            of_others = np.maximum(of_machines.sum(axis=-1, keepdims=True) - of_machines, TINY)
            others_load, others_calls, others_remaining = of_others

            all_busy, queue_length = _repairman_queue(others_load, len(crews_machines) - 1, people)
            mean_repair = others_load / others_calls
            mean_remaining = others_remaining / others_load
            machine_waits = (all_busy * mean_remaining + queue_length * mean_repair) / people
            waits[:, mended] = machine_waits[:, machine_of_mode]
        return waits

    def typical_repair(self, mttf: Floats, mttr: Floats) -> Floats:
        """Return the length of the repair that a stop is likely to find in hand: (rows, 1)."""
        load = np.where(self._may_wait, mttr, 0.0) / mttf
        return (load * mttr).sum(axis=1, keepdims=True) / load.sum(axis=1, keepdims=True)

    def overlap(self, storage: Floats, typical_repair: Floats) -> Floats:
        """Return the share of the queue's wait that each station waits: (designs, stations).

        `storage` (designs, buffers) counts the places that help against stops.
        """
        if self._network.timed:  # a halted machine fails all the same
            return np.ones((len(storage), len(self._for_own_station)))
        runs_on_for = _USABLE_STORAGE * np.einsum("db,sb->ds", storage, self._time_per_place)
        for_others = 1 - self._for_own_station
        return self._for_own_station + for_others * runs_on_for / (runs_on_for + typical_repair)

    def _clashes(self, machines: Floats) -> Floats:
        """Return how much two different machines need one crew at once, summed by their (station, station)."""
        network = self._network
        modes = network.modes
        stations = network.buffers + 1
        load = self._wearing(machines)[0] * modes.mttr / modes.mttf
        clashes = np.zeros((stations, stations))
        for crew in self._crews:
            crews_load = np.where(modes.crew == crew, load, 0.0)
            of_machines = sum_by_group(crews_load, modes.machine, len(network.machines.rate))
            of_stations = sum_by_group(of_machines, network.machines.station, stations)
            clashes += np.outer(of_stations, of_stations)
            clashes -= np.diag(sum_by_group(of_machines**2, network.machines.station, stations))
        return clashes

    def _wearing(self, machines: Floats) -> Floats:
        """Return the share of time in which each mode's machine wears, at the slowest station's pace: (rows, modes)."""
        times = machines[..., RUN] + machines[..., DOWN]
        wearing = times / times.max(axis=1, keepdims=True)
        if self._network.timed:
            wearing = np.ones(times.shape)
        return wearing[:, self._network.station_of_mode]


def _repairman_queue(load: Floats, machines: int, people: int) -> tuple[Floats, Floats]:
    """Return the chance that all `people` are busy and the mean number of stops that wait, in the shape of `load`.

    `load` is the ratio of time under repair to time up, summed over alike `machines`. The chance of n stops is
    that of n - 1 times (load / machines) (machines - n + 1) / min(n, people).
    """
    down = np.arange(machines + 1)
    factors = (machines - down[:-1]) / np.minimum(down[1:], people)
    log_factors = np.append(0.0, np.cumsum(np.log(factors)))
    log_chance = log_factors + down * np.log(load / machines)[..., None]
    chance = np.exp(log_chance - log_chance.max(axis=-1, keepdims=True))
    chance /= chance.sum(axis=-1, keepdims=True)
    all_busy = chance[..., people:].sum(axis=-1)
    queue_length = (chance * np.maximum(down - people, 0)).sum(axis=-1)
    return all_busy, queue_length


def _buffers_passed(network: Network) -> Flags:
    """Return whether each station's units go on to pass each buffer: (stations, buffers)."""
    passes = np.eye(network.buffers + 1, network.buffers, dtype=bool)
    for store, station in zip(network.links.store[::-1], network.links.station[::-1], strict=True):
        if store < network.buffers:
            passes[store] |= passes[station]
    return passes
