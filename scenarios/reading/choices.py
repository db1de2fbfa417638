"""The choices made in reading a file, saved so that next month's export needs none of them again.

They are the keywords of `load` and `fit`, in a part for the log and one for the station table. What holds for
one export alone, its running or scheduled time, is not among them.
"""

import json
from collections.abc import Mapping
from typing import Any, Literal, NamedTuple

from pydantic import BaseModel, ConfigDict, ValidationError

from scenarios.errors import InputError, suggestion
from scenarios.model.validation import plainly
from scenarios.reading.documents import parse_document
from scenarios.reading.files import File, named, opened
from scenarios.reading.logs.labels.verdicts import label_key
from scenarios.reading.logs.table.options import LABEL_LISTS, LogOptions

Choices = File | Mapping[str, Any]


class TableOptions(NamedTuple):
    """The keywords of `load` that are about its station table."""

    time_unit: str | None = None
    columns: Mapping[str, str] | None = None
    sheet: str | None = None
    decimal: str | None = None
    encoding: str | None = None


class _Part(BaseModel):
    model_config = ConfigDict(extra="forbid", coerce_numbers_to_str=True)

    columns: dict[str, str] = {}
    sheet: str | None = None
    decimal: str | None = None
    encoding: str | None = None


class _ForTable(_Part):
    time_unit: str | None = None


class _ForLog(_Part):
    rows: str | None = None
    date_order: str | None = None
    shifts: str | None = None
    planned: list[str] = []
    waiting: list[str] = []
    failure: list[str] = []
    running: list[str] = []
    machines: dict[str, str] = {}
    modes: int | None = None


class _Saved(BaseModel):
    model_config = ConfigDict(extra="forbid")

    version: Literal[1] = 1
    log: _ForLog = _ForLog()
    table: _ForTable = _ForTable()


def read_choices(choices: Choices | None) -> dict[str, dict[str, Any]]:
    """The keywords for the `log` and for the `table`, checked."""
    if choices is None or isinstance(choices, Mapping):
        with named("--choices"):
            return _checked(choices or {})
    file = opened(choices)
    with named(file.name):
        return _checked(parse_document(file, None)[0])


def _checked(data: object) -> dict[str, dict[str, Any]]:
    try:
        saved = _Saved.model_validate(data)
    except ValidationError as error:
        detail = error.errors()[0]
        place, text = plainly(detail)
        if detail["type"] == "extra_forbidden":
            owner = _Saved if len(place) == 1 else _ForLog if place[0] == "log" else _ForTable
            text = f"unknown key. {suggestion(place[-1], owner.model_fields)}"
        where = ".".join(map(str, place)) or "choices"
        raise InputError(
            f"{where}: {text.rstrip('.')}. Give what --save-choices wrote.", field="choices"
        ) from None
    return {name: getattr(saved, name).model_dump(exclude_defaults=True) for name in ("log", "table")}


def choices_made(log: LogOptions | None, table: TableOptions | None = None) -> dict[str, Any]:
    """As plain data, which `read_choices` takes."""
    made: dict[str, Any] = {"version": 1}
    if log:
        given = log._asdict() | {kind: log.labels(kind) for kind in LABEL_LISTS}
        made["log"] = {key: given[key] for key in _ForLog.model_fields if given[key]}
    if table:
        made["table"] = {key: value for key, value in table._asdict().items() if value}
    return dict(json.loads(json.dumps(made, default=dict)))


def choices_text(choices: Mapping[str, Any]) -> str:
    """The content of a file of choices: JSON, which is YAML too."""
    return json.dumps(choices, indent=2, ensure_ascii=False) + "\n"


def log_options(given: LogOptions, saved: dict[str, Any]) -> LogOptions:
    """What is given now goes before what was saved, label by label and column by column."""
    relabelled = {label_key(label) for kind in LABEL_LISTS for label in given.labels(kind)}
    kept = {kind: [x for x in saved.get(kind, ()) if label_key(x) not in relabelled] for kind in LABEL_LISTS}
    labels = {kind: [*kept[kind], *given.labels(kind)] for kind in LABEL_LISTS}
    optional = {label for own in kept.values() for label in own} | saved.get("machines", {}).keys()
    optional |= {saved["sheet"]} if "sheet" in saved and given.sheet is None else set()
    merged: dict[str, Any] = {**_under(given._asdict(), saved), **labels, "saved": frozenset(optional)}
    return given._replace(**merged)


def table_options(given: TableOptions, saved: dict[str, Any]) -> TableOptions:
    return given._replace(**_under(given._asdict(), saved))


def _under(given: dict[str, Any], saved: dict[str, Any]) -> dict[str, Any]:
    return {
        key: {**value, **(given[key] or {})} if isinstance(value, dict) else value
        for key, value in saved.items()
        if given[key] is None or isinstance(value, dict)
    }
