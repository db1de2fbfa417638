"""What requests hold. No field names a file, a database or another computer."""

from collections.abc import Mapping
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

from interstage import options
from scenarios.errors import InputError, Problem, suggestion
from scenarios.model.buffers import Buffer
from scenarios.model.scenario import Economics, Scenario
from scenarios.model.validation import plainly
from scenarios.model.what_if import WhatIf
from scenarios.reading.files import Upload

_LOCAL_ONLY = ("storage", "scheduler")

_File = Annotated[Upload, WithJsonSchema({"type": "string", "format": "binary"})]


class ScenarioBody(BaseModel):
    """The fields that skip validation are described here, and checked by `load` in the plant's words."""

    model_config = ConfigDict(frozen=True, extra="forbid")

    scenario: SkipValidation[Scenario]


class FileAccount(BaseModel):
    """How a scenario's files were read. Results and reports carry it, as they do on the command line."""

    model_config = ConfigDict(frozen=True, extra="forbid")

    reading: list[str] = []
    warnings: list[str] = []


class Question(options.Options, ScenarioBody):
    source: FileAccount | None = Field(None, description="As /v1/load gave it")
    jobs: int | None = Field(None, description="Ignored, as it never changes a result")


class EvaluateBody(options.EvaluateOptions, Question):
    """A scenario, and the keywords of `interstage.evaluate`."""


class SizeBody(options.SizeOptions, Question):
    """A scenario, and the keywords of `interstage.size`."""


class TradeoffBody(options.TradeoffOptions, Question):
    """A scenario, and the keywords of `interstage.tradeoff`."""


class CompareBody(options.CompareOptions, Question):
    """A scenario, and the keywords of `interstage.compare`."""

    what_if: SkipValidation[list[WhatIf] | None] = Field(None, description="Replaces the scenario's own")


def with_report(body: type[Question]) -> type[BaseModel]:
    """The same question, with the keywords of `interstage.report` besides."""
    name = body.__name__.replace("Body", "ReportBody")
    return create_model(
        name, __base__=(options.ReportOptions, body), __doc__=f"{body.__doc__} Also the report's."
    )


class Form(BaseModel):
    """The keywords that `load` and `fit` share. An object is sent as JSON text, and a list part by part."""

    model_config = ConfigDict(frozen=True, extra="forbid")

    time_unit: str | None = None
    columns: dict[str, str] | None = None
    sheet: str | None = None
    decimal: str | None = None
    encoding: str | None = None
    run_time: str | dict[str, str | float] | None = None
    scheduled_time: str | None = None
    shifts: str | None = None
    date_order: str | None = None
    planned: list[str] | None = None
    waiting: list[str] | None = None
    failure: list[str] | None = None
    running: list[str] | None = None
    rows: str | None = Field(None, description="What a row of the log is: stops, repeated, totals or states")
    modes: int | None = Field(None, description="How many reasons of each machine become failure modes")
    choices: dict[str, Any] | None = Field(None, description="Those that came back with an earlier export")


class LoadForm(Form):
    """The keywords of `interstage.load`."""

    file: _File = Field(description="A scenario, or a table with one row a station")
    stops: _File | None = Field(None, description="A stop log that gives the failure data")
    stops_sheet: str | None = None
    machines: dict[str, str] | None = Field(None, description="The station of each machine in the log")
    flow: str | None = None
    currency: str | None = None
    unit: str | None = None
    economics: Annotated[dict[str, Any], Field(description=", ".join(Economics.model_fields))] = {}
    buffer_defaults: Annotated[dict[str, Any], Field(description=", ".join(Buffer.model_fields))] = {}


class FitForm(Form):
    """The keywords of `interstage.fit`."""

    log: _File = Field(description="A table with one row a stop")


Body = TypeVar("Body", bound=BaseModel)


def validated(model: type[Body], data: object) -> Body:
    """Raises an `InputError` that names each wrong field."""
    if not isinstance(data, Mapping):
        raise InputError('The body must be a JSON object, such as {"scenario": {...}}.')
    try:
        return model.model_validate(data)
    except ValidationError as error:
        problems = {(found := _problem(model, detail)).place: found for detail in error.errors()[:20]}
    raise InputError("\n".join(p.message for p in problems.values()), problems=list(problems.values()))


def _problem(model: type[BaseModel], detail: ErrorDetails) -> Problem:
    place, text = plainly(detail)
    key, text = str((*place, "body")[0])[:60], text.rstrip(".") + "."
    if key in _LOCAL_ONLY:
        text = "a request cannot name a file, a database or a cluster. Use the command line for this."
    elif detail["type"] == "extra_forbidden":
        text = f"unknown key. {suggestion(key, model.model_fields)}"
    elif detail["type"] == "missing":
        text = "is missing."
    return Problem((key,), f"{key}: {text}")
