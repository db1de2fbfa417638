"""Zipped workbooks, checked before the workbook library sees them.

That library lays each sheet out as a full rectangle, and running out of memory there ends the process. It
also reads an error such as #DIV/0! as an empty cell, which would turn a broken MTBF into 'never stops'.
"""

import io
import re
import zipfile
import zlib
from typing import NamedTuple

from scenarios import limits
from scenarios.errors import InputError
from scenarios.reading.sheets.cells import UNCALCULATED
from scenarios.reading.sheets.workbooks import opendocument
from scenarios.reading.sheets.workbooks.extents import check_ods, check_shared_text, check_xlsx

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


class Archive(NamedTuple):
    content: bytes
    ods_merges: list[list[opendocument.Merge]] | None  # None for xlsx, whose merges the library gives


def vetted(content: bytes, from_1904: bool = False) -> Archive:
    """A copy of an xlsx or ods file that is within the limits and holds its error cells as text.

    With `from_1904` the copy counts its dates from that year, whatever the file does.
    """
    try:
        parts = _parts(content)
    except InputError:
        raise
    except (zipfile.BadZipFile, zlib.error, RuntimeError, EOFError, OSError, ValueError):
        raise InputError(DAMAGED) from None
    check_shared_text(parts)
    book = next((xml for name, xml in parts.items() if name.casefold().endswith("workbook.xml")), b"")
    no_result = _NO_RESULT_OR_ZERO if _CALCULATE_ON_OPENING.search(book) else _NO_RESULT
    copy, merges = io.BytesIO(), None
    with zipfile.ZipFile(copy, "w") as archive:
        while parts:
            name, xml = parts.popitem()
            if name.casefold() == "content.xml":
                check_ods(xml)
                xml, merges = opendocument.with_flaws_as_text(xml), opendocument.merges(xml)
            elif xml is book and from_1904:
                xml = _SHEET_LIST.sub(rb'<\1workbookPr date1904="1"/>\g<0>', _PROPERTIES.sub(b"", xml))
            elif b"sheetData" in xml:
                xml = _XLSX_ERROR.sub(b't="str"', xml)
                if b"<f" in xml:
                    xml = no_result.sub(rb'<c \1 t="str"><v>%s</v></c>' % UNCALCULATED.encode(), xml)
                check_xlsx(xml)
            archive.writestr(name, xml)
    return Archive(copy.getvalue(), merges)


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
