"""What a fixed number of pallets leaves of the buffers on their way.

A pallet takes a time L for its lap, so N of them hold the loop to a speed of N / L. At a lower speed v, N - v L
are spare and stand in the buffers or on the return. A stop can starve its neighbours of spare pallets, or block
them for want of free places, before any one buffer is empty or full. So the loop is cut open at its return, and
each buffer shrinks to the size at which it would be empty or full as often.

For that the spare pallets are spread as evenly as the sizes allow (the greatest entropy): the level of a store of
size b has the density exp(-t x) on [0, b], with one decay rate t that makes the means add up. The densities at its
two ends add up to t / tanh(t b / 2), as those of an even spread over (2 / t) tanh(t b / 2) places do. That is b
where the loop is half full, and 2 N / (number of stores) where pallets are few. Free places act just as pallets do.
"""

import math
from typing import NamedTuple

import numpy as np

from evaluators.capacity import capacity
from evaluators.compiled import inlined, kernel
from evaluators.network import Network
from evaluators.protocol import Floats

_LEAST_PALLETS = 1e-9  # stands for none: next to nothing gets through
_MOST_NEWTON_STEPS = 60  # only a bound: it takes about eight
_NEWTON_TOLERANCE = 1e-12  # the share of the spare pallets that the levels may miss
_SERIES_BELOW = 0.01  # of t b: below it the closed forms lose digits, and their series are exact enough


class ShrunkStores(NamedTuple):
    """The stores of a loop that has been cut open. Each array is (designs, stores).

    A shrunk store that is a share f full stands for a real one that is a share `low` + `span` f full.
    """

    size: Floats
    low: Floats
    span: Floats


class PalletLoop:
    """The effects of one loop's pallets on the stations and the buffers inside it.

    `sizes` and `travel_times` are (designs, variables). Times are for one unit of the line's output.
    """

    def __init__(self, network: Network, number: int, run_times: Floats, lot_wait: Floats) -> None:
        """`run_times` (stations,) is the time that each runs, and `lot_wait` (buffers,) a unit's wait for its lot."""
        line_capacity = capacity(network)
        loops = network.loops
        self.stations = np.flatnonzero(loops.inside[number])
        self.buffers = np.flatnonzero(loops.carried[number])
        self._variable = network.buffers + number
        self._return_room = loops.room[number]
        self._laps = line_capacity.cycles[loops.start[number]]
        self._pallets_per_unit = loops.carried[number, self.buffers]
        self._pallets_passing = line_capacity.passed[self.buffers] * self._pallets_per_unit
        self._time_gathering = lot_wait[self.buffers] @ self._pallets_passing

        self._time_at_work = 0.0  # the machines of a flow hold no pallets
        if network.parts:
            machine_counts = (network.stations.end - network.stations.first)[self.stations]
            pallets_per_cycle = np.append(self._pallets_per_unit * network.stations.makes[self.buffers], 1.0)
            self._time_at_work = (machine_counts * pallets_per_cycle * run_times[self.stations]).sum()

    def least_time(self, sizes: Floats, travel_times: Floats) -> Floats:
        """Return the least time for a unit that the pallets, and the places on the return, allow: (designs,)."""
        pallets = np.maximum(sizes[:, self._variable], _LEAST_PALLETS)
        by_pallets = self._lap_time(travel_times) / pallets
        by_return = self._laps * travel_times[:, self._variable] / max(self._return_room, _LEAST_PALLETS)
        return np.maximum(by_pallets, by_return)

    def shrink_buffers(
        self, storage: Floats, sizes: Floats, travel_times: Floats, speed: Floats
    ) -> ShrunkStores:
        """Return what is left of the loop's own buffers, while the line runs at `speed` (designs,).

        `storage` (designs, buffers of the line) counts the places that would help against stops on an open line.
        """
        spare_pallets = np.maximum(sizes[:, self._variable] - speed * self._lap_time(travel_times), 0)
        returning = speed * self._laps * travel_times[:, self._variable]
        places_on_return = np.clip(self._return_room - returning, 0, spare_pallets)
        places = np.column_stack([storage[:, self.buffers] * self._pallets_per_unit, places_on_return])
        size, low, span = _spread_pallets(places, spare_pallets)
        return ShrunkStores(size[:, :-1] / self._pallets_per_unit, low[:, :-1], span[:, :-1])

    def fit_levels(self, levels: Floats, sizes: Floats, throughput: Floats) -> None:
        """Keep the buffers' `levels` within the pallets that are not at work, and put the rest on the return."""
        in_stores = np.maximum(sizes[:, self._variable] - throughput * self._time_at_work, 0)
        in_buffers = (levels[:, self.buffers] * self._pallets_per_unit).sum(axis=1)
        share_kept = np.minimum(in_stores / np.maximum(in_buffers, _LEAST_PALLETS), 1)
        levels[:, self.buffers] *= share_kept[:, None]
        levels[:, self._variable] = np.clip(in_stores - in_buffers, 0, self._return_room)

    def _lap_time(self, travel_times: Floats) -> Floats:
        """Return the time that pallets spend at work, waiting for their lots, or on their way: (designs,)."""
        outward = (travel_times[:, self.buffers] * self._pallets_passing).sum(axis=1)
        back = travel_times[:, self._variable] * self._laps
        return self._time_at_work + self._time_gathering + outward + back


def _spread_pallets(places: Floats, spare_pallets: Floats) -> ShrunkStores:
    """Spread `spare_pallets` (designs,) over stores with so many `places` (designs, stores), and shrink the stores."""
    if places.shape[:-1] != spare_pallets.shape:
        raise ValueError(
            f"Places of shape {places.shape} do not go with pallets of shape {spare_pallets.shape}"
        )
    size, low, span = np.empty((3, *places.shape))
    _shrink_stores(np.ascontiguousarray(places), spare_pallets, size, low, span)
    return ShrunkStores(size, low, span)


@kernel
def _shrink_stores(places: Floats, spare_pallets: Floats, size: Floats, low: Floats, span: Floats) -> None:
    """Spread the spare pallets of each design over its stores, as the module describes.

    A store holds at least what the others have no room for, and at most all the pallets. Only the width w between
    those bounds is spread. Whichever is scarcer there, pallets or free places, has the density exp(-t x).

    Arrays:
        places: (designs, stores), counted in pallets.
        spare_pallets: (designs,).
        size, low, span: (designs, stores), which receive the fields of `ShrunkStores`.
    """
    stores = places.shape[1]
    for design in range(len(spare_pallets)):
        # Until the last loop overwrites them, two rows of the result serve as working space.
        least = low[design]
        widths = span[design]

        total_places = 0.0
        for store in range(stores):
            total_places += places[design, store]
        pallets = min(spare_pallets[design], total_places)

        loose_pallets = pallets
        total_width = 0.0
        for store in range(stores):
            room = places[design, store]
            least[store] = max(pallets - (total_places - room), 0.0)
            widths[store] = max(min(room, pallets) - least[store], 0.0)
            loose_pallets -= least[store]
            total_width += widths[store]
        decay = _decay_rate(widths, min(loose_pallets, total_width - loose_pallets))

        for store in range(stores):
            width = widths[store]
            mean, _ = _truncated_exponential(decay * width)
            level_range = 2 * width * mean
            lowest_level = least[store]
            if 2 * loose_pallets > total_width:  # free places are scarce, so the range lies at the top
                lowest_level += width - level_range
            if decay == 0:
                size[design, store] = width
            else:
                size[design, store] = 2 * math.tanh(decay * width / 2) / decay
            room = max(places[design, store], _LEAST_PALLETS)
            low[design, store] = lowest_level / room
            span[design, store] = level_range / room


@inlined
def _decay_rate(widths: Floats, total: float) -> float:
    """Return the t at which the means of the densities exp(-t x) on `widths` (stores,) add up to `total`.

    Each mean, w (1 / z - 1 / (e^z - 1)) at z = t w, is convex in t, so Newton's steps rise to it from 0.
    """
    decay = 0.0
    for _ in range(_MOST_NEWTON_STEPS):
        excess = -total
        slope = 0.0
        for store in range(len(widths)):
            width = widths[store]
            mean, variance = _truncated_exponential(decay * width)
            excess += width * mean
            slope += width * width * variance
        if total <= 0 or excess <= _NEWTON_TOLERANCE * total:
            break
        decay += excess / slope
    return decay


@inlined
def _truncated_exponential(z: float) -> tuple[float, float]:
    """Return the mean and the variance of the density exp(-z x) on [0, 1]."""
    if z < _SERIES_BELOW:
        mean = 1 / 2 - z / 12 + z**3 / 720
        variance = 1 / 12 - z * z / 240
    else:
        inverse_expm1 = 1 / np.expm1(z)  # Unlike math.expm1 in Python, this overflows to inf.
        mean = 1 / z - inverse_expm1
        variance = 1 / (z * z) - inverse_expm1 * (1 + inverse_expm1)
    return mean, variance
