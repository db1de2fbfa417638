"""What the search, and the figures beside it, make of a conveyor whose belt is slower than its stations."""

import numpy as np
import pytest

import interstage
from evaluators.capacity import capacity
from evaluators.simulation.measuring import Settings
from optimizer.correction.anchors import anchored
from optimizer.correction.formulas import MeasuredDesign
from optimizer.correction.rounds import SlopeRounds
from optimizer.correction.search import CorrectedSearch
from optimizer.correction.steering import Steering
from optimizer.correction.tuning import Round
from optimizer.goals import Budget, Total
from optimizer.job import Job
from optimizer.line.remarks import remarks
from optimizer.watch import Watch
from optimizer.workers import Workers
from tests.cases import plan


def job_with_belt(speed, last_mttf=200):
    """The belt has 300 places. At a speed of 5 it is only just slow, and at 4 it sets the ceiling."""
    scenario = plan(
        {"rate": 9.6, "mttf": 40, "mttr": 3, "buffer": 20},
        {"rate": 10.2, "mttf": 15, "mttr": 2.5, "buffer": {"size": "150 m", "per_metre": 2, "speed": speed}},
        {"rate": 10.2, "mttf": last_mttf, "mttr": 3},
        buffer_defaults={"cost": 1},
    )
    return Job(interstage.load(scenario).lines[0], "min", "auto", Settings(precision=0.005), Workers())


def test_a_round_may_shorten_the_conveyor_under_a_total():
    goal = Total(job_with_belt(5), 320)
    short_round = Round(noise=0.01, trust=0.5, seconds=0.05, repeats=1)
    moved = SlopeRounds(Steering(goal)).run(goal.space.kept, short_round, last=False)
    assert moved.design[1] < goal.space.kept[1]


def test_the_rest_of_a_budget_does_not_put_back_a_conveyor_that_simulation_took_out():
    goal = Budget(job_with_belt(5, last_mttf=20), 0)
    search = CorrectedSearch(goal, goal.space.kept, Watch())
    assert search.design[1] > 0  # The formula would keep it.
    search.design = np.array([20, 0])
    search._spend_rest_of_budget()
    assert search.design[1] == 0


def test_a_design_without_the_belt_that_sets_the_ceiling_passes_it_and_is_warned_of():
    job = job_with_belt(4)
    without = np.array([320.0, 0.0])
    alone, installed = job.models.measure(without, job.space.installed)
    assert alone.performance.throughput > 1.03 * capacity(job.line).ceiling

    (warning,) = remarks(Total(job, 320), without, alone)
    assert "is taken out" in warning
    anchors = [MeasuredDesign(job.space.installed, installed.performance)]
    (beside,) = anchored(job, [without], anchors, precision=0.005, purpose=1)
    assert beside.performance.throughput == pytest.approx(alone.performance.throughput, rel=0.01)


def test_the_belt_that_sets_the_ceiling_is_taken_out_and_not_lengthened():
    job = job_with_belt(4)
    (line,) = interstage.size(
        {"lines": [job.line.model_dump(mode="json", exclude_unset=True)], "buffer_defaults": {"cost": 1}},
        budget=100,
        precision=0.005,
        sensitivity=False,
        bottleneck=False,
    ).lines
    assert line.buffers[1].size == 0 and capacity(job.line).ceiling < line.throughput < line.ceiling
