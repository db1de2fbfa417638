"""Legs, assemblies and loops in a table."""

import pytest

from tests.scenarios.reading.tables.invented import line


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


def test_stations_are_fed_by_their_operation_numbers():
    table = "Op;Station;Cycle (s);Feeds;Takes|10;Body;50;30;|20;Vane;12;30;|30;Fit;52;;10: 1, 20: 4"
    body, _, fit = line(table).stations
    assert (body.to, fit.takes) == (("Fit",), {"Body": 1, "Vane": 4})
