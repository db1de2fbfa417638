"""A workbook's sheets as rows of cells."""

import datetime as dt
import io
from collections import defaultdict
from collections.abc import Callable, Iterator
from functools import cached_property, partial
from itertools import islice
from typing import Any

from scenarios import limits
from scenarios.errors import InputError
from scenarios.reading.sheets.cells import Cell, Row, Sheet
from scenarios.reading.sheets.workbooks.archives import DAMAGED, Archive, vetted
from scenarios.reading.sheets.workbooks.legacy import counting_from_1904, error_cells
from scenarios.reading.sheets.workbooks.opendocument import Merge

_ZIP = b"PK\x03\x04"
_OLE = b"\xd0\xcf\x11\xe0"

# A length of 24 hours or more, formatted as h:mm, comes as a date soon after the workbook's day 0.
_FIRST_YEAR_OF_DATES = 1950
_DAY_ZERO_OF_1900 = dt.datetime(1899, 12, 31)
_DAY_ZERO_OF_1904 = dt.datetime(1904, 1, 1)
_DAY_ZERO_OF_ODS = dt.datetime(1899, 12, 30)
# Days 59 and 60 both come as this date, as spreadsheets count a 29 February 1900 that never was.
_FIRST_DOUBTFUL_DAY = dt.datetime(1900, 2, 28)


def is_workbook(content: bytes) -> bool:
    return content.startswith((_ZIP, _OLE))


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


class _Book:
    def __init__(self, content: bytes) -> None:
        self._content, self._zipped = content, content.startswith(_ZIP)
        self._errors = {} if self._zipped else dict(enumerate(error_cells(content)))
        safe, self._ods_merges = vetted(content) if self._zipped else Archive(content, None)
        self._book = _opened(safe)
        self.listed = self._book.sheets_metadata
        self._last: tuple[int, Any] = -1, None  # Only one sheet is held at a time.

    def rows(self, number: int) -> Iterator[Row]:
        if self._last[0] != number:
            self._last = number, _guarded(self._book.get_sheet_by_name, self.listed[number].name)
        sheet, errors = self._last[1], self._errors.get(number)
        if sheet.end is None:
            return
        width = sheet.end[1] + 1
        # A cell merged down over several rows holds for each of them.
        merges = defaultdict(list)
        for top, left, bottom in self._merges(number, sheet):
            if bottom > top and left < width:
                merges[top].append((left, bottom))
        held: dict[int, tuple[Cell, int]] = {}
        twins, passed = self._rows_from_1904(number), 0
        for index, values in enumerate(_values(sheet)):
            try:
                cells = [value if type(value) in (str, float) else self._cell(value) for value in values]
            except _DayZeroUnknownError:
                twin, passed = next(islice(twins, index - passed, None)), index + 1
                cells = list(map(self._cell, values, twin))
            row: Row = [""] * (width - len(values))
            row += cells
            if errors:
                row = [errors.get((index, column), cell) for column, cell in enumerate(row)]
            if held:
                held = {column: merge for column, merge in held.items() if merge[1] >= index}
                for column, (value, _) in held.items():
                    row[column] = value
            for column, bottom in merges.get(index, ()):
                held[column] = row[column], bottom
            yield row

    def _merges(self, number: int, sheet: Any) -> list[Merge]:
        if self._ods_merges is not None:
            return self._ods_merges[number] if number < len(self._ods_merges) else []
        return [(top, left, bottom) for (top, left), (bottom, _) in sheet.merged_cell_ranges or ()]

    def _cell(self, value: Any, twin: Any = None) -> Cell:
        """`twin` is the same cell in the workbook counted from 1904."""
        if isinstance(value, dt.date) and value.year < _FIRST_YEAR_OF_DATES:
            value = self._length(_with_time(value), twin)
        if isinstance(value, dt.datetime):
            return value.isoformat(" ")
        if isinstance(value, dt.date | dt.time):
            return value.isoformat()
        if isinstance(value, dt.timedelta):
            minutes, milliseconds = divmod(round(abs(value.total_seconds()) * 1000), 60_000)
            clock = f"{minutes // 60}:{minutes % 60:02}:{milliseconds / 1000:06.3f}".removesuffix(".000")
            return f"-{clock}" if value.days < 0 else clock
        return str(value) if isinstance(value, bool | str) else float(value)

    def _length(self, moment: dt.datetime, twin: Any) -> dt.timedelta:
        if self._ods_merges is not None:
            return moment - _DAY_ZERO_OF_ODS
        if moment < _FIRST_DOUBTFUL_DAY:
            return moment - _DAY_ZERO_OF_1900
        if twin is None:
            raise _DayZeroUnknownError
        return _with_time(twin) - _DAY_ZERO_OF_1904

    def _rows_from_1904(self, number: int) -> Iterator[list[Any]]:
        yield from _values(_guarded(self._from_1904.get_sheet_by_name, self.listed[number].name))

    @cached_property
    def _from_1904(self) -> Any:
        """Counted from 1904, each date tells the number of days behind it, whichever way the file counts."""
        content = self._content
        return _opened(vetted(content, True).content if self._zipped else counting_from_1904(content))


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
