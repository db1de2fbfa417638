"""Splits and targets judged by long simulation on other random numbers, against the best known."""

import numpy as np
import pytest

import interstage
from evaluators.simulation.measuring import Settings, measure
from evaluators.simulation.planning import Planner
from tests.cases import case_id, cases, line_of, with_the_longest_slow

QUICK = {"bottleneck": False, "sensitivity": False, "jobs": 1}
SHORT_LINES = [case for case in cases("splits") if len(line_of(case).stations) <= 10][::2]
PUBLISHED = [case for case in cases("published") if "best_known" in case]
GAIN_MISSED = {"plant line A": 0.05}  # Its 18 buffers share a gain of under 1% of its output.


def judged(case, *designs):
    planner = Planner(line_of(case))
    return measure([(planner, np.array(sizes, dtype=float)) for sizes in designs], Settings(2024, 0.0005))


def sizes_of(result):
    return [buffer.size for buffer in result.lines[0].buffers]


@pytest.mark.parametrize("case", with_the_longest_slow(SHORT_LINES + PUBLISHED), ids=case_id)
def test_total_is_split_as_well_as_the_best_known(case):
    result = interstage.size(case["scenario"], total=case["total"], **QUICK)
    installed = [buffer.size for buffer in line_of(case).buffers]
    ours, best, before = judged(case, sizes_of(result), case["best_known"], installed)
    assert sum(sizes_of(result)) == case["total"] and result.optimality == "heuristic"
    assert ours.gain_over(best)[0] >= -0.0015 * best.performance.throughput
    shortfall, noise = best.gain_over(ours)
    assert shortfall - noise <= GAIN_MISSED.get(case["id"], 0.02) * best.gain_over(before)[0]
    assert result.lines[0].throughput == pytest.approx(ours.performance.throughput, rel=0.003)
    if case["id"].startswith("plant line"):
        assert result.gain > result.gain_ci95


@pytest.mark.parametrize("case", SHORT_LINES[:3], ids=case_id)
@pytest.mark.slow
def test_target_is_truly_met_with_little_storage_to_spare(case):
    result = interstage.size(case["scenario"], target=case["throughput"], **QUICK)
    (found,), (truth,) = result.lines, judged(case, sizes_of(result))
    assert found.throughput - found.ci95 >= case["throughput"]
    assert truth.performance.throughput >= 0.999 * case["throughput"]
    assert sum(sizes_of(result)) <= 1.05 * case["total"]
