"""Finds the fields that a what-if's path, such as 'Filler.buffer.max' or 'crews.Fitters', stands for.

A path has a start and a rest. The start is a station, a line, or one of a line's sections, and may have the line's
name before it. A '*' stands for every station or every line. Names may hold dots, so a path is matched against the
names that exist, and is never simply split.
"""

from collections.abc import Sequence
from typing import Any, NamedTuple

from scenarios.errors import Place, suggestion
from scenarios.keys import Kind, SectionName, key_at, keys_at
from scenarios.model.scenario import Line, Scenario
from scenarios.model.stations import Machine, Station

_SECTION_OF_ENTRIES: dict[str, SectionName] = {"machines": "machine", "failure_modes": "mode"}
_LINE_KEYS = ("flow", "dispatch", "failures")
_LINE_SECTIONS = ("economics", "crews", "loops")


class ScenarioField(NamedTuple):
    """One field of a scenario that a what-if can change."""

    line: int  # the line's position in the scenario
    place: Place  # leads from the line to the section that holds the field
    key: str | int  # a number stands for a whole entry of a list
    kind: Kind
    label: str  # a path that names this field alone


class _Start(NamedTuple):
    """What the start of a path stands for in one line."""

    line: int
    within: int | str  # a station's position, one of `_LINE_SECTIONS`, or "line" for the line itself


class _FieldOfLine(NamedTuple):
    """A field within one line."""

    place: Place
    key: str | int
    kind: Kind


class _AbsentError(ValueError):
    """This station or line lacks what the path names, though another that the path covers may have it."""


def fields_named(scenario: Scenario, path: str) -> list[ScenarioField]:
    """Return every field that `path` names. If there is none, raise a `ValueError` that says how to mend it."""
    starts = _starts(scenario)
    start = _longest_start(scenario, path, list(starts))
    rest = path.removeprefix(f"{start}.")
    found = _targets_from(scenario, starts[start], rest)
    if start == "crews":
        # Setting a crew that some line has must not add it to the other lines.
        existing = [target for target in found if rest in scenario.lines[target.line].crews]
        found = existing or found

    if start in ("crews", "loops"):
        lines = {target.line for target in found}
    else:
        lines = {meaning.line for meaning in starts[start]}
    if len(lines) > 1 and "*" not in start and start != "economics":
        first_line = scenario.lines[min(lines)].name
        ambiguous = start
        if start in _LINE_SECTIONS:
            ambiguous = path
        raise ValueError(
            f"several lines have a '{ambiguous}'. Write '{first_line}.{path}', or '*.{path}' for all"
        )
    return found


def _starts(scenario: Scenario) -> dict[str, list[_Start]]:
    """Return each text that a path can start with, and all that it stands for."""
    station_names = {station.name for line in scenario.lines for station in line.stations}
    # A station that is called 'crews' or 'loops' hides that section.
    sections = [name for name in _LINE_SECTIONS if name == "economics" or name not in station_names]

    starts: dict[str, list[_Start]] = {}
    for n, line in enumerate(scenario.lines):
        names: list[tuple[str, int | str]] = [(station.name, i) for i, station in enumerate(line.stations)]
        names += [("*", i) for i in range(len(line.stations))]
        names += [(section, section) for section in sections]
        for name, within in names:
            for prefix in ("", f"{line.name}.", "*."):
                starts.setdefault(prefix + name, []).append(_Start(n, within))
    for n, line in enumerate(scenario.lines):
        starts.setdefault(line.name, [_Start(n, "line")])
    return starts


def _longest_start(scenario: Scenario, path: str, starts: list[str]) -> str:
    matching = [start for start in starts if path.startswith(f"{start}.")]
    if matching:
        return max(matching, key=len)
    if "." not in path:
        raise ValueError(
            "names no field. Write STATION.FIELD, crews.NAME, loops.NAME.FIELD or economics.FIELD"
        )
    without_key = path.rpartition(".")[0]
    written = without_key.removesuffix(".buffer")
    hint = suggestion(written, _starts_to_offer(scenario, written))
    raise ValueError(f"there is no station '{written[:60]}'. {hint}")


def _starts_to_offer(scenario: Scenario, written: str) -> list[str]:
    """Return what to suggest for a wrong start. A line's name goes before a station's only if `written` has a dot."""
    offers = []
    for line in scenario.lines:
        names = [station.name for station in line.stations]
        names += [f"loops.{loop.name}" for loop in line.loops]
        for name in names:
            offers.append(name)
            if "." in written:
                offers.append(f"{line.name}.{name}")
    offers += _LINE_SECTIONS
    offers += [line.name for line in scenario.lines]
    return list(dict.fromkeys(offers))


def _targets_from(scenario: Scenario, starts: list[_Start], rest: str) -> list[ScenarioField]:
    """Return the fields that `rest` names from each start. It is an error only if no start has any."""
    found = []
    errors = []
    for start in starts:
        try:
            fields = _fields(scenario.lines[start.line], start.within, rest)
        except _AbsentError as error:
            errors.append(error)
            continue
        label = _label(scenario, start, rest)
        found += [ScenarioField(start.line, field.place, field.key, field.kind, label) for field in fields]
    if not found:
        raise errors[0]
    return found


def _label(scenario: Scenario, start: _Start, rest: str) -> str:
    """Return the path with each '*' filled in, and with the line's name where that is needed."""
    line = scenario.lines[start.line]
    within = start.within
    if within == "line":
        return f"{line.name}.{rest}"
    if isinstance(within, int):
        within = line.stations[within].name
    if len(scenario.lines) > 1:
        return f"{line.name}.{within}.{rest}"
    return f"{within}.{rest}"


def _fields(line: Line, within: int | str, rest: str) -> list[_FieldOfLine]:
    if isinstance(within, int):
        return _station_fields(line, within, rest)
    if within == "economics":
        return [_field(("economics",), "economics", rest)]
    if within == "crews":
        return [_FieldOfLine(("crews",), rest, "count")]
    if within == "loops":
        return [_loop_field(line, rest)]
    word = rest.partition(".")[0]
    if word not in _LINE_KEYS:
        station_names = [station.name for station in line.stations]
        hint = suggestion(word, [*station_names, *_LINE_SECTIONS, *_LINE_KEYS])
        raise ValueError(f"line '{line.name}' has no '{word[:60]}'. {hint}")
    return [_field((), "line", rest)]


def _loop_field(line: Line, rest: str) -> _FieldOfLine:
    k, rest = _find_entry(line.loops, rest, "loops")
    if not rest:
        raise ValueError(f"names no field of the loop. Write 'loops.{line.loops[k].name}.pallets', for one")
    word, _, key = rest.partition(".")
    if word == "pallets":
        return _field(("loops", k, "pallets"), "pallets", key or "size")
    if word == "return":
        return _field(("loops", k, "return"), "return", key or "size")
    return _field(("loops", k), "loop", rest)


def _station_fields(line: Line, position: int, rest: str) -> list[_FieldOfLine]:
    station = line.stations[position]
    place = ("stations", position)
    word, _, key = rest.partition(".")
    if word == "buffer":
        field = _field((*place, "buffer"), "buffer", key or "size")
        if position == len(line.buffers):
            raise _AbsentError(f"'{station.name}' is the last station and has no buffer after it")
        return [field]
    if word == "takes" and key:
        if not isinstance(station.takes, dict):
            raise _AbsentError(f"'{station.name}' is no assembly. Write '{station.name}.takes'")
        if key not in station.takes:
            raise _AbsentError(f"it takes nothing from '{key[:60]}'. {suggestion(key, station.takes)}")
        return [_FieldOfLine((*place, "takes"), key, "count")]
    return _nested_fields(station, place, "station", rest)


def _nested_fields(section: Any, place: Place, section_name: SectionName, rest: str) -> list[_FieldOfLine]:
    """Return the fields that `rest` names in a station, a machine or a failure mode, or in one that it lists."""
    machines: Sequence[Machine] = ()
    if isinstance(section, Station):
        machines = section.machines

    word, _, inner = rest.partition(".")
    is_key = any(key.name == word for key in keys_at(section_name))
    if not is_key and section_name != "mode" and _starts_with_mode(rest, machines or [section]):
        # 'Labeller.jam.mttr' is short for 'Labeller.failure_modes.jam.mttr'.
        word = "failure_modes"
        inner = rest

    leads_into_list = word in _SECTION_OF_ENTRIES and inner and hasattr(section, word)
    if not leads_into_list:
        return [_field(place, section_name, rest)]
    if word == "failure_modes" and machines:
        return _fields_of_each_machine(machines, place, f"failure_modes.{inner}")
    entries = getattr(section, word)
    k, inner = _find_entry(entries, inner, word)
    if not inner:
        return [_FieldOfLine((*place, word), k, "other")]
    return _nested_fields(entries[k], (*place, word, k), _SECTION_OF_ENTRIES[word], inner)


def _starts_with_mode(rest: str, machines: Sequence[Machine]) -> bool:
    modes = [mode for machine in machines for mode in machine.failure_modes]
    return any(_starts_with(rest, mode.name) for mode in modes if mode.name)


def _starts_with(path: str, name: str) -> bool:
    return path == name or path.startswith(f"{name}.")


def _fields_of_each_machine(machines: Sequence[Machine], place: Place, rest: str) -> list[_FieldOfLine]:
    """Return the fields that `rest` names in each machine. It is an error only if no machine has any."""
    found = []
    errors = []
    for k, machine in enumerate(machines):
        try:
            found += _nested_fields(machine, (*place, "machines", k), "machine", rest)
        except _AbsentError as error:
            errors.append(error)
    if not found:
        raise errors[0]
    return found


def _find_entry(entries: Sequence[Any], rest: str, list_key: str) -> tuple[int, str]:
    """Return the position of the entry whose name or number `rest` starts with, and what follows that."""
    positions = {str(k + 1): k for k in range(len(entries))}
    for k in reversed(range(len(entries))):  # Of two entries with one name, the first counts.
        if entries[k].name:
            positions[entries[k].name] = k

    matching = [name for name in positions if _starts_with(rest, name)]
    if matching:
        name = max(matching, key=len)
        return positions[name], rest[len(name) + 1 :]

    word = rest.partition(".")[0]
    hint = "It lists none."
    if entries:
        hint = suggestion(word, [entry.name or str(k + 1) for k, entry in enumerate(entries)])
    raise _AbsentError(f"'{word[:60]}' is not among its {list_key}. {hint}")


def _field(place: Place, section_name: SectionName, key: str) -> _FieldOfLine:
    """Return the field `key` of the section at `place`, if a what-if may change it."""
    changeable = [each.name for each in keys_at(section_name) if each.name != "name"]
    if key in changeable:
        return _FieldOfLine(place, key, key_at(section_name, key).kind)
    if section_name == "station" and any(each.name == key for each in keys_at("buffer")):
        hint = f"Did you mean 'buffer.{key}'?"
    else:
        hint = suggestion(key, changeable)
    raise ValueError(f"'{key[:60]}' is not a field. {hint}")
