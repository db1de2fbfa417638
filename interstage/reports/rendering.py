"""A result as the content of a report."""

from typing import Literal

from interstage.calls.report_data import Background
from interstage.reports import page
from interstage.reports.delimited import delimited
from interstage.reports.outline import outline
from interstage.results.base import Result
from scenarios.model.scenario import Scenario

Format = Literal["html", "xlsx", "csv"]


def render(result: Result, scenario: Scenario, format: Format, background: Background | None) -> bytes:
    """The same arguments give the same bytes. Without `background`, its curves are left out."""
    if format == "csv":
        return delimited(result)
    report = outline(result, scenario, background)
    if format == "html":
        return page.document(report).encode()
    from interstage.reports.workbook import workbook

    return workbook(report, result.rows())


def body(result: Result, scenario: Scenario, background: Background | None) -> str:
    """The HTML report as one `<div class="interstage">`, with no script and no style of its own."""
    return page.division(outline(result, scenario, background))


def stylesheet() -> str:
    """For `body`. Text takes its colour from the page around, so that light and dark pages both suit."""
    return page.css("body")
