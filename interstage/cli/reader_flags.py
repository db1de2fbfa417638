"""Turns the flags for reading files into the keywords of `load` and `fit`."""

import sys
from collections.abc import Mapping
from typing import Any

from interstage.calls.load import load
from interstage.cli.flags import BufferFlags, EconomicsFlags
from interstage.cli.terminal import tell
from interstage.saving import destination, save
from scenarios import limits
from scenarios.errors import InputError
from scenarios.keywords import values_for
from scenarios.model.scenario import Scenario
from scenarios.reading.choices import choices_text
from scenarios.reading.files import File, Upload, paths
from scenarios.reading.options import LoadOptions


def load_scenario(file: str, flags: Mapping[str, Any]) -> Scenario:
    """Load `file` as the flags say, and tell the user how it was read."""
    choices_file = ChoicesFile(flags.get("save_choices"), file, flags.get("stops"))
    scenario = load(
        input_file(file),
        economics=values_for(EconomicsFlags, flags),
        buffer_defaults=values_for(BufferFlags, flags),
        **reading_keywords(LoadOptions, flags),
    )
    tell(*scenario.source.reading)
    choices_file.write(scenario.source.choices)
    return scenario


class ChoicesFile:
    """The file that --save-choices names, if any. Making one checks that it can be written."""

    def __init__(self, name: str | None, *inputs: str | None) -> None:
        self._name = name
        self._path = None
        if name is not None:
            self._path = destination(name, (".json", ".yaml", ".yml"), paths(*inputs))

    def write(self, choices: Mapping[str, Any]) -> None:
        if self._path:
            save(self._path, choices_text(choices).encode())
            tell(f"Wrote {self._path}. Give --choices {self._name} with the next export.")


def input_file(name: str) -> File:
    """Return the file of this name, where - is standard input."""
    if name == "-":
        return Upload("standard input", sys.stdin.buffer.read(limits.MAX_FILE_BYTES + 1))
    return name


def reading_keywords(model: type, flags: Mapping[str, Any]) -> dict[str, Any]:
    """Return the flags that are keywords of `model`, with each list of KEY=VALUE as a mapping."""
    keywords = values_for(model, flags)
    if "columns" in keywords:
        form = "FIELD=HEADER, such as 'mttr=Repair time'"
        keywords["columns"] = _mapping(keywords["columns"], "--column", form, key_may_hold_equals=False)
    if "machines" in keywords:
        keywords["machines"] = _mapping(keywords["machines"], "--machine", "MACHINE=STATION")
    if "run_time" in keywords:
        keywords["run_time"] = _run_time(keywords["run_time"])
    return keywords


def _run_time(texts: list[str]) -> str | dict[str, str]:
    if len(texts) == 1 and "=" not in texts[0]:
        return texts[0]
    return _mapping(texts, "--run-time", "one TIME, or MACHINE=TIME")


def _mapping(texts: list[str], flag: str, form: str, *, key_may_hold_equals: bool = True) -> dict[str, str]:
    """Read texts of the form KEY=VALUE. An empty value is valid: it turns a field off, or leaves a machine out."""
    mapping = {}
    for text in texts:
        if key_may_hold_equals:
            key, equals, value = text.rpartition("=")
        else:
            key, equals, value = text.partition("=")
        key = key.strip()
        if not key or not equals:
            raise InputError(f"{flag}: '{text}' is not understood. Write {form}.")
        if key in mapping:
            raise InputError(f"{flag}: '{key}' is given twice. Keep one.")
        mapping[key] = value.strip()
    return mapping
