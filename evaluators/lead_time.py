"""How much a line holds, and how long a unit stays in it."""

from typing import NamedTuple

import numpy as np

from evaluators.capacity import capacity
from evaluators.network import Network
from evaluators.protocol import BLOCKED, DOWN, STARVED, WORKING, Floats
from scenarios.model.traits import ROUTING, Trait


class OnMachines(NamedTuple):
    """The units that a line's machines make, and the mean numbers that they hold."""

    made: Floats  # (stations,): the station's own units in a unit of time, scrap included
    in_work: Floats  # (stations,): the station's own units, from the start of their cycle to its end
    in_hand: Floats  # (stores,): units still to be put in, or taken out for a cycle yet to start


def on_machines_of_flow(network: Network, shares: Floats) -> OnMachines:
    """What the machines make and hold in a flow. They hold nothing, unless it stands in for parts.

    A machine that waits is taken to be halfway through putting out its batch, or through collecting it.
    """
    stations = network.stations
    stores = network.stores
    links = network.links
    cycle_rate = np.bincount(network.machines.station, 1 / capacity(network).cycle_time)
    made = shares[:, WORKING] * stations.makes * cycle_rate
    if not network.parts:
        return OnMachines(made, np.zeros(len(stations.names)), np.zeros(len(stores.source)))
    machines = stations.end - stations.first
    in_work = machines * stations.makes * (shares[:, WORKING] + shares[:, DOWN])
    to_put = (machines * shares[:, BLOCKED])[stores.source] * (stores.quantity + 1) / 2
    collected = (machines * shares[:, STARVED])[links.station] * (links.quantity - 1) / 2
    return OnMachines(made, in_work, to_put + np.bincount(links.store, collected, len(stores.source)))


def stock_and_lead_time(network: Network, level: Floats, held: OnMachines) -> tuple[float, float | None]:
    """The work in process, in finished units, and the mean time through the line by its longest branch.

    The time is None on a row without scrap, where it is simply the work in process over the throughput.
    """
    waiting = np.append((level + held.in_hand)[: network.buffers], 0.0)  # The last station has no buffer.
    stock = float((waiting + held.in_work) @ network.finished)
    if not network.has(*ROUTING, Trait.SCRAP):
        return stock, None
    return stock, _lead_time(network, held.made, held.in_work, waiting)


def _lead_time(network: Network, made: Floats, in_work: Floats, waiting: Floats) -> float:
    """The mean age of a unit at the exit, from the units in work at each station and those that wait after it.

    Each place keeps a unit for what it holds over what passes it (Little's law). An assembly is as old as its oldest
    input, and a merge averages its inputs by their flows.
    """
    stations = network.stations
    links = network.links
    good = made * (1 - stations.scrap)
    age = in_work / np.where(made > 0, made, np.inf) + waiting / np.where(good > 0, good, np.inf)
    for station in range(len(stations.names)):
        inputs = links.store[(links.station == station) & (links.store < network.buffers)]
        if stations.merges[station]:
            age[station] += np.average(age[inputs], weights=good[inputs] + 1e-300)
        elif len(inputs):
            age[station] += age[inputs].max()
    return float(age[-1])
