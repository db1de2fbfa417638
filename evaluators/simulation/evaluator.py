"""Simulation as a cost function: every design meets the same failures and processing times."""

import math
from typing import ClassVar

import numpy as np

from evaluators.protocol import Abilities, Floats, Integers, Performance, Scores
from evaluators.simulation.engines.lanes import LANES
from evaluators.simulation.measuring import Settings, measure
from evaluators.simulation.performance import averages, mean_levels
from evaluators.simulation.planning import Planner
from evaluators.simulation.replication import Engine, Run, replicate
from scenarios.model.scenario import Line

SHARED_ERROR = 0.01  # of treating parts as a flow; common to all designs, so it cancels between them

_DOUBTED_ERROR = 0.02  # beyond this, a flow flatters a design, and its score is cut by the excess
_REPLICATIONS, _PHASED_REPLICATIONS = 2, 16  # with few sets of phases, a search would fit its sizes to them
_SETTLINGS = 20  # the least length of a sample, in what the line without buffers needs to settle
_WARM_UP = 0.2  # the most, as a share of the length
_TASK = 0.005  # seconds; handing out less costs more than it saves
_ON_ONE_DRAW = 8 * LANES  # designs of the recursion in one task, so that they share the cost of drawing
# Times the others', the most for a design that is too large for their engine, or moves in bursts.
_STRAY_COST = 4
_SPARE_STEPS = 2000  # of the flow, so that chance never cuts a short sample


class Simulation:
    """Scores are one short sample, the same for every design: good for telling designs apart, rough as figures.

    `performance` is a fresh run to the precision in `settings`.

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
        self._planner = planner = line if isinstance(line, Planner) else Planner(line)
        self._settings = settings or Settings()
        self._seeds = self._settings.seeds(
            purpose, _PHASED_REPLICATIONS if planner.noise.phased else _REPLICATIONS
        )
        around = np.array(planner.network.variables.installed if around is None else around, dtype=float)
        engine = planner.engine(around[None], SHARED_ERROR, shared=True)
        stations = planner.network.buffers + 1
        length = max(planner.noise.total / stations / noise**2, _SETTLINGS * planner.settling(0 * around))
        if engine is not Engine.FLUID and planner.noise.by_machine[:, 0].any():
            length = max(length, 1 / noise**2)  # tiny buffers differ part by part
        length = min(length, seconds / planner.cost(engine, around, shared=True)) / len(self._seeds)
        run = planner.run(around, engine, min(planner.settling(around), _WARM_UP * length), length, 1)
        steps = _SPARE_STEPS + _STRAY_COST * planner.flow_steps(around) * run.batches.lengths.sum()
        self._run = run._replace(shares=False, cut_at=int(min(steps, 2**62)))
        self.cost = self._cost(engine)

    @property
    def abilities(self) -> Abilities:
        return Abilities(seconds=self.cost)

    def __call__(self, sizes: Floats) -> Scores:
        sizes = np.array(sizes, dtype=float)
        groups = self._groups(sizes, np.flatnonzero(~self._planner.network.locks(sizes)))
        tasks = [(self._prepared(engine, sizes[rows]), self._seeds) for engine, rows in groups]
        throughput, level = np.zeros(len(sizes)), np.zeros(sizes.shape)
        for (_, rows), scores in zip(groups, self._settings.runner.map(_race, tasks), strict=True):
            throughput[rows], level[rows] = scores
        if self._run.engine is Engine.FLUID:
            throughput *= 1 - np.maximum(self._planner.flow_error(sizes) - _DOUBTED_ERROR, 0)
        return Scores(throughput, level)

    def performance(self, sizes: Floats) -> Performance:
        return measure([(self._planner, np.array(sizes, dtype=float))], self._settings)[0].performance

    def _cost(self, engine: Engine) -> float:
        return (
            len(self._seeds)
            * self._planner.cost(engine, self._run.sizes, shared=True)
            * float(self._run.batches.lengths.sum())
        )

    def _groups(self, sizes: Floats, rows: Integers) -> list[tuple[Engine, Integers]]:
        """The designs of each task."""
        engine, strays = self._run.engine, rows[:0]
        step = math.ceil(_TASK / self.cost)
        if engine is Engine.FLUID:
            step += -step % math.ceil(LANES / len(self._seeds))
        elif engine is Engine.RECURSION:
            step = LANES * math.ceil(min(max(step, len(rows) / 2), max(step, _ON_ONE_DRAW)) / LANES)
            if len(rows) and self._planner.engine_of_parts(sizes[rows]) is not engine:
                fits = np.array([self._planner.engine_of_parts(sizes[[row]]) is engine for row in rows])
                rows, strays = rows[fits], rows[~fits]
        groups = [(engine, rows[start : start + step]) for start in range(0, len(rows), step)]
        return groups + [(Engine.EVENTS, strays[[k]]) for k in range(len(strays))]

    def _prepared(self, engine: Engine, sizes: Floats) -> Run:
        run = self._run._replace(sizes=sizes, engine=engine)
        if engine is self._run.engine:
            return run
        share = min(1.0, _STRAY_COST * self.cost / self._cost(engine))
        return run._replace(batches=run.batches._replace(lengths=np.ceil(run.batches.lengths * share)))


def _race(run: Run, seeds: list[int]) -> Scores:
    """Each of the run's designs on each of the seeds."""
    count = len(run.sizes)
    tally = replicate(
        run._replace(sizes=np.tile(run.sizes, (len(seeds), 1))), np.repeat(np.array(seeds, np.uint64), count)
    )
    made, time, sums = (
        each.reshape(len(seeds), count, -1).sum(axis=0) for each in (tally.made, tally.time, tally.sums)
    )
    return Scores((made / time)[:, 0], mean_levels(run, averages(run.network, sums).stores[..., 0]))
