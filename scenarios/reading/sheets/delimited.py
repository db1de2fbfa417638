"""Text files whose cells are set apart by commas, semicolons, tabs or bars."""

import csv
import io
import re
from collections.abc import Iterator
from functools import partial
from typing import cast

from scenarios import limits
from scenarios.errors import InputError
from scenarios.reading.files.encodings import decoded
from scenarios.reading.sheets.cells import Row, Sheet

_SEPARATORS = {"\t": "tabs", ";": "semicolons", ",": "commas", "|": "bars"}
_DECLARED = re.compile(r'"?sep=([^\w\r\n"])"?[,;\t]*[\r\n]', re.IGNORECASE)
_MARKUP = re.compile(r"\s*(?:<(?:\?xml|!doctype|html|table|head|meta)|mime-version:)", re.IGNORECASE)
_LONG_ROW = re.compile(rf"[\r\n][^\r\n]{{{limits.MAX_ROW_LENGTH}}}")


def splittings(content: bytes, encoding: str | None) -> list[Sheet]:
    """The text split at each separator it may have. The header tells which is right."""
    text, form, assumed = decoded(content, encoding)
    if _MARKUP.match(text):
        raise InputError("this is a web page or XML, not a table. Open it in a spreadsheet and save as xlsx.")
    if _LONG_ROW.search("\n" + text):
        raise InputError(f"a row is longer than the limit of {limits.MAX_ROW_LENGTH:,} characters.")
    if assumed:
        form += " (assumed; if names look wrong, give --encoding)"
    marks = [mark for mark in _SEPARATORS if mark in text[:100_000]]
    if declared := _DECLARED.match(text):
        marks = [declared[1]]
    data = text.encode(errors="replace")
    return [
        Sheet(None, f"{form}, separated by {_SEPARATORS.get(mark, mark)}", partial(_rows, data, mark), mark)
        for mark in marks or [","]
    ]


def _rows(data: bytes, separator: str) -> Iterator[Row]:
    lines = io.TextIOWrapper(io.BytesIO(data), encoding="utf-8", newline="")
    reader = csv.reader(lines, delimiter=separator, skipinitialspace=True, strict=True)
    done = 0
    try:
        for row in reader:
            done = reader.line_num
            yield cast(Row, row)
    except csv.Error:
        raise InputError(
            f'line {done + 1}: a quote (") is not closed, or text follows it. Mend or delete the quotes.'
        ) from None
