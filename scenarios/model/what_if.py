"""What-ifs as they are written in a scenario. `scenarios.what_ifs` applies them."""

import math
from typing import Annotated, Any, Literal, Self

from pydantic import BeforeValidator, Field, JsonValue, model_validator

from scenarios import limits
from scenarios.model.values.fields import Money, Name, Points, Positive, Section, as_list, refuse


def _as_json_value(value: Any) -> Any:
    """Turn numpy's numbers and arrays into Python's own, and numbers that JSON lacks, such as NaN, into text."""
    if isinstance(value, float) and not math.isfinite(value):
        return str(value)
    if isinstance(value, dict):
        return {key: _as_json_value(item) for key, item in value.items()}
    if isinstance(value, list | tuple):
        return [_as_json_value(item) for item in value]
    if hasattr(value, "tolist"):
        return value.tolist()
    return value


_AS_JSON = BeforeValidator(_as_json_value)
_NameOrNames = Annotated[tuple[Name, ...], BeforeValidator(as_list, json_schema_input_type=str | list[str])]


class Sweep(Section):
    """One field taken through `values`, or through `steps` even points from `from` to `to`."""

    field: str
    values: Annotated[tuple[float | str, ...], _AS_JSON] = Field((), max_length=limits.MAX_WHAT_IFS)
    start: Annotated[float | str | None, _AS_JSON] = Field(None, alias="from")
    to: Annotated[float | str | None, _AS_JSON] = None
    steps: Points = 5

    @model_validator(mode="after")
    def _check_values_or_range(self) -> Self:
        only_values = self.values and self.start is None and self.to is None
        only_range = not self.values and self.start is not None and self.to is not None
        if not (only_values or only_range):
            refuse("give either values, or both from and to")
        return self


class WhatIf(Section):
    """A change to the plant, to be set beside the plant as it is."""

    name: Name
    set: dict[str, Annotated[JsonValue, _AS_JSON]] = Field(default_factory=dict)
    scale: dict[str, Positive] = Field(default_factory=dict)
    add_machine: _NameOrNames = Field((), max_length=limits.MAX_MACHINES)
    capital: Money = 0.0
    resize: bool | Literal["profit", "total"] = False
    sweep: Sweep | None = None

    @model_validator(mode="after")
    def _check_changes_something(self) -> Self:
        if not (self.set or self.scale or self.add_machine or self.resize or self.sweep):
            refuse("changes nothing. Give set, scale, add_machine, resize or sweep")
        return self

    @property
    def priced(self) -> bool:
        """Whether its capital is stated, even as 0."""
        return "capital" in self.model_fields_set
