"""How long each engine takes on a line, for each unit of its output.

These are estimates in seconds of one core. They are computed and never timed, so that the same input gives the same
runs on any computer.
"""

import numpy as np

from evaluators.capacity import capacity
from evaluators.network import Network
from evaluators.protocol import Floats
from evaluators.simulation.engines.lanes import LANES
from evaluators.simulation.engines.recursion.engine import fits_row_kernel
from evaluators.simulation.noise import noise
from evaluators.simulation.replication import Engine
from scenarios.model.traits import ROUTING, Trait

_NANOSECOND = 1e-9

# Nanoseconds for one run, measured on one core with all lanes in use.
_STOP = 35  # drawing a life and a repair
_RANDOM_TIME = 12  # drawing one processing time
_ROW_STATION = 1.9  # one station in one step of the flow, on a row
_NETWORK_STATION = 9.0  # the same, with assembly or loops
_LEGS_STATION = 16.0  # the same, with legs
_CONVEYOR = 2.0  # one conveyor in one step of the flow
_EVENT = 35  # one event
_EVENT_A_MACHINE = 0.5  # more for each machine, to find the next event
_UNIT_MOVED = 8  # one unit through a store, as events
_ROW_UNIT = 1.1  # one unit through a station of the recursion's row kernel
_GRAPH_UNIT = 4.5  # the same, in its general kernel

_STEPS_A_STOP = 4.0  # of the flow: the stop, the repair, and the stores that they move
_STEPS_A_CONVEYOR = 1.0  # more for each stop, as its changes of flow arrive
_STEPS_A_BURST = 2.0  # it starts and it ends
_SHARING = 16  # designs on one draw of the recursion, in a typical search


def seconds_a_unit(network: Network, engine: Engine, sizes: Floats, *, shared: bool = False) -> float:
    """The cost of one unit of output. With `shared`, many designs run on the same random numbers."""
    if engine is Engine.FLUID:
        return _NANOSECOND * _flow(network, sizes)
    if engine is Engine.EVENTS:
        return _NANOSECOND * _events(network, sizes)
    return _NANOSECOND * _recursion(network, shared)


def side_by_side(network: Network, engine: Engine) -> int:
    """How many replications the engine runs at once."""
    if engine is Engine.EVENTS:
        return 1
    if engine is Engine.RECURSION and network.has(Trait.SCRAP):  # Scrap would put the lanes out of step.
        return 1
    return LANES


def flow_steps(network: Network, sizes: Floats) -> float:
    """About how many steps the flow takes for each unit of output."""
    for_conveyors = _STEPS_A_CONVEYOR * np.count_nonzero(network.travel_times(sizes))
    for_stops = _stops(network) * (_STEPS_A_STOP + for_conveyors)
    for_bursts = _STEPS_A_BURST * _bursts(network, sizes) * (1 + for_conveyors / 2)
    return for_stops + for_bursts


def _bursts(network: Network, sizes: Floats) -> float:
    """Bursts for each unit of output.

    A store that cannot hold what the stations on both its sides could pass in one travel time sends it in bursts, for
    ever. So does a loop whose pallets cannot carry the line's output round their circuit.
    """
    if not network.has(Trait.TRAVEL):
        return 0.0
    found = capacity(network)
    buffers = network.buffers
    travel = network.travel_times(sizes)
    units = found.cycles[network.stores.source] * network.stores.quantity
    circuit_time = travel[buffers:] + (network.loops.carried > 0) @ travel[:buffers]
    # Each store's places against its own travel, and then each loop's pallets against its whole circuit.
    held = np.append(network.room(sizes) / units, (sizes / units)[buffers:])
    times = np.append(travel, circuit_time)
    speeds = np.append(
        _speed_through_stores(network), np.full(len(circuit_time), found.ceiling_without_stops)
    )
    too_small = (held > 0) & (held < speeds * times)
    return float((1 / held[too_small]).sum())


def _speed_through_stores(network: Network) -> Floats:
    """For each store, the speed of the slower of its two sides while nothing stops, in units of output."""
    speed = network.cycle_rates / capacity(network).cycles
    fastest_taker = np.zeros(len(network.stores.source))
    np.maximum.at(fastest_taker, network.links.store, speed[network.links.station])
    return np.minimum(speed[network.stores.source], fastest_taker)


def _flow(network: Network, sizes: Floats) -> float:
    if network.has(Trait.LEGS):
        a_station = _LEGS_STATION
    elif network.has(*ROUTING):
        a_station = _NETWORK_STATION
    else:
        a_station = _ROW_STATION
    conveyors = np.count_nonzero(network.travel_times(sizes))
    a_step = a_station * len(network.stations.names) + _CONVEYOR * conveyors
    # A line that never stops costs next to nothing, but costs are divided by.
    return float(2 * _STOP * _stops(network) + a_step * flow_steps(network, sizes) + 1e-12)


def _events(network: Network, sizes: Floats) -> float:
    found = capacity(network)
    arrivals = found.drawn @ (network.travel_times(sizes)[network.links.store] > 0)
    events = float(found.cycles.sum()) + 2 * _stops(network) + arrivals
    an_event = _EVENT + _EVENT_A_MACHINE * len(network.machines.rate)
    return float(_drawing(network) + events * an_event + _UNIT_MOVED * _units_moved(network))


def _recursion(network: Network, shared: bool) -> float:
    if fits_row_kernel(network):
        a_unit = _ROW_UNIT
    else:
        a_unit = _GRAPH_UNIT
    moving = _units_moved(network) * a_unit
    if shared:
        return _drawing(network) / _SHARING + moving
    idle_lanes_factor = LANES // side_by_side(network, Engine.RECURSION)
    return _drawing(network) + moving * idle_lanes_factor


def _drawing(network: Network) -> float:
    """Nanoseconds for the random numbers of one unit of output."""
    is_random = network.stations.processing_cv > 0
    return float(_RANDOM_TIME * capacity(network).cycles @ is_random + _STOP * _stops(network))


def _stops(network: Network) -> float:
    return float(noise(network).stops.sum())


def _units_moved(network: Network) -> float:
    found = capacity(network)
    return max(float(found.drawn.sum()), float(found.cycles.sum()))
