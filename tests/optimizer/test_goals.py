"""Limits, money, and goals out of reach."""

import pytest

import interstage
from interstage import InfeasibleError, InputError
from interstage.presenting.words.sentences import answer
from tests.cases import plan

A, B = {"rate": 1.1, "mttf": 30, "mttr": 4}, {"rate": 1, "mttf": 45, "mttr": 5}
ECONOMICS = {"margin": 0.5, "hours_per_year": 2000, "years": 5, "discount_rate": 0.1}
ANNUITY = 0.26379748  # five years at 10%, from a table


def sizes(result):
    return [buffer.size for line in result.lines for buffer in line.buffers]


def pair(buffer, **keys):
    return plan(A | {"buffer": buffer}, B, **keys)


def test_money_follows_its_definitions():
    buffer = {"size": 4, "cost": 100, "fixed_cost": 500, "holding_cost": 3}
    result = interstage.size(pair(buffer, economics=ECONOMICS))
    (new,), (old,) = result.lines, result.baseline.lines

    def cash(line):
        return 0.5 * 2000 * 60 * line.throughput - 3 * line.buffers[0].mean_level

    assert result.goal == "profit" and result.capital == 500 + 100 * (new.buffers[0].size - 4)
    assert result.profit == pytest.approx(cash(new) - ANNUITY * result.capital)
    assert result.baseline.profit == pytest.approx(cash(old))
    assert result.payback == pytest.approx(result.capital / (cash(new) - cash(old)))
    discounted = sum((cash(new) - cash(old)) / 1.1**year for year in range(1, 6))
    assert result.npv == pytest.approx(discounted - result.capital)


def test_with_no_goal_and_no_economics_the_installed_total_is_split():
    result = interstage.size(plan(A | {"buffer": 20}, B | {"buffer": 0}, A), method="decomposition")
    assert (result.goal, sum(sizes(result)), result.profit, result.capital) == ("total", 20, None, 0)


def test_a_fixed_cost_that_never_pays_leaves_the_buffer_alone():
    result = interstage.size(pair({"size": 4, "cost": 1, "fixed_cost": 1e6}, economics=ECONOMICS))
    assert sizes(result) == [4] and (result.capital, result.gain, result.payback) == (0, 0, None)


def test_nothing_is_bought_past_demand():
    scenario = pair({"cost": 1}, economics=ECONOMICS | {"demand": 0.86 * 120_000})
    result = interstage.size(scenario)
    assert sizes(result)[0] <= sizes(interstage.size(scenario, target=0.86))[0]
    assert "all of the demand" in result.warnings[0]


def test_the_marginal_search_stops_where_the_slope_falls_to_c():
    result = interstage.size(pair({"cost": 400}, economics=ECONOMICS), search="marginal")
    marginal = result.lines[0].marginal
    assert marginal.c == pytest.approx(400 * ANNUITY / (0.5 * 120_000))
    assert max(step.total for step in marginal.steps[1:] if step.slope >= marginal.c) == sizes(result)[0]
    assert marginal.steps[-1].slope < marginal.c


def test_a_target_may_carry_its_unit():
    assert sizes(interstage.size(pair(0), target="52.2/h")) == sizes(interstage.size(pair(0), target=0.87))


@pytest.mark.parametrize("method", ["exact", "simulation"])
def test_a_target_past_the_slowest_station_says_what_can_be_made(method):
    with pytest.raises(InfeasibleError, match=r"at most 0\.9/min.*'S2'") as caught:
        interstage.size(pair(0), target=0.95, method=method)
    assert caught.value.best == pytest.approx(0.9)


@pytest.mark.parametrize("method", ["exact", "simulation"])
def test_a_target_past_the_max_sizes_says_what_can_be_made(method):
    with pytest.raises(InfeasibleError, match="'S1' at the max") as caught:
        interstage.size(pair({"max": 5}), target=0.89, method=method)
    assert caught.value.best == pytest.approx(interstage.evaluate(pair(5)).lines[0].throughput, rel=0.002)


@pytest.mark.parametrize("goal", [{"total": 5}, {"budget": 5}])
@pytest.mark.parametrize("lines", [1, 2])
def test_min_sizes_that_contradict_the_goal_are_named(goal, lines):
    (line,) = pair({"min": 8, "cost": 1})["lines"]
    with pytest.raises(InfeasibleError, match=f"min.*'S1'|'S1'.*min|min.*'L1'.*{8 * lines}"):
        interstage.size({"lines": [line | {"name": f"L{n}"} for n in range(lines)]}, **goal)


def test_a_total_that_does_not_fit_is_placed_as_far_as_it_does():
    result = interstage.size(pair({"max": 7.5, "step": 2.5}), total=20)
    assert sizes(result) == [7.5] and "Only 7.5 of the total of 20" in result.warnings[0]


def test_an_installed_size_between_steps_is_kept_if_it_is_better():
    result = interstage.size(pair({"size": 7, "step": 5, "cost": 100}), budget=50)
    assert sizes(result) == [7]


@pytest.mark.parametrize(
    ("scenario", "keywords", "mend"),
    [
        (pair(0), {"profit": True}, "profit needs margin, hours_per_year, years"),
        (pair(0, economics=ECONOMICS), {}, "no cost and no max"),
        (pair(0), {"total": 5, "budget": 5}, "Choose one goal"),
        (pair(0), {"total": -1}, "--total: must be 0 or more"),
        (pair(0), {"total": float("nan")}, "--total.*not a finite number"),
        (pair(0), {"target": "5 apples"}, "--target.*unknown unit"),
        (pair(0), {"search": "best"}, "--search: must be 'auto'"),
        (pair(0), {"storage": "study.db"}, "--search optuna"),
        (
            plan(*[A] * 12),
            {"total": 500, "search": "grid", "method": "decomposition"},
            "too large.*--search auto",
        ),
    ],
)
def test_wrong_questions_say_how_to_mend_them(scenario, keywords, mend):
    with pytest.raises(InputError, match=mend):
        interstage.size(scenario, **keywords)


def test_a_sharp_bottleneck_is_told_that_more_storage_buys_nothing():
    result = interstage.size(plan(A | {"rate": 3}, B, A | {"rate": 3}), total=400)
    assert "More storage buys nothing" in result.warnings[0] and "'S2'" in result.warnings[0]


def test_one_station_has_nothing_to_size():
    result = interstage.size(plan(B))
    assert sizes(result) == [] and result.lines[0].throughput == pytest.approx(0.9)


def test_a_long_line_is_never_called_proven():
    assert interstage.size(plan(*[A, B] * 4), total=200, method="decomposition").optimality == "local"


def test_limits_that_override_the_goal_are_told():
    forced = interstage.size(pair({"min": 3, "cost": 1e5}, economics=ECONOMICS))
    assert forced.profit_gain < 0 and "below its min. Bringing it up takes 300,000" in forced.warnings[0]


def test_a_stopped_search_does_not_claim_its_target():
    result = interstage.size(pair({"max": 5}), target=0.89, time_limit=1e-6)
    assert answer(result)[0].startswith("The search was stopped before it reached 0.89")
