"""Where the time of the stations and the crews goes, in one solved design."""

from typing import NamedTuple

import numpy as np

from evaluators.capacity import capacity
from evaluators.decomposition.pools import Pools
from evaluators.decomposition.stations import DOWN, RUN, summed
from evaluators.decomposition.sweeps.solver import Swept
from evaluators.network import NO_CREW, Network
from evaluators.protocol import Floats

_TINY = 1e-300  # divides in place of 0, where the numerator is 0 too


class Breakdown(NamedTuple):
    """As in `Performance`. The last three are None on a line with no crews."""

    shares: Floats
    waiting_for_crew: Floats | None = None
    crew_utilisation: Floats | None = None
    crew_wait: Floats | None = None


def breakdown(network: Network, pools: Pools, swept: Swept, throughput: float, waits: Floats) -> Breakdown:
    """Working and down follow from the flow, and the pairs say how the rest divides. `waits` is (modes,)."""
    found, machines, modes = capacity(network), network.machines, network.modes
    stations, station = network.buffers + 1, pools.ports["station"]
    count = network.stations.end - network.stations.first

    def mean(of_machines: Floats) -> Floats:
        return summed(of_machines, machines.station, stations) / count

    pace = np.full(stations, throughput)
    if network.has_legs:  # which share the flow otherwise than they would at the ceiling
        pace[station] = throughput * swept.ports["time"][-1] / swept.ports["time"]
    up = 1 / (1 + summed((modes.mttr + waits) / modes.mttf, modes.machine, len(machines.rate)))
    busy = np.minimum(pace * found.cycles / (count * mean(up / found.cycle)), 1)
    wearing = np.ones(stations) if network.timed else busy
    working, down = busy * mean(up), wearing * (1 - mean(up))
    idle = np.maximum(1 - working - down, 0)

    hindrance = swept.ports["hindrance"][:, [RUN, DOWN]].sum(axis=1)
    starving, blocking = (summed(hindrance * side, station, stations) for side in (~pools.fills, pools.fills))
    fed = np.isin(np.arange(stations), network.links.station)
    starved = idle * np.where(blocking > 0, starving / (starving + blocking + _TINY), fed)
    shares = np.column_stack([working, down, starved, np.maximum(idle - starved, 0)])
    if not network.crews.names:
        return Breakdown(shares)

    stops = wearing[network.station_of_mode] * up[modes.machine] / modes.mttf
    mended = modes.crew != NO_CREW
    calls, repairing, waiting = summed(
        np.array([stops, stops * modes.mttr, stops * waits])[:, mended],
        modes.crew[mended],
        len(network.crews.names),
    )
    return Breakdown(
        shares,
        summed(stops * waits, network.station_of_mode, stations) / count,
        np.minimum(repairing / network.crews.people, 1),
        waiting / (calls + _TINY),
    )
