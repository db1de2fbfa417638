"""What a report holds, in reading order. The page and the workbook are both made from this outline."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from interstage.options import ReportOptions
from interstage.presenting.grammar import MOST_NAMED, plural
from interstage.presenting.table import Table
from interstage.presenting.tables.answers import further_tables, tables
from interstage.presenting.tables.inputs import input_tables
from interstage.presenting.units import line_units
from interstage.presenting.verdicts import verdict
from interstage.presenting.words.assumptions import assumptions
from interstage.presenting.words.headlines import LabelledFigure, headlines
from interstage.presenting.words.notes import method_notes, reading_notes
from interstage.presenting.words.sentences import answer
from interstage.presenting.words.topics import Topic, topics
from interstage.reports.charts import bar_charts, curve_charts, diagrams, shift_charts
from interstage.reports.charts.captions import shown_design
from interstage.reports.charts.chart_types import BarChart, LineDiagram, Plot, ShiftChart, StateChart
from interstage.results.base import Result
from interstage.results.comparison import CompareResult
from interstage.results.evaluation import EvaluateResult, LineResult
from interstage.results.report_data import ReportData
from interstage.results.sizing import SizeResult
from interstage.results.tradeoff import TradeoffResult
from scenarios.model.doubts import FileDoubt

_AnyResult = EvaluateResult | SizeResult | TradeoffResult | CompareResult

_TITLES = {
    "evaluate": "Output and losses",
    "size": "Buffer sizing",
    "tradeoff": "Buffer trade-off",
    "compare": "What-ifs",
}


class Section(NamedTuple):
    """A part of a report that follows the first page, under a heading of its own."""

    title: str
    diagrams: Sequence[LineDiagram] = ()
    shifts: Sequence[ShiftChart] = ()
    states: Sequence[StateChart] = ()
    bars: Sequence[BarChart] = ()
    plots: Sequence[Plot] = ()
    tables: Sequence[Table] = ()
    notes: Sequence[str] = ()

    @property
    def has_content(self) -> bool:
        return any((self.diagrams, self.shifts, self.states, self.bars, self.plots, self.tables, self.notes))


class Outline(NamedTuple):
    """All that a report says. Everything but the `sections` makes up its first page."""

    title: str
    author: str | None
    date: str | None
    description: str | None
    answer: list[str]
    headlines: list[LabelledFigure]
    warnings: list[str]
    topics: list[Topic]
    asks_for_capital: bool  # If so, the first page is printed on a sheet of its own, with room to sign.
    sections: list[Section]
    doubts: Sequence[FileDoubt] = ()  # They stand before the answer.

    @property
    def byline(self) -> str:
        return ", ".join(part for part in (self.author, self.date) if part)


def outline(
    result: Result, data: ReportData | None, options: ReportOptions, *, with_inputs: bool = True
) -> Outline:
    """Gather what a report says. Without `data`, the curves and the shift that it would supply are left out."""
    assert isinstance(result, _AnyResult)
    sections = list(_findings(result, data or ReportData(None, {})))
    description = None
    if with_inputs and result.scenario:
        description = result.scenario.description
        sections += [
            Section("Inputs", tables=input_tables(result.scenario)),
            Section("How the input was read", notes=reading_notes(result.scenario)),
            Section("Assumptions", notes=assumptions(result.scenario)),
        ]
    sections.append(Section("Method", notes=method_notes(result)))
    return Outline(
        title=options.title or _default_title(result),
        author=options.author,
        date=options.date,
        description=description,
        answer=answer(result),
        headlines=headlines(result),
        warnings=result.warnings,
        topics=topics(result),
        asks_for_capital=_asks_for_capital(result),
        sections=[section for section in sections if section.has_content],
        doubts=result.doubts,
    )


def _default_title(result: _AnyResult) -> str:
    subject = ", ".join(line.name for line in result.lines)
    if len(result.lines) > MOST_NAMED:
        subject = f"{len(result.lines)} lines"
    return f"{_TITLES[result.kind]}: {subject}"


def _asks_for_capital(result: Result) -> bool:
    if result.provisional:
        return False
    return isinstance(result, SizeResult) and result.capital > 0 and verdict(result) != "does_not_pay"


def _findings(result: _AnyResult, data: ReportData) -> Iterator[Section]:
    """The sections that show the result itself. Some may be empty."""
    if isinstance(result, CompareResult):
        yield Section("The what-ifs", bars=[bar_charts.what_ifs(result)], plots=curve_charts.sweeps(result))
    yield _diagram_section(result)
    yield _shift_section(result, data)
    yield _curve_section(result, data)
    yield _station_section(result)
    figures = tables(result)
    if not isinstance(result, EvaluateResult):
        figures += further_tables(result)
    yield Section("The figures", tables=figures)


def _installed_lines(result: _AnyResult) -> list[LineResult]:
    if isinstance(result, SizeResult | TradeoffResult):
        return result.baseline.lines
    return result.lines


def _diagram_section(result: _AnyResult) -> Section:
    design = shown_design(result)
    drawn = [
        diagrams.result_diagram(line, installed, units, design.highlight)
        for line, installed, units in zip(
            result.lines, _installed_lines(result), line_units(result), strict=True
        )
    ]
    drawn[-1] = drawn[-1]._replace(note=diagrams.reading_note(drawn, result.lines))
    return Section(f"The {plural('line', len(drawn))} {design.phrase}", diagrams=drawn)


def _shift_section(result: _AnyResult, data: ReportData) -> Section:
    design = shown_design(result)
    charts = []
    for line, installed, units in zip(
        result.lines, _installed_lines(result), line_units(result), strict=True
    ):
        if line.name in data.shifts:
            charts.append(shift_charts.typical_shift(data.shifts[line.name], installed, line, units, design))
    if design.highlight == "advised":
        return Section("Why it works", shifts=charts)
    return Section("What it changes in a shift", shifts=charts)


def _curve_section(result: _AnyResult, data: ReportData) -> Section:
    plots = []
    if isinstance(result, TradeoffResult):
        plots += curve_charts.trade_off(result, result)
    elif isinstance(result, SizeResult) and data.curve:
        plots += curve_charts.trade_off(result, data.curve)
    for line, units in zip(result.lines, line_units(result), strict=True):
        curves = data.splits.get(line.name)
        if curves:
            plots.append(curve_charts.splits(line, curves, units, shown_design(result)))
    return Section("What storage buys", plots=plots)


def _station_section(result: _AnyResult) -> Section:
    charts = [
        bar_charts.time_shares(line, units)
        for line, units in zip(result.lines, line_units(result), strict=True)
    ]
    return Section(f"The stations {shown_design(result).phrase}", bars=charts)
