"""Recommended buffers, and what they gain over the installed ones."""

from collections.abc import Sequence
from typing import Literal

from pydantic import Field

from interstage.results.base import Figures, Result, Row
from interstage.results.evaluation import BufferResult, EvaluateResult, LineResult
from interstage.results.uncertainty import Uncertainty, Verdict

Optimality = Literal["proven", "local", "heuristic"]


class Investment(Figures):
    """Against what is installed. Money needs complete economics."""

    gain: float = Field(description="In throughput")
    gain_ci95: float | None
    capital: float
    profit_gain: float | None = Field(description="A year, after capital and holding costs")
    profit_gain_ci95: float | None
    npv: float | None
    payback: float | None = Field(
        description="Undiscounted years. None if nothing is spent, or it never pays"
    )


class SizedBuffer(BufferResult):
    installed: float
    capital: float
    low: float | None = Field(
        None, description="The least size within 1% of the best profit, the others unchanged"
    )
    high: float | None = Field(None, description="The greatest such size")


class MarginalStep(Figures):
    total: float
    sizes: list[float]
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
    buffers: Sequence[SizedBuffer]
    optimality: Optimality
    marginal: Marginal | None = None
    sensitivity: list[SensitivityCase] | None = None


class Solver(Figures):
    """Of the integer program that shared a total or budget among lines."""

    name: str = "HiGHS"
    status: str
    gap: float


class SizeResult(Investment, Result):
    """Its own figures are sums over the lines."""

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

    def rows(self) -> list[Row]:
        """One for each station of each line, with the recommended buffer after it and the line's returns."""
        return [
            row
            | {"installed_throughput": old.throughput}
            | {f"line_{key}": getattr(line, key) for key in ("profit", *Investment.model_fields)}
            for line, old in zip(self.lines, self.baseline.lines, strict=True)
            for row in line.rows()
        ]
