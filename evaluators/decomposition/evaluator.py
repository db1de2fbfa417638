"""The decomposition's evaluator: a quick approximation for any line."""

from typing import ClassVar, NamedTuple

import numpy as np

from evaluators import traits
from evaluators.capacity import capacity, capacity_without_belts
from evaluators.decomposition.pools import pools_of
from evaluators.decomposition.reduction import Equipment, Reduction
from evaluators.decomposition.sweeps.solver import SweepResult, solve_designs
from evaluators.decomposition.time_shares import time_shares
from evaluators.lead_time import on_machines_of_flow, stock_and_lead_time
from evaluators.network import Network, network_of
from evaluators.protocol import Abilities, Flags, Floats, Performance, Scores
from scenarios.model.scenario import Line
from scenarios.model.traits import BEYOND_FORMULAS, OF_PLAIN_LINES, Trait

_CONVERGED = 1e-5  # a relative difference between the flows that no reported digit shows
_LEAST_STORAGE = 1e-18  # of a typical stop. It stands for none, so that its filled share has a meaning
_SECONDS_PER_DESIGN = 1e-6
_SECONDS_PER_SQUARED_BUFFER = 1.5e-7  # a longer line has more pairs, and takes more sweeps


class _DecomposedBatch(NamedTuple):
    """The scores of a batch of designs, and what `performance` needs besides."""

    scores: Scores
    overlap: Floats | float  # as in `ReducedDesigns`
    sweeps: SweepResult


class Decomposition:
    """An evaluator that takes every line, and warns of what it approximated.

    The sweeps end when all flows agree within `tolerance`, relatively.
    """

    method: ClassVar[str] = "decomposition"

    def __init__(self, line: Line | Network, tolerance: float = 1e-10) -> None:
        network = network_of(line)
        line_capacity = capacity(network)
        self.network = network
        self._tolerance = tolerance
        self._ceiling = line_capacity.ceiling
        every_store = np.ones(len(network.stores.source), dtype=bool)
        self._ceiling_without_belts = capacity_without_belts(network, every_store).ceiling
        self._random_cycles = bool(network.stations.processing_cv.any())

        # The sweeps measure amounts in typical stops and speeds in ceilings, so that all their figures are near 1.
        unit_amount = 1.0
        if network.buffers:
            unit_amount = line_capacity.stop_size[0] * network.variables.weight[0]
        unit_time = unit_amount / self._ceiling
        self._figure_scales = self._ceiling / np.array([1, 1, np.sqrt(unit_time), unit_time])  # (FIGURES,)
        self._amount_per_place = 1 / (line_capacity.passed[:-1] * unit_amount)

        self._pools = pools_of(network, unit_amount)
        self._reduction = Reduction(network, self._pools.on_trunk)

    @property
    def abilities(self) -> Abilities:
        seconds = _SECONDS_PER_DESIGN + _SECONDS_PER_SQUARED_BUFFER * self.network.buffers**2
        return Abilities(seconds, misses_random_cycles=self._random_cycles)

    def __call__(self, sizes: Floats) -> Scores:
        return self._solve(sizes, self._reduction.equipment, self._ceilings(sizes)).scores

    def score_with_scaled_stops(self, sizes: Floats, mttf: Floats, mttr: Floats) -> Scores:
        """Score each row of `sizes` on a line of its own: `mttf` and `mttr` (designs, modes) multiply the real ones.

        The work that restarts lose, and who waits for whom in a crew's queue, stay as on the real line.
        """
        modes = self.network.modes
        equipment = self._reduction.equipment_with(modes.mttf * mttf, modes.mttr * mttr)
        return self._solve(sizes, equipment, most_throughput=np.inf).scores

    def performance(self, sizes: Floats) -> Performance:
        network = self.network
        equipment = self._reduction.equipment
        batch = np.reshape(sizes, (1, -1))
        scores, overlap, sweeps = self._solve(batch, equipment, self._ceilings(batch))
        throughput = scores.throughput[0]
        levels = scores.mean_level[0]

        overlap_of_station = np.broadcast_to(overlap, (1, network.buffers + 1))[0]
        crew_waits = equipment.crew_waits[0] * overlap_of_station[network.station_of_mode]
        times = time_shares(network, self._pools, sweeps.ports, throughput, crew_waits)
        empty, full = self._empty_and_full(batch[0], levels, sweeps)
        held = on_machines_of_flow(network, times.shares)
        work_in_process = None
        lead_time = None
        if not network.parts:
            work_in_process, lead_time = stock_and_lead_time(network, levels, held)
        return Performance(
            throughput=float(throughput),
            mean_level=levels,
            empty=empty,
            full=full,
            shares=times.shares,
            work_in_process=work_in_process,
            lead_time=lead_time,
            warnings=tuple(self._warnings(float(sweeps.designs["error"][0]))),
            waiting_for_crew=times.waiting_for_crew,
            crew_utilisation=times.crew_utilisation,
            crew_wait=times.crew_wait,
            made=held.made,
        )

    def _ceilings(self, sizes: Floats) -> Floats:
        """Return a bound on each design's throughput. A conveyor of no length is not limited by its belt."""
        lacks_a_belt = self.network.lacks_belt(sizes).any(axis=1)
        return np.where(lacks_a_belt, self._ceiling_without_belts, self._ceiling)

    def _solve(
        self, sizes: Floats, equipment: Equipment, most_throughput: Floats | float
    ) -> _DecomposedBatch:
        """Reduce, sweep and score each row of `sizes` (designs, variables)."""
        sizes = np.asarray(sizes, dtype=float)
        # A design that locks up has no steady state to find. The installed one, which does not, is solved in its place.
        locked = self._locks_up(sizes)
        solvable = np.where(locked[:, None], self.network.variables.installed, sizes)
        reduced = self._reduction.reduce(solvable, equipment)
        sweeps = solve_designs(
            reduced.machines * self._figure_scales,
            self._pools.sizes(reduced.storage.places * self._amount_per_place) + _LEAST_STORAGE,
            self._pools,
            timed=self.network.timed,
            random_cycles=self._random_cycles,
            tolerance=self._tolerance,
        )
        throughput = np.where(locked, 0, np.minimum(sweeps.designs["flow"] * self._ceiling, most_throughput))
        filled = sweeps.pools["filled"][:, self._pools.pool_of_buffer]
        levels = self._reduction.mean_levels(sizes, reduced.storage, filled, throughput)
        return _DecomposedBatch(Scores(throughput, levels), reduced.overlap, sweeps)

    def _locks_up(self, sizes: Floats) -> Flags:
        """Return whether each design would stand still for good, which takes a travel time or a loop."""
        if self.network.has(Trait.TRAVEL, Trait.LOOPS):
            return self.network.locks(sizes)
        return np.zeros(len(sizes), dtype=bool)

    def _empty_and_full(self, sizes: Floats, levels: Floats, sweeps: SweepResult) -> tuple[Floats, Floats]:
        """Return the shares of time that each store is empty, and full. A return has no pool, and goes by its level."""
        of_buffers = sweeps.pools[0, self._pools.pool_of_buffer]
        room = self.network.room(sizes)
        returns = slice(self.network.buffers, None)
        empty = np.append(of_buffers["empty"], levels[returns] <= 0)
        full = np.append(of_buffers["full"], levels[returns] >= room[returns])
        return np.where(room > 0, empty, 1.0), np.where(room > 0, full, 1.0)

    def _warnings(self, error: float) -> list[str]:
        warnings = []
        if self.network.buffers > 1:
            warnings.append(
                "The decomposition is an approximation, and can be off by as much as buffers gain. "
                "Check the figure with --method simulation."
            )
        approximated = self._approximated_traits()
        if approximated:
            warnings.append(f"The decomposition approximates {'; '.join(approximated)}.")
        if error > _CONVERGED:
            warnings.append(
                f"The decomposition did not converge: the flows along the line still differ by {error:.3%}. "
                "Use --method simulation."
            )
        return warnings

    def _approximated_traits(self) -> list[str]:
        """Return a phrase for each trait of the line that is only approximated."""
        if self.network.buffers == 0:
            return traits.found(self.network, Trait.LOOPS, Trait.CREW_WAITS)
        phrases = traits.found(self.network, *BEYOND_FORMULAS, *OF_PLAIN_LINES)
        if self.network.parts:
            phrases.append("parts as a flow")
        return phrases
