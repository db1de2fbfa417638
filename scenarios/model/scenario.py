"""Lines, their economics, and the scenario that holds them."""

from collections.abc import Iterable
from pathlib import Path
from typing import Any, Literal, NamedTuple, Self, get_args

from pydantic import Field, ModelWrapValidatorHandler, PrivateAttr, model_validator

from scenarios import limits
from scenarios.model.fields import (
    HoursPerYear,
    Interest,
    Money,
    Name,
    Part,
    Positive,
    Years,
    current_time_unit,
    refuse,
)
from scenarios.model.stations import Buffer, Station
from scenarios.model.units import TimeUnit, time_unit_named
from scenarios.model.what_if import WhatIf


class Economics(Part):
    """What output is worth. Profit needs `margin`, `hours_per_year` and `years`."""

    margin: Money | None = None
    hours_per_year: HoursPerYear | None = None
    years: Years | None = None
    discount_rate: Interest = 0.0
    demand: Positive | None = None

    @property
    def missing(self) -> list[str]:
        return [key for key in ("margin", "hours_per_year", "years") if getattr(self, key) is None]


class Line(Part):
    """Stations in series. Inside a scenario, its buffers and economics include the scenario's defaults."""

    name: Name = "Line"
    flow: Literal["fluid", "parts"] = Field("fluid", description="Default: parts if any processing is random")
    failures: Literal["operation", "time"] = "operation"
    stations: tuple[Station, ...] = Field(min_length=1, max_length=limits.MAX_STATIONS)
    economics: Economics | None = None

    @model_validator(mode="after")
    def _consistent(self) -> Self:
        _distinct((station.name for station in self.stations), "stations")
        if self.stations[-1].buffer.__dict__ != Buffer().__dict__:
            last = len(self.stations) - 1
            refuse("the last station has no buffer after it. Take it out", "stations", last, "buffer")
        random = [i for i, station in enumerate(self.stations) if not station.processing.constant]
        if random and self.flow == "fluid":
            if "flow" in self.model_fields_set:
                message = "a fluid line has no random processing times. Set the line's flow to parts"
                refuse(message, "stations", random[0], "processing")
            return self._inherit(flow="parts")
        return self

    @property
    def buffers(self) -> tuple[Buffer, ...]:
        return tuple(station.buffer for station in self.stations[:-1])

    @property
    def installed(self) -> tuple[float, ...]:
        return tuple(buffer.size for buffer in self.buffers)


class Source(NamedTuple):
    """Where a scenario came from, and what its reader has to say."""

    files: tuple[Path, ...] = ()
    reading: tuple[str, ...] = ()
    warnings: tuple[str, ...] = ()


class Scenario(Part):
    """One or more lines. Every time and rate in it is in `time_unit`."""

    version: Literal[1] = 1
    description: str | None = Field(None, max_length=2000)
    time_unit: TimeUnit = "min"
    lines: tuple[Line, ...] = Field(min_length=1, max_length=limits.MAX_LINES)
    buffer_defaults: Buffer | None = None
    economics: Economics | None = None
    what_if: tuple[WhatIf, ...] = Field((), max_length=limits.MAX_WHAT_IFS)

    _source: Source = PrivateAttr(Source())

    @model_validator(mode="wrap")
    @classmethod
    def _in_own_unit(cls, data: Any, validate: ModelWrapValidatorHandler[Self]) -> Self:
        if not isinstance(data, dict):
            return validate(data)
        if data.get("version") not in (None, 1, "1"):
            refuse("this release reads version 1. A later version needs a later Interstage", "version")
        unit = time_unit_named(str(data.get("time_unit") or "min"))
        if unit is None or unit not in get_args(TimeUnit):
            refuse(f"'{str(data['time_unit'])[:40]}' is an unknown unit. Use s, min, h or d", "time_unit")
        token = current_time_unit.set(unit)
        try:
            scenario = validate({**data, "version": 1, "time_unit": unit})
        finally:
            current_time_unit.reset(token)
        _distinct((line.name for line in scenario.lines), "lines")
        _distinct((what_if.name for what_if in scenario.what_if), "what_if")
        scenario._settle(lines=tuple(map(scenario._with_defaults, range(len(scenario.lines)))))
        return scenario

    def _with_defaults(self, index: int) -> Line:
        line = self.lines[index]
        stations = list(line.stations)
        for i, station in enumerate(stations[:-1]):
            buffer = _over(station.buffer, self.buffer_defaults)
            _check_buffer(buffer, line.flow, "lines", index, "stations", i, "buffer")
            stations[i] = station._inherit(buffer=buffer)
        economics = _over(line.economics, self.economics) if line.economics else self.economics
        return line._inherit(stations=tuple(stations), economics=economics)

    @property
    def source(self) -> Source:
        return self._source

    def with_source(self, source: Source) -> Self:
        copy = self.model_copy()
        copy._source = source
        return copy

    def to_dict(self) -> dict[str, Any]:
        """The scenario as plain data that `load` takes: what was written, in standard names and units."""
        return self.model_dump(mode="json", exclude_unset=True)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Scenario) and self.__dict__ == other.__dict__


def _over(part: Part, defaults: Part | None) -> Any:
    return part._inherit(**{**defaults.written(), **part.written()}) if defaults else part


def _distinct(names: Iterable[str], key: str) -> None:
    seen: set[str] = set()
    for index, name in enumerate(names):
        if name in seen:
            refuse(f"'{name}' is used twice. Give each its own name", key, index, "name")
        seen.add(name)


def _check_buffer(buffer: Buffer, flow: str, *place: str | int) -> None:
    if buffer.max is not None and buffer.max < buffer.min:
        refuse(f"{buffer.max:g} is below min {buffer.min:g}. Raise max or lower min", *place, "max")
    for key in ("size", "min", "step"):
        if flow == "parts" and getattr(buffer, key) % 1:
            refuse(f"a line of parts needs a whole number, not {getattr(buffer, key):g}", *place, key)
