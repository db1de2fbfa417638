"""The decomposition: a quick approximation for any line."""

from typing import ClassVar, NamedTuple

import numpy as np

from evaluators import traits
from evaluators.capacity import capacity
from evaluators.decomposition.breakdown import breakdown
from evaluators.decomposition.pools import pools_of
from evaluators.decomposition.reduction import Equipment, Reduced, Reduction
from evaluators.decomposition.sweeps.solver import Swept, swept
from evaluators.lead_time import stock_and_lead_time
from evaluators.network import Network, network_of
from evaluators.protocol import Abilities, Floats, Performance, Scores
from scenarios.model.scenario import Line

_CONVERGED = 1e-5  # a spread of the flows that no reported digit shows
# Of a typical stop. It stands for none, so that the share of it that is filled has a meaning.
_LEAST_STORAGE = 1e-18
_SECONDS_A_DESIGN = 1e-6
_SECONDS_A_SQUARED_BUFFER = 1.5e-7  # a longer line has more pairs, and takes more sweeps
_APPROXIMATED = (traits.PARALLEL, traits.MODES, traits.SHAPED_REPAIRS, traits.RANDOM_PROCESSING)


class _Solved(NamedTuple):
    scores: Scores
    reduced: Reduced
    swept: Swept


class Decomposition:
    """Takes every line, and warns of what it approximated. Sweeps end when all flows agree within `tolerance`."""

    method: ClassVar[str] = "decomposition"

    def __init__(self, line: Line | Network, tolerance: float = 1e-10) -> None:
        self.network = network = network_of(line)
        self._tolerance, found = tolerance, capacity(network)
        self._ceiling, self._uneven = found.ceiling, bool(network.stations.processing_cv.any())
        # The sweeps measure amounts in typical stops and speeds in ceilings, so that all their figures are near 1.
        amount = found.stop_size[0] * network.variables.weight[0] if network.buffers else 1.0
        time = amount / found.ceiling
        self._machine_units = found.ceiling / np.array([1, 1, np.sqrt(time), time])
        self._amount_of_unit = 1 / (found.passed[:-1] * amount)
        self._pools = pools_of(network, amount)
        self._reduction = Reduction(network, self._pools.on_every_way)

    @property
    def abilities(self) -> Abilities:
        return Abilities(
            _SECONDS_A_DESIGN + _SECONDS_A_SQUARED_BUFFER * self.network.buffers**2, blind=self._uneven
        )

    def __call__(self, sizes: Floats) -> Scores:
        return self._solve(sizes, self._reduction.equipment, self._ceiling).scores

    def varied(self, sizes: Floats, mttf: Floats, mttr: Floats) -> Scores:
        """Score each row of `sizes` on a line of its own: `mttf` and `mttr` (designs, modes) multiply the real ones.

        The work that restarts lose, and who waits for whom in a crew's queue, stay as on the real line.
        """
        modes = self.network.modes
        return self._solve(
            sizes, self._reduction.equipped(modes.mttf * mttf, modes.mttr * mttr), np.inf
        ).scores

    def performance(self, sizes: Floats) -> Performance:
        network, equipment, sizes = self.network, self._reduction.equipment, np.reshape(sizes, (1, -1))
        ((throughput,), (level,)), reduced, found = self._solve(sizes, equipment, self._ceiling)
        overlap = np.broadcast_to(reduced.overlap, (1, network.buffers + 1))[0, network.station_of_mode]
        times = breakdown(network, self._pools, found, throughput, equipment.waits[0] * overlap)
        empty, full = self._at_the_ends(sizes[0], level, found)
        stock, lead_time = (
            (None, None) if network.parts else stock_and_lead_time(network, level, times.shares)
        )
        return Performance(
            throughput=float(throughput),
            mean_level=level,
            empty=empty,
            full=full,
            work_in_process=stock,
            lead_time=lead_time,
            warnings=tuple(self._caveats(float(found.designs["error"][0]))),
            **times._asdict(),
        )

    def _solve(self, sizes: Floats, equipment: Equipment, ceiling: float) -> _Solved:
        network, pools, sizes = self.network, self._pools, np.asarray(sizes, dtype=float)
        # A design that locks up has no steady state to find. The installed one, which does not, is solved in its place.
        locked = (
            network.locks(sizes)
            if network.has_travel or len(network.loops.start)
            else np.zeros(len(sizes), bool)
        )
        reduced = self._reduction(np.where(locked[:, None], network.variables.installed, sizes), equipment)
        amounts = pools.sizes(reduced.storage * self._amount_of_unit) + _LEAST_STORAGE
        machines = reduced.machines * self._machine_units
        found = swept(machines, amounts, pools, network.timed, self._uneven, self._tolerance)
        throughput = np.where(locked, 0, np.minimum(found.designs["flow"] * self._ceiling, ceiling))
        filled = reduced.low + reduced.span * found.pools["filled"][:, pools.of_buffer]
        return _Solved(Scores(throughput, self._reduction.levels(sizes, filled, throughput)), reduced, found)

    def _at_the_ends(self, sizes: Floats, level: Floats, found: Swept) -> tuple[Floats, Floats]:
        """The shares of time that each store is empty, and full. A return has no pair, and goes by its level."""
        pairs, room = found.pools[0, self._pools.of_buffer], self.network.room(sizes)
        returns = slice(self.network.buffers, None)
        empty = np.append(pairs["empty"], level[returns] <= 0)
        full = np.append(pairs["full"], level[returns] >= room[returns])
        return np.where(room > 0, empty, 1.0), np.where(room > 0, full, 1.0)

    def _caveats(self, error: float) -> list[str]:
        network, caveats = self.network, []
        if network.buffers:
            approximated = traits.found(network, *traits.BEYOND_THE_PAPERS, *_APPROXIMATED)
            approximated += ["parts as a flow"] * network.parts
        else:
            approximated = traits.found(network, traits.LOOPS, traits.CREWS)
        if network.buffers > 1:
            caveats.append(
                "The decomposition is an approximation, and can be off by as much as buffers gain. "
                "Check the figure with --method simulation."
            )
        if approximated:
            caveats.append(f"The decomposition approximates {'; '.join(approximated)}.")
        if error > _CONVERGED:
            caveats.append(
                f"The decomposition did not converge: the flows along the line still differ by {error:.3%}. "
                "Use --method simulation."
            )
        return caveats
