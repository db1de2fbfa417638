"""The choices made in reading a file, saved so that next month's export needs none of them again.

They are the keywords that are declared as `saved`, in a part for the log and a part for the station table. What
holds for one export alone, its running or scheduled time, is not among them.
"""

import json
from collections.abc import Iterable, Mapping
from dataclasses import replace
from typing import Any, Literal

from pydantic import BaseModel, ConfigDict, ValidationError, create_model
from pydantic_core import ErrorDetails

from scenarios.errors import InputError, suggestion
from scenarios.keywords import Keyword, keywords_of
from scenarios.model.doubts import FileDoubt
from scenarios.model.validation import plain_problem
from scenarios.reading.documents import parse_document
from scenarios.reading.files import named, opened
from scenarios.reading.logs.labels.verdicts import label_key
from scenarios.reading.logs.table.options import LABEL_LISTS, LogOptions
from scenarios.reading.options import AnyOptions, Choices, FileOptions, TableOptions, answered, as_list

_LISTS = {keyword.name for keyword in keywords_of(LogOptions) if keyword.kind == "list"}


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


def choices_made(
    log: LogOptions | None, table: TableOptions | None = None, accepted: Iterable[FileDoubt] = ()
) -> dict[str, Any]:
    """Return the choices in these options, and the answers that keep `accepted` guesses, as plain data."""
    parts: dict[str, FileOptions | None] = {"log": log, "table": table}
    for doubt in accepted:
        if options := parts[doubt.about]:
            parts[doubt.about] = answered(options, doubt.answers[-1].keywords)
    made: dict[str, Any] = {"version": 1}
    for part, options in parts.items():
        if options:
            made[part] = {
                name: value for name in _PARTS[part].model_fields if (value := getattr(options, name))
            }
            made[part] |= {name: as_list(made[part][name]) for name in made[part].keys() & _LISTS}
    # The trip through JSON turns any mapping that the caller gave into a dict.
    return dict(json.loads(json.dumps(made, default=dict)))


def choices_text(choices: Mapping[str, Any]) -> str:
    """Return the content of a file of choices: JSON, which is YAML too."""
    return json.dumps(choices, indent=2, ensure_ascii=False) + "\n"


def log_options(given: LogOptions, saved: dict[str, Any]) -> LogOptions:
    """Merge saved choices into a log's options. What is given wins, label by label and column by column."""
    relabelled = {label_key(label) for kind in LABEL_LISTS for label in given.labels(kind)}
    saved = saved | {
        k: [one for one in saved.get(k, ()) if label_key(one) not in relabelled] for k in LABEL_LISTS
    }
    may_be_absent = {name for keyword in (*_LISTS, "machines") for name in saved.get(keyword, ())}
    if "sheet" in saved and given.sheet is None:
        may_be_absent.add(saved["sheet"])
    return replace(with_saved(given, saved), saved=frozenset(may_be_absent))


def with_saved(given: AnyOptions, saved: dict[str, Any]) -> AnyOptions:
    """Merge saved choices into options. What is given wins, column by column."""
    own = {name: getattr(given, name) for name in saved if getattr(given, name) is not None}
    own |= {name: as_list(own[name]) for name in own.keys() & _LISTS}
    return answered(replace(given, **saved), own)
