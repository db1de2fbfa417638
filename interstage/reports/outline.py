"""What a report holds, in reading order."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from interstage.options import ReportOptions
from interstage.presenting.table import Table
from interstage.presenting.tables import line_tables
from interstage.presenting.tables.answers import tables
from interstage.presenting.tables.inputs import input_tables
from interstage.presenting.terms import line_terms
from interstage.presenting.words import notes
from interstage.presenting.words.headlines import Headline, headlines
from interstage.presenting.words.sentences import answer
from interstage.reports.charts import bar_charts, curve_charts, sketches
from interstage.reports.charts.kinds import Bars, Plot, Sketch
from interstage.results.base import Result
from interstage.results.comparison import CompareResult
from interstage.results.evaluation import EvaluateResult
from interstage.results.report_data import ReportData
from interstage.results.sizing import SizeResult
from interstage.results.tradeoff import TradeoffResult

_QUESTIONS = {
    "evaluate": "Output and losses",
    "size": "Buffer sizing",
    "tradeoff": "Buffer trade-off",
    "compare": "What-ifs",
}
_MOST_NAMED = 3


class Section(NamedTuple):
    title: str
    drawings: Sequence[Sketch] = ()
    bars: Sequence[Bars] = ()
    plots: Sequence[Plot] = ()
    tables: Sequence[Table] = ()
    notes: Sequence[str] = ()


class Outline(NamedTuple):
    title: str
    author: str | None
    date: str | None
    description: str | None
    time_unit: str
    headlines: list[Headline]
    answer: list[str]
    warnings: list[str]
    sections: list[Section]

    @property
    def byline(self) -> str:
        return ", ".join(filter(None, (self.author, self.date)))


def outline(
    result: Result, data: ReportData | None, options: ReportOptions, *, inputs: bool = True
) -> Outline:
    """Without the scenario it leaves out inputs and assumptions, and without the data its curves."""
    assert isinstance(result, EvaluateResult | SizeResult | TradeoffResult | CompareResult)
    scenario = result.scenario if inputs else None
    sections = list(_findings(result, data or ReportData(None, {})))
    if scenario:
        sections += [
            Section("Inputs", tables=input_tables(scenario)),
            Section("How the input was read", notes=notes.reading(scenario)),
            Section("Assumptions", notes=notes.assumptions(scenario)),
        ]
    sections.append(Section("Method", notes=notes.method(result)))
    names = [line.name for line in result.lines]
    subject = ", ".join(names) if len(names) <= _MOST_NAMED else f"{len(names)} lines"
    return Outline(
        title=options.title or f"{_QUESTIONS[result.kind]}: {subject}",
        author=options.author,
        date=options.date,
        description=scenario.description if scenario else None,
        time_unit=result.time_unit,
        headlines=headlines(result),
        answer=answer(result),
        warnings=result.warnings,
        sections=[section for section in sections if any(section[1:])],
    )


def _findings(
    result: EvaluateResult | SizeResult | TradeoffResult | CompareResult, data: ReportData
) -> Iterator[Section]:
    lines, unit, many = result.lines, result.time_unit, len(result.lines) > 1
    advised = isinstance(result, SizeResult) or (isinstance(result, TradeoffResult) and bool(result.best))
    state = "as recommended" if advised else "as installed"
    if isinstance(result, CompareResult):
        yield Section("The what-ifs", bars=[bar_charts.what_ifs(result)], plots=curve_charts.sweeps(result))
    installed = result.baseline.lines if isinstance(result, SizeResult | TradeoffResult) else lines
    drawn = [
        sketches.as_found(*each, "advised") for each in zip(lines, installed, line_terms(result), strict=True)
    ]
    yield Section(f"The line{'s' * many} {state}", drawings=sketches.explained(drawn, list(lines)))
    plots = []
    if isinstance(result, SizeResult | TradeoffResult):
        curve = result if isinstance(result, TradeoffResult) else data.curve
        plots += curve_charts.trade_off(result, curve) if curve and len(curve.points) > 1 else []
    plots += [
        curve_charts.splits(line, found, advised) for line in lines if (found := data.splits.get(line.name))
    ]
    yield Section("What storage buys", plots=plots)
    yield Section(f"The stations {state}", bars=[bar_charts.time_shares(line, unit) for line in lines])
    figures = tables(result)
    if not isinstance(result, EvaluateResult):
        figures += [
            line_tables.stations(line, unit)._replace(line=line.name if many else None).trimmed()
            for line in lines
        ]
    yield Section("The figures", tables=figures)
