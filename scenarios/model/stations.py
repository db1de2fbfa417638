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
    Quantity,
    Rate,
    Scrap,
    Section,
    Share,
    Size,
    Stops,
    as_list,
    name_of,
    refuse,
    size_alone,
    whole,
)

NO_CREW = "none"  # as a mode's crew: its repair starts at once, though its station has a crew
LIFE_KEYS = ("mttf", "mtbf", "availability", "every")  # the ways to say how often it stops

# What the time between a machine's stops was counted on. All but the first are as a log gives them, and are yet to be
# turned into the first.
#   running: its work at full speed.
#   scheduled: all time in which it is not down, its waits included.
#   paced: the time in which it moves, however much a neighbour slows it.
#   line: the running time of the station `logged_at`. Its stops are only those that reached there, as they did.
MttfBasis = Literal["running", "scheduled", "paced", "line"]


class _StopKeys(Section):
    """The keys that describe one kind of stop, which a failure mode, a machine and a station can all have.

    Once checked, `mtbf` and `availability` have become `mttf`.
    """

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
    def _standardise_mttf(self) -> Self:
        given = [key for key in LIFE_KEYS if getattr(self, key) is not None]
        if len(given) > 1:
            refuse(f"{given[0]} is given too. Keep one of them", given[1])
        if self.every and self.life and not self.life.constant:
            refuse("every is a constant life. Take life out, or give mttf in place of every", "life")
        if self.availability == 1:  # It never stops.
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


class FailureMode(_StopKeys):
    """One way to stop, such as jams or breakdowns."""

    name: Name | None = None

    @model_validator(mode="after")
    def _check_it_stops(self) -> Self:
        if self.mttr is None:
            refuse("is missing. A failure mode needs mttf (or every) and mttr", "mttf")
        return self


class Machine(_StopKeys):
    """One machine. Once its station is checked it has a `rate`: the units made, before scrap."""

    name: Name | None = None
    rate: Rate | None = None
    cycle_time: Duration | None = None
    mttf_basis: MttfBasis = "running"
    failure_modes: tuple[FailureMode, ...] = Field((), max_length=limits.MAX_FAILURE_MODES)

    @model_validator(mode="after")
    def _check_rate_and_modes(self) -> Self:
        if self.cycle_time is not None:
            if "rate" in self.model_fields_set:
                refuse("rate is given too. Keep one of them", "cycle_time")
            # This rate holds until `_with_final_rate`, which knows what the station makes in a cycle.
            self.__dict__["rate"] = self.rate or 1 / self.cycle_time
        if self.rate is None and not getattr(self, "machines", None):
            refuse("is missing. Give rate or cycle_time", "rate")
        if self.failure_modes and self.mttr is not None:
            life_key = "every" if self.every else "mttf"
            refuse(f"{life_key} and mttr are given too. Make them one more failure mode", "failure_modes")
        return self

    def sections(self) -> Iterator[tuple[Place, "Machine | FailureMode"]]:
        """Yield itself and all its machines and failure modes, each with the keys that lead to it."""
        yield (), self
        for k, mode in enumerate(self.failure_modes):
            yield ("failure_modes", k), mode
        for k, machine in enumerate(getattr(self, "machines", ())):
            for place, section in machine.sections():
                yield ("machines", k, *place), section

    def _with_final_rate(self, stated_makes: int | None) -> Self:
        """Work out the rate from the cycle time, if that was given.

        Where the station states `makes`, the cycle time stays the written key, so that it holds when a what-if
        changes `makes`. Elsewhere the rate takes its place.
        """
        if self.cycle_time is None:
            return self
        if stated_makes:
            self.__dict__["rate"] = stated_makes / self.cycle_time
        else:
            self._settle(rate=1 / self.cycle_time, cycle_time=None)
        return self


def _read_takes(value: Any) -> int | dict[str, int] | Literal["any"]:
    if isinstance(value, dict):
        return _read_assembly(value)
    is_word = isinstance(value, str) and value.strip()[:1].isalpha()
    if is_word and value.strip().casefold() == "any":
        return "any"
    if is_word or isinstance(value, list | tuple):
        refuse("must be a number, {Station: number, ...} for an assembly, or any for a merge")
    return whole(value, 1, limits.MAX_QUANTITY)


def _read_assembly(value: dict[Any, Any]) -> dict[str, int]:
    if not 1 <= len(value) <= limits.MAX_STATIONS:
        refuse("must name the stations that lead here, as {Station: number, ...}")
    quantities = {}
    for name, quantity in value.items():
        try:
            quantities[name_of(name)] = whole(quantity, 1, limits.MAX_QUANTITY)
        except ValueError as error:
            refuse(str(error), str(name)[:60])
    return quantities


def _read_names(value: Any) -> tuple[str, ...]:
    return tuple(name_of(name) for name in as_list(value))


def _write_names(names: tuple[str, ...]) -> str | list[str]:
    if len(names) == 1:
        return names[0]
    return list(names)


Takes = Annotated[
    int | dict[str, int] | Literal["any"],
    PlainValidator(_read_takes, json_schema_input_type=int | dict[str, int] | Literal["any"]),
    PlainSerializer(lambda takes: takes, int | dict[str, int] | str),
]
Names = Annotated[
    tuple[str, ...],
    PlainValidator(_read_names, json_schema_input_type=str | list[str]),
    PlainSerializer(_write_names, str | list[str]),
]
_BufferOrSize = Annotated[Buffer, BeforeValidator(size_alone, json_schema_input_type=float | str | Buffer)]


class LoggedWaits(Section):
    """The shares of time in which a log shows a station waiting. It may not say on which side."""

    total: Share
    starved: Share | None = None
    blocked: Share | None = None
    stop_and_go: bool = False  # whether the line's machines keep pace by short waits, and not by slowing down


class Station(Machine):
    """One step of the line: a machine, or several in parallel, and the buffer after it."""

    name: Name
    processing: Processing = CONSTANT_PROCESSING
    on_failure: Literal["resume", "restart"] = "resume"
    count: Count = 1
    machines: tuple[Machine, ...] = Field((), max_length=limits.MAX_MACHINES)
    # These three are what a log shows. They are set beside the model, and are no part of it.
    logged_downtime: Share | None = None
    logged_waits: LoggedWaits | None = None
    logged_buffer: Size | None = None
    logged_at: Name | None = None  # the station at which its stops were logged, if the log is of the line
    unseen_stops: Share = 0.0  # the share of its stops that never reach there, and were inferred
    takes: Takes = 1
    makes: Quantity = 1
    scrap: Scrap = 0.0
    unit: Name | None = None
    buffer: _BufferOrSize = Buffer()
    to: Names | None = None

    @model_validator(mode="after")
    def _check_listed_machines(self) -> Self:
        stated_makes = self.written().get("makes")
        if self.machines:
            for key in ("rate", "mttf", "every", "failure_modes"):
                if getattr(self, key):
                    refuse("belongs to each entry of machines, not to the station that lists them", key)
            if self.count not in (1, len(self.machines)):
                refuse("machines is given too. Keep one of them", "count")
            machines = [machine.model_copy()._with_final_rate(stated_makes) for machine in self.machines]
            self._settle(machines=tuple(machines))
        return self._with_final_rate(stated_makes)
