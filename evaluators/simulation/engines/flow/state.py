"""The state of eight runs of a fluid line.

Amounts are counted in the line's output: a station's flow, and a store's level, are divided by what passes there
for each unit that leaves the line. Packs and scrap then drop out, and without legs every link has a gain of 1.
"""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from evaluators.capacity import capacity
from evaluators.compiled import Table
from evaluators.network import Network, once_for_each
from evaluators.protocol import Floats, Integers
from evaluators.simulation.engines.lanes import LANES, copies
from evaluators.simulation.engines.records import NEVER, lanes_record, spans
from evaluators.simulation.engines.tables import Starts

NO_CONVEYOR = -1

# Of a conveyor's inflow that its queue has room for; beyond that, the latest are averaged.
_CHANGES_A_STOP = 8
_LEAST_QUEUE, _MOST_QUEUE = 32, 2**14

# `capacity` is the speed of the machines that are `up`, and `supply` the least of that and what its inputs allow.
# `made` and `lost` (to starving) have grown since it was last reviewed, at `since`. Machine `wears_out` stops once
# `made` reaches `life`, and machine `clocked` stops or is mended at `timer`. `cycles` is for each unit of output.
# Its links are first_link:end_link, of which those before `merged_end` merge; `outlets` holds the stores it fills.
STATION = lanes_record(
    "capacity supply flow made life timer lost up since",
    "wears_out clocked",
    "cycles",
    "first_link merged_end end_link first_outlet end_outlet",
)

# `net` is inflow less outflow, and `accepts` the most that may enter. `units` is what counts as one of output.
# `takers[first_taker:end_taker]` are the links that draw on it. The last store collects the line's output.
STORE = lanes_record(
    "level size net stock empty full accepts", "", "units", "source conveyor first_taker end_taker"
)

# Of its store's level, `ready` has reached the far end. The inflow, `entering`, is `arriving` there after `travel`.
# Its changes wait in a ring, `count` of them from `head`; the first arrives at `timer`.
CONVEYOR = lanes_record("travel ready arriving entering ready_net timer", "head count", "", "store")

# In the flow of the station that draws: the most that it `asks` for, and that the store `offers`. `gain` turns that
# into the store's measure, and `batch` is what one cycle takes, in that measure.
LINK = lanes_record("asks offers", "", "gain batch", "store station")

# Scratch space for sharing one amount among several.
CLAIM = lanes_record("wish weight")


class State(NamedTuple):
    stations: Table
    stores: Table
    conveyors: Table
    changes: Floats  # (conveyor, lane, ring, 2): when a change of inflow arrives, and the new rate
    links: Table
    claims: Table
    takers: Integers
    outlets: Integers


def initial(network: Network, starts: Starts) -> Iterator[State]:
    """For each `LANES` runs in turn. A conveyor's load is on its way at the line's pace, and the rest at its end."""
    blank, groups = _blank(network), len(starts.seeds) // LANES
    stations, stores, conveyors = (copies(table, groups) for table in blank[:3])
    levels, room, travel = (
        column.reshape(groups, LANES, -1).transpose(0, 2, 1)
        for column in (starts.levels, starts.room, starts.travel)
    )
    units = blank.stores["units"][:-1, None]
    stores["level"][:, :-1], stores["size"][:, :-1] = levels / units, room / units
    changes = blank.changes
    if len(blank.conveyors):
        travel, level = travel[:, blank.conveyors["store"]], stores["level"][:, blank.conveyors["store"]]
        moving = np.minimum(level, capacity(network).ceiling * travel)
        conveyors["travel"], conveyors["ready"], conveyors["timer"] = travel, level - moving, NEVER
        conveyors["arriving"] = conveyors["entering"] = moving / np.maximum(travel, 1e-300)
        stops = (1 / (network.modes.mttf + network.modes.mttr)).sum() * travel.max()
        ring = int(np.clip(_CHANGES_A_STOP * stops, _LEAST_QUEUE, _MOST_QUEUE))
        changes = np.empty((len(blank.conveyors), LANES, 1 << (ring - 1).bit_length(), 2))
    links, claims = copies(blank.links, 1)[0], copies(blank.claims, 1)[0]  # Each step writes them anew.
    for own in zip(stations, stores, conveyors, strict=True):
        yield State(*own, changes, links, claims, blank.takers, blank.outlets)


@once_for_each
def _blank(network: Network) -> State:
    given, cycles = network.links, capacity(network).cycles
    count = len(cycles)
    source = np.append(network.stores.source, count - 1)
    is_buffer = np.arange(len(source) - 1) < network.buffers

    stations = np.zeros(count, STATION)
    stations["cycles"] = cycles
    stations["first_link"], stations["end_link"] = spans(given.station, count)
    merged = network.stations.merges[given.station] & is_buffer[given.store]
    stations["merged_end"] = stations["first_link"] + np.bincount(given.station, merged, count)
    outlets = np.argsort(source, kind="stable")
    stations["first_outlet"], stations["end_outlet"] = spans(source[outlets], count)

    stores = np.zeros(len(source), STORE)
    kept = np.where(is_buffer, 1 - network.stations.scrap[source[:-1]], 1.0)
    stores["units"] = np.append(cycles[source[:-1]] * network.stores.quantity * kept, 1.0)
    stores["source"], stores["conveyor"] = source, NO_CONVEYOR
    takers = np.argsort(given.store, kind="stable")
    stores["first_taker"], stores["end_taker"] = spans(given.store[takers], len(source))

    travelled = np.flatnonzero(network.stores.travel + network.stores.travel_per_place)
    conveyors = np.zeros(len(travelled), CONVEYOR)
    conveyors["store"], stores["conveyor"][travelled] = travelled, np.arange(len(travelled))

    links = np.zeros(len(given.store), LINK)
    links["store"], links["station"] = given.store, given.station
    links["batch"] = given.quantity / stores["units"][given.store]
    links["gain"] = cycles[given.station] * links["batch"] if network.has_legs else 1.0
    claims = np.zeros(len(links), CLAIM)
    return State(stations, stores, conveyors, np.zeros((0, LANES, 1, 2)), links, claims, takers, outlets)
