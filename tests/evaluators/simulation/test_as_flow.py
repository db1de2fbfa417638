"""Where the user names no flow, a flow stands in for parts only if it is within 0.5% of them."""

import numpy as np
import pytest

import interstage
from benchmarks.as_flow import errors
from evaluators.simulation.measuring import Settings, measure
from evaluators.simulation.planning import OPEN_FLOW_ERROR, Planner
from evaluators.simulation.replication import Engine, replicate
from tests.cases import cases, plan


def test_a_bottling_line_runs_as_a_flow_and_makes_what_its_bottles_would():
    planner = Planner(interstage.example("bottling-hall").lines[0])
    sizes = planner.network.variables.installed
    assert planner.engine(sizes[None], 0.0005) is Engine.FLUID
    runs = [planner.run(sizes, engine, 10_000, 40_000, 1) for engine in (Engine.FLUID, Engine.EVENTS)]
    flow, parts = (replicate(run._replace(levels=0 * sizes), [1, 2]).time.sum() for run in runs)
    assert flow == pytest.approx(parts, rel=0.002)


@pytest.mark.parametrize("seed", range(100, 106))
def test_a_flow_is_never_taken_where_it_is_too_far_off(seed):
    estimated, found = errors(seed)
    assert found < max(estimated, OPEN_FLOW_ERROR)


def test_an_oven_that_is_large_beside_its_buffers_runs_as_parts():
    (case,) = cases("real-lines", "batches 1")
    (given,) = case["scenario"]["lines"]
    (found,) = interstage.evaluate(plan(*given["stations"]), bottleneck=False, precision=0.003).lines
    assert not found.as_flow and found.throughput == pytest.approx(case["throughput"], rel=0.005)


def test_a_search_does_not_take_the_places_that_a_packer_needs():
    stops = {"mttf": 30, "mttr": 2}
    scenario = plan(
        {"rate": 1200, "buffer": 2400, **stops}, {"rate": 1250, "buffer": 2400}, {"rate": 52, "takes": 24}
    )
    (sized,) = interstage.size(scenario, total=200, sensitivity=False, bottleneck=False).lines
    assert sized.throughput == pytest.approx(50 * 30 / 32, rel=0.002)


def test_one_design_that_needs_bottles_does_not_slow_the_others():
    planner = Planner(interstage.example("bottling-hall").lines[0])
    installed = planner.network.variables.installed
    tight = np.where(np.arange(len(installed)) == 4, 0, installed)
    flow, parts = measure([(planner, installed), (planner, tight)], Settings(effort=0.05))
    assert flow.performance.as_flow and flow.performance.ci95 < 0.001 * flow.performance.throughput
    assert not parts.performance.as_flow and parts.seconds < 0.3
    # Labeller and packer then take turns: 23 bottles, and one case.
    assert parts.performance.throughput < 1 / (23 / 1440 + 1 / 62)
    gain, width = flow.gain_over(parts)
    assert gain > width >= parts.performance.ci95
