"""The throughput gained by improving each station in turn.

An improved station does everything `IMPROVEMENT` faster: its cycles, its wear and its repairs. It then meets the
same stops at the same parts, which keeps the comparison sharp, and its own output rises by just that share.
"""

from typing import NamedTuple

import numpy as np

from evaluators.models import FORMULAS, Models
from evaluators.network import network_of
from evaluators.protocol import Floats
from evaluators.simulation.engines.tables import layout
from evaluators.simulation.estimate import half_width
from evaluators.simulation.evaluator import SHARED_ERROR
from evaluators.simulation.measuring import Measurement
from evaluators.simulation.replication import replicate
from scenarios.model.scaling import scaled_line
from scenarios.model.scenario import Line

IMPROVEMENT = 0.05

_PURPOSE = 2
_REPLICATIONS = 8
_LEAST_SECONDS = 0.02
_SPARE_SECONDS = 0.5  # that it may take beyond the work of the measurement itself


class Gains(NamedTuple):
    method: str
    gain: Floats  # for each station
    ci95: Floats | None = None


def gains(models: Models, sizes: Floats, measured: Measurement) -> Gains:
    """Simulated if the line is, for about the work that `measured` took; by formula where that is too dear."""
    faster = 1 + IMPROVEMENT
    lines = [
        scaled_line(models.line, [i], rate=faster, mttf=1 / faster, mttr=1 / faster)
        for i in range(len(models.line.stations))
    ]
    if models.simulated and not models.settings.runner.out_of_time:
        ratios = _simulated(models, lines, sizes, measured.seconds)
        if ratios is not None:
            scores = measured.performance.throughput * (ratios - 1)
            return Gains(models.method, scores.mean(axis=1), np.array([half_width(row) for row in scores]))
    # The equivalent machine cannot take one station that is faster than the rest.
    method = "exact" if models.method == "exact" else "decomposition"
    base, *improved = (FORMULAS[method](line)(sizes[None]).throughput[0] for line in (models.line, *lines))
    return Gains(method, measured.performance.throughput * (np.array(improved) / base - 1))


def _simulated(models: Models, lines: list[Line], sizes: Floats, seconds: float) -> Floats | None:
    """Each improved line's throughput over the line's own: (station, replication)."""
    planner, settings = models.planner, models.settings
    (engine,) = planner.engines(sizes[None], SHARED_ERROR)
    cost = planner.cost(engine) * (len(lines) + 1) * _REPLICATIONS
    settling = planner.settling(sizes)
    length = float(np.clip(max(seconds / 2, _LEAST_SECONDS) / cost, 1.5 * settling, 1e4 * settling))
    if length * cost > seconds + _SPARE_SECONDS * settings.effort:
        return None
    warm_up = min(settling, length / 3)
    run = planner.run(sizes, engine, warm_up, length - warm_up, 1)
    runs = [run, *(run._replace(layout=layout(network_of(line))) for line in lines)]
    seeds = settings.seeds(_PURPOSE, _REPLICATIONS)
    base, *improved = (t.time[:, 0] for t in settings.runner.map(replicate, [(run, seeds) for run in runs]))
    return base / np.array(improved)
