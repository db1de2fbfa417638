"""Conveyors whose belt is slower than the stations at both of their ends.

A belt carries `per_metre` times `speed` whatever its length, so such a conveyor keeps its stations from catching up
after a stop. A short one is then worse than a long one, which stores more, and worse than none, which lets the
stations run at their own speed. Having any of it acts like a fixed cost that is paid in output.
"""

from dataclasses import replace

import numpy as np

from evaluators.capacity import capacity
from evaluators.models import steering_formula
from evaluators.network import Network
from evaluators.protocol import CostFunction, Flags, Floats, Scores

_SAME_RATE = 1e-9  # rates that differ by a smaller share are equal but for rounding


def slow_belts(network: Network) -> Flags:
    """Mark the variables that are conveyors with such a belt.

    A belt that sets the line's ceiling is not marked: the goals and the studies take that ceiling as a bound on every
    design. The user is cautioned that such a belt is the bottleneck.
    """
    stations = network.stations
    links = network.links
    cycle_rates = np.bincount(network.machines.station, network.machines.rate) / stations.makes
    filled_at = cycle_rates[network.stores.source] * network.stores.quantity
    emptied_at = np.bincount(links.store, cycle_rates[links.station] * links.quantity, len(filled_at))
    time_a_unit = network.stores.travel_per_place
    most = capacity(network)
    sets_ceiling = most.ceiling * most.passed[network.stores.source] * time_a_unit > 1 - _SAME_RATE
    return (np.minimum(filled_at, emptied_at) * time_a_unit > 1 + _SAME_RATE) & ~sets_ceiling


class BeltAwareFormula:
    """The steering formula, which scores a design with none of a slow conveyor on the line without its belt."""

    def __init__(self, network: Network) -> None:
        self._network = network
        self._slow = slow_belts(network)
        self._formulas: dict[bytes, CostFunction] = {}

    def __call__(self, sizes: Floats) -> Scores:
        removed = self._slow & (sizes == 0)
        if not removed.any():
            return self._without(np.zeros_like(self._slow))(sizes)
        scores = Scores(np.zeros(len(sizes)), np.zeros(sizes.shape))
        for belts in np.unique(removed, axis=0):
            rows = (removed == belts).all(axis=1)
            scores.throughput[rows], scores.mean_level[rows] = self._without(belts)(sizes[rows])
        return scores

    def _without(self, belts: Flags) -> CostFunction:
        key = belts.tobytes()
        if key not in self._formulas:
            stores = self._network.stores
            stores = stores._replace(travel_per_place=np.where(belts, 0.0, stores.travel_per_place))
            self._formulas[key] = steering_formula(replace(self._network, stores=stores))
        return self._formulas[key]
