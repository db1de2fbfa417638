"""What `fit` returns."""

from typing import Any, Literal, Self

from pydantic import BaseModel, ConfigDict, Field, PrivateAttr

from scenarios.model.doubts import FileDoubt
from scenarios.model.values.units import TimeUnit
from scenarios.reading.logs.event_table import EventTable


class _Result(BaseModel):
    model_config = ConfigDict(frozen=True)


class Exponentiality(_Result):
    """The Cox-Oakes test on the lengths of stops."""

    statistic: float = Field(description="Below 0: they vary more than exponential times. Above 0: less")
    p_value: float
    exponential: bool = Field(description="False if the test rejects exponential lengths at the 5% level")


class ModeFit(_Result):
    """The stops of one reason, or of all that are pooled."""

    name: str
    stops: int
    mttr: float
    mttf: float | None = Field(None, description="The machine's running time over these stops")
    share: float = Field(description="Of the machine's downtime")


class MachineFit(_Result):
    """Intervals are 95% and run from low to high. What the log cannot give is None."""

    name: str
    stops: int
    mttr: float | None = None
    repair_cv: float | None = None
    mttf: float | None = None
    mttr_interval: tuple[float, float] | None = None
    repair_cv_interval: tuple[float, float] | None = None
    mttf_interval: tuple[float, float] | None = None
    life_cv: float | None = Field(
        None, description="Of the running times between stops, if they are not exponential. Above 1: bursts"
    )
    cox_oakes: Exponentiality | None = None
    longest_stop: float | None = None
    downtime: float = 0.0
    run_time: float | None = None
    modes: list[ModeFit] = Field([], description="If asked for: the largest reasons, and then the rest")


class LeftOut(_Result):
    """Rows that did not become a stop of their own, by cause."""

    planned: int = 0
    waiting: int = 0
    running: int = 0
    duplicates: int = 0
    overlaps: int = 0
    further_rows: int = Field(0, description="Of a stop that has several: samples, shifts or technicians")
    not_stops: int = Field(0, description="Cancelled orders, and faults that did not stop the machine")
    outside_shifts: int = 0
    outside_dates: int = Field(0, description="Before `since` or after `until`")
    no_start: int = 0
    no_end: int = 0
    reversed: int = 0
    zero_length: int = 0
    no_machine: int = 0
    not_entries: int = Field(0, description="Totals, notes and repeated headers")


class LabelTime(_Result):
    """The failures that have one reason, or the other rows that one label decided."""

    label: str = Field(description="A code stands with its name. Empty for rows that have no label")
    kind: Literal["failure", "planned", "waiting", "running", "no_stop"]
    rows: int
    time: float = Field(description="The sum of their lengths within any shifts, before overlaps are merged")


class FitResult(_Result):
    version: Literal[1] = 1
    provisional: bool = Field(False, description="Whether there are doubts")
    doubts: list[FileDoubt] = Field(
        [], description="The open guesses about the log that would move the figures"
    )
    time_unit: TimeUnit
    machines: list[MachineFit]
    rows: int = Field(
        description="Rows below the header that are not empty: in a log of stops, those plus all left out"
    )
    left_out: LeftOut
    labels: list[LabelTime] = Field([], description="Those with the most time first, and at most 300")
    run_time_basis: str
    run_time_assumed: bool
    reading: list[str]
    warnings: list[str]
    choices: dict[str, Any] = Field(
        {}, description="To be given as `choices` for the next export of this kind"
    )

    _events: EventTable | None = PrivateAttr(None)

    @property
    def events(self) -> EventTable | None:
        """The log's rows as they were understood. None for a result that was read back from JSON or pickled."""
        return self._events

    def with_events(self, events: EventTable) -> Self:
        """Return the same result, tied to the events that it was made from."""
        copy = self.model_copy()
        copy._events = events
        return copy

    def __getstate__(self) -> dict[Any, Any]:
        """Leave the events behind when the result is pickled, as they can take gigabytes."""
        return super().__getstate__() | {"__pydantic_private__": {"_events": None}}

    def __eq__(self, other: object) -> bool:
        """Compare the fields alone, so that a result equals its copy that was read back from JSON."""
        return isinstance(other, FitResult) and self.__dict__ == other.__dict__
