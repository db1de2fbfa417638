"""Any station as one fluid machine with exponential stops of one kind.

The stand-in keeps the station's own output. What is left to choose is the length of its stops. Matching the
mean would be right for tiny buffers and matching the variance for huge ones. Buffers worth buying lie
between, so the stand-in matches the moment between the two: the sum of (stop length)^1.5 for each unit of
time down. Square roots of stop lengths, weighted by downtime, therefore average linearly.
"""

import math
from typing import NamedTuple

import numpy as np

from evaluators.capacity import capacity
from evaluators.network import Network
from scenarios.model.distributions import Repair


class OneMode(NamedTuple):
    rate: float
    downtime_ratio: float  # time down for each unit of time up
    mttr: float

    @property
    def rates(self) -> tuple[float, float, float]:
        """Speed, failure rate and repair rate."""
        return self.rate, self.downtime_ratio / self.mttr, 1 / self.mttr


def one_mode(network: Network, station: int) -> OneMode:
    """Parallel machines become one whose output has the same mean and variance."""
    machines = [_machine(network, j) for j in np.flatnonzero(network.machines.station == station).tolist()]
    if len(machines) == 1:
        return machines[0]
    rate = math.fsum(machine.rate for machine in machines)
    lost = math.fsum(m.rate * m.downtime_ratio / (1 + m.downtime_ratio) for m in machines)
    if not lost:
        return OneMode(rate, 0.0, 1 / rate)
    ratio = lost / math.fsum(m.rate / (1 + m.downtime_ratio) for m in machines)
    return OneMode(rate, ratio, sum(map(_variance, machines)) / _variance(OneMode(rate, ratio, 1.0)))


def _variance(machine: OneMode) -> float:
    return 2 * machine.rate**2 * machine.downtime_ratio * machine.mttr / (1 + machine.downtime_ratio) ** 3


def _machine(network: Network, machine: int) -> OneMode:
    cycle, rate, modes = capacity(network).cycle[machine], network.machines.rate[machine], network.modes
    # (time down for each part, square root of the stop length)
    stops = [
        (cycle * modes.mttr[k] / modes.mttf[k], math.sqrt(modes.mttr[k]) * _tail(modes.repair[k]))
        for k in range(network.machines.first[machine], network.machines.end[machine])
    ]
    if cv := network.stations.processing_cv[network.machines.station[machine]]:
        # Random processing acts as a faster machine with brief stops that give the same variance.
        stops.append((cycle * cv / (1 + cv), math.sqrt(cycle * cv * (1 + cv) / 2)))
        cycle /= 1 + cv
    down = sum(time for time, _ in stops)
    if not down:
        return OneMode(rate, 0.0, cycle)
    rate = rate if cycle == 1 / rate else 1 / cycle
    return OneMode(rate, down / cycle, (sum(time * root for time, root in stops) / down) ** 2)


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
