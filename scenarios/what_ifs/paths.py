"""The fields that a what-if's path, such as 'Filler.buffer.max', stands for."""

from typing import Any, NamedTuple

from scenarios.errors import suggestion
from scenarios.model.buffers import Buffer
from scenarios.model.scenario import Economics, Scenario
from scenarios.model.stations import FailureMode, Machine, Station

_LISTS = {"machines": Machine, "failure_modes": FailureMode}
_LINE_KEYS = ("flow", "failures")


class Target(NamedTuple):
    """One field: `key` of the part that `place` leads to from line number `line`."""

    line: int
    place: tuple[str | int, ...]
    key: str
    label: str


def targets(scenario: Scenario, path: str) -> list[Target]:
    """Every field that `path` names. Raises `ValueError` with the mend if there is none."""
    owners = _owners(scenario)
    owner = max((name for name in owners if path.startswith(name + ".")), key=len, default=None)
    if owner is None:
        named = path.removesuffix("." + path.rpartition(".")[2]).removesuffix(".buffer")
        if "." not in path:
            raise ValueError("names no field. Write STATION.FIELD or economics.FIELD")
        raise ValueError(f"there is no station '{named[:60]}'. {suggestion(named, owners)}")
    places, keys = owners[owner], path[len(owner) + 1 :].split(".")
    if len(places) > 1 and "*" not in owner and owner != "economics":
        first = scenario.lines[places[0][0]].name
        raise ValueError(f"several lines have a '{owner}'. Write '{first}.{path}', or '*.{path}' for all")
    found = [target for line, at in places for target in _fields(scenario, line, at, keys, len(places) > 1)]
    if not found:
        raise ValueError("the line has no buffer")
    return found


def _owners(scenario: Scenario) -> dict[str, list[tuple[int, int | str]]]:
    """For each way to start a path, the lines that it means, each with a station's position or a section."""
    owners: dict[str, list[tuple[int, int | str]]] = {}
    for n, line in enumerate(scenario.lines):
        parts: list[tuple[str, int | str]] = [(s.name, i) for i, s in enumerate(line.stations)]
        parts += [("*", i) for i in range(len(line.stations))] + [("economics", "economics")]
        for name, at in parts:
            for prefix in ("", f"{line.name}.", "*."):
                owners.setdefault(prefix + name, []).append((n, at))
    for n, line in enumerate(scenario.lines):
        owners.setdefault(line.name, [(n, "line")])
    return owners


def _fields(scenario: Scenario, n: int, at: int | str, keys: list[str], many: bool) -> list[Target]:
    line = scenario.lines[n]
    prefix = f"{line.name}." * (len(scenario.lines) > 1)
    if at == "economics":
        return [
            Target(n, ("economics",), _known(keys, Economics.model_fields), f"{prefix}economics.{keys[0]}")
        ]
    if isinstance(at, str):
        if keys[0] not in _LINE_KEYS:
            names = [station.name for station in line.stations] + ["economics", *_LINE_KEYS]
            raise ValueError(f"line '{line.name}' has no '{keys[0][:60]}'. {suggestion(keys[0], names)}")
        return [Target(n, (), _known(keys, _LINE_KEYS), f"{line.name}.{keys[0]}")]

    part: Any = line.stations[at]
    place: tuple[str | int, ...] = ("stations", at)
    label = prefix + ".".join([part.name, *keys])
    if keys[0] == "buffer":
        key = _known(keys[1:] or ["size"], Buffer.model_fields)
        if at < len(line.buffers):
            return [Target(n, (*place, "buffer"), key, label)]
        if many:
            return []
        raise ValueError(f"'{part.name}' is the last station and has no buffer after it")
    model: Any = Station
    while keys[0] in _LISTS and len(keys) > 2:
        entries = getattr(part, keys[0], ())
        names = [entry.name or str(k + 1) for k, entry in enumerate(entries)]
        numbers = [str(k + 1) for k in range(len(entries))]
        if keys[1] not in names + numbers:
            hint = suggestion(keys[1], names) if names else "It lists none."
            raise ValueError(f"'{keys[1][:60]}' is not among its {keys[0]}. {hint}")
        k = (names if keys[1] in names else numbers).index(keys[1])
        part, place, model, keys = entries[k], (*place, keys[0], k), _LISTS[keys[0]], keys[2:]
    return [Target(n, place, _known(keys, [key for key in model.model_fields if key != "name"]), label)]


def _known(keys: list[str], fields: Any) -> str:
    key = ".".join(keys)
    if key not in fields:
        hint = f"Did you mean 'buffer.{key}'?" if key in Buffer.model_fields else suggestion(key, fields)
        raise ValueError(f"'{key[:60]}' is not a field. {hint}")
    return key
