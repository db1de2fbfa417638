"""The corrected search on a line whose gain has two peaks, judged by its share of the best gain."""

import itertools
from functools import cache

import numpy as np
import pytest

import interstage
from evaluators.simulation.evaluator import Simulation
from evaluators.simulation.measuring import Settings
from tests.cases import plan

QUICK = {"bottleneck": False, "sensitivity": False, "jobs": 1, "precision": 0.003, "effort": 0.3}
MONEY = {"margin": 0.01, "hours_per_year": 2000, "years": 4}
VALUE = 0.01 * 2000 * 60  # a year, of one unit a minute


def slow_belt_line(least):
    """The second belt carries 10 a minute between stations that run at 11.5 and 13. It is `least` long or more."""
    store = {"size": 40, "max": 160, "step": 4, "cost": 4}
    belt = {
        "size": "10 m",
        "min": least,
        "max": "30 m",
        "step": "1 m",
        "per_metre": 2,
        "speed": 5,
        "cost": "4/m",
    }
    return plan(
        {"rate": 9.6, "mttf": 40, "mttr": 3, "buffer": store},
        {"rate": 11.5, "mttf": 15, "mttr": 2.5, "buffer": belt},
        {"rate": 13, "mttf": 60, "mttr": 2},
        economics=MONEY,
    )


def gains(designs):
    """The yearly profit over the installed design, on one sample that no search has seen."""
    designs = np.array([[40, 20], *designs], dtype=float)
    profits = VALUE * judge()(designs).throughput - np.maximum(designs - [40, 20], 0) @ [4, 2] / 4
    return profits[1:] - profits[0]


@cache
def judge():
    return Simulation(interstage.load(slow_belt_line("0 m")).lines[0], Settings(77), noise=0.0007)


@cache
def best_gain(belts):
    return gains(list(itertools.product(range(40, 161, 20), belts))).max()


def sizes(result):
    return [buffer.size for buffer in result.lines[0].buffers]


def test_a_short_slow_conveyor_is_worse_than_none_and_worse_than_a_long_one():
    none, short, long = gains([[100, 0], [100, 20], [100, 60]])
    assert short < long < none


@pytest.mark.parametrize("seed", [0, 1])
@pytest.mark.parametrize(("least", "belts"), [("0 m", (0, 20, 60)), ("5 m", (20, 40, 60))])
@pytest.mark.slow
def test_every_seed_gets_the_best_gain_and_no_option_beats_it(least, belts, seed):
    result = interstage.size(slow_belt_line(least), seed=seed, **QUICK)
    assert gains([sizes(result)])[0] >= 0.98 * best_gain(belts)
    assert result.options and all(option.profit_gain < result.profit_gain for option in result.options)
    assert any("is taken out" in text for text in result.warnings) == (least == "0 m")


@pytest.mark.parametrize(
    "goal", [{"total": "installed"}, {"budget": 200}, {"profit": True, "search": "quick"}]
)
@pytest.mark.slow
def test_other_goals_find_the_far_peak_too(goal):
    assert sizes(interstage.size(slow_belt_line("0 m"), **goal, **QUICK))[1] == 0
