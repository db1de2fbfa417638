"""The curve of storage or capital against output and profit."""

from typing import Literal

from pydantic import Field

from interstage.results.base import Figures, Result, Row
from interstage.results.evaluation import EvaluateResult, LineResult
from interstage.results.sizing import Investment
from scenarios.model.values.lengths import LengthUnit


class PointLine(Figures):
    name: str
    throughput: float
    ci95: float | None
    sizes: list[float]
    pallets: list[int] = Field([], description="Of each loop")


class Point(Investment):
    """One design. Its figures are sums over the lines."""

    total: float = Field(description="Storage, in finished units or in `total_unit`")
    throughput: float
    ci95: float | None
    availability: float
    profit: float | None
    marginal_gain: float | None = Field(description="Throughput for each unit of `by`, from the point before")
    slope: float | None = Field(description="dA/dT from the point before")
    best: bool = Field(description="Whether this is the most profitable design")
    lines: list[PointLine]


class TradeoffResult(Result):
    kind: Literal["tradeoff"] = "tradeoff"
    by: Literal["capital", "total"] = Field(description="The field of a point that the curve runs along")
    c: float | None = Field(description="The dA/dT below which storage does not pay; for one line")
    points: list[Point]
    installed: Point
    best: Point | None = Field(description="The most profitable design, where dA/dT falls to c")
    lines: list[LineResult] = Field(description="In full at `best`, or else as installed")
    baseline: EvaluateResult
    total_unit: LengthUnit | None = Field(None, description="Of totals, if one was asked for as a length")

    def rows(self) -> list[Row]:
        """One for each point, with a column for each buffer and each loop."""
        many = len(self.lines) > 1
        names = [
            f"{line.name}: " * many + name
            for line in self.lines
            for name in [f"buffer after {b.after}" for b in line.buffers]
            + [f"pallets of {p.name}" for p in line.loops]
        ]
        first = ("total", "capital", "throughput", "ci95", "availability", "profit")
        return [
            {key: getattr(point, key) for key in first}
            | point.cells(leave={"lines"})
            | {f"{line.name}: throughput": line.throughput for line in point.lines if many}
            | dict(
                zip(
                    names,
                    (size for line in point.lines for size in (*line.sizes, *line.pallets)),
                    strict=True,
                )
            )
            for point in self.points
        ]
