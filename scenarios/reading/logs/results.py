"""What `fit` returns."""

from typing import Any, Literal

from pydantic import BaseModel, ConfigDict, Field

from scenarios.model.values.units import TimeUnit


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
    no_start: int = 0
    no_end: int = 0
    reversed: int = 0
    zero_length: int = 0
    no_machine: int = 0
    not_entries: int = Field(0, description="Totals, notes and repeated headers")


class FitResult(_Result):
    version: Literal[1] = 1
    time_unit: TimeUnit
    machines: list[MachineFit]
    rows: int = Field(
        description="Rows below the header that are not empty: in a log of stops, those plus all left out"
    )
    left_out: LeftOut
    run_time_basis: str
    run_time_assumed: bool
    reading: list[str]
    warnings: list[str]
    choices: dict[str, Any] = Field(
        {}, description="To be given as `choices` for the next export of this kind"
    )
