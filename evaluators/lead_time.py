"""How much a line holds, and how long a unit stays in it."""

import numpy as np

from evaluators.capacity import capacity
from evaluators.network import Network
from evaluators.protocol import STARVED, WORKING, Floats


def stock_and_lead_time(network: Network, level: Floats, shares: Floats) -> tuple[float, float | None]:
    """The work in process, in finished units, and the mean time through the line by its longest branch.

    Each station with its buffer keeps a unit for what they hold over what passes (Little's law). An assembly is as
    old as its oldest input, and a merge averages its inputs by their flows. The time is None on a plain row, where
    it is simply the work in process over the throughput.
    """
    stations, links, buffers = network.stations, network.links, network.buffers
    takes = np.ones(buffers + 1)
    np.maximum.at(takes, links.station, links.quantity)
    # A machine that waits for a batch has, on average, just under half of it.
    in_hand = 1 - shares[:, STARVED] * (takes + 1) / (2 * takes)
    held = (stations.end - stations.first) * stations.makes * in_hand * network.parts
    level = np.append(level[:buffers], 0.0)
    stock = float((level + held) @ network.finished)
    if network.is_row and not stations.scrap.any():
        return stock, None

    made = (
        shares[:, WORKING]
        * stations.makes
        * np.bincount(network.machines.station, 1 / capacity(network).cycle)
    )
    good = made * (1 - stations.scrap)
    age = held / np.where(made > 0, made, np.inf) + level / np.where(good > 0, good, np.inf)
    for i in range(buffers + 1):
        inputs = links.store[(links.station == i) & (links.store < buffers)]
        if len(inputs):
            age[i] += (
                np.average(age[inputs], weights=good[inputs] + 1e-300)
                if stations.merges[i]
                else age[inputs].max()
            )
    return stock, float(age[-1])
