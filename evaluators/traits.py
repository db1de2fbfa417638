"""The features of a line that formulas assume away, each with the stations that have it."""

from collections.abc import Callable, Iterable
from typing import NoReturn

import numpy as np

from evaluators.network import NO_CREW, Network, network_of
from evaluators.protocol import Flags, Integers
from scenarios.errors import InputError, listed
from scenarios.model.scenario import Line

PARALLEL = "parallel machines"
MODES = "several failure modes"
SHAPED_REPAIRS = "repair times that are not exponential"
RANDOM_PROCESSING = "random processing times"
SHAPED_LIVES = "regular stops or lives that are not exponential"
CREWS = "waiting for a repair crew"
BATCHES = "packs or batches"
SCRAP = "scrap"
TRAVEL = "travel time"
ASSEMBLY = "assembly"
LEGS = "parallel legs"
LOOPS = "a pallet loop"

BEYOND_THE_PAPERS = (LOOPS, LEGS, ASSEMBLY, TRAVEL, BATCHES, SCRAP, CREWS, SHAPED_LIVES)

_MOST_NAMES = 3  # in one phrase


def found(line: Line | Network, *traits: str) -> list[str]:
    """Those of `traits` that the line has, each as a phrase such as "parallel machines (at 'Packer')"."""
    network, phrases = network_of(line), []
    for trait in traits:
        names = [f"'{network.stations.names[i]}'" for i in np.unique(_STATIONS[trait](network))]
        if names:
            phrases.append(f"{trait} (at {listed(names, _MOST_NAMES)})")
    return phrases


def refuse(line: Line | Network, method: str, reason: str) -> NoReturn:
    raise InputError(
        f"Line '{line.name}': the {method} method cannot model {reason}. Use --method simulation.",
        field="method",
    )


def refuse_any(line: Line | Network, method: str, *traits: str) -> None:
    """Refuse the line if it has any of `traits`, and name all that it has."""
    if phrases := found(line, *traits):
        refuse(line, method, "; ".join(phrases))


def may_wait(network: Network) -> Flags:
    """For each failure mode, whether its crew has more machines to mend than it has people."""
    modes = network.modes
    short = [
        crew
        for crew, people in enumerate(network.crews.people)
        if len(np.unique(modes.machine[modes.crew == crew])) > people
    ]
    return np.isin(modes.crew, short) & (modes.crew != NO_CREW)


def _of_modes(network: Network, chosen: Iterable[bool]) -> Integers:
    return network.station_of_mode[np.fromiter(chosen, bool)]


def _with_several_inputs(network: Network) -> Flags:
    links = network.links
    return np.bincount(links.station[links.store < network.buffers], minlength=network.buffers + 1) > 1


def _with_legs(network: Network) -> Integers:
    shared = np.flatnonzero(np.bincount(network.links.store) > 1)
    return np.append(shared, np.flatnonzero(network.stations.merges))


def _with_batches(network: Network) -> Integers:
    links = network.links
    return np.append(links.station[links.quantity != 1], np.flatnonzero(network.stations.makes != 1))


_STATIONS: dict[str, Callable[[Network], Integers]] = {
    PARALLEL: lambda n: np.flatnonzero(n.stations.end - n.stations.first > 1),
    MODES: lambda n: n.machines.station[n.machines.end - n.machines.first > 1],
    SHAPED_REPAIRS: lambda n: _of_modes(n, (not repair.is_exponential for repair in n.modes.repair)),
    RANDOM_PROCESSING: lambda n: np.flatnonzero(n.stations.processing_cv),
    SHAPED_LIVES: lambda n: _of_modes(n, (not life.is_exponential for life in n.modes.life)),
    CREWS: lambda n: _of_modes(n, may_wait(n)),
    BATCHES: _with_batches,
    SCRAP: lambda n: np.flatnonzero(n.stations.scrap),
    TRAVEL: lambda n: n.stores.source[n.stores.travel + n.stores.travel_per_place > 0],
    ASSEMBLY: lambda n: np.flatnonzero(_with_several_inputs(n) & ~n.stations.merges),
    LEGS: _with_legs,
    LOOPS: lambda n: n.loops.start,
}
