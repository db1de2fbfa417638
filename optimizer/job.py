"""One line to be sized: how it is modelled, what may be chosen, and what that is worth."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from evaluators.capacity import capacity_without_belts
from evaluators.models import Models
from evaluators.protocol import CostFunction, Floats, Scores
from evaluators.simulation.measuring import Settings
from optimizer.designs.space import Space
from optimizer.money import demand_rate, money
from optimizer.workers import Workers
from scenarios.model.scenario import Line
from scenarios.model.values.lengths import LengthUnit

_FAR_SLOWER = 20  # times the cost of simulating another design: more than designs on one engine differ by
_MOST_TASKS = 32  # for one batch of designs: enough to keep a large computer busy
_TASK_SECONDS = 0.003  # of formula in one task; handing out a shorter one costs more than it saves


class Bounds(NamedTuple):
    """What no design can make or sell more than."""

    ceiling: float  # the throughput with endless buffers
    limit: str  # what sets it, such as "station 'Filler'"
    ceiling_without_stops: float  # the throughput if nothing stopped, of which availability is a share
    demand: float  # infinite if none is given


class Job:
    """A line with its models, designs, prices and workers. With `total_unit`, totals are lengths in that unit."""

    def __init__(
        self,
        line: Line,
        time_unit: str,
        method: str,
        settings: Settings,
        workers: Workers,
        total_unit: LengthUnit | None = None,
    ) -> None:
        self.line = line
        self.time_unit = time_unit
        self.total_unit = total_unit
        self.workers = workers
        self.models = Models(line, method, replace(settings, runner=workers))
        self.space = Space.of(self.models.network, total_unit)
        self.money = money(line, time_unit)
        network = self.models.network
        may_be_none = np.minimum(network.variables.least, network.variables.installed) == 0
        most = capacity_without_belts(network, may_be_none)
        self.bounds = Bounds(
            most.ceiling, most.limit, most.ceiling_without_stops, demand_rate(line, time_unit)
        )

    def of(self, line: Line) -> "Job":
        """Set up a changed line with the same method, settings and workers."""
        return Job(
            line, self.time_unit, self.models.asked, self.models.settings, self.workers, self.total_unit
        )

    @property
    def formula(self) -> CostFunction:
        """The line's formula, run on all the workers."""
        return self.on_workers(self.models.formula)

    def on_workers(self, formula: CostFunction) -> CostFunction:
        """Spread the batches of a formula, which costs about what the line's own does, over the workers."""
        designs_a_task = max(1, int(_TASK_SECONDS / self.models.abilities.seconds))
        return _ParallelFormula(formula, designs_a_task, self.workers)

    def shown_total(self, amount: float) -> str:
        """Write an amount of storage for a message, with its unit if it is a length."""
        if self.total_unit:
            return f"{amount:g} {self.total_unit}"
        return f"{amount:g}"

    def is_slow_to_simulate(self, sizes: Floats, beside: Floats) -> bool:
        """Tell whether `sizes` needs a far slower engine than `beside` does, as a very short conveyor may."""
        if not self.models.simulated or not self.models.network.parts:
            return False
        return self._simulation_cost(sizes) > _FAR_SLOWER * self._simulation_cost(beside)

    def _simulation_cost(self, sizes: Floats) -> float:
        planner = self.models.planner
        engine = planner.likely_engine(sizes[None], self.models.settings.precision / 2)
        return planner.cost(engine, sizes)


class _ParallelFormula:
    """A formula whose large batches go to the workers, in pieces that do not depend on how many there are."""

    def __init__(self, formula: CostFunction, designs_a_task: int, workers: Workers) -> None:
        self._formula = formula
        self._designs_a_task = designs_a_task
        self._workers = workers

    def __call__(self, sizes: Floats) -> Scores:
        pairs_of_tasks = len(sizes) // (2 * self._designs_a_task)
        if not pairs_of_tasks or self._workers.width == 1:
            return self._formula(sizes)
        pieces = np.array_split(sizes, min(2 * pairs_of_tasks, _MOST_TASKS))
        scored = self._workers.map(self._formula, [(piece,) for piece in pieces])
        return Scores(
            throughput=np.concatenate([piece.throughput for piece in scored]),
            mean_level=np.concatenate([piece.mean_level for piece in scored]),
        )
