"""A result as the content of a report."""

from typing import Literal

from interstage.reports.csv_rows import delimited
from interstage.reports.html import page
from interstage.reports.outline import outline
from interstage.results.base import Result
from interstage.results.report_data import ReportData
from scenarios.model.scenario import Scenario

Format = Literal["html", "xlsx", "csv"]


def render(result: Result, scenario: Scenario, format: Format, data: ReportData | None) -> bytes:
    """The same arguments give the same bytes. Without `data`, its curves are left out."""
    if format == "csv":
        return delimited(result)
    report = outline(result, scenario, data)
    if format == "html":
        return page.document(report).encode()
    from interstage.reports.workbook.book import workbook

    return workbook(report, result.rows())


def body(result: Result, scenario: Scenario, data: ReportData | None) -> str:
    """The HTML report as one `<div class="interstage">`, with no script and no style of its own."""
    return page.division(outline(result, scenario, data))


def stylesheet() -> str:
    """For `body`. Text takes its colour from the page around, so that light and dark pages both suit."""
    return page.css("body")
