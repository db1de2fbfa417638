"""The decomposition: a quick approximation for a line of any length."""

from typing import ClassVar

import numpy as np

from evaluators import traits
from evaluators.capacity import capacity
from evaluators.decomposition.one_mode import one_mode
from evaluators.decomposition.sweeps import decompose
from evaluators.network import Network, network_of
from evaluators.protocol import Abilities, Floats, Performance, Scores
from scenarios.model.scenario import Line

_MOST_SWEEPS = 2000  # only a bound: most lines take tens
_CONVERGED = 1e-5  # a spread of the flows that no reported digit shows


class Decomposition:
    """Takes every line, and warns of what it approximated. Sweeps end when all flows agree within `tolerance`."""

    method: ClassVar[str] = "decomposition"

    def __init__(self, line: Line | Network, tolerance: float = 1e-10) -> None:
        self.network, self._tolerance = network_of(line), tolerance
        self._real = np.array([one_mode(self.network, i) for i in range(self.network.buffers + 1)])
        self._real[:, 2] **= 0.5
        self._ceiling = capacity(self.network).ceiling

    @property
    def abilities(self) -> Abilities:
        buffers = self.network.buffers
        seconds = 1e-6 + 3e-7 * buffers**2 * min(max(buffers / 10, 1), 2.5)
        return Abilities(seconds, blind=bool(self.network.stations.processing_cv.any()))

    def __call__(self, sizes: Floats) -> Scores:
        throughput, pairs, _ = self._solve(sizes)
        return Scores(throughput, pairs[:, :, 1].copy())

    def performance(self, sizes: Floats) -> Performance:
        (throughput,), (pairs,), (error,) = self._solve(np.reshape(sizes, (1, -1)))
        warnings = self._caveats()
        if error > _CONVERGED:
            warnings.append(
                f"The decomposition did not converge: the flows along the line still differ by {error:.3%}. "
                "Use --method simulation."
            )
        return Performance(
            throughput=float(throughput),
            mean_level=pairs[:, 1],
            empty=pairs[:, 2],
            full=pairs[:, 3],
            shares=self._shares(throughput, pairs),
            work_in_process=float(pairs[:, 1].sum()) if not self.network.parts else None,
            warnings=tuple(warnings),
        )

    def _solve(self, sizes: Floats) -> tuple[Floats, Floats, Floats]:
        sizes = np.array(sizes, dtype=float, order="C")
        pairs, errors = np.zeros((*sizes.shape, 8)), np.zeros(len(sizes))
        if sizes.shape[1]:
            work = np.empty((4, sizes.shape[1], 3))
            decompose(
                self._real,
                sizes,
                self.network.timed,
                self._tolerance,
                _MOST_SWEEPS,
                work,
                pairs,
                errors,
            )
        return pairs[:, :, 0].min(axis=1, initial=self._ceiling), pairs, errors

    def _shares(self, throughput: float, pairs: Floats) -> Floats:
        """Working and down follow from the flow. The pairs say how the rest divides."""
        starving = np.append(0.0, pairs[:, 4] + pairs[:, 5])
        blocking = np.append(pairs[:, 6] + pairs[:, 7], 0.0)
        shares = np.empty((len(self._real), 4))
        for i in range(len(shares)):
            units = self.network.machines.station == i
            up, cycles = 1 / (1 + self.network.downtime_ratio[units]), capacity(self.network).cycle[units]
            busy = min(throughput / (up / cycles).sum(), 1.0)
            working = busy * up.mean()
            down = (1 - up.mean()) * (1 if self.network.timed else busy)
            idle = max(1 - working - down, 0.0)
            starved = idle * starving[i] / (starving[i] + blocking[i]) if blocking[i] else idle * (i > 0)
            shares[i] = working, down, starved, max(idle - starved, 0.0)
        return shares

    def _caveats(self) -> list[str]:
        kinds = (traits.PARALLEL, traits.MODES, traits.SHAPED_REPAIRS, traits.RANDOM_PROCESSING)
        approximated = traits.found(self.network, *kinds) + ["parts as a flow"] * self.network.parts
        caveats = []
        if self.network.buffers > 1:
            caveats.append(
                "The decomposition is an approximation, and can be off by as much as buffers gain. "
                "Check the figure with --method simulation."
            )
        if approximated and self.network.buffers:
            caveats.append(f"The decomposition approximates {'; '.join(approximated)}.")
        return caveats
