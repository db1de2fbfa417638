"""How many pallets a loop has a use for, which depends on the buffers inside it."""

from typing import NamedTuple

import numpy as np

from evaluators.capacity import capacity
from evaluators.network import Network
from evaluators.protocol import Floats

_SURGE = 2  # times the end station's speed: the most at which pallets come onto the return for any time
_STRAGGLERS = 4  # more pallets on their way back, where so few are that chance decides


class Places(NamedTuple):
    """A loop's places are `per_size @ sizes + besides`. With more pallets than that, some only stand or jam."""

    per_size: Floats  # (loops, variables): pallets in one place of each buffer; 0 outside the loop
    besides: Floats  # (loops,): in its machines, and on their way back

    @classmethod
    def of(cls, network: Network) -> "Places":
        loops, stations, most = network.loops, network.stations, capacity(network)
        machines, starts = stations.end - stations.first, most.cycles[loops.start]
        carrying = loops.inside & (np.arange(len(machines)) != loops.end[:, None])
        per_size = np.zeros((len(starts), len(network.variables.names)))
        per_size[:, : network.buffers] = (carrying * starts[:, None] / (most.cycles * stations.makes))[:, :-1]
        # A leg carries a part of the flow, but each of its units rides on a whole pallet and no more.
        per_size = np.minimum(per_size, np.maximum(per_size > 0, network.variables.weight * starts[:, None]))
        held = (loops.inside * machines * np.maximum(starts[:, None] / most.cycles, 1)).sum(axis=1)
        speeds = np.bincount(network.machines.station, network.machines.rate) / stations.makes
        travel = network.stores.travel[network.buffers :]
        returning = _SURGE * speeds[loops.end] * travel + _STRAGGLERS * (travel > 0)
        return cls(per_size, held + np.where(np.isinf(loops.room), returning, loops.room))

    def __call__(self, sizes: Floats) -> Floats:
        """(..., loops) for sizes of shape (..., variables)."""
        return sizes @ self.per_size.T + self.besides
