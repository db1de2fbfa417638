"""The failure data that are in doubt, and which of them a changed line still rests on."""

from collections.abc import Iterator, Sequence
from typing import Literal, NamedTuple

import numpy as np

from evaluators.protocol import Integers
from scenarios.model.fleet import Mode, fleet
from scenarios.model.scenario import Line, Scenario
from scenarios.what_ifs.paths import Target, targets
from scenarios.what_ifs.variants import Variant

Field = Literal["mttf", "mttr"]
FIELDS: tuple[Field, Field] = ("mttf", "mttr")
CERTAIN = -1  # in place of a figure's number

# The keys that, once a what-if sets them, leave a field resting on nothing that was logged or guessed before.
_SETTING = (("mttf", "mtbf", "availability", "every"), ("mttr", "availability"))
_LISTS = ("machines", "failure_modes")


class Figure(NamedTuple):
    """The MTTF and MTTR of one kind of stop. Alike machines share it: if it is wrong, it is wrong for all."""

    station: int
    mode: Mode
    label: str | None  # tells it from the station's other figures
    machines: int  # that share it
    stops: float | None  # that it rests on


class _Place(NamedTuple):
    station: int
    machine: int
    position: int  # among that machine's modes


class Figures:
    """The figures of a line as it is."""

    def __init__(self, line: Line) -> None:
        self.listed: list[Figure] = []
        self._numbers: list[list[list[int]]] = []  # by station and machine, the figure of each mode
        for i, station in enumerate(line.stations):
            units, known = fleet(station), dict[tuple[int, Mode], int]()
            self._numbers.append([])
            for k, unit in enumerate(units):
                for j, mode in enumerate(unit.modes):
                    if (j, mode) not in known:
                        known[j, mode] = len(self.listed)
                        self.listed.append(_figure(line, _Place(i, k, j)))
                self._numbers[i].append([known[j, mode] for j, mode in enumerate(unit.modes)])

    def behind(self, line: Line, stated: Sequence[Target] = ()) -> Integers:
        """(modes, FIELDS): the figure that each mode of `line` rests on, or CERTAIN.

        `line` is this line or a change of it. A figure that was scaled or copied keeps its doubt. One that a
        what-if set to a new value, which `stated` lists, is a promise and has none.
        """
        rows = []
        for place, mode in _modes(line):
            replaced = any(key in _LISTS for key in _keys_set(stated, place))
            number = self._number(place, mode)
            old = mode if number == CERTAIN else self.listed[number].mode
            promised = [replaced or any(key in keys for key in _keys_set(stated, place)) for keys in _SETTING]
            changed = (mode.mttf != old.mttf, mode.mttr != old.mttr)
            rows.append([CERTAIN if p and c else number for p, c in zip(promised, changed, strict=True)])
        return np.array(rows, dtype=np.int64).reshape(-1, len(FIELDS))

    def _number(self, place: _Place, mode: Mode) -> int:
        """By the mode's name, else its figures, else its position. An added machine is like the station's last."""
        machines = self._numbers[place.station]
        numbers = machines[min(place.machine, len(machines) - 1)]
        there = numbers[place.position : place.position + 1]
        named = [n for n in there + numbers if self.listed[n].mode.name == mode.name]
        same = [n for n in named if self.listed[n].mode == mode]
        return next(iter(same + [n for n in named if mode.name or n in there]), CERTAIN)


def stated_by(variant: Variant, base: Scenario) -> list[Target]:
    """The fields to which a what-if of `base` gives values of its own."""
    stated = [target for path in variant.what_if.set for target in targets(base, path)]
    return stated + (targets(variant.scenario, variant.what_if.sweep.field) if variant.what_if.sweep else [])


def _modes(line: Line) -> Iterator[tuple[_Place, Mode]]:
    """In the order of the line's network."""
    for i, station in enumerate(line.stations):
        for k, unit in enumerate(fleet(station)):
            for j, mode in enumerate(unit.modes):
                yield _Place(i, k, j), mode


def _keys_set(stated: Sequence[Target], place: _Place) -> Iterator[str]:
    """The keys that were set on the mode at `place`, or on its machine or station. An entry counts as its list."""
    own = {"stations": place.station, "machines": place.machine, "failure_modes": place.position}
    for target in stated:
        steps = dict(zip(target.place[::2], target.place[1::2], strict=False))
        if steps and all(own.get(str(key)) == index for key, index in steps.items()):
            yield str(target.key if isinstance(target.key, str) else target.place[-1])


def _figure(line: Line, place: _Place) -> Figure:
    station = line.stations[place.station]
    units = fleet(station)
    modes = units[place.machine].modes
    mode = modes[place.position]
    machines = sum(unit.modes[place.position :][:1] == (mode,) for unit in units)
    names = []
    if machines < len(units):
        names.append(station.machines[place.machine].name or f"machine {place.machine + 1}")
    if len(modes) > 1:
        names.append(mode.name or f"mode {place.position + 1}")
    # A station's own count was divided among its listed machines, so alike ones put theirs together again.
    pooled = machines if station.machines and station.stops else 1
    return Figure(place.station, mode, ", ".join(names) or None, machines, mode.stops and mode.stops * pooled)
