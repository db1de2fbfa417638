import pytest

from scenarios.blank_workbook import blank_workbook
from scenarios.errors import InputError
from scenarios.reading.files import Upload
from scenarios.reading.load import load
from scenarios.reading.sheets.workbooks.reader import worksheets
from scenarios.reading.tables.headers import station_table
from tests.scenarios.plant_files import rewritten, xlsx


def test_the_blank_workbook_filled_in():
    blank = Upload("line.xlsx", blank_workbook())
    with pytest.raises(InputError, match="no stations below the header"):
        load(blank)
    typed = [["Saw", 45, "", 190, 10, 12, 2, 1.5, 2, 40, 2, 14, 900, 3, "L4"], ["Mill", "", 75]]
    rows = ""
    for number, values in enumerate(typed, 2):
        cells = [
            f'<c r="{letter}{number}" t="{"str" if isinstance(value, str) else "n"}"><v>{value}</v></c>'
            for letter, value in zip("ABCDEFGHIJKLMNO", values, strict=False)
        ]
        rows += f'<row r="{number}">{"".join(cells)}</row>'
    scenario = load(rewritten(blank, "xl/worksheets/sheet1.xml", b"</row>", f"</row>{rows}".encode()))
    buffer = {"size": 12, "min": 2, "max": 40, "step": 2, "cost": 14, "fixed_cost": 900, "holding_cost": 3}
    saw = {"name": "Saw", "cycle_time": "45 s", "mttf": 190, "mttr": 10, "count": 2, "buffer": buffer}
    stations = [saw | {"repair": {"lognormal": 1.5}}, {"name": "Mill", "rate": "75/h"}]
    assert scenario == load({"lines": [{"name": "L4", "stations": stations}]})
    assert scenario.source.warnings == ()


def test_every_column_of_the_blank_workbook_is_known():
    table = station_table(worksheets(blank_workbook()), None)
    assert len(table.columns) > 35 and not table.ignored


def test_the_blank_workbook_takes_conveyors_and_packs():
    headers = station_table(worksheets(blank_workbook()), None).headers
    filler = {"Station": "Filler", "Rate (pcs/h)": 24000, "Conveyor length (m)": 30, "Units per metre": 60}
    filler |= {"Belt speed (m/s)": 0.4, "Max length (m)": 55, "Cost per metre": 900}
    packer = {"Station": "Packer", "Rate (pcs/h)": 1100, "Pack size": 24}
    rows = [[row.get(header, "") for header in headers] for row in (filler, packer)]
    (line,) = load(xlsx(Stations=[headers, *rows])).lines
    (belt,) = line.buffers
    assert (belt.size, belt.max, belt.cost, belt.speed, line.stations[1].takes) == (1800, 3300, 15, 24, 24)
