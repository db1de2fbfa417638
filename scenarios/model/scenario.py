"""Lines, their economics, and the scenario that holds them."""

from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import Annotated, Any, Literal, NamedTuple, Self, get_args

from pydantic import (
    AfterValidator,
    BeforeValidator,
    Field,
    ModelWrapValidatorHandler,
    PrivateAttr,
    field_serializer,
    model_validator,
)

from scenarios import limits
from scenarios.errors import suggestion
from scenarios.model.buffers import Buffer
from scenarios.model.doubts import FileDoubt
from scenarios.model.layout import layout
from scenarios.model.lockups import check_loops
from scenarios.model.lockups.circuits import circuits
from scenarios.model.loops import Loop, with_distinct_names
from scenarios.model.stations import NO_CREW, Station
from scenarios.model.traits import OF_REAL_LINES, traits_of
from scenarios.model.values.fields import (
    HoursPerYear,
    Interest,
    Money,
    Name,
    People,
    Positive,
    Rate,
    Section,
    Years,
    in_time_unit,
    refuse,
)
from scenarios.model.values.units import TimeUnit, time_unit_named
from scenarios.model.what_if import WhatIf


class Economics(Section):
    """What output is worth. Profit needs `margin`, `hours_per_year` and `years`."""

    margin: Money | None = None
    hours_per_year: HoursPerYear | None = None
    years: Years | None = None
    discount_rate: Interest = 0.0
    demand: Positive | None = None

    @property
    def missing(self) -> list[str]:
        """The keys that profit needs and that are not given."""
        return [key for key in ("margin", "hours_per_year", "years") if getattr(self, key) is None]


def _auto_as_parts(flow: object) -> object:
    """Read `flow: auto` as parts. `Line._auto` remembers that they may be simulated as a flow."""
    if flow == "auto":
        return "parts"
    return flow


Flow = Annotated[
    Literal["fluid", "parts"],
    BeforeValidator(_auto_as_parts, json_schema_input_type=Literal["fluid", "parts", "auto"]),
]


Dispatch = Literal["first_listed", "longest_waiting"]


class Line(Section):
    """Stations in the order of flow. Inside a scenario, its buffers and economics include the scenario's defaults."""

    name: Name = "Line"
    flow: Flow = Field(
        "fluid", description="Default: parts if any processing is random; auto for a real line"
    )
    dispatch: Dispatch | None = Field(
        None,
        description="Which free machine takes a part. Default: first_listed; longest_waiting for a real line",
    )
    failures: Literal["operation", "time"] = "operation"
    unit: Name | None = None
    observed: Rate | None = None
    crews: dict[Name, People] = Field(default_factory=dict, max_length=limits.MAX_CREWS)
    stations: tuple[Station, ...] = Field(min_length=1, max_length=limits.MAX_STATIONS)
    loops: Annotated[tuple[Loop, ...], AfterValidator(with_distinct_names)] = Field(
        (), max_length=limits.MAX_LOOPS
    )
    economics: Economics | None = None

    _auto: bool = PrivateAttr(False)

    @model_validator(mode="wrap")
    @classmethod
    def _remember_auto(cls, data: Any, validate: ModelWrapValidatorHandler[Self]) -> Self:
        line = validate(data)
        if isinstance(data, dict):
            line._auto = data.get("flow") == "auto"
        return line

    @field_serializer("flow")
    def _flow_as_written(self, flow: str) -> str:
        if self._auto and flow == "parts":
            return "auto"
        return flow

    @model_validator(mode="after")
    def _consistent(self) -> Self:
        _distinct((station.name for station in self.stations), "stations")
        if self.stations[-1].buffer.__dict__ != Buffer().__dict__:
            last = len(self.stations) - 1
            refuse("the last station has no buffer after it. Take it out", "stations", last, "buffer")
        _distinct((loop.name for loop in self.loops), "loops")
        self._check_crews()
        circuits(self, layout(self))  # These refuse links and loops that make no sense.
        random = [i for i, station in enumerate(self.stations) if not station.processing.constant]
        if random and self.flow == "fluid" and "flow" in self.model_fields_set:
            message = "a fluid line has no random processing times. Set the line's flow to parts"
            refuse(message, "stations", random[0], "processing")
        if random or self.may_run_as_fluid:
            return self._inherit(flow="parts")
        return self

    def _check_crews(self) -> None:
        if NO_CREW in self.crews:
            refuse(f"'{NO_CREW}' stands for no crew. Give this crew another name", "crews")
        for i, station in enumerate(self.stations):
            for place, part in station.sections():
                if part.crew in (None, NO_CREW, *self.crews):
                    continue
                if self.crews:
                    mend = f"{suggestion(part.crew, self.crews)} Or add it to crews"
                else:
                    mend = f"Give the line crews: {{{part.crew}: 1}}, with the number of people"
                refuse(f"the line has no crew '{part.crew}'. {mend}", "stations", i, *place, "crew")

    @property
    def is_plain(self) -> bool:
        """Whether it has no trait of a real line. That decides the rules which it does not state."""
        return not traits_of(self, OF_REAL_LINES)

    @property
    def may_run_as_fluid(self) -> bool:
        """Whether it is made of parts that may be run as a flow wherever that gives the same answer."""
        if "flow" in self.model_fields_set:
            return self._auto and self.flow == "parts"
        return not self.is_plain

    @property
    def flow_rule(self) -> Literal["fluid", "parts", "auto"]:
        """The `flow` that holds, whether it is stated or not."""
        if self.may_run_as_fluid:
            return "auto"
        return self.flow

    @property
    def dispatch_rule(self) -> Dispatch:
        """The `dispatch` that holds, whether it is stated or not."""
        if self.dispatch:
            return self.dispatch
        if self.is_plain:
            return "first_listed"
        return "longest_waiting"

    def as_parts(self) -> Self:
        """The same line, made of single parts."""
        return self._inherit(flow="parts")

    @property
    def buffers(self) -> tuple[Buffer, ...]:
        """The buffer after each station but the last."""
        return tuple(station.buffer for station in self.stations[:-1])

    @property
    def installed(self) -> tuple[float, ...]:
        """The size that each buffer has today."""
        return tuple(buffer.size for buffer in self.buffers)

    @property
    def installed_design(self) -> tuple[float, ...]:
        """The size of each buffer, then the pallets of each loop."""
        return (*self.installed, *(float(loop.pallets.size) for loop in self.loops))


class Source(NamedTuple):
    """Where a scenario came from, and what its reader has to say."""

    files: tuple[Path, ...] = ()
    reading: tuple[str, ...] = ()
    warnings: tuple[str, ...] = ()
    matched: Mapping[str, str] = {}  # the station that each machine of a stop log went to
    choices: Mapping[str, Any] = {}  # those made in reading it, which `load` takes again


class Scenario(Section):
    """One or more lines. Every time and rate in it is in `time_unit`."""

    version: Literal[1] = 1
    description: str | None = Field(None, max_length=2000)
    time_unit: TimeUnit = "min"
    currency: Name | None = None
    lines: tuple[Line, ...] = Field(min_length=1, max_length=limits.MAX_LINES)
    buffer_defaults: Buffer | None = None
    economics: Economics | None = None
    what_if: tuple[WhatIf, ...] = Field((), max_length=limits.MAX_WHAT_IFS)
    # About the files that it was made from. They make each answer provisional.
    doubts: tuple[FileDoubt, ...] = ()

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
        with in_time_unit(unit):
            scenario = validate({**data, "version": 1, "time_unit": unit})
        _distinct((line.name for line in scenario.lines), "lines")
        _distinct((what_if.name for what_if in scenario.what_if), "what_if")
        scenario._settle(lines=tuple(map(scenario._with_defaults, range(len(scenario.lines)))))
        return scenario

    def _with_defaults(self, index: int) -> Line:
        """Line number `index` with the scenario's buffer defaults and economics, checked again with them."""
        line = self.lines[index]
        *feeding, last = line.stations
        stations = [each._inherit(buffer=each.buffer.over(self.buffer_defaults)) for each in feeding]
        economics = _merged(line.economics, self.economics)
        line = line._inherit(stations=(*stations, last), economics=economics)
        whole_sizes = line.flow == "parts" and not line.may_run_as_fluid
        for i, buffer in enumerate(line.buffers):
            buffer.check(whole_sizes, "lines", index, "stations", i, "buffer")
        if line.may_run_as_fluid:  # The defaults may have brought a travel time.
            line = line._inherit(flow="parts")
        if line.loops:
            check_loops(line, line.installed_design, "lines", index)
        return line

    @property
    def source(self) -> Source:
        """Where the scenario came from, and what its reader has to say."""
        return self._source

    def with_source(self, source: Source) -> Self:
        """A copy of the scenario that says it came from `source`."""
        copy = self.model_copy()
        copy._source = source
        return copy

    def with_doubts(self, doubts: Iterable[FileDoubt]) -> Self:
        """A copy of the scenario with just these doubts open."""
        copy = self.model_copy()
        copy._settle(doubts=tuple(doubts) or None)
        return copy._inherit(doubts=copy.doubts or ())

    def to_dict(self) -> dict[str, Any]:
        """The scenario as plain data that `load` takes: what was written, in standard names and units."""
        return self.model_dump(mode="json", exclude_unset=True)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Scenario) and self.__dict__ == other.__dict__


def _merged(own: Economics | None, defaults: Economics | None) -> Economics | None:
    """A line's economics, with the scenario's for each key that the line leaves out."""
    if own is None or defaults is None:
        return own or defaults
    return own._inherit(**{**defaults.written(), **own.written()})


def _distinct(names: Iterable[str], key: str) -> None:
    """Refuse a name that the list under `key` has twice."""
    seen: set[str] = set()
    for index, name in enumerate(names):
        if name in seen:
            refuse(f"'{name}' is used twice. Give each its own name", key, index, "name")
        seen.add(name)
