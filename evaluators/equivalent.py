"""The equivalent machine of Van Oudheusden and Janssens, "Availability of three-machine two-buffer systems".

The first two machines and their buffer become one machine with Malathronas' availability (formula 3), a repair
rate that is weighted by which of the two stopped it (4), and the failure rate that follows (5). That machine
meets the next (6), and so on.
"""

from typing import ClassVar

import numpy as np

from evaluators import traits
from evaluators.compiled import kernel
from evaluators.fluid_pair import solve_pair
from evaluators.network import Network, network_of
from evaluators.protocol import Abilities, Floats, Performance, Scores
from scenarios.model.scenario import Line
from scenarios.model.traits import BEYOND_FORMULAS, Trait

_SAME_SPEED = 1e-9  # a relative difference that is only the rounding of a rate written in other units

# The estimated cost of a design, by which searches plan their work. It is raised for long lines in proportion
# to their buffers, up to a bound.
_SECONDS_PER_DESIGN = 1e-6
_SECONDS_PER_SQUARED_BUFFER = 3e-7
_LONG_LINE_BUFFERS = 10
_MOST_LONG_LINE_FACTOR = 2.5


class EquivalentMachineModel:
    """The evaluator for single machines of one speed. It gives only throughput and the mean up and down times."""

    method: ClassVar[str] = "equivalent"

    def __init__(self, line: Line | Network) -> None:
        network = network_of(line)
        self.network = network
        self._check_assumptions()
        machines = len(network.machines.rate)
        self._speed = float(network.machines.rate[0])
        self._failure_rates = np.bincount(network.modes.machine, 1 / network.modes.mttf, machines).astype(
            float
        )
        # A machine that never fails may have any positive repair rate.
        self._repair_rates = np.divide(
            self._failure_rates, network.downtime_ratio, out=np.ones(machines), where=self._failure_rates > 0
        )

    @property
    def abilities(self) -> Abilities:
        buffers = self.network.buffers
        long_line_factor = min(max(buffers / _LONG_LINE_BUFFERS, 1), _MOST_LONG_LINE_FACTOR)
        seconds = _SECONDS_PER_DESIGN + _SECONDS_PER_SQUARED_BUFFER * buffers**2 * long_line_factor
        return Abilities(seconds=seconds)

    def __call__(self, sizes: Floats) -> Scores:
        failure_rate, repair_rate = self._rates_of_line(sizes).T
        throughput = self._speed * repair_rate / (repair_rate + failure_rate)
        return Scores(throughput, np.full(np.shape(sizes), np.nan))

    def performance(self, sizes: Floats) -> Performance:
        failure_rate, repair_rate = self._rates_of_line(np.reshape(sizes, (1, -1)))[0].tolist()
        spells = None
        if failure_rate:
            spells = (1 / failure_rate, 1 / repair_rate)
        return Performance(
            throughput=self._speed * repair_rate / (repair_rate + failure_rate),
            equivalent_spells=spells,
            warnings=tuple(self._warnings()),
        )

    def _check_assumptions(self) -> None:
        """Refuse a line that the paper does not cover, with the reason."""
        network = self.network
        traits.refuse_any(network, self.method, *BEYOND_FORMULAS)
        traits.refuse_any(network, self.method, Trait.PARALLEL)
        traits.refuse_any(network, self.method, Trait.RANDOM_PROCESSING)
        if network.timed:
            traits.refuse(network, self.method, "machines that fail while they wait (failures: time)")
        names = network.stations.names
        rates = network.machines.rate
        for station, name in enumerate(names):
            if abs(rates[station] / rates[0] - 1) > _SAME_SPEED:
                speeds = f"'{names[0]}' has rate {rates[0]:g}, '{name}' {rates[station]:g}"
                traits.refuse(network, self.method, f"unequal speeds ({speeds})")
            if network.stations.restarts[station] and station in network.station_of_mode:
                traits.refuse(network, self.method, f"parts that restart (at '{name}')")

    def _rates_of_line(self, sizes: Floats) -> Floats:
        """Return the failure rate and the repair rate of the line as one machine: (designs, 2)."""
        volumes = np.ascontiguousarray(sizes, dtype=float) / self._speed
        if volumes.shape[1:] != (self.network.buffers,):
            raise ValueError(
                f"Sizes must have the shape (designs, {self.network.buffers}), not {volumes.shape}"
            )
        rates = np.empty((len(volumes), 2))
        _fold(self._failure_rates, self._repair_rates, volumes, rates)
        return rates

    def _warnings(self) -> list[str]:
        warnings = [
            f"The equivalent machine uses only the mean of {trait}."
            for trait in traits.found(self.network, Trait.MODES, Trait.SHAPED_REPAIRS, Trait.SAMPLED_LIVES)
        ]
        if self.network.parts:
            warnings.append("The equivalent machine approximates parts as a flow.")
        if self.network.buffers > 2:
            warnings.append(
                "The equivalent machine is pessimistic on long lines: by about 2% at 5 stations, 8% at 10 and "
                "17% at 20. Check the figure with --method simulation."
            )
        return warnings


@kernel
def _fold(tau: Floats, mu: Floats, volumes: Floats, folded: Floats) -> None:
    """Fold the line into one machine with failure rate tau_e and repair rate mu_e, once for each design.

    Take the machine so far and the next one. With A their availability, S the share of time that the next is
    starved and D = A tau / mu the share that it is down, the two become one machine with

        mu_e = (S mu_e + D mu) / (S + D),    tau_e = (S + D) mu_e / A.

    A machine that never fails joins the buffers on its two sides, which is the paper's second special case.

    Arrays:
        tau: (stations,), the failure rates, 1 / mttf.
        mu: (stations,), the repair rates, 1 / mttr.
        volumes: (designs, buffers), the paper's V: each buffer's size over the speed.
        folded: (designs, 2), which receives tau_e and mu_e.
    """
    for design in range(len(volumes)):
        tau_e = tau[0]
        mu_e = mu[0]
        volume = 0.0
        for i in range(1, len(tau)):
            volume += volumes[design, i - 1]
            if tau[i] > 0:
                pair = solve_pair(1.0, tau_e, mu_e, 1.0, tau[i], mu[i], volume, False)
                availability = pair.throughput
                down = availability * tau[i] / mu[i]
                mu_e = (pair.starved * mu_e + down * mu[i]) / (pair.starved + down)
                tau_e = (pair.starved + down) * mu_e / availability
                volume = 0.0
        folded[design, 0] = tau_e
        folded[design, 1] = mu_e
