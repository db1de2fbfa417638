"""A design of any line as plain machines and plain storage, which is all that the sweeps know."""

from typing import NamedTuple

import numpy as np

from evaluators import traits
from evaluators.capacity import capacity
from evaluators.decomposition.crews import CrewQueues
from evaluators.decomposition.loops import Loop
from evaluators.decomposition.stations import DOWN, ROOTED, RUN, as_machines
from evaluators.decomposition.storage import Storage
from evaluators.network import Network
from evaluators.protocol import Flags, Floats


class Equipment(NamedTuple):
    """The stations, before any design slows them. There is one row for all designs, or one for each."""

    machines: Floats  # (rows, stations, FIGURES), if nothing waits for a crew
    queued: Floats | None  # the same, if every repair waits as in its crew's queue
    waits: Floats  # (rows, modes), in that queue
    repair: Floats | None = None  # (rows, 1), the typical one that is waited for


class Reduced(NamedTuple):
    machines: Floats  # (designs or 1, stations, FIGURES)
    storage: Floats  # (designs, buffers): the places that help against stops
    low: Floats | float  # a buffer whose storage is a share f full is itself `low` + `span` f full
    span: Floats | float
    overlap: Floats | float  # (designs, stations): the share of the queue's wait that is waited


class Reduction:
    def __init__(self, network: Network, on_every_way: Flags) -> None:
        """`on_every_way` marks the stations that no leg passes by: only they set the speed of the whole line."""
        self._network = network
        mttf, mttr = network.modes.mttf[None], network.modes.mttr[None]
        self._crews = (
            CrewQueues(network, as_machines(network, mttf, mttr)) if traits.may_wait(network).any() else None
        )
        self.equipment = self.equipped(mttf, mttr)
        run = self.equipment.machines[0, :, RUN]
        loops = range(len(network.loops.start))
        self._storage = Storage(network, run) if network.has_travel or network.has_batches or loops else None
        self._loops = [Loop(network, k, run, self._storage.dwell) for k in loops] if self._storage else []
        self._found = capacity(network)
        self._on_every_way = on_every_way

    def equipped(self, mttf: Floats, mttr: Floats) -> Equipment:
        """For an `mttf` and an `mttr` of (rows, modes)."""
        machines = as_machines(self._network, mttf, mttr)
        if self._crews is None:
            return Equipment(machines, None, np.zeros(mttr.shape))
        waits = self._crews.waits(machines, mttf, mttr)
        queued = as_machines(self._network, mttf, mttr + waits)
        return Equipment(machines, queued, waits, self._crews.typical_repair(mttf, mttr))

    def __call__(self, sizes: Floats, equipment: Equipment) -> Reduced:
        reduced = Reduced(equipment.machines, sizes, 0.0, 1.0, 0.0)
        run = None
        if self._storage:
            reduced, run = self._with_storage(self._storage, reduced, sizes)
        machines = equipment.machines
        if self._crews and equipment.queued is not None and equipment.repair is not None:
            overlap = self._crews.overlap(reduced.storage, equipment.repair)
            machines = machines + overlap[..., None] * (equipment.queued - machines)
            reduced = reduced._replace(overlap=overlap)
        if run is not None:
            machines = np.array(np.broadcast_to(machines, (len(sizes), *machines.shape[1:])), order="C")
            if self._network.timed:  # a slowed machine is down for the same share of time
                machines[..., [DOWN, ROOTED]] *= (run / machines[..., RUN])[..., None]
            machines[..., RUN] = run
        return reduced._replace(machines=machines)

    def levels(self, sizes: Floats, filled: Floats, throughput: Floats) -> Floats:
        """The mean level of each store, if a share `filled` (designs, buffers) of its standing room is taken."""
        if not self._storage:
            return filled * sizes
        buffers, levels = self._network.buffers, np.zeros(sizes.shape)
        moving = (
            throughput[:, None] * self._found.passed[:-1] * self._network.travel_times(sizes)[:, :buffers]
        )
        levels[:, :buffers] = sizes[:, :buffers] - (1 - filled) * np.maximum(sizes[:, :buffers] - moving, 0)
        for loop in self._loops:
            loop.fit_levels(levels, sizes, throughput)
        return levels

    def _with_storage(self, rules: Storage, plain: Reduced, sizes: Floats) -> tuple[Reduced, Floats]:
        """With travel, batches and pallets, and each station's time running (designs, stations)."""
        network, buffers = self._network, self._network.buffers
        travel, least = network.travel_times(sizes), np.zeros((len(sizes), buffers + 1))
        least[:, :buffers] = rules.belt_times(sizes[:, :buffers])
        for loop in self._loops:
            least[:, loop.stations] = np.maximum(
                least[:, loop.stations], loop.least_time(sizes, travel)[:, None]
            )
        speed = 1 / least[:, self._on_every_way].max(axis=1, initial=1 / self._found.nominal)
        room = rules.standing_room(sizes[:, :buffers], travel[:, :buffers], speed[:, None])
        run = np.maximum(plain.machines[:1, :, RUN] + rules.batch_waits(room), least)
        storage, low, span = rules.spare(room), np.zeros(room.shape), np.ones(room.shape)
        for loop in self._loops:
            storage[:, loop.buffers], lower, narrower = loop.shrunk(storage, sizes, travel, speed)
            low[:, loop.buffers] += span[:, loop.buffers] * lower
            span[:, loop.buffers] *= narrower
        return plain._replace(storage=storage, low=low, span=span), run
