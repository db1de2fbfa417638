"""The state of eight runs of a fluid line, one in each lane.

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
from evaluators.simulation.engines.lanes import LANES, aligned, by_lane, copies
from evaluators.simulation.engines.records import (
    FLOAT,
    FLOAT_LANES,
    INTEGER,
    INTEGER_LANES,
    NEVER,
    TINY,
    lanes_record,
    spans,
)
from evaluators.simulation.engines.tables import Starts
from scenarios.model.traits import Trait

NO_CONVEYOR = -1

# A conveyor's ring has room for this many changes of inflow for each stop that the line has in one travel time,
# within these limits. Beyond that, the latest changes are averaged.
_CHANGES_A_STOP = 8
_LEAST_RING = 32
_MOST_RING = 2**14

STATION = lanes_record(
    capacity=FLOAT_LANES,  # the speed of its machines that are up
    supply=FLOAT_LANES,  # the least of its capacity and what its inputs allow
    flow=FLOAT_LANES,
    made=FLOAT_LANES,  # since its last update
    life=FLOAT_LANES,  # `wearing_machine` stops once `made` reaches this
    timer=FLOAT_LANES,  # the time at which `timed_machine` stops or is mended
    shortfall=FLOAT_LANES,  # what it did not make since its last update, because it was starved
    up=FLOAT_LANES,  # how many of its machines are up
    since=FLOAT_LANES,  # the time of its last update
    wearing_machine=INTEGER_LANES,
    timed_machine=INTEGER_LANES,
    cycles=FLOAT,  # for each unit of the line's output
    first_link=INTEGER,  # its links are first_link:end_link
    end_merged=INTEGER,  # the links before this one are the inputs of a merge
    end_link=INTEGER,
    first_outlet=INTEGER,  # it fills the stores `outlets[first_outlet:end_outlet]`
    end_outlet=INTEGER,
)

# After the network's stores comes one more, which collects the output of the present batch.
STORE = lanes_record(
    level=FLOAT_LANES,
    size=FLOAT_LANES,
    net=FLOAT_LANES,  # its inflow less its outflow
    twice_stock=FLOAT_LANES,  # twice the integral of its level over time
    empty=FLOAT_LANES,  # the time for which it was empty
    full=FLOAT_LANES,  # the time for which it was full
    accepts=FLOAT_LANES,  # the greatest flow that may enter
    units=FLOAT,  # how many of its own units count as one of the line's output
    source=INTEGER,  # the station that fills it
    conveyor=INTEGER,  # or `NO_CONVEYOR`
    first_taker=INTEGER,  # the links `takers[first_taker:end_taker]` draw on it
    end_taker=INTEGER,
)

# Each store that has a travel time has one of these too. Changes of its inflow travel in a ring of `changes`.
CONVEYOR = lanes_record(
    travel=FLOAT_LANES,
    ready=FLOAT_LANES,  # the part of its store's level that has reached the far end
    arriving=FLOAT_LANES,  # the flow that reaches the far end
    entering=FLOAT_LANES,  # the inflow, as it was last noted
    ready_net=FLOAT_LANES,  # the rate at which `ready` grows
    timer=FLOAT_LANES,  # the time at which the oldest change arrives
    ring_head=INTEGER_LANES,  # the row of that change
    ring_count=INTEGER_LANES,  # the rows in use
    store=INTEGER,
)

# A link is one station's draw on one store. What it asks and is offered is counted as flow of that station.
LINK = lanes_record(
    asks=FLOAT_LANES,  # the most that the station would take, if this link did not limit it
    offers=FLOAT_LANES,  # the most that the store can give it
    gain=FLOAT,  # turns the station's flow into the store's outflow
    per_cycle=FLOAT,  # what one cycle takes, counted like the store's level
    store=INTEGER,
    station=INTEGER,
)

# Scratch space for one of several links among which a flow is shared.
CLAIM = lanes_record(wish=FLOAT_LANES, weight=FLOAT_LANES)

# How far each run has got.
PROGRESS = lanes_record(
    now=FLOAT_LANES,
    batch_end=FLOAT_LANES,  # the time at which its batch ends, or `NEVER` if batches end by output
    batch=FLOAT_LANES,  # the number of its batch
    event=FLOAT_LANES,  # where something is due: a station's number, or a conveyor's after those
)


class FlowState(NamedTuple):
    """All that the flow engine keeps for one group of lanes, besides the `Tables` that every engine has."""

    stations: Table  # (station,) of STATION
    stores: Table  # (store + 1,) of STORE
    conveyors: Table  # (conveyor,) of CONVEYOR
    changes: Floats  # (conveyor, lane, ring row, 2): when a change of inflow arrives, and the new rate
    links: Table  # (link,) of LINK
    claims: Table  # (link,) of CLAIM
    takers: Integers  # (link,): the links, sorted by store
    outlets: Integers  # (store + 1,): the stores, sorted by the station that fills them
    progress: Table  # (1,) of PROGRESS


class _BlankState(NamedTuple):
    """The parts of a `FlowState` that follow from the network alone."""

    stations: Table
    stores: Table
    conveyors: Table
    links: Table
    takers: Integers
    outlets: Integers


def initial_states(network: Network, starts: Starts) -> Iterator[FlowState]:
    """Yield the state for each group of `LANES` runs. They share their scratch space, so run them one at a time."""
    blank = _blank_state(network)
    groups = len(starts.seeds) // LANES
    stations = copies(blank.stations, groups)
    stores = copies(blank.stores, groups)
    units = blank.stores["units"][:-1, None]
    stores["level"][:, :-1] = by_lane(starts.levels) / units
    stores["size"][:, :-1] = by_lane(starts.room) / units

    conveyors = copies(blank.conveyors, groups)
    ring_rows = 1
    if len(blank.conveyors):
        conveyed = blank.conveyors["store"]
        travel = by_lane(starts.travel)[:, conveyed]
        moving = (by_lane(starts.travelling) / units)[:, conveyed]
        _load_conveyors(conveyors, stores["level"][:, conveyed], moving, travel)
        ring_rows = _ring_rows(network, travel.max())
    changes = np.empty((len(blank.conveyors), LANES, ring_rows, 2))

    links = copies(blank.links, 1)[0]
    claims = aligned((len(links),), CLAIM)
    for group in range(groups):
        yield FlowState(
            stations=stations[group],
            stores=stores[group],
            conveyors=conveyors[group],
            changes=changes,
            links=links,
            claims=claims,
            takers=blank.takers,
            outlets=blank.outlets,
            progress=aligned((1,), PROGRESS),
        )


def _load_conveyors(conveyors: Table, level: Floats, moving: Floats, travel: Floats) -> None:
    """Start each conveyor with the `moving` part of its level on its way, and the rest at its far end.

    The arrays are (group, conveyor, lane).
    """
    flow = moving / np.maximum(travel, TINY)
    conveyors["travel"] = travel
    conveyors["ready"] = level - moving
    conveyors["arriving"] = flow
    conveyors["entering"] = flow
    conveyors["timer"] = NEVER


def _ring_rows(network: Network, longest_travel: float) -> int:
    """Choose the length of the conveyors' rings. It is a power of two, so that a mask wraps a row's number."""
    stops = (1 / (network.modes.mttf + network.modes.mttr)).sum() * longest_travel
    rows = int(np.clip(_CHANGES_A_STOP * stops, _LEAST_RING, _MOST_RING))
    return 1 << (rows - 1).bit_length()


@once_for_each
def _blank_state(network: Network) -> _BlankState:
    stations = _blank_stations(network)
    stores = _blank_stores(network)
    links = _blank_links(network, stores["units"])

    outlets = np.argsort(stores["source"], kind="stable")
    stations["first_outlet"], stations["end_outlet"] = spans(stores["source"][outlets], len(stations))
    takers = np.argsort(links["store"], kind="stable")
    stores["first_taker"], stores["end_taker"] = spans(links["store"][takers], len(stores))

    conveyed = np.flatnonzero(network.stores.travel + network.stores.travel_per_place)
    conveyors = np.zeros(len(conveyed), CONVEYOR)
    conveyors["store"] = conveyed
    stores["conveyor"] = NO_CONVEYOR
    stores["conveyor"][conveyed] = np.arange(len(conveyed))
    return _BlankState(stations, stores, conveyors, links, takers, outlets)


def _blank_stations(network: Network) -> Table:
    links = network.links
    stations = np.zeros(len(network.stations.names), STATION)
    stations["cycles"] = capacity(network).cycles
    stations["first_link"], stations["end_link"] = spans(links.station, len(stations))
    is_merged = network.stations.merges[links.station] & (links.store < network.buffers)
    merged_links = np.bincount(links.station[is_merged], minlength=len(stations))
    stations["end_merged"] = stations["first_link"] + merged_links
    return stations


def _blank_stores(network: Network) -> Table:
    source = network.stores.source
    is_buffer = np.arange(len(source)) < network.buffers
    # A scrapped unit's pallet still returns.
    kept = np.where(is_buffer, 1 - network.stations.scrap[source], 1.0)
    units = capacity(network).cycles[source] * network.stores.quantity * kept
    last_station = len(network.stations.names) - 1
    stores = np.zeros(len(source) + 1, STORE)
    stores["source"] = np.append(source, last_station)
    stores["units"] = np.append(units, 1.0)
    return stores


def _blank_links(network: Network, store_units: Floats) -> Table:
    given = network.links
    links = np.zeros(len(given.store), LINK)
    links["store"] = given.store
    links["station"] = given.station
    links["per_cycle"] = given.quantity / store_units[given.store]
    if network.has(Trait.LEGS):
        links["gain"] = capacity(network).cycles[given.station] * links["per_cycle"]
    else:
        links["gain"] = 1.0  # The product would be 1 too, but for rounding.
    return links
