"""Where the user names no flow, a flow stands in for parts only if every figure agrees with theirs."""

import numpy as np
import pytest

import interstage
from benchmarks.as_flow import both_ways, errors, packing_line, random_layout
from evaluators.runner import IN_TURN, InTurn
from evaluators.simulation import engine_choice, flow_check
from evaluators.simulation.measuring import Settings, measure
from evaluators.simulation.planning import AUTO_FLOW_ERROR, Planner
from evaluators.simulation.replication import Engine, replicate
from tests.cases import cases, line, plan


@pytest.mark.slow
def test_a_bottling_line_runs_as_a_flow_and_makes_what_its_bottles_would():
    planner = Planner(interstage.example("bottling-hall").lines[0])
    sizes = planner.network.variables.installed
    assert planner.likely_engine(sizes[None], 0.0005) is Engine.FLUID
    runs = [planner.run(sizes, engine, 10_000, 40_000, 1) for engine in (Engine.FLUID, Engine.EVENTS)]
    flow, parts = (replicate(run._replace(levels=0 * sizes), [1, 2]).time.sum() for run in runs)
    assert flow == pytest.approx(parts, rel=0.002)


@pytest.mark.slow
def test_flow_and_parts_agree_wherever_one_is_chosen_for_the_other():
    scenarios = [kind(seed) for kind in (packing_line, random_layout) for seed in range(100, 104)]
    flows = [pair for pair in (both_ways(scenario, 0.3) for scenario in scenarios) if pair]
    assert len(flows) >= 3
    for flow, parts in flows:
        found = errors(flow, parts)
        assert found["Throughput"] < 0.005
        assert max(found["Work in process"], found["Lead time"]) < 0.02
        assert found["A station's share of time"] < 0.01
        assert found["A buffer's time empty or full"] < 0.05
        assert np.isfinite([flow.empty, flow.full]).mean() > 0.5


def evaluated(scenario, **keywords):
    return interstage.evaluate(scenario, bottleneck=False, **keywords).lines[0]


def handled(cycle_time, handling):
    """Two machines that need a person after every cycle."""
    stop = {"every": "1 cycles", "mttr": handling, "repair": "constant", "crew": "Operators"}
    return {"cycle_time": cycle_time, "count": 2, **stop}


def test_handling_written_as_a_stop_makes_what_its_operators_can():
    scenario = plan(handled(0.001, 2) | {"buffer": 5}, handled(0.001, 3), crews={"Operators": 3})
    assert evaluated(scenario).throughput == pytest.approx(3 / (2 + 3), rel=0.001)


def test_loading_written_as_a_stop_gives_the_figures_of_parts():
    stations = handled(4, 1) | {"buffer": 5}, handled(5, 1.5)
    found = evaluated(plan(*stations, crews={"Operators": 1}))
    assert found.throughput == pytest.approx(2 / (5 + 1.5), rel=0.001) and not found.as_flow


def test_random_cycles_queue_even_in_very_large_buffers():
    # Two M/M/1 queues: rho^2 / (1 - rho) wait at each, and a part stays for t / (1 - rho).
    stations = [{"cycle_time": time, "processing": "exponential", "buffer": 10_000} for time in (1, 0.7, 0.9)]
    del stations[-1]["buffer"]
    found = evaluated(plan(*stations))
    assert [buffer.mean_level for buffer in found.buffers] == pytest.approx([0.49 / 0.3, 8.1], rel=0.02)
    assert found.lead_time == pytest.approx(1 + 0.7 / 0.3 + 0.9 / 0.1, rel=0.015)


def test_the_check_refuses_a_flow_that_makes_the_right_amount_with_the_wrong_stock():
    stations = [{"rate": 1, "buffer": 10_000}, {"rate": 1.1, "processing": "exponential"}]
    planner = Planner(line(*stations))
    asked = planner, planner.network.variables.installed, AUTO_FLOW_ERROR, 0.1, IN_TURN
    assert flow_check.check_flow(*asked).accepted
    assert not flow_check.check_flow(*asked, every_figure=True).accepted


def test_a_buffer_before_a_packer_is_full_for_as_long_as_it_is_of_parts():
    # The packer empties 24 places at once, and the filler needs some of its cycles to fill them again.
    stations = {"rate": 1500, "buffer": 3000, "mttf": 60, "mttr": 1}, {"rate": 50, "takes": 24}
    flow, parts = both_ways(plan(*stations), seconds=0.3)
    assert parts.full < 0.5 and flow.full == pytest.approx(parts.full, abs=0.05)


def test_an_oven_that_is_large_beside_its_buffers_runs_as_parts():
    (case,) = cases("real-lines", "batches 1")
    (given,) = case["scenario"]["lines"]
    (found,) = interstage.evaluate(plan(*given["stations"]), bottleneck=False, precision=0.003).lines
    assert not found.as_flow and found.throughput == pytest.approx(case["throughput"], rel=0.005)


@pytest.mark.slow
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


def test_once_time_has_run_out_one_refused_flow_spares_the_other_checks(monkeypatch):
    class OutOfTime(InTurn):
        out_of_time = True

    checked = []

    def refuse(planner, sizes, *arguments, **keywords):
        checked.append(sizes)
        return flow_check.REFUSED

    monkeypatch.setattr(engine_choice, "check_flow", refuse)
    planner = Planner(interstage.example("bottling-hall").lines[0])
    designs = [(planner, planner.network.variables.installed + more) for more in range(3)]
    choices = engine_choice.for_measuring(designs, Settings(runner=OutOfTime()), every_figure=True)
    assert len(checked) == 1 and all(choice.engine is not Engine.FLUID for choice in choices)


def test_each_try_of_the_check_is_longer_than_the_last(monkeypatch):
    # A pallet holds so many parts that the first tries would all be rounded up to one pallet a batch.
    stops = {"mttf": 60, "mttr": 2}
    planner = Planner(line({"rate": 5000, "buffer": 40_000, **stops}, {"rate": 0.3, "takes": 20_000}))
    lengths = []

    def on_flows_alone(as_parts, as_flow, runner):
        lengths.append(as_parts.batches.lengths.sum())
        return replicate(as_flow, range(16)), replicate(as_flow, range(16, 32))

    monkeypatch.setattr(flow_check, "_replicate_both", on_flows_alone)
    flow_check.check_flow(planner, planner.network.variables.installed, 1e-9, 1.2, IN_TURN)
    assert len(lengths) > 1 and lengths == sorted(set(lengths))


def test_a_slow_belt_that_is_taken_out_does_not_count_against_a_flow():
    stops = {"mttf": 30, "mttr": 2}
    belt = {"size": 0, "per_metre": 60, "speed": 15}
    planner = Planner(line({"rate": 1000, "buffer": belt, **stops}, {"rate": 1100, **stops}))
    assert planner.likely_engine(np.zeros((1, 1)), 0.0005) is Engine.FLUID
