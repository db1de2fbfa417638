import pytest
from scipy import stats

from scenarios.errors import InputError
from scenarios.model.fleet import fleet
from scenarios.model.layout import layout
from scenarios.model.values.distributions import Life
from scenarios.reading.load import load

STOPS = {"mttf": 40, "mttr": 2}
LEGS = [{"to": ["B", "C"]}, {"to": "D"}, {}]


def data(*stations, top=None, **keys):
    named = [{"name": name, "rate": 10} | each for name, each in zip("ABCDE", stations, strict=False)]
    return {"lines": [{"stations": named, **keys}], **(top or {})}


def line(*stations, **keys):
    return load(data(*stations, **keys)).lines[0]


def test_lengths_become_places_and_are_remembered():
    belt = {"size": "0.7 m", "max": "100 ft", "cost": "900/m", "per_metre": 10, "speed": "0.4 m/s"}
    (buffer,) = line({"buffer": belt}, {}).buffers
    assert (buffer.size, buffer.max, buffer.cost, buffer.speed) == (7, 304.8, 90, 24)
    assert (buffer.length_unit, buffer.length(120), buffer.travel(120)) == ("m", 12, 0.5)


def test_defaults_and_flags_may_be_lengths_and_reach_each_conveyor_at_its_own_density():
    tunnel = {"size": 50, "min": 50, "max": 50, "travel_time": 1}
    stations = [{"buffer": "3 m"}, {"buffer": {"size": 8, "per_metre": 4}}, {"buffer": tunnel}, {}]
    scenario = data(*stations, top={"buffer_defaults": {"per_metre": 10, "speed": 30}})
    found = load(scenario, buffer_defaults={"cost": "900/m", "step": "0.5m"}, currency="CHF", unit="cans")
    first, second, third = found.lines[0].buffers
    assert [(b.size, b.step, b.cost) for b in (first, second)] == [(30, 5, 90), (8, 2, 225)]
    assert (third.travel(50), found.currency, found.lines[0].unit) == (1, "CHF", "cans")


def test_a_blank_cost_is_not_a_cost_of_0():
    stations = [{"buffer": {"cost": 0}}, {"buffer": 3}, {}]
    assert [buffer.priced for buffer in line(*stations).buffers] == [True, False]
    assert line(*stations, top={"buffer_defaults": {"cost": 0}}).buffers[1].priced


def test_modes_inherit_and_regular_stops_count_the_machines_own_cycles():
    modes = [STOPS, {"mttf": 120, "mttr": 9, "crew": "none"}, {"every": "500 cycles", "mttr": 3}]
    oven = {"rate": None, "cycle_time": 2, "makes": 8, "failure_modes": modes}
    station = line(oven | {"crew": "F", "life": {"weibull": 2}}, crews={"F": 1}).stations[0]
    (unit,) = fleet(station)
    assert unit.rate == 4
    assert [(m.mttf, m.life.kind, m.crew) for m in unit.modes] == [
        (40, "weibull", "F"),
        (120, "weibull", None),
        (1000, "constant", "F"),
    ]
    unlike = {"rate": None, "makes": 3, "machines": [{"cycle_time": 2}, {"rate": 5}]}
    assert [unit.rate for unit in fleet(line(unlike).stations[0])] == [1.5, 5]


def test_a_stations_logged_stops_are_shared_by_how_often_each_mode_strikes():
    station = line({"stops": 40, "failure_modes": [STOPS, {"mttf": 120, "mttr": 9}]}).stations[0]
    assert [mode.stops for mode in fleet(station)[0].modes] == pytest.approx([30, 10])


@pytest.mark.parametrize("shape", [0.2, 0.8, 1, 2.5, 100])
def test_the_spread_of_a_weibull_life(shape):
    assert Life(weibull=shape).cv == pytest.approx(
        stats.weibull_min.std(shape) / stats.weibull_min.mean(shape)
    )


@pytest.mark.parametrize(
    ("stations", "per_finished"),
    [
        ([{}, {"takes": 24}, {"takes": 60}], (1440, 60, 1)),
        ([{"makes": 3}, {"takes": 8, "makes": 8}, {"takes": 4, "scrap": 0.5}], (4, 4, 1)),
        ([{"to": "C"}, {}, {"takes": {"A": 1, "B": 2}}], (1, 2, 1)),
        ([*LEGS, {"takes": "any"}, {"takes": 6}], (6, 6, 6, 6, 1)),
        ([*LEGS, {"takes": {"B": 1, "C": 4}}], (5, 1, 4, 1)),
    ],
)
def test_places_for_one_finished_unit(stations, per_finished):
    assert layout(line(*stations)).per_finished == per_finished


@pytest.mark.parametrize(
    ("first", "second", "is_open"),
    [
        ({"to": "B", "unit": "cans", "life": "exponential", "scrap": 0, **STOPS}, {"takes": {"A": 1}}, False),
        ({"buffer": {"size": "2.5 m", "per_metre": 3}}, {"takes": "any"}, False),
        ({"buffer": {"size": 2.5, "travel_time": 0.1}}, {}, True),
        ({"scrap": 0.01}, {}, True),
        ({}, {"takes": 2}, True),
        ({"every": 9, "mttr": 1}, {}, True),
    ],
)
def test_the_flow_is_left_open_by_keys_that_change_behaviour(first, second, is_open):
    found = line(first, second)
    assert (found.flow, found.may_run_as_fluid) == ("parts" if is_open else "fluid", is_open)
    assert (
        not line(first, second, flow="fluid").may_run_as_fluid
        and line(first, second, flow="auto").may_run_as_fluid
    )


@pytest.mark.parametrize(
    ("scenario", "place", "mend"),
    [
        (data(STOPS | {"crew": "Fiters"}, crews={"Fitters": 1}), (0, "crew"), "Did you mean 'Fitters'"),
        (data({"failure_modes": [STOPS | {"crew": "F"}]}), (0, "failure_modes", 0, "crew"), "crews: {F: 1}"),
        (data({}, crews={"F": 0}), ("F",), "a crew of none"),
        (data({"scrap": "100%"}), (0, "scrap"), "leaves no output"),
        (data({"scrap": 2}), (0, "scrap"), "write '2%'"),
        (data({"buffer": "30 m"}, {}), (0, "buffer", "size"), "needs per_metre"),
        (data({}, {}, top={"buffer_defaults": {"cost": "9/m"}}), (0, "buffer", "cost"), "the default '9/m'"),
        (data({"buffer": {"size": 4, "speed": 9}}, {}), (0, "buffer", "speed"), "needs per_metre"),
        (data({"buffer": {"travel_time": 1}}, {}), (0, "buffer", "size"), "give it a size"),
        (data({"buffer": {"travel_time": 1, "speed": 2}}, {}), (0, "buffer", "speed"), "Keep speed"),
        (data({"buffer": {"speed": "3 km/h"}}, {}), (0, "buffer", "speed"), "m/s, m/min or ft/min"),
        (data(STOPS | {"every": 5}), (0, "every"), "Keep one"),
        (data({"every": "5 parts", "mttr": 1}), (0, "every"), "or cycles"),
        (data({"every": 5, "mttr": 1, "life": {"gamma": 1}}), (0, "life"), "constant life"),
        (data({}, {"takes": 1.5}), (1, "takes"), "whole number"),
        (data({"to": "Bb"}, {}), (0, "to"), "Did you mean 'B'"),
        (data({}, {"to": "A"}, {}), (1, "to"), "earlier station"),
        (data({"to": []}, {}), (0, "to"), "leads nowhere"),
        (data({}, {"to": "A"}), (1, "to"), "the line's exit"),
        (data(*LEGS, {}), (3, "takes"), "takes: {B: 1, C: 1}"),
        (data(*LEGS, {"takes": {"B": 1}}), (3, "takes"), "'C' leads here, but nothing is taken"),
        (data({}, {}, {"takes": {"A": 1, "B": 1}}), (2, "takes"), "Give 'A' the key to: C"),
    ],
)
def test_wrong_input_is_refused_with_its_place_and_mend(scenario, place, mend):
    with pytest.raises(InputError) as caught:
        load(scenario)
    assert caught.value.problems[0].place[3:] == place and mend in str(caught.value)


def test_loops_without_names_are_called_after_their_ends():
    loops = [{"from": "A", "to": "B", "pallets": 2}, {"from": "C", "to": "D", "pallets": 2}]
    scenario = load(data({}, {}, {}, {}, loops=loops))
    assert [loop.name for loop in scenario.lines[0].loops] == ["Pallets A to B", "Pallets C to D"]
    assert load(scenario.to_dict()) == scenario
