"""Simulation as a cost function: every design meets the same failures and processing times."""

import math
from typing import ClassVar

import numpy as np

from evaluators.protocol import Abilities, Floats, Integers, Performance, Scores
from evaluators.simulation.engine_choice import for_throughput
from evaluators.simulation.engines.lanes import LANES
from evaluators.simulation.measuring import Settings, measure
from evaluators.simulation.performance import averages, mean_levels
from evaluators.simulation.planning import Planner
from evaluators.simulation.replication import Engine, Run, replicate
from scenarios.model.scenario import Line

SHARED_ERROR = 0.01  # of treating parts as a flow; common to all designs, so it cancels between them

_FLATTERING_ERROR = 0.02  # beyond this, a flow flatters a design, and its score is cut by the excess
_REPLICATIONS = 2  # a sample needs no interval, so its work goes into length
_PHASED_REPLICATIONS = 16  # with few sets of phases, a search would fit its sizes to them
_SETTLINGS = 20  # the least length of a sample, in what the line without buffers needs to settle
_WARM_UP = 0.2  # the most, as a share of the length
_TASK = 0.005  # seconds; handing out less costs more than it saves
_ON_ONE_DRAW = 8 * LANES  # designs of the recursion in one task, so that they share the cost of drawing
# The most that one design may cost, in times the usual: if it is too large for the others' engine, or moves in bursts.
_OUTLIER_COST = 4
_SPARE_STEPS = 2000  # of the flow, so that chance never cuts a short sample
_LARGEST_COUNT = 2**62  # of steps, which must fit a kernel's integer


class Simulation:
    """An evaluator whose scores are one short sample, the same for every design.

    They are good for telling designs apart, and rough as figures. `performance` is a fresh run to the precision in
    `settings`.

    Args:
        around: a design like those to be scored, which sets the engine, the start and the warm-up. Default: as
            installed.
        purpose: picks the random numbers.
        noise: the relative standard deviation that one typical station may add to a score.
        seconds: the most that one score may cost.
    """

    method: ClassVar[str] = "simulation"

    def __init__(
        self,
        line: Line | Planner,
        settings: Settings | None = None,
        *,
        around: Floats | None = None,
        purpose: int = 1,
        noise: float = 0.002,
        seconds: float = 0.1,
    ) -> None:
        self._planner = line if isinstance(line, Planner) else Planner(line)
        self._settings = settings or Settings()
        replications = _REPLICATIONS
        if self._planner.noise.phased:
            replications = _PHASED_REPLICATIONS
        self._seeds = self._settings.seeds(purpose, replications)
        if around is None:
            around = self._planner.network.variables.installed
        self._run = self._planned(np.array(around, dtype=float), noise, seconds)
        self.cost = self._cost(self._run.engine)

    @property
    def abilities(self) -> Abilities:
        return Abilities(seconds=self.cost)

    def __call__(self, sizes: Floats) -> Scores:
        sizes = np.array(sizes, dtype=float)
        running = np.flatnonzero(~self._planner.network.locks(sizes))
        groups = self._groups(sizes, running)
        tasks = [(self._run_of(engine, sizes[rows]), self._seeds) for engine, rows in groups]
        throughput = np.zeros(len(sizes))
        level = np.zeros(sizes.shape)
        for (_, rows), scores in zip(groups, self._settings.runner.map(_scores, tasks), strict=True):
            throughput[rows] = scores.throughput
            level[rows] = scores.mean_level
        if self._run.engine is Engine.FLUID:
            throughput *= 1 - np.maximum(self._planner.flow_error(sizes) - _FLATTERING_ERROR, 0)
        return Scores(throughput, level)

    def performance(self, sizes: Floats) -> Performance:
        (measured,) = measure([(self._planner, np.array(sizes, dtype=float))], self._settings)
        return measured.performance

    def _planned(self, around: Floats, noise: float, seconds: float) -> Run:
        """The run that every design gets: long enough to bring the noise down to `noise`, if `seconds` allow."""
        planner = self._planner
        engine = for_throughput(planner, around, SHARED_ERROR, self._settings.runner, shared=True)
        stations = planner.network.buffers + 1
        length = max(planner.noise.total / stations / noise**2, _SETTLINGS * planner.settling(0 * around))
        if engine is not Engine.FLUID and planner.noise.by_machine[:, 0].any():
            length = max(length, 1 / noise**2)  # With random cycles, tiny buffers differ part by part.
        length = min(length, seconds / planner.cost(engine, around, shared=True)) / len(self._seeds)
        warm_up = min(planner.settling(around), _WARM_UP * length)
        run = planner.run(around, engine, warm_up, length, 1)
        steps = _SPARE_STEPS + _OUTLIER_COST * planner.flow_steps(around) * run.batches.lengths.sum()
        return run._replace(idle_times=False, cut_at=int(min(steps, _LARGEST_COUNT)))

    def _cost(self, engine: Engine) -> float:
        """The estimated seconds for one score on `engine`."""
        a_unit = self._planner.cost(engine, self._run.sizes, shared=True)
        return len(self._seeds) * a_unit * float(self._run.batches.lengths.sum())

    def _groups(self, sizes: Floats, rows: Integers) -> list[tuple[Engine, Integers]]:
        """The engine of each task, and the rows of `sizes` that it scores."""
        engine = self._run.engine
        step = self._designs_in_a_task(len(rows))
        too_large = rows[:0]
        if engine is Engine.RECURSION and len(rows) and not self._fits_recursion(sizes[rows]):
            fits = np.array([self._fits_recursion(sizes[[row]]) for row in rows])
            too_large = rows[~fits]
            rows = rows[fits]
        groups = [(engine, rows[start : start + step]) for start in range(0, len(rows), step)]
        return groups + [(Engine.EVENTS, np.array([row])) for row in too_large]

    def _fits_recursion(self, designs: Floats) -> bool:
        return self._planner.engine_of_parts(designs) is Engine.RECURSION

    def _designs_in_a_task(self, designs: int) -> int:
        """Enough to be worth handing out, and to fill the engine's lanes."""
        least = math.ceil(_TASK / self.cost)
        if self._run.engine is Engine.FLUID:
            filling_the_lanes = math.ceil(LANES / len(self._seeds))
            return filling_the_lanes * math.ceil(least / filling_the_lanes)
        if self._run.engine is Engine.RECURSION:
            for_two_cores = min(designs / 2, _ON_ONE_DRAW)
            return LANES * math.ceil(max(least, for_two_cores) / LANES)
        return least

    def _run_of(self, engine: Engine, sizes: Floats) -> Run:
        """The run of some designs. It is cut short on an engine that is far slower than the usual one."""
        run = self._run._replace(sizes=sizes, engine=engine)
        if engine is self._run.engine:
            return run
        share = min(1.0, _OUTLIER_COST * self.cost / self._cost(engine))
        return run._replace(batches=run.batches._replace(lengths=np.ceil(run.batches.lengths * share)))


def _scores(run: Run, seeds: list[int]) -> Scores:
    """Run each of the run's designs on each of the seeds, and score each design over all of them."""
    designs = len(run.sizes)
    every_pair = run._replace(sizes=np.tile(run.sizes, (len(seeds), 1)))
    tally = replicate(every_pair, np.repeat(np.array(seeds, np.uint64), designs))

    def by_design(values: Floats) -> Floats:
        return values.reshape(len(seeds), designs, -1).sum(axis=0)

    throughput = (by_design(tally.made) / by_design(tally.time))[:, 0]
    stock = averages(run.network, by_design(tally.sums)).stores[..., 0]
    return Scores(throughput, mean_levels(run, stock))
