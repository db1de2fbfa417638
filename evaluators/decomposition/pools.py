"""Which stations meet at which storage.

A *pool* is the storage of one two-machine line. It is one buffer, or all those that a merge draws on. A *port* is
a station's connection to a pool: some fill it and the others drain it. Where parallel legs begin or end, a pool
has several ports on one side, and those stations act as one station's parallel machines do.

Amounts are shares of what passes the pool for one unit of the line's output, so packs and scrap drop out.
"""

from typing import NamedTuple

import numpy as np

from evaluators.capacity import capacity
from evaluators.compiled import Table
from evaluators.decomposition.stations import summed
from evaluators.network import Network
from evaluators.protocol import Flags, Floats, Integers

_DIGITS = 14  # of a port's share, so that one that has all the flow has exactly 1

PORT = np.dtype(
    [
        ("station", np.int64),
        ("next", np.int64),  # the station's ports form a ring
        ("share", np.float64),  # of the pool's flow
    ]
)
POOL = np.dtype(
    [
        ("first", np.int64),  # ports first:middle fill it, and middle:end drain it
        ("middle", np.int64),
        ("end", np.int64),
        ("step", np.float64),  # the mean of what one cycle puts in and what one takes out; 0 on a flow
        ("held", np.float64),  # the amount that parallel machines hold, beyond one machine on each side
    ]
)


class Pools(NamedTuple):
    ports: Table  # of PORT, pool by pool
    pools: Table  # of POOL, upstream ones first
    fills: Flags  # (ports,)
    of_buffer: Integers
    share: Floats  # (buffers,), of its pool's flow
    # (stations,): whether it is on no leg, so that it has its side of each pool to itself.
    on_every_way: Flags

    def sizes(self, amounts: Floats) -> Floats:
        """(designs, pools), from the `amounts` (designs, buffers) that each would hold at its pool's whole flow.

        A buffer's loss goes with 1 / (its amount + a typical stop, which is 1). That is averaged over a merge's legs.
        """
        if len(self.pools) == len(self.of_buffer):
            return amounts
        weights = self.share / (amounts + 1)
        return summed(weights * amounts, self.of_buffer, len(self.pools)) / summed(
            weights, self.of_buffer, len(self.pools)
        )


def pools_of(network: Network, amount: float) -> Pools:
    """Amounts are measured in `amount` units of the line's output."""
    found, buffers, of_buffer = capacity(network), network.buffers, _merged(network)
    passed = summed(found.passed[:-1], of_buffer, of_buffer.max(initial=-1) + 1)
    filling: list[dict[int, float]] = [{} for _ in passed]  # each station's units for one unit of output
    draining: list[dict[int, float]] = [{} for _ in passed]
    lots = np.zeros(len(passed))
    for store, station, quantity in zip(*(each.tolist() for each in network.links), strict=True):
        if store < buffers:
            pool = of_buffer[store]
            filling[pool][store], draining[pool][station] = (
                found.passed[store],
                found.cycles[station] * quantity,
            )
            lots[pool] = max(lots[pool], (quantity + network.stations.makes[store]) / 2)

    machines, alone = network.stations.end - network.stations.first, np.ones(buffers + 1, dtype=bool)
    ports: list[tuple[int, int, float]] = []
    pools, fills = [], []
    for units, lot, sources, takers in zip(passed, lots, filling, draining, strict=True):
        first, sides = len(ports), [*sources.items(), *takers.items()]
        for side in (sources, takers):
            alone[list(side)] &= len(side) == 1
        ports += [(station, 0, round(flow / units, _DIGITS)) for station, flow in sides]
        fills += [True] * len(sources) + [False] * len(takers)
        held, unit = sum(machines[station] for station, _ in sides) - 2, network.parts / (units * amount)
        pools.append((first, first + len(sources), len(ports), lot * unit, held * unit))
    table = np.array(ports, PORT)
    for station in range(buffers + 1):
        ring = np.flatnonzero(table["station"] == station)
        table["next"][ring] = np.roll(ring, -1)
    share = found.passed[:-1] / passed[of_buffer]
    return Pools(table, np.array(pools, POOL), np.array(fills, dtype=bool), of_buffer, share, alone)


def _merged(network: Network) -> Integers:
    """The pool of each buffer, numbered in the order of their last buffers."""
    links, last = network.links, np.arange(network.buffers)
    for station in np.flatnonzero(network.stations.merges):
        joined = last[links.store[(links.station == station) & (links.store < network.buffers)]]
        last[np.isin(last, joined)] = joined.max()
    return np.unique(last, return_inverse=True)[1]
