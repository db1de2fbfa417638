"""Who holds and who waits for what, in one run of a line of parts."""

from typing import NamedTuple

import numpy as np

from evaluators.compiled import Table
from evaluators.network import Network, once_for_each
from evaluators.protocol import Floats, Integers
from evaluators.simulation.engines.events.agenda import blank
from evaluators.simulation.engines.lanes import copies
from evaluators.simulation.engines.records import record

COLLECTING, WORKING, PUTTING = range(3)
FINISH, STOP, REPAIR = range(3)

_SPARE_ARRIVALS = 64  # beyond twice the mean number on their way, for bunches of random cycles
_MOST_ARRIVALS = 2**22  # that one store tells apart; further ones travel with the unit that enters next

# A machine's cycle. `left` is the work still to do, and `open` how many of its slots wait. `ticket` says since when,
# in the order of all waits. `next` is its coming event, at `when`. Its slots are first:end: those before `merged_end`
# are the inputs of a merge, and those from `outputs` on are outputs, its buffer first. `turn` is the merge's next.
WORKER = record("left when makes", "phase open ticket next first merged_end outputs end turn is_last")

# One machine's dealing with one store. It still has `wanted` of its `quantity` to take or to put.
SLOT = record("quantity wanted", "machine store")

# `claims[first:putters]` are the slots that take from a store, and `claims[putters:end]` those that fill it; `taking`
# and `putting` count those that wait. `ready` units are at its end. The others are in `arrivals`, in a ring of
# `ring` rows from row `base`, `count` of them from `head`. `listed` marks it as being on the stack.
HOLDER = record("ready since", "first putters end taking putting base ring head count listed")


class State(NamedTuple):
    workers: Table
    slots: Table
    holders: Table
    claims: Integers
    arrivals: Floats  # (row, 2): when some units reach the end of their store, and how many
    agenda: Floats  # for each machine, then each store if units travel, and last a timed batch's end
    stack: Integers  # its depth, and then the stores k to settle and the machines ~j to move on


def initial(network: Network, room: Floats, travel: Floats, by_time: bool) -> State:
    workers, slots, holders, claims = (copies(table, 1)[0] for table in _blank(network))
    cycles = np.bincount(network.machines.station, network.machines.rate) / network.stations.makes
    count = (network.stations.end - network.stations.first)[network.stores.source]
    under_way = (
        2 * (cycles[network.stores.source] * travel + count) * network.stores.quantity + _SPARE_ARRIVALS
    )
    holders["ring"] = np.minimum(np.minimum(room + 1, under_way), _MOST_ARRIVALS) * (travel > 0)
    holders["base"] = np.cumsum(holders["ring"]) - holders["ring"]
    arrivals, agenda = (
        np.empty((holders["ring"].sum(), 2)),
        blank(len(workers) + len(holders) * network.has_travel + by_time),
    )
    return State(
        workers, slots, holders, claims, arrivals, agenda, np.zeros(len(workers) + len(holders) + 1, np.int64)
    )


@once_for_each
def _blank(network: Network) -> tuple[Table, Table, Table, Integers]:
    links, stores, stations = network.links, network.stores, network.stations
    workers = np.zeros(len(network.machines.rate), WORKER)
    rows: list[tuple[float, int, int, bool]] = []
    for j, i in enumerate(network.machines.station.tolist()):
        inputs, outputs = np.flatnonzero(links.station == i), np.flatnonzero(stores.source == i)
        worker, first = workers[j], len(rows)
        rows += [(links.quantity[k], j, links.store[k], False) for k in inputs]
        rows += [(stores.quantity[k], j, k, True) for k in outputs.tolist()]
        worker["first"], worker["outputs"], worker["end"] = first, first + len(inputs), len(rows)
        worker["merged_end"] = first + stations.merges[i] * np.count_nonzero(
            links.store[inputs] < network.buffers
        )
        worker["makes"], worker["is_last"] = stations.makes[i], i == network.buffers
    slots = np.zeros(len(rows), SLOT)
    slots["quantity"], slots["machine"], slots["store"], puts = np.array(rows, dtype=float).reshape(-1, 4).T
    keys = 2 * slots["store"] + puts
    claims, holders = np.argsort(keys, kind="stable"), np.zeros(len(stores.source), HOLDER)
    edges = np.searchsorted(keys[claims], np.arange(2 * len(holders) + 1))
    holders["first"], holders["putters"], holders["end"] = edges[:-1:2], edges[1::2], edges[2::2]
    return workers, slots, holders, claims
