"""What the workbook library leaves out of an ods file: merged cells, and formulas that have no result."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from scenarios.reading.sheets.cells import UNCALCULATED

Merge = tuple[int, int, int]  # its top row, its column and its bottom row

_TAG = re.compile(rb"<table:(table|table-row|table-cell|covered-table-cell)(?=[\s/>])([^<>]*)>")
_REPEATS = re.compile(rb"""-repeated\s*=\s*["']\+?(\d+)""")
_SPANS = re.compile(rb"""number-rows-spanned\s*=\s*["']\+?(\d{1,9})""")
_ERROR = re.compile(rb'office:string-value=""(?= calcext:value-type="error")')
_NO_RESULT = re.compile(
    rb"<table:table-cell(?=[^<>]*:formula=)(?![^<>]*office:(?:\w+-)?value=)"
    rb"(?=[^<>]*(?:/>|></table:table-cell>))([^<>]*)"
)
_VALUE_TYPE = re.compile(rb'\s\w+:value-type="\w*"')


class Tag(NamedTuple):
    """The start of a table, a row or a cell, which stands for `times` of them."""

    position: int
    kind: bytes
    attributes: bytes
    times: int


def tags(xml: bytes) -> Iterator[Tag]:
    for tag in _TAG.finditer(xml):
        repeated = _REPEATS.search(tag[2])
        yield Tag(tag.start(), tag[1], tag[2], int(repeated[1].lstrip(b"0")[:15] or b"0") if repeated else 1)


def with_flaws_as_text(xml: bytes) -> bytes:
    """Errors and missing results would otherwise be read as empty cells."""
    marked = b'<table:table-cell office:value-type="string" office:string-value="%s"' % UNCALCULATED.encode()
    return _NO_RESULT.sub(lambda cell: marked + _VALUE_TYPE.sub(b"", cell[1]), _ERROR.sub(b"", xml))


def merges(xml: bytes) -> list[list[Merge]]:
    """For each sheet, the cells that are merged down over several rows."""
    sheets: list[list[Merge]] = []
    row = next_row = column = 0
    for tag in tags(xml) if _SPANS.search(xml) else ():
        if tag.kind == b"table":
            sheets.append([])
            next_row = 0
        elif tag.kind == b"table-row":
            row, next_row, column = next_row, next_row + tag.times, 0
        else:
            if sheets and (span := _SPANS.search(tag.attributes)):
                sheets[-1].append((row, column, row + int(span[1]) - 1))
            column += tag.times
    return sheets
