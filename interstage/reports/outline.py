"""What a report holds, in reading order."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from interstage.options import ReportOptions
from interstage.presenting.outlook import verdict
from interstage.presenting.table import Table
from interstage.presenting.tables.answers import further_tables, tables
from interstage.presenting.tables.inputs import input_tables
from interstage.presenting.terms import line_terms
from interstage.presenting.words import notes
from interstage.presenting.words.headlines import Headline, headlines
from interstage.presenting.words.phrases import MOST_NAMED
from interstage.presenting.words.sentences import answer
from interstage.presenting.words.topics import Topic, topics
from interstage.reports.charts import bar_charts, curve_charts, sketches, timelines
from interstage.reports.charts.captions import standing
from interstage.reports.charts.kinds import Bars, Plot, Shifts, Sketch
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


class Section(NamedTuple):
    title: str
    drawings: Sequence[Sketch] = ()
    shifts: Sequence[Shifts] = ()
    bars: Sequence[Bars] = ()
    plots: Sequence[Plot] = ()
    tables: Sequence[Table] = ()
    notes: Sequence[str] = ()


class Outline(NamedTuple):
    title: str
    author: str | None
    date: str | None
    description: str | None
    answer: list[str]
    headlines: list[Headline]
    warnings: list[str]
    topics: list[Topic]
    is_request: bool  # for capital: all of the above has a page of its own, with room to sign
    sections: list[Section]

    @property
    def byline(self) -> str:
        return ", ".join(filter(None, (self.author, self.date)))


def outline(
    result: Result, data: ReportData | None, options: ReportOptions, *, inputs: bool = True
) -> Outline:
    """Without `data` it leaves out the curves and the shift, and without `inputs` all that only repeats them."""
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
    subject = ", ".join(names) if len(names) <= MOST_NAMED else f"{len(names)} lines"
    return Outline(
        title=options.title or f"{_QUESTIONS[result.kind]}: {subject}",
        author=options.author,
        date=options.date,
        description=scenario.description if scenario else None,
        answer=answer(result),
        headlines=headlines(result),
        warnings=result.warnings,
        topics=topics(result),
        is_request=isinstance(result, SizeResult)
        and result.capital > 0
        and verdict(result) != "does_not_pay",
        sections=[section for section in sections if any(section[1:])],
    )


def _findings(
    result: EvaluateResult | SizeResult | TradeoffResult | CompareResult, data: ReportData
) -> Iterator[Section]:
    lines, terms = list(result.lines), line_terms(result)
    label, mood = standing(result)
    state = (
        "with the most profitable sizes"
        if mood and isinstance(result, TradeoffResult)
        else f"as {label.lower()}"
    )
    if isinstance(result, CompareResult):
        yield Section("The what-ifs", bars=[bar_charts.what_ifs(result)], plots=curve_charts.sweeps(result))
    installed = result.baseline.lines if isinstance(result, SizeResult | TradeoffResult) else lines
    drawn = [sketches.as_found(*each, mood) for each in zip(lines, installed, terms, strict=True)]
    yield Section(f"The line{'s' * (len(lines) > 1)} {state}", drawings=sketches.explained(drawn, lines))
    shifts = [
        timelines.shifts(data.shifts[new.name], old, new, own, label, mood)
        for old, new, own in zip(installed, lines, terms, strict=True)
        if new.name in data.shifts
    ]
    yield Section("Why it works" if mood == "advised" else "What it changes in a shift", shifts=shifts)
    plots = []
    if isinstance(result, SizeResult | TradeoffResult):
        curve = result if isinstance(result, TradeoffResult) else data.curve
        plots += curve_charts.trade_off(result, curve) if curve and len(curve.points) > 1 else []
    plots += [
        curve_charts.splits(line, found, own, label, mood)
        for line, own in zip(lines, terms, strict=True)
        if (found := data.splits.get(line.name))
    ]
    yield Section("What storage buys", plots=plots)
    yield Section(f"The stations {state}", bars=list(map(bar_charts.time_shares, lines, terms)))
    further = [] if isinstance(result, EvaluateResult) else further_tables(result)
    yield Section("The figures", tables=[*tables(result), *further])
