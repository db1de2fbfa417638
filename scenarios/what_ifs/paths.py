"""The fields that a what-if's path, such as 'Filler.buffer.max' or 'crews.Fitters', stands for."""

from collections.abc import Sequence
from typing import Any, NamedTuple

from scenarios.errors import Place, suggestion
from scenarios.keys import Kind, key_at, keys_at
from scenarios.keys import Place as Owner
from scenarios.model.scenario import Line, Scenario
from scenarios.model.stations import Station

_LISTS: dict[str, Owner] = {"machines": "machine", "failure_modes": "mode"}
_LINE_KEYS = ("flow", "failures")
_SECTIONS = ("economics", "crews", "loops")


class Target(NamedTuple):
    """One field: `key` of the part that `place` leads to from line number `line`. A number is a list's entry."""

    line: int
    place: Place
    key: str | int
    kind: Kind
    label: str


class _Absent(ValueError):
    """This station or line lacks what the path names, though another that the path covers may have it."""


def targets(scenario: Scenario, path: str) -> list[Target]:
    """Every field that `path` names. Raises `ValueError` with the mend if there is none."""
    owners = _owners(scenario)
    owner = max((name for name in owners if path.startswith(name + ".")), key=len, default=None)
    if owner is None:
        named = path.removesuffix("." + path.rpartition(".")[2]).removesuffix(".buffer")
        if "." not in path:
            raise ValueError(
                "names no field. Write STATION.FIELD, crews.NAME, loops.NAME.FIELD or economics.FIELD"
            )
        raise ValueError(f"there is no station '{named[:60]}'. {suggestion(named, _starts(scenario, named))}")
    places, rest = owners[owner], path[len(owner) + 1 :]
    found, absent = [], []
    for n, at in places:
        try:
            fields = _fields(scenario.lines[n], at, rest)
        except _Absent as error:
            absent.append(error)
        else:
            prefix = f"{scenario.lines[n].name}." * (len(scenario.lines) > 1 or at == "line")
            label = prefix + _start(scenario.lines[n], at) + rest
            found += [Target(n, place, key, kind, label) for place, key, kind in fields]
    if not found:
        raise absent[0]
    if owner == "crews":  # A crew that some line has is not new to the others.
        found = [target for target in found if rest in scenario.lines[target.line].crews] or found
    lines = {target.line for target in found} if owner in ("crews", "loops") else {n for n, _ in places}
    if len(lines) > 1 and "*" not in owner and owner != "economics":
        first, what = scenario.lines[min(lines)].name, path if owner in _SECTIONS else owner
        raise ValueError(f"several lines have a '{what}'. Write '{first}.{path}', or '*.{path}' for all")
    return found


def _owners(scenario: Scenario) -> dict[str, list[tuple[int, int | str]]]:
    """For each way to start a path, the lines that it means, each with a station's position or a section."""
    owners: dict[str, list[tuple[int, int | str]]] = {}
    stations = {station.name for line in scenario.lines for station in line.stations}
    for n, line in enumerate(scenario.lines):
        parts: list[tuple[str, int | str]] = [(s.name, i) for i, s in enumerate(line.stations)]
        parts += [("*", i) for i in range(len(line.stations))]
        parts += [(section, section) for section in _SECTIONS if section not in stations - {"economics"}]
        for name, at in parts:
            for prefix in ("", f"{line.name}.", "*."):
                owners.setdefault(prefix + name, []).append((n, at))
    for n, line in enumerate(scenario.lines):
        owners.setdefault(line.name, [(n, "line")])
    return owners


def _starts(scenario: Scenario, written: str) -> list[str]:
    """What to offer for a path that starts wrongly. Lines' names are left out unless one may have been meant."""
    starts = [
        start
        for line in scenario.lines
        for name in [*(s.name for s in line.stations), *(f"loops.{loop.name}" for loop in line.loops)]
        for start in (name, f"{line.name}.{name}")[: 1 + ("." in written)]
    ]
    return list(dict.fromkeys([*starts, *_SECTIONS, *(line.name for line in scenario.lines)]))


def _start(line: Line, at: int | str) -> str:
    return f"{line.stations[at].name}." if isinstance(at, int) else "" if at == "line" else f"{at}."


_Field = tuple[Place, str | int, Kind]


def _fields(line: Line, at: int | str, rest: str) -> list[_Field]:
    if isinstance(at, int):
        return _of_station(line, at, rest)
    if at == "economics":
        return [_known(("economics",), "economics", rest)]
    if at == "crews":
        return [(("crews",), rest, "count")]
    if at == "loops":
        return [_of_loop(line, rest)]
    if (word := rest.partition(".")[0]) not in _LINE_KEYS:
        names = [*(station.name for station in line.stations), *_SECTIONS, *_LINE_KEYS]
        raise ValueError(f"line '{line.name}' has no '{word[:60]}'. {suggestion(word, names)}")
    return [_known((), "line", rest)]


def _of_loop(line: Line, rest: str) -> _Field:
    k, rest = _entry(line.loops, rest, "loops")
    if not rest:
        raise ValueError(f"names no field of the loop. Write 'loops.{line.loops[k].name}.pallets', for one")
    part, _, key = rest.partition(".")
    if part == "pallets":
        return _known(("loops", k, part), "pallets", key or "size")
    if part == "return":
        return _known(("loops", k, part), "return", key or "size")
    return _known(("loops", k), "loop", rest)


def _of_station(line: Line, at: int, rest: str) -> list[_Field]:
    station, place = line.stations[at], ("stations", at)
    part, _, key = rest.partition(".")
    if part == "buffer":
        field = _known((*place, "buffer"), "buffer", key or "size")
        if at == len(line.buffers):
            raise _Absent(f"'{station.name}' is the last station and has no buffer after it")
        return [field]
    if part == "takes" and key:
        if not isinstance(station.takes, dict):
            raise _Absent(f"'{station.name}' is no assembly. Write '{station.name}.takes'")
        if key not in station.takes:
            raise _Absent(f"it takes nothing from '{key[:60]}'. {suggestion(key, station.takes)}")
        return [((*place, "takes"), key, "count")]
    return _within(station, place, "station", rest)


def _within(part: Any, place: Place, owner: Owner, rest: str) -> list[_Field]:
    """A field of a station, a machine or a failure mode, or of one that it lists."""
    word, _, inner = rest.partition(".")
    machines = part.machines if isinstance(part, Station) else ()
    if word not in (key.name for key in keys_at(owner)) and owner != "mode":
        modes = [mode for each in machines or [part] for mode in each.failure_modes]
        if any(f"{rest}.".startswith(f"{mode.name}.") for mode in modes if mode.name):
            word, inner = "failure_modes", rest  # 'Labeller.jam.mttr'
    if word not in _LISTS or not inner or not hasattr(part, word):
        return [_known(place, owner, rest)]
    if word == "failure_modes" and machines:
        return _of_each(machines, place, f"failure_modes.{inner}")
    k, inner = _entry(getattr(part, word), inner, word)
    if not inner:
        return [((*place, word), k, "other")]
    return _within(getattr(part, word)[k], (*place, word, k), _LISTS[word], inner)


def _of_each(machines: Sequence[Any], place: Place, rest: str) -> list[_Field]:
    found, absent = [], []
    for k, machine in enumerate(machines):
        try:
            found += _within(machine, (*place, "machines", k), "machine", rest)
        except _Absent as error:
            absent.append(error)
    if not found:
        raise absent[0]
    return found


def _entry(entries: Sequence[Any], rest: str, what: str) -> tuple[int, str]:
    """The entry that `rest` starts with, by its name or number, and what follows. A name may hold dots."""
    known = {str(k + 1): k for k in range(len(entries))}
    known |= {entry.name: k for k, entry in reversed(list(enumerate(entries))) if entry.name}
    name = max((name for name in known if f"{rest}.".startswith(f"{name}.")), key=len, default=None)
    if name is None:
        word, names = rest.partition(".")[0], [entry.name or str(k + 1) for k, entry in enumerate(entries)]
        hint = suggestion(word, names) if names else "It lists none."
        raise _Absent(f"'{word[:60]}' is not among its {what}. {hint}")
    return known[name], rest[len(name) + 1 :]


def _known(place: Place, owner: Owner, key: str) -> _Field:
    names = [each.name for each in keys_at(owner) if each.name != "name"]
    if key not in names:
        of_buffer = owner == "station" and key in (each.name for each in keys_at("buffer"))
        hint = f"Did you mean 'buffer.{key}'?" if of_buffer else suggestion(key, names)
        raise ValueError(f"'{key[:60]}' is not a field. {hint}")
    return place, key, key_at(owner, key).kind
