"""xls workbooks, searched for errors, percentages and sheets that are too large to lay out.

An xls file is a compound file ([MS-CFB]) with a stream of records ([MS-XLS]) in it.
"""

import struct
from collections.abc import Iterator, Sequence
from typing import Any

from scenarios.errors import InputError
from scenarios.reading.sheets.cells import UNCALCULATED
from scenarios.reading.sheets.workbooks.archives import DAMAGED
from scenarios.reading.sheets.workbooks.extents import check_area
from scenarios.reading.sheets.workbooks.percentages import percent_factors, percentage

Texts = dict[tuple[int, int], str]  # by row and column

_NO_SECTOR = 0xFFFFFFFA
_SMALL_STREAM = 4096
_SMALL_SECTOR = 64
# The kinds of record: those of the workbook, and those of a sheet.
_END, _PASSWORD, _SHEET, _STYLE, _FORMAT = 0x0A, 0x2F, 0x85, 0xE0, 0x41E
_FORMULA, _PACKED_ROW, _DIMENSIONS, _NUMBER, _FLAG, _PACKED = 0x06, 0xBD, 0x200, 0x203, 0x205, 0x27E
_VALUES = {_FORMULA, _PACKED_ROW, _NUMBER, _FLAG, _PACKED, 0xD6, 0xFD, 0x204}
_DATE_MODE = struct.pack("<2H", 0x22, 2)  # the head of the record that holds 0 for 1900, or 1 for 1904
_ERROR_RESULT = 2
_EMPTY_RESULT = 3
_ERRORS = {0x00: "#NULL!", 0x07: "#DIV/0!", 0x0F: "#VALUE!", 0x17: "#REF!", 0x1D: "#NAME?", 0x24: "#NUM!"}


def cell_texts(content: bytes) -> list[Texts]:
    """Return each sheet's errors and percentages as text. Refuse sheets that together span too many cells."""
    try:
        stream = _workbook_stream(content)
        records = list(_records(stream, 0))
        formats = [int.from_bytes(body[2:4], "little") for kind, body in records if kind == _STYLE]
        factors = percent_factors(formats, dict(_format(body) for kind, body in records if kind == _FORMAT))
        sheets = []
        area = 0
        for kind, body in records:
            if kind == _PASSWORD:
                raise InputError(DAMAGED)
            if kind == _SHEET:
                texts, cells = _survey(stream, int.from_bytes(body[:4], "little"), factors)
                sheets.append(texts)
                area += cells
                check_area(area)
        return sheets
    except (struct.error, IndexError):
        raise InputError(DAMAGED) from None


def counting_from_1904(content: bytes) -> bytes:
    return content.replace(_DATE_MODE + b"\0\0", _DATE_MODE + b"\1\0", 1)


def _format(body: bytes) -> tuple[int, str]:
    """Return a format's number and its code."""
    (number,) = struct.unpack_from("<H", body)
    if body[3:5] == b"\0\1":  # It has two bytes a character.
        return number, body[5:].decode("utf-16-le", "replace")
    return number, body[3:].decode("latin-1")


def _survey(stream: bytes, start: int, factors: dict[int, int]) -> tuple[Texts, int]:
    """Return a sheet's texts, and the number of cells that the workbook library will make room for."""
    texts: Texts = {}
    empty: Texts = {}
    height = width = stated = count = formulas = 0
    for kind, body in _records(stream, start):
        count += 1
        if kind == _DIMENSIONS:
            layout = {10: "<4H"}.get(len(body), "<2I2H")  # Excel 95 has shorter row numbers.
            top, bottom, left, right = struct.unpack_from(layout, body)
            if top > bottom or left > right:
                raise InputError(DAMAGED)
            stated = max(stated, (bottom - top) * (right - left))
        elif kind in _VALUES:
            row, column = struct.unpack_from("<2H", body)
            height = max(height, row + 1)
            width = max(width, column + 1)
            if kind == _PACKED_ROW:
                width = max(width, int.from_bytes(body[-2:], "little") + 1)
            formulas += kind == _FORMULA
            if kind == _FLAG and body[7]:
                texts[row, column] = _ERRORS.get(body[6], "#N/A")
            elif kind == _FORMULA and body[12:14] == b"\xff\xff":  # Its result is no number.
                if body[6] == _ERROR_RESULT:
                    texts[row, column] = _ERRORS.get(body[8], "#N/A")
                elif body[6] == _EMPTY_RESULT:
                    empty[row, column] = UNCALCULATED
            elif factors:
                for place, (style, value) in enumerate(_styled_values(kind, body), column):
                    if style in factors:
                        texts[row, place] = percentage(factors[style] * value)
    if len(empty) == formulas:  # A program that cannot calculate stores an empty text as every result.
        texts |= empty
    return texts, max(height * width, stated, count)


def _styled_values(kind: int, body: bytes) -> Iterator[tuple[Any, ...]]:
    """Yield the style and the value of each number in a record."""
    if kind in (_NUMBER, _FORMULA):
        yield struct.unpack_from("<Hd", body, 4)
    elif kind in (_PACKED, _PACKED_ROW):
        for at in range(4, len(body) - 5, 6):
            style, packed = struct.unpack_from("<Hi", body, at)
            value = packed >> 2
            if not packed & 2:  # It is not a whole number, but the upper half of a double.
                (value,) = struct.unpack("<d", struct.pack("<4xi", packed & ~3))
            if packed & 1:
                value /= 100
            yield style, value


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
