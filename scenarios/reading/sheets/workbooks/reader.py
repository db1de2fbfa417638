"""A workbook's sheets as rows of cells."""

import datetime as dt
import io
import math
from collections import defaultdict
from collections.abc import Callable, Iterator
from decimal import Decimal
from functools import cached_property, partial
from typing import Any

from scenarios import limits
from scenarios.errors import InputError
from scenarios.reading.files import ZIP
from scenarios.reading.sheets.cells import Cell, Row, Sheet
from scenarios.reading.sheets.workbooks.archives import DAMAGED, vetted
from scenarios.reading.sheets.workbooks.legacy import Texts, cell_texts, counting_from_1904
from scenarios.reading.sheets.workbooks.opendocument import Merge

_MOST_EXACT = 10**15  # A longer whole number is an ID, whose last digits a float would lose.
# A length of 24 hours or more, formatted as h:mm, comes as a date soon after the workbook's day 0.
_FIRST_YEAR_OF_DATES = 1950
_DAY_ZERO_OF_1900 = dt.datetime(1899, 12, 31)
_DAY_ZERO_OF_1904 = dt.datetime(1904, 1, 1)
_DAY_ZERO_OF_ODS = dt.datetime(1899, 12, 30)
# Days 59 and 60 both come as this date, as spreadsheets count a 29 February 1900 that never was.
_FIRST_DOUBTFUL_DAY = dt.datetime(1900, 2, 28)


def worksheets(content: bytes) -> list[Sheet]:
    from python_calamine import SheetTypeEnum, SheetVisibleEnum

    book = _Book(content)
    entries = [(i, one) for i, one in enumerate(book.listed) if one.typ == SheetTypeEnum.WorkSheet]
    if len(entries) > limits.MAX_SHEETS:
        raise InputError(f"the workbook has more than the limit of {limits.MAX_SHEETS} sheets.")
    return [
        Sheet(
            entry.name,
            f"sheet '{entry.name}'",
            partial(book.rows, index),
            hidden=entry.visible != SheetVisibleEnum.Visible,
        )
        for index, entry in entries
    ]


def cell_of(value: Any) -> Cell:
    """Return a value of a workbook or a data frame as a cell: a number, or else text as a CSV file has it."""
    if isinstance(value, dt.datetime):
        return value.isoformat(" ")
    if value is None or (isinstance(value, float) and math.isnan(value)):
        return ""
    if isinstance(value, float | Decimal) or (type(value) is int and abs(value) < _MOST_EXACT):
        return float(value)
    if isinstance(value, dt.timedelta):
        minutes, milliseconds = divmod(round(abs(value.total_seconds()) * 1000), 60_000)
        clock = f"{minutes // 60}:{minutes % 60:02}:{milliseconds / 1000:06.3f}".removesuffix(".000")
        if value.days < 0:
            return f"-{clock}"
        return clock
    return str(value)  # A date or a time writes itself in ISO form.


class _Book:
    def __init__(self, content: bytes) -> None:
        self._content = content
        self._texts: dict[int, Texts] = {}
        self._ods_merges = None
        if content.startswith(ZIP):
            content, self._ods_merges = vetted(content)
        else:
            self._texts = dict(enumerate(cell_texts(content)))
        self._book = _opened(content)
        self.listed = self._book.sheets_metadata
        self._last: tuple[int, Any] = -1, None  # Only one sheet is held at a time.

    def rows(self, number: int) -> Iterator[Row]:
        if self._last[0] != number:
            self._last = number, _guarded(self._book.get_sheet_by_name, self.listed[number].name)
        sheet = self._last[1]
        if sheet.end is None:
            return
        width = sheet.end[1] + 1
        # A cell merged down over several rows holds for each of them.
        merges = defaultdict(list)
        for top, left, bottom in self._merges(number, sheet):
            if bottom > top and left < width:
                merges[top].append((left, bottom))
        held: dict[int, tuple[Cell, int]] = {}
        texts = self._texts.get(number)
        twins = self._rows_from_1904(number)
        for index, values in enumerate(_values(sheet)):
            row: Row = [""] * (width - len(values)) + values
            try:
                for column, value in enumerate(row):
                    if type(value) not in (str, float):
                        row[column] = self._cell(value)
            except _DayZeroUnknownError:
                twin = next(twin for at, twin in twins if at == index)
                row[-len(values) :] = map(self._cell, values, twin)
            if texts:
                row = [texts.get((index, column), cell) for column, cell in enumerate(row)]
            if held:
                held = {column: merge for column, merge in held.items() if merge[1] >= index}
                for column, (value, _) in held.items():
                    row[column] = value
            for column, bottom in merges.get(index, ()):
                held[column] = row[column], bottom
            yield row

    def _merges(self, number: int, sheet: Any) -> list[Merge]:
        if self._ods_merges is not None:
            return next(iter(self._ods_merges[number:]), [])
        return [(top, left, bottom) for (top, left), (bottom, _) in sheet.merged_cell_ranges or ()]

    def _cell(self, value: Any, twin: Any = None) -> Cell:
        """`twin` is the same cell in the workbook counted from 1904."""
        if isinstance(value, dt.date) and value.year < _FIRST_YEAR_OF_DATES:
            value = self._length(_with_time(value), twin)
        return cell_of(value)

    def _length(self, moment: dt.datetime, twin: Any) -> dt.timedelta:
        if self._ods_merges is not None:
            return moment - _DAY_ZERO_OF_ODS
        if moment < _FIRST_DOUBTFUL_DAY:
            return moment - _DAY_ZERO_OF_1900
        if twin is None:
            raise _DayZeroUnknownError
        return _with_time(twin) - _DAY_ZERO_OF_1904

    def _rows_from_1904(self, number: int) -> Iterator[tuple[int, list[Any]]]:
        yield from enumerate(_values(_guarded(self._from_1904.get_sheet_by_name, self.listed[number].name)))

    @cached_property
    def _from_1904(self) -> Any:
        """The workbook with its dates counted from 1904, where every date stands for just one length."""
        if self._content.startswith(ZIP):
            return _opened(vetted(self._content, from_1904=True)[0])
        return _opened(counting_from_1904(self._content))


class _DayZeroUnknownError(Exception):
    """An early date does not tell what length it stands for."""


def _opened(content: bytes) -> Any:
    from python_calamine import CalamineWorkbook

    return _guarded(CalamineWorkbook.from_filelike, io.BytesIO(content))


def _values(sheet: Any) -> Iterator[list[Any]]:
    return iter(partial(_guarded, next, _guarded(sheet.iter_rows), None), None)


def _with_time(date: dt.date) -> dt.datetime:
    return dt.datetime.fromisoformat(date.isoformat())


def _guarded(call: Callable[..., Any], *arguments: Any) -> Any:
    try:
        return call(*arguments)
    except (KeyboardInterrupt, SystemExit, MemoryError):
        raise
    except BaseException:  # A panic in the library's Rust code is no Exception.
        raise InputError(DAMAGED) from None
