import pytest

from scenarios.errors import InputError
from scenarios.model.fleet import fleet
from scenarios.reading.load import load
from scenarios.what_ifs.variants import variants

MODES = [{"name": "jams", "mttf": 10, "mttr": 1}, {"mttf": 300, "mttr": 20}]
STATIONS = [
    {
        "name": "Op. 10",
        "cycle_time": "30 s",
        "availability": 0.9,
        "mttr": 5,
        "buffer": {"size": 21, "max": 90},
    },
    {"name": "Press", "rate": 2, "failure_modes": MODES, "buffer": 4},
    {"name": "Pack", "machines": [{"rate": 1, "mttf": 50, "mttr": 2}, {"rate": 1.5}]},
]
BASE = {
    "lines": [
        {"name": "A", "flow": "parts", "stations": STATIONS},
        {"name": "B", "stations": [*STATIONS[:1], {"name": "Oven", "rate": 3}]},
    ],
    "buffer_defaults": {"cost": 10},
    "economics": {"margin": 2},
}


def changed(**what_if):
    return variants(load(BASE | {"what_if": [{"name": "try", **what_if}]}))


def first_line(**what_if):
    return changed(**what_if)[0].scenario.lines[0]


def test_set_replaces_the_other_ways_to_say_the_same():
    station = first_line(set={"A.Op. 10.rate": "180/h", "A.Op. 10.mtbf": "2 h"}).stations[0]
    assert (station.rate, station.mttf, station.mttr) == (3, 120, 5)


def test_quicker_repairs_keep_the_time_between_stops():
    assert first_line(set={"A.Op. 10.mttr": 1}).stations[0].mttf == pytest.approx(45)


def test_a_new_size_keeps_the_buffers_limits_and_costs():
    buffer = first_line(set={"A.Op. 10.buffer": 30}).buffers[0]
    assert (buffer.size, buffer.max, buffer.cost) == (30, 90, 10)


def test_scale_reaches_every_mode_and_machine():
    stations = first_line(scale={"*.mttr": 0.5}).stations
    assert [mode.mttr for s in stations for unit in fleet(s) for mode in unit.modes] == [2.5, 0.5, 10, 1]


def test_scale_starts_from_defaults_and_keeps_parts_whole():
    line = first_line(
        scale={"*.buffer": 1.5, "Press.buffer.cost": 2, "economics.margin": 3, "Pack.cycle_time": 2}
    )
    assert (line.installed, line.buffers[1].cost, line.economics.margin) == ((32, 6), 20, 6)
    assert [unit.rate for unit in fleet(line.stations[2])] == [0.5, 0.75]


def test_one_failure_mode_is_named_or_numbered():
    press = first_line(
        set={"Press.failure_modes.jams.mttf": 20}, scale={"Press.failure_modes.2.mttr": 2}
    ).stations[1]
    assert [(mode.mttf, mode.mttr) for mode in press.failure_modes] == [(20, 1), (300, 40)]


def test_add_machine_copies_the_last():
    _, press, pack = first_line(add_machine=["Press", "Pack"]).stations
    assert press.count == 2 and [unit.rate for unit in fleet(pack)] == [1, 1.5, 1.5]


def test_a_sweep_of_parts_takes_whole_sizes_once():
    swept = changed(sweep={"field": "Press.buffer", "from": 0, "to": 2, "steps": 5})
    assert [variant.scenario.lines[0].installed[1] for variant in swept] == [0, 1, 2]


@pytest.mark.parametrize(
    ("what_if", "mend"),
    [
        ({"set": {"Pres.rate": 1}}, "no station 'Pres'. Did you mean 'Press'"),
        ({"set": {"Press.speed": 1}}, "'speed' is not a field"),
        ({"set": {"Press.max": 1}}, "Did you mean 'buffer.max'"),
        ({"set": {"mttr": 1}}, "STATION.FIELD"),
        ({"set": {"Op. 10.mttr": 1}}, "several lines.*'A.Op. 10.mttr'"),
        ({"set": {"Pack.buffer": 1}}, "last station"),
        ({"set": {"Press.mttr": 1}}, "several failure modes"),
        ({"set": {"Oven.rate": -1}}, "station 'Oven', rate: must be above 0"),
        ({"set": {"economics.margn": 1}}, "Did you mean 'margin'"),
        ({"scale": {"Oven.mttr": 2}}, "no number to scale"),
        ({"scale": {"Press.repair": 2}}, "no number to scale"),
        ({"add_machine": "Ovn"}, "Did you mean 'Oven'"),
        ({"sweep": {"field": "Oven.rate", "from": "fast", "to": 3}}, "'fast' is not a finite number"),
    ],
)
def test_wrong_what_ifs_name_the_place_and_the_mend(what_if, mend):
    with pytest.raises(InputError, match=f"What-if 'try'.*{mend}"):
        changed(**what_if)
