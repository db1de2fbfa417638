"""A recommendation gives way to an alternative that beats it."""

from dataclasses import replace

import numpy as np
import pytest

import interstage
from evaluators.simulation.measuring import Settings
from optimizer.goals import Profit
from optimizer.job import Job
from optimizer.line.sizing import size_line
from optimizer.problem import SearchOptions
from optimizer.studies.advice import advise
from optimizer.studies.alternatives import plant_returns
from optimizer.watch import Watch
from optimizer.workers import Workers
from tests.cases import plan
from tests.optimizer.line.test_advice import FILLER, MONEY, PACKER


@pytest.mark.parametrize("method", ["exact", "simulation"])
def test_a_design_far_past_the_best_gives_way_to_its_cheaper_option(method):
    scenario = interstage.load(plan(FILLER | {"buffer": {"size": 120, "cost": 60}}, PACKER, economics=MONEY))
    job = Job(scenario.lines[0], "min", method, Settings(precision=0.003), Workers())
    goal = Profit(job)
    best = size_line(goal, SearchOptions(), None, Watch())
    assert advise([goal], [best], Watch()).sizings[0] is best

    too_large = np.round(3 * best.sizes)
    measured, baseline = job.models.measure(too_large, job.space.installed)
    poor = replace(best, sizes=too_large, measured=measured, baseline=baseline)
    advice = advise([goal], [poor], Watch())
    gain = plant_returns([job], advice.sizings).profit_gain
    assert gain >= 0.95 * plant_returns([job], [best]).profit_gain
    assert all(option.returns.profit_gain < gain for option in advice.options)
