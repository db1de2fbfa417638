"""The uncertain figures in a line's failure data, and which of them a changed line still rests on."""

from collections.abc import Iterator, Sequence
from typing import Literal, NamedTuple

import numpy as np

from evaluators.protocol import Integers
from scenarios.model.fleet import Mode, fleet
from scenarios.model.scenario import Line, Scenario
from scenarios.what_ifs.paths import ScenarioField, fields_named
from scenarios.what_ifs.variants import Variant

Field = Literal["mttf", "mttr"]
FIELDS: tuple[Field, Field] = ("mttf", "mttr")
MTTF, MTTR = range(len(FIELDS))  # the positions along an array's axis of fields
CERTAIN = -1  # in place of a figure's number

# A what-if that sets one of these keys gives the field a value that rests on no earlier log or guess.
_KEYS_THAT_SET = {
    "mttf": {"mttf", "mtbf", "availability", "every", "machines", "failure_modes"},
    "mttr": {"mttr", "availability", "machines", "failure_modes"},
}


class FailureFigure(NamedTuple):
    """The MTTF and MTTR of one kind of stop. Alike machines share it: if it is wrong, it is wrong for all."""

    station: int
    mode: Mode
    label: str | None  # tells it from the station's other figures
    machines: int  # how many share it
    stops: float | None  # how many logged stops it rests on, if that is known
    has_unseen: bool = False  # whether its lengths also hold stops that the log could not see


class _ModePlace(NamedTuple):
    """Where a failure mode is in a line."""

    station: int
    machine: int
    position: int  # among that machine's modes


class FailureFigures:
    """The figures of a line as it is installed. A figure's number is its position in `listed`."""

    def __init__(self, line: Line) -> None:
        self.listed: list[FailureFigure] = []
        self._numbers: list[list[list[int]]] = []  # by station and machine, the figure of each mode
        for station in range(len(line.stations)):
            self._add_station(line, station)

    def _add_station(self, line: Line, station: int) -> None:
        number_of: dict[tuple[int, Mode], int] = {}
        by_machine = []
        for machine, unit in enumerate(fleet(line.stations[station])):
            numbers = []
            for position, mode in enumerate(unit.modes):
                if (position, mode) not in number_of:
                    number_of[position, mode] = len(self.listed)
                    self.listed.append(_figure_at(line, _ModePlace(station, machine, position)))
                numbers.append(number_of[position, mode])
            by_machine.append(numbers)
        self._numbers.append(by_machine)

    def behind(self, line: Line, stated: Sequence[ScenarioField] = ()) -> Integers:
        """Return the number of the figure that each mode of `line` rests on, or CERTAIN: (modes, FIELDS).

        `line` is the installed line or a change of it. A figure that was scaled or copied stays uncertain. One
        that a what-if set to a new value, which `stated` lists, is a promise and is taken as certain.
        """
        numbers = []
        for place, mode in _modes(line):
            number = self._matching_figure(place, mode)
            keys = set(_stated_keys(stated, place))
            for field in FIELDS:
                if keys & _KEYS_THAT_SET[field] and self._differs(number, mode, field):
                    numbers.append(CERTAIN)
                else:
                    numbers.append(number)
        return np.array(numbers, dtype=np.int64).reshape(-1, len(FIELDS))

    def _differs(self, number: int, mode: Mode, field: Field) -> bool:
        """Return whether the mode has another value in this field than the figure of that number."""
        return number != CERTAIN and getattr(mode, field) != getattr(self.listed[number].mode, field)

    def _matching_figure(self, place: _ModePlace, mode: Mode) -> int:
        """Return the number of the installed figure that a mode of a changed line comes from, or CERTAIN.

        That is an equal mode of the same machine, else one of the same name. A mode with no name must then be at
        the same position. A machine that was added is like the station's last.
        """
        machines = self._numbers[place.station]
        numbers = machines[min(place.machine, len(machines) - 1)]
        same_position = numbers[place.position : place.position + 1]
        same_name = [
            number for number in same_position + numbers if self.listed[number].mode.name == mode.name
        ]
        for number in same_name:
            if self.listed[number].mode == mode:
                return number
        for number in same_name:
            if mode.name or number in same_position:
                return number
        return CERTAIN


def stated_by(variant: Variant, base: Scenario) -> list[ScenarioField]:
    """Return the fields to which a what-if of `base` gives values of its own."""
    stated: list[ScenarioField] = []
    for path in variant.what_if.set:
        stated += fields_named(base, path)
    if variant.what_if.sweep:
        stated += fields_named(variant.scenario, variant.what_if.sweep.field)
    return stated


def _modes(line: Line) -> Iterator[tuple[_ModePlace, Mode]]:
    """Yield every failure mode of the line, in the order of its network."""
    for station_number, station in enumerate(line.stations):
        for machine, unit in enumerate(fleet(station)):
            for position, mode in enumerate(unit.modes):
                yield _ModePlace(station_number, machine, position), mode


def _stated_keys(stated: Sequence[ScenarioField], place: _ModePlace) -> Iterator[str]:
    """Yield the keys that were set on the mode at `place`, or on its machine or its station."""
    way_to_mode = {"stations": place.station, "machines": place.machine, "failure_modes": place.position}
    for target in stated:
        # A target's place takes turns between a list's name and an index, as in ("stations", 2, "machines", 0).
        way_to_target = dict(zip(target.place[::2], target.place[1::2], strict=False))
        if not way_to_target:
            continue
        if any(way_to_mode.get(str(name)) != index for name, index in way_to_target.items()):
            continue
        if isinstance(target.key, str):
            yield target.key
        else:  # Setting an entry of a list counts as setting the list.
            yield str(target.place[-1])


def _figure_at(line: Line, place: _ModePlace) -> FailureFigure:
    station = line.stations[place.station]
    units = fleet(station)
    modes = units[place.machine].modes
    mode = modes[place.position]
    sharing = [
        unit for unit in units if place.position < len(unit.modes) and unit.modes[place.position] == mode
    ]

    names = []
    if len(sharing) < len(units):
        names.append(station.machines[place.machine].name or f"machine {place.machine + 1}")
    if len(modes) > 1:
        names.append(mode.name or f"mode {place.position + 1}")

    stops = mode.stops
    if stops and station.machines and station.stops:
        # A station's own count was divided among its listed machines, so alike ones put theirs together again.
        stops *= len(sharing)
    return FailureFigure(
        place.station, mode, ", ".join(names) or None, len(sharing), stops, station.unseen_stops > 0
    )
