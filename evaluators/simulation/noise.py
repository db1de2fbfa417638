"""How noisy a line's output is, and how long the line remembers its start. Both are rough, and only set how long to
simulate. Lengths are amounts of the line's output.
"""

from typing import NamedTuple

import numpy as np

from evaluators.capacity import capacity
from evaluators.network import Network, once_for_each
from evaluators.protocol import Floats
from scenarios.errors import InputError

_MOST_STOPS_A_CYCLE = 1e4  # beyond this, a run would be all stops and no output
_REGULAR = 0.1  # the cv of a life that keeps its phase against other such lives for a whole run

# What it takes to forget the start:
_STOPS_TO_FORGET = 5  # gaps between typical stops; lives and levels start near their steady state
_CYCLES_TO_FORGET = 50  # for each machine of a line of parts, which falls into step with its neighbours
_CROSSINGS = 3  # of the buffers' contents and of the conveyors
_DIFFUSION = 10  # a level that wanders with variance v forgets its place in a width w after w^2 / (this x v)
_REACH = 4  # against a drift d, it wanders no further than this x v / d
_STEADY_START, _MOST_STEADY_FILL = 100.0, 1e4  # where nothing is random: only the first filling counts


class Noise(NamedTuple):
    """The sources of randomness, for each unit of output."""

    stops: Floats  # for each failure mode: how often it strikes
    loss: Floats  # for each failure mode: the share of the line's time that its repairs could take
    scv: Floats  # for each failure mode: its repairs' plus its lives', these taken as no steadier than exponential
    by_machine: Floats  # (machines, 2): the relative variance that its processing times add, and its scrap
    phased: bool  # whether regular stops keep their phases, so that only more replications average those out

    @property
    def by_mode(self) -> Floats:
        return self.loss**2 * self.scv / self.stops

    @property
    def total(self) -> float:
        """A run of length X without buffers would give throughput a relative variance of about this / X."""
        return float(self.by_mode.sum() + self.by_machine.sum())


@once_for_each
def noise(network: Network) -> Noise:
    stations, machines, modes, found = network.stations, network.machines, network.modes, capacity(network)
    of = machines.station
    share = machines.rate / np.bincount(of, machines.rate)[of]
    worked = share * found.cycle * found.cycles[of]
    if network.timed:
        worked = 1 / (found.ceiling * (1 + network.downtime_ratio))
    stops = worked[modes.machine] / modes.mttf
    if network.parts:
        _check_parts_get_made(network, stops / found.cycles[network.station_of_mode])
    # A machine on one of several legs holds up only that leg's share of the output.
    share = share * np.minimum(found.passed * network.finished, 1)[of]
    processing = (stations.processing_cv * found.ceiling / found.pace) ** 2
    scrap = network.parts * stations.scrap / (1 - stations.scrap)
    by_machine = share[:, None] * (np.column_stack([processing, scrap]) / found.cycles[:, None])[of]
    loss = stops * modes.mttr * share[modes.machine] * found.ceiling
    return Noise(
        stops,
        loss,
        np.maximum(modes.life_cv**2, 1) + modes.repair_cv**2,
        by_machine,
        bool((modes.life_cv < _REGULAR).sum() > 1),
    )


def _check_parts_get_made(network: Network, stops_a_cycle: Floats) -> None:
    modes, of = network.modes, network.station_of_mode
    cycle = network.stations.makes[of] / network.machines.rate[modes.machine]
    endless = network.stations.restarts[of] & (modes.life_cv == 0) & (modes.mttf <= cycle * (1 + 1e-9))
    endless &= network.stations.processing_cv[of] == 0
    for k in np.flatnonzero(endless | (stops_a_cycle > _MOST_STOPS_A_CYCLE)):
        place = f"Line '{network.name}', station '{network.stations.names[of[k]]}'"
        if endless[k]:
            raise InputError(
                f"{place}, every: it stops within each cycle and then starts that again, so it never finishes one. "
                "Make every longer than a cycle, or set on_failure to resume."
            )
        raise InputError(
            f"{place}, mttf: it would stop {stops_a_cycle[k]:.2g} times for each part, which cannot be simulated. "
            "Check mttf, the rate and on_failure."
        )


def settling(network: Network, sizes: Floats) -> float:
    """About how much output it takes for the line to forget how it started.

    Levels wander like a diffusion across the buffers, or as far as a gap in net rates lets them.
    """
    sources, found = noise(network), capacity(network)
    machines, batch = len(network.machines.rate), max(float(1 / found.cycles[found.cycles > 0].min()), 1.0)
    batch = batch if network.has_batches else 1.0
    room = network.room(sizes) / (found.cycles[network.stores.source] * network.stores.quantity)
    travel = _CROSSINGS * found.ceiling * float(network.travel_times(sizes).sum())
    if not sources.total:
        return (
            (_STEADY_START + 4 * machines) * batch
            + 2 * float(np.minimum(room, _MOST_STEADY_FILL).sum())
            + travel
        )
    variance = 2 * sources.total / len(found.own)
    reach = np.minimum(room, _REACH * variance / (np.abs(_drift(network)) + 1e-12)).sum()
    stepping = _CYCLES_TO_FORGET * (machines + batch - 1) * network.parts
    wandering = reach**2 / (_DIFFUSION * variance) + _CROSSINGS * reach
    return float(_STOPS_TO_FORGET * _typical_gap(sources) + wandering + stepping + travel)


def _typical_gap(sources: Noise) -> float:
    """Output between two stops of a mode, or during a long one, weighted by the noise that the mode makes."""
    gaps = (1 + sources.loss * sources.scv) / sources.stops
    return float(sources.by_mode @ gaps / sources.total)


@once_for_each
def _drift(network: Network) -> Floats:
    """For each store, how much more its supply could make than its demand, as a share of throughput."""
    found, buffers = capacity(network), network.buffers
    supply, demand, taken = found.pace.copy(), found.pace.copy(), np.full(buffers, np.inf)
    links = [
        link for link in zip(network.links.store, network.links.station, strict=True) if link[0] < buffers
    ]
    for store, station in links:
        supply[station] = min(supply[station], supply[store])
    for store, station in reversed(links):
        taken[store] = min(taken[store], demand[station])
        demand[store] = min(demand[store], demand[station])
    return np.append((supply[:-1] - taken) / found.ceiling, np.zeros(len(network.loops.start)))
