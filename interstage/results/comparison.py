"""What-ifs beside the plant as it is."""

from typing import Literal

from pydantic import Field

from interstage.results.base import Figures, Result, Row
from interstage.results.evaluation import LineResult
from interstage.results.sizing import Investment
from interstage.results.uncertainty import Uncertainty, Verdict


class Swept(Figures):
    what_if: str
    field: str
    value: float | str
    unit: str | None = None  # of a number: such as min, /min, m, cycles, units or money


class WhatIfResult(Investment):
    """Its figures are sums over the lines. `capital` is the what-if's own plus `buffer_capital`."""

    name: str
    rank: int = Field(description="1 for the best")
    verdict: Verdict | None = Field(None, description="None without complete economics")
    uncertainty: Uncertainty | None = None
    changes: list[str]
    sweep: Swept | None
    throughput: float
    ci95: float | None
    profit: float | None
    buffer_capital: float
    lines: list[LineResult]


class CompareResult(Result):
    kind: Literal["compare"] = "compare"
    ranked_by: Literal["profit_gain", "gain"]
    throughput: float = Field(description="Of the plant as it is")
    ci95: float | None
    profit: float | None
    lines: list[LineResult] = Field(description="The plant as it is")
    what_ifs: list[WhatIfResult] = Field(description="In the order written")

    def rows(self) -> list[Row]:
        """The plant as it is, and then one for each what-if."""
        rows: list[Row] = [
            dict.fromkeys(("name", "rank", "throughput", "ci95"))
            | each.cells(leave={"lines", "changes", "sweep", "uncertainty"})
            | {"changes": "; ".join(each.changes)}
            | {key: getattr(each.sweep, key, None) for key in ("field", "value")}
            for each in self.what_ifs
        ]
        base: Row = {
            "name": "As it is",
            "throughput": self.throughput,
            "ci95": self.ci95,
            "profit": self.profit,
        }
        return [dict.fromkeys(rows[0]) | base, *rows]
