"""Where the time of the stations and the crews goes, in one solved design."""

from typing import NamedTuple

import numpy as np

from evaluators.capacity import capacity
from evaluators.compiled import Table
from evaluators.decomposition.arrays import TINY, sum_by_group
from evaluators.decomposition.pools import Pools
from evaluators.decomposition.stations import DOWN, RUN
from evaluators.network import NO_CREW, Network
from evaluators.protocol import Floats
from scenarios.model.traits import Trait


class TimeShares(NamedTuple):
    """The fields of `Performance` that have these names. The last three are None on a line with no crews."""

    shares: Floats
    waiting_for_crew: Floats | None = None
    crew_utilisation: Floats | None = None
    crew_wait: Floats | None = None


def time_shares(
    network: Network, pools: Pools, port_states: Table, throughput: float, crew_waits: Floats
) -> TimeShares:
    """Divide up the time. Working and down follow from the flow, and the hindrances say how the rest divides.

    `port_states` (ports,) is as the sweeps left it, and `crew_waits` (modes,) is the mean wait for a repair.
    """
    line_capacity = capacity(network)
    modes = network.modes
    stations = network.buffers + 1
    machine_counts = network.stations.end - network.stations.first

    def mean_by_station(of_machines: Floats) -> Floats:
        return sum_by_group(of_machines, network.machines.station, stations) / machine_counts

    pace = np.full(stations, throughput)
    if network.has(Trait.LEGS):  # which share the flow otherwise than they would at the ceiling
        pace[pools.ports["station"]] = throughput * port_states["time"][-1] / port_states["time"]

    downtime_ratio = sum_by_group(
        (modes.mttr + crew_waits) / modes.mttf, modes.machine, len(network.machines.rate)
    )
    availability = 1 / (1 + downtime_ratio)
    most_cycles = machine_counts * mean_by_station(availability / line_capacity.cycle_time)
    busy = np.minimum(pace * line_capacity.cycles / most_cycles, 1)
    wearing = np.ones(stations) if network.timed else busy

    working = busy * mean_by_station(availability)
    down = wearing * (1 - mean_by_station(availability))
    idle = np.maximum(1 - working - down, 0)
    starved = idle * _starved_share_of_idle(network, pools, port_states)
    blocked = np.maximum(idle - starved, 0)
    shares = np.column_stack([working, down, starved, blocked])
    if not network.crews.names:
        return TimeShares(shares)

    def sum_by_crew(of_modes: Floats) -> Floats:
        has_crew = modes.crew != NO_CREW
        return sum_by_group(of_modes[has_crew], modes.crew[has_crew], len(network.crews.names))

    stop_rates = wearing[network.station_of_mode] * availability[modes.machine] / modes.mttf
    waiting = stop_rates * crew_waits
    return TimeShares(
        shares,
        waiting_for_crew=sum_by_group(waiting, network.station_of_mode, stations) / machine_counts,
        crew_utilisation=np.minimum(sum_by_crew(stop_rates * modes.mttr) / network.crews.people, 1),
        crew_wait=sum_by_crew(waiting) / (sum_by_crew(stop_rates) + TINY),
    )


def _starved_share_of_idle(network: Network, pools: Pools, port_states: Table) -> Floats:
    """Return the share of each station's idle time in which it is starved, rather than blocked."""
    stations = network.buffers + 1
    station_of_port = pools.ports["station"]
    hindrance = port_states["hindrance"][:, RUN] + port_states["hindrance"][:, DOWN]
    starving = sum_by_group(np.where(pools.port_fills, 0.0, hindrance), station_of_port, stations)
    blocking = sum_by_group(np.where(pools.port_fills, hindrance, 0.0), station_of_port, stations)
    has_input = np.isin(np.arange(stations), network.links.station)
    return np.where(blocking > 0, starving / (starving + blocking + TINY), has_input)
