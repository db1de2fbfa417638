"""How many pallets a loop has a use for, which depends on the buffers inside it."""

from typing import NamedTuple

import numpy as np

from evaluators.capacity import capacity
from evaluators.network import Network
from evaluators.protocol import Floats

_SURGE = 2  # times the end station's speed: the most at which pallets come onto the return for any time
_AMPLE = 1000  # typical stops' worth of pallets in an unlimited buffer; more would gain under a thousandth
_STRAGGLERS = 4  # more pallets on their way back, where so few are that chance decides


class Places(NamedTuple):
    """A loop's places are `per_size @ sizes + besides`. With more pallets than that, some only stand or jam."""

    per_size: Floats  # (loops, variables): pallets in one place of each buffer; 0 outside the loop
    besides: Floats  # (loops,): in its machines and its unlimited buffers, and on their way back

    @classmethod
    def of(cls, network: Network) -> "Places":
        given = network.variables
        per_place = _pallets_per_place(network)
        in_unlimited = per_place @ np.where(given.unlimited, _AMPLE * capacity(network).stop_size, 0.0)
        besides = _in_machines(network) + _on_return(network) + in_unlimited
        return cls(np.where(given.unlimited, 0.0, per_place), besides)

    def __call__(self, sizes: Floats) -> Floats:
        """Return each loop's places: (..., loops) for sizes of shape (..., variables)."""
        return sizes @ self.per_size.T + self.besides


def _pallets_per_place(network: Network) -> Floats:
    loops = network.loops
    cycles = capacity(network).cycles
    starts = cycles[loops.start][:, None]  # pallets that set out for each finished unit
    carries = loops.inside & (np.arange(len(cycles)) != loops.end[:, None])
    after_station = np.where(carries, starts / (cycles * network.stations.makes), 0.0)
    per_place = np.zeros((len(starts), len(network.variables.names)))
    per_place[:, : network.buffers] = after_station[:, :-1]
    # A leg carries a part of the flow, but each of its units rides on a whole pallet and no more.
    return np.minimum(per_place, np.maximum(1.0, network.variables.weight * starts))


def _in_machines(network: Network) -> Floats:
    """Return the pallets that each loop's machines hold while all of them work."""
    cycles = capacity(network).cycles
    machines = network.stations.end - network.stations.first
    in_one_machine = np.maximum(cycles[network.loops.start][:, None] / cycles, 1)
    return np.where(network.loops.inside, machines * in_one_machine, 0.0).sum(axis=1)


def _on_return(network: Network) -> Floats:
    """Return the places of each loop's return, or where it has no limit, the most pallets that travel on it."""
    loops = network.loops
    speeds = network.cycle_rates
    travel = network.stores.travel[network.buffers :]
    travelling = np.where(travel > 0, _SURGE * speeds[loops.end] * travel + _STRAGGLERS, 0.0)
    return np.where(np.isinf(loops.room), travelling, loops.room)
