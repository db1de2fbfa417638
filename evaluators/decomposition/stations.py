"""Any station as one fluid machine with exponential stops of one kind.

The stand-in keeps the station's own output. What is left to choose is the length of its stops. Matching the
mean would be right for tiny buffers and matching the variance for huge ones. Buffers worth buying lie
between, so the stand-in matches the moment between the two: the sum of (stop length)^1.5 for each unit of
time down. Square roots of stop lengths, weighted by downtime, therefore average linearly.

A machine is four figures, each for the cycles that go into one unit of the line's output.
"""

import math

import numpy as np

from evaluators.capacity import capacity
from evaluators.network import Network
from evaluators.protocol import Floats, Integers
from scenarios.model.values.distributions import Repair

RUN = 0  # time running
DOWN = 1  # time down
ROOTED = 2  # that time down, times the square root of the length of a stop
JITTER = 3  # the variance of the time running
FIGURES = 4

Machine = tuple[float, float, float, float]

_TINY = 1e-300  # divides in place of 0, where the numerator is 0 too


def as_machines(network: Network, mttf: Floats, mttr: Floats) -> Floats:
    """(rows, stations, FIGURES), for an `mttf` and an `mttr` of (rows, modes).

    Parallel machines become one whose output has the same mean and variance. A machine of speed u, with a ratio
    r of time down to time up and stops of length s, makes u / (1 + r) with a variance of 2 u^2 r s / (1 + r)^3.
    """
    machines, modes, found = network.machines, network.modes, capacity(network)

    def by_machine(values: Floats) -> Floats:
        return summed(values, modes.machine, len(machines.rate))

    def by_station(values: Floats) -> Floats:
        return np.add.reduceat(values, network.stations.first, axis=-1)

    speed, ratio = 1 / found.cycle, by_machine(mttr / mttf)
    root = by_machine(mttr / mttf * np.sqrt(mttr) * _shapes(network)) / np.maximum(ratio, _TINY)
    made = speed / (1 + ratio)
    variance = by_station(speed**2 * ratio * root**2 / (1 + ratio) ** 3)

    speed_of_all, ratio_of_all = by_station(speed), by_station(made * ratio) / by_station(made)
    stop = variance * (1 + ratio_of_all) ** 3 / np.maximum(speed_of_all**2 * ratio_of_all, _TINY)
    figures = np.empty((*stop.shape, FIGURES))
    figures[..., RUN] = found.cycles / speed_of_all
    figures[..., DOWN] = figures[..., RUN] * ratio_of_all
    figures[..., ROOTED] = figures[..., DOWN] * np.sqrt(stop)
    figures[..., JITTER] = found.cycles * (network.stations.processing_cv / speed_of_all) ** 2
    return figures


def summed(values: Floats, groups: Integers, count: int) -> Floats:
    """The sums of `values` over each of `count` groups, along the last axis. A group may be empty."""
    sums = np.zeros((*values.shape[:-1], count))
    np.add.at(sums.T, groups, values.T)
    return sums


def _shapes(network: Network) -> Floats:
    """For each mode, the square root of how much longer its stops seem than exponential ones at random times.

    The variance of a machine's output goes with the sum of the squared CVs of its repairs and its lives. A buffer
    far larger than a stop feels that in full, and a tiny one does not care when stops come: the stand-in takes
    the mean of the two.
    """
    modes = network.modes
    spread = (modes.repair_cv**2 + modes.life_cv**2) / (modes.repair_cv**2 + 1)
    return np.array([_tail(repair) for repair in modes.repair]) * np.sqrt((1 + spread) / 2)


def _tail(repair: Repair) -> float:
    """E[R^1.5] of a repair time with mean 1, over that of an exponential one."""
    if repair.is_exponential:
        return 1.0
    if repair.samples:
        samples = np.array(repair.samples)
        moment = float(np.mean((samples / samples.mean()) ** 1.5))
    elif repair.gamma:
        shape = repair.gamma**-2
        moment = math.exp(math.lgamma(shape + 1.5) - math.lgamma(shape)) / shape**1.5
    else:
        moment = (1 + repair.cv**2) ** 0.375
    return moment / math.gamma(2.5)
