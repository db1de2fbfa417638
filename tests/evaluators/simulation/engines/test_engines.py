"""Invariants of the simulators on the whole scenario format."""

import numpy as np
import pytest

import interstage
from evaluators.capacity import ceiling
from evaluators.exact.choice import exact
from evaluators.simulation.measuring import Settings, measure
from evaluators.simulation.performance import averages
from evaluators.simulation.planning import Planner
from evaluators.simulation.replication import Engine, replicate
from scenarios.model.fleet import fleet
from tests.cases import line, plan
from tests.evaluators.strategies import any_line

MACHINE = {"rate": 1, "mttf": 40, "mttr": 4}


def measured(described, **settings):
    return measure([(Planner(described), np.array(described.installed))], Settings(**settings))[0].performance


@pytest.mark.parametrize("seed", range(40))
def test_flow_and_time_are_conserved(seed):
    described = any_line(seed)
    found = measured(described, precision=0.004)
    assert 0 < found.throughput <= ceiling(described)[0]
    assert np.all((found.mean_level >= 0) & (found.mean_level <= described.installed))
    for station, (working, down, _, _) in zip(described.stations, found.shares, strict=True):
        units = fleet(station)
        if len(set(units)) == 1 and station.on_failure == "resume":
            assert working * units[0].rate * len(units) == pytest.approx(found.throughput, rel=0.02)
            up = 1 - down if described.failures == "time" else working
            assert down == pytest.approx(up * units[0].downtime_ratio, rel=0.03, abs=0.002)


def shares_and_levels(run, seeds):
    tally = replicate(run, seeds)
    stations, stores, _ = averages(run.network, tally.sums.sum(axis=(0, 1)))
    return tally.made.sum() / tally.time.sum(), stations, stores


RESTARTING = MACHINE | {"processing": {"gamma": 0.5}, "on_failure": "restart"}
GRAPHS = {
    "row": line(MACHINE | {"buffer": 3}, RESTARTING | {"buffer": 1}, MACHINE | {"repair": {"lognormal": 2}}),
    "batches": line(
        MACHINE | {"makes": 3, "buffer": 1, "scrap": 0.1},
        MACHINE | {"takes": 4, "makes": 2, "rate": 0.6, "buffer": {"size": 5, "travel_time": 3}},
        RESTARTING | {"rate": 0.6},
    ),
    "assembly on pallets": line(
        MACHINE | {"buffer": 2, "to": "S3"},
        MACHINE | {"rate": 2.2, "buffer": 3},
        MACHINE | {"takes": {"S1": 1, "S2": 2}},
        RESTARTING | {"scrap": 0.05},
        loops=[{"from": "S1", "to": "S4", "pallets": 5, "return": {"size": 2, "travel_time": 1}}],
    ),
}


@pytest.mark.parametrize("name", GRAPHS)
def test_the_recursion_and_the_event_list_agree(name):
    planner = Planner(GRAPHS[name])
    run = planner.run(planner.network.variables.installed, Engine.RECURSION, 100, 100_000, 1)
    run = run._replace(levels=0 * run.levels)
    recursion, events = (shares_and_levels(run._replace(engine=e), [5]) for e in (run.engine, Engine.EVENTS))
    assert recursion[0] == pytest.approx(events[0], rel=1e-6)
    assert recursion[1] == pytest.approx(events[1], abs=1e-3)
    stored = planner.network.room(run.sizes) > 0
    assert recursion[2][stored] == pytest.approx(events[2][stored], abs=1e-3)


@pytest.mark.parametrize("engine", Engine)
@pytest.mark.parametrize("name", GRAPHS)
def test_a_run_does_not_depend_on_the_other_lanes(name, engine):
    planner = Planner(GRAPHS[name])
    sizes = planner.network.variables.installed
    designs, seeds = sizes + np.arange(11)[:, None] % 3, [7] * 6 + [1, 2, 3, 4, 5]
    run = planner.run(sizes, engine, 50, 2000, 2)
    together = replicate(run._replace(sizes=designs), seeds).time
    alone = [replicate(run._replace(sizes=d), [seed]).time[0] for d, seed in zip(designs, seeds, strict=True)]
    assert together.tolist() == np.array(alone).tolist()


def test_designs_that_cannot_share_a_schedule_are_run_apart():
    looped = line(MACHINE, MACHINE, MACHINE, loops=[{"from": "S1", "to": "S3", "pallets": 1, "return": 1}])
    designs = np.array([[0.0, 0, 1], [4, 4, 11]])
    run = Planner(looped).run(designs[0], Engine.RECURSION, 50, 5000, 1)._replace(sizes=designs)
    assert replicate(run, [3, 3]).time == pytest.approx(
        replicate(run._replace(engine=Engine.EVENTS), [3, 3]).time
    )


@pytest.mark.parametrize(
    "repair", ["constant", {"gamma": 0.4}, {"gamma": 2}, {"lognormal": 1}, {"samples": [1, 2, 9]}]
)
def test_repairs_have_their_mean_and_spread(repair):
    scenario = plan(MACHINE | {"repair": repair})
    down = interstage.evaluate(scenario, checks=True).lines[0].checks.down
    assert down.mean == pytest.approx(4, rel=0.02)
    assert down.cv == pytest.approx(
        interstage.load(scenario).lines[0].stations[0].repair.cv, rel=0.03, abs=1e-6
    )


def test_a_reversed_line_makes_the_same():
    stations = [
        MACHINE,
        {"rate": 1.3, "mttf": 15, "mttr": 5, "repair": "constant"},
        {"rate": 0.6, "count": 2},
    ]
    there = measured(line(stations[0] | {"buffer": 4}, stations[1] | {"buffer": 15}, stations[2]))
    back = measured(line(stations[2] | {"buffer": 15}, stations[1] | {"buffer": 4}, stations[0]))
    assert there.throughput == pytest.approx(back.throughput, abs=there.ci95 + back.ci95)


def test_millions_of_parts_between_stops_run_as_a_flow():
    stations = [
        {"rate": 1e4, "mttf": 500, "mttr": 30, "buffer": 200_000},
        {"rate": 1e4, "mttf": 800, "mttr": 50},
    ]
    found = measured(line(*stations, flow="parts"))
    truth = exact(line(*stations))(np.array([[200_000.0]])).throughput[0]
    assert found.throughput == pytest.approx(truth, abs=2 * found.ci95) and found.ci95 <= 0.001 * truth
    assert "as a flow" in found.warnings[0]


@pytest.mark.parametrize("flow", ["fluid", "parts"])
def test_a_line_that_never_stops_makes_its_slowest_rate(flow):
    found = measured(line({"rate": 3, "buffer": 5}, {"rate": 2, "buffer": 5}, {"rate": 4}, flow=flow))
    assert found.throughput == pytest.approx(2, rel=1e-9) and found.mean_level == pytest.approx(
        [5, 0], abs=1e-6
    )


@pytest.mark.parametrize("flow", ["fluid", "parts"])
def test_huge_buffers_give_the_slowest_stations_own_rate(flow):
    found = measured(
        line(MACHINE | {"buffer": 1e6}, MACHINE | {"mttr": 8, "buffer": 1e6}, MACHINE, flow=flow)
    )
    assert found.throughput == pytest.approx(40 / 48, rel=0.001)


def test_a_cap_on_work_that_is_hit_is_reported():
    found = measured(line(MACHINE | {"buffer": 9}, MACHINE), precision=1e-5, effort=0.001)
    assert found.ci95 > 1e-5 * found.throughput and "cap on work" in found.warnings[0]


def test_two_designs_meet_the_same_failures():
    planner = Planner(line(MACHINE, MACHINE, MACHINE))
    small, large = measure([(planner, np.array([10.0, 10])), (planner, np.array([10.0, 11]))], Settings())
    gain, width = large.gain_over(small)
    assert gain > width and width < small.performance.ci95 / 3


def test_one_simulated_station_meets_a_target():
    assert interstage.size(plan(MACHINE), target=0.9, method="simulation").lines[0].throughput > 0.9


def test_stops_that_dwarf_the_running_time_are_answered_or_refused_in_words():
    absurd = plan({"rate": 1, "mttf": 1e-6, "mttr": 1e15}, MACHINE)
    try:
        assert measured(interstage.load(absurd).lines[0], effort=0.01).throughput < 1e-18
    except interstage.InputError as error:
        assert "Check mttf" in str(error)
