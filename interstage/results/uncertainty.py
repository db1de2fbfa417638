"""How sure an answer is, given the failure data; and the model beside the plant."""

from typing import Literal

from pydantic import Field

from interstage.results.base import Figures

Range = tuple[float, float]
Basis = Literal["logged", "assumed", "mixed"]
Verdict = Literal["pays", "doubtful", "does_not_pay", "keep"]
LEAST_CHANCE_TO_PAY = 0.9  # for the verdict "pays"
Cause = Literal["stops", "speed"]


class DoubtSource(Figures):
    """One figure of the failure data, and how much of a range's width comes from it."""

    line: str
    station: str
    mode: str | None = Field(None, description="The machine or failure mode, if the station has several")
    field: Literal["mttf", "mttr"]
    share: float = Field(description="Of the variance")
    stops: int | None = Field(description="That it rests on. None if its spread was assumed")
    more_stops: int = Field(description="To log, to halve the error of this figure")
    more_hours: float = Field(description="Of the line's running, in which it stops that often")


class Doubt(Figures):
    """What a range rests on."""

    basis: Basis = Field(description="Whether `stops` is known for all, none or some of the failure data")
    level: float = Field(description="The share of ranges that hold the true value")
    assumed_spread: float | None = Field(
        description="How far off a figure with no `stops` was taken to be, at that level. None if all have them"
    )
    sources: list[DoubtSource] = Field(description="Largest first. The rest is mostly the simulation's noise")
    more_hours: float | None = Field(
        description="Of logging every station, to halve the range. None if logging alone cannot"
    )


class Reading(Figures):
    """The returns if the gap between the plant and the model is all of one cause."""

    cause: Cause
    gain: float
    profit_gain: float | None
    payback: float | None
    chance_it_pays: float | None


class Uncertainty(Doubt):
    """Ranges that allow for the failure data, the simulation's noise and any `readings`."""

    gain: Range
    profit_gain: Range | None
    payback: tuple[float, float | None] | None = Field(
        description="Years. None if nothing is spent or it never pays; the upper end is None if it may never"
    )
    chance_it_pays: float | None = Field(description="That the profit gain is above 0")
    readings: list[Reading] = Field([], description="If a line's `observed` does not agree with its model")


class Explanation(Figures):
    """A change to the model that makes it reproduce the plant. Only the fields of its kind are set."""

    cause: Cause
    speed: float | None = Field(None, description="Every station runs at this multiple of its rate")
    short_stop: float | None = Field(None, description="Every station has unlogged stops of this length")
    short_stop_every: float | None = Field(None, description="The working time between two of them")
    stop_frequency: float | None = Field(
        None, description="Of a plant that beats its model: stations stop only this share as often"
    )


class Observed(Figures):
    """The plant beside the model, both with the installed buffers."""

    throughput: float = Field(description="As observed")
    modelled: float
    difference: float = Field(description="Observed over modelled, less 1")
    agrees: bool = Field(description="Whether it lies within what the data allow")
    explanations: list[Explanation] = Field([], description="If it does not")


class WaitsCheck(Figures):
    """The waits in the plant's log beside the model's, with the share of time in which they agree least."""

    agrees: bool = Field(description="Whether every station's shares lie within what the data allow")
    station: str
    kind: Literal["starved", "blocked", "waiting"] = Field(description="waiting: the log names no side")
    logged: float
    modelled: float = Field(description="As that log would have it")


class Shift(Figures):
    """The output of one shift that opens in the steady state, if the failure data are right."""

    length: float = Field(description="In the result's time unit")
    mean: float
    p10: float = Field(description="One shift in ten makes less")
    p50: float
    p90: float
    quota: float | None
    chance_of_quota: float | None
    shifts: int = Field(description="How many were simulated")
    as_observed: bool = Field(False, description="Whether it is of the line under `observed.explanations`")
