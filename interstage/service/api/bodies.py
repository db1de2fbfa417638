"""What requests hold. No field names a file, a database or another computer.

The fields for a call's keywords are made from its options model.
"""

from collections.abc import Mapping
from dataclasses import replace
from typing import Annotated, Any, TypeVar

from pydantic import (
    BaseModel,
    ConfigDict,
    Field,
    SkipValidation,
    ValidationError,
    WithJsonSchema,
    create_model,
)
from pydantic_core import ErrorDetails

from interstage.checking import STRICT, conflict_validators, pydantic_field, refusal
from interstage.options import QUESTION_OPTIONS, BaseOptions, CsvOptions, ReportOptions
from scenarios.errors import InputError, Problem, suggestion
from scenarios.keywords import Keyword, Kind, keywords_of
from scenarios.model.buffers import Buffer
from scenarios.model.scenario import Economics, Scenario
from scenarios.model.validation import plain_problem
from scenarios.model.what_if import WhatIf
from scenarios.reading.files import Upload
from scenarios.reading.options import FitOptions, LoadOptions

Body = TypeVar("Body", bound=BaseModel)

# These keep a reply short, whatever the request holds.
_MOST_PROBLEMS = 20
_LONGEST_KEY = 60

_Attached = Annotated[Upload, WithJsonSchema({"type": "string", "format": "binary"})]

# Where a call would take a path, a request must give the content.
_CONTENT_TYPES: dict[Kind, Any] = {"file": _Attached | None, "file or data": dict[str, Any] | None}

# The part of a scenario whose keys each keyword of the kind "scenario keys" takes.
_SCENARIO_PARTS: dict[str, type[BaseModel]] = {"economics": Economics, "buffer_defaults": Buffer}

_ADDRESS_KEYWORDS = {
    keyword.name
    for model in QUESTION_OPTIONS.values()
    for keyword in keywords_of(model)
    if keyword.kind == "address"
}


class ScenarioBody(BaseModel):
    """A scenario. It skips validation here, since `load` checks it in the plant's words."""

    model_config = STRICT

    scenario: SkipValidation[Scenario]


class FileAccount(BaseModel):
    """How a scenario's files were read. Results and reports carry it, as they do on the command line."""

    model_config = STRICT

    reading: list[str] = []
    warnings: list[str] = []


class QuestionBody(ScenarioBody):
    """What the body of every question holds, besides the keywords of its call."""

    source: FileAccount | None = Field(None, description="As /v1/load gave it")
    jobs: int | None = Field(None, description="Ignored, as it never changes a result")


class _QuestionWithWhatIfs(QuestionBody):
    what_if: SkipValidation[list[WhatIf] | None] = Field(None, description="Replaces the scenario's own")


class Form(BaseModel):
    """A body that is sent as a multipart form, because it holds files."""

    model_config = ConfigDict(frozen=True, extra="forbid")


class _FormWithScenario(Form):
    file: _Attached = Field(description="A scenario, or a table with one row a station")


class _FormWithLog(Form):
    log: _Attached = Field(description="A table with one row a stop")


def _with_keywords(base: type[Body], model: type, name: str, description: str) -> type[Body]:
    """Extend `base` by a field for each keyword of `model` that it lacks and that a request may give."""
    fields: dict[str, Any] = {}
    for keyword in keywords_of(model):
        if keyword.kind != "address" and keyword.name not in base.model_fields:
            annotation, field = pydantic_field(_with_keys_listed(keyword))
            fields[keyword.name] = (_CONTENT_TYPES.get(keyword.kind, annotation), field)
    validators = {}
    if issubclass(model, BaseOptions):
        validators = conflict_validators(model)
    return create_model(name, __base__=base, __doc__=description, __validators__=validators, **fields)


def _with_keys_listed(keyword: Keyword) -> Keyword:
    """Add to a keyword's help the keys that it takes, since its schema says only that it is an object."""
    if keyword.kind != "scenario keys":
        return keyword
    keys = ", ".join(_SCENARIO_PARTS[keyword.name].model_fields)
    return replace(keyword, help=f"{keyword.help} It takes {keys}.")


def _question_body(call: str, base: type[QuestionBody] = QuestionBody) -> type[QuestionBody]:
    description = f"A scenario, and the keywords of `interstage.{call}`."
    return _with_keywords(base, QUESTION_OPTIONS[call], f"{call.title()}Body", description)


def _form(call: str, base: type[Form], model: type) -> type[Form]:
    description = (
        f"The keywords of `interstage.{call}`. An object is sent as JSON text, and a list part by part."
    )
    return _with_keywords(base, model, f"{call.title()}Form", description)


EvaluateBody = _question_body("evaluate")
SizeBody = _question_body("size")
TradeoffBody = _question_body("tradeoff")
CompareBody = _question_body("compare", _QuestionWithWhatIfs)
LoadForm = _form("load", _FormWithScenario, LoadOptions)
FitForm = _form("fit", _FormWithLog, FitOptions)
FitReportForm = _with_keywords(
    FitForm, ReportOptions, "FitReportForm", f"{FitForm.__doc__} Also the report's."
)
FitEventsForm = _with_keywords(FitForm, CsvOptions, "FitEventsForm", f"{FitForm.__doc__} Also `csv`.")


def with_report(body: type[QuestionBody]) -> type[BaseModel]:
    """Extend the body of a question by the keywords of `interstage.report`."""
    name = body.__name__.replace("Body", "ReportBody")
    return _with_keywords(body, ReportOptions, name, f"{body.__doc__} Also the report's.")


def validated(model: type[Body], data: object) -> Body:
    """Check a request's body. Raises an `InputError` that names each wrong field."""
    if not isinstance(data, Mapping):
        raise InputError('The body must be a JSON object, such as {"scenario": {...}}.')
    try:
        return model.model_validate(data)
    except ValidationError as error:
        raise refusal(_problem(model, detail) for detail in error.errors()[:_MOST_PROBLEMS]) from None


def _problem(model: type[BaseModel], detail: ErrorDetails) -> Problem:
    place, text = plain_problem(detail)
    key = "body"
    if place:
        key = str(place[0])[:_LONGEST_KEY]
    if key in _ADDRESS_KEYWORDS:
        text = "a request cannot name a file, a database or a cluster. Use the command line for this."
    elif detail["type"] == "extra_forbidden":
        text = f"unknown key. {suggestion(key, model.model_fields)}"
    elif detail["type"] == "missing":
        text = "is missing."
    else:
        text = text.rstrip(".") + "."
    return Problem((key,), f"{key}: {text}")
