"""Writes an empty station table for a user to fill in."""

import io
from collections.abc import Iterator
from typing import Any, NamedTuple

from scenarios.keys import KEYS

_USUAL_COLUMNS = 6  # the first ones, which most lines fill in; the others are marked as optional
_ROWS_WITH_HINTS = 200  # more stations than anyone types by hand
# Widths, in characters.
_HEADER_MARGIN = 2
_NAME_WIDTH = 20
_NOTES_WIDTH = 110

# The columns that are no key of a scenario, with their meanings, under the header that they follow.
_SHEET_ONLY = {
    "Number of failures": {
        "Pack size": "On a packer's row: the units in one pack. Its rate then counts packs."
    },
    "Product unit": {
        "Conveyor length (m)": "Of the conveyor after this station, in place of the buffer. Give its units per metre."
    },
    "Belt speed (m/s)": {
        "Max length (m)": "The longest conveyor that fits.",
        "Cost per metre": "Capital for each metre of conveyor added.",
    },
    "Tool life (cycles)": {"Change time (min)": "The length of that regular stop."},
    "Feeds": {
        "Quantity per unit": "How many of this station's units go into one of the assembly that it feeds."
    },
}


class _BlankColumn(NamedTuple):
    header: str
    hint: str
    holds_names: bool = False


def blank_workbook() -> bytes:
    """Return an xlsx file with the headers of a station table, and a sheet that explains them."""
    import xlsxwriter

    columns = list(_columns())
    for index in range(_USUAL_COLUMNS, len(columns)):
        columns[index] = columns[index]._replace(hint=f"Optional. {columns[index].hint}")

    stream = io.BytesIO()
    with xlsxwriter.Workbook(stream, {"in_memory": True, "strings_to_formulas": False}) as book:
        _add_stations_sheet(book, columns)
        _add_notes_sheet(book, columns)
    return stream.getvalue()


def _columns() -> Iterator[_BlankColumn]:
    for key in KEYS:
        if not key.header:
            continue
        yield _BlankColumn(key.header, key.hint, holds_names=key.kind in ("text", "crew") or key.name == "to")
        for header, hint in _SHEET_ONLY.get(key.header, {}).items():
            yield _BlankColumn(header, hint)


def _add_stations_sheet(book: Any, columns: list[_BlankColumn]) -> None:
    header_format = book.add_format({"bold": True, "bg_color": "#DDE6F0", "bottom": 1})
    text_format = book.add_format({"num_format": "@"})  # A name such as '=Saw' or '1-2' stays as typed.
    sheet = book.add_worksheet("Stations")
    sheet.freeze_panes(1, 1)
    for index, column in enumerate(columns):
        width = len(column.header) + _HEADER_MARGIN
        if column.holds_names:
            sheet.set_column(index, index, max(width, _NAME_WIDTH), text_format)
        else:
            sheet.set_column(index, index, width)
        sheet.write_string(0, index, column.header, header_format)
        pop_up = {"validate": "any", "input_title": column.header, "input_message": column.hint}
        sheet.data_validation(1, index, _ROWS_WITH_HINTS, index, pop_up)


def _add_notes_sheet(book: Any, columns: list[_BlankColumn]) -> None:
    sheet = book.add_worksheet("Notes")
    sheet.set_column(0, 0, _NOTES_WIDTH)
    for row, column in enumerate(columns):
        sheet.write_string(row, 0, f"{column.header}: {column.hint}")
    about_units = "To use other units, change them in the header: s, min, h or d; m or ft."
    sheet.write_string(len(columns) + 1, 0, about_units)
