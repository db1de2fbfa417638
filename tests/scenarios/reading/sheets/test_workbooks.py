import io

import pytest
import xlsxwriter

from scenarios.reading.files import Upload
from scenarios.reading.sheets.cells import UNCALCULATED
from scenarios.reading.sheets.workbooks.reader import worksheets
from tests.scenarios.plant_files import INPUTS, rewritten, stored

DAYS = [0.5, 1.25, 59.5, 60.5, 61.5, 2000]
AS_HOURS = ["12:00:00", "30:00:00", "1428:00:00", "1452:00:00", "1476:00:00", "48000:00:00"]


def rows(content):
    return list(worksheets(content)[0].rows())


def written(date_1904=False):
    stream = io.BytesIO()
    with xlsxwriter.Workbook(stream, {"in_memory": True, "date_1904": date_1904}) as book:
        sheet = book.add_worksheet()
        sheet.write_row(0, 0, DAYS, book.add_format({"num_format": "h:mm"}))
        sheet.write_formula(1, 0, "=1+1")
        sheet.write_formula(1, 1, "=1+2", None, 3)
    return stream.getvalue()


@pytest.mark.parametrize(
    "content",
    [written(), written(date_1904=True), stored("lengths.xls").content],
    ids=["1900", "1904", "xls"],
)
def test_long_lengths_and_formulas_without_a_result(content):
    lengths, formulas = rows(content)
    assert (lengths, formulas[0]) == (AS_HOURS, UNCALCULATED)


def test_a_result_that_was_calculated_stands_even_if_it_is_0():
    assert rows(written())[1][1] == 3
    saved_again = rewritten(Upload("a.xlsx", written()), "xl/workbook.xml", b' fullCalcOnLoad="1"', b"")
    assert rows(saved_again.content)[1][:2] == [0, 3]


def test_ods_merges_count_repeated_rows_and_columns_and_a_formula_needs_its_result():
    file = Upload("a.ods", (INPUTS.parent / "exports" / "merged_cells.ods").read_bytes())
    row = b"<table:table-row>"
    formula = b'<table:table-cell table:formula="of:=1+1"/>'
    above = b'<table:table-row table:number-rows-repeated="2">' + formula + b"</table:table-row>"
    found = rows(rewritten(file, "content.xml", row, above + row).content)
    assert found[0][0] == UNCALCULATED
    assert [cells[2:4] for cells in found[3:]] == [[1800, 90], [1080, 45], [1080, 45], [2520, 30]]
