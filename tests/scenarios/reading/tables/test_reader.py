import datetime as dt

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from scenarios.errors import InputError
from scenarios.reading.files import Upload
from scenarios.reading.load import load
from tests.scenarios.plant_files import INPUTS, csv, rewritten, stored, xlsx

HEAD = "Station,Cycle time (s),MTBF (min),MTTR (min),Buffer"
CLEAN = f"{HEAD}|Saw,45,190,10,12|Mill,48,114,6,"
# Rate a minute, MTTF, MTTR and buffer of each station.
TWO = pytest.approx([4 / 3, 190, 10, 12, 1.25, 114, 6, 0])
FOUR = pytest.approx([4 / 3, 190, 10, 12, 1.25, 114, 6, 1200, 1.6, None, None, 4, 1.5, 72.5, 2.5, 0])


def figures(scenario):
    return [x for s in scenario.lines[0].stations for x in (s.rate, s.mttf, s.mttr, s.buffer.size)]


def names(scenario):
    return [station.name for station in scenario.lines[0].stations]


@pytest.mark.parametrize(
    "ending",
    [".csv", ".xls", ".ods", "_mixed_units.csv", "_german.csv", "_availability.xlsx", "_from_totals.csv"],
)
def test_each_kind_of_file_gives_the_same_line(ending):
    scenario = load(INPUTS / f"stations{ending}")
    assert figures(scenario) == FOUR
    assert scenario.source.warnings == ()


def test_zero_mtbf_never_stops_and_is_told():
    scenario = load(INPUTS / "stations_zero_mtbf.csv")
    assert figures(scenario) == FOUR
    assert "MTBF 0 with MTTR 0 was read as never stopping" in scenario.source.warnings[0]


@pytest.mark.parametrize(
    "text",
    [
        "Pos.;Anlage;Taktzeit in Sek.;MTBF in Min.;MTTR in Min.;Puffer in Stk."
        "|10;A;45;190;10;12|20;B;48;114;6;",
        "Bezeichnung;Leistung [Stk/h];Techn. Verfügbarkeit [%];Ø Störungsdauer [min];Pufferkapazität"
        "|A;80;95,0;10;12|B;75;95,0;6;",
        "Maschine / Machine;Taktzeit / Cycle time [s];MTBF [min];MTTR [min];Puffer / Buffer"
        "|A;45;190;10;12|B;48;114;6;",
        "Op Description,C/T [sec/pc],Mean Time Between Failures (MTBF) [min],MTTR (min/stop)*,Queue"
        "|A,45,190,10,12|B,48,114,6,",
        "machine_id,cycleTimeSec,mtbfMinutes,mttr_min,bufferCapacity|A,45,190,10,12|B,48,114,6,0",
        "Equipment,JPH,Minutes between failures,Hours to repair,Buffer after (no. of parts)"
        "|A,80,190,0.16666667,12|B,75,114,0.1,",
        "Station,Cycle time,MTBF,MTTR,Buffer|,s,min,s,pcs|A,45,190,600,12|B,48,114,360,",
        "Station,Cycle time,Unit,MTBF,Unit,MTTR,Unit,Buffer|A,45,s,190,min,10,min,12|B,0.8,min,1.9,h,360,s,",
        "Station,Unit,Cycle time,Unit,MTBF,Unit,MTTR,Buffer|A,s,45,min,190,min,10,12|B,min,0.8,h,1.9,s,360,",
        "Station,Cycle time,MTBF,MTTR,Time unit,Buffer|A,0.75,190,10,min,12|B,48,6840,360,s,",
        "Station,Rate,MTBF,MTTR,Buffer|A,80/h,3h 10min,0:10:00,12 pcs|B,1.25 per min,1.9 h,PT6M,-",
        "Station,Cycle time (mm:ss),MTBF (hh:mm),MTTR (mm:ss),Buffer|A,00:45,3:10,10:00,12|B,0:48,1:54,6:00,",
        "Station,Cycle (s),Scheduled time (h),Downtime (h),# Stops,Buffer|A,45,100,5,30,12|B,48,100,5,50,",
        "Station,Cycle (s),MTBF (cycles),MTTR (min),Buffer|A,45,253.33333,10,12|B,48,142.5,6,",
        "Station,Cycle (s),Failures per hour,MTTR (min),Buffer|A,45,0.3157895,10,12|B,48,0.5263158,6,",
        "Station,Cycle (s),Cavities,MTBF (min),MTTR (min),Buffer|A,180,4,190,10,12|B,48,,114,6,",
        "Station,Takt time (s),Cycle time (s),Uptime %,MTBF (min),Buffer|A,60,45,95,190,12|B,60,48,95,114,",
        "Station,Cycle (s),MTBF (min),MTTR (min),Buffer before|A,45,190,10,|B,48,114,6,12",
        f"{HEAD}|A,45,190,10,|Buffer 1,,,,12|B,48,114,6,",
        f"Line 4, invented||{CLEAN}|Total,93,,,12||Source: estimates",
        f"{CLEAN}|Bottleneck,48,,,|Whole line,48,71,7.5,",
        f"{HEAD}|Saw,45,190,10,12||# Old mill,50,100,9,3|Mill,48,114,6,",
        CLEAN.upper().replace(",", "\t"),
        "sep=;|" + CLEAN.replace(",", " ; "),
    ],
)
def test_wordings_units_and_layouts(text):
    assert figures(load(csv(text))) == TWO


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-be", "cp1252"])
def test_encodings(encoding):
    assert names(load(csv(CLEAN.replace("Saw", "Säge"), encoding))) == ["Säge", "Mill"]


@pytest.mark.parametrize(("name", "encoding"), [("Пила", "cp1251"), ("拘局壁窜拘", "gbk")])
def test_other_code_pages_are_asked_about(name, encoding):
    file = csv(CLEAN.replace("Saw", name), encoding)
    with pytest.raises(InputError, match=r"line 2 is not UTF-8.*--encoding"):
        load(file)
    assert names(load(file, encoding=encoding))[0] == name


@pytest.mark.parametrize(
    ("file", "message"),
    [
        (stored("stations_no_units.csv"), "no units are stated for column B 'cycle time'.*--time-unit"),
        (stored("stations_availability_only.csv"), "how long stops last.*Add an MTTR column"),
        (csv(CLEAN.replace(",12", ',"1,200"')), "cell E2.*can be 1200 or 1.2.*--decimal"),
        (csv(CLEAN.replace(",10,", ",2:30,")), "cell D2.*hours and minutes, or minutes and seconds"),
        (csv(CLEAN.replace("114", "tbd")), "cell C3, station 'Mill', mttf: 'tbd' is not a number"),
        (csv(CLEAN.replace("48", "-48")), "station 'Mill', cycle_time: must be above 0"),
        (csv(CLEAN.replace("Mill", "Saw")), "cell A3.*row 2 has this name too"),
        (csv(CLEAN.replace("45", "37,5")), "row 2 has 6 cells but the header has 5"),
        (csv(CLEAN.replace("Buffer", "Buffer (m)")), "'m' does not fit buffer"),
        (csv(f"{HEAD}|A,45,190,10,|B,48,114,6,12"), "may stand before their stations"),
        (csv(f"{HEAD}|Infeed|A,45,190,10,"), "row 2 holds only 'Infeed'"),
        (csv(f"{HEAD}|A,45,190,10,3||B,48,,,"), "may be a station or a note"),
        (csv("Station,Capacity (units/shift)|A,450"), "'units/shift' is not a unit of speed"),
        (csv("Station,Cycle (s),Efficiency|A,45,85%"), "availability=Efficiency"),
        (
            csv("Station,Cycle (s),Run time (h),Stops,Repair time (min)|A,45,90,30,300"),
            "mean .* or the total",
        ),
        (csv("|".join([",".join(f"Tag {n}" for n in range(999))] * 100)), "no header was found"),
        (csv("Name,Colour|Saw,red"), "no header was found.*--column"),
        (
            xlsx(Line=[["Station", "Cycle (s)", "MTBF (h)", "MTTR (min)"], ["A", 4, 3, dt.time(2, 30)]]),
            "2:30",
        ),
        (Upload("plant.xlsx", stored("stations_availability.xlsx").content[:3000]), "damaged"),
        (Upload("plant.xls", stored("stations.xls").content[:3000]), "damaged"),
    ],
)
def test_doubt_is_refused_with_its_cause(file, message):
    with pytest.raises(InputError, match=message):
        load(file)


def test_error_cells_are_not_read_as_never_stopping():
    book = xlsx(Line=[HEAD.split(","), ["Saw", 45, 190, 10]])
    broken = rewritten(book, "xl/worksheets/sheet1.xml", b'"C2"><v>190', b'"C2" t="e"><v>#DIV/0!')
    for file, sheet in ((broken, None), (stored("stations.xls"), "Broken")):
        with pytest.raises(InputError, match=r"cell C2.*'#DIV/0!' is a spreadsheet error"):
            load(file, sheet=sheet)


def test_figures_set_apart_below_are_left_out_with_a_doubt():
    scenario = load(csv(f"{CLEAN}||Shifts per day,2"))
    assert figures(scenario) == TWO
    assert "row 5" in scenario.doubts[0].question


def test_flags_settle_what_the_file_does_not():
    file = csv("Wer;Tempo;Lauf;Halt;Platz|A;80;190;10;1.200|B;75;114;6;")
    columns = {"rate": "Tempo [/h]", "mtbf": "Lauf", "mttr": "D", "buffer": "Platz"}
    scenario = load(file, columns=columns, time_unit="min", decimal="comma")
    assert figures(scenario) == pytest.approx([4 / 3, 190, 10, 1200, 1.25, 114, 6, 0])
    assert names(scenario) == ["A", "B"]


def test_results_take_the_time_unit_asked_for():
    assert figures(load(csv(CLEAN), time_unit="h"))[:3] == pytest.approx([80, 190 / 60, 1 / 6])


def test_reading_tells_fields_units_and_ignored_columns():
    reading = " ".join(" ".join(load(INPUTS / "stations_mixed_units.csv").source.reading).split())
    assert "C 'MTBF [h]' -> mttf, in h" in reading
    assert "Ignored columns: F 'Owner'" in reading


def test_sheet_is_found_and_a_tie_is_asked_about():
    head = ["Station", "Cycle time (s)", "MTBF", "MTTR", "Buffer"]
    rows = [head, ["A", 45, dt.timedelta(minutes=190), dt.time(0, 10), 12], ["B", 48, "114 min", "6 min"]]
    assert figures(load(xlsx(Cover=[["Invented"]], Now=rows))) == TWO
    both = xlsx(Now=rows, Plan=rows[:2])
    with pytest.raises(InputError, match=r"'Now', 'Plan'.*--sheet"):
        load(both)
    assert figures(load(both, sheet="now")) == TWO


def test_lines_costs_limits_and_economics():
    text = (
        "Line,Station,Rate (pcs/h),Machines,Buffer,Buffer max,Buffer step,Cost per slot (€),Fixed cost"
        '|L1,A,60,2,3,10,2,"€1,200.50",900|,B,60,,,,,,|L2,A,60,,5,,,,|L2,B,60,,,,,,'
    )
    one, two = load(csv(text), economics={"margin": 2}, buffer_defaults={"cost": 7}).lines
    assert (one.name, two.name, one.stations[0].count) == ("L1", "L2", 2)
    assert one.buffers[0].written() == {"size": 3, "max": 10, "step": 2, "cost": 1200.5, "fixed_cost": 900}
    assert (two.buffers[0].cost, two.economics.margin) == (7, 2)


def test_rows_of_one_station_are_its_failure_modes():
    text = "Station,Cycle (s),Failure mode,MTBF (min),MTTR (min)|A,45,Jam,20,1|A,,Drive,900,60"
    (station,) = load(csv(text)).lines[0].stations
    assert [(m.name, m.mttf, m.mttr) for m in station.failure_modes] == [("Jam", 20, 1), ("Drive", 900, 60)]


@settings(max_examples=40)
@given(st.permutations(range(5)), st.sampled_from(";\t"), st.sampled_from(".,"), st.integers(0, 3))
def test_column_order_separator_mark_and_titles_do_not_matter(order, separator, mark, titles):
    rows = [row.split(",") for row in f"{HEAD}|Saw,45.0,190,10,12|Mill,48,114.00,6,".split("|")]
    lines = [separator.join(row[i] for i in order).replace(".", mark) for row in rows]
    assert figures(load(csv("Invented line|" * titles + "|".join(lines)))) == TWO


@pytest.mark.parametrize(
    ("made", "held", "differ"),
    [("t", "kg", True), ("bottles", "cases", True), ("bottles", "pcs", False), ("l", "litres", False)],
)
def test_a_buffer_must_count_what_the_rates_count(made, held, differ):
    table = Upload("line.csv", f"Machine,Speed ({made}/h),Buffer ({held})\nA,12,500\nB,11,\n".encode())
    if differ:
        with pytest.raises(InputError, match=f"counts '{held}', but the rates count"):
            load(table)
    assert load(table, columns={"buffer": "Buffer [pcs]"} if differ else None).lines[0].installed == (500,)
