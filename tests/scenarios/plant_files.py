"""Invented files for the readers' tests, made in memory."""

import datetime as dt
import io
from pathlib import Path
from typing import Any
from zipfile import ZIP_DEFLATED, ZipFile

import xlsxwriter

from scenarios.reading.files import Upload

INPUTS = Path(__file__).parents[1] / "data" / "inputs"

_FORMATS = {
    dt.datetime: "yyyy-mm-dd hh:mm:ss",
    dt.date: "dd.mm.yyyy",
    dt.time: "h:mm",
    dt.timedelta: "[h]:mm",
}


def csv(text: str, encoding: str = "utf-8") -> Upload:
    """A bar ends a row."""
    return Upload("plant.csv", text.replace("|", "\n").encode(encoding))


def xlsx(**sheets: list[list[Any]]) -> Upload:
    stream = io.BytesIO()
    with xlsxwriter.Workbook(stream, {"in_memory": True}) as book:
        formats = {kind: book.add_format({"num_format": form}) for kind, form in _FORMATS.items()}
        for name, rows in sheets.items():
            sheet = book.add_worksheet(name)
            for row, cells in enumerate(rows):
                for column, cell in enumerate(cells):
                    sheet.write(row, column, cell, formats.get(type(cell)))
    return Upload("plant.xlsx", stream.getvalue())


def rewritten(file: Upload, part: str, old: bytes, new: bytes) -> Upload:
    """A zipped workbook with the first `old` in one of its parts replaced."""
    stream = io.BytesIO()
    with ZipFile(io.BytesIO(file.content)) as source, ZipFile(stream, "w", ZIP_DEFLATED) as copy:
        assert old in source.read(part)
        for name in source.namelist():
            content = source.read(name)
            copy.writestr(name, content.replace(old, new, 1) if name == part else content)
    return Upload(file.name, stream.getvalue())


def stored(name: str) -> Upload:
    return Upload(name, (INPUTS / name).read_bytes())
