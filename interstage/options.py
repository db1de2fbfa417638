"""The keywords of the public calls, checked.

The models here are safe to take from a request: none names a file, a database or another computer.
"""

import datetime
import re
from typing import Annotated, Any, Literal, Self, TypeVar

from pydantic import (
    BaseModel,
    BeforeValidator,
    ConfigDict,
    Field,
    PlainValidator,
    TypeAdapter,
    ValidationError,
    model_validator,
)

from scenarios import limits
from scenarios.errors import InputError
from scenarios.model.validation import about_flag
from scenarios.model.values import lengths, units
from scenarios.model.values.fields import Money, refuse

Method = Literal["auto", "exact", "equivalent", "decomposition", "simulation"]
Search = Literal["auto", "grid", "optuna", "marginal", "quick"]

ASSUMED_SPREAD = 0.3  # as if each figure rested on about 40 stops: a week or two of log

_Share = Annotated[float, BeforeValidator(units.share, json_schema_input_type=float | str)]


def _unambiguous(value: object) -> object:
    if isinstance(value, str) and re.fullmatch(r"[1-9]\d{0,2}\.\d{3}", value.strip()):
        raise ValueError(
            f"'{value}' can be read in two ways. Write it with no thousands separator or fewer decimals"
        )
    return value


_Amount = Annotated[Money, BeforeValidator(_unambiguous, json_schema_input_type=float | str)]
_STORAGE: TypeAdapter[float] = TypeAdapter(Annotated[Money, Field(le=limits.MAX_BUFFER)])

INSTALLED = "installed"  # as a total: the storage that is there now


def _total(value: object) -> float | str:
    """A number of units, a length such as '120 m', or `INSTALLED`."""
    if isinstance(value, str) and value.strip().casefold() == INSTALLED:
        return INSTALLED
    if isinstance(value, str) and (measured := lengths.length(value)):
        _STORAGE.validate_python(measured.amount)
        return str(measured)
    return _STORAGE.validate_python(value)


_Total = Annotated[float | str, PlainValidator(_total, json_schema_input_type=float | str)]


class Options(BaseModel):
    model_config = ConfigDict(frozen=True, extra="forbid", allow_inf_nan=False)

    method: Method = "auto"
    seed: int = Field(0, ge=0, lt=2**63)
    precision: _Share = Field(
        0.001, ge=1e-6, le=0.2, description="Half-width of the interval, over throughput"
    )
    effort: float = Field(1.0, ge=0.001, le=1000, description="Multiplies the cap on simulation work")
    time_limit: float | None = Field(
        None, gt=0, description="Seconds, after which the best so far is returned"
    )


class RangeOptions(Options):
    assumed_spread: _Share = Field(
        ASSUMED_SPREAD,
        ge=0,
        le=1,
        description="How far off an MTTF or MTTR with no count of stops may be, nine times in ten",
    )


class ShiftOptions(Options):
    shift: float | str | None = Field(None, description="A time such as '8 h': give the spread of its output")
    quota: _Amount | None = Field(None, description="The units that a shift must make")

    @model_validator(mode="after")
    def _quota_of_a_shift(self) -> Self:
        if self.quota is not None and self.shift is None:
            refuse("is for one shift. Give its length too, such as --shift 8h", "quota")
        return self


class EvaluateOptions(ShiftOptions, RangeOptions):
    bottleneck: bool = Field(True, description="Find the gain from improving each station")
    checks: bool = Field(False, description="Test the output's up and down spells for exponentiality")
    states: bool = Field(False, description="List every state's probability (exact models of parts)")


class SearchingOptions(Options):
    search: Search = "auto"
    trials: int = Field(300, ge=1, le=1_000_000, description="Of the optuna search")


class SizeOptions(ShiftOptions, RangeOptions, SearchingOptions):
    total: _Total | None = Field(None, description="Finished units, a length such as '120 m', or 'installed'")
    target: float | str | None = Field(None, description="A throughput, such as 460 or '27600/h'")
    budget: _Amount | None = None
    profit: bool = False
    bottleneck: bool = Field(True, description="Find the gain from improving each station")
    sensitivity: bool = Field(True, description="Find how sure the recommendation is")

    @model_validator(mode="after")
    def _one_goal(self) -> Self:
        given = [key for key in ("total", "target", "budget") if getattr(self, key) is not None]
        given += ["profit"] * self.profit
        if len(given) > 1:
            refuse(f"--{given[0]} is given too. Choose one goal", given[1])
        return self


class TradeoffOptions(SearchingOptions):
    total: _Total | None = Field(None, description="Draw the curve against storage, up to this total")
    budget: _Amount | None = Field(None, description="Draw the curve against capital, up to this amount")
    points: int = Field(11, ge=2, le=200)

    @model_validator(mode="after")
    def _one_axis(self) -> Self:
        if self.total is not None and self.budget is not None:
            refuse("--total is given too. Choose one end for the curve", "budget")
        return self


class CompareOptions(RangeOptions, SearchingOptions):
    """The what-ifs themselves are part of the scenario."""


def _day(value: object) -> object:
    return f"{value:%Y-%m-%d}" if isinstance(value, datetime.date) else value


class ReportOptions(BaseModel):
    """What a report says of itself, and the form of its CSV."""

    model_config = ConfigDict(frozen=True, extra="forbid", str_strip_whitespace=True)

    title: str | None = Field(
        None, max_length=200, description="In place of the question and the lines' names"
    )
    author: str | None = Field(None, max_length=200)
    date: Annotated[str | None, BeforeValidator(_day)] = Field(
        None, max_length=200, description="Shown as it is written"
    )
    csv: Literal["comma", "semicolon"] = Field(
        "comma", description="semicolon also writes decimal commas, as Excel expects in much of Europe"
    )


Checked = TypeVar("Checked", bound=BaseModel)


def checked(model: type[Checked], **keywords: Any) -> Checked:
    """Raises an `InputError` that names each wrong keyword by its flag."""
    try:
        return model(**keywords)
    except ValidationError as error:
        problems = {problem.place: problem for problem in map(about_flag, error.errors())}
    raise InputError("\n".join(p.message for p in problems.values()), problems=list(problems.values()))
