"""Pallet loops: a fixed number of carriers that ride from one station to a later one, and return."""

from typing import Annotated, Any, Self

from pydantic import BeforeValidator, Field, PrivateAttr, field_serializer, model_validator

from scenarios.model.values import units
from scenarios.model.values.fields import Delay, Money, Name, Places, Quantity, Section, refuse, size_alone


class Pallets(Section):
    """The pallets installed, and the numbers that may be chosen: `min`, `min + step`, ... up to `max`."""

    size: Quantity = 1
    min: Quantity = 1
    max: Quantity | None = None
    step: Quantity = 1
    cost: Money = 0.0
    fixed_cost: Money = 0.0

    _written_as_number: bool = PrivateAttr(False)  # `pallets: 10`, with no keys

    @model_validator(mode="after")
    def _check_limits(self) -> Self:
        if self.max is not None and self.max < self.min:
            refuse(f"{self.max} is below min {self.min}. Raise max or lower min", "max")
        if "size" not in self.model_fields_set:
            return self._inherit(size=self.min)
        return self

    @property
    def fixed(self) -> bool:
        """Whether the number is not to be chosen."""
        return self.min == self.max == self.size

    @property
    def priced(self) -> bool:
        """Whether a cost is stated, even one of 0."""
        return "cost" in self.model_fields_set or "fixed_cost" in self.model_fields_set


def _none_if_unlimited(size: Any) -> Any:
    if units.is_unlimited(size):
        return None
    return size


class Return(Section):
    """The track on which empty pallets go back. With no `size`, or an unlimited one, it has room for all."""

    size: Annotated[Places | None, BeforeValidator(_none_if_unlimited)] = None
    travel_time: Delay = 0.0

    @model_validator(mode="after")
    def _check_room_to_travel(self) -> Self:
        if self.size == 0 and self.travel_time:
            mend = "Pallets on their way need places: give it a size, or leave size out"
            refuse(f"a travel time with size 0 lets nothing through. {mend}", "size")
        return self


_PalletsOrSize = Annotated[Pallets, BeforeValidator(size_alone, json_schema_input_type=int | Pallets)]
_ReturnOrSize = Annotated[Return, BeforeValidator(size_alone, json_schema_input_type=int | Return)]


class Loop(Section):
    """Station `start` puts each unit on a pallet, and station `to` takes it off and sends the pallet back."""

    name: Name = "Pallets"
    start: Name = Field(alias="from")
    to: Name
    pallets: _PalletsOrSize
    back: _ReturnOrSize = Field(Return(), alias="return")

    @model_validator(mode="wrap")
    @classmethod
    def _fix_bare_number(cls, data: Any, validate: Any) -> Any:
        loop = validate(data)
        if isinstance(data, dict) and not isinstance(data["pallets"], dict | Pallets):
            loop.pallets.__dict__.update(min=loop.pallets.size, max=loop.pallets.size)
            loop.pallets._written_as_number = True
        return loop

    @field_serializer("pallets", mode="wrap")
    def _as_written(self, pallets: Pallets, dump: Any) -> Any:
        if pallets._written_as_number and pallets.fixed:
            return pallets.size
        return dump(pallets)


def with_distinct_names(loops: tuple[Loop, ...]) -> tuple[Loop, ...]:
    """Return the loops with names that tell them apart: if several have none, each is called after its ends."""
    unnamed = [loop for loop in loops if "name" not in loop.model_fields_set]
    if len(unnamed) <= 1:
        return loops
    named = list(loops)
    for k, loop in enumerate(loops):
        if loop in unnamed:
            named[k] = loop._inherit(name=f"Pallets {loop.start} to {loop.to}")
    return tuple(named)
