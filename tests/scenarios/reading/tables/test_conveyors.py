"""Conveyors in a table."""

import pytest

from scenarios.errors import InputError
from scenarios.reading.load import load
from tests.scenarios.plant_files import csv
from tests.scenarios.reading.tables.invented import line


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


def test_a_length_without_its_density_asks_for_the_column():
    with pytest.raises(InputError, match=r"cell C2.* column 'Units per metre'"):
        line("Station,Cycle (s),Conveyor length (m)|A,9,16|B,9,")


def test_a_conveyor_after_the_last_station_is_not_blamed_on_the_buffer_column():
    scenario = load(csv("Station,Cycle (s),Buffer,Conveyor length (m),Bottles/m|A,9,,,|B,9,,30,60"))
    assert any("after the last station" in warning for warning in scenario.source.warnings)
