import io

import pytest
import xlsxwriter

from scenarios.reading.files import Upload
from scenarios.reading.load import load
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


def formatted(*rows):
    """An xlsx file of these rows, whose cells are each a value and its format."""
    stream = io.BytesIO()
    with xlsxwriter.Workbook(stream, {"in_memory": True}) as book:
        sheet = book.add_worksheet()
        for row, cells in enumerate(rows):
            for column, (value, code) in enumerate(cells):
                sheet.write(row, column, value, book.add_format({"num_format": code}))
    return Upload("plant.xlsx", stream.getvalue())


def test_an_xlsx_cell_with_a_percent_sign_is_the_text_that_it_shows():
    shown = {
        (0.02, 9): "2%",
        (0.0215, 10): "2.15%",
        (0.07, "0.0%"): "7%",
        (0.01125, "0%"): "1.1250%",
        (-1.5, '[>0]0.0 %;[Red]-0.0 %;"-"'): "-150%",
        (0.5, '0.0" %"'): "0.5%",
        (2, "0\\%"): "2%",
        (0.02, "0.00_%"): 0.02,
        (0.02, "0.00"): 0.02,
        ("none", 9): "none",
        (True, 9): "True",
        ("=1/8", 9): UNCALCULATED,
    }
    assert rows(formatted(shown).content) == [list(shown.values())]


def test_percentages_in_formulas_and_merged_cells_but_not_in_conditional_formats():
    stream = io.BytesIO()
    with xlsxwriter.Workbook(stream, {"in_memory": True}) as book:
        sheet = book.add_worksheet()
        percent = book.add_format({"num_format": 9})
        sheet.merge_range("A1:A2", 0.22, percent)
        sheet.write_formula("B1", "=1/8", percent, 0.125)
        sheet.write("B2", 0.5, book.add_format({"num_format": "0.000"}))
        rule = {
            "type": "cell",
            "criteria": ">",
            "value": 1,
            "format": book.add_format({"num_format": "0.0%"}),
        }
        sheet.conditional_format("B2", rule)
    file = rewritten(
        Upload("a.xlsx", stream.getvalue()), "xl/worksheets/sheet1.xml", b'"A1" s', b'"A1" t="n" s'
    )
    assert rows(file.content) == [["22%", "12.5%"], ["22%", 0.5]]


def test_percentages_in_each_kind_of_xls_record():
    assert rows(stored("percentages.xls").content)[1:] == [
        ["", "2%", "50%", "100%", "-3%", 7],
        ["", "2.15%", "", "1.1250%", "", "2.5%"],
        ["", "12.5%", 0.25, "n/a", "", ""],
    ]


def test_percentages_in_ods():
    cell = b'<table:table-cell office:value="0.0215" office:value-type="percentage"'
    cells = cell + b' table:number-columns-repeated="2"/>' + cell + b"><text:p>2%</text:p></table:table-cell>"
    row = b"<table:table-row>"
    file = rewritten(stored("stations.ods"), "content.xml", row, row + cells + b"</table:table-row>" + row)
    assert rows(file.content)[0][:3] == ["2.15%"] * 3


@pytest.mark.parametrize(
    ("header", "shares", "field", "expected"),
    [
        ("Scrap %", [0.02, 0.22], "scrap", [0.02, 0.22]),
        ("Yield (%)", [0.98, 0.99125], "scrap", [0.02, 0.00875]),
        ("Availability %", [0.9, 0.96], "mttf", [45, 120]),
    ],
)
def test_a_column_of_percentages_is_read_as_shown(header, shares, field, expected):
    headers = [(name, 0) for name in ("Station", "Rate (/min)", "MTTR (min)", header, "MTBF (min)")]
    body = [
        [(name, 0), (1, 0), (5, 0), (share, 9), (50, 0)] for name, share in zip("AB", shares, strict=True)
    ]
    width = {"scrap": 5, "mttf": 4}[field]
    scenario = load(formatted(*(row[:width] for row in [headers, *body])), time_unit="min")
    assert [getattr(station, field) for station in scenario.lines[0].stations] == pytest.approx(expected)
