"""The decomposition on lines with the keys of real plants: its figures, and the shape that searches follow."""

import numpy as np
import pytest

from benchmarks.layouts.random_lines import any_layout
from evaluators.capacity import capacity
from evaluators.decomposition.evaluator import Decomposition
from evaluators.network import network_of
from scenarios.reading.load import load
from tests.cases import case_id, cases, line, line_of

STOPS = {"rate": 1, "mttf": 50, "mttr": 5}


def made(described, *designs):
    return Decomposition(described)(np.array(designs or [described.installed_design], dtype=float)).throughput


@pytest.mark.parametrize("case", cases("real-lines"), ids=case_id)
def test_near_the_reference_lines(case):
    described = line_of(case)
    found = Decomposition(described).performance(np.array(described.installed_design))
    assert found.throughput == pytest.approx(case["throughput"], rel=0.03)
    levels = found.mean_level[: len(described.buffers)]
    assert np.all(np.abs(levels - case["mean_levels"]) <= 0.2 * np.array(described.installed) + 1)
    assert any("approximates" in warning for warning in found.warnings)


@pytest.mark.parametrize("seed", range(30))
def test_any_design_of_any_layout_has_sane_figures_whatever_its_batch(seed):
    keys = {}
    if seed % 3 == 0:
        keys = {"grain": 10, "flow": "fluid"}
    (described,) = load(any_layout(seed, **keys)).lines
    network = network_of(described)
    formula = Decomposition(described, 1e-7)
    installed = network.variables.installed
    sizes = np.floor((installed + 1) * np.random.default_rng(seed).lognormal(size=(21, len(installed))))
    sizes[0] = 0
    sizes[1] = 1e6
    throughput, levels = formula(sizes)
    assert np.array_equal(throughput == 0, network.locks(sizes))
    assert np.all((throughput >= 0) & (throughput <= capacity(network).ceiling))
    assert np.all((levels >= 0) & (levels <= network.room(sizes) * (1 + 1e-12)))
    assert [formula(sizes[[row]]).throughput[0] for row in (2, 20)] == throughput[[2, 20]].tolist()
    found = formula.performance(installed)
    assert found.shares.min() >= 0 and found.shares.sum(axis=1) == pytest.approx(1)
    assert not any("converge" in warning for warning in found.warnings)


def test_an_assembly_of_two_is_a_row_with_one_feeder_turned_round():
    """Free places flow from the last station of a row as parts do from a feeder (Ammar and Gershwin 1989)."""
    a = STOPS
    b = {"rate": 1.2, "mttf": 30, "mttr": 6}
    c = {"rate": 1.1, "mttf": 80, "mttr": 4}
    row = Decomposition(line(a, b, c))(np.array([[7.0, 12]]))
    tree = line(a | {"to": "S3"}, c, b | {"takes": {"S1": 1, "S2": 1}}, flow="fluid")
    found = Decomposition(tree)(np.array([[7.0, 12]]))
    assert found.throughput == pytest.approx(row.throughput, rel=1e-8)
    assert found.mean_level[0] == pytest.approx([row.mean_level[0, 0], 12 - row.mean_level[0, 1]], rel=1e-6)


def test_packs_and_scrap_only_change_the_units_of_a_flow():
    packed = line(STOPS | {"rate": 30, "scrap": 0.2}, STOPS | {"takes": 24}, STOPS, flow="fluid")
    assert made(packed, [240, 5]) == pytest.approx(made(line(STOPS, STOPS, STOPS), [10, 5]))


def test_units_on_their_way_are_no_storage_and_a_short_conveyor_sets_the_pace():
    travel = {"buffer": {"size": 10, "travel_time": 4}}
    conveyed = line(STOPS | travel, STOPS, flow="fluid")
    assert made(conveyed, [10]) == pytest.approx(made(line(STOPS, STOPS), [6]))
    assert made(line({"rate": 1} | travel, {"rate": 1}), [0], [2], [5]) == pytest.approx([0, 0.5, 1])


def test_an_oven_waits_for_what_its_buffers_cannot_hold():
    """It works for 4. A neighbour holds one of its 8, the buffer some more, and the rest take 1 each."""
    oven = line({"rate": 1}, {"rate": 2, "takes": 8, "makes": 8}, {"rate": 1}, flow="parts")
    assert made(oven, [0, 0], [2, 5], [7, 7]) == pytest.approx([8 / 18, 8 / 11, 1])


def test_the_machines_of_a_lone_station_queue_for_their_crew():
    chance = np.cumprod([1, 3 * 0.25, 2 * 0.25, 0.25])
    up = 3 - chance @ np.arange(4) / chance.sum()
    station = {"rate": 1, "count": 3, "mttf": 20, "mttr": 5, "crew": "Fitter"}
    found = Decomposition(line(station, crews={"Fitter": 1})).performance(np.zeros(0))
    assert found.throughput == pytest.approx(up)
    assert found.crew_utilisation == pytest.approx([1 - 1 / chance.sum()])


def test_a_crew_costs_nothing_where_only_one_machine_can_be_down():
    crewed = line(*[STOPS | {"crew": "Fitter"}] * 4, crews={"Fitter": 1}, flow="fluid")
    rigid, loose = made(crewed, [0] * 3, [30] * 3) / made(line(*[STOPS] * 4), [0] * 3, [30] * 3)
    assert rigid == pytest.approx(1) and 0.95 < loose < 0.99


def test_too_few_pallets_starve_a_loop_and_too_many_jam_it():
    loop = {"from": "S1", "to": "S4", "pallets": 10, "return": {"size": 8}}
    looped = line(*[STOPS | {"buffer": 8}] * 3, STOPS, loops=[loop], flow="parts")
    curve = made(looped, *([8, 8, 8, pallets] for pallets in range(38)))
    assert curve[0] == curve[36] == 0 and curve[1] == pytest.approx(1 / 4.4, rel=0.02)
    assert np.all(np.diff(curve[:17]) > 0) and np.all(np.diff(curve[21:36]) < 0)


def test_pallets_enough_for_every_place_change_nothing():
    looped = line(
        *[STOPS | {"buffer": 8}] * 2, STOPS, loops=[{"from": "S1", "to": "S3", "pallets": 16}], flow="fluid"
    )
    assert made(looped) == pytest.approx(made(line(STOPS, STOPS, STOPS), [8, 8]))


def test_varied_stops_give_what_a_line_with_those_stops_gives():
    network = network_of(line_of(cases("real-lines", "together")[0]))
    mttf, mttr = np.random.default_rng(0).lognormal(sigma=0.2, size=(2, 3, len(network.modes.mttf)))
    sizes = np.tile(network.variables.installed, (3, 1))
    each = [
        Decomposition(network.scaled(mttf=f, mttr=r))(sizes).throughput[0]
        for f, r in zip(mttf, mttr, strict=True)
    ]
    assert Decomposition(network).score_with_scaled_stops(sizes, mttf, mttr).throughput == pytest.approx(
        each, rel=0.003
    )
