"""xls workbooks, looked through for the two things that `archives` guards against in zipped ones.

An xls file is a compound file ([MS-CFB]) with a stream of records ([MS-XLS]) in it.
"""

import struct
from collections.abc import Iterator, Sequence

from scenarios.errors import InputError
from scenarios.reading.sheets.cells import UNCALCULATED
from scenarios.reading.sheets.workbooks.archives import DAMAGED
from scenarios.reading.sheets.workbooks.extents import check_area

ErrorCells = dict[tuple[int, int], str]

_NO_SECTOR = 0xFFFFFFFA
_SMALL_STREAM, _SMALL_SECTOR = 4096, 64
_FORMULA, _END, _PASSWORD, _SHEET, _NUMBERS, _DIMENSIONS, _FLAG = 0x06, 0x0A, 0x2F, 0x85, 0xBD, 0x200, 0x205
_VALUES = {_FORMULA, _NUMBERS, _FLAG, 0xD6, 0xFD, 0x203, 0x204, 0x27E}
_DATE_MODE = struct.pack("<2H", 0x22, 2)  # the head of the record that holds 0 for 1900, or 1 for 1904
_ERROR_RESULT, _EMPTY_RESULT = 2, 3
_ERRORS = {0x00: "#NULL!", 0x07: "#DIV/0!", 0x0F: "#VALUE!", 0x17: "#REF!", 0x1D: "#NAME?", 0x24: "#NUM!"}


def error_cells(content: bytes) -> list[ErrorCells]:
    """For each sheet, its errors by row and column. Refuses sheets that together span too many cells."""
    try:
        stream = _workbook_stream(content)
        sheets, area = [], 0
        for kind, body in _records(stream, 0):
            if kind == _PASSWORD:
                raise InputError(DAMAGED)
            if kind == _SHEET:
                errors, cells = _survey(stream, int.from_bytes(body[:4], "little"))
                sheets.append(errors)
                area += cells
                check_area(area)
        return sheets
    except (struct.error, IndexError):
        raise InputError(DAMAGED) from None


def counting_from_1904(content: bytes) -> bytes:
    return content.replace(_DATE_MODE + b"\0\0", _DATE_MODE + b"\1\0", 1)


def _survey(stream: bytes, start: int) -> tuple[ErrorCells, int]:
    errors: ErrorCells = {}
    empty: ErrorCells = {}
    height = width = stated = count = formulas = 0
    for kind, body in _records(stream, start):
        count += 1
        if kind == _DIMENSIONS:  # Room is set aside for what this states.
            top, bottom, left, right = struct.unpack_from("<4H" if len(body) == 10 else "<2I2H", body)
            if top > bottom or left > right:
                raise InputError(DAMAGED)
            stated = max(stated, (bottom - top) * (right - left))
        elif kind in _VALUES:
            row, column = struct.unpack_from("<2H", body)
            last = int.from_bytes(body[-2:], "little") if kind == _NUMBERS else column
            height, width = max(height, row + 1), max(width, column + 1, last + 1)
            if kind == _FLAG and body[7]:
                errors[row, column] = _ERRORS.get(body[6], "#N/A")
            elif kind == _FORMULA:
                formulas += 1
                result = body[6] if body[12:14] == b"\xff\xff" else None  # else it is a number
                if result == _ERROR_RESULT:
                    errors[row, column] = _ERRORS.get(body[8], "#N/A")
                elif result == _EMPTY_RESULT:
                    empty[row, column] = UNCALCULATED
    if len(empty) == formulas:  # A program that cannot calculate stores an empty text as every result.
        errors |= empty
    return errors, max(height * width, stated, count)


def _records(stream: bytes, position: int) -> Iterator[tuple[int, bytes]]:
    while position + 4 <= len(stream):
        kind, size = struct.unpack_from("<2H", stream, position)
        if kind == _END:
            return
        yield kind, stream[position + 4 : position + 4 + size]
        position += 4 + size


def _workbook_stream(content: bytes) -> bytes:
    (power,) = struct.unpack_from("<H", content, 30)
    directory, small_table, more = struct.unpack_from("<I8xI4xI", content, 48)
    if power not in (9, 12):
        raise InputError(DAMAGED)
    size = 1 << power
    sectors = content[size:]
    index = list(_numbers(content[76:512]))
    while more < _NO_SECTOR and len(index) <= len(sectors) // size:
        *listed, more = _numbers(sectors[more * size : (more + 1) * size]) or (_NO_SECTOR,)
        index += listed
    table = _numbers(b"".join(sectors[n * size : (n + 1) * size] for n in index if n < _NO_SECTOR))
    entries = _chain(sectors, size, table, directory)
    for at in range(0, len(entries), 128):
        if entries[at : at + 64].decode("utf-16-le", "replace").split("\0")[0] in ("Workbook", "Book"):
            first, length = struct.unpack_from("<2I", entries, at + 116)
            if length >= _SMALL_STREAM:
                return _chain(sectors, size, table, first)[:length]
            small = _chain(sectors, size, table, struct.unpack_from("<I", entries, 116)[0])
            return _chain(small, _SMALL_SECTOR, _numbers(_chain(sectors, size, table, small_table)), first)
    raise InputError(DAMAGED)


def _chain(sectors: bytes, size: int, table: Sequence[int], sector: int) -> bytes:
    parts: dict[int, bytes] = {}
    while sector < _NO_SECTOR:
        if sector in parts:
            raise InputError(DAMAGED)
        parts[sector] = sectors[sector * size : (sector + 1) * size]
        sector = table[sector]
    return b"".join(parts.values())


def _numbers(data: bytes) -> tuple[int, ...]:
    return struct.unpack_from(f"<{len(data) // 4}I", data)
