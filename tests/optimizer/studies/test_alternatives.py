"""Cheaper options, and the most profitable point of a goal that is past it."""

import pytest

import interstage
from tests.cases import plan
from tests.optimizer.line.test_advice import FILLER, MONEY, PACKER, QUICK, sized, sizes

BUFFER = {"size": 120, "cost": 60}


@pytest.mark.parametrize("method", ["exact", "simulation"])
def test_options_get_their_shares_of_the_gain_and_their_figures_are_true(method):
    result = sized(BUFFER, method=method)
    shares = [option.profit_gain / result.profit_gain for option in result.options]
    assert shares == pytest.approx([0.5, 0.8, 0.95], abs=0.035)
    for option in result.options:
        truth = sized(BUFFER, total=option.sizes[0][0])
        assert option.capital == truth.capital < result.capital
        assert option.profit_gain == pytest.approx(truth.profit_gain, abs=option.profit_gain_ci95 or 1e-3)


def test_a_plants_options_are_as_cheap_as_its_budgets():
    lines = [
        plan(FILLER | {"buffer": BUFFER | {"cost": cost}}, PACKER)["lines"][0] | {"name": f"L{cost}"}
        for cost in (40, 150)
    ]
    plant = {"lines": lines, "economics": MONEY}
    result = interstage.size(plant, **QUICK)
    assert [o.profit_gain / result.profit_gain for o in result.options] == pytest.approx(
        [0.5, 0.8, 0.95], abs=0.02
    )
    best = interstage.size(plant, budget=result.options[1].capital, search="quick", **QUICK)
    assert result.options[1].profit_gain >= 0.97 * best.profit_gain


@pytest.mark.parametrize("goal", [{"budget": 500_000}, {"total": 6000}, {"target": 180.6}])
def test_a_goal_past_the_most_profitable_point_names_it(goal):
    best, named = sized(BUFFER), sized(BUFFER, **goal).most_profitable
    assert (named.sizes, named.capital, named.profit_gain) == ([sizes(best)], best.capital, best.profit_gain)


def test_where_nothing_pays_the_most_profitable_point_is_what_is_installed():
    result = sized(BUFFER | {"cost": 6000}, budget=500_000)
    assert result.profit_gain < 0 and (result.most_profitable.sizes, result.options) == ([[120]], [])


def test_a_goal_short_of_it_names_none():
    assert sized(BUFFER, budget=20_000).most_profitable is None
