"""A line of parts run as a flow: the design that stands in for it, and about how wrong that is.

With single units and steady cycles, a flow with the same buffers makes almost the same: a stop shifts the line by
under half a part. A batch ties up places, since units pile up before a machine that takes several, and a machine
that makes several needs room for them. Pallets on machines are not in any store. The stand-in leaves both out.
"""

import numpy as np

from evaluators.capacity import capacity
from evaluators.network import Network, once_for_each
from evaluators.protocol import CostFunction, Floats
from evaluators.simulation.noise import noise

# Both come from running random lines with packs, ovens and conveyors both ways: see `benchmarks.as_flow`.
_TIED = 0.8  # the share of a batch, beyond one unit, whose places cannot absorb a stop
_DOUBT = 0.3  # the share of a batch, or of the pallets on machines, by which that allowance may be off


def stand_in(network: Network, sizes: Floats) -> Floats:
    """The flow's design, in the shape of `sizes`."""
    tied = np.append(_TIED * _batches(network), _pallets_on_machines(network))
    return np.maximum(sizes - tied, np.minimum(sizes, 1.0) * (tied > 0))


def flow_error(network: Network, formula: CostFunction, sizes: Floats) -> Floats:
    """For each row of `sizes`, a cautious estimate of the stand-in's relative error in throughput.

    Parts behave like a flow whose buffers are off by a grain: a unit, and some of a batch. The formula says what
    such a change is worth. Random cycles and scrap, which a flow ignores, cost in inverse proportion to the buffer.
    """
    grain, jitter = _unevenness(network)
    buffers = ~network.variables.is_pallets
    steps = [0 * grain, grain * buffers]
    if len(network.loops.start):
        steps.append(grain * ~buffers)
    made, *others = formula(np.concatenate([sizes + step for step in steps])).throughput.reshape(
        len(steps), -1
    )
    error = sum(abs(other - made) for other in others) / np.maximum(made, 1e-300)

    batches = _batches(network)
    spare = sizes[:, buffers] - batches  # With fewer than none, machines wait for each other in every cycle.
    local = jitter / (np.maximum(spare, 0) + 1) + np.maximum(-spare, 0) / (2 * batches + 1)
    error = error + local.max(axis=1, initial=0) + _restarts(network)
    if not network.flow_is_open:
        # Parts were asked for, so keep to a bound: each stop shifts the line by under half a unit.
        error += noise(network).stops @ (0.5 / capacity(network).passed[network.station_of_mode])
    return np.minimum(error, 1.0)


@once_for_each
def _unevenness(network: Network) -> tuple[Floats, Floats]:
    """For each variable its grain, and for each buffer the variance of what a cycle on either side moves."""
    stations, links, buffers = network.stations, network.links, network.buffers
    count, random = stations.end - stations.first, stations.processing_cv**2 + stations.scrap
    real = links.store < buffers
    at, takers, takes = links.store[real], links.station[real], links.quantity[real]
    makes = stations.makes[:-1]
    # Parallel machines, legs and merges move units in bunches, much as a batch does.
    bunched = (count[:-1] - 1) * makes + np.bincount(
        at, (count[takers] + stations.merges[takers]) * takes, buffers
    )
    grain = 1 + _DOUBT * (bunched + makes - 2)
    jitter = random[:-1] * makes + np.bincount(at, random[takers] * takes, buffers)
    return np.append(grain, np.ceil(_DOUBT * _pallets_on_machines(network))), jitter


def _restarts(network: Network) -> float:
    """The share of time that restarts could lose, which a flow does not."""
    stations, of = network.stations, network.station_of_mode
    lost = stations.restarts * (1 + stations.processing_cv**2) / capacity(network).cycles
    return float(noise(network).stops @ lost[of])


@once_for_each
def _batches(network: Network) -> Floats:
    """For each buffer, the units beyond one that a cycle puts into it, plus those that one takes from it."""
    takes = np.zeros(len(network.stores.source))
    np.maximum.at(takes, network.links.store, network.links.quantity)
    return (network.stores.quantity + takes - 2)[: network.buffers]


@once_for_each
def _pallets_on_machines(network: Network) -> Floats:
    """For each loop, while all of its machines work."""
    loops, count = network.loops, network.stations.end - network.stations.first
    return loops.carried @ (network.stations.makes * count)[:-1] + count[loops.end]
