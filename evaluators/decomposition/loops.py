"""What a fixed number of pallets leaves of the buffers on their way.

A pallet takes a time L for its lap, so N of them hold the loop to a speed of N / L. At a lower speed v, N - v L
are spare and stand in the buffers or on the return. A stop can starve its neighbours of spare pallets, or block
them for want of free places, before any one buffer is empty or full. So the loop is cut open at its return, and
each buffer shrinks to the size at which it would be empty or full as often.

For that the spare pallets are spread as evenly as the sizes allow (the greatest entropy): the level of a store of
size b has the density exp(-t x) on [0, b], with one t that makes the means add up. The densities at its two ends
add up to t / tanh(t b / 2), as those of an even spread over (2 / t) tanh(t b / 2) places do. That is b where the
loop is half full, and 2 N / (number of stores) where pallets are few. Free places act just as pallets do.
"""

import math

import numpy as np

from evaluators.capacity import capacity
from evaluators.compiled import inlined, kernel
from evaluators.network import Network
from evaluators.protocol import Floats

_LEAST_PALLETS = 1e-9  # stands for none: next to nothing gets through
_MOST_STEPS = 60  # of Newton's method, which takes about eight
_SETTLED = 1e-12  # the share of the spare pallets that the levels may miss
_NEARLY_EVEN = 0.01  # of t b: below it the closed forms lose digits, and their series are exact enough


class Loop:
    """`sizes` and `travel` are (designs, variables). Times are for one unit of the line's output."""

    def __init__(self, network: Network, number: int, run: Floats, dwell: Floats) -> None:
        """`run` is the time that each station runs, and `dwell` that which a unit in each buffer waits for its lot."""
        found, loops = capacity(network), network.loops
        self.stations, self.variable = np.flatnonzero(loops.inside[number]), network.buffers + number
        self.buffers = np.flatnonzero(loops.carried[number])
        self._carried = loops.carried[number, self.buffers]
        self._laps, self._room = found.cycles[loops.start[number]], loops.room[number]
        self._passed = found.passed[self.buffers] * self._carried
        machines = (network.stations.end - network.stations.first)[self.stations] * network.parts
        pallets = np.append(self._carried * network.stations.makes[self.buffers], 1.0)  # under one cycle
        self._gathering = dwell[self.buffers] @ self._passed
        self._working = (machines * pallets * run[self.stations]).sum()

    def least_time(self, sizes: Floats, travel: Floats) -> Floats:
        """(designs,): as the pallets, and the places on the return, allow."""
        pallets = np.maximum(sizes[:, self.variable], _LEAST_PALLETS)
        returning = self._laps * travel[:, self.variable] / max(self._room, _LEAST_PALLETS)
        return np.maximum(self._lap(travel) / pallets, returning)

    def shrunk(self, storage: Floats, sizes: Floats, travel: Floats, speed: Floats) -> Floats:
        """(3, designs, its buffers): what is left of their `storage`, and the shares `low` and `span` of it.

        A shrunk buffer that is a share f full stands for one that is `low` + `span` f full. `speed` is (designs,).
        """
        spare = np.maximum(sizes[:, self.variable] - speed * self._lap(travel), 0)
        on_return = np.clip(self._room - speed * self._laps * travel[:, self.variable], 0, spare)
        places = np.column_stack([storage[:, self.buffers] * self._carried, on_return])
        shrunk = np.empty((3, *places.shape))
        _spread(np.ascontiguousarray(places), spare, shrunk)
        shrunk[0, :, :-1] /= self._carried
        return shrunk[..., :-1]

    def fit_levels(self, levels: Floats, sizes: Floats, throughput: Floats) -> None:
        """Keep the buffers' `levels` within the pallets that are not at work, and put the rest on the return."""
        about = np.maximum(sizes[:, self.variable] - throughput * self._working, 0)
        held = (levels[:, self.buffers] * self._carried).sum(axis=1)
        levels[:, self.buffers] *= np.minimum(about / np.maximum(held, _LEAST_PALLETS), 1)[:, None]
        levels[:, self.variable] = np.clip(about - held, 0, self._room)

    def _lap(self, travel: Floats) -> Floats:
        """The time that pallets spend at work, waiting for their lots, or on their way."""
        outward = (travel[:, self.buffers] * self._passed).sum(axis=1)
        return self._working + self._gathering + outward + travel[:, self.variable] * self._laps


@kernel
def _spread(places: Floats, spare: Floats, shrunk: Floats) -> None:
    """Spread `spare` (designs,) pallets over `places` (designs, stores), into `shrunk` (3, designs, stores).

    A store holds at least what the others have no room for, and at most all the pallets. Only the width between
    is spread. The mean level, w (1 / z - 1 / (e^z - 1)) at z = t w, is convex in t, so Newton's steps rise to t.
    """
    for row in range(len(spare)):
        total = 0.0
        for store in range(places.shape[1]):
            total += places[row, store]
        pallets = min(spare[row], total)
        loose, widths = pallets, 0.0
        for store in range(places.shape[1]):
            size = places[row, store]
            least = max(pallets - (total - size), 0.0)
            shrunk[1, row, store], shrunk[2, row, store] = least, max(min(size, pallets) - least, 0.0)
            loose -= least
            widths += shrunk[2, row, store]
        scarce, tilt = min(loose, widths - loose), 0.0
        for _ in range(_MOST_STEPS):
            excess, slope = -scarce, 0.0
            for store in range(places.shape[1]):
                width = shrunk[2, row, store]
                mean, variance = _tilted(tilt * width)
                excess += width * mean
                slope += width * width * variance
            if scarce <= 0 or excess <= _SETTLED * scarce:
                break
            tilt += excess / slope
        for store in range(places.shape[1]):
            size, width = max(places[row, store], _LEAST_PALLETS), shrunk[2, row, store]
            span = 2 * width * _tilted(tilt * width)[0]
            shrunk[0, row, store] = 2 * math.tanh(tilt * width / 2) / tilt if tilt else width
            shrunk[1, row, store] = (shrunk[1, row, store] + (width - span) * (2 * loose > widths)) / size
            shrunk[2, row, store] = span / size


@inlined
def _tilted(z: float) -> tuple[float, float]:
    """The mean and the variance of the density exp(-z x) on [0, 1]."""
    if z < _NEARLY_EVEN:
        return 1 / 2 - z / 12 + z**3 / 720, 1 / 12 - z * z / 240
    tail = 1 / math.expm1(z)
    return 1 / z - tail, 1 / (z * z) - tail * (1 + tail)
