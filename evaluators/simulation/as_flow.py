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
_SLACK = 0.3  # the share of a batch, or of the pallets on machines, by which that allowance may be off


def stand_in(network: Network, sizes: Floats) -> Floats:
    """The design of the flow that stands in for these `sizes`, in their shape."""
    tied = np.append(_TIED * _batches(network), _pallets_on_machines(network))
    least = np.where(tied > 0, np.minimum(sizes, 1.0), 0.0)
    return np.maximum(sizes - tied, least)


def flow_error(network: Network, formula: CostFunction, sizes: Floats) -> Floats:
    """For each row of `sizes`, a cautious estimate of the stand-in's relative error in throughput.

    Parts behave like a flow whose buffers are off by a grain: a unit, and some of a batch. The formula says what
    such a change is worth. Random cycles and scrap, which a flow ignores, cost in inverse proportion to the buffer.
    """
    grain, jitter = _unevenness(network)
    is_pallets = network.variables.is_pallets
    # A grain more of a conveyor that has no length would bring its belt back, which is another line.
    trials = [sizes, sizes + np.where(is_pallets | network.lacks_belt(sizes), 0.0, grain)]
    if is_pallets.any():
        trials.append(sizes + np.where(is_pallets, grain, 0.0))
    made, *others = formula(np.concatenate(trials)).throughput.reshape(len(trials), -1)
    from_grain = sum(abs(other - made) for other in others) / np.maximum(made, 1e-300)

    batches = _batches(network)
    # With fewer spare places than none, machines wait for each other in every cycle.
    spare = sizes[:, ~is_pallets] - batches
    at_each_buffer = jitter / (np.maximum(spare, 0) + 1) + np.maximum(-spare, 0) / (2 * batches + 1)
    error = from_grain + at_each_buffer.max(axis=1, initial=0) + _restarts(network)
    if not network.may_run_as_fluid:
        # Parts were asked for, so keep to a bound: each stop shifts the line by under half a unit.
        error += noise(network).stops @ (0.5 / capacity(network).passed[network.station_of_mode])
    return np.minimum(error, 1.0)


@once_for_each
def _unevenness(network: Network) -> tuple[Floats, Floats]:
    """For each variable its grain, and for each buffer the variance of what a cycle on either side moves."""
    stations = network.stations
    machines = stations.end - stations.first
    variance = stations.processing_cv**2 + stations.scrap
    makes = stations.makes[:-1]
    from_buffer = network.links.store < network.buffers
    taker = network.links.station[from_buffer]
    takes = network.links.quantity[from_buffer]

    def over_takers(values: Floats) -> Floats:
        return np.bincount(network.links.store[from_buffer], values, network.buffers).astype(float)

    # Parallel machines, legs and merges move units in bunches, much as a batch does.
    bunched = (machines[:-1] - 1) * makes + over_takers((machines[taker] + stations.merges[taker]) * takes)
    grain = 1 + _SLACK * (bunched + makes - 2)
    jitter = variance[:-1] * makes + over_takers(variance[taker] * takes)
    return np.append(grain, np.ceil(_SLACK * _pallets_on_machines(network))), jitter


def _restarts(network: Network) -> float:
    """The share of time that restarts could lose, which a flow does not."""
    stations = network.stations
    lost = np.where(stations.restarts, 1 + stations.processing_cv**2, 0.0) / capacity(network).cycles
    return float(noise(network).stops @ lost[network.station_of_mode])


@once_for_each
def _batches(network: Network) -> Floats:
    """For each buffer, the units beyond one that a cycle puts into it, plus those that one takes from it."""
    takes = np.zeros(len(network.stores.source))
    np.maximum.at(takes, network.links.store, network.links.quantity)
    return (network.stores.quantity + takes - 2)[: network.buffers]


@once_for_each
def _pallets_on_machines(network: Network) -> Floats:
    """For each loop, the pallets that its machines hold while all of them work."""
    loops = network.loops
    machines = network.stations.end - network.stations.first
    return loops.carried @ (network.stations.makes * machines)[:-1] + machines[loops.end]
