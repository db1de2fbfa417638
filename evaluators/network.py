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
from scenarios.model.fleet import FleetMachine, fleet
from scenarios.model.layout import Layout, layout
from scenarios.model.lockups import Lockups
from scenarios.model.lockups.circuits import circuits
from scenarios.model.scenario import Line
from scenarios.model.traits import OF_REAL_LINES, Trait, Traits, short_crews, traits_of
from scenarios.model.values.distributions import Life, Processing, Repair

NO_CREW = -1

Built = TypeVar("Built")


class Stations(NamedTuple):
    """One entry for each station, in the order of flow."""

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
    """One entry for each machine, sorted by station."""

    station: Integers
    rate: Floats  # units made in a unit of working time, before scrap
    first: Integers  # its failure modes are first:end
    end: Integers


class Modes(NamedTuple):
    """One entry for each way in which a machine stops, sorted by machine."""

    machine: Integers
    mttf: Floats
    mttr: Floats
    life: tuple[Life, ...]
    life_cv: Floats
    repair: tuple[Repair, ...]
    repair_cv: Floats
    crew: Integers  # or NO_CREW


class Stores(NamedTuple):
    """One entry for each store. A unit takes `travel + size * travel_per_place` to cross a store."""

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
    """One entry for each pallet loop."""

    start: Integers  # the station that takes a pallet from the return
    end: Integers  # the one that puts it back
    room: Floats  # on the return; infinite if there is room for all
    inside: Flags  # (loops, stations): whether it lies on the way from `start` to `end`
    carried: Floats  # (loops, buffers): how many of its pallets one unit in that buffer stands on


class Crews(NamedTuple):
    """One entry for each crew."""

    names: tuple[str, ...]
    people: Integers
    short: Flags  # whether it has more machines to mend than people


@dataclass(frozen=True, eq=False)
class Network:
    """One line, as every evaluator reads it."""

    name: str
    parts: bool  # whether it makes single parts, rather than a continuous flow
    may_run_as_fluid: bool  # whether its parts may be simulated as a flow that is within 0.5% of them
    in_listed_order: bool  # whether a part goes to the first free machine listed, not to the longest waiting
    timed: bool  # whether machines wear by the clock, rather than as they work
    stations: Stations
    machines: Machines
    modes: Modes
    stores: Stores
    links: Links
    loops: Loops
    crews: Crews
    traits: Traits
    variables: Variables
    locks: Lockups  # called with designs, says which would stand still for good

    @property
    def buffers(self) -> int:
        """How many of the stores are buffers."""
        return len(self.stations.names) - 1

    def has(self, *traits: Trait) -> bool:
        """Whether the line has any of these traits."""
        return not self.traits.keys().isdisjoint(traits)

    def has_only(self, *traits: Trait) -> bool:
        """Whether the line has no trait but these."""
        return self.traits.keys() <= set(traits)

    @property
    def is_plain(self) -> bool:
        """Whether it has no trait of a real line."""
        return not self.has(*OF_REAL_LINES)

    @cached_property
    def finished(self) -> Floats:
        """For each station, the finished units that one of its own counts as, scrap aside."""
        return np.append(self.variables.weight[: self.buffers], 1.0)

    @cached_property
    def may_grow(self) -> Flags:
        """For each variable, whether it is an unlimited buffer whose level no loop's pallets bound."""
        in_a_loop = np.append(self.loops.carried.any(axis=0), np.ones(len(self.loops.start), dtype=bool))
        return self.variables.unlimited & ~in_a_loop

    @cached_property
    def station_of_mode(self) -> Integers:
        """For each failure mode, the number of its station."""
        return self.machines.station[self.modes.machine]

    @cached_property
    def downtime_ratio(self) -> Floats:
        """For each machine, its time under repair for each unit of time up."""
        ratios = self.modes.mttr / self.modes.mttf
        return np.bincount(self.modes.machine, ratios, len(self.machines.rate)).astype(float)

    @cached_property
    def cycle_rates(self) -> Floats:
        """For each station, the cycles that its machines make in a unit of working time."""
        return np.bincount(self.machines.station, self.machines.rate) / self.stations.makes

    def lacks_belt(self, sizes: Floats) -> Flags:
        """Whether each store is a conveyor of no length, and so a hand-over, in the shape of `sizes`."""
        return (np.asarray(sizes) == 0) & (self.stores.travel_per_place > 0)

    def without_belts(self, removed: Flags) -> "Network":
        """The same line with the `removed` stores limited by no belt. That is the line itself if none has one."""
        per_place = self.stores.travel_per_place
        if not per_place[removed].any():
            return self
        return replace(self, stores=self.stores._replace(travel_per_place=np.where(removed, 0.0, per_place)))

    def travel_times(self, sizes: Floats) -> Floats:
        """How long a unit takes to cross each store, in the shape of `sizes`."""
        return self.stores.travel + sizes * self.stores.travel_per_place

    def room(self, sizes: Floats) -> Floats:
        """How many units each store can hold, in the shape of `sizes`."""
        room = np.array(sizes, dtype=float)
        room[..., self.buffers :] = np.minimum(room[..., self.buffers :], self.loops.room)
        return room

    def scaled(self, *, rate: ArrayLike = 1.0, mttf: ArrayLike = 1.0, mttr: ArrayLike = 1.0) -> "Network":
        """The same line with its rates, mttf and mttr multiplied: by one factor, or by one for each entry."""
        return replace(
            self,
            machines=self.machines._replace(rate=self.machines.rate * np.asarray(rate)),
            modes=self.modes._replace(
                mttf=self.modes.mttf * np.asarray(mttf), mttr=self.modes.mttr * np.asarray(mttr)
            ),
        )


def once_for_each(build: Callable[[Network], Built]) -> Callable[[Network], Built]:
    """Keep what `build` makes of a network for as long as that lives. It must not hold on to the network."""
    built: weakref.WeakKeyDictionary[Network, Built] = weakref.WeakKeyDictionary()

    @wraps(build)
    def remembered(network: Network) -> Built:
        if network not in built:
            built[network] = build(network)
        return built[network]

    return remembered


_built: dict[int, Network] = {}  # by the identity of a line, for as long as that lives


def network_of(line: Line | Network) -> Network:
    """The network of a line, which is built once and kept for as long as the line lives."""
    if isinstance(line, Network):
        return line
    if id(line) not in _built:
        _built[id(line)] = _network(line)
        weakref.finalize(line, _built.pop, id(line), None)
    return _built[id(line)]


def _network(line: Line) -> Network:
    routes = layout(line)
    fleets = [fleet(station) for station in line.stations]
    machines = [machine for station_fleet in fleets for machine in station_fleet]
    station_of_machine, first_machine, end_machine = _grouped([len(each) for each in fleets])
    machine_of_mode, first_mode, end_mode = _grouped([len(machine.modes) for machine in machines])

    traits = traits_of(line)
    stations = _stations(line, routes, first_machine, end_machine)
    loops = _loops(line, routes)
    stores = _stores(line, stations, loops)
    return Network(
        name=line.name,
        parts=line.flow == "parts",
        may_run_as_fluid=line.may_run_as_fluid,
        in_listed_order=line.dispatch_rule == "first_listed",
        timed=line.failures == "time",
        stations=stations,
        machines=Machines(
            station_of_machine, _floats([each.rate for each in machines]), first_mode, end_mode
        ),
        modes=_modes(line, machines, machine_of_mode),
        stores=stores,
        links=_links(routes, loops),
        loops=loops,
        crews=_crews(line),
        traits=traits,
        variables=variables(line, _monotone(traits, stores, loops)),
        locks=Lockups(line),
    )


def _stations(line: Line, routes: Layout, first_machine: Integers, end_machine: Integers) -> Stations:
    restarts = [line.flow == "parts" and station.on_failure == "restart" for station in line.stations]
    return Stations(
        names=tuple(station.name for station in line.stations),
        first=first_machine,
        end=end_machine,
        makes=_floats([station.makes for station in line.stations]),
        scrap=_floats([station.scrap for station in line.stations]),
        merges=np.array(routes.merges, dtype=bool),
        restarts=np.array(restarts),
        processing=tuple(station.processing for station in line.stations),
        processing_cv=_floats([station.processing.cv for station in line.stations]),
    )


def _modes(line: Line, machines: list[FleetMachine], machine_of_mode: Integers) -> Modes:
    modes = [mode for machine in machines for mode in machine.modes]
    crew_numbers: dict[str | None, int] = {name: number for number, name in enumerate(line.crews)}
    return Modes(
        machine=machine_of_mode,
        mttf=_floats([mode.mttf for mode in modes]),
        mttr=_floats([mode.mttr for mode in modes]),
        life=tuple(mode.life for mode in modes),
        life_cv=_floats([mode.life.cv for mode in modes]),
        repair=tuple(mode.repair for mode in modes),
        repair_cv=_floats([mode.repair.cv for mode in modes]),
        crew=_integers([crew_numbers.get(mode.crew, NO_CREW) for mode in modes]),
    )


def _crews(line: Line) -> Crews:
    short = short_crews(line)
    return Crews(
        names=tuple(line.crews),
        people=_integers(list(line.crews.values())),
        short=np.array([name in short for name in line.crews], dtype=bool),
    )


def _loops(line: Line, routes: Layout) -> Loops:
    found = circuits(line, routes)
    start = _integers([circuit.start for circuit in found])
    end = _integers([circuit.end for circuit in found])
    pallets_a_cycle = np.zeros((len(found), len(line.stations)))
    room = np.full(len(found), np.inf)
    for k, (loop, circuit) in enumerate(zip(line.loops, found, strict=True)):
        pallets_a_cycle[k, list(circuit.per_cycle)] = list(circuit.per_cycle.values())
        if loop.back.size is not None:
            room[k] = loop.back.size
    carried = pallets_a_cycle / [station.makes for station in line.stations]
    carried[np.arange(len(found)), end] = 0  # Units leave the loop's last station without their pallets.
    return Loops(start, end, room, inside=pallets_a_cycle > 0, carried=carried[:, :-1])


def _stores(line: Line, stations: Stations, loops: Loops) -> Stores:
    buffers = line.buffers
    travel = [buffer.travel_time for buffer in buffers] + [loop.back.travel_time for loop in line.loops]
    travel_per_place = np.zeros(len(travel))
    for k, buffer in enumerate(buffers):
        if buffer.per_metre and buffer.speed:
            travel_per_place[k] = 1 / (buffer.per_metre * buffer.speed)
    return Stores(
        source=np.append(np.arange(len(buffers)), loops.end),
        quantity=np.append(stations.makes[:-1], np.ones(len(loops.end))),
        travel=_floats(travel),
        travel_per_place=travel_per_place,
    )


def _links(routes: Layout, loops: Loops) -> Links:
    buffers = len(routes.inputs) - 1
    rows = []
    for station, inputs in enumerate(routes.inputs):
        rows += [(station, store, quantity) for store, quantity in inputs]
    for loop, start in enumerate(loops.start.tolist()):
        rows.append((start, buffers + loop, 1))
    stations, stores, quantities = _floats(sorted(rows)).reshape(-1, 3).T
    return Links(_integers(stores), _integers(stations), quantities.copy())


def _monotone(traits: Traits, stores: Stores, loops: Loops) -> Flags:
    """For each variable, whether more of it never lowers throughput."""
    if Trait.LEGS in traits:  # Room in the slower leg draws units away from the faster.
        return np.zeros(len(stores.source), dtype=bool)
    # A longer conveyor keeps its pallets on their way for longer, and more pallets can jam a short return.
    on_pallets = loops.carried.any(axis=0)
    is_conveyor = stores.travel_per_place[: loops.carried.shape[1]] > 0
    return np.append(~(on_pallets & is_conveyor), np.isinf(loops.room))


def _grouped(counts: list[int]) -> tuple[Integers, Integers, Integers]:
    """For groups of these sizes laid end to end: each member's group, and each group's first and end."""
    end = np.cumsum(_integers(counts))
    return np.repeat(np.arange(len(counts)), _integers(counts)), end - counts, end


def _floats(values: object) -> Floats:
    return np.array(values, dtype=float)


def _integers(values: object) -> Integers:
    return np.array(values, dtype=np.int64)
