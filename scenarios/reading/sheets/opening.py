"""The sheets of a workbook, a text or a data frame."""

from collections.abc import Iterator, Sequence
from functools import partial
from typing import Any

from scenarios.reading.files import FrameUpload, Upload
from scenarios.reading.sheets.cells import Row, Sheet, text
from scenarios.reading.sheets.delimited import splittings
from scenarios.reading.sheets.workbooks.reader import cell_of, worksheets


def all_sheets(file: Upload, encoding: str | None) -> list[Sheet]:
    """Return a frame's one sheet, a workbook's sheets, or a text split at each separator that it may have."""
    if isinstance(file, FrameUpload):
        return [Sheet(None, "rows numbered as in a spreadsheet", partial(_frame_cells, file.rows))]
    if file.is_workbook:
        return worksheets(file.content)
    return splittings(file.content, encoding)


def _frame_cells(rows: list[Sequence[Any]]) -> Iterator[Row]:
    yield list(map(_header, rows[0]))
    for values in rows[1:]:
        yield list(map(cell_of, values))


def _header(name: Any) -> str:
    if isinstance(name, tuple):  # The columns have several levels of names.
        return " ".join(map(_header, name)).strip()
    return text(cell_of(name))
