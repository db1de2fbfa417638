"""The work in process counts every unit on the machines, and the lead time obeys Little's law."""

import random

import pytest

import interstage
from benchmarks.layouts.random_lines import any_layout
from scenarios.errors import InputError
from scenarios.reading.load import load
from tests.cases import plan


def evaluated(scenario):
    return interstage.evaluate(scenario, bottleneck=False, precision=0.02, effort=0.02).lines[0]


def test_a_loop_holds_no_more_parts_than_it_has_pallets():
    stations = [
        {"cycle_time": time, "count": count, "buffer": 8} for time, count in [(2, 1), (5, 2), (10, 6)]
    ]
    loop = {"from": "S1", "to": "S4", "pallets": 8}
    found = evaluated(plan(*stations, {"cycle_time": 3, "count": 2}, loops=[loop]))
    assert (found.work_in_process, found.lead_time) == pytest.approx((8, 2 + 5 + 10 + 3), rel=1e-3)


@pytest.mark.parametrize("count", [1, 2])  # the recursion, and events
def test_an_oven_that_waits_for_a_whole_load_holds_nothing(count):
    load_of_8 = {"makes": 8, "cycle_time": 10}
    oven = {"takes": 8, "makes": 8, "cycle_time": 2, "count": count}
    found = evaluated(plan(load_of_8, oven, flow="parts"))
    assert found.lead_time == pytest.approx(10 + 2, rel=1e-3)


@pytest.mark.parametrize("count", [1, 2])
def test_a_part_that_waits_in_an_assembly_for_its_mate_is_in_process(count):
    quick = {"cycle_time": 1, "to": "S3"}
    press = {"cycle_time": 2, "count": count, "takes": {"S1": 1, "S2": 1}}
    found = evaluated(plan(quick, {"cycle_time": 10}, press, flow="parts"))
    assert found.work_in_process == pytest.approx(2 + count, rel=1e-3)  # Every machine always holds a part.


def on_pallets(seed):
    """A random layout whose units all start at its first station, inside one loop from end to end."""
    rng = random.Random(seed)
    while True:
        scenario = any_layout(rng.random())
        (line,) = scenario["lines"]
        first, *others = line["stations"]
        fed = {name for station in line["stations"] for name in station.get("to", [])}
        if any(station["name"] not in fed or "scrap" in station for station in others) or "scrap" in first:
            continue
        line["loops"] = [{"from": first["name"], "to": others[-1]["name"], "pallets": rng.randint(3, 12)}]
        try:
            load(scenario)
        except InputError:
            continue
        return scenario


@pytest.mark.parametrize("seed", range(12))
def test_littles_law_holds_for_the_pallets_of_any_layout(seed):
    scenario = on_pallets(seed)
    found = evaluated(scenario)
    (loop,) = found.loops
    a_pallet = scenario["lines"][0]["stations"][-1]["makes"]  # in finished units
    assert found.work_in_process == pytest.approx((loop.pallets - loop.mean_waiting) * a_pallet, rel=0.01)
    assert found.lead_time * found.throughput == pytest.approx(found.work_in_process, rel=0.01)
