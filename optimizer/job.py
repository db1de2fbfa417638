"""One line with all that sizing it needs: its models, its buffers' limits, its money and its workers."""

from dataclasses import replace

import numpy as np
from numpy.typing import ArrayLike

from evaluators.capacity import ceiling, slowest_nominal_rate, stop_size
from evaluators.models import Models
from evaluators.protocol import CostFunction, Floats, Performance, Scores
from evaluators.simulation.measuring import Settings
from optimizer.money import demand_rate, money
from optimizer.space import Space
from optimizer.workers import Workers
from scenarios.errors import listed
from scenarios.model.scenario import Line

_ENDLESS = 1e6  # typical stops' worth of storage: what "no max" means to a search
_MOST_TASKS = 32
_CHUNK = 0.003  # seconds of formula in one task


class Job:
    def __init__(self, line: Line, time_unit: str, method: str, settings: Settings, workers: Workers) -> None:
        self.line, self.time_unit, self.workers = line, time_unit, workers
        self.models = Models(line, method, replace(settings, runner=workers))
        self.money = money(line, time_unit)
        self.demand = demand_rate(line, time_unit)
        self.ceiling, self.slowest = ceiling(line)
        self.nominal = slowest_nominal_rate(line)
        self.scale = stop_size(line)
        self.space = Space.of(line.buffers, _ENDLESS * self.scale)

    def of(self, line: Line) -> "Job":
        """The same work on a changed line."""
        return Job(line, self.time_unit, self.models.asked, self.models.settings, self.workers)

    @property
    def formula(self) -> CostFunction:
        return _Spread(self.models.formula, max(1, int(_CHUNK / self.models.formula_cost)), self.workers)

    def holding(self, performance: Performance) -> float:
        """NaN if it has a price but the method gives no levels."""
        levels = performance.mean_level
        return float(self.space.holding(np.full(len(self.space), np.nan) if levels is None else levels))

    def named(self, chosen: ArrayLike) -> str:
        """The buffers for which `chosen` is true, for a message."""
        return listed([f"'{self.line.stations[j].name}'" for j in np.flatnonzero(chosen)])


class _Spread:
    """A formula whose large batches go to the workers, in pieces that do not depend on how many there are."""

    def __init__(self, formula: CostFunction, chunk: int, workers: Workers) -> None:
        self._formula, self._chunk, self._workers = formula, chunk, workers

    def __call__(self, sizes: Floats) -> Scores:
        if len(sizes) < 2 * self._chunk:
            return self._formula(sizes)
        pieces = [
            (piece,) for piece in np.array_split(sizes, min(len(sizes) // (2 * self._chunk) * 2, _MOST_TASKS))
        ]
        return Scores(*map(np.concatenate, zip(*self._workers.map(self._formula, pieces), strict=True)))
