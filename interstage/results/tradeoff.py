"""The curve of storage or capital against output and profit."""

from typing import Literal

from pydantic import Field

from interstage.results.base import Figures, Result, Row, range_cells, size_cell
from interstage.results.evaluation import EvaluateResult, LineResult
from interstage.results.sizing import Investment
from interstage.results.uncertainty import Observed, Range, Uncertainty, Verdict
from scenarios.model.values.lengths import LengthUnit

_FIRST_COLUMNS = ("total", "capital", "throughput", "ci95", "availability", "profit")


class PointLine(Figures):
    """One line's part in a point of the curve."""

    name: str
    throughput: float
    ci95: float | None
    sizes: list[float]
    pallets: list[int] = Field([], description="Of each loop")
    throughput_range: Range | None = Field(None, description="Allows for the error in the failure data")
    observed: Observed | None = None


class Point(Investment):
    """One design on the curve. Its figures are sums over the lines."""

    total: float = Field(description="Storage, in finished units or in `total_unit`")
    throughput: float
    ci95: float | None
    availability: float
    profit: float | None
    marginal_gain: float | None = Field(description="Throughput for each unit of `by`, from the point before")
    slope: float | None = Field(description="dA/dT from the point before")
    best: bool = Field(description="Whether this is the most profitable design")
    lines: list[PointLine]
    verdict: Verdict | None = Field(None, description="None without complete economics")
    uncertainty: Uncertainty | None = None


class TradeoffResult(Result):
    """The answer of `tradeoff`: the best design for each of a series of growing amounts."""

    kind: Literal["tradeoff"] = "tradeoff"
    verdict: Verdict | None = Field(None, description="That of `best`, if there is one")
    uncertainty: Uncertainty | None = Field(None, description="That of `best`, if there is one")
    by: Literal["capital", "total"] = Field(description="The field of a point that the curve runs along")
    c: float | None = Field(description="The dA/dT below which storage does not pay; for one line")
    points: list[Point]
    installed: Point
    best: Point | None = Field(description="The most profitable design, where dA/dT falls to c")
    lines: list[LineResult] = Field(description="In full at `best`, or else as installed")
    baseline: EvaluateResult
    total_unit: LengthUnit | None = Field(None, description="Of totals, if one was asked for as a length")

    def rows(self) -> list[Row]:
        """Return a row for each point, with a column for each buffer and each loop, and then its ranges."""
        design_columns = self._design_columns()
        rows = []
        for point in self.points:
            row: Row = dict.fromkeys(_FIRST_COLUMNS)
            row.update(point.cells(leave={"lines", "verdict", "uncertainty"}))
            design: list[str | float] = []
            for line in point.lines:
                design += [*map(size_cell, line.sizes), *line.pallets]
                if len(self.lines) > 1:
                    row[f"{line.name}: throughput"] = line.throughput
            row.update(zip(design_columns, design, strict=True))
            rows.append(row | self._range_cells(point))
        return rows

    def _range_cells(self, point: Point) -> Row:
        """Return a point's verdict, and the two ends of each of its ranges."""
        uncertainty = point.uncertainty
        if not uncertainty:
            return {}
        ranges = {
            "gain": uncertainty.gain,
            "profit_gain": uncertainty.profit_gain,
            "payback": uncertainty.payback,
        }
        for line in point.lines:
            ranges[f"{self._prefix(line.name)}throughput"] = line.throughput_range
        row: Row = {"verdict": point.verdict, "chance_it_pays": uncertainty.chance_it_pays}
        for name, ends in ranges.items():
            row.update(range_cells(f"{name}_range", ends))
        return row

    def _prefix(self, line_name: str) -> str:
        """Return what stands before the columns of one line. A single line needs nothing."""
        if len(self.lines) > 1:
            return f"{line_name}: "
        return ""

    def _design_columns(self) -> list[str]:
        columns = []
        for line in self.lines:
            prefix = self._prefix(line.name)
            columns += [f"{prefix}buffer after {buffer.after}" for buffer in line.buffers]
            columns += [f"{prefix}pallets of {loop.name}" for loop in line.loops]
        return columns
