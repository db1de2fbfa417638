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
    """Whole lots. The other pallets are at their returns, and those beyond a return's room join it as room comes."""
    lots = _lots(network)
    levels = np.floor(wished[:, : network.buffers] / lots) * lots
    return np.concatenate([levels, np.round(pallets - levels @ network.loops.carried.T)], axis=1)


@once_for_each
def _lots(network: Network) -> Floats:
    """For each buffer, the least stock that whole cycles of all the stations before it make.

    Any other stock would put batches out of step for good: an oven's 8 would never again fill just two boxes of 4.
    """
    cycles, makes = [1] * (network.buffers + 1), network.stations.makes.astype(int).tolist()
    for store, station, quantity in zip(
        *(column.astype(int).tolist() for column in network.links), strict=True
    ):
        if store < network.buffers:
            lot = cycles[store] * makes[store]
            cycles[station] = min(math.lcm(cycles[station], lot // math.gcd(lot, quantity)), _LARGEST_LOT)
    return (np.array(cycles, dtype=float) * makes)[:-1]


def of_flow(network: Network, room: Floats, wished: Floats, pallets: Floats) -> Floats:
    """Each loop must hold just its pallets.

    Those that a return has no room for go into the loop's buffers, inner loops first. Then the buffers get as much
    of the `wished` levels as the remaining pallets allow.
    """
    carried, buffers = network.loops.carried, network.buffers
    if not len(carried):
        return wished
    levels = wished * ~carried.any(axis=0)
    for k in np.argsort(np.count_nonzero(carried, axis=1), kind="stable"):
        for j in np.flatnonzero(carried[k])[::-1]:
            left, on = pallets - levels @ carried.T, carried[:, j] > 0
            most = np.minimum(room[:, j] - levels[:, j], (left[:, on] / carried[on, j]).min(axis=1))
            levels[:, j] += np.clip(
                (left[:, k] - room[:, buffers + k]) / carried[k, j], 0, np.maximum(most, 0)
            )
    more = np.maximum(wished - levels, 0)
    fits = (pallets - levels @ carried.T) / np.maximum(more @ carried.T, 1e-12)
    levels += more * np.clip(fits.min(axis=1, keepdims=True), 0, 1)
    return np.concatenate([levels, np.clip(pallets - levels @ carried.T, 0, room[:, buffers:])], axis=1)


def cycles_ahead(network: Network, levels: Floats) -> Floats:
    """(runs, stations): the cycles that each has made for the stock in its own buffer and in all after it."""
    found, links, buffers = capacity(network), network.links, network.buffers
    output = np.append(levels[:, :buffers] / found.passed[:-1], np.zeros((len(levels), 1)), axis=1)
    shares = found.drawn / found.passed[network.stores.source[links.store]]
    for store, station, share in reversed(
        list(zip(links.store.tolist(), links.station.tolist(), shares, strict=True))
    ):
        if store < buffers:
            output[:, store] += output[:, station] * share
    return output * found.cycles
