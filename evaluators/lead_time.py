"""How much a line holds, and how long a unit stays in it."""

import numpy as np

from evaluators.capacity import capacity
from evaluators.network import Network
from evaluators.protocol import STARVED, WORKING, Floats
from scenarios.model.traits import ROUTING, Trait


def stock_and_lead_time(network: Network, level: Floats, shares: Floats) -> tuple[float, float | None]:
    """The work in process, in finished units, and the mean time through the line by its longest branch.

    The time is None on a row without scrap, where it is simply the work in process over the throughput.
    """
    held = _held_by_machines(network, shares)
    level = np.append(level[: network.buffers], 0.0)  # The last station has no buffer.
    stock = float((level + held) @ network.finished)
    if not network.has(*ROUTING, Trait.SCRAP):
        return stock, None
    return stock, _lead_time(network, held, level, shares)


def _held_by_machines(network: Network, shares: Floats) -> Floats:
    """For each station, the mean number of its own units that its machines hold."""
    stations = network.stations
    if not network.parts:
        return np.zeros(len(stations.names))
    takes = np.ones(len(stations.names))
    np.maximum.at(takes, network.links.station, network.links.quantity)
    # A machine that waits for a batch has, on average, just under half of it.
    in_hand = 1 - shares[:, STARVED] * (takes + 1) / (2 * takes)
    return (stations.end - stations.first) * stations.makes * in_hand


def _lead_time(network: Network, held: Floats, level: Floats, shares: Floats) -> float:
    """The mean age of a unit at the exit.

    Each station and each buffer keeps a unit for what it holds over what passes it (Little's law). An assembly is as
    old as its oldest input, and a merge averages its inputs by their flows.
    """
    stations = network.stations
    links = network.links
    cycle_rate = np.bincount(network.machines.station, 1 / capacity(network).cycle)
    made = shares[:, WORKING] * stations.makes * cycle_rate
    good = made * (1 - stations.scrap)
    age = held / np.where(made > 0, made, np.inf) + level / np.where(good > 0, good, np.inf)
    for station in range(len(stations.names)):
        inputs = links.store[(links.station == station) & (links.store < network.buffers)]
        if stations.merges[station]:
            age[station] += np.average(age[inputs], weights=good[inputs] + 1e-300)
        elif len(inputs):
            age[station] += age[inputs].max()
    return float(age[-1])
