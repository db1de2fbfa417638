"""A result as the content of a report, in each format."""

from typing import Literal

from interstage.options import ReportOptions
from interstage.presenting.terms import of_line
from interstage.reports.charts.sketches import as_described
from interstage.reports.csv_rows import delimited
from interstage.reports.html import page
from interstage.reports.outline import outline
from interstage.results.base import Result
from interstage.results.report_data import ReportData
from scenarios.model.scenario import Line, Scenario

Format = Literal["html", "xlsx", "csv"]

_PLAIN = ReportOptions()


def render(
    result: Result,
    scenario: Scenario,
    format: Format,
    data: ReportData | None,
    options: ReportOptions = _PLAIN,
) -> bytes:
    """The same arguments give the same bytes. Without `data`, its curves and its shift are left out."""
    result = result.about(scenario)
    if format == "csv":
        return delimited(result, semicolons=options.csv == "semicolon")
    report = outline(result, data, options)
    if format == "html":
        return page.document(report).encode()
    from interstage.reports.workbook.book import workbook

    return workbook(report, result)


def body(result: Result, scenario: Scenario, data: ReportData | None, options: ReportOptions = _PLAIN) -> str:
    """The HTML report as one `<div class="interstage">`, with no script and no style of its own."""
    return page.division(outline(result.about(scenario), data, options))


def line_drawing(line: Line) -> str:
    """The layout of a line that has not been evaluated, in the same kind of `div`."""
    return page.drawing(as_described(line, of_line(line, "min")))


def stylesheet() -> str:
    """For `body`. Text takes its colour from the page around, so that light and dark pages both suit."""
    return page.css("body")
