"""Any station as one fluid machine with exponential stops of one kind.

That machine keeps the station's own output. What is left to choose is the length of its stops. Matching the
mean would be right for tiny buffers and matching the variance for huge ones. Buffers worth buying lie
between, so it matches the moment between the two: the sum of (stop length)^1.5 for each unit of time down.
Square roots of stop lengths, weighted by downtime, therefore average linearly.
"""

import math
from typing import NamedTuple

import numpy as np

from evaluators.capacity import capacity
from evaluators.decomposition.arrays import TINY, sum_by_group
from evaluators.network import Network
from evaluators.protocol import Floats
from scenarios.model.values.distributions import Repair


class MachineTimes(NamedTuple):
    """The four figures that describe a machine, over the cycles that go into one unit of the line's output."""

    run: float  # the time running
    down: float  # the time down
    weighted_down: float  # that time down, times the square root of the length of a stop
    variance: float  # of the time running


# In an array, the same figures lie along an axis of length FIGURES.
RUN, DOWN, WEIGHTED_DOWN, VARIANCE = range(4)
FIGURES = 4


def as_machines(network: Network, mttf: Floats, mttr: Floats) -> Floats:
    """Return each station as one machine: (rows, stations, FIGURES), for an `mttf` and an `mttr` of (rows, modes).

    Parallel machines become one whose output has the same mean and variance. A machine of speed u, with a ratio
    r of time down to time up and stops of length s, makes u / (1 + r) with a variance of 2 u^2 r s / (1 + r)^3.
    """
    line_capacity = capacity(network)

    def sum_by_machine(of_modes: Floats) -> Floats:
        return sum_by_group(of_modes, network.modes.machine, len(network.machines.rate))

    def sum_by_station(of_machines: Floats) -> Floats:
        return np.add.reduceat(of_machines, network.stations.first, axis=-1)

    speed = 1 / line_capacity.cycle_time
    ratio = sum_by_machine(mttr / mttf)
    weighted_ratio = sum_by_machine(mttr / mttf * np.sqrt(mttr) * _shape_factors(network))
    root_of_stop = weighted_ratio / np.maximum(ratio, TINY)
    output = speed / (1 + ratio)

    station_speed = sum_by_station(speed)
    station_ratio = sum_by_station(output * ratio) / sum_by_station(output)
    half_variance = sum_by_station(speed**2 * ratio * root_of_stop**2 / (1 + ratio) ** 3)
    stop_length = (
        half_variance * (1 + station_ratio) ** 3 / np.maximum(station_speed**2 * station_ratio, TINY)
    )

    figures = np.empty((*stop_length.shape, FIGURES))
    figures[..., RUN] = line_capacity.cycles / station_speed
    figures[..., DOWN] = figures[..., RUN] * station_ratio
    figures[..., WEIGHTED_DOWN] = figures[..., DOWN] * np.sqrt(stop_length)
    figures[..., VARIANCE] = line_capacity.cycles * (network.stations.processing_cv / station_speed) ** 2
    return figures


def _shape_factors(network: Network) -> Floats:
    """For each mode, return the square root of how much longer its stops seem than exponential ones at random times.

    The variance of a machine's output goes with the sum of the squared CVs of its repairs and its lives. A buffer
    far larger than a stop feels the lives' part in full, and a tiny one does not care when stops come. The mean
    of the two is taken.
    """
    modes = network.modes
    of_repairs = np.array([_moment_over_exponential(repair) for repair in modes.repair])
    of_lives = (modes.repair_cv**2 + modes.life_cv**2) / (modes.repair_cv**2 + 1)
    return of_repairs * np.sqrt((1 + of_lives) / 2)


def _moment_over_exponential(repair: Repair) -> float:
    """Return E[R^1.5] of a repair time R with mean 1, over that of an exponential one, which is Gamma(2.5)."""
    if repair.is_exponential:
        return 1.0
    if repair.samples:
        samples = np.array(repair.samples)
        moment = float(np.mean((samples / samples.mean()) ** 1.5))
    elif repair.gamma:
        shape = repair.gamma**-2
        moment = math.exp(math.lgamma(shape + 1.5) - math.lgamma(shape)) / shape**1.5
    else:  # lognormal or constant, where E[R^k] = (1 + cv^2)^(k (k - 1) / 2)
        moment = (1 + repair.cv**2) ** 0.375
    return moment / math.gamma(2.5)
