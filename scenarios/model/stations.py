"""Stations, their machines, the ways those fail, and the buffer that follows."""

import statistics
from typing import Annotated, Any, Literal, Self

from pydantic import BeforeValidator, Field, model_validator

from scenarios import limits
from scenarios.model.distributions import CONSTANT_PROCESSING, Processing, Repair
from scenarios.model.fields import Availability, Count, Duration, Money, Name, Part, Rate, Size, Step, refuse


class Buffer(Part):
    """The storage after a station. Sizes that may be chosen are `min`, `min + step`, ... up to `max`."""

    size: Size = 0.0
    min: Size = 0.0
    max: Size | None = None
    step: Step = 1.0
    cost: Money = 0.0
    fixed_cost: Money = 0.0
    holding_cost: Money = 0.0


class _Stops(Part):
    """Stops of one kind. Once checked, `mtbf` and `availability` have become `mttf`."""

    mttf: Duration | None = None
    mtbf: Duration | None = None
    availability: Availability | None = None
    mttr: Duration | None = None
    repair: Repair | None = None

    @model_validator(mode="after")
    def _one_mttf(self) -> Self:
        given = [key for key in ("mttf", "mtbf", "availability") if getattr(self, key) is not None]
        if len(given) > 1:
            refuse(f"{given[0]} is given too. Keep one of them", given[1])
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
        if self.mttf is None:
            refuse("is missing. A failure mode needs mttf and mttr", "mttf")
        return self


class Machine(_Stops):
    """One machine. Once checked, `cycle_time` has become `rate`."""

    name: Name | None = None
    rate: Rate | None = None
    cycle_time: Duration | None = None
    failure_modes: tuple[FailureMode, ...] = Field((), max_length=limits.MAX_FAILURE_MODES)

    @model_validator(mode="after")
    def _one_rate(self) -> Self:
        if self.cycle_time is not None:
            if self.rate is not None:
                refuse("rate is given too. Keep one of them", "cycle_time")
            self._settle(rate=1 / self.cycle_time, cycle_time=None)
        if self.rate is None and not getattr(self, "machines", None):
            refuse("is missing. Give rate or cycle_time", "rate")
        if self.failure_modes and self.mttf is not None:
            refuse("mttf and mttr are given too. Make them one more failure mode", "failure_modes")
        return self


def _size_alone(value: Any) -> Any:
    return value if isinstance(value, dict | Buffer) else {"size": value}


class Station(Machine):
    """One step of the line: a machine, or several in parallel, and the buffer after it."""

    name: Name
    processing: Processing = CONSTANT_PROCESSING
    on_failure: Literal["resume", "restart"] = "resume"
    count: Count = 1
    machines: tuple[Machine, ...] = Field((), max_length=limits.MAX_MACHINES)
    buffer: Annotated[Buffer, BeforeValidator(_size_alone, json_schema_input_type=float | Buffer)] = Buffer()

    @model_validator(mode="after")
    def _alike_or_listed(self) -> Self:
        if self.machines:
            for key in ("rate", "mttf", "failure_modes"):
                if getattr(self, key):
                    refuse("belongs to each entry of machines, not to the station that lists them", key)
            if self.count not in (1, len(self.machines)):
                refuse("machines is given too. Keep one of them", "count")
        return self
