"""The entry points of this package: a report in each format, and the parts of one that the service shows."""

from typing import Literal

from interstage.options import ReportOptions
from interstage.presenting.units import described_units
from interstage.reports.charts.diagrams import described_diagram
from interstage.reports.csv_rows import csv_content
from interstage.reports.html import page
from interstage.reports.log_outline import log_outline
from interstage.reports.outline import Outline, outline
from interstage.results.base import Result
from interstage.results.comparison import CompareResult
from interstage.results.report_data import ReportData
from scenarios.model.scenario import Line, Scenario
from scenarios.reading.fit import FitResult
from scenarios.what_ifs.same_rules import with_rules

Format = Literal["html", "xlsx", "csv"]

_DEFAULT_OPTIONS = ReportOptions()


def render(
    result: Result,
    scenario: Scenario,
    format: Format,
    data: ReportData | None,
    options: ReportOptions = _DEFAULT_OPTIONS,
) -> bytes:
    """Make the content of a report, without its curves and its shift if there is no `data`.

    The same arguments always give the same bytes.
    """
    result = _about(result, scenario)
    if format == "csv":
        return csv_content(result, semicolons=options.csv == "semicolon")
    return _document(outline(result, data, options), result, format)


def render_log(result: FitResult, format: Format, options: ReportOptions = _DEFAULT_OPTIONS) -> bytes:
    """Make the content of a stop log's report."""
    if format == "csv":
        return csv_content(result, semicolons=options.csv == "semicolon")
    return _document(log_outline(result, options), result, format)


def _document(report: Outline, result: Result | FitResult, format: Format) -> bytes:
    if format == "html":
        return page.document(report).encode()
    from interstage.reports.workbook.book import workbook  # XlsxWriter is imported only when it is needed.

    return workbook(report, result)


def body(
    result: Result, scenario: Scenario, data: ReportData | None, options: ReportOptions = _DEFAULT_OPTIONS
) -> str:
    """The HTML report as one `<div class="interstage">`, with no script and no style of its own."""
    return page.body(outline(_about(result, scenario), data, options))


def log_body(result: FitResult) -> str:
    """The HTML report of a stop log, in the same kind of `div`."""
    return page.body(log_outline(result, _DEFAULT_OPTIONS))


def line_drawing(line: Line) -> str:
    """The layout of a line that has not been evaluated, in the same kind of `div`."""
    return page.drawing(described_diagram(line, described_units(line, "min")))


def stylesheet() -> str:
    """The CSS for `body`. Text takes its colour from the page around it, so it suits light and dark pages."""
    return page.css("body")


def _about(result: Result, scenario: Scenario) -> Result:
    """Tie a result to its scenario as it was run: a what-if may have had a fluid line run as parts."""
    if not isinstance(result, CompareResult):
        return result.about(scenario)
    rules = {}
    for number, (line, described) in enumerate(zip(result.lines, scenario.lines, strict=True)):
        if line.flow and line.flow != described.flow_rule:
            rules[number] = {"flow": line.flow}
    return result.about(with_rules(scenario, rules))
