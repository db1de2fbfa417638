"""Each invented table beside the scenario that it should mean."""

import pytest
import yaml

from scenarios.errors import InputError
from scenarios.reading.languages.lexicon import languages
from scenarios.reading.load import load
from scenarios.reading.sheets.contents import Contents
from scenarios.reading.tables.vocabulary import VOCABULARY
from tests.scenarios.plant_files import csv, xlsx
from tests.scenarios.reading.tables.invented import line

HALL = """
currency: EUR
lines:
  - unit: cases
    observed: 20
    crews: {Operator: 1}
    stations:
      - {name: Filler, unit: bottles, rate: 600, mttf: 40, mttr: 2, stops: 85, crew: Operator,
         buffer: {size: 30 m, max: 55 m, cost: 900/m, per_metre: 60, speed: 0.4 m/s}}
      - name: Labeller
        unit: bottles
        rate: 680
        scrap: 0.5%
        failure_modes:
          - {mttf: 25, mttr: 1, life: {weibull: 0.8}, crew: Operator}
          - {name: change, every: 18000 cycles, mttr: 3, repair: constant, crew: Operator}
        buffer: {size: 900, travel_time: 45 s}
      - {name: Packer, takes: 24, rate: 30, mttf: 60, mttr: 2}
"""
HALL_COLUMNS = [
    ("Machine", "Filler", "Labeller", "Packer"),
    ("Speed (per min)", 600, 680, 30),
    ("Unit", "bottles", "", "cases"),
    ("MTBF (min)", 40, 25, 60),
    ("MTTR (min)", 2, 1, 2),
    ("Number of failures", 85, "", ""),
    ("Weibull shape", "", 0.8, ""),
    ("Pack size", "", "", 24),
    ("Reject rate (%)", "", 0.5, ""),
    ("Tool life (cycles)", "", 18000, ""),
    ("Change time (min)", "", 3, ""),
    ("Crew", "Operator", "operator", ""),
    ("Crew size", 1, "", ""),
    ("Buffer", "", 900, ""),
    ("Conveyor length (m)", 30, "", ""),
    ("Max length (m)", 55, "", ""),
    ("Units per metre", 60, "", ""),
    ("Belt speed (m/s)", 0.4, "", ""),
    ("Travel time (s)", "", 45, ""),
    ("Cost per metre (€)", 900, "", ""),
    ("Observed output (cases/h)", "", "", 1200),
]


def text(rows):
    return csv("|".join(",".join(map(str, row)) for row in rows))


@pytest.mark.parametrize("across", [False, True])
@pytest.mark.parametrize("file", [text, lambda rows: xlsx(Line=[["Invented line"], [], *rows])])
def test_a_bottling_line_down_the_rows_or_across_the_columns(file, across):
    scenario = load(file(HALL_COLUMNS if across else list(zip(*HALL_COLUMNS, strict=True))))
    assert scenario.to_dict() == load(yaml.safe_load(HALL)).to_dict()
    assert ["counted twice" in warning for warning in scenario.source.warnings] == [True]


def test_a_turned_table_is_told_of_as_the_user_sees_it():
    table = (
        "Figure,,Saw B2,Mill,Notes|Cycle time,s,45,48,|MTBF,min,190,114,2025|MTTR,min,10,6,|Owner,,Ann,Ben,"
    )
    reading = " ".join(" ".join(load(csv(table)).source.reading).split())
    assert "header in column A" in reading and "row 3 'MTBF' -> mttf, in min" in reading
    with pytest.raises(InputError, match="cell C3, station 'Saw B2', mttf: 'soon'"):
        load(csv(table.replace("190", "soon")))


@pytest.mark.parametrize(
    ("header", "cell"),
    [
        ("Ideal cycle (s)", 45),
        ("Std CT [sec]", 45),
        ("Tc (s)", 45),
        ("sec/part", 45),
        ("Seconds per piece", 45),
        ("Rate (parts per 8 h shift)", 640),
        ("Capacity (pcs/7.5h shift)", 600),
        ("Output per shift (450 min)", 600),
        ("Parts per 12-hour shift", 960),
        ("Leistung [Stk/8h-Schicht]", 640),
        ("Rate (pcs/8h)", 640),
        ("Parts/shift,Shift length (h)", "640,8"),
        ("Actual output (pcs/h)", 80),
        ("速度(件/小时)", 80),
    ],
)
def test_speeds(header, cell):
    assert line(f"Station,{header}|A,{cell}").stations[0].rate == pytest.approx(4 / 3)


@pytest.mark.parametrize(
    ("header", "cell"),
    [("Scrap", "2%"), ("Scrap", 0.02), ("Reject rate", 2), ("Scrap %", 2), ("Yield", 98), ("FPY", 0.98)],
)
def test_scrap(header, cell):
    assert line(f"Station,Cycle (s),{header}|A,9,{cell}").stations[0].scrap == pytest.approx(0.02)


def test_a_batch_its_cycle_time_and_a_tool_life_in_parts():
    table = "Station,Cycle (min),Batch size,Tool life (pcs),MTTR (min)|A,1,,,|Oven,6,8,400,5"
    oven = line(table).stations[1]
    assert (oven.takes, oven.makes, oven.rate, str(oven.failure_modes[0].every)) == (8, 8, 8 / 6, "50 cycles")


def test_every_header_of_every_language_means_its_own_field():
    for language in languages():
        for field, _, name in language.entries("table_headers"):
            unit = {"time": " (s)", "rate": " (/h)", "share": " (%)", "pieces": " (pcs)"}.get(
                VOCABULARY.fields[field].kind
            )
            meanings = VOCABULARY.meanings(Contents(0, name.replace("?", unit or ""), []))
            assert name[0] == "~" or field in [meaning.field for meaning in meanings], (language.name, name)


def test_rejects_in_ppm_a_palletiser_and_a_count_of_fitters():
    found = line(
        "Station,Cycle (s),MTBF (h),MTTR (min),Rejects (ppm),Cases per pallet,Crew,No. of fitters"
        "|A,2,3,4,500,,Day,2|B,110,3,4,,60,Day,"
    )
    assert (found.stations[0].scrap, found.stations[1].takes, found.crews) == (0.0005, 60, {"Day": 2})


def test_lot_sizes_in_every_row_are_not_taken_for_ovens():
    with pytest.raises(InputError, match="every station takes 500 or 250 units a cycle"):
        line("Station,Cycle (s),Batch size|A,40,500|B,45,250")
