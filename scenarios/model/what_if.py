"""What-ifs as they are written in a scenario."""

import math
from typing import Annotated, Any, Literal, Self

from pydantic import BeforeValidator, Field, JsonValue, model_validator

from scenarios import limits
from scenarios.model.values.fields import Money, Name, Part, Points, Positive, refuse


def _listed(value: Any) -> Any:
    return value if isinstance(value, list | tuple) else [value]


def _plain(value: Any) -> Any:
    """With numpy's numbers and arrays as Python's own, and as text what JSON has no number for."""
    if isinstance(value, float) and not math.isfinite(value):
        return str(value)
    if isinstance(value, dict):
        return {key: _plain(item) for key, item in value.items()}
    if isinstance(value, list | tuple):
        return [_plain(item) for item in value]
    return value.tolist() if hasattr(value, "tolist") else value


class Sweep(Part):
    """One field taken through `values`, or through `steps` even points from `from` to `to`."""

    field: str
    values: Annotated[tuple[float | str, ...], BeforeValidator(_plain)] = Field(
        (), max_length=limits.MAX_WHAT_IFS
    )
    start: Annotated[float | str | None, BeforeValidator(_plain)] = Field(None, alias="from")
    to: Annotated[float | str | None, BeforeValidator(_plain)] = None
    steps: Points = 5

    @model_validator(mode="after")
    def _values_or_range(self) -> Self:
        ends = (self.start is not None) + (self.to is not None)
        if ends != (0 if self.values else 2):
            refuse("give either values, or both from and to")
        return self


class WhatIf(Part):
    """A change to the plant, to be set beside the plant as it is."""

    name: Name
    set: dict[str, Annotated[JsonValue, BeforeValidator(_plain)]] = Field(default_factory=dict)
    scale: dict[str, Positive] = Field(default_factory=dict)
    add_machine: Annotated[
        tuple[Name, ...], BeforeValidator(_listed, json_schema_input_type=str | list[str])
    ] = Field((), max_length=limits.MAX_MACHINES)
    capital: Money = 0.0
    resize: bool | Literal["profit", "total"] = False
    sweep: Sweep | None = None

    @model_validator(mode="after")
    def _changes_something(self) -> Self:
        if not (self.set or self.scale or self.add_machine or self.resize or self.sweep):
            refuse("changes nothing. Give set, scale, add_machine, resize or sweep")
        return self

    @property
    def priced(self) -> bool:
        """A capital of 0 is stated; a blank is not."""
        return "capital" in self.model_fields_set
