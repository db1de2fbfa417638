"""Zipped workbooks, checked before the workbook library sees them.

That library lays each sheet out as a full rectangle, and running out of memory there ends the process. It
also reads an error such as #DIV/0! as an empty cell, which would turn a broken MTBF into 'never stops'.
"""

import html
import io
import re
import zipfile
import zlib
from functools import partial

from scenarios import limits
from scenarios.errors import InputError
from scenarios.reading.sheets.cells import UNCALCULATED
from scenarios.reading.sheets.workbooks import opendocument
from scenarios.reading.sheets.workbooks.extents import check_ods, check_shared_text, check_xlsx
from scenarios.reading.sheets.workbooks.percentages import percent_factors, percentage

DAMAGED = "the workbook is damaged or has a password. Open it in a spreadsheet and save it again as xlsx."

_MOST_PARTS = 10_000
_PARTS_READ = (".xml", ".rels", "mimetype")
_XLSX_ERROR = re.compile(rb't="e"(?=[^<>]{0,200}>)')
_FORMULA = rb'<c (r="\w+")(?![^<>]*t="str")[^<>]*><f(?:[^<>]*/>|[^<>]*>[^<]*</f>)'
_NO_RESULT = re.compile(_FORMULA + rb"(?:<v ?/>|<v></v>)?</c>")
# A program that cannot calculate stores 0 as each result, and asks for the workbook to be calculated on opening.
_NO_RESULT_OR_ZERO = re.compile(_FORMULA + rb"(?:<v ?/>|<v>0?</v>)?</c>")
_CALCULATE_ON_OPENING = re.compile(rb"""fullCalcOnLoad=["'](?:1|true)""")
_PROPERTIES = re.compile(rb"<((?:\w+:)?)workbookPr\b[^<>]*/>")
_SHEET_LIST = re.compile(rb"<((?:\w+:)?)sheets>")
_FORMAT = re.compile(
    rb"""<(?:\w+:)?numFmt(?=[^<]*?numFmtId=["'](\d+))(?=[^<]*?formatCode=(["'])([^<]*?)\2)"""
)
_SECOND_CHOICE = re.compile(rb"<mc:Fallback>.*?(?:</mc:Fallback>|\Z)", re.DOTALL)  # It repeats a style.
_STYLE = re.compile(rb"""<(?:\w+:)?xf\b(?:[^<>]*numFmtId=["'](\d+))?""")
# A number in one of some styles. The groups are its tag, its style, any formula, and the number.
_NUMBER_CELL = (
    rb"""(<(?:\w+:)?c(?=[^<>]* s=["'](%s)["'])(?![^<>]* t=["'][^n])[^<>]*+)"""
    rb"(>\s*(?:<(?:\w+:)?f\b[^<>]*+>[^<]*+(?:</(?:\w+:)?f>\s*)?)?<(?:\w+:)?v>)([^<]+)"
)


def vetted(content: bytes, from_1904: bool = False) -> tuple[bytes, list[list[opendocument.Merge]] | None]:
    """Return a copy of an xlsx or ods file with errors and percentages as text, and an ods file's merged cells.

    With `from_1904` the copy counts its dates from that year, whatever the file does.
    """
    copy = io.BytesIO()
    merges = None
    try:
        parts = _parts(content)
        check_shared_text(parts)
        book = _part(parts, "workbook.xml")
        factors = _percent_styles(_part(parts, ("xl/styles.xml", "xl\\styles.xml")))
        with zipfile.ZipFile(copy, "w") as archive:
            while parts:
                name, xml = parts.popitem()
                if name.casefold() == "content.xml":
                    check_ods(xml)
                    merges = opendocument.merges(xml)
                    xml = opendocument.with_texts(xml)
                elif xml is book and from_1904:
                    xml = _SHEET_LIST.sub(rb'<\1workbookPr date1904="1"/>\g<0>', _PROPERTIES.sub(b"", xml))
                elif b"sheetData" in xml:
                    xml = _with_texts(xml, book, factors)
                    check_xlsx(xml)
                archive.writestr(name, xml)
    except InputError:
        raise
    except (zipfile.BadZipFile, zlib.error, RuntimeError, EOFError, OSError, ValueError):
        raise InputError(DAMAGED) from None
    return copy.getvalue(), merges


def _with_texts(sheet: bytes, book: bytes, factors: dict[int, int]) -> bytes:
    """Turn an xlsx sheet's errors, missing results and percentages into cells of text."""
    sheet = _XLSX_ERROR.sub(b't="str"', sheet)
    if b"<f" in sheet:
        no_result = _NO_RESULT
        if _CALCULATE_ON_OPENING.search(book):
            no_result = _NO_RESULT_OR_ZERO
        sheet = no_result.sub(rb'<c \1 t="str"><v>%s</v></c>' % UNCALCULATED.encode(), sheet)
    if factors:
        styles = b"|".join(b"%d" % style for style in factors)
        sheet = re.sub(_NUMBER_CELL % styles, partial(_as_shown, factors), sheet)
    return sheet


def _as_shown(factors: dict[int, int], cell: re.Match[bytes]) -> bytes:
    tag = cell[1].replace(b't="n"', b"").replace(b"t='n'", b"")
    return tag + b' t="str"' + cell[3] + percentage(factors[int(cell[2])] * float(cell[4])).encode()


def _percent_styles(styles: bytes) -> dict[int, int]:
    # A format that follows the cells' styles belongs to conditional formatting.
    before, _, rest = _SECOND_CHOICE.sub(b"", styles).partition(b"cellXfs")
    codes = {int(n): html.unescape(code.decode(errors="replace")) for n, _, code in _FORMAT.findall(before)}
    return percent_factors([int(n or 0) for n in _STYLE.findall(rest)], codes)


def _part(parts: dict[str, bytes], ending: str | tuple[str, ...]) -> bytes:
    return next((xml for name, xml in parts.items() if name.casefold().endswith(ending)), b"")


def _parts(content: bytes) -> dict[str, bytes]:
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        names = {name.casefold().replace("\\", "/") for name in archive.namelist()}
        if not names & {"xl/workbook.xml", "content.xml"}:
            raise InputError("this is not an xlsx or ods workbook. Unzip it, or save the sheet as xlsx.")
        members = [part for part in archive.infolist() if part.filename.casefold().endswith(_PARTS_READ)]
        if sum(part.file_size for part in members) > limits.MAX_UNZIPPED_BYTES or len(names) > _MOST_PARTS:
            limit = limits.MAX_UNZIPPED_BYTES // limits.MEGABYTE
            raise InputError(f"the workbook unzips past the limit of {limit} MB. Save the sheet as CSV.")
        if any(part.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED) for part in members):
            raise InputError(DAMAGED)
        parts = {}
        for part in members:
            with archive.open(part) as stream:  # The stated size may be false: read no further.
                parts[part.filename] = stream.read(part.file_size)
        return parts
