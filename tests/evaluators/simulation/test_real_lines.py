"""Conveyors, packs, scrap, regular stops, crews, assembly, legs and pallets, against an independent simulation."""

import numpy as np
import pytest

import interstage
from evaluators.simulation.evaluator import Simulation
from evaluators.simulation.measuring import Settings, measure
from evaluators.simulation.planning import Planner
from tests.cases import case_id, cases, line, slow_if


def measured(described, **settings):
    planner = Planner(described)
    return measure([(planner, planner.network.variables.installed)], Settings(**settings))[0].performance


@pytest.mark.parametrize(
    "case", [slow_if(case["id"].endswith("2"), case) for case in cases("real-lines")], ids=case_id
)
def test_throughput_and_levels(case):
    (found,) = interstage.evaluate(case["scenario"], bottleneck=False, jobs=1).lines
    allowed = 0.0015 * case["throughput"] + 3 * case["standard_error"]
    assert found.method == "simulation" and abs(found.throughput - case["throughput"]) <= allowed
    for buffer, level in zip(found.buffers, case["mean_levels"], strict=True):
        assert buffer.mean_level == pytest.approx(level, abs=0.01 * buffer.size + 0.02)


@pytest.mark.slow
def test_intervals_allow_for_the_phases_of_regular_stops():
    """Two machines that stop for 20 after every 100 parts, with 10 places between them.

    The stops overlap or not by their phases, which never change: a run makes anything from 100/130 to 100/120.
    """
    regular = {"rate": 1, "every": "100 cycles", "mttr": 20, "repair": "constant"}
    described = line(regular | {"buffer": 10}, regular, flow="fluid")
    truth = measured(described, precision=3e-4, seed=1000).throughput
    runs = [measured(described, precision=0.006, seed=seed) for seed in range(100)]
    assert 100 / 130 < truth < 100 / 120
    assert 89 <= sum(abs(run.throughput - truth) <= run.ci95 for run in runs) <= 99


def test_batches_stay_in_step_whatever_the_starting_stock():
    """An oven's 8 fill two boxes of 4 at once, so a quick boxer leaves none waiting for the next load."""
    found = measured(
        line(
            {"rate": 1, "takes": 8, "makes": 8, "mttf": 400, "mttr": 2, "count": 2, "buffer": 21},
            {"rate": 1000, "takes": 4},
            flow="parts",
        )
    )
    assert found.mean_level[0] < 0.01


def test_a_belt_that_is_too_slow_sets_the_pace():
    stations = [{"rate": 100, "buffer": {"size": 50, "per_metre": 10, "speed": 6}}, {"rate": 100}]
    for flow in ("parts", "fluid"):
        assert measured(line(*stations, flow=flow)).throughput == pytest.approx(60, rel=1e-3)


def test_a_stop_in_every_restarted_cycle_is_refused():
    endless = {"rate": 1, "every": "1 cycles", "mttr": 1, "on_failure": "restart"}
    with pytest.raises(interstage.InputError, match="never finishes one"):
        measured(line(endless, {"rate": 1}))


def test_a_design_that_locks_up_scores_nothing_and_is_never_measured():
    loops = [{"from": "S1", "to": "S2", "pallets": 2, "return": 1}]
    simulation = Simulation(line({"rate": 1, "mttf": 9, "mttr": 1}, {"rate": 1}, loops=loops))
    made = simulation(np.array([[0, 2], [0, 3], [1, 3]])).throughput
    assert made[1] == 0 < made[0] <= made[2]
    with pytest.raises(interstage.InputError, match="lock up for good"):
        simulation.performance(np.array([0, 3]))


def test_a_flow_that_moves_in_tiny_bursts_is_scored_on_a_part_of_the_sample():
    stops = {"rate": 1000, "mttf": 100, "mttr": 5}
    belted = line(stops | {"buffer": {"size": 5000, "travel_time": 0.5}}, stops, flow="fluid")
    made = Simulation(belted)(np.array([[5000], [0.001]])).throughput
    assert made[0] > 900 and made[1] == pytest.approx(0.001 / 0.5, rel=0.01)
