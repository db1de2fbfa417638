import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from scenarios.reading.files import Upload
from scenarios.reading.load import load
from scenarios.writing import to_yaml
from tests.cases import DATA
from tests.scenarios.plant_files import INPUTS


def reloaded(scenario):
    return load(Upload("line.yaml", to_yaml(scenario).encode()))


def test_a_table_is_written_in_readable_figures():
    scenario = load(INPUTS / "stations_availability.xlsx")
    assert "{name: Saw, cycle_time: 45 s, mttf: 190, mttr: 10, buffer: 12}" in to_yaml(scenario)
    assert reloaded(scenario) == scenario


def test_every_part_of_a_scenario_comes_back():
    stations = [
        {"name": "A", "rate": "70/h", "availability": "96%", "mttr": 4, "repair": {"samples": [1, "7 min"]}},
        {"name": "B", "machines": [{"rate": 1}, {"rate": 2}], "buffer": {"size": 3, "max": 9, "cost": 1.5}},
        {"name": "C", "rate": 3, "processing": {"erlang": 2}, "failure_modes": [{"mttf": 9, "mttr": 1}]},
    ]
    scenario = load(
        {
            "time_unit": "h",
            "lines": [{"name": "1.10", "failures": "time", "stations": stations, "economics": {"margin": 3}}],
            "buffer_defaults": {"cost": 10},
            "economics": {"margin": 2, "hours_per_year": 6000, "years": 5},
            "what_if": [{"name": "Faster", "set": {"A.mttr": "3 min"}}],
        }
    )
    assert reloaded(scenario) == scenario


@settings(max_examples=60)
@given(st.text(min_size=1, max_size=12).filter(str.strip), st.floats(1e-9, 1e9), st.floats(1e-9, 1e9))
@pytest.mark.slow
def test_any_name_and_number_comes_back(name, rate, mttr):
    scenario = load({"lines": [{"stations": [{"name": name, "rate": rate, "mttf": 1 / rate, "mttr": mttr}]}]})
    assert reloaded(scenario) == scenario


def test_the_keys_of_real_lines_come_back_as_they_were_written():
    scenario = load(DATA / "stored" / "version-1" / "real-line-keys.yaml")
    assert reloaded(scenario) == load(scenario.to_dict()) == scenario
    written = (
        "size: 30 m",
        "cost: 200/ft",
        "speed: 0.4 m/s",
        "every: 18000 cycles",
        "pallets: 2}",
        "flow: auto",
    )
    assert [text for text in written if text not in to_yaml(scenario)] == []
