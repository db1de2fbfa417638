"""Conveyors whose belt is slower than the stations at both of their ends.

A belt carries `per_metre` times `speed` whatever its length, so such a conveyor keeps its stations from catching up
after a stop. A short one is then worse than a long one, which stores more, and worse than none, which lets the
stations run at their own speed. Having any of it acts like a fixed cost that is paid in output.
"""

import numpy as np

from evaluators.network import Network
from evaluators.protocol import Flags

_SAME_RATE = 1e-9  # rates that differ by a smaller share are equal but for rounding


def slow_belts(network: Network) -> Flags:
    """Mark the variables that are conveyors with such a belt."""
    links = network.links
    cycle_rates = network.cycle_rates
    filled_at = cycle_rates[network.stores.source] * network.stores.quantity
    emptied_at = np.bincount(links.store, cycle_rates[links.station] * links.quantity, len(filled_at))
    return np.minimum(filled_at, emptied_at) * network.stores.travel_per_place > 1 + _SAME_RATE
