"""The stops of one station, each put down to the station that caused it: what one sensor on a line would log."""

from typing import NamedTuple

import numpy as np

from evaluators.diagnostics.states import StateRun
from evaluators.network import Network
from evaluators.protocol import Flags, Floats, Integers
from evaluators.simulation.engines.flow.tracing import UNSUPPLIED


class SeenStops(NamedTuple):
    """The stops of one station, in order."""

    lengths: Floats
    seen: Floats  # the time for which each made the watched station stand, which is 0 if it was bridged


def seen_at(watched: int, network: Network, log: StateRun) -> list[SeenStops]:
    """Return the stops of every station, as the `watched` one felt them. A station stops once all of it is down."""
    is_down = log.machines_up == 0
    standing = np.flatnonzero(log.paces[watched] == 0)
    cause = _causes(watched, network, log, is_down, standing)
    stops = []
    for station, down in enumerate(is_down):
        latest_stop = np.cumsum(down & ~np.append(False, down[:-1]))  # They count from 1.
        felt = standing[cause == station]
        lengths = np.bincount(latest_stop[down], log.lengths[down], 1)
        seen = np.bincount(latest_stop[felt], log.lengths[felt], len(lengths))
        stops.append(SeenStops(lengths[1:].astype(float), seen[1:].astype(float)))
    return stops


def _causes(watched: int, network: Network, log: StateRun, is_down: Flags, standing: Integers) -> Integers:
    """Return the cause at each of the `standing` steps.

    It is the nearest station that is down, on the side for which the watched one waits. A gap may still be on its
    way along a conveyor when its cause is mended. Then it is the station that was down last.
    """
    stations = np.arange(len(is_down))
    last_down = np.maximum.accumulate(np.where(is_down, np.arange(is_down.shape[1]), -1), axis=1)[:, standing]
    rank = last_down * len(stations) - abs(stations - watched)[:, None]

    is_starved = (log.codes[watched, standing] & UNSUPPLIED) > 0
    on_other_side = _suppliers(watched, network)[:, None] != is_starved
    on_other_side[watched] = False
    if len(network.loops.start):  # Pallets carry a stop round to either side.
        on_other_side[:] = False
    return np.where(on_other_side, -np.inf, rank).argmax(axis=0)


def _suppliers(station: int, network: Network) -> Flags:
    """Return, for each station, whether its units reach this one."""
    reaches = np.arange(len(network.stations.names)) == station
    links = network.links
    for store, taker in zip(links.store[::-1], links.station[::-1], strict=True):
        if store < network.buffers:
            reaches[store] |= reaches[taker]
    return reaches
