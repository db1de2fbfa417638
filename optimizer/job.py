"""One line to be sized: how it is modelled, what may be chosen, and what that is worth."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from evaluators.capacity import capacity
from evaluators.models import Models
from evaluators.protocol import CostFunction, Floats, Scores
from evaluators.simulation.measuring import Settings
from optimizer.designs.space import Space
from optimizer.money import demand_rate, money
from optimizer.workers import Workers
from scenarios.model.scenario import Line
from scenarios.model.values.lengths import LengthUnit

_DEAR = 20  # times the cost of simulating another design
_MOST_TASKS = 32  # for one batch of designs: enough to keep a large computer busy
_CHUNK = 0.003  # seconds of formula in one task; handing out a shorter one costs more than it saves


class Bounds(NamedTuple):
    """What no design can make or sell more than."""

    ceiling: float  # the throughput with endless buffers
    limit: str  # what sets it, such as "station 'Filler'"
    nominal: float  # the throughput if nothing stopped, of which availability is a share
    demand: float  # infinite if none is given


class Job:
    """With `total_unit`, totals are lengths of conveyor in that unit."""

    def __init__(
        self,
        line: Line,
        time_unit: str,
        method: str,
        settings: Settings,
        workers: Workers,
        total_unit: LengthUnit | None = None,
    ) -> None:
        self.line, self.time_unit, self.total_unit, self.workers = line, time_unit, total_unit, workers
        self.models = Models(line, method, replace(settings, runner=workers))
        self.space = Space.of(self.models.network, total_unit)
        self.money = money(line, time_unit)
        most = capacity(line)
        self.bounds = Bounds(most.ceiling, most.limit, most.nominal, demand_rate(line, time_unit))

    def of(self, line: Line) -> "Job":
        """The same work on a changed line."""
        return Job(
            line, self.time_unit, self.models.asked, self.models.settings, self.workers, self.total_unit
        )

    @property
    def formula(self) -> CostFunction:
        return self.spread(self.models.formula)

    def shown_total(self, amount: float) -> str:
        """Write an amount of storage for a message, with its unit if it is a length."""
        if self.total_unit:
            return f"{amount:g} {self.total_unit}"
        return f"{amount:g}"

    def is_dear(self, sizes: Floats, beside: Floats) -> bool:
        """Whether simulating `sizes` takes a far slower engine than `beside` does, as next to no conveyor may."""
        if not self.models.simulated or not self.models.network.parts:
            return False
        planner, tolerance = self.models.planner, self.models.settings.precision / 2
        own, other = (planner.cost(planner.engine(each[None], tolerance), each) for each in (sizes, beside))
        return own > _DEAR * other

    def spread(self, formula: CostFunction) -> CostFunction:
        """`formula`, which costs about what the line's own does, on all the workers."""
        return _Spread(formula, max(1, int(_CHUNK / self.models.abilities.seconds)), self.workers)


class _Spread:
    """A formula whose large batches go to the workers, in pieces that do not depend on how many there are."""

    def __init__(self, formula: CostFunction, chunk: int, workers: Workers) -> None:
        self._formula, self._chunk, self._workers = formula, chunk, workers

    def __call__(self, sizes: Floats) -> Scores:
        if len(sizes) < 2 * self._chunk or self._workers.width == 1:
            return self._formula(sizes)
        pieces = [
            (piece,) for piece in np.array_split(sizes, min(len(sizes) // (2 * self._chunk) * 2, _MOST_TASKS))
        ]
        return Scores(*map(np.concatenate, zip(*self._workers.map(self._formula, pieces), strict=True)))
