"""How much memory the sheets of a zipped workbook would take, told from their XML."""

import re
from collections.abc import Iterator

from scenarios import limits
from scenarios.errors import InputError
from scenarios.reading.sheets.workbooks.opendocument import tags, whole_number

_CHUNK = 4_000_000
_PLACED = re.compile(rb"""\sr\s*=\s*["']([A-Za-z]+)(\d+)["'][^<>]*+(?<!/)>""")
_ROW_NUMBER = re.compile(rb"""row\s[^<>]{0,200}?\br\s*=\s*["'](\d+)""")
_UNPLACED = re.compile(rb"""<(?:\w+:)?c(?=[\s>/])(?! r=)(?![^<>]*\sr\s*=)""")
_ROW_END = re.compile(rb"</(?:\w+:)?row>")
_CELL_TAG = re.compile(rb"<(?:\w+:)?c[\s>/]")
_STRING_END = re.compile(rb"</(?:\w+:)?si>")
_STRING_USE = re.compile(rb"""t=["']s["'][^<>]{0,200}>\s*<(?:\w+:)?v>(\d{1,9})<""")
_ODS_SPACES = re.compile(rb"""text:c\s*=\s*["']\+?(\d+)""")


def check_xlsx(xml: bytes) -> None:
    height = width = 0
    for chunk in _chunks(xml):
        if places := _PLACED.findall(chunk):
            height = max(height, *map(whole_number, {row for _, row in places}))
            width = max(width, *map(_column, {column for column, _ in places}))
            check_area(height * width)
    if _UNPLACED.search(xml):  # Such a cell follows the one before it.
        rows = _ROW_END.split(xml)
        height = max(height, 0, *map(whole_number, _ROW_NUMBER.findall(xml))) + len(rows)
        check_area(height * (width + max(len(_CELL_TAG.findall(row)) for row in rows)))


def check_shared_text(parts: dict[str, bytes]) -> None:
    """Each cell gets its own copy of a text that the file holds once."""
    for name, xml in parts.items():
        if name.casefold().endswith("sharedstrings.xml"):
            texts = enumerate(_STRING_END.split(xml))
            long = {index: len(text) for index, text in texts if len(text) > 300}
            if long:
                uses = (use for part in parts.values() for use in _STRING_USE.finditer(part))
                _check_text(sum(long.get(int(use[1]), 0) for use in uses))


def check_ods(xml: bytes) -> None:
    """All sheets of an ods file are laid out at once, so they count together."""
    earlier = area = rows = repeats = columns = width = copies = 0
    size = sum(map(whole_number, _ODS_SPACES.findall(xml)))
    last = 0
    for position, kind, attributes, times in tags(xml):
        size += copies * max(0, position - last - 100)
        last = position
        copies = 0
        if kind == b"table":
            earlier += area
            area = rows = width = 0
        elif kind == b"table-row":
            rows += times
            repeats = times
            columns = 0
        else:
            columns += times
            if b"value" in attributes or b"formula" in attributes:
                width = max(width, columns)
                area = rows * width
                copies = repeats * times - 1
                check_area(earlier + area)
    _check_text(size + copies * (len(xml) - last))


def _chunks(xml: bytes) -> Iterator[bytes]:
    start = 0
    while start < len(xml):
        end = xml.find(b"<", start + _CHUNK)
        if end < 0:
            end = len(xml)
        yield xml[start:end]
        start = end


def _column(letters: bytes) -> int:
    return sum((letter - 64) * 26**power for power, letter in enumerate(letters.upper()[:8][::-1]))


def check_area(cells: int) -> None:
    if cells > limits.MAX_SHEET_CELLS:
        raise InputError(
            f"a sheet spans more than the limit of {limits.MAX_SHEET_CELLS:,} cells. "
            "Delete stray cells far from the table, or save the sheet as CSV."
        )


def _check_text(size: int) -> None:
    if size > limits.MAX_UNZIPPED_BYTES:
        limit = limits.MAX_UNZIPPED_BYTES // limits.MEGABYTE
        raise InputError(f"the workbook's text expands past the limit of {limit} MB. Save the sheet as CSV.")
