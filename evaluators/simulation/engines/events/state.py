"""The state of one run of a line of parts: what each machine is doing, and who waits at each store.

Throughout the engine, j numbers a machine, k a store and p a port.
"""

from typing import NamedTuple

import numpy as np

from evaluators.compiled import Record, Table
from evaluators.network import Network, once_for_each
from evaluators.protocol import Flags, Floats, Integers
from evaluators.simulation.engines.events.agenda import empty_agenda
from evaluators.simulation.engines.lanes import copies
from evaluators.simulation.engines.records import FLOAT, INTEGER, record, spans
from evaluators.simulation.engines.tables import Starts
from scenarios.model.traits import Trait

COLLECTING, WORKING, PUTTING = range(3)  # the phases of a cycle
FINISH, STOP, REPAIR = range(3)  # a machine's events: the end of its work, of its life, and of its repair

_SPARE_ARRIVALS = 64  # beyond twice the mean number on their way, for bunches of random cycles
_MOST_ARRIVALS = 2**22  # that one store tells apart; further ones travel with the unit that enters next

# What one machine is doing. Its ports lie together: first the inputs of a merge, if it is one, then its other
# inputs, and then its outputs, of which its buffer is the first.
ACTIVITY = record(
    work_left=FLOAT,  # the working time that this cycle still needs
    event_time=FLOAT,  # when `event` happens
    makes=FLOAT,  # the units that one cycle gives
    phase=INTEGER,
    unserved=INTEGER,  # how many ports must still be served before it can go on to its next phase
    ticket=INTEGER,  # drawn when it began to collect or to put out, so the lowest has waited longest
    event=INTEGER,  # its next event
    first_input=INTEGER,
    end_merged=INTEGER,  # equal to `first_input` unless it is a merge
    first_output=INTEGER,
    end_output=INTEGER,
    turn=INTEGER,  # the input that a merge tries first, counted from `first_input`
    is_last=INTEGER,  # whether it is in the last station, which has no buffer
)

# A port joins one machine to one store, as an input or as an output.
PORT = record(
    quantity=FLOAT,  # the units that one cycle takes or puts here
    wanted=FLOAT,  # how many of those the machine is still waiting to take or to put
    taken=FLOAT,  # how many the machine has taken here for a cycle that it has not yet begun
    machine=INTEGER,
    store=INTEGER,
)

# The units in one store, and the machines that wait there. Its ports lie together in `ports_by_store`: first those
# that take from it, and then those that put into it. Its travelling units are in a ring of rows of `arrivals`.
QUEUE = record(
    ready=FLOAT,  # the units that have reached its far end
    in_hand=FLOAT,  # the units that machines wait to put in, or have taken for a cycle not yet begun
    since=FLOAT,  # the store's sums are complete up to this time
    first_taker=INTEGER,
    first_putter=INTEGER,
    end_putter=INTEGER,
    takers_waiting=INTEGER,
    putters_waiting=INTEGER,
    ring_start=INTEGER,
    ring_size=INTEGER,
    ring_head=INTEGER,  # the row of the next arrival, counted from `ring_start`
    ring_count=INTEGER,  # the rows in use
    # Whether a unit goes to the first free machine listed, one that is up if possible. Otherwise it goes to the
    # machine that has waited longest.
    in_listed_order=INTEGER,
    is_pending=INTEGER,  # whether it is on the stack of `pending`
)

# Some units that entered a store together, and the time at which they reach its far end.
ARRIVAL = record(time=FLOAT, units=FLOAT)

COUNTERS = record(
    pending=INTEGER,  # the entries on the stack of `pending`
    tickets=INTEGER,  # the tickets drawn so far
)


class Rules(NamedTuple):
    """The rules that differ from one line to another."""

    timed: bool  # whether machines wear by the clock, rather than as they work


class EventState(NamedTuple):
    """All that the events engine keeps for one run, besides the `Tables` that every engine has."""

    activities: Table  # (machine,) of ACTIVITY
    ports: Table  # (port,) of PORT
    queues: Table  # (store,) of QUEUE
    ports_by_store: Integers  # (port,)
    arrivals: Table  # (row,) of ARRIVAL
    agenda: Floats  # a position for each machine, each store if units travel, and last a batch's end
    pending: Integers  # (machines + stores,): a stack
    counters: Table  # (1,) of COUNTERS


def initial_state(network: Network, starts: Starts, run: int, by_time: bool) -> EventState:
    """Make the state for one of the runs. `by_time` says whether batches end by time."""
    blank_activities, ports, blank_queues, ports_by_store = _blank(network)
    activities = copies(blank_activities, 1)[0]
    queues = copies(blank_queues, 1)[0]
    queues["ring_size"] = _ring_sizes(network, starts.room[run], starts.travel[run])
    queues["ring_start"] = np.cumsum(queues["ring_size"]) - queues["ring_size"]
    arrivals = np.empty(queues["ring_size"].sum(), ARRIVAL)
    travelling = np.floor(starts.travelling[run])
    queues["ready"] = starts.levels[run] - travelling
    for k in np.flatnonzero(travelling):
        _spread_along(queues[k], arrivals, travelling[k], starts.travel[run, k])

    positions = len(activities)
    if network.has(Trait.TRAVEL):
        positions += len(queues)
    if by_time:
        positions += 1
    return EventState(
        activities=activities,
        ports=copies(ports, 1)[0],
        queues=queues,
        ports_by_store=ports_by_store,
        arrivals=arrivals,
        agenda=empty_agenda(positions),
        pending=np.zeros(len(activities) + len(queues), np.int64),
        counters=np.zeros(1, COUNTERS),
    )


def _spread_along(queue: Record, arrivals: Table, units: float, travel: float) -> None:
    """Set a whole number of `units` on their way through a store, to arrive evenly over one travel time."""
    count = int(min(units, queue["ring_size"]))
    ring = arrivals[queue["ring_start"] :][:count]
    ring["time"] = travel * (np.arange(count) + 0.5) / count
    ring["units"] = np.diff(np.round(np.linspace(0, units, count + 1)))
    queue["ring_count"] = count


def _ring_sizes(network: Network, room: Floats, travel: Floats) -> Floats:
    """Work out how many arrivals each store must be able to have on their way."""
    stations = network.stations
    source = network.stores.source
    machine_counts = stations.end - stations.first
    cycles_under_way = network.cycle_rates[source] * travel + machine_counts[source]
    enough = 2 * cycles_under_way * network.stores.quantity + _SPARE_ARRIVALS
    sizes = np.minimum(np.minimum(room + 1, enough), _MOST_ARRIVALS)
    return np.where(travel > 0, sizes, 0)


@once_for_each
def _blank(network: Network) -> tuple[Table, Table, Table, Integers]:
    """Build the parts of the state that are the same for every run: activities, ports, queues and ports by store."""
    activities, ports = _activities_and_ports(network)
    is_output = np.arange(len(ports)) >= activities["first_output"][ports["machine"]]
    ports_by_store = np.lexsort((is_output, ports["store"]))

    queues = np.zeros(len(network.stores.source), QUEUE)
    queues["first_taker"], queues["end_putter"] = spans(ports["store"][ports_by_store], len(queues))
    takers = np.bincount(ports["store"][~is_output], minlength=len(queues))
    queues["first_putter"] = queues["first_taker"] + takers
    if network.in_listed_order:
        queues["in_listed_order"] = _gives_whole_cycles(network)
    return activities, ports, queues, ports_by_store


def _gives_whole_cycles(network: Network) -> Flags:
    """Say for each store whether one of its units is all that any machine which draws on it needs for a cycle.

    Elsewhere units must go to the machine that has waited longest, or two could each be left with half a load.
    """
    links = network.links
    is_merged = network.stations.merges[links.station] & (links.store < network.buffers)
    needed = np.bincount(links.station, np.where(is_merged, 0, links.quantity), network.buffers + 1)
    needed = needed + network.stations.merges  # A merge needs one unit, from any of its buffers.
    whole = np.ones(len(network.stores.source), dtype=bool)
    whole[links.store[needed[links.station] > 1]] = False
    return whole


def _activities_and_ports(network: Network) -> tuple[Table, Table]:
    """Give each machine a port for each store that its station draws on or fills."""
    links = network.links
    activities = np.zeros(len(network.machines.rate), ACTIVITY)
    ports: list[tuple[float, float, float, int, int]] = []
    for j, station in enumerate(network.machines.station.tolist()):
        activity = activities[j]
        activity["makes"] = network.stations.makes[station]
        activity["is_last"] = station == network.buffers

        inputs = np.flatnonzero(links.station == station)
        activity["first_input"] = len(ports)
        activity["end_merged"] = len(ports)
        if network.stations.merges[station]:
            # It chooses among its buffers, but still needs a pallet from each return.
            activity["end_merged"] += np.count_nonzero(links.store[inputs] < network.buffers)
        for link in inputs:
            ports.append((links.quantity[link], 0.0, 0.0, j, links.store[link]))

        activity["first_output"] = len(ports)
        for k in np.flatnonzero(network.stores.source == station).tolist():
            ports.append((network.stores.quantity[k], 0.0, 0.0, j, k))
        activity["end_output"] = len(ports)
    return activities, np.array(ports, PORT)
