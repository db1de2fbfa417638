"""Stations, their machines, the ways those fail, and the buffer that follows."""

import statistics
from collections.abc import Iterator
from typing import Annotated, Any, Literal, Self

from pydantic import BeforeValidator, Field, PlainSerializer, PlainValidator, model_validator

from scenarios import limits
from scenarios.errors import Place
from scenarios.model.buffers import Buffer
from scenarios.model.values.distributions import CONSTANT_PROCESSING, Life, Processing, Repair
from scenarios.model.values.fields import (
    Availability,
    Count,
    Duration,
    Every,
    Name,
    Part,
    Quantity,
    Rate,
    Scrap,
    Share,
    Stops,
    name_of,
    refuse,
    size_alone,
    whole,
)

NO_CREW = "none"  # as a mode's crew: its repair starts at once, though its station has a crew
LIFE_KEYS = ("mttf", "mtbf", "availability", "every")  # the ways to say how often it stops


class _Stops(Part):
    """Stops of one kind. Once checked, `mtbf` and `availability` have become `mttf`."""

    mttf: Duration | None = None
    mtbf: Duration | None = None
    availability: Availability | None = None
    mttr: Duration | None = None
    repair: Repair | None = None
    every: Every | None = None
    life: Life | None = None
    crew: Name | None = None
    stops: Stops | None = None

    @model_validator(mode="after")
    def _one_mttf(self) -> Self:
        given = [key for key in LIFE_KEYS if getattr(self, key) is not None]
        if len(given) > 1:
            refuse(f"{given[0]} is given too. Keep one of them", given[1])
        if self.every and self.life and not self.life.constant:
            refuse("every is a constant life. Take life out, or give mttf in place of every", "life")
        if self.availability == 1:
            self._settle(availability=None, mttr=None)
            return self
        mttr = self.mttr
        if given and mttr is None:
            if not (self.repair and self.repair.samples):
                refuse(f"is missing. Give the mean length of a stop beside {given[0]}", "mttr")
            mttr = statistics.fmean(self.repair.samples)
        if mttr is not None and not given:
            refuse("is missing. Give mttf (or mtbf or availability) beside mttr, or leave out both", "mttf")
        mttf = self.mttf or self.mtbf
        if self.availability and mttr:
            mttf = mttr * self.availability / (1 - self.availability)
            if not limits.SMALLEST <= mttf <= limits.LARGEST:
                refuse(f"with this mttr it means an mttf of {mttf:g}. Check both", "availability")
        self._settle(mttf=mttf, mttr=mttr, mtbf=None, availability=None)
        return self


class FailureMode(_Stops):
    """One way to stop, such as jams or breakdowns."""

    name: Name | None = None

    @model_validator(mode="after")
    def _stops(self) -> Self:
        if self.mttr is None:
            refuse("is missing. A failure mode needs mttf (or every) and mttr", "mttf")
        return self


class Machine(_Stops):
    """One machine. Once its station is checked it has a `rate`: the units made, before scrap."""

    name: Name | None = None
    rate: Rate | None = None
    cycle_time: Duration | None = None
    # "scheduled": its mttf, and its modes', still count the time that it waited, as a log with no waits gives it.
    mttf_basis: Literal["running", "scheduled"] = "running"
    failure_modes: tuple[FailureMode, ...] = Field((), max_length=limits.MAX_FAILURE_MODES)

    @model_validator(mode="after")
    def _one_rate(self) -> Self:
        if self.cycle_time is not None:
            if "rate" in self.model_fields_set:
                refuse("rate is given too. Keep one of them", "cycle_time")
            self.__dict__["rate"] = self.rate or 1 / self.cycle_time
        if self.rate is None and not getattr(self, "machines", None):
            refuse("is missing. Give rate or cycle_time", "rate")
        if self.failure_modes and self.mttr is not None:
            own = "every" if self.every else "mttf"
            refuse(f"{own} and mttr are given too. Make them one more failure mode", "failure_modes")
        return self

    def parts(self) -> Iterator[tuple[Place, "Machine | FailureMode"]]:
        """Itself and all its machines and failure modes, each with the keys that lead to it."""
        yield (), self
        for k, mode in enumerate(self.failure_modes):
            yield ("failure_modes", k), mode
        for k, machine in enumerate(getattr(self, "machines", ())):
            for place, part in machine.parts():
                yield ("machines", k, *place), part

    def _by_rate(self, makes: int | None) -> Self:
        """Beside `makes` a cycle time stays what is written, so that it holds when `makes` is changed."""
        if self.cycle_time is not None and makes:
            self.__dict__["rate"] = makes / self.cycle_time
        elif self.cycle_time is not None:
            self._settle(rate=1 / self.cycle_time, cycle_time=None)
        return self


def _takes(value: Any) -> int | dict[str, int] | Literal["any"]:
    if isinstance(value, str) and value.strip().casefold() == "any":
        return "any"
    if not isinstance(value, dict):
        if isinstance(value, list | tuple) or (isinstance(value, str) and value.strip()[:1].isalpha()):
            refuse("must be a number, {Station: number, ...} for an assembly, or any for a merge")
        return whole(value, 1, limits.MAX_QUANTITY)
    if not 1 <= len(value) <= limits.MAX_STATIONS:
        refuse("must name the stations that lead here, as {Station: number, ...}")
    quantities = {}
    for name, quantity in value.items():
        try:
            quantities[name_of(name)] = whole(quantity, 1, limits.MAX_QUANTITY)
        except ValueError as error:
            refuse(str(error), str(name)[:60])
    return quantities


def _names(value: Any) -> tuple[str, ...]:
    return tuple(map(name_of, value if isinstance(value, list | tuple) else [value]))


Takes = Annotated[
    int | dict[str, int] | Literal["any"],
    PlainValidator(_takes, json_schema_input_type=int | dict[str, int] | Literal["any"]),
    PlainSerializer(lambda takes: takes, int | dict[str, int] | str),
]
Names = Annotated[
    tuple[str, ...],
    PlainValidator(_names, json_schema_input_type=str | list[str]),
    PlainSerializer(lambda names: names[0] if len(names) == 1 else list(names), str | list[str]),
]


class Station(Machine):
    """One step of the line: a machine, or several in parallel, and the buffer after it."""

    name: Name
    processing: Processing = CONSTANT_PROCESSING
    on_failure: Literal["resume", "restart"] = "resume"
    count: Count = 1
    machines: tuple[Machine, ...] = Field((), max_length=limits.MAX_MACHINES)
    logged_downtime: Share | None = None  # the share of time that a log shows it down: shown, never modelled
    takes: Takes = 1
    makes: Quantity = 1
    scrap: Scrap = 0.0
    unit: Name | None = None
    buffer: Annotated[Buffer, BeforeValidator(size_alone, json_schema_input_type=float | str | Buffer)] = (
        Buffer()
    )
    to: Names | None = None

    @model_validator(mode="after")
    def _alike_or_listed(self) -> Self:
        makes = self.makes if "makes" in self.model_fields_set else None
        if self.machines:
            for key in ("rate", "mttf", "every", "failure_modes"):
                if getattr(self, key):
                    refuse("belongs to each entry of machines, not to the station that lists them", key)
            if self.count not in (1, len(self.machines)):
                refuse("machines is given too. Keep one of them", "count")
            self._settle(machines=tuple(m.model_copy()._by_rate(makes) for m in self.machines))
        return self._by_rate(makes)
