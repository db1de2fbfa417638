"""What the workbook library leaves out of an ods file: merged cells, errors, missing results and percent signs."""

import re
from collections.abc import Iterator

from scenarios.reading.sheets.cells import UNCALCULATED
from scenarios.reading.sheets.workbooks.percentages import percentage

Merge = tuple[int, int, int]  # its top row, its column and its bottom row

_TAG = re.compile(rb"<table:(table|table-row|table-cell|covered-table-cell)(?=[\s/>])([^<>]*)>")
_REPEATS = re.compile(rb"""-repeated\s*=\s*["']\+?(\d+)""")
_SPANS = re.compile(rb"""number-rows-spanned\s*=\s*["']\+?(\d{1,9})""")
_ERROR = re.compile(rb'office:string-value=""(?= calcext:value-type="error")')
_NO_RESULT = re.compile(
    rb"<table:table-cell(?=[^<>]*:formula=)(?![^<>]*office:(?:\w+-)?value=)"
    rb"(?=[^<>]*(?:/>|></table:table-cell>))([^<>]*)"
)
_PERCENTAGE = re.compile(
    rb"""<table:table-cell(?=[^<>]*office:value-type=["']percentage)"""
    rb"""(?=[^<>]*office:value=["']([^"'<>]+))([^<>]*)"""
)
_VALUE = re.compile(rb"""\s\w+:value(?:-type)?=["'][^"']*["']""")


def tags(xml: bytes) -> Iterator[tuple[int, bytes, bytes, int]]:
    """Yield the position, kind and attributes of each table, row and cell, and how many of them it stands for."""
    for tag in _TAG.finditer(xml):
        times = 1
        if repeated := _REPEATS.search(tag[2]):
            times = whole_number(repeated[1])
        yield tag.start(), tag[1], tag[2], times


def whole_number(digits: bytes) -> int:
    return int(digits.lstrip(b"0")[:15] or b"0")


def with_texts(xml: bytes) -> bytes:
    """Turn errors, missing results and percentages into cells of text."""
    xml = _NO_RESULT.sub(lambda cell: _text_cell(UNCALCULATED, cell[1]), _ERROR.sub(b"", xml))
    if b"percentage" in xml:
        xml = _PERCENTAGE.sub(lambda cell: _text_cell(percentage(100 * float(cell[1])), cell[2]), xml)
    return xml


def _text_cell(text: str, attributes: bytes) -> bytes:
    start = f'<table:table-cell office:value-type="string" office:string-value="{text}"'
    return start.encode() + _VALUE.sub(b"", attributes)


def merges(xml: bytes) -> list[list[Merge]]:
    """For each sheet, the cells that are merged down over several rows."""
    if not _SPANS.search(xml):
        return []
    sheets: list[list[Merge]] = []
    row = next_row = column = 0
    for _, kind, attributes, times in tags(xml):
        if kind == b"table":
            sheets.append([])
            next_row = 0
        elif kind == b"table-row":
            row = next_row
            next_row += times
            column = 0
        else:
            if sheets and (span := _SPANS.search(attributes)):
                sheets[-1].append((row, column, row + int(span[1]) - 1))
            column += times
    return sheets
