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
from evaluators.protocol import Evaluator, Floats
from evaluators.simulation.engine_choice import for_throughput
from evaluators.simulation.engines.lanes import LANES
from evaluators.simulation.estimate import half_width
from evaluators.simulation.evaluator import SHARED_ERROR
from evaluators.simulation.measuring import Measurement
from evaluators.simulation.replication import replicate

IMPROVEMENT = 0.05

_PURPOSE = 2  # gives these runs random numbers of their own
_REPLICATIONS = LANES  # as many as an engine advances at once

# The work of all runs together is a share of what the measurement took, within bounds. All times are estimates.
_SHARE_OF_MEASUREMENT = 0.5
_LEAST_SECONDS = 0.005
_SPARE_SECONDS = 0.5  # that the shortest useful runs may take beyond the work of the measurement itself

# The length of a run, in multiples of the output that the line needs to settle.
_LEAST_SETTLINGS = 1.5
_MOST_SETTLINGS = 1e4
_LEAST_WARM_UPS = 3  # a run is at least so many times as long as its warm-up

_TASK_SECONDS = 0.003  # shorter runs are handed to the workers several at a time
_FEWEST_TASKS = 2


class Gains(NamedTuple):
    """The throughput that improving each station would add, and the method that found it."""

    method: str
    gain: Floats  # (stations,)
    ci95: Floats | None = None  # (stations,), if simulated


def gains(models: Models, sizes: Floats, measured: Measurement) -> Gains:
    """Find each station's gain at the design `sizes`, of which `measured` is the measurement.

    The gains of a simulated line are simulated too, with about as much work. Where that is too little, and on
    other lines, they come from a formula.
    """
    throughput = measured.performance.throughput
    stations = len(models.network.stations.names)
    # (1 + stations, stations): the line as it is, and then with each station improved.
    speeds = np.vstack([np.ones(stations), 1 + IMPROVEMENT * np.eye(stations)])

    if models.simulated and not models.settings.runner.out_of_time:
        ratios = _simulated_ratios(models, speeds, sizes, measured.seconds)
        if ratios is not None:
            samples = throughput * (ratios - 1)
            return Gains(models.method, samples.mean(axis=1), np.array([half_width(row) for row in samples]))

    formulas = [_formula(models.method, _at_speeds(models.network, row)) for row in speeds]
    throughputs = np.array([formula(sizes[None]).throughput[0] for formula in formulas])
    return Gains(formulas[0].method, throughput * (throughputs[1:] / throughputs[0] - 1))


def _formula(method: str, network: Network) -> Evaluator:
    """Return a formula for an improved line. The equivalent machine cannot take one station that is faster."""
    if method == "exact":
        return exact(network)
    return Decomposition(network)


def _at_speeds(network: Network, speeds: Floats) -> Network:
    """Return the line in which each station does everything `speeds` (stations,) times as fast."""
    time_scales = 1 / speeds[network.station_of_mode]
    return network.scaled(rate=speeds[network.machines.station], mttf=time_scales, mttr=time_scales)


def _simulated_ratios(
    models: Models, speeds: Floats, sizes: Floats, measured_seconds: float
) -> Floats | None:
    """Return each improved line's throughput over the line's own, on the same seeds: (stations, replications).

    Returns None if even the shortest useful runs would take too long.
    """
    planner = models.planner
    settings = models.settings
    engine = for_throughput(planner, sizes, SHARED_ERROR, settings.runner)
    seconds_per_unit = planner.cost(engine, sizes) * len(speeds) * _REPLICATIONS
    settling = planner.settling(sizes)

    affordable = max(measured_seconds * _SHARE_OF_MEASUREMENT, _LEAST_SECONDS) / seconds_per_unit
    length = float(np.clip(affordable, _LEAST_SETTLINGS * settling, _MOST_SETTLINGS * settling))
    seconds = length * seconds_per_unit
    if seconds > measured_seconds + _SPARE_SECONDS * settings.effort:
        return None

    warm_up = min(settling, length / _LEAST_WARM_UPS)
    run = planner.run(sizes, engine, warm_up, length - warm_up, 1)._replace(idle_times=False)
    seeds = settings.seeds(_PURPOSE, _REPLICATIONS)
    task_count = int(np.clip(seconds / _TASK_SECONDS, _FEWEST_TASKS, len(speeds)))
    tasks = []
    for rows in np.array_split(speeds, task_count):
        every_row_on_every_seed = run._replace(speeds=rows.repeat(len(seeds), axis=0))
        tasks.append((every_row_on_every_seed, seeds * len(rows)))

    tallies = settings.runner.map(replicate, tasks)
    times = np.concatenate([tally.time for tally in tallies]).reshape(len(speeds), -1)
    return times[0] / times[1:]
