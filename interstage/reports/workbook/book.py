"""A report's outline as a workbook: a summary with the charts, the money, the tables, and the data."""

import io
from collections.abc import Sequence
from typing import Any

from xlsxwriter import Workbook

from interstage.presenting.cash_flows import cash_flows_by_design
from interstage.presenting.table import Table, printable
from interstage.presenting.words.doubts import HOW_TO_SETTLE_REPORT, doubt_answers, doubt_text, doubts_heading
from interstage.reports.csv_rows import all_columns, report_rows
from interstage.reports.outline import Outline
from interstage.reports.workbook.charts import excel_bar_chart, excel_plot
from interstage.reports.workbook.money import write_money
from interstage.reports.workbook.sheets import CREATED, ReportSheet
from interstage.results.base import Result
from scenarios.model.doubts import FileDoubt
from scenarios.reading.fit import FitResult

_SUMMARY_WIDTHS = (56, 22, 22)  # of its columns, in characters
_ROW_PIXELS = 20
_RATE_FIELDS = ("throughput", "ci95", "gain", "gain_ci95", "own_rate", "marginal_gain")


def workbook(report: Outline, result: Result | FitResult) -> bytes:
    stream = io.BytesIO()
    with Workbook(stream, {"in_memory": True}) as book:
        book.set_properties(
            {"title": printable(report.title), "author": printable(report.author or ""), "created": CREATED}
        )
        summary = ReportSheet(book, "Summary")
        _write_first_page(summary, report)
        if isinstance(result, Result) and (designs := cash_flows_by_design(result)):
            write_money(ReportSheet(book, "Money"), summary, result, designs)
        _write_tables(book, report)
        _write_data(ReportSheet(book, "Data"), result)
        _write_charts(book, summary, report)
        _write_notes(summary, report)
    return stream.getvalue()


def _write_first_page(summary: ReportSheet, report: Outline) -> None:
    for column, width in enumerate(_SUMMARY_WIDTHS):
        summary.widen(column, width)
    summary.add_text(report.title, "title")
    if report.byline:
        summary.add_paragraph(report.byline)
    if report.description:
        summary.add_paragraph(report.description)
    summary.next_row()

    if report.doubts:
        _write_doubts(summary, report.doubts)
    first_sentence, *others = report.answer
    summary.add_paragraph(first_sentence, "strong")
    if others:
        summary.add_paragraph(" ".join(others))
    for warning in report.warnings:
        summary.add_paragraph(f"Warning: {warning}", "warning")
    summary.next_row()

    summary.add_table(Table("In brief, as calculated", ["", "Value"], report.headlines))
    for topic in report.topics:
        if topic.sentences:
            summary.add_text(topic.question, "heading")
            summary.add_paragraph(" ".join(topic.sentences))
    if report.topics:
        summary.next_row()


def _write_doubts(sheet: ReportSheet, doubts: Sequence[FileDoubt]) -> None:
    sheet.add_paragraph(doubts_heading(doubts), "warning")
    for number, doubt in enumerate(doubts, 1):
        sheet.add_paragraph(f"{number}. {doubt_text(doubt)}", "warning")
        for meaning, flag in doubt_answers(doubt):
            sheet.add_paragraph(f"{meaning}: {flag}")
    sheet.add_paragraph(HOW_TO_SETTLE_REPORT, "warning")
    sheet.next_row()


def _write_tables(book: Any, report: Outline) -> None:
    """Give each section that has tables a sheet of its own."""
    for section in report.sections:
        if section.tables:
            sheet = ReportSheet(book, section.title)
            for table in section.tables:
                sheet.add_table(table)


def _write_data(sheet: ReportSheet, result: Result | FitResult) -> None:
    """Write the result's rows unrounded, and ready to filter."""
    rows = report_rows(result)
    keys = all_columns(rows)
    sheet.add_headers([(_data_header(key, result.time_unit), "header") for key in keys])
    for row in rows:
        sheet.add_row([row.get(key) for key in keys])
    sheet.worksheet.freeze_panes(1, 0)
    sheet.worksheet.autofilter(0, 0, len(rows), len(keys) - 1)


def _data_header(key: str, time_unit: str) -> str:
    """Add the time unit to the key of a rate. A key may start with a name, as in "Line 1: throughput"."""
    field = key.rpartition(": ")[2]
    if field in _RATE_FIELDS:
        return f"{key} (/{time_unit})"
    return key


def _write_charts(book: Any, summary: ReportSheet, report: Outline) -> None:
    """Put the charts on the summary, and their numbers on a sheet of their own."""
    data = ReportSheet(book, "Chart data")
    for section in report.sections:
        charts = [excel_bar_chart(book, data, bars) for bars in section.bars]
        charts += [excel_plot(book, data, plot) for plot in section.plots]
        if charts:
            summary.add_text(section.title, "heading")
        for chart in charts:
            summary.worksheet.insert_chart(summary.row, 0, chart)
            summary.row += chart.height // _ROW_PIXELS + 1


def _write_notes(summary: ReportSheet, report: Outline) -> None:
    for section in report.sections:
        if section.notes:
            summary.add_text(section.title, "heading")
            for note in section.notes:
                summary.add_paragraph(note)
            summary.next_row()
