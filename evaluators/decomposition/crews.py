"""Waiting for a crew, as a longer repair.

Machines that run apart from each other wait as in the machine-repairman queue. On a line they wait less, since a
stop soon halts its neighbours, and a halted machine does not fail. With no storage between single machines only
one is ever down. So each station waits a share of the queue's wait, its *overlap*, which grows with the storage
between it and the others that its crews mend.
"""

import numpy as np

from evaluators import traits
from evaluators.capacity import capacity
from evaluators.decomposition.stations import DOWN, RUN, summed
from evaluators.network import Network
from evaluators.protocol import Flags, Floats

_USABLE = (
    1 / 3
)  # of the storage between two stations. It is half full at a stop, and the last ones used some up
_TINY = 1e-300  # divides in place of 0, where the numerator is 0 too


class CrewQueues:
    def __init__(self, network: Network, machines: Floats) -> None:
        """`machines` (1, stations, FIGURES) are the stations if nothing waits."""
        self._network = network
        modes, stations = network.modes, network.buffers + 1
        pace = capacity(network).pace
        self._may_wait = traits.may_wait(network)
        short = np.unique(modes.crew[self._may_wait])
        self._crews = [(modes.crew == crew, int(network.crews.people[crew])) for crew in short]

        # How much of each station's waiting is for each other station, and for another machine of its own.
        load, meets = self._busy(machines)[0] * modes.mttr / modes.mttf, np.zeros((stations, stations))
        for mended, _ in self._crews:
            by_machine = summed(load * mended, modes.machine, len(network.machines.rate))
            by_station = summed(by_machine, network.machines.station, stations)
            meets += np.outer(by_station, by_station)
            meets -= np.diag(summed(by_machine**2, network.machines.station, stations))
        self._within = meets.diagonal() / np.maximum(meets.sum(axis=1), _TINY)
        np.fill_diagonal(meets, 0)
        meets /= np.maximum(meets.sum(axis=1, keepdims=True), _TINY)
        ahead = _buffers_ahead(network)
        others = meets @ ahead
        self._between = np.where(ahead, 1 - others, others) / capacity(network).passed[:-1] / pace.min()

    def waits(self, alone: Floats, mttf: Floats, mttr: Floats) -> Floats:
        """The mean wait of each mode if the machines ran apart. Like `mttf` and `mttr`, it is (rows, modes).

        `alone` (rows, stations, FIGURES) are the stations if nothing waits.

        A stop finds the queue as it would be without its own machine. It then waits for as many repairs to end
        as there are stops before it that have nobody yet, plus one if all are busy.
        """
        modes, waits = self._network.modes, np.zeros(mttr.shape)
        for mended, people in self._crews:
            machines, machine = np.unique(modes.machine[mended], return_inverse=True)
            load = (self._busy(alone) * mttr / mttf)[:, mended]
            own = [load, load / mttr[:, mended], load * (mttr * (1 + modes.repair_cv**2) / 2)[:, mended]]
            by_machine = summed(np.array(own), machine, len(machines))
            others = np.maximum(by_machine.sum(axis=-1, keepdims=True) - by_machine, _TINY)
            repair, rest = others[0] / others[1], others[2] / others[0]
            all_busy, queued = _found(others[0], len(machines) - 1, people)
            waits[:, mended] = ((all_busy * rest + queued * repair) / people)[:, machine]
        return waits

    def typical_repair(self, mttf: Floats, mttr: Floats) -> Floats:
        """(rows, 1): the length of the repair that a stop is likely to find in hand."""
        load = self._may_wait * mttr / mttf
        return (load * mttr).sum(axis=1, keepdims=True) / load.sum(axis=1, keepdims=True)

    def overlap(self, storage: Floats, repair: Floats) -> Floats:
        """(designs, stations), for the `storage` of each buffer that helps against stops, and a typical `repair`."""
        if self._network.timed:
            return np.ones((len(storage), len(self._within)))
        runs_on = _USABLE * np.einsum("db,sb->ds", storage, self._between)
        return self._within + (1 - self._within) * runs_on / (runs_on + repair)

    def _busy(self, machines: Floats) -> Floats:
        """(rows, modes): the share of its time in which a mode's machine wears, at the slowest station's pace."""
        times = machines[..., RUN] + machines[..., DOWN]
        busy = np.ones(times.shape) if self._network.timed else times / times.max(axis=1, keepdims=True)
        return busy[:, self._network.station_of_mode]


def _found(load: Floats, machines: int, people: int) -> tuple[Floats, Floats]:
    """The chance that all `people` are busy, and the mean number of stops that wait.

    `load` is the ratio of time under repair to time up, summed over alike `machines`. The chance of n stops is
    that of n - 1 times (load / machines) (machines - n + 1) / min(n, people).
    """
    down = np.arange(machines + 1)
    ways = np.append(0.0, np.cumsum(np.log((machines - down[:-1]) / np.minimum(down[1:], people))))
    logarithms = ways + down * np.log(load / machines)[..., None]
    chance = np.exp(logarithms - logarithms.max(axis=-1, keepdims=True))
    chance /= chance.sum(axis=-1, keepdims=True)
    return chance[..., people:].sum(axis=-1), (chance * np.maximum(down - people, 0)).sum(axis=-1)


def _buffers_ahead(network: Network) -> Flags:
    """(stations, buffers): whether that station's units pass that buffer."""
    ahead = np.eye(network.buffers + 1, network.buffers, dtype=bool)
    for store, station in zip(network.links.store[::-1], network.links.station[::-1], strict=True):
        if store < network.buffers:
            ahead[store] |= ahead[station]
    return ahead
