"""The tables of each of the four questions, in reading order."""

from interstage.presenting.table import Table, about_line, without_empty
from interstage.presenting.tables import line_tables
from interstage.presenting.tables.comparison import comparison_tables
from interstage.presenting.tables.evaluation import evaluation_tables
from interstage.presenting.tables.sizing import sizing_tables
from interstage.presenting.tables.tradeoff import tradeoff_tables
from interstage.presenting.units import line_units
from interstage.results.base import Result
from interstage.results.comparison import CompareResult
from interstage.results.evaluation import EvaluateResult
from interstage.results.sizing import SizeResult
from interstage.results.tradeoff import TradeoffResult


def tables(result: Result) -> list[Table]:
    """The tables that answer a result's question, without empty tables or columns."""
    if isinstance(result, EvaluateResult):
        return without_empty(evaluation_tables(result))
    if isinstance(result, SizeResult):
        return without_empty(sizing_tables(result))
    if isinstance(result, TradeoffResult):
        return without_empty(tradeoff_tables(result))
    assert isinstance(result, CompareResult)
    return without_empty(comparison_tables(result))


def further_tables(result: SizeResult | TradeoffResult | CompareResult) -> list[Table]:
    """The tables that only a report has room for: how each line runs, as `evaluate` would show it."""
    further = []
    installed = result.lines
    if isinstance(result, TradeoffResult):
        installed = result.baseline.lines
    for line, as_installed, units in zip(result.lines, installed, line_units(result), strict=True):
        of_line = [
            line_tables.stations(line, units),
            line_tables.buffers(line, units)._replace(title="Buffer levels"),
            line_tables.loops(line),
            line_tables.scrap(line, units),
        ]
        if not isinstance(result, SizeResult):  # A sizing has these among its own tables.
            of_line += [
                line_tables.downtime(line),
                line_tables.waits(as_installed),
                line_tables.crews(line, units),
            ]
        further += about_line(of_line, line.name, len(result.lines))
    return without_empty(further)
