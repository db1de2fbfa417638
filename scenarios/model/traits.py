"""The traits of a line: what it has beyond a row of single machines with one kind of exponential stop.

This one table says what each trait is and where a line has it. Whoever cannot model a trait, or has a quicker way
without it, asks for it by name or by group.
"""

from collections.abc import Callable, Iterator, Mapping
from enum import Enum
from typing import NamedTuple, Protocol

from scenarios.model.fleet import FleetMachine, Mode, fleet
from scenarios.model.layout import Layout, LineLike, layout
from scenarios.model.loops import Loop
from scenarios.model.stations import Station


class Trait(Enum):
    """Each value is the phrase by which messages name the trait, and they list traits in this order."""

    LOOPS = "a pallet loop"
    LEGS = "parallel legs"
    ASSEMBLY = "assembly"
    TRAVEL = "travel time"
    BATCHES = "packs or batches"
    SCRAP = "scrap"
    CREWS = "a repair crew"
    CREW_WAITS = "waiting for a repair crew"
    SHAPED_LIVES = "regular stops or lives that are not exponential"
    PARALLEL = "parallel machines"
    MODES = "several failure modes"
    SHAPED_REPAIRS = "repair times that are not exponential"
    SAMPLED_LIVES = "observed times between stops"
    RANDOM_PROCESSING = "random processing times"


Traits = Mapping[Trait, tuple[int, ...]]  # the traits that a line has, each with the stations that have it

# Without these a line is a *row*: each station feeds just the next one.
ROUTING = (Trait.LOOPS, Trait.LEGS, Trait.ASSEMBLY)
# A line with none but these is *plain*, like the lines of the papers. A log must not change that.
OF_PLAIN_LINES = (
    Trait.PARALLEL,
    Trait.MODES,
    Trait.SHAPED_REPAIRS,
    Trait.SAMPLED_LIVES,
    Trait.RANDOM_PROCESSING,
)
# All the others, so that a new trait is among them unless it is put above.
OF_REAL_LINES = tuple(trait for trait in Trait if trait not in OF_PLAIN_LINES)
# What the exact and equivalent formulas refuse. A crew that never keeps a repair waiting changes no figure.
BEYOND_FORMULAS = tuple(trait for trait in OF_REAL_LINES if trait is not Trait.CREWS)


class LineWithCrews(LineLike, Protocol):
    """What is needed of a `Line` to read its traits."""

    @property
    def crews(self) -> Mapping[str, int]: ...


class _StationInLine(NamedTuple):
    """One station, with all that its traits depend on."""

    number: int
    station: Station
    machines: tuple[FleetMachine, ...]
    modes: list[Mode]
    layout: Layout
    loops: tuple[Loop, ...]
    short_crews: set[str]  # those of the line for which a repair may have to wait


def _starts_a_loop(here: _StationInLine) -> bool:
    return any(loop.start == here.station.name for loop in here.loops)


def _splits_or_merges(here: _StationInLine) -> bool:
    return len(here.layout.feeds[here.number]) > 1 or here.layout.merges[here.number]


def _assembles(here: _StationInLine) -> bool:
    return len(here.layout.inputs[here.number]) > 1 and not here.layout.merges[here.number]


def _sends_units_travelling(here: _StationInLine) -> bool:
    buffer = here.station.buffer
    if buffer.travel_time or buffer.speed:
        return True
    return any(loop.to == here.station.name and loop.back.travel_time for loop in here.loops)


def _handles_batches(here: _StationInLine) -> bool:
    return here.station.makes != 1 or any(units != 1 for _, units in here.layout.inputs[here.number])


_IS_AT: dict[Trait, Callable[[_StationInLine], bool]] = {
    Trait.LOOPS: _starts_a_loop,
    Trait.LEGS: _splits_or_merges,
    Trait.ASSEMBLY: _assembles,
    Trait.TRAVEL: _sends_units_travelling,
    Trait.BATCHES: _handles_batches,
    Trait.SCRAP: lambda here: here.station.scrap > 0,
    Trait.CREWS: lambda here: any(mode.crew for mode in here.modes),
    Trait.CREW_WAITS: lambda here: any(mode.crew in here.short_crews for mode in here.modes),
    Trait.SHAPED_LIVES: lambda here: any(
        not (mode.life.is_exponential or mode.life.samples) for mode in here.modes
    ),
    Trait.PARALLEL: lambda here: len(here.machines) > 1,
    Trait.MODES: lambda here: any(len(machine.modes) > 1 for machine in here.machines),
    Trait.SHAPED_REPAIRS: lambda here: any(not mode.repair.is_exponential for mode in here.modes),
    Trait.SAMPLED_LIVES: lambda here: any(mode.life.samples for mode in here.modes),
    Trait.RANDOM_PROCESSING: lambda here: here.station.processing.cv > 0,
}


def traits_of(line: LineWithCrews, among: tuple[Trait, ...] = tuple(Trait)) -> Traits:
    """Return those of the traits `among` that the line has, each with the numbers of the stations that have it."""
    stations = list(_stations_in(line))
    found = {}
    for trait in among:
        numbers = tuple(here.number for here in stations if _IS_AT[trait](here))
        if numbers:
            found[trait] = numbers
    return found


def short_crews(line: LineWithCrews) -> set[str]:
    """Return the crews that have more machines to mend than people, so that a repair may have to wait."""
    if not line.crews:
        return set()
    machines = [machine for station in line.stations for machine in fleet(station)]
    short = set()
    for crew, people in line.crews.items():
        mended = [machine for machine in machines if any(mode.crew == crew for mode in machine.modes)]
        if len(mended) > people:
            short.add(crew)
    return short


def _stations_in(line: LineWithCrews) -> Iterator[_StationInLine]:
    links = layout(line)
    short = short_crews(line)
    for number, station in enumerate(line.stations):
        machines = fleet(station)
        modes = [mode for machine in machines for mode in machine.modes]
        yield _StationInLine(number, station, machines, modes, links, line.loops, short)
