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
from evaluators.decomposition.arrays import sum_by_group
from evaluators.network import Network
from evaluators.protocol import Floats

_LEAST_PLACES = 1e-9  # stands for none, where units must travel: next to nothing gets through


class TravelAndBatches:
    """The effects of travel times and batches on one line's buffers and stations.

    Sizes and room are (designs, buffers), in each buffer's own units. Times are for one unit of the line's output.
    `lot_wait` (buffers,) is the mean time that a unit waits for the rest of its lot.
    """

    def __init__(self, network: Network, run_times: Floats) -> None:
        """`run_times` (stations,) is the time that each station runs."""
        line_capacity = capacity(network)
        links = network.links
        machine_counts = network.stations.end - network.stations.first
        self._network = network
        self._passed = line_capacity.passed[:-1]

        # The arrays below have an entry for each link from a buffer to a station that draws on it.
        from_buffer = links.store < network.buffers
        buffer = links.store[from_buffer]  # which is also the number of the station that fills it
        taker = links.station[from_buffer]
        made = network.stations.makes[buffer]
        taken = links.quantity[from_buffer]
        large = np.where(made > taken, buffer, taker)  # the station with the larger lot
        small = np.where(made > taken, taker, buffer)
        self._buffer = buffer
        self._large_lot_station = large
        self._small_lot = np.minimum(made, taken)
        self._extra_machines = machine_counts[small] - 1

        swing = np.zeros(len(buffer))
        if network.parts:
            swing = made + taken - 2 * np.gcd(made.astype(int), taken.astype(int))
        self._swing_in_buffer = np.maximum(swing - self._extra_machines * self._small_lot, 0)

        time_per_unit = run_times[small] / (line_capacity.cycles[small] * self._small_lot)
        self._wait_per_missing_unit = time_per_unit * line_capacity.cycles[large] / machine_counts[large]
        self.lot_wait = np.zeros(network.buffers)
        np.maximum.at(self.lot_wait, buffer, swing / 2 * time_per_unit)

        # A machine with time to spare gathers part of its lot while it would stand idle anyway.
        utilisation = run_times[large] * line_capacity.ceiling_without_stops
        share_tied_up = np.clip(machine_counts[large] * (utilisation - 1) + 1, 0, 1)
        self._places_tied_up = np.zeros(network.buffers)
        np.maximum.at(self._places_tied_up, buffer, self._swing_in_buffer * share_tied_up)

    def least_passing_times(self, sizes: Floats) -> Floats:
        """Return the least time in which each buffer can pass its units: (designs, buffers).

        A conveyor of no length is a hand-over, which its belt does not limit.
        """
        stores = self._network.stores
        buffers = self._network.buffers
        by_places = stores.travel[:buffers] / np.maximum(sizes, _LEAST_PLACES)
        by_belt = np.where(sizes > 0, stores.travel_per_place[:buffers], 0.0)
        return (by_places + by_belt) * self._passed

    def standing_room(self, sizes: Floats, travel_times: Floats, speed: Floats) -> Floats:
        """Return the places that units on their way leave free, while the line runs at `speed` (designs, 1)."""
        return np.maximum(sizes - speed * self._passed * travel_times, 0)

    def batch_waits(self, standing_room: Floats) -> Floats:
        """Return the time that each station waits to gather or be rid of its lots: (designs, stations)."""
        missing = np.maximum(self._swing_in_buffer - standing_room[:, self._buffer], 0)
        missing += self._extra_machines * np.minimum(missing, self._small_lot)
        waits = missing * self._wait_per_missing_unit
        return sum_by_group(waits, self._large_lot_station, self._network.buffers + 1)

    def spare_room(self, standing_room: Floats) -> Floats:
        """Return the places that the batches leave to help against stops."""
        return np.maximum(standing_room - self._places_tied_up, 0)
