"""A line of parts run as a flow: the design that stands in for it, and about how wrong that is.

With single units and steady cycles, a flow with the same buffers makes almost the same: a stop shifts the line by
under half a part. A batch ties up places, since units pile up before a machine that takes several, and a machine
that makes several needs room for them. Pallets on machines are not in any store. The stand-in leaves both out.
"""

import numpy as np

from evaluators.capacity import capacity
from evaluators.network import Network, once_for_each
from evaluators.protocol import Floats
from evaluators.simulation.noise import noise

_TIED = 0.5  # the share of a batch, beyond one unit, whose places cannot absorb a stop
_BATCH_DOUBT = (
    0.1  # the share of a batch by which each stop beside it may shift the line otherwise than in the flow
)
_PALLET_DOUBT = 0.25  # likewise, of the pallets on machines, against those that the stand-in keeps


def stand_in(network: Network, sizes: Floats) -> Floats:
    """The flow's design, in the shape of `sizes`."""
    tied = np.append(_TIED * _batches(network), _pallets_on_machines(network))
    return np.maximum(sizes - tied, np.minimum(sizes, 1.0) * (tied > 0))


def flow_error(network: Network, sizes: Floats) -> Floats:
    """For each design, a cautious estimate of the stand-in's relative error in throughput."""
    stations, found, buffers = network.stations, capacity(network), network.buffers
    of, stops = network.station_of_mode, noise(network).stops
    # Uneven arrivals, in cycles squared, cost in inverse proportion to the buffer.
    uneven = stations.processing_cv**2 + (stations.end - stations.first - 1) + stations.scrap
    shift = 0.5 / found.passed[of] + stations.restarts[of] * (1 + uneven.max()) / found.cycles[of]
    batches, units = _batches(network), found.passed[:-1]
    error = stops @ shift + _BATCH_DOUBT * _stops_beside(network) @ (batches / units)

    links = network.links.store < buffers
    at, takers, takes = (
        network.links.store[links],
        network.links.station[links],
        network.links.quantity[links],
    )
    shared = np.bincount(at, minlength=buffers) - 1 + np.bincount(at, stations.merges[takers], buffers)
    jitter = uneven[:-1] * stations.makes[:-1] + np.bincount(at, uneven[takers] * takes, buffers) + shared
    # Places that neither a batch nor the travel needs. With fewer than none, machines wait in every cycle.
    moving = found.ceiling * units * network.travel_times(sizes)[..., :buffers]
    spare = sizes[..., :buffers] - batches - moving * (batches > 0)
    local = jitter / (np.maximum(spare, 0) + 1) + np.maximum(-spare, 0) / (2 * batches + 2 * moving + 1) * (
        batches > 0
    )
    held = _pallets_on_machines(network)
    pallets = _PALLET_DOUBT * held / np.maximum(sizes[..., buffers:] - held, 1e-9)
    return np.minimum(error + local.max(axis=-1, initial=0) + pallets.max(axis=-1, initial=0), 1.0)


@once_for_each
def _batches(network: Network) -> Floats:
    """For each buffer, the units beyond one that a cycle puts into it, plus those that one takes from it."""
    takes = np.zeros(len(network.stores.source))
    np.maximum.at(takes, network.links.store, network.links.quantity)
    return (network.stores.quantity + takes - 2)[: network.buffers]


@once_for_each
def _stops_beside(network: Network) -> Floats:
    """For each buffer, how often the stations on its two sides stop, for each unit of output."""
    stops = np.bincount(network.station_of_mode, noise(network).stops, network.buffers + 1)
    after = np.zeros(len(network.stores.source))
    np.add.at(after, network.links.store, stops[network.links.station])
    return (after + stops[network.stores.source])[: network.buffers]


@once_for_each
def _pallets_on_machines(network: Network) -> Floats:
    """For each loop, while all of its machines work."""
    loops, count = network.loops, network.stations.end - network.stations.first
    return loops.carried @ (network.stations.makes * count)[:-1] + count[loops.end]
