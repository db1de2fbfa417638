"""How long a line remembers its start. The figure is rough, and only sets how long to simulate."""

import numpy as np

from evaluators.capacity import capacity
from evaluators.network import Network, once_for_each
from evaluators.protocol import Floats
from evaluators.simulation.noise import Noise, noise
from scenarios.model.traits import Trait

# What it takes to forget the start:
_STOPS_TO_FORGET = 5  # gaps between typical stops; lives and levels start near their steady state
_CYCLES_TO_FORGET = 50  # for each machine of a line of parts, which falls into step with its neighbours
_CROSSINGS = 3  # of the buffers' contents and of the conveyors
_DIFFUSION = 10  # a level that wanders with variance v forgets its place in a width w after w^2 / (this x v)
_REACH = 4  # against a drift d, it wanders no further than this x v / d

# Where nothing is random, only the first filling counts:
_STEADY_START = 100.0  # cycles for any line
_STEADY_CYCLES = 4  # more for each machine
_MOST_STEADY_FILL = 1e4  # of one store; a larger one opens near the level at which it stays


def settling(network: Network, sizes: Floats) -> float:
    """About how much output it takes for the line to forget how it started.

    Levels wander like a diffusion across the buffers, or as far as a gap in net rates lets them.
    """
    sources = noise(network)
    found = capacity(network)
    machines = len(network.machines.rate)
    batch = 1.0  # the most output that one cycle of any station is for
    if network.has(Trait.BATCHES):
        batch = max(float(1 / found.cycles[found.cycles > 0].min()), 1.0)
    room = _usable_room(network, sizes) / (found.cycles[network.stores.source] * network.stores.quantity)
    travel = _CROSSINGS * found.ceiling * float(network.travel_times(sizes).sum())
    if not sources.total:
        filling = 2 * float(np.minimum(room, _MOST_STEADY_FILL).sum())
        return (_STEADY_START + _STEADY_CYCLES * machines) * batch + filling + travel

    variance = 2 * sources.total / len(found.own_rate)
    reach = np.minimum(room, _REACH * variance / (np.abs(_drift(network)) + 1e-12)).sum()
    wandering = reach**2 / (_DIFFUSION * variance) + _CROSSINGS * reach
    falling_into_step = 0.0
    if network.parts:
        falling_into_step = _CYCLES_TO_FORGET * (machines + batch - 1)
    return float(_STOPS_TO_FORGET * _typical_gap(sources) + wandering + falling_into_step + travel)


def _usable_room(network: Network, sizes: Floats) -> Floats:
    """The room in each store. An unlimited buffer in a loop has only as much as the loop's pallets can fill."""
    room = network.room(sizes)
    for loop, buffer in np.argwhere(network.loops.carried * network.variables.unlimited[: network.buffers]):
        room[buffer] = min(room[buffer], sizes[network.buffers + loop] / network.loops.carried[loop, buffer])
    return room


def _typical_gap(sources: Noise) -> float:
    """Output between two stops of a mode, or during a long one, weighted by the noise that the mode makes."""
    gaps = (1 + sources.loss * sources.scv) / sources.stops
    return float(sources.by_mode @ gaps / sources.total)


@once_for_each
def _drift(network: Network) -> Floats:
    """For each store, how much more could be made before it than after it, as a share of throughput."""
    found = capacity(network)
    is_buffer = network.links.store < network.buffers
    links = list(zip(network.links.store[is_buffer], network.links.station[is_buffer], strict=True))

    supply = found.pace.copy()  # the slowest pace at or before each station
    for store, station in links:
        supply[station] = min(supply[station], supply[store])
    demand = found.pace.copy()  # the slowest pace at or after each station
    taken = np.full(network.buffers, np.inf)  # the slowest pace after each buffer
    for store, station in reversed(links):
        taken[store] = min(taken[store], demand[station])
        demand[store] = min(demand[store], demand[station])
    return np.append((supply[:-1] - taken) / found.ceiling, np.zeros(len(network.loops.start)))
