import datetime as dt
from decimal import Decimal

import pandas as pd
import polars as pl
import pytest

import interstage
from scenarios.errors import InputError
from scenarios.reading.files import opened
from scenarios.reading.sheets.opening import all_sheets
from tests.scenarios.plant_files import csv

either_library = pytest.mark.parametrize("frame", [pd.DataFrame, pl.DataFrame], ids=["pandas", "polars"])

STATIONS = {"Station": ["Saw", "Mill"], "Rate (/min)": [1.125, 1.5], "Buffer": [5, None]}
STOPS = {
    "Machine": ["Saw", "Mill", "Saw", "Mill"],
    "Start": [dt.datetime(2024, 3, 4, hour) for hour in (6, 8, 11, 13)],
    "Duration": [dt.timedelta(minutes=minutes) for minutes in (4, 10, 6, 20)],
}


def rows(frame):
    (sheet,) = all_sheets(opened(frame), None)
    return list(sheet.rows())


@either_library
def test_values_arrive_as_from_a_workbook(frame):
    cells = {
        1.125: 1.125,
        7: 7.0,
        Decimal("2.125"): 2.125,
        float("nan"): "",
        True: "True",
        "Saw": "Saw",
        dt.datetime(2024, 3, 4, 6, 30): "2024-03-04 06:30:00",
        dt.datetime(2024, 3, 5, tzinfo=dt.UTC): "2024-03-05 00:00:00+00:00",
        dt.date(2024, 3, 4): "2024-03-04",
        dt.time(6, 30): "06:30:00",
        dt.timedelta(hours=30, seconds=1.5): "30:00:01.500",
    }
    found = rows(frame({f"c{number}": [value, None] for number, value in enumerate(cells)}))
    assert found[1:] == [list(cells.values()), [""] * len(cells)]


def test_pandas_own_types_and_long_ids():
    frame = pd.DataFrame({0: pd.array([10**17 + 1, pd.NA]), 1.5: pd.Categorical(["Jam", None])})
    assert rows(frame) == [["0", "1.5"], ["100000000000000001", "Jam"], ["", ""]]


def test_an_index_that_says_something_comes_first():
    frame = pd.DataFrame({"Line": ["A"], "Station": ["Saw"], "Rate": [2]})
    assert rows(frame.set_index(["Line", "Station"])) == rows(frame)
    assert rows(frame.set_index("Station", drop=False)) == rows(frame)
    assert rows(pd.DataFrame({("Rate", "/min"): [2]}, index=["Saw"])) == [["", "Rate /min"], ["Saw", 2]]


@either_library
def test_a_table_and_its_log_are_read(frame):
    scenario = interstage.load(frame(STATIONS), stops=frame(STOPS), run_time="10 h", time_unit="min")
    found = [(station.rate, station.mttf, station.mttr) for station in scenario.lines[0].stations]
    assert found == [(1.125, 300, 5), (1.5, 300, 15)]
    machines = interstage.fit(frame(STOPS), time_unit="min").machines
    assert {machine.name: machine.mttr for machine in machines} == {"Saw": 5, "Mill": 15}


@either_library
def test_a_question_takes_a_frame(frame):
    table = frame(STATIONS | {"MTBF (min)": [90, 90], "MTTR (min)": [10, 10]})
    file = csv("Station,Rate (/min),Buffer,MTBF (min),MTTR (min)|Saw,1.1250,5,90,10|Mill,1.5,,90,10")
    assert interstage.evaluate(table).lines == interstage.evaluate(file).lines


@either_library
def test_refusals_name_the_frame(frame):
    with pytest.raises(InputError, match=r"^the data frame: there is no table in it"):
        interstage.load(frame())
    with pytest.raises(InputError, match=r"^the data frame: .*'fast' is not a number"):
        interstage.load(frame(STATIONS | {"Rate (/min)": ["1", "fast"]}))


def test_what_is_no_frame_is_refused():
    for other in (pd.Series([1]), pl.LazyFrame(STATIONS)):
        with pytest.raises(InputError, match=f"or a DataFrame, not a value of type {type(other).__name__}"):
            interstage.load(other)
