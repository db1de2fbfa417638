"""From flags to the readers' keywords."""

import sys
from collections.abc import Callable, Mapping
from typing import Any

from interstage.calls.load import load
from interstage.cli import flags as groups
from interstage.cli.terminal import tell
from interstage.saving import destination, save
from scenarios import limits
from scenarios.errors import InputError
from scenarios.model.scenario import Scenario
from scenarios.reading.choices import choices_text
from scenarios.reading.files import File, Upload, paths


def read(file: str, flags: dict[str, Any]) -> Scenario:
    """Load `file`, taking its flags out of `flags`, and say how it was read."""
    economics, defaults = _taken(flags, groups.ECONOMICS), _taken(flags, groups.BUFFERS)
    keep = choices_keeper(flags, file, flags.get("stops"))
    scenario = load(
        source(file),
        economics=economics,
        buffer_defaults=defaults,
        **_taken(flags, groups.LINES),
        **keywords(flags),
    )
    tell(*scenario.source.reading)
    keep(scenario.source.choices)
    return scenario


def choices_keeper(flags: dict[str, Any], *inputs: str | None) -> Callable[[Mapping[str, Any]], None]:
    """What carries out --save-choices, which is taken out of `flags` and checked before any work."""
    name = flags.pop("save_choices", None)
    path = None if name is None else destination(name, (".json", ".yaml", ".yml"), paths(*inputs))

    def keep(choices: Mapping[str, Any]) -> None:
        if path:
            save(path, choices_text(choices).encode())
            tell(f"Wrote {path}. Give --choices {name} with the next export.")

    return keep


def source(file: str) -> File:
    return Upload("standard input", sys.stdin.buffer.read(limits.MAX_FILE_BYTES + 1)) if file == "-" else file


def keywords(flags: dict[str, Any]) -> dict[str, Any]:
    """Those that `load` and `fit` share, taken out of `flags`."""
    given = _taken(flags, groups.FILES | groups.STOPS | groups.LOGS)
    if columns := given.pop("column", None):
        given["columns"] = _pairs(
            columns, "--column", "FIELD=HEADER, such as 'mttr=Repair time'", str.partition
        )
    if machines := given.pop("machine", None):
        given["machines"] = _pairs(machines, "--machine", "MACHINE=STATION", str.rpartition)
    if times := given.pop("run_time", None):
        alone = len(times) == 1 and "=" not in times[0]
        given["run_time"] = (
            times[0] if alone else _pairs(times, "--run-time", "one TIME, or MACHINE=TIME", str.rpartition)
        )
    return given


def _taken(flags: dict[str, Any], group: groups.Group) -> dict[str, Any]:
    return {name: flags.pop(name) for name in group if name in flags}


def _pairs(texts: list[str], flag: str, form: str, split: Any) -> dict[str, str]:
    pairs = {}
    for text in texts:
        key, equals, value = (part.strip() for part in split(text, "="))
        if not key or not equals:  # An empty value turns a field off, or leaves a machine out.
            raise InputError(f"{flag}: '{text}' is not understood. Write {form}.")
        if key in pairs:
            raise InputError(f"{flag}: '{key}' is given twice. Keep one.")
        pairs[key] = value
    return pairs
