"""A design of any line as fluid machines and plain storage, which is all that the sweeps know."""

from typing import NamedTuple

import numpy as np

from evaluators import traits
from evaluators.capacity import capacity
from evaluators.decomposition.crews import CrewQueues
from evaluators.decomposition.loops import PalletLoop
from evaluators.decomposition.stations import DOWN, RUN, WEIGHTED_DOWN, as_machines
from evaluators.decomposition.storage import TravelAndBatches
from evaluators.network import Network
from evaluators.protocol import Flags, Floats
from scenarios.model.traits import Trait


class Equipment(NamedTuple):
    """The stations, before any design slows them. There is one row for all designs, or one for each."""

    machines: Floats  # (rows, stations, FIGURES), if nothing waits for a crew
    queued_machines: Floats  # the same, if every repair waits as in its crew's queue
    crew_waits: Floats  # (rows, modes), in that queue
    typical_repair: Floats  # (rows, 1), the length of the repair that is waited for


class UsefulStorage(NamedTuple):
    """The part of each buffer that helps against stops: (designs, buffers).

    If that part is a share f full, the buffer's standing room is a share `low` + `span` f full.
    """

    places: Floats
    low: Floats | float = 0.0
    span: Floats | float = 1.0


class ReducedDesigns(NamedTuple):
    """A batch of designs in the terms of the sweeps."""

    machines: Floats  # (designs or 1, stations, FIGURES)
    storage: UsefulStorage
    overlap: Floats | float  # (designs, stations): the share of the wait in the crews' queues that is waited


class Reduction:
    """Reduces the designs of one line, and turns what the sweeps find back into levels of its real stores."""

    def __init__(self, network: Network, on_trunk: Flags) -> None:
        """`on_trunk` marks the stations that no leg passes by: only they set the speed of the whole line."""
        self._network = network
        self._capacity = capacity(network)
        self._on_trunk = on_trunk
        self._top_speed = _top_speed(network, on_trunk)
        mttf = network.modes.mttf[None]
        mttr = network.modes.mttr[None]

        self._crews: CrewQueues | None = None
        if traits.may_wait(network).any():
            self._crews = CrewQueues(network, as_machines(network, mttf, mttr))
        self.equipment = self.equipment_with(mttf, mttr)

        self._travel_and_batches: TravelAndBatches | None = None
        self._loops: list[PalletLoop] = []
        loop_count = len(network.loops.start)
        if network.has(Trait.TRAVEL, Trait.BATCHES, Trait.LOOPS):
            run_times = self.equipment.machines[0, :, RUN]
            self._travel_and_batches = TravelAndBatches(network, run_times)
            lot_wait = self._travel_and_batches.lot_wait
            self._loops = [PalletLoop(network, number, run_times, lot_wait) for number in range(loop_count)]

    def equipment_with(self, mttf: Floats, mttr: Floats) -> Equipment:
        """Return the line's stations with the given `mttf` and `mttr`, which are (rows, modes)."""
        machines = as_machines(self._network, mttf, mttr)
        if self._crews is None:
            return Equipment(machines, machines, np.zeros(mttr.shape), np.zeros((len(mttr), 1)))
        waits = self._crews.waits(machines, mttf, mttr)
        queued_machines = as_machines(self._network, mttf, mttr + waits)
        return Equipment(machines, queued_machines, waits, self._crews.typical_repair(mttf, mttr))

    def reduce(self, sizes: Floats, equipment: Equipment) -> ReducedDesigns:
        """Reduce each row of `sizes` (designs, variables)."""
        if self._travel_and_batches is None:
            return self._with_crew_waits(equipment, UsefulStorage(sizes))
        storage, run_times = self._storage_and_run_times(self._travel_and_batches, sizes, equipment)
        reduced = self._with_crew_waits(equipment, storage)
        return reduced._replace(machines=self._slowed(reduced.machines, run_times))

    def mean_levels(
        self, sizes: Floats, storage: UsefulStorage, filled: Floats, throughput: Floats
    ) -> Floats:
        """Return the mean level of each store, if a share `filled` (designs, buffers) of `storage` is taken."""
        room_filled = storage.low + storage.span * filled
        if self._travel_and_batches is None:
            return room_filled * sizes
        buffers = self._network.buffers
        travel_times = self._network.travel_times(sizes)[:, :buffers]
        moving = throughput[:, None] * self._capacity.passed[:-1] * travel_times
        standing_room = np.maximum(sizes[:, :buffers] - moving, 0)
        levels = np.zeros(sizes.shape)
        levels[:, :buffers] = sizes[:, :buffers] - (1 - room_filled) * standing_room
        for loop in self._loops:
            loop.fit_levels(levels, sizes, throughput)
        return levels

    def _storage_and_run_times(
        self, travel_and_batches: TravelAndBatches, sizes: Floats, equipment: Equipment
    ) -> tuple[UsefulStorage, Floats]:
        """Return the storage that travel, batches and pallets leave, and the run times (designs, stations) they set."""
        buffers = self._network.buffers
        travel_times = self._network.travel_times(sizes)

        least_times = np.zeros((len(sizes), buffers + 1))
        least_times[:, :buffers] = travel_and_batches.least_passing_times(sizes[:, :buffers])
        for loop in self._loops:
            of_loop = loop.least_time(sizes, travel_times)[:, None]
            least_times[:, loop.stations] = np.maximum(least_times[:, loop.stations], of_loop)
        speed = 1 / least_times[:, self._on_trunk].max(axis=1, initial=1 / self._top_speed)

        room = travel_and_batches.standing_room(sizes[:, :buffers], travel_times[:, :buffers], speed[:, None])
        run_times = np.maximum(
            equipment.machines[:1, :, RUN] + travel_and_batches.batch_waits(room), least_times
        )

        places = travel_and_batches.spare_room(room)
        low = np.zeros(room.shape)
        span = np.ones(room.shape)
        for loop in self._loops:
            shrunk = loop.shrink_buffers(places, sizes, travel_times, speed)
            places[:, loop.buffers] = shrunk.size
            low[:, loop.buffers] += span[:, loop.buffers] * shrunk.low
            span[:, loop.buffers] *= shrunk.span
        return UsefulStorage(places, low, span), run_times

    def _with_crew_waits(self, equipment: Equipment, storage: UsefulStorage) -> ReducedDesigns:
        """Lengthen each station's repairs by as much of the wait for a crew as this storage lets it meet."""
        if self._crews is None:
            return ReducedDesigns(equipment.machines, storage, overlap=0.0)
        overlap = self._crews.overlap(storage.places, equipment.typical_repair)
        machines = equipment.machines + overlap[..., None] * (equipment.queued_machines - equipment.machines)
        return ReducedDesigns(machines, storage, overlap)

    def _slowed(self, machines: Floats, run_times: Floats) -> Floats:
        """Return a copy of `machines` for each design, with the `run_times` (designs, stations) of that design."""
        slowed = np.empty((len(run_times), *machines.shape[1:]))
        slowed[:] = machines
        if self._network.timed:  # a slowed machine is down for the same share of time
            slowed[..., [DOWN, WEIGHTED_DOWN]] *= (run_times / slowed[..., RUN])[..., None]
        slowed[..., RUN] = run_times
        return slowed


def _top_speed(network: Network, on_trunk: Flags) -> float:
    """Return the line's speed while nothing stops, without the trunk's belts, which a design may or may not have."""
    return capacity(network.without_belts(on_trunk[network.stores.source])).ceiling_without_stops
