"""Every search and goal against trying every design."""

import itertools
from functools import cache

import pytest

import interstage
from optimizer import searches
from tests.cases import slow_if
from tests.optimizer.brute import design_of, every_design, on_steps, random_scenario

QUICK = {"method": "decomposition", "bottleneck": False, "sensitivity": False, "jobs": 1}
PROBLEMS = [slow_if(seed >= 4, search, seed) for search in ("auto", "grid", "marginal") for seed in range(12)]
PROBLEMS += [slow_if(seed >= 1, "optuna", seed) for seed in range(4)]


@cache
def problem(seed):
    scenario = random_scenario(seed)
    return scenario, every_design(scenario.lines[0])


def solved(seed, search, goal):
    scenario, designs = problem(seed)
    result = interstage.size(scenario, search=search, trials=60, **goal(designs), **QUICK)
    return designs, design_of(designs, result.lines[0]), result


@pytest.mark.parametrize(("search", "seed"), PROBLEMS)
def test_total(search, seed):
    designs, found, result = solved(seed, search, lambda ds: {"total": sum(ds[len(ds) // 2].sizes) + 0.25})
    stepped = on_steps(result.scenario.lines[0], designs)
    placed = max(sum(d.sizes) for d in stepped if sum(d.sizes) <= result.amount)
    assert placed <= sum(found.sizes) <= result.amount
    assert found.throughput >= max(d.throughput for d in stepped if sum(d.sizes) == placed) * (1 - 1e-7)


@pytest.mark.parametrize(("search", "seed"), PROBLEMS)
def test_budget(search, seed):
    designs, found, result = solved(seed, search, lambda ds: {"budget": (ds[0].capital + ds[-2].capital) / 2})
    assert found.capital == pytest.approx(result.capital) and found.capital <= result.amount
    assert found.sold == pytest.approx(max(d.sold for d in designs if d.capital <= result.amount), rel=1e-6)


@pytest.mark.parametrize(("search", "seed"), PROBLEMS)
def test_target(search, seed):
    def goal(designs):
        return {"target": 0.35 * designs[0].throughput + 0.65 * max(d.throughput for d in designs)}

    designs, found, result = solved(seed, search, goal)
    assert found.throughput >= result.amount
    assert found.capital == pytest.approx(min(d.capital for d in designs if d.throughput >= result.amount))


@pytest.mark.parametrize(("search", "seed"), PROBLEMS)
def test_profit(search, seed):
    designs, found, result = solved(seed, search, lambda ds: {"profit": True})
    assert result.profit == pytest.approx(found.profit)
    assert found.profit == pytest.approx(max(d.profit for d in designs), rel=1e-7)


@pytest.mark.parametrize("goal", ["total", "budget"])
@pytest.mark.parametrize("seed", range(6))
@pytest.mark.slow
def test_split_across_lines(seed, goal):
    scenario = random_scenario(100 + seed, lines=3, stations=2 + seed % 2)
    lines = [every_design(line) for line in scenario.lines]
    margins = [line.economics.margin for line in scenario.lines]

    def load(design):
        return sum(design.sizes) if goal == "total" else design.capital

    def best_by_load(designs):
        return {load(d): d for d in sorted(designs, key=lambda d: d.sold)}.values()

    def worth(plant):
        return sum(margin * design.sold for margin, design in zip(margins, plant, strict=True))

    amount = sum(load(ds[len(ds) // 2]) for ds in map(on_steps, scenario.lines, lines))
    result = interstage.size(scenario, **{goal: amount}, **QUICK)
    found = [design_of(designs, line) for designs, line in zip(lines, result.lines, strict=True)]
    allowed = list(map(on_steps, scenario.lines, lines)) if goal == "total" else lines
    plants = [p for p in itertools.product(*map(best_by_load, allowed)) if sum(map(load, p)) <= amount]
    if goal == "total":
        plants = [plant for plant in plants if sum(map(load, plant)) == amount]
        assert sum(map(load, found)) == amount
    assert sum(map(load, found)) <= amount
    assert worth(found) >= max(map(worth, plants)) * (1 - 1e-5)
    assert (result.optimality, result.solver.status, result.solver.gap) == ("proven", "optimal", 0)


@pytest.mark.parametrize("seed", [50, 75, 84])
def test_the_local_search_trades_one_large_step_for_several_small_ones(seed, monkeypatch):
    monkeypatch.setattr(searches, "EXHAUSTIVE_BY_FORMULA", 0)
    test_target("auto", seed)
