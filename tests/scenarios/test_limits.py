"""Small files that would expand without bound, and large ones against lowered limits."""

import struct

import pytest

from scenarios import limits
from scenarios.errors import InputError
from scenarios.reading.documents import parse_json
from scenarios.reading.files import Upload
from scenarios.reading.fit import fit
from scenarios.reading.load import load
from tests.scenarios.plant_files import INPUTS, csv, rewritten, stored, xlsx

SHEET = "xl/worksheets/sheet1.xml"
ROWS = [["Station", "Cycle time (s)"], ["Saw", 45]]


def test_aliases_count_as_expanded():
    levels = [f"a{n}: &a{n} [{', '.join([f'*a{n - 1}'] * 10)}]" for n in range(1, 12)]
    with pytest.raises(InputError, match="limit of 1,000,000, with aliases expanded"):
        load(Upload("a.yaml", "\n".join(["a0: &a0 x", *levels]).encode()))


@pytest.mark.parametrize("depth", [40, 100_000])
def test_nesting(depth):
    content = b"[" * depth + b"]" * depth
    with pytest.raises(InputError, match=r"nested deeper|maximum nesting"):
        load(Upload("a.yaml", content))
    with pytest.raises(InputError, match="nested deeper"):
        parse_json(content)


def test_a_workbook_that_unzips_too_far(monkeypatch):
    monkeypatch.setattr(limits, "MAX_UNZIPPED_BYTES", limits.MEGABYTE)
    file = rewritten(xlsx(Line=ROWS), SHEET, b"<sheetData>", b" " * 2_000_000 + b"<sheetData>")
    assert len(file.content) < 20_000
    with pytest.raises(InputError, match="unzips past the limit of 1 MB"):
        load(file)


def test_one_text_shared_by_many_cells(monkeypatch):
    monkeypatch.setattr(limits, "MAX_UNZIPPED_BYTES", limits.MEGABYTE)
    with pytest.raises(InputError, match="text expands past the limit"):
        load(xlsx(Line=[["x" * 30_000]] * 50))


def test_sheets_that_span_too_many_cells():
    far_xlsx = rewritten(xlsx(Line=ROWS), SHEET, b'r="B2"', b'r="XFD1048576"')
    empty = b'"1048000"><table:table-cell '
    far_ods = rewritten(stored("stations.ods"), "content.xml", empty, empty + b'office:value="1" ')
    text_at_a1 = struct.pack("<4H", 0xFD, 10, 0, 0)
    far = struct.pack("<4H", 0xFD, 10, 65535, 65535)
    far_xls = Upload("a.xls", stored("stations.xls").content.replace(text_at_a1, far, 1))
    for file in (far_xlsx, far_ods, far_xls):
        with pytest.raises(InputError, match="spans more than the limit"):
            load(file)


@pytest.mark.parametrize(
    ("limit", "value", "read", "name", "message"),
    [
        ("MAX_FILE_BYTES", 100, load, "stations.csv", "larger than the limit"),
        ("MAX_TABLE_ROWS", 3, load, "stations.csv", "more rows than the limit of 3"),
        ("MAX_COLUMNS", 3, load, "stations.csv", "more columns than the limit of 3"),
        ("MAX_SHEETS", 2, load, "stations.xls", "limit of 2 sheets"),
        ("MAX_LOG_ROWS", 50, fit, "stops_overlapping.csv", "more rows than the limit of 50"),
        ("MAX_LOG_MACHINES", 1, fit, "stops_overlapping.csv", "more machines than the limit of 1"),
    ],
)
def test_lowered_limits(monkeypatch, limit, value, read, name, message):
    monkeypatch.setattr(limits, limit, value)
    with pytest.raises(InputError, match=message):
        read(INPUTS / name)


def test_stations_up_to_the_limit():
    rows = ["Station,Cycle time (s)", *(f"S{n},45" for n in range(limits.MAX_STATIONS + 1))]
    assert len(load(csv("|".join(rows[:-1]))).lines[0].stations) == limits.MAX_STATIONS
    with pytest.raises(InputError, match=f"limit of {limits.MAX_STATIONS}"):
        load(csv("|".join(rows)))
