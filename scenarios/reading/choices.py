"""The choices made in reading a file, saved so that next month's export needs none of them again.

They are the keywords that are declared as `saved`, in a part for the log and a part for the station table. What
holds for one export alone, its running or scheduled time, is not among them.
"""

import json
from collections.abc import Mapping
from dataclasses import replace
from typing import Any, Literal, TypeVar

from pydantic import BaseModel, ConfigDict, ValidationError, create_model
from pydantic_core import ErrorDetails

from scenarios.errors import InputError, suggestion
from scenarios.keywords import Keyword, keywords_of
from scenarios.model.validation import plain_problem
from scenarios.reading.documents import parse_document
from scenarios.reading.files import named, opened
from scenarios.reading.logs.labels.verdicts import label_key
from scenarios.reading.logs.table.options import LABEL_LISTS, LogOptions
from scenarios.reading.options import Choices, TableOptions

_Options = TypeVar("_Options", LogOptions, TableOptions)


def _saved_field(keyword: Keyword) -> tuple[Any, Any]:
    """Return the type and the default that a keyword has in a file of choices."""
    if keyword.kind == "list":
        return list[str], []
    if keyword.kind == "mapping":
        return dict[str, str], {}
    return keyword.annotation, keyword.default


def _saved_part(model: type) -> type[BaseModel]:
    fields: dict[str, Any] = {each.name: _saved_field(each) for each in keywords_of(model) if each.saved}
    config = ConfigDict(extra="forbid", coerce_numbers_to_str=True)
    return create_model(f"Saved{model.__name__}", __config__=config, **fields)


_PARTS = {"log": _saved_part(LogOptions), "table": _saved_part(TableOptions)}
_PART_FIELDS: dict[str, Any] = {name: (part, part()) for name, part in _PARTS.items()}
_SAVED_CHOICES = create_model(
    "SavedChoices", __config__=ConfigDict(extra="forbid"), version=(Literal[1], 1), **_PART_FIELDS
)


def read_choices(choices: Choices | None) -> dict[str, dict[str, Any]]:
    """Return the checked keywords for the `log` and for the `table`."""
    if choices is None or isinstance(choices, Mapping):
        with named("--choices"):
            return _checked(choices or {})
    file = opened(choices)
    with named(file.name):
        data, _ = parse_document(file, None)
        return _checked(data)


def _checked(data: object) -> dict[str, dict[str, Any]]:
    try:
        saved = _SAVED_CHOICES.model_validate(data)
    except ValidationError as error:
        raise _refusal(error.errors()[0]) from None
    return {part: getattr(saved, part).model_dump(exclude_defaults=True) for part in _PARTS}


def _refusal(detail: ErrorDetails) -> InputError:
    place, text = plain_problem(detail)
    if detail["type"] == "extra_forbidden":
        owner: type[BaseModel] = _SAVED_CHOICES
        if len(place) > 1:
            owner = _PARTS[str(place[0])]
        text = f"unknown key. {suggestion(place[-1], owner.model_fields)}"
    where = ".".join(map(str, place)) or "choices"
    return InputError(f"{where}: {text.rstrip('.')}. Give what --save-choices wrote.", field="choices")


def choices_made(log: LogOptions | None, table: TableOptions | None = None) -> dict[str, Any]:
    """Return the choices in these options as plain data, which `read_choices` takes."""
    made: dict[str, Any] = {"version": 1}
    if log:
        labels = {kind: log.labels(kind) for kind in LABEL_LISTS}
        made["log"] = _worth_saving("log", vars(log) | labels)
    if table:
        made["table"] = _worth_saving("table", vars(table))
    # The trip through JSON turns any mapping or sequence that the caller gave into a dict or a list.
    return dict(json.loads(json.dumps(made, default=dict)))


def _worth_saving(part: str, values: dict[str, Any]) -> dict[str, Any]:
    return {name: values[name] for name in _PARTS[part].model_fields if values[name]}


def choices_text(choices: Mapping[str, Any]) -> str:
    """Return the content of a file of choices: JSON, which is YAML too."""
    return json.dumps(choices, indent=2, ensure_ascii=False) + "\n"


def log_options(given: LogOptions, saved: dict[str, Any]) -> LogOptions:
    """Merge saved choices into a log's options. What is given wins, label by label and column by column."""
    relabelled = {label_key(label) for kind in LABEL_LISTS for label in given.labels(kind)}
    may_be_absent = set(saved.get("machines", {}))
    if "sheet" in saved and given.sheet is None:
        may_be_absent.add(saved["sheet"])
    labels: dict[str, Any] = {}
    for kind in LABEL_LISTS:
        kept = [label for label in saved.get(kind, ()) if label_key(label) not in relabelled]
        may_be_absent.update(kept)
        labels[kind] = [*kept, *given.labels(kind)]
    return replace(_merged(given, saved), **labels, saved=frozenset(may_be_absent))


def table_options(given: TableOptions, saved: dict[str, Any]) -> TableOptions:
    """Merge saved choices into a table's options. What is given wins, column by column."""
    return _merged(given, saved)


def _merged(given: _Options, saved: dict[str, Any]) -> _Options:
    changes: dict[str, Any] = {}
    for name, saved_value in saved.items():
        given_value = getattr(given, name)
        if isinstance(saved_value, dict):
            changes[name] = {**saved_value, **(given_value or {})}
        elif given_value is None:
            changes[name] = saved_value
    return replace(given, **changes)
