"""A result's rows as CSV."""

import csv
import io
from typing import Any

from interstage.presenting.table import printable
from interstage.results.base import Result, Row


def columns(rows: list[Row]) -> list[str]:
    """Of all rows: a line of one station has none for buffers."""
    return list(dict.fromkeys(key for row in rows for key in row))


def delimited(result: Result) -> bytes:
    """In UTF-8, with the mark that Excel needs if there is more than ASCII."""
    rows = [row | {"time_unit": result.time_unit} for row in result.rows()]
    header, stream = columns(rows), io.StringIO()
    lines: list[list[Any]] = [header, *([row.get(key) for key in header] for row in rows)]
    csv.writer(stream).writerows(map(_inert, line) for line in lines)
    content = stream.getvalue()
    return content.encode("utf-8" if content.isascii() else "utf-8-sig")


def _inert(value: object) -> object:
    """Text that a spreadsheet would run as a formula gets an apostrophe in front."""
    if not isinstance(value, str):
        return value
    return "'" * value.lstrip().startswith(("=", "+", "-", "@")) + printable(value)
