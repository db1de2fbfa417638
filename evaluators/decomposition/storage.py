"""What travel and batches leave of a buffer, and how they slow a station.

Only the places that a running line does not need help against stops. Units on their way fill speed x travel time
of them (Commault and Semery 1990), and a buffer with fewer holds its station to size / travel time.

Between a station that makes m at a time and one that takes t, the level swings by m + t - 2 gcd(m, t) even if
nothing stops: the machines hold the rest. A buffer smaller than that makes the station with the larger lot wait,
in every cycle, while the other passes the missing units one by one. Parallel machines each hold one of them, but
then start in step, so that the first missing unit takes a whole cycle of one machine.
"""

import numpy as np

from evaluators.capacity import capacity
from evaluators.decomposition.stations import summed
from evaluators.network import Network
from evaluators.protocol import Floats

_LEAST_PLACES = 1e-9  # stands for none, where units must travel: next to nothing gets through


class Storage:
    """Sizes are (designs, buffers), in each buffer's own units. Times are for one unit of the line's output."""

    def __init__(self, network: Network, run: Floats) -> None:
        """`run` is the time that each station runs."""
        self._network, found = network, capacity(network)
        links, stations = network.links, network.stations
        self._passed = found.passed[:-1]
        buffered = links.store < network.buffers
        source, taker = links.store[buffered], links.station[buffered]
        made, taken = stations.makes[source], links.quantity[buffered]
        big, small = np.where(made > taken, source, taker), np.where(made > taken, taker, source)
        machines = stations.end - stations.first
        lot = np.minimum(made, taken)
        swing = (made + taken - 2 * np.gcd(made.astype(int), taken.astype(int))) * network.parts
        unit_time = run[small] / (found.cycles[small] * lot)
        self.dwell = np.zeros(network.buffers)  # the mean time that a unit waits for the rest of its lot
        np.maximum.at(self.dwell, source, swing / 2 * unit_time)
        self._lot, self._in_step = lot, machines[small] - 1
        swing = np.maximum(swing - self._in_step * lot, 0)

        self._source, self._big, self._swing = source, big, swing
        self._wait_a_unit = unit_time * found.cycles[big] / machines[big]
        # A machine with time to spare gathers part of its lot while it would stand idle anyway.
        pressed = np.clip(machines[big] * (run[big] * found.nominal - 1) + 1, 0, 1)
        self._tied = np.zeros(network.buffers)
        np.maximum.at(self._tied, source, swing * pressed)

    def belt_times(self, sizes: Floats) -> Floats:
        """The least time in which each buffer can pass its units."""
        stores, buffers = self._network.stores, self._network.buffers
        a_unit = (
            stores.travel[:buffers] / np.maximum(sizes, _LEAST_PLACES) + stores.travel_per_place[:buffers]
        )
        return a_unit * self._passed

    def standing_room(self, sizes: Floats, travel: Floats, speed: Floats) -> Floats:
        """The places that units on their way leave free, while the line runs at `speed` (designs, 1)."""
        return np.maximum(sizes - speed * self._passed * travel, 0)

    def batch_waits(self, room: Floats) -> Floats:
        """(designs, stations): the time that each waits to gather or be rid of its lots."""
        missing = np.maximum(self._swing - room[:, self._source], 0)
        missing += self._in_step * np.minimum(missing, self._lot)
        return summed(missing * self._wait_a_unit, self._big, self._network.buffers + 1)

    def spare(self, room: Floats) -> Floats:
        """The places that are left to help against stops."""
        return np.maximum(room - self._tied, 0)
