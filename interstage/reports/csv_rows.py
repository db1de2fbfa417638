"""A result's rows as CSV."""

import csv
import io
from collections.abc import Iterable, Sequence

from interstage.presenting.table import printable
from interstage.presenting.tables.stop_logs import machine_rows
from interstage.presenting.units import plant_units
from interstage.presenting.words.doubts import doubt_text
from interstage.results.base import Result, Row
from scenarios.reading.fit import FitResult

_FORMULA_STARTS = ("=", "+", "-", "@")
# They come last, so that every other column keeps its place for the sheets and scripts that read it.
_DOUBT_COLUMNS = ("provisional", "doubts")


def all_columns(rows: list[Row]) -> list[str]:
    """The columns that any row has. They may differ, as a line of one station has none for buffers."""
    keys = dict.fromkeys(key for row in rows for key in row)
    return sorted(keys, key=lambda key: key in _DOUBT_COLUMNS)


def _rows_with_units(result: Result | FitResult) -> list[Row]:
    """A result's rows, each with the time unit, and with the unit of output and the currency if they have names."""
    if isinstance(result, FitResult):
        return machine_rows(result)
    units = plant_units(result)
    names = {"time_unit": units.time, "unit": units.output, "currency": units.currency}
    rows = result.rows()
    for row in rows:
        for key, name in names.items():
            if name:
                row.setdefault(key, name)
    return rows


def report_rows(result: Result | FitResult) -> list[Row]:
    """The rows with their units. Those of a provisional result say so, and the first has the doubts."""
    rows = _rows_with_units(result)
    if not result.provisional:
        return rows
    marked: list[Row] = [row | {"provisional": True, "doubts": None} for row in rows]
    marked[0]["doubts"] = " ".join(map(doubt_text, result.doubts))
    return marked


def csv_content(result: Result | FitResult, *, semicolons: bool = False) -> bytes:
    rows = report_rows(result)
    columns = all_columns(rows)
    return csv_table(columns, (map(row.get, columns) for row in rows), semicolons=semicolons)


def csv_table(columns: Sequence[str], rows: Iterable[Iterable[object]], *, semicolons: bool) -> bytes:
    """Write a table in UTF-8, with the byte order mark that Excel needs if there is more than ASCII.

    An Excel that expects `semicolons` between the columns also expects a comma before the decimals.
    """
    delimiter = ","
    decimal_mark = "."
    if semicolons:
        delimiter = ";"
        decimal_mark = ","
    stream = io.StringIO()
    writer = csv.writer(stream, delimiter=delimiter)
    writer.writerow([_cell(column, decimal_mark) for column in columns])
    for row in rows:
        writer.writerow([_cell(value, decimal_mark) for value in row])
    content = stream.getvalue()
    if content.isascii():
        return content.encode("utf-8")
    return content.encode("utf-8-sig")


def _cell(value: object, decimal_mark: str) -> object:
    """Prepare a value for CSV. Text that a spreadsheet would run as a formula gets an apostrophe in front."""
    if isinstance(value, float):
        return str(value).replace(".", decimal_mark)
    if not isinstance(value, str):
        return value
    if value.lstrip().startswith(_FORMULA_STARTS):
        return "'" + printable(value)
    return printable(value)
