import pytest

from scenarios.errors import InputError
from scenarios.examples import example
from scenarios.model.fleet import fleet
from scenarios.reading.load import load
from scenarios.what_ifs.variants import comparable, variants

HALL, ASSEMBLY = (example(name).to_dict() for name in ("bottling-hall", "assembly"))


def changed(base, **what_if):
    return variants(load(base | {"what_if": [{"name": "try", **what_if}]}))


def line(base, **what_if):
    return changed(base, **what_if)[0].scenario.lines[0]


def labeller(**what_if):
    return {mode.name: mode for mode in fleet(line(HALL, **what_if).stations[4])[0].modes}


def row(*extras, **keys):
    stations = [
        {"name": name, "rate": 10, "mttf": 50, "mttr": 5} | e for name, e in zip("AB", extras, strict=True)
    ]
    return {"lines": [{"stations": stations, **keys}]}


def test_crews_are_set_scaled_added_and_taken_away():
    assert line(HALL, set={"crews.Operator": 2}).crews == {"Operator": 2}
    assert line(HALL, scale={"Bottling hall.crews.Operator": 3}).crews == {"Operator": 3}
    assert line(HALL, set={"crews.Driver": 1, "Palletiser.crew": "Driver"}).crews["Driver"] == 1
    assert [mode.crew for mode in labeller(set={"crews.Operator": None}).values()] == [None, None]


@pytest.mark.parametrize(
    "what_if",
    [
        {"scale": {"Labeller.every": 2}},
        {"scale": {"Labeller.reel change.every": 2}},
        {"set": {"Labeller.every": "90000 cycles"}},
        {"set": {"*.failure_modes.reel change.every": 62.5}},
    ],
)
def test_reels_half_as_often(what_if):
    assert {name: mode.mttf for name, mode in labeller(**what_if).items()} == {"jam": 22, "reel change": 62.5}


def test_a_faster_machine_uses_its_reel_sooner_and_mttf_leaves_regular_stops_alone():
    assert labeller(scale={"Labeller.rate": 1.25})["reel change"].mttf == 25
    assert [mode.mttf for mode in labeller(scale={"Labeller.mttf": 2}).values()] == [44, 31.25]


def test_a_mode_is_taken_away_without_moving_the_others():
    modes = labeller(set={"Labeller.failure_modes.1": None, "Labeller.failure_modes.2.mttr": 9})
    assert {name: mode.mttr for name, mode in modes.items()} == {"reel change": 9}
    assert list(labeller(set={"Labeller.every": None})) == ["jam"]
    assert not labeller(set={"Labeller.jam": None, "Labeller.reel change": None})


def test_a_named_mode_is_found_on_each_unlike_machine():
    modes = [{"name": "No. 5 jam", "mttf": 9, "mttr": 1}, {"mttf": 90, "mttr": 4}]
    machines = [{"rate": 1, "failure_modes": modes}, {"rate": 2, "failure_modes": modes[::-1]}, {"rate": 3}]
    base = {"lines": [{"stations": [{"name": "Pack", "machines": machines}]}]}
    station = line(base, set={"Pack.No. 5 jam": None}).stations[0]
    assert [[mode.mttf for mode in unit.modes] for unit in fleet(station)] == [[90], [90], []]


def test_conveyors_keep_their_lengths():
    belt = line(HALL, set={"Filler.buffer.speed": "30 m/min"}, scale={"Filler.buffer": 1.55}).buffers[1]
    assert (belt.size, belt.length_unit, belt.speed) == (15.5 * 130, "m", 30)
    assert line(HALL, set={"Filler.buffer.per_metre": 200}).installed[1] == 2000
    assert line(HALL, scale={"Filler.buffer.cost": 2}).buffers[1].cost == 4800 / 130
    assert line(HALL, set={"Filler.buffer.travel_time": "30 s"}).buffers[1].travel(10**6) == 0.5


@pytest.mark.parametrize(
    ("base", "field", "ends", "values", "unit"),
    [
        (HALL, "Filler.buffer", ("10 m", "11 m"), [10, 10.5, 11], "m"),
        (HALL, "Filler.buffer", (0, "20 ft"), [0, 10, 20], "ft"),
        (HALL, "Labeller.every", ("2000 cycles", "6000 cycles"), [2000, 4000, 6000], "cycles"),
        (HALL, "Filler.buffer.speed", ("0.2 m/s", "0.4 m/s"), [0.2, 0.3, 0.4], "m/s"),
        (HALL, "Filler.scrap", (0, "2%"), [0, 0.01, 0.02], None),
        (HALL, "crews.Operator", (1, 2), [1, 2], None),
        (ASSEMBLY, "loops.Pallets.pallets", (5, 9), [5, 7, 9], None),
        (ASSEMBLY, "loops.Pallets.return.travel_time", ("1 min", "180 s"), [1, 2, 3], "min"),
    ],
)
def test_sweeps(base, field, ends, values, unit):
    swept = changed(base, sweep={"field": field, "from": ends[0], "to": ends[1], "steps": 3})
    assert [each.value for each in swept] == values and swept[-1].unit == unit
    assert len({each.scenario.lines[0] for each in swept}) == len(values)


def test_pallets_keep_their_limits_and_a_fixed_number_stays_fixed():
    loop = line(ASSEMBLY, scale={"loops.Pallets.pallets": 1.4}, set={"loops.1.return": 12}).loops[0]
    assert (loop.pallets.size, loop.pallets.max, loop.pallets.cost, loop.back.size) == (8, 40, 1800, 12)
    bare = row({}, {}, loops=[{"from": "A", "to": "B", "pallets": 3}])
    for extra in ({}, {"loops.Pallets.pallets.cost": 5}):
        pallets = line(bare, set=extra | {"loops.Pallets.pallets": 4}).loops[0].pallets
        assert pallets.fixed and pallets.size == 4
    assert not line(bare, set={"loops.Pallets.pallets.max": 9}).loops[0].pallets.fixed


def test_an_assembly_takes_another_quantity():
    assert line(ASSEMBLY, set={"Press.takes.Shaft lathe": 3}).stations[5].takes == {
        "Wash": 1,
        "Shaft lathe": 3,
    }


def test_a_larger_batch_keeps_the_cycle_time_or_the_rate_whichever_was_written():
    larger = {"B.takes": 12, "B.makes": 12}
    timed = row({}, {"takes": 8, "makes": 8, "rate": None, "cycle_time": 2})
    assert line(timed, set=larger).stations[1].rate == 6
    assert line(timed, set=larger, scale={"B.rate": 2}).stations[1].rate == 12
    assert line(row({}, {"takes": 8, "makes": 8}), set=larger).stations[1].rate == 10


@pytest.mark.parametrize(
    ("base", "changes", "flow"),
    [
        (row({}, {}), [{"A.scrap": "1%"}], "fluid"),
        (row({}, {}), [{"A.scrap": "1%"}, {"B.takes": 4}], "auto"),
        (row({}, {}), [{"A.processing": "exponential"}, {"A.mttr": 1}], "parts"),
        (row({"scrap": 0.1, "buffer": 2.5}, {}), [{"A.scrap": 0}], "auto"),
        (row({"processing": "exponential"}, {}), [{"A.processing": "constant"}], "parts"),
        (row({"processing": "exponential"}, {}), [{"A.scrap": 0.1}], "parts"),
    ],
)
def test_a_key_that_comes_or_goes_does_not_change_the_kind_of_flow(base, changes, flow):
    scenario = load(base | {"what_if": [{"name": k, "set": each} for k, each in enumerate(changes)]})
    now, found = comparable(scenario)
    assert {each.lines[0].flow_rule for each in (now, *(variant.scenario for variant in found))} == {flow}
    assert any("run alike" in text for text in now.source.warnings) == (
        now.lines[0].flow != scenario.lines[0].flow
    )


def test_a_what_if_may_still_ask_for_another_flow():
    now, (variant,) = comparable(
        load(row({}, {}) | {"what_if": [{"name": "x", "set": {"Line.flow": "parts"}}]})
    )
    assert (now.lines[0].flow, variant.scenario.lines[0].flow) == ("fluid", "parts")


@pytest.mark.parametrize(
    ("base", "what_if", "mend"),
    [
        (HALL, {"set": {"crews.Operater": 2}}, "Did you mean 'Operator'"),
        (HALL, {"set": {"crews.Operator": 0}}, "a crew of none"),
        (HALL, {"set": {"Labeller.failure_modes.jamm.mttr": 2}}, "Did you mean 'jam'"),
        (HALL, {"set": {"Labeller.jam": None, "Labeller.jam.mttr": 2}}, "another change"),
        (HALL, {"set": {"loops.Pallets.pallets": 2}}, "It lists none"),
        (HALL, {"set": {"Labeller.failure_modes": 3, "Labeller.every": 9}}, "must be a list"),
        (HALL, {"scale": {"Packer.scrap": 0.5}}, "no number to scale"),
        (HALL, {"sweep": {"field": "Filler.buffer", "from": 100, "to": "9 m"}}, "different units"),
        (ASSEMBLY, {"set": {"loops.Pallets.pallets": 30}}, "at most 18"),
        (ASSEMBLY, {"set": {"loops.Pallets": None}}, "loops.Pallets.pallets"),
    ],
)
def test_wrong_what_ifs_name_the_mend(base, what_if, mend):
    with pytest.raises(InputError, match=f"What-if 'try'.*{mend}"):
        changed(base, **what_if)


def test_a_swept_belt_speed_is_named_in_the_unit_it_was_written_in():
    sweep = {"field": "Filler.buffer.speed", "from": "60 ft/min", "to": "100 ft/min", "steps": 3}
    middle = changed(HALL, sweep=sweep)[1]
    assert middle.name.endswith("speed = 80 ft/min")
    assert middle.scenario.lines[0].buffers[1].speed == pytest.approx(80 * 0.3048)


@pytest.mark.parametrize(
    ("change", "warned"), [({"B.takes": 8}, True), ({"B.takes": 8, "B.makes": 2}, False)]
)
def test_another_pack_size_is_questioned(change, warned):
    base, _ = comparable(load(row({}, {"takes": 4}) | {"what_if": [{"name": "try", "set": change}]}))
    assert any("unlike units" in warning for warning in base.source.warnings) == warned


def test_a_loop_named_as_if_it_were_a_station_is_offered():
    name = ASSEMBLY["lines"][0]["loops"][0]["name"]
    with pytest.raises(InputError, match=f"Did you mean 'loops.{name}'"):
        changed(ASSEMBLY, set={f"{name}.pallets": 7})
