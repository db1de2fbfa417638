"""The equivalent machine of Van Oudheusden and Janssens, "Availability of three-machine two-buffer systems".

The first two machines and their buffer become one machine with Malathronas' availability (formula 3), a
repair rate weighted by the causes of its stops (4) and the failure rate that follows (5). That machine meets
the next (6), and so on. The paper's tau is 1/mttf, its mu 1/mttr, and its V the buffer over the rate.
"""

from typing import ClassVar

import numpy as np

from evaluators import traits
from evaluators.compiled import kernel
from evaluators.fluid_pair import solve_pair
from evaluators.network import Network, network_of
from evaluators.protocol import Abilities, Floats, Performance, Scores
from scenarios.model.scenario import Line

_SAME_SPEED = 1e-9  # a relative difference that is only the rounding of a rate written in other units


@kernel
def _fold(tau: Floats, mu: Floats, volumes: Floats, folded: Floats) -> None:
    """For each row of `volumes`, the whole line's tau and mu.

    `tau` and `mu` are (stations,), `volumes` is (designs, buffers) and `folded` (designs, 2). With A the
    availability of the machine so far and the next one, S the share of time that the next is starved and
    D = A tau / mu the share that it is down, the two become one machine with

        mu_e = (S mu_e + D mu) / (S + D),    tau_e = (S + D) mu_e / A.

    A machine that never fails joins the buffers on its two sides, which is the paper's second special case.
    """
    for row in range(len(volumes)):
        tau_e, mu_e, volume = tau[0], mu[0], 0.0
        for i in range(1, len(tau)):
            volume += volumes[row, i - 1]
            if tau[i] > 0:
                state = solve_pair(1.0, tau_e, mu_e, 1.0, tau[i], mu[i], volume, False)
                availability, starved = state[0], state[4]
                down = availability * tau[i] / mu[i]
                mu_e = (starved * mu_e + down * mu[i]) / (starved + down)
                tau_e, volume = (starved + down) * mu_e / availability, 0.0
        folded[row, 0], folded[row, 1] = tau_e, mu_e


class EquivalentMachine:
    """For single machines of one speed. It gives throughput and the mean up and down times, nothing more."""

    method: ClassVar[str] = "equivalent"

    def __init__(self, line: Line | Network) -> None:
        self.network = network = network_of(line)
        traits.refuse_any(network, self.method, *traits.BEYOND_THE_PAPERS)
        traits.refuse_any(network, self.method, traits.PARALLEL)
        traits.refuse_any(network, self.method, traits.RANDOM_PROCESSING)
        if network.timed:
            traits.refuse(network, self.method, "machines that fail while they wait (failures: time)")
        names, rates, modes = network.stations.names, network.machines.rate, network.modes
        self._rate = float(rates[0])
        self._tau = np.bincount(modes.machine, 1 / modes.mttf, len(rates)).astype(float)
        for name, rate, restarts, tau in zip(names, rates, network.stations.restarts, self._tau, strict=True):
            if abs(rate / self._rate - 1) > _SAME_SPEED:
                speeds = f"'{names[0]}' has rate {self._rate:g}, '{name}' {rate:g}"
                traits.refuse(network, self.method, f"unequal speeds ({speeds})")
            if restarts and tau:
                traits.refuse(network, self.method, f"parts that restart (at '{name}')")
        self._mu = np.divide(self._tau, network.downtime_ratio, out=np.ones(len(rates)), where=self._tau > 0)

    @property
    def abilities(self) -> Abilities:
        buffers = self.network.buffers
        return Abilities(seconds=1e-6 + 3e-7 * buffers**2 * min(max(buffers / 10, 1), 2.5))

    def __call__(self, sizes: Floats) -> Scores:
        tau, mu = self._folded(sizes).T
        return Scores(self._rate * mu / (mu + tau), np.full(np.shape(sizes), np.nan))

    def performance(self, sizes: Floats) -> Performance:
        tau, mu = map(float, self._folded(np.reshape(sizes, (1, -1)))[0])
        return Performance(
            throughput=self._rate * mu / (mu + tau),
            equivalent_spells=(1 / tau, 1 / mu) if tau else None,
            warnings=tuple(self._caveats()),
        )

    def _folded(self, sizes: Floats) -> Floats:
        folded = np.empty((len(sizes), 2))
        _fold(self._tau, self._mu, np.ascontiguousarray(sizes, dtype=float) / self._rate, folded)
        return folded

    def _caveats(self) -> list[str]:
        caveats = [
            f"The equivalent machine uses only the mean of {trait}."
            for trait in traits.found(self.network, traits.MODES, traits.SHAPED_REPAIRS)
        ]
        if self.network.parts:
            caveats.append("The equivalent machine approximates parts as a flow.")
        if self.network.buffers > 2:
            caveats.append(
                "The equivalent machine is pessimistic on long lines: by about 2% at 5 stations, 8% at 10 and "
                "17% at 20. Check the figure with --method simulation."
            )
        return caveats
