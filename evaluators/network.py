"""A line as arrays: its stations, machines and failure modes, its stores, and who feeds whom.

Every evaluator and the optimizer start from this one description. A store is a buffer or a loop's return, and
store number k goes with variable number k of a design: buffers first, in the order of their stations, then loops.
A station only ever feeds later ones, except through a return.
"""

import weakref
from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cached_property, wraps
from typing import NamedTuple, TypeVar

import numpy as np
from numpy.typing import ArrayLike

from evaluators.protocol import Flags, Floats, Integers
from evaluators.variables import Variables, variables
from scenarios.model.fleet import fleet
from scenarios.model.layout import layout
from scenarios.model.lockups import Lockups
from scenarios.model.lockups.circuits import circuits
from scenarios.model.scenario import Line
from scenarios.model.values.distributions import Life, Processing, Repair

NO_CREW = -1

Built = TypeVar("Built")


class Stations(NamedTuple):
    names: tuple[str, ...]
    first: Integers  # its machines are first:end
    end: Integers
    makes: Floats  # units from one cycle
    scrap: Floats  # share of cycles
    merges: Flags  # whether it takes one unit from any of its buffers, rather than some from each
    restarts: Flags  # whether a stop loses the work done on a part; never on a fluid line
    processing: tuple[Processing, ...]
    processing_cv: Floats


class Machines(NamedTuple):
    station: Integers
    rate: Floats  # units made in a unit of working time, before scrap
    first: Integers  # its failure modes are first:end
    end: Integers


class Modes(NamedTuple):
    machine: Integers
    mttf: Floats
    mttr: Floats
    life: tuple[Life, ...]
    life_cv: Floats
    repair: tuple[Repair, ...]
    repair_cv: Floats
    crew: Integers  # or NO_CREW


class Stores(NamedTuple):
    """A unit takes `travel + size * travel_per_place` to cross a store."""

    source: Integers  # the station that fills it
    quantity: Floats  # what one cycle of that station puts in
    travel: Floats
    travel_per_place: Floats


class Links(NamedTuple):
    """Each way in which a station draws on a store, sorted by station, with its returns last."""

    store: Integers
    station: Integers
    quantity: Floats  # for one cycle


class Loops(NamedTuple):
    start: Integers  # the station that takes a pallet from the return
    end: Integers  # the one that puts it back
    room: Floats  # on the return; infinite if there is room for all
    inside: Flags  # (loops, stations): whether it lies on the way from `start` to `end`
    carried: Floats  # (loops, buffers): how many of its pallets one unit in that buffer stands on


class Crews(NamedTuple):
    names: tuple[str, ...]
    people: Integers


@dataclass(frozen=True, eq=False)
class Network:
    name: str
    parts: bool  # or else a flow
    flow_is_open: bool  # whether the user left that choice to us
    timed: bool  # whether machines wear by the clock, rather than as they work
    stations: Stations
    machines: Machines
    modes: Modes
    stores: Stores
    links: Links
    loops: Loops
    crews: Crews
    variables: Variables
    locks: Lockups  # called with designs, says which would stand still for good

    @property
    def buffers(self) -> int:
        """How many of the stores are buffers."""
        return len(self.stations.names) - 1

    @cached_property
    def is_row(self) -> bool:
        """Whether each station feeds just the next one."""
        return np.array_equal(self.links.store, np.arange(self.buffers)) and np.array_equal(
            self.links.station, self.links.store + 1
        )

    @cached_property
    def has_legs(self) -> bool:
        """Whether units can take more than one way."""
        return bool(self.stations.merges.any() or len(self.links.store) > len(self.stores.source))

    @cached_property
    def has_batches(self) -> bool:
        """Whether any cycle takes or makes several units of one kind."""
        return bool((self.links.quantity != 1).any() or (self.stations.makes != 1).any())

    @cached_property
    def has_travel(self) -> bool:
        return bool(self.stores.travel.any() or self.stores.travel_per_place.any())

    @cached_property
    def has_crews(self) -> bool:
        return bool((self.modes.crew != NO_CREW).any())

    @cached_property
    def is_classic(self) -> bool:
        """Whether it is a line of the papers: a row that passes on each unit as it came, with memoryless lives."""
        return (
            self.is_row
            and not (self.has_batches or self.has_travel or self.has_crews or self.stations.scrap.any())
            and all(life.is_exponential for life in self.modes.life)
        )

    @cached_property
    def finished(self) -> Floats:
        """For each station, the finished units that one of its own counts as, scrap aside."""
        return np.append(self.variables.weight[: self.buffers], 1.0)

    @cached_property
    def station_of_mode(self) -> Integers:
        return self.machines.station[self.modes.machine]

    @cached_property
    def downtime_ratio(self) -> Floats:
        """For each machine, its time under repair for each unit of time up."""
        ratios = self.modes.mttr / self.modes.mttf
        return np.bincount(self.modes.machine, ratios, len(self.machines.rate)).astype(float)

    def travel_times(self, sizes: Floats) -> Floats:
        """For each store, in the shape of `sizes`."""
        return self.stores.travel + sizes * self.stores.travel_per_place

    def room(self, sizes: Floats) -> Floats:
        """How many units each store can hold, in the shape of `sizes`."""
        room = np.array(sizes, dtype=float)
        room[..., self.buffers :] = np.minimum(room[..., self.buffers :], self.loops.room)
        return room

    def scaled(self, *, rate: ArrayLike = 1.0, mttf: ArrayLike = 1.0, mttr: ArrayLike = 1.0) -> "Network":
        """With each machine's rate and each mode's mttf and mttr multiplied: by one factor, or by one for each."""
        return replace(
            self,
            machines=self.machines._replace(rate=self.machines.rate * np.asarray(rate)),
            modes=self.modes._replace(
                mttf=self.modes.mttf * np.asarray(mttf), mttr=self.modes.mttr * np.asarray(mttr)
            ),
        )


def once_for_each(build: Callable[[Network], Built]) -> Callable[[Network], Built]:
    """Keep what `build` makes of a network for as long as that lives. It must not hold on to the network."""
    known: weakref.WeakKeyDictionary[Network, Built] = weakref.WeakKeyDictionary()

    @wraps(build)
    def remembered(network: Network) -> Built:
        if network not in known:
            known[network] = build(network)
        return known[network]

    return remembered


_built: dict[int, Network] = {}  # by the identity of a line, for as long as that lives


def network_of(line: Line | Network) -> Network:
    """Built once for each line."""
    if isinstance(line, Network):
        return line
    if id(line) not in _built:
        _built[id(line)] = _network(line)
        weakref.finalize(line, _built.pop, id(line), None)
    return _built[id(line)]


def _network(line: Line) -> Network:
    stations, machines, modes = _equipment(line)
    loops = _loops(line)
    stores, links = _routing(line, stations, loops)
    # More pallets can jam a loop, and a longer conveyor keeps its pallets on their way for longer. Where there
    # are legs, room in the slower one draws units away from the faster.
    on_pallets = loops.carried.any(axis=0)
    growing = stores.travel_per_place[: len(line.buffers)] > 0
    legs = stations.merges.any() or len(links.store) > len(stores.source)
    monotone = np.append(~(on_pallets & growing) & (not legs), np.isinf(loops.room) & (not legs))
    return Network(
        name=line.name,
        parts=line.flow == "parts",
        flow_is_open=line.flow_is_open,
        timed=line.failures == "time",
        stations=stations,
        machines=machines,
        modes=modes,
        stores=stores,
        links=links,
        loops=loops,
        crews=Crews(tuple(line.crews), _integers(list(line.crews.values()))),
        variables=variables(line, monotone),
        locks=Lockups(line),
    )


def _equipment(line: Line) -> tuple[Stations, Machines, Modes]:
    fleets = [fleet(station) for station in line.stations]
    units = [unit for units in fleets for unit in units]
    modes = [mode for unit in units for mode in unit.modes]
    station_of_machine, first_machine, end_machine = _grouped([len(each) for each in fleets])
    machine_of_mode, first_mode, end_mode = _grouped([len(unit.modes) for unit in units])
    crews = {name: number for number, name in enumerate(line.crews)}
    return (
        Stations(
            names=tuple(station.name for station in line.stations),
            first=first_machine,
            end=end_machine,
            makes=_floats([station.makes for station in line.stations]),
            scrap=_floats([station.scrap for station in line.stations]),
            merges=np.array(layout(line).merges, dtype=bool),
            restarts=np.array([line.flow == "parts" and s.on_failure == "restart" for s in line.stations]),
            processing=tuple(station.processing for station in line.stations),
            processing_cv=_floats([station.processing.cv for station in line.stations]),
        ),
        Machines(station_of_machine, _floats([unit.rate for unit in units]), first_mode, end_mode),
        Modes(
            machine=machine_of_mode,
            mttf=_floats([mode.mttf for mode in modes]),
            mttr=_floats([mode.mttr for mode in modes]),
            life=tuple(mode.life for mode in modes),
            life_cv=_floats([mode.life.cv for mode in modes]),
            repair=tuple(mode.repair for mode in modes),
            repair_cv=_floats([mode.repair.cv for mode in modes]),
            crew=_integers([NO_CREW if mode.crew is None else crews[mode.crew] for mode in modes]),
        ),
    )


def _loops(line: Line) -> Loops:
    found = circuits(line, layout(line))
    pallets = np.zeros((len(found), len(line.stations)))
    for k, circuit in enumerate(found):
        pallets[k, list(circuit.per_cycle)] = list(circuit.per_cycle.values())
    start, end = _integers([each.start for each in found]), _integers([each.end for each in found])
    carried = pallets / [station.makes for station in line.stations]
    carried[np.arange(len(found)), end] = 0
    room = _floats([np.inf if loop.back.size is None else loop.back.size for loop in line.loops])
    return Loops(start, end, room, pallets > 0, carried[:, :-1])


def _routing(line: Line, stations: Stations, loops: Loops) -> tuple[Stores, Links]:
    buffers = line.buffers
    stores = Stores(
        source=np.append(np.arange(len(buffers)), loops.end),
        quantity=np.append(stations.makes[:-1], np.ones(len(loops.end))),
        travel=_floats([b.travel_time for b in buffers] + [loop.back.travel_time for loop in line.loops]),
        travel_per_place=_floats(
            [1 / (b.per_metre * b.speed) if b.per_metre and b.speed else 0 for b in buffers]
            + [0] * len(loops.end)
        ),
    )
    draws = [(i, source, n) for i, inputs in enumerate(layout(line).inputs) for source, n in inputs]
    draws += [(start, len(buffers) + k, 1) for k, start in enumerate(loops.start.tolist())]
    station, store, quantity = _floats(sorted(draws)).reshape(-1, 3).T
    return stores, Links(_integers(store), _integers(station), quantity.copy())


def _grouped(counts: list[int]) -> tuple[Integers, Integers, Integers]:
    """For groups of these sizes laid end to end: each member's group, and each group's first and end."""
    end = np.cumsum(_integers(counts))
    return np.repeat(np.arange(len(counts)), _integers(counts)), end - counts, end


def _floats(values: object) -> Floats:
    return np.array(values, dtype=float)


def _integers(values: object) -> Integers:
    return np.array(values, dtype=np.int64)
