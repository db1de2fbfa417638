"""An outline as a workbook."""

import io
from datetime import datetime
from typing import Any

from xlsxwriter import Workbook

from interstage.presenting.ledger import cases
from interstage.presenting.table import Table, printable
from interstage.reports.csv_rows import columns, with_units
from interstage.reports.outline import Outline
from interstage.reports.workbook.charts import bars_chart, plot_chart
from interstage.reports.workbook.money import money_sheet
from interstage.reports.workbook.sheets import Sheet
from interstage.results.base import Result, Row

_CREATED = datetime(2000, 1, 1)  # fixed, so that a result always gives the same bytes
_SUMMARY_COLUMNS = (56, 22, 22)
_PROSE = 95  # characters that surely fit across them
_ROW_PIXELS = 20
_RATES = ("throughput", "ci95", "gain", "gain_ci95", "own_rate", "marginal_gain")


def workbook(report: Outline, result: Result) -> bytes:
    stream = io.BytesIO()
    with Workbook(stream, {"in_memory": True}) as book:
        book.set_properties(
            {"title": printable(report.title), "author": printable(report.author or ""), "created": _CREATED}
        )
        summary = Sheet(book, "Summary")
        _summary(summary, report)
        if found := cases(result):
            money_sheet(Sheet(book, "Money"), summary, result, found)
        for section in report.sections:
            if section.tables:
                sheet = Sheet(book, section.title)
                for table in section.tables:
                    sheet.table(table)
        _data(Sheet(book, "Data"), with_units(result), result.time_unit)
        _charts(book, summary, Sheet(book, "Chart data"), report)
        for section in report.sections:
            if section.notes:
                summary.say(section.title, "heading")
                for note in section.notes:
                    summary.say(note, "wrapped", _PROSE)
                summary.row += 1
    return stream.getvalue()


def _summary(sheet: Sheet, report: Outline) -> None:
    for column, width in enumerate(_SUMMARY_COLUMNS):
        sheet.widen(column, width)
    sheet.say(report.title, "title")
    for text in filter(None, (report.byline, report.description)):
        sheet.say(text, "wrapped", _PROSE)
    sheet.row += 1
    sheet.say(report.answer[0], "strong", _PROSE)
    if report.answer[1:]:
        sheet.say(" ".join(report.answer[1:]), "wrapped", _PROSE)
    for warning in report.warnings:
        sheet.say(f"Warning: {warning}", "warning", _PROSE)
    sheet.row += 1
    sheet.table(Table("In brief, as calculated", ["", "Value"], report.headlines))
    for topic in report.topics:
        if topic.sentences:
            sheet.say(topic.question, "heading")
            sheet.say(" ".join(topic.sentences), "wrapped", _PROSE)
    sheet.row += bool(report.topics)


def _charts(book: Any, summary: Sheet, data: Sheet, report: Outline) -> None:
    for section in report.sections:
        charts = [bars_chart(book, data, bars) for bars in section.bars]
        charts += [plot_chart(book, data, plot) for plot in section.plots]
        if charts:
            summary.say(section.title, "heading")
        for chart in charts:
            summary.cells.insert_chart(summary.row, 0, chart)
            summary.row += chart.height // _ROW_PIXELS + 1


def _data(sheet: Sheet, rows: list[Row], unit: str) -> None:
    """Unrounded, and ready to filter."""
    keys = columns(rows)
    titles = [f"{key} (/{unit})" if key.rpartition(": ")[2] in _RATES else key for key in keys]
    sheet.put(titles, ["header"] * len(keys))
    for row in rows:
        sheet.put([row.get(key) for key in keys])
    sheet.cells.freeze_panes(1, 0)
    sheet.cells.autofilter(0, 0, len(rows), len(keys) - 1)
