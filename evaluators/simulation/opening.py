"""The stock with which a run opens: near the levels that are wished for, and such as the line could really hold.

Wished levels are (runs, buffers), and the levels returned (runs, stores).
"""

import math

import numpy as np

from evaluators.capacity import capacity
from evaluators.network import Network, once_for_each
from evaluators.protocol import Floats

_LARGEST_LOT = 10**15  # larger than any buffer, and still a double


def of_parts(network: Network, wished: Floats, pallets: Floats) -> Floats:
    """The opening levels of a line of parts: whole lots in its buffers, and the other pallets at their returns.

    Pallets beyond a return's room join it as room comes.
    """
    lots = _lots(network)
    levels = np.floor(wished[:, : network.buffers] / lots) * lots
    return np.concatenate([levels, np.round(pallets - levels @ network.loops.carried.T)], axis=1)


@once_for_each
def _lots(network: Network) -> Floats:
    """For each buffer, the least stock that whole cycles of all the stations before it make.

    Any other stock would put batches out of step for good: an oven's 8 would never again fill just two boxes of 4.
    """
    makes = network.stations.makes.astype(int).tolist()
    cycles = [1] * len(makes)  # of each station, for whole cycles of all before it
    for store, station, quantity in np.column_stack(network.links).astype(int).tolist():
        if store < network.buffers:
            lot = cycles[store] * makes[store]
            using_up_lots = lot // math.gcd(lot, quantity)
            cycles[station] = min(math.lcm(cycles[station], using_up_lots), _LARGEST_LOT)
    return (np.array(cycles, dtype=float) * makes)[:-1]


def of_flow(network: Network, room: Floats, wished: Floats, pallets: Floats) -> Floats:
    """The opening levels of a flow, in which each loop holds just its pallets.

    The buffers of a loop first get the pallets that its return has no room for, and then as much of the `wished`
    levels as the remaining pallets allow.
    """
    carried = network.loops.carried
    if not len(carried):
        return wished
    levels = np.where(carried.any(axis=0), 0.0, wished)
    _place_spare_pallets(network, room, pallets, levels)
    more = np.maximum(wished - levels, 0)
    share_that_fits = (pallets - levels @ carried.T) / np.maximum(more @ carried.T, 1e-12)
    levels += more * np.clip(share_that_fits.min(axis=1, keepdims=True), 0, 1)
    at_returns = np.clip(pallets - levels @ carried.T, 0, room[:, network.buffers :])
    return np.concatenate([levels, at_returns], axis=1)


def _place_spare_pallets(network: Network, room: Floats, pallets: Floats, levels: Floats) -> None:
    """Add to `levels` the pallets that do not fit on their returns: inner loops first, from each loop's end."""
    carried = network.loops.carried
    for loop in np.argsort(np.count_nonzero(carried, axis=1), kind="stable"):
        for buffer in np.flatnonzero(carried[loop])[::-1]:
            unplaced = pallets - levels @ carried.T
            around = carried[:, buffer] > 0  # A unit here needs a pallet of each of these loops.
            pallets_allow = (unplaced[:, around] / carried[around, buffer]).min(axis=1)
            most = np.minimum(room[:, buffer] - levels[:, buffer], pallets_allow)
            spare = (unplaced[:, loop] - room[:, network.buffers + loop]) / carried[loop, buffer]
            levels[:, buffer] += np.clip(spare, 0, np.maximum(most, 0))


def travelling(network: Network, levels: Floats, travel: Floats) -> Floats:
    """The part of each level that is on its way: as much as the line, at its ceiling, sends in one travel time."""
    found = capacity(network)
    flow = found.ceiling * found.cycles[network.stores.source] * network.stores.quantity
    return np.minimum(levels, flow * travel)


def cycles_ahead(network: Network, levels: Floats) -> Floats:
    """The cycles that each station has made for the stock in its own buffer and in all after it: (runs, stations)."""
    found = capacity(network)
    links = network.links
    output = np.zeros((len(levels), network.buffers + 1))  # that this stock will become
    output[:, :-1] = levels[:, : network.buffers] / found.passed[:-1]
    shares = found.drawn / found.passed[network.stores.source[links.store]]  # of its store, that a link takes
    for link in reversed(range(len(shares))):
        if links.store[link] < network.buffers:
            output[:, links.store[link]] += output[:, links.station[link]] * shares[link]
    return output * found.cycles
