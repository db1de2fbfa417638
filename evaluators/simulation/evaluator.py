"""Simulation as a cost function: every design meets the same failures and processing times."""

import math
from typing import ClassVar

import numpy as np
from numpy.typing import NDArray

from evaluators.protocol import Floats, Performance, Scores
from evaluators.simulation.engines.recursion import LANES
from evaluators.simulation.measuring import Settings, measure
from evaluators.simulation.planning import Planner
from evaluators.simulation.replication import Engine, Run, race
from scenarios.model.scenario import Line

_REPLICATIONS = 2
SHARED_ERROR = 0.01  # of treating parts as a flow; common to all designs, so it cancels between them
_TASK = 0.01  # seconds
_RING_MEMORY = 2**21  # departure times that one task may keep


class Simulation:
    """Scores are one short sample, the same for every design: good for telling designs apart, rough as figures.

    `performance` is a fresh run to the precision in `settings`.

    Args:
        around: a design like those to be scored, which sets the start and the warm-up. Default: as installed.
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
        self._seeds = self._settings.seeds(purpose, _REPLICATIONS)
        around = np.array(planner.network.variables.installed if around is None else around, dtype=float)
        (engine,) = planner.engines(around[None], SHARED_ERROR)
        settling = planner.settling(around)
        length = max(
            planner.noise.total / len(planner.network.stations.names) / noise**2,
            20 * planner.settling(0 * around),
        )
        if engine is not Engine.FLUID and planner.noise.processing.any():
            length = max(length, 1 / noise**2)  # tiny buffers differ part by part
        length = min(length, seconds / planner.cost(engine, shared=True)) / _REPLICATIONS
        self._run = planner.run(around, engine, min(settling, length / 5), length, 1)
        self.cost = self._cost(engine)

    def __call__(self, sizes: Floats) -> Scores:
        sizes = np.array(sizes, dtype=float)
        engines = np.array(self._planner.engines(sizes, SHARED_ERROR))
        groups = [
            (engine, rows)
            for engine in Engine
            for rows in self._groups(engine, np.flatnonzero(engines == engine), sizes)
        ]
        runs = [self._prepared(engine, sizes[rows]) for engine, rows in groups]
        raced = iter(self._settings.runner.map(race, [(run, seed) for run in runs for seed in self._seeds]))
        throughput, level = np.empty(len(sizes)), np.empty(sizes.shape)
        for (_, rows), run in zip(groups, runs, strict=True):
            time, stock = (
                np.sum(sums, axis=0) for sums in zip(*[next(raced) for _ in self._seeds], strict=True)
            )
            throughput[rows], level[rows] = _REPLICATIONS * run.batches[-1] / time, stock / time[:, None]
        return Scores(throughput, level)

    def performance(self, sizes: Floats) -> Performance:
        return measure([(self._planner, np.array(sizes, dtype=float))], self._settings)[0].performance

    def _cost(self, engine: Engine) -> float:
        return _REPLICATIONS * self._planner.cost(engine, shared=True) * float(self._run.batches.sum())

    def _prepared(self, engine: Engine, sizes: Floats) -> Run:
        run = self._run._replace(sizes=sizes, engine=engine)
        if engine is Engine.FLUID or self._run.engine is engine:
            return run
        # A stray design that needs a slower engine than the others gets no more time than they do.
        share = min(1.0, 4 * self.cost / self._cost(engine))
        return run._replace(levels=0 * run.levels, batches=np.ceil(run.batches * share))

    def _groups(self, engine: Engine, rows: NDArray[np.intp], sizes: Floats) -> list:
        size = math.ceil(_TASK / min(self._cost(engine), 4 * self.cost))
        if engine is Engine.RECURSION and len(rows):
            fits = _RING_MEMORY // (2 * (sizes[rows].max(initial=0) + 2) * (sizes.shape[1] + 2) * LANES)
            size = LANES * int(np.clip(fits, 1, max(8, size // LANES)))
        return [rows[start : start + size] for start in range(0, len(rows), size)]
