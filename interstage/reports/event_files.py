"""A log's event table as a file that Excel opens and that `fit` reads back."""

import io
import re
from datetime import datetime
from itertools import islice
from typing import Any, Literal

from interstage.reports.csv_rows import csv_table
from interstage.reports.workbook.sheets import CREATED, cell_text
from scenarios.errors import InputError
from scenarios.reading.logs.event_table import EventTable
from scenarios.reading.sheets.cells import Row

EventFormat = Literal["csv", "xlsx"]

_MOST_EVENTS = 1_048_575  # rows of an Excel sheet, less the header
_TIME_HEADERS = ("Start", "End", "Date")
# Excel's dates have no offset, and its calendar is wrong in 1900.
_PLAIN_TIME = re.compile(r"(?!1900)(19|2\d)\d\d-\d\d-\d\d(?P<clock>[ T]\d\d:\d\d(:\d\d(\.\d+)?)?)?")
_COLUMN_WIDTH = 21  # characters, which hold a date with its seconds


def events_content(events: EventTable, format: EventFormat, *, semicolons: bool = False) -> bytes:
    if format == "csv":
        rows = (map(_without_empty_decimals, row) for row in events.rows())
        return csv_table(events.headers, rows, semicolons=semicolons)
    return _workbook(events)


def _without_empty_decimals(cell: object) -> object:
    """A row's number or a count of stops is written as 2, not 2.0."""
    if isinstance(cell, float) and cell.is_integer():
        return int(cell)
    return cell


def _workbook(events: EventTable) -> bytes:
    """One sheet, with a frozen header and a filter."""
    from xlsxwriter import Workbook  # It is imported only when it is needed.

    rows = list(islice(events.rows(), _MOST_EVENTS + 1))
    if len(rows) > _MOST_EVENTS:
        raise InputError(
            f"The log has more than the {_MOST_EVENTS:,} events that a sheet of Excel holds. "
            "Write them as CSV, or split the log."
        )
    stream = io.BytesIO()
    with Workbook(stream, {"in_memory": True}) as book:
        book.set_properties({"created": CREATED})
        sheet = book.add_worksheet("Events")
        sheet.write_row(0, 0, events.headers, book.add_format({"bold": True, "bottom": 1}))
        sheet.set_column(0, len(events.headers) - 1, _COLUMN_WIDTH)
        sheet.freeze_panes(1, 0)
        sheet.autofilter(0, 0, len(rows), len(events.headers) - 1)
        _write_rows(book, sheet, events.headers, rows)
    return stream.getvalue()


def _write_rows(book: Any, sheet: Any, headers: list[str], rows: list[Row]) -> None:
    """Only the columns of times get date cells, so a label that looks like a date stays text."""
    with_clock = book.add_format({"num_format": "yyyy-mm-dd hh:mm:ss"})
    date_alone = book.add_format({"num_format": "yyyy-mm-dd"})
    time_columns = {k for k, header in enumerate(headers) if header in _TIME_HEADERS}
    for row, cells in enumerate(rows, 1):
        for column, cell in enumerate(cells):
            if not isinstance(cell, str):
                sheet.write_number(row, column, cell)
            elif column in time_columns and (time := _PLAIN_TIME.fullmatch(cell)):
                shown = date_alone
                if time["clock"]:
                    shown = with_clock
                sheet.write_datetime(row, column, datetime.fromisoformat(cell), shown)
            elif cell:
                sheet.write_string(row, column, cell_text(cell))
