"""The throughput gained by improving each station in turn.

An improved station does everything `IMPROVEMENT` faster: its cycles, its wear and its repairs. It then meets the
same stops at the same parts, which keeps the comparison sharp, and its own output rises by just that share.
"""

from typing import NamedTuple

import numpy as np

from evaluators.decomposition.evaluator import Decomposition
from evaluators.exact.choice import exact
from evaluators.models import Models
from evaluators.network import Network
from evaluators.protocol import Floats
from evaluators.simulation.engines.lanes import LANES
from evaluators.simulation.estimate import half_width
from evaluators.simulation.evaluator import SHARED_ERROR
from evaluators.simulation.measuring import Measurement
from evaluators.simulation.replication import replicate

IMPROVEMENT = 0.05

_PURPOSE = 2
_REPLICATIONS = LANES
_LEAST_SECONDS = 0.005
_SPARE_SECONDS = 0.5  # that it may take beyond the work of the measurement itself
_LEAST_SETTLINGS, _MOST_SETTLINGS = 1.5, 1e4  # the length of a run, in what the line needs to settle
_TASK = 0.003  # seconds; shorter runs are handed out several at a time


class Gains(NamedTuple):
    method: str
    gain: Floats  # for each station
    ci95: Floats | None = None


def gains(models: Models, sizes: Floats, measured: Measurement) -> Gains:
    """Simulated if the line is, for about the work that `measured` took; by formula where that is too dear."""
    network, throughput = models.network, measured.performance.throughput
    speeds = 1 + IMPROVEMENT * np.eye(network.buffers + 2, network.buffers + 1, -1)  # as it is, and then each
    if models.simulated and not models.settings.runner.out_of_time:
        ratios = _simulated(models, speeds, sizes, measured.seconds)
        if ratios is not None:
            scores = throughput * (ratios - 1)
            return Gains(models.method, scores.mean(axis=1), np.array([half_width(row) for row in scores]))
    # The equivalent machine cannot take one station that is faster than the rest.
    model = exact if models.method == "exact" else Decomposition
    formulas = [model(_faster(network, each)) for each in speeds]
    base, *improved = (formula(sizes[None]).throughput[0] for formula in formulas)
    return Gains(formulas[0].method, throughput * (np.array(improved) / base - 1))


def _faster(network: Network, speeds: Floats) -> Network:
    times = 1 / speeds[network.station_of_mode]
    return network.scaled(rate=speeds[network.machines.station], mttf=times, mttr=times)


def _simulated(models: Models, speeds: Floats, sizes: Floats, seconds: float) -> Floats | None:
    """Each improved line's throughput over the line's own: (station, replication)."""
    planner, settings = models.planner, models.settings
    engine = planner.engine(sizes[None], SHARED_ERROR)
    cost, settling = planner.cost(engine, sizes) * len(speeds) * _REPLICATIONS, planner.settling(sizes)
    length = max(seconds / 2, _LEAST_SECONDS) / cost
    length = float(np.clip(length, _LEAST_SETTLINGS * settling, _MOST_SETTLINGS * settling))
    if length * cost > seconds + _SPARE_SECONDS * settings.effort:
        return None
    warm_up = min(settling, length / 3)
    run = planner.run(sizes, engine, warm_up, length - warm_up, 1)._replace(shares=False)
    seeds = settings.seeds(_PURPOSE, _REPLICATIONS)
    groups = np.array_split(speeds, int(np.clip(length * cost / _TASK, 2, len(speeds))))
    tasks = [(run._replace(speeds=each.repeat(len(seeds), axis=0)), seeds * len(each)) for each in groups]
    times = np.concatenate([tally.time for tally in settings.runner.map(replicate, tasks)]).reshape(
        len(speeds), -1
    )
    return times[0] / times[1:]
