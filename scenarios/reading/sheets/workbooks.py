"""xlsx, xls and ods."""

import datetime as dt
import io
from collections import defaultdict
from collections.abc import Callable, Iterator
from functools import lru_cache, partial
from typing import Any

from scenarios import limits
from scenarios.errors import InputError
from scenarios.reading.sheets.archives import DAMAGED, vetted
from scenarios.reading.sheets.cells import Cell, Row, Sheet
from scenarios.reading.sheets.legacy import ErrorCells, error_cells

_ZIP = b"PK\x03\x04"
_OLE = b"\xd0\xcf\x11\xe0"
_DAY_ZERO = dt.datetime(1899, 12, 31)


def is_workbook(content: bytes) -> bool:
    return content.startswith((_ZIP, _OLE))


def worksheets(content: bytes) -> list[Sheet]:
    from python_calamine import CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

    zipped = content.startswith(_ZIP)
    errors = {} if zipped else dict(enumerate(error_cells(content)))
    stream = io.BytesIO(vetted(content) if zipped else content)
    book = _guarded(CalamineWorkbook.from_filelike, stream)
    entries = [(i, one) for i, one in enumerate(book.sheets_metadata) if one.typ == SheetTypeEnum.WorkSheet]
    if len(entries) > limits.MAX_SHEETS:
        raise InputError(f"the workbook has more than the limit of {limits.MAX_SHEETS} sheets.")
    get = lru_cache(maxsize=1)(partial(_guarded, book.get_sheet_by_name))
    return [
        Sheet(
            entry.name,
            f"sheet '{entry.name}'",
            partial(_rows, get, entry.name, errors.get(index, {})),
            hidden=entry.visible != SheetVisibleEnum.Visible,
        )
        for index, entry in entries
    ]


def _guarded(call: Callable[..., Any], *arguments: Any) -> Any:
    try:
        return call(*arguments)
    except (KeyboardInterrupt, SystemExit, MemoryError):
        raise
    except BaseException:  # A panic in the library's Rust code is no Exception.
        raise InputError(DAMAGED) from None


def _rows(get: Callable[[str], Any], name: str, errors: ErrorCells) -> Iterator[Row]:
    sheet = get(name)
    if sheet.end is None:
        return
    width = sheet.end[1] + 1
    # A cell merged down over several rows holds for each of them.
    merges = defaultdict(list)
    for (top, left), (bottom, _) in sheet.merged_cell_ranges or ():
        if bottom > top and left < width:
            merges[top].append((left, bottom))
    held: dict[int, tuple[Cell, int]] = {}
    rows = _guarded(sheet.iter_rows)
    for index, values in enumerate(iter(partial(_guarded, next, rows, None), None)):
        row: Row = [""] * (width - len(values))
        row += [value if type(value) in (str, float) else _cell(value) for value in values]
        if errors:
            row = [errors.get((index, column), cell) for column, cell in enumerate(row)]
        if held:
            held = {column: merge for column, merge in held.items() if merge[1] >= index}
            for column, (value, _) in held.items():
                row[column] = value
        for column, bottom in merges.get(index, ()):
            held[column] = row[column], bottom
        yield row


def _cell(value: Any) -> Cell:
    if isinstance(value, bool):
        return str(value)
    if isinstance(value, int):
        return float(value)
    if isinstance(value, dt.date) and value.year <= 1900:  # A time of 24 hours or more, formatted as h:mm.
        value = dt.datetime.fromisoformat(value.isoformat()) - _DAY_ZERO
    if isinstance(value, dt.timedelta):
        minutes, milliseconds = divmod(round(abs(value.total_seconds()) * 1000), 60_000)
        clock = f"{minutes // 60}:{minutes % 60:02}:{milliseconds / 1000:06.3f}".removesuffix(".000")
        return f"-{clock}" if value.days < 0 else clock
    return value.isoformat(" ") if isinstance(value, dt.datetime) else value.isoformat()
