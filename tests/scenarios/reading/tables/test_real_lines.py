"""Each invented table beside the scenario that it should mean."""

import pytest
import yaml

from scenarios.errors import InputError
from scenarios.reading.languages.lexicon import languages
from scenarios.reading.load import load
from scenarios.reading.tables.vocabulary import VOCABULARY
from tests.scenarios.plant_files import csv, xlsx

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


def line(table, **keywords):
    return load(csv(table), **keywords).lines[0]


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


def test_an_assembly_with_legs_and_a_loop():
    found = line(
        "Station;Cycle (s);Buffer;Feeds;Quantity per unit;Takes;Pallet loop;Pallets;Cost per pallet;Return time (s)"
        "|Cast;50;4;mill a, Mill B;;;;;;|Mill A;99;2;Wash;;;;;;|Mill B;99;2;;;;;;;|Wash;50;4;Press;;any;;;;"
        "|Shaft;25;8;Press;2;;;;;|Press;50;3;;;;Main;6;900;90|Close;50;3;;;;;;;|Test;50;;Warehouse;;;Main;;;"
    )
    assert [s.to for s in found.stations] == [("Mill A", "Mill B"), ("Wash",), None, ("Press",), *[None] * 4]
    assert [s.takes for s in found.stations[3:6]] == ["any", 1, {"Wash": 1, "Shaft": 2}]
    (loop,) = found.loops
    assert (loop.name, loop.start, loop.to, loop.back.travel_time) == ("Main", "Press", "Test", 1.5)
    assert (loop.pallets.size, loop.pallets.cost, loop.pallets.fixed) == (6, 900, False)


BRANCH = "Station;Cycle (s);Feeds;{}|Case;50;Press;{}|Turn;25;;{}|Grind;25;;{}|Press;50;;{}"


@pytest.mark.parametrize(
    "cells",
    [
        ("Quantity per unit", 1, 1, 2, 1),
        ("Qty per unit", "", "", 2, ""),
        ("Quantity per product", 1, 2, 2, 1),
        ("Quantity per product", "", "", 2, ""),
        ("Takes", "", "", "", "Case: 1, Grind: 2"),
        ("Takes", "", "", "", "case + 2 x Grind"),
    ],
)
def test_ways_to_give_an_assembly_its_quantities(cells):
    assert [s.takes for s in line(BRANCH.format(*cells)).stations] == [1, 1, 1, {"Case": 1, "Grind": 2}]


@pytest.mark.parametrize(
    ("table", "spans"),
    [
        ("Pallets|A,9,|B,9,5|C,9,5|D,9,5", [("B", "D", 5)]),
        ("On pallet,Pallets|A,9,no,|B,9,yes,5|C,9,yes,|D,9,,", [("B", "C", 5)]),
        ("Pallets,Loop to|A,9,5,B|B,9,,|C,9,3,D|D,9,,", [("A", "B", 5), ("C", "D", 3)]),
        ('Loop,Pallets|A,9,One,5|B,9,"One, Two",3|C,9,,|D,9,Two,', [("A", "B", 5), ("B", "D", 3)]),
    ],
)
def test_ways_to_mark_a_loop(table, spans):
    assert [(x.start, x.to, x.pallets.size) for x in line(f"Station,Cycle (s),{table}").loops] == spans


@pytest.mark.parametrize(
    ("headers", "cells", "places", "seconds"),
    [
        ("Buffer (m),Units per metre,Belt speed (m/min)", "10,6,30", 60, 20),
        ("Buffer,Units per metre,Belt speed", "10 m,6,0.5 m/s", 60, 20),
        ("Buffer,Conveyor length (m),Conveyor speed (m/s)", "60,10,0.5", 60, 20),
        ("conveyor_length_ft,Parts per foot,Belt speed (fpm)", "30,2,90", 60, 20),
        ("Length (mm),Pitch (mm),Belt speed (mm/s)", "12000,200,600", 60, 20),
        ("Bandlänge [m],Stück pro Meter,Bandgeschwindigkeit [m/min]", "10,6,30", 60, 20),
        ("Longueur du convoyeur (m),Pièces par mètre,Vitesse du tapis (m/min)", "10,6,30", 60, 20),
        ("输送带长度(米),每米件数,带速(米/分钟)", "10,6,30", 60, 20),
        ("Buffer,Dwell time (min),Length (m)", "60,0.5,4", 60, 30),
    ],
)
def test_conveyors(headers, cells, places, seconds):
    buffer = line(f"Station,Cycle (s),{headers}|A,9,{cells}|B,9,,,").buffers[0]
    assert (buffer.size, buffer.travel(buffer.size) * 60) == pytest.approx((places, seconds))


def test_a_row_with_a_travel_time_and_no_speed_is_a_buffer():
    found = line("Station,Cycle (s),Buffer,Travel time (min),Feeds|A,9,,,Tunnel|Tunnel,,400,50,B|B,9,,,")
    assert [(b.size, b.travel_time) for b in found.buffers] == [(400, 50)]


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


@pytest.mark.parametrize(
    ("table", "message", "answers"),
    [
        ("Conveyor length (m)|A,9,30|B,9,", "cell C2.*'30 m' needs per_metre", 0),
        ("Conveyor length,Units per metre|A,9,30,6|B,9,,", "no units are stated.*length=", 3),
        ("Buffer,Length (m),Units per metre|A,9,99,30,6|B,9,,,", "cell C2.*holds 180", 0),
        ("Buffer,Travel time (s)|A,9,0,30|B,9,,", "cell C2.*size 0 lets nothing through", 0),
        ("Scrap|A,9,100%", "cell C2.*leaves no output", 0),
        ("Scrap|A,9,0.5", "0.5% or 50%", 2),
        ("Rejects|A,9,12", "12% or a count", 2),
        ("Tool life,Change time (min)|A,9,500,4", "no units are stated.*cycles", 3),
        ("Tool life (h),MTBF (h),MTTR (min)|A,9,5,3,4", "change_time: is missing", 0),
        ("MTBF (h),MTTR (min),Crew|A,9,3,4,Fitters", "size of crew 'Fitters' is missing", 0),
        ("MTBF (h),MTTR (min),Crew,Crew size|A,9,3,4,Fitters,0", "cell F2.*a crew of none", 0),
        ("Pack size|A,9,24|B,9,24", "every station takes 24", 2),
        ("Feeds|A,9,Pres|Mill,9,|Press,9,", "cell C2.*Did you mean 'Press'", 0),
        ("Feeds|A,9,C|B,9,C|C,9,", "row 4.*write any", 0),
        ("Feeds,Quantity per unit|S,9,A/B,1|A,9,C,1|B,9,C,1|C,9,,1", "write any", 0),
        ("Quantity per unit|A,4,2|B,4,2|C,9,1", "per_finished=C", 2),
        ("Feeds|A,9,/|B,9,", "no station '/'", 0),
        ("Line|A,,One|B,,Two|C,9,Three", "and 1 more.*is missing", 0),
        ("Pallets|A,9,5|B,9,", "a loop needs two ends", 0),
        ("Pallets,Return places|A,9,5,1|B,9,5,", "cell C2.*at most 2", 0),
    ],
)
def test_doubt_is_refused_at_its_cell_and_each_answer_offered_is_taken(table, message, answers):
    file = csv(f"Station,Cycle (s),{table}")
    with pytest.raises(InputError, match=message) as caught:
        load(file)
    offered = [answer for question in caught.value.questions for answer in question.answers]
    assert len(offered) == answers and all(load(file, **answer.keywords) for answer in offered)


def test_a_shift_of_unknown_length_is_asked_about():
    file = csv("Station,Rate (pcs/shift)|A,480")
    with pytest.raises(InputError, match="rate=Rate \\[/8 h shift\\]") as caught:
        load(file)
    for keywords in (
        caught.value.questions[0].answers[1].keywords,
        {"columns": {"rate": "Rate [/8 h shift]"}},
    ):
        assert load(file, **keywords).lines[0].stations[0].rate == 1


def test_a_small_percentage_in_a_workbook_may_be_a_formatted_share():
    book = xlsx(Line=[["Station", "Cycle (s)", "Scrap (%)"], ["A", 9, 0.02]])
    with pytest.raises(InputError, match=r"0\.02% or 2%"):
        load(book)
    assert load(book, columns={"scrap": "Scrap [0-1]"}).lines[0].stations[0].scrap == 0.02


@pytest.mark.parametrize(
    ("header", "cell", "words"),
    [
        ("Micro stops (min)", 12, "The figures in column F"),
        ("OEE", "71%", "The figures in column F"),
        ("Rework share", "3%", "If it is scrap"),
        ("Fed by", "Store", "If it is to"),
        ("Changeover time (min)", 20, "add a column 'Tool life"),
        ("Crew", 2, "holds numbers"),
        ("Owner", "Ann", None),
        ("Asset no.", 4711, None),
    ],
)
def test_an_unused_column_that_could_change_the_answer_is_told(header, cell, words):
    file = csv(f"Station,Cycle (s),MTBF (min),MTTR (min),Buffer,{header}|A,9,90,4,,{cell}")
    assert [words in warning for warning in load(file).source.warnings] == [True] * bool(words)
    assert load(file, columns={"ignore": header}).source.warnings == ()


def test_every_header_of_every_language_means_its_own_field():
    for language in languages():
        for field, _, name in language.entries("table_headers"):
            meaning = VOCABULARY.meaning(name.rstrip("?"), VOCABULARY.fields[field].kind)
            assert meaning and meaning.field == field, (language.name, name, meaning)


@pytest.mark.parametrize(
    "table",
    [
        "Station,Speed (per min),Speed (m/s),Per metre,Buffer|A,9,0.4,60,50|B,9,,,",
        "Station,Cycle time (s),Speed (m/min),Per metre,Buffer|A,9,24,60,50|B,9,,,",
        "station,rate (per min),speed,per_metre,buffer|A,9,0.4 m/s,60,50|B,9,,,",
        "name,rate (per min),buffer.speed (m/s),buffer.per_metre,buffer.size|A,9,0.4,60,50|B,9,,,",
    ],
)
def test_a_speed_in_metres_beside_a_rate_is_the_belts(table):
    (buffer,) = line(table).buffers
    assert (buffer.size, buffer.per_metre, buffer.speed) == (50, 60, 24)


def test_stations_are_fed_by_their_operation_numbers():
    table = "Op;Station;Cycle (s);Feeds;Takes|10;Body;50;30;|20;Vane;12;30;|30;Fit;52;;10: 1, 20: 4"
    body, _, fit = line(table).stations
    assert (body.to, fit.takes) == (("Fit",), {"Body": 1, "Vane": 4})


def test_a_length_without_its_density_asks_for_the_column():
    with pytest.raises(InputError, match=r"cell C2.* column 'Units per metre'"):
        line("Station,Cycle (s),Conveyor length (m)|A,9,16|B,9,")


def test_rejects_in_ppm_a_palletiser_and_a_count_of_fitters():
    found = line(
        "Station,Cycle (s),MTBF (h),MTTR (min),Rejects (ppm),Cases per pallet,Crew,No. of fitters"
        "|A,2,3,4,500,,Day,2|B,110,3,4,,60,Day,"
    )
    assert (found.stations[0].scrap, found.stations[1].takes, found.crews) == (0.0005, 60, {"Day": 2})


def test_a_conveyor_after_the_last_station_is_not_blamed_on_the_buffer_column():
    scenario = load(csv("Station,Cycle (s),Buffer,Conveyor length (m),Bottles/m|A,9,,,|B,9,,30,60"))
    assert any("after the last station" in warning for warning in scenario.source.warnings)
