"""Which stations meet at which storage.

A *pool* is the storage of one two-machine line. It is one buffer, or all those that a merge draws on. A *port* is
a station's connection to a pool: some fill it and the others drain it. Where parallel legs begin or end, a pool
has several ports on one side, and those stations act as one station's parallel machines do.

Amounts are shares of what passes the pool for one unit of the line's output, so packs and scrap drop out.
"""

from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from evaluators.capacity import capacity
from evaluators.compiled import Table
from evaluators.decomposition.arrays import sum_by_group
from evaluators.network import Network
from evaluators.protocol import Flags, Floats, Integers

_SHARE_DIGITS = 14  # a port's share is rounded, so that one that has all the flow has exactly 1

PORT = np.dtype(
    [
        ("station", np.int64),
        ("next", np.int64),  # another port of that station: they form a ring
        ("share", np.float64),  # of the pool's flow
    ]
)
POOL = np.dtype(
    [
        ("first", np.int64),  # ports first:middle fill it, and middle:end drain it
        ("middle", np.int64),
        ("end", np.int64),
        ("lot", np.float64),  # the mean of what one cycle puts in and what one takes out; 0 on a flow
        ("held", np.float64),  # what parallel machines hold, beyond one machine on each side; 0 on a flow
    ]
)


class Pools(NamedTuple):
    """A line's pools and ports, and how its buffers and stations map onto them."""

    ports: Table  # of PORT, pool by pool
    pools: Table  # of POOL, upstream ones first
    port_fills: Flags  # (ports,): whether the station fills the pool, rather than drains it
    pool_of_buffer: Integers  # (buffers,)
    buffer_share: Floats  # (buffers,): of its pool's flow
    on_trunk: Flags  # (stations,): whether it is on no leg, so that it has its side of each pool to itself

    def sizes(self, amounts: Floats) -> Floats:
        """Return the size of each pool: (designs, pools).

        `amounts` (designs, buffers) is what each buffer would hold at its pool's whole flow. The output that is
        lost at a buffer goes with 1 / (its amount + a typical stop, which is 1). That is averaged over a merge's legs.
        """
        count = len(self.pools)
        if count == len(self.pool_of_buffer):
            return amounts
        weights = self.buffer_share / (amounts + 1)
        weighted_amounts = sum_by_group(weights * amounts, self.pool_of_buffer, count)
        return weighted_amounts / sum_by_group(weights, self.pool_of_buffer, count)


@dataclass
class _PoolTraffic:
    """The units that each station puts into one pool or takes out of it, for one unit of the line's output."""

    put_in: dict[int, float] = field(default_factory=dict)
    taken_out: dict[int, float] = field(default_factory=dict)
    lot: float = 0.0  # in units


def pools_of(network: Network, unit_amount: float) -> Pools:
    """Find the pools of a line. An amount of 1 stands for `unit_amount` units of the line's output."""
    pool_of_buffer = _pool_of_buffer(network)
    count = pool_of_buffer.max(initial=-1) + 1
    buffer_flows = capacity(network).passed[:-1]
    pool_flows = sum_by_group(buffer_flows, pool_of_buffer, count)
    machine_counts = network.stations.end - network.stations.first

    pools = np.zeros(count, POOL)
    ports: list[tuple[int, float]] = []  # the station, and its share
    port_fills = []
    on_trunk = np.ones(network.buffers + 1, dtype=bool)
    for number, traffic in enumerate(_traffic(network, pool_of_buffer, count)):
        pool = pools[number]
        pool["first"] = len(ports)
        pool["middle"] = pool["first"] + len(traffic.put_in)
        pool["end"] = pool["middle"] + len(traffic.taken_out)
        for side in (traffic.put_in, traffic.taken_out):
            if len(side) > 1:
                on_trunk[list(side)] = False
            for station, flow in side.items():
                ports.append((station, round(flow / pool_flows[number], _SHARE_DIGITS)))
                port_fills.append(side is traffic.put_in)
        if network.parts:
            amount_per_part = 1 / (pool_flows[number] * unit_amount)
            machines = machine_counts[[*traffic.put_in, *traffic.taken_out]].sum()
            pool["lot"] = traffic.lot * amount_per_part
            pool["held"] = (machines - 2) * amount_per_part

    return Pools(
        ports=_port_table(ports),
        pools=pools,
        port_fills=np.array(port_fills, dtype=bool),
        pool_of_buffer=pool_of_buffer,
        buffer_share=buffer_flows / pool_flows[pool_of_buffer],
        on_trunk=on_trunk,
    )


def _pool_of_buffer(network: Network) -> Integers:
    """Return the pool of each buffer. Pools are numbered in the order of their last buffers."""
    links = network.links
    last_in_pool = np.arange(network.buffers)
    for station in np.flatnonzero(network.stations.merges):
        inputs = links.store[(links.station == station) & (links.store < network.buffers)]
        joined = last_in_pool[inputs]
        last_in_pool[np.isin(last_in_pool, joined)] = joined.max()
    return np.unique(last_in_pool, return_inverse=True)[1]


def _traffic(network: Network, pool_of_buffer: Integers, count: int) -> list[_PoolTraffic]:
    """Return what enters and leaves each of the `count` pools. Buffer number i is filled by station number i."""
    line_capacity = capacity(network)
    links = network.links
    pools = [_PoolTraffic() for _ in range(count)]
    for store, station, quantity in zip(links.store, links.station, links.quantity, strict=True):
        if store < network.buffers:
            pool = pools[pool_of_buffer[store]]
            pool.put_in[store] = line_capacity.passed[store]
            pool.taken_out[station] = line_capacity.cycles[station] * quantity
            pool.lot = max(pool.lot, (quantity + network.stations.makes[store]) / 2)
    return pools


def _port_table(ports: list[tuple[int, float]]) -> Table:
    """Make a table of PORT from each port's station and share, and link the ports of each station in a ring."""
    table = np.zeros(len(ports), PORT)
    table["station"] = [station for station, _ in ports]
    table["share"] = [share for _, share in ports]
    for station in set(table["station"].tolist()):
        ring = np.flatnonzero(table["station"] == station)
        table["next"][ring] = np.roll(ring, -1)
    return table
