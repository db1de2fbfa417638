"""Zipped workbooks, checked before the workbook library sees them.

That library lays each sheet out as a full rectangle, and running out of memory there ends the process. It
also reads an error such as #DIV/0! as an empty cell, which would turn a broken MTBF into 'never stops'.
"""

import io
import re
import zipfile
import zlib

from scenarios import limits
from scenarios.errors import InputError
from scenarios.reading.sheets.extents import check_ods, check_shared_text, check_xlsx

DAMAGED = "the workbook is damaged or has a password. Open it in a spreadsheet and save it again as xlsx."

_MOST_PARTS = 10_000
_PARTS_READ = (".xml", ".rels", "mimetype")
_XLSX_ERROR = re.compile(rb't="e"(?=[^<>]{0,200}>)')
_UNCALCULATED = re.compile(
    rb'<c (r="\w+")(?![^<>]*t="str")[^<>]*><f(?:[^<>]*/>|[^<>]*>[^<]*</f>)(?:<v ?/>|<v></v>)?</c>'
)
_ODS_ERROR = re.compile(rb'office:string-value=""(?= calcext:value-type="error")')


def vetted(content: bytes) -> bytes:
    """A copy of an xlsx or ods file that is within the limits and holds its error cells as text."""
    try:
        parts = _parts(content)
    except InputError:
        raise
    except (zipfile.BadZipFile, zlib.error, RuntimeError, EOFError, OSError, ValueError):
        raise InputError(DAMAGED) from None
    check_shared_text(parts)
    copy = io.BytesIO()
    with zipfile.ZipFile(copy, "w") as archive:
        while parts:
            name, xml = parts.popitem()
            if name.casefold() == "content.xml":
                check_ods(xml)
                xml = _ODS_ERROR.sub(b"", xml)
            elif b"sheetData" in xml:
                xml = _XLSX_ERROR.sub(b't="str"', xml)
                if b"<f" in xml:
                    xml = _UNCALCULATED.sub(rb'<c \1 t="str"><v>#UNCALCULATED</v></c>', xml)
                check_xlsx(xml)
            archive.writestr(name, xml)
    return copy.getvalue()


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
