"""A result's rows as CSV."""

import csv
import io
from typing import Any

from interstage.presenting.table import printable
from interstage.presenting.terms import terms_of
from interstage.results.base import Result, Row


def columns(rows: list[Row]) -> list[str]:
    """Of all rows: a line of one station has none for buffers."""
    return list(dict.fromkeys(key for row in rows for key in row))


def with_units(result: Result) -> list[Row]:
    """Its rows, each with the time unit, and the unit of output and the currency if they have names."""
    terms = terms_of(result)
    named = {"time_unit": terms.time, "unit": terms.unit, "currency": terms.currency}
    return [
        row | {key: name for key, name in named.items() if name and key not in row} for row in result.rows()
    ]


def delimited(result: Result, *, semicolons: bool = False) -> bytes:
    """In UTF-8, with the mark that Excel needs if there is more than ASCII.

    An Excel that expects `semicolons` between the columns also expects a comma before the decimals.
    """
    rows = with_units(result)
    header, stream = columns(rows), io.StringIO()
    lines: list[list[Any]] = [header, *([row.get(key) for key in header] for row in rows)]
    writer = csv.writer(stream, delimiter=";" if semicolons else ",")
    writer.writerows([_cell(value, "," if semicolons else ".") for value in line] for line in lines)
    content = stream.getvalue()
    return content.encode("utf-8" if content.isascii() else "utf-8-sig")


def _cell(value: object, decimal_mark: str) -> object:
    """Text that a spreadsheet would run as a formula gets an apostrophe in front."""
    if isinstance(value, float):
        return str(value).replace(".", decimal_mark)
    if not isinstance(value, str):
        return value
    return "'" * value.lstrip().startswith(("=", "+", "-", "@")) + printable(value)
