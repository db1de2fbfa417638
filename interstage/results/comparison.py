"""What-ifs beside the plant as it is."""

from typing import Literal

from pydantic import Field

from interstage.results.base import Figures, Result, Row
from interstage.results.evaluation import LineResult
from interstage.results.sizing import Investment
from interstage.results.uncertainty import Uncertainty, Verdict


class Swept(Figures):
    """The value that one step of a sweep gives to its field."""

    what_if: str
    field: str
    value: float | str
    unit: str | None = None  # of a number: such as min, /min, m, cycles, units or money


class WhatIfResult(Investment):
    """One what-if, summed over the lines. `capital` is the what-if's own plus `buffer_capital`."""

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
    """The answer of `compare`: the plant as it is, and each what-if's gain over it."""

    kind: Literal["compare"] = "compare"
    ranked_by: Literal["profit_gain", "gain"]
    throughput: float = Field(description="Of the plant as it is")
    ci95: float | None
    profit: float | None
    lines: list[LineResult] = Field(description="The plant as it is")
    what_ifs: list[WhatIfResult] = Field(description="In the order written")

    def rows(self) -> list[Row]:
        """Return a row for the plant as it is, and then one for each what-if."""
        what_if_rows = [_row(what_if) for what_if in self.what_ifs]
        plant_row: Row = dict.fromkeys(what_if_rows[0])
        plant_row.update(name="As it is", throughput=self.throughput, ci95=self.ci95, profit=self.profit)
        return [plant_row, *what_if_rows]


def _row(what_if: WhatIfResult) -> Row:
    row: Row = dict.fromkeys(("name", "rank", "throughput", "ci95"))  # These columns come first.
    row.update(what_if.cells(leave={"lines", "changes", "sweep", "uncertainty"}))
    row.update(changes="; ".join(what_if.changes), field=None, value=None)
    if what_if.sweep:
        row.update(field=what_if.sweep.field, value=what_if.sweep.value)
    return row
