"""Recommended buffers, and what they gain over the installed ones."""

from collections.abc import Sequence
from typing import Literal

from pydantic import Field

from interstage.results.base import Figures, Result, Row, with_all_columns
from interstage.results.evaluation import BufferResult, EvaluateResult, LineResult, LoopResult
from interstage.results.uncertainty import Uncertainty, Verdict
from scenarios.model.values.lengths import LengthUnit

Optimality = Literal["proven", "local", "heuristic"]


class Investment(Figures):
    """What a change costs and gains against what is installed. Its money needs complete economics."""

    gain: float = Field(description="In throughput")
    gain_ci95: float | None
    capital: float
    profit_gain: float | None = Field(description="A year, after capital and holding costs")
    profit_gain_ci95: float | None
    npv: float | None
    payback: float | None = Field(
        description="Undiscounted years. None if nothing is spent, or it never pays"
    )
    cash_gain: float | None = Field(None, description="A year, after holding costs and before capital")
    extra_units: float | None = Field(None, description="That are sold in a year")
    unpriced: list[str] = Field(
        [], description="What it buys that has no price, and so is missing from `capital`"
    )


class Chosen(Figures):
    """What was decided for a buffer's size, or for a loop's pallets."""

    installed: float
    capital: float
    low: float | None = Field(
        None, description="The least size within 1% of the best profit, the others unchanged"
    )
    high: float | None = Field(None, description="The greatest such size")
    good_range: tuple[float, float] | None = Field(
        None, description="The sizes that keep 95% of the profit gain, the others unchanged"
    )
    limit: Literal["min", "max"] | None = Field(None, description="The limit that forced or stopped a change")


class SizedBuffer(Chosen, BufferResult):
    """A buffer at its recommended size."""

    installed_length: float | None = Field(None, description="Of a conveyor, in metres")
    flow_time: float | None = Field(None, description="How long the line's flow takes to fill it")


class SizedLoop(Chosen, LoopResult):
    """A loop with its recommended pallets."""


class Option(Investment):
    """Another design than the recommended one. Its figures are sums over the lines."""

    throughput: float
    total: float = Field(description="Storage, counted as for `total`")
    sizes: list[list[float]] = Field(description="For each line, its buffers")
    pallets: list[list[int]] = Field(description="For each line, its loops")


class MarginalStep(Figures):
    """The best design that the marginal search found for one total."""

    total: float
    sizes: list[float]
    pallets: list[int] = Field([], description="Of each loop")
    availability: float
    slope: float | None = Field(description="dA/dT from the total before")


class Marginal(Figures):
    """The steps of the marginal search, on the model that was searched."""

    c: float | None = Field(description="The dA/dT below which storage does not pay")
    steps: list[MarginalStep]


class SensitivityCase(Figures):
    """The recommended sizes, if every station's `field` is `factor` times what was given."""

    field: str
    factor: float
    throughput: float
    ci95: float | None
    gain: float = Field(description="Over the installed sizes on the same data")
    gain_ci95: float | None
    profit: float | None
    profit_gain: float | None
    profit_gain_ci95: float | None
    regret: float | None = Field(
        description="By formula: what sizing for these data would add, in profit for that goal, else in throughput"
    )


class SizedLine(Investment, LineResult):
    """One line with its recommended design, and what that gains."""

    buffers: Sequence[SizedBuffer]
    loops: Sequence[SizedLoop] = []
    demand_limits: bool | None = Field(
        None, description="Whether it makes all of the demand, if one is given"
    )
    optimality: Optimality
    marginal: Marginal | None = None
    sensitivity: list[SensitivityCase] | None = None


class Solver(Figures):
    """How the integer program ended that shared a total or a budget among lines."""

    name: str = "HiGHS"
    status: str
    gap: float


class SizeResult(Investment, Result):
    """The answer of `size`: the recommended design. Its own figures are sums over the lines."""

    kind: Literal["size"] = "size"
    verdict: Verdict | None = Field(None, description="None without complete economics")
    uncertainty: Uncertainty | None = None
    goal: Literal["total", "target", "budget", "profit"]
    amount: float | None = Field(description="The total, target or budget")
    optimality: Optimality
    profit: float | None
    lines: list[SizedLine]
    baseline: EvaluateResult
    solver: Solver | None = None
    total_unit: LengthUnit | None = Field(None, description="Of totals, if one was asked for as a length")
    options: list[Option] = Field(
        [], description="Cheaper designs that get about a half, four fifths and 95% of the profit gain"
    )
    most_profitable: Option | None = Field(None, description="Where the total, target or budget is past it")

    def rows(self) -> list[Row]:
        """Return a row for each station of each line, with the recommended buffer and the line's returns."""
        not_returns = set(SizedLine.model_fields) - {"profit", *Investment.model_fields}
        rows = []
        for line, installed in zip(self.lines, self.baseline.lines, strict=True):
            returns: Row = {"installed_throughput": installed.throughput}
            returns.update(line.cells("line_", leave=not_returns))
            rows += [row | returns for row in line.rows()]
        return with_all_columns(rows)
