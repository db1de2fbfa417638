import pytest

from interstage.presenting.figures import buffer_level, measured, money, ranged, storage_total
from interstage.presenting.units import SizeScale, Units, described_units
from tests.cases import line


@pytest.mark.parametrize(
    ("value", "ends", "text"),
    [
        (187_140, (141_200, 232_300), "190,000 (140,000 to 230,000)"),
        (187_140, (176_400, 199_100), "187,000 (176,000 to 199,000)"),
        (85_240, (54_100, 116_300), "85,000 (54,000 to 116,000)"),
        (4_321, (-36_400, 44_100), "4,000 (-36,000 to 44,000)"),
        (13_000, (-400, 25_000), "13,000 (-400 to 25,000)"),
        (30.66, (24.12, 37.03), "31 (24 to 37)"),
        (1.8, (1.8, 1.8), "1.8000"),
        (0, (0, 0), "0"),
    ],
)
def test_a_figure_is_rounded_to_match_its_range(value, ends, text):
    assert str(ranged(value, ends)) == text


@pytest.mark.parametrize(
    ("currency", "gain", "loss"),
    [
        (None, "31,000 a year (20,000 to 40,000)", "-500"),
        ("EUR", "31,000 EUR a year (20,000 to 40,000)", "-500 EUR"),
        ("$", "$31,000 a year ($20,000 to $40,000)", "-$500"),
    ],
)
def test_a_symbol_goes_before_a_sum_and_a_name_after_it(currency, gain, loss):
    units = Units("min", currency=currency)
    assert units.money_text(ranged(31_000, (20_000, 40_000)), " a year") == gain
    assert units.money_text(money(-500)) == loss


def test_a_figure_with_a_range_names_its_unit_once():
    assert str(ranged(28.0, (26.8, 28.7))._replace(unit="trays")) == "28.0 trays (26.8 to 28.7)"


def test_storage_in_parts_of_a_pack_is_rounded():
    assert [str(storage_total(total)) for total in (142.626667, 120, 5967.4)] == ["142.63", "120", "5,967"]


def test_a_rate_names_its_unit():
    assert Units("h", "cases").rate_text(measured(30.66, 0.21)) == "30.66 ± 0.21 cases/h"
    assert Units("h").rate_text(measured(30.66, 0.21)) == "30.66 ± 0.21/h"


@pytest.mark.parametrize(
    ("scale", "places", "text"),
    [
        (SizeScale(), 1800, "1,800"),
        (SizeScale(60), 1800, "1,800"),
        (SizeScale(60, "m"), 1830, "30.5 m"),
        (SizeScale(60, "ft"), 1829, "100.0 ft"),
    ],
)
def test_a_size_is_shown_as_it_was_asked(scale, places, text):
    assert str(scale.size(places)) == text


def test_a_unit_reaches_only_the_stations_that_make_it():
    stations = [{"rate": 24}, {"rate": 24}, {"rate": 1, "takes": 24}, {"rate": 1}]
    assert described_units(line(*stations, unit="cases"), "min").station_outputs == [
        None,
        None,
        "cases",
        "cases",
    ]
    stations[1]["unit"] = "bottles"
    assert described_units(line(*stations, unit="cases"), "min").station_outputs == [
        "bottles",
        "bottles",
        "cases",
        "cases",
    ]


@pytest.mark.parametrize(
    ("level", "size", "text"), [(1.63, 10_000, "1.6"), (4321, 10_000, "4,300"), (0, 50, "0")]
)
def test_a_level_keeps_its_digits_in_a_large_buffer(level, size, text):
    assert str(buffer_level(level, size)) == text
