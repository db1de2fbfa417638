"""Checks the keywords of a call against its options model, with pydantic."""

import datetime
import os
import re
from collections.abc import Iterable, Mapping
from functools import cache
from typing import Annotated, Any, TypeVar

from pydantic import (
    BaseModel,
    BeforeValidator,
    ConfigDict,
    Field,
    PlainValidator,
    StringConstraints,
    TypeAdapter,
    ValidationError,
    create_model,
    model_validator,
)

from interstage.options import INSTALLED, BaseOptions
from scenarios import limits
from scenarios.errors import InputError, Problem
from scenarios.keywords import Keyword, Kind, keywords_of, options_from, values_for
from scenarios.model.validation import flag_problem
from scenarios.model.values import lengths, units
from scenarios.model.values.fields import Money, refuse

Checked = TypeVar("Checked", bound=BaseOptions)

STRICT = ConfigDict(frozen=True, extra="forbid", allow_inf_nan=False)

_STORAGE_AMOUNT: TypeAdapter[float] = TypeAdapter(Annotated[Money, Field(le=limits.MAX_BUFFER)])


def checked(model: type[Checked], given: Mapping[str, Any]) -> Checked:
    """Fill in `model` with those entries of `given` that are its keywords. A call gives its `locals()`.

    Raises an `InputError` that names each wrong keyword by its flag.
    """
    model_class: type = model  # mypy takes a type variable to be unhashable
    try:
        valid = _validator(model_class).model_validate(values_for(model, given))
    except ValidationError as error:
        raise refusal(flag_problem(detail) for detail in error.errors()) from None
    return options_from(model, dict(valid))


def refusal(problems: Iterable[Problem]) -> InputError:
    """Make an error with one problem for each place. Pydantic reports one for each member of a union."""
    by_place = {problem.place: problem for problem in problems}
    kept = list(by_place.values())
    return InputError("\n".join(problem.message for problem in kept), problems=kept)


def pydantic_field(keyword: Keyword) -> tuple[Any, Any]:
    """Return the type and the `Field` with which `create_model` checks and describes a keyword."""
    annotation = _TYPES.get(keyword.kind, keyword.annotation)
    constraints: dict[str, Any] = dict(keyword.limits)
    return annotation, Field(keyword.default, description=keyword.help, **constraints)


def conflict_validators(model: type[BaseOptions]) -> dict[str, Any]:
    """Return the validators with which `create_model` refuses the first of a model's `conflicts`."""

    def refuse_conflict(valid: BaseModel) -> BaseModel:
        for place, message in options_from(model, dict(valid)).conflicts():
            refuse(message, *place)
        return valid

    return {f"conflicts_of_{model.__name__}": model_validator(mode="after")(refuse_conflict)}


@cache
def _validator(model: type[BaseOptions]) -> type[BaseModel]:
    fields: dict[str, Any] = {keyword.name: pydantic_field(keyword) for keyword in keywords_of(model)}
    return create_model(
        model.__name__, __config__=STRICT, __validators__=conflict_validators(model), **fields
    )


def _refuse_ambiguous(value: object) -> object:
    """Refuse a text such as '30.000', which is thirty in English and thirty thousand in German."""
    if isinstance(value, str) and re.fullmatch(r"[1-9]\d{0,2}\.\d{3}", value.strip()):
        raise ValueError(
            f"'{value}' can be read in two ways. Write it with no thousands separator or fewer decimals"
        )
    return value


def _read_storage(value: object) -> float | str:
    """Return a number of units, a length such as '120 m', or `INSTALLED`."""
    if isinstance(value, str):
        if value.strip().casefold() == INSTALLED:
            return INSTALLED
        length = lengths.length(value)
        if length:
            _STORAGE_AMOUNT.validate_python(length.amount)
            return str(length)
    return _STORAGE_AMOUNT.validate_python(value)


def _read_cores(value: object) -> object:
    """Take -1 for all cores, as joblib does."""
    if value == -1:
        return None
    return value


def _read_day(value: object) -> object:
    if isinstance(value, datetime.date):
        return f"{value:%Y-%m-%d}"
    return value


def _read_address(value: object) -> object:
    if isinstance(value, os.PathLike):
        return os.fspath(value)
    return value


_Heading = Annotated[str, StringConstraints(strip_whitespace=True)]
_Amount = Annotated[Money, BeforeValidator(_refuse_ambiguous, json_schema_input_type=float | str)]
_Storage = Annotated[float | str, PlainValidator(_read_storage, json_schema_input_type=float | str)]

# The kinds that are not checked by their annotation alone.
_TYPES: dict[Kind, Any] = {
    "share": Annotated[float, BeforeValidator(units.share, json_schema_input_type=float | str)],
    "amount": _Amount | None,
    "storage": _Storage | None,
    "cores": Annotated[int | None, BeforeValidator(_read_cores)],
    "heading": _Heading | None,
    "day": Annotated[_Heading | None, BeforeValidator(_read_day)],
    "address": Annotated[str | None, BeforeValidator(_read_address)],
}
