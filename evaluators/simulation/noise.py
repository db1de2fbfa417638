"""How noisy a line's output is. The figures are rough, and only set how long to simulate."""

from typing import NamedTuple

import numpy as np

from evaluators.capacity import capacity
from evaluators.network import Network, once_for_each
from evaluators.protocol import Floats
from scenarios.errors import InputError

_MOST_STOPS_A_CYCLE = 1e4  # beyond this, a run would be all stops and no output
_REGULAR = 0.1  # the cv of a life that keeps its phase against other such lives for a whole run


class Noise(NamedTuple):
    """The sources of randomness, for each unit of output."""

    stops: Floats  # for each failure mode: how often it strikes
    loss: Floats  # for each failure mode: the share of the line's time that its repairs could take
    scv: Floats  # for each failure mode: its repairs' plus its lives', these taken as no steadier than exponential
    by_machine: Floats  # (machines, 2): the relative variance that its processing times add, and its scrap
    scrapped: Floats  # for each machine: how often it scraps a cycle
    phased: bool  # whether regular stops keep their phases, so that only more replications average those out

    @property
    def by_mode(self) -> Floats:
        """For each failure mode, the relative variance that it adds."""
        return self.loss**2 * self.scv / self.stops

    @property
    def total(self) -> float:
        """A run of length X without buffers would give throughput a relative variance of about this / X."""
        return float(self.by_mode.sum() + self.by_machine.sum())


@once_for_each
def noise(network: Network) -> Noise:
    """The sources of randomness in a line."""
    stations = network.stations
    machines = network.machines
    modes = network.modes
    found = capacity(network)
    station = machines.station

    share = machines.rate / np.bincount(station, machines.rate)[station]  # of its station's work
    if network.timed:
        wear = 1 / (found.ceiling * (1 + network.downtime_ratio))
    else:
        wear = share * found.cycle_time * found.cycles[station]
    stops = wear[modes.machine] / modes.mttf
    if network.parts:
        _check_parts_get_made(network, stops / found.cycles[network.station_of_mode])

    scrapped = share * (found.cycles * stations.scrap)[station]

    # A machine on one of several legs holds up only that leg's share of the output.
    share = share * np.minimum(found.passed * network.finished, 1)[station]
    by_station = np.zeros((len(stations.names), 2))
    by_station[:, 0] = (stations.processing_cv * found.ceiling / found.pace) ** 2
    if network.parts:
        by_station[:, 1] = stations.scrap / (1 - stations.scrap)
    return Noise(
        stops=stops,
        loss=stops * modes.mttr * share[modes.machine] * found.ceiling,
        scv=np.maximum(modes.life_cv**2, 1) + modes.repair_cv**2,
        by_machine=share[:, None] * (by_station / found.cycles[:, None])[station],
        scrapped=scrapped,
        phased=bool((modes.life_cv < _REGULAR).sum() > 1),
    )


def _check_parts_get_made(network: Network, stops_a_cycle: Floats) -> None:
    """Refuse a failure mode that lets its machine finish no part, or next to none."""
    stations = network.stations
    modes = network.modes
    station = network.station_of_mode
    cycle = stations.makes[station] / network.machines.rate[modes.machine]
    is_steady = (modes.life_cv == 0) & (stations.processing_cv[station] == 0)
    never_finishes = stations.restarts[station] & is_steady & (modes.mttf <= cycle * (1 + 1e-9))
    for k in np.flatnonzero(never_finishes | (stops_a_cycle > _MOST_STOPS_A_CYCLE)):
        place = f"Line '{network.name}', station '{stations.names[station[k]]}'"
        if never_finishes[k]:
            raise InputError(
                f"{place}, every: it stops within each cycle and then starts that again, so it never finishes one. "
                "Make every longer than a cycle, or set on_failure to resume."
            )
        raise InputError(
            f"{place}, mttf: it would stop {stops_a_cycle[k]:.2g} times for each part, which cannot be simulated. "
            "Check mttf, the rate and on_failure."
        )
