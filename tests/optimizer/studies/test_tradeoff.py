"""The trade-off curve, and how sure a recommendation is."""

import pandas as pd
import pytest

import interstage
from tests.cases import plan
from tests.optimizer.brute import every_design, random_scenario

A, B = {"rate": 1.1, "mttf": 30, "mttr": 4}, {"rate": 1, "mttf": 45, "mttr": 5}
ECONOMICS = {"margin": 0.5, "hours_per_year": 2000, "years": 5}


@pytest.mark.parametrize("seed", range(4))
def test_each_point_is_the_best_for_its_capital(seed):
    scenario = random_scenario(seed)
    designs = every_design(scenario.lines[0])
    result = interstage.tradeoff(scenario, method="decomposition", points=6)
    assert result.by == "capital" and result.best.profit == pytest.approx(max(d.profit for d in designs))
    for point in result.points:
        most = max((d for d in designs if d.capital <= point.capital + 1e-6), key=lambda d: d.sold)
        assert point.best or min(point.throughput * 120_000, most.sold) == pytest.approx(most.sold, rel=1e-6)


def test_the_best_point_is_where_the_slope_crosses_c():
    scenario = plan(A | {"buffer": {"cost": 400}}, B, economics=ECONOMICS)
    result = interstage.tradeoff(scenario)
    at = result.points.index(result.best)
    assert result.points[at].slope > result.c > result.points[at + 1].slope
    assert result.best.lines[0].sizes == [interstage.size(scenario).lines[0].buffers[0].size]
    assert result.points[1].marginal_gain == pytest.approx(result.points[1].gain / result.points[1].capital)


def test_a_simulated_curve_has_the_level_of_the_exact_one():
    for point in interstage.tradeoff(plan(A, B), method="simulation", total=40, points=5).points:
        truth = interstage.evaluate(plan(A | {"buffer": point.total}, B)).lines[0].throughput
        assert point.throughput == pytest.approx(truth, abs=2 * point.ci95)


@pytest.mark.slow
def test_a_plants_rows_go_straight_into_pandas():
    result = interstage.tradeoff(interstage.example("plant"), budget=40_000, points=3, method="decomposition")
    frame = pd.DataFrame(result.rows())
    assert list(frame.capital) == [0, 20_000, 40_000] and frame.profit.is_monotonic_increasing
    assert list(frame.filter(like="buffer after").sum(axis=1)) == list(frame.total)


@pytest.mark.slow
def test_the_range_of_each_buffer_stays_within_one_percent_of_the_best_profit():
    for seed in range(8):
        scenario = random_scenario(seed)
        result = interstage.size(scenario, method="decomposition")
        profits = {d.sizes: d.profit for d in every_design(scenario.lines[0])}
        best = tuple(buffer.size for buffer in result.lines[0].buffers)
        for j, buffer in enumerate(result.lines[0].buffers):
            row = {s[j]: p for s, p in profits.items() if s[:j] + s[j + 1 :] == best[:j] + best[j + 1 :]}
            good = {size: profit >= 0.99 * result.profit for size, profit in sorted(row.items())}
            assert all(fine for size, fine in good.items() if buffer.low <= size <= buffer.high)
            outside = [max((s for s in good if s < buffer.low), default=None)]
            outside.append(min((s for s in good if s > buffer.high), default=None))
            assert not any(good.get(size) for size in outside)


def test_wrong_failure_data_cost_what_sizing_the_true_line_shows():
    def scenario(size, factor):
        first, second = (station | {"mttr": factor * station["mttr"]} for station in (A, B))
        return plan(first | {"buffer": {"cost": 40, "size": size}}, second, economics=ECONOMICS)

    (line,) = interstage.size(scenario(0, 1)).lines
    case = next(case for case in line.sensitivity if (case.field, case.factor) == ("mttr", 1.2))
    built = interstage.evaluate(scenario(line.buffers[0].size, 1.2))
    assert case.throughput == pytest.approx(built.lines[0].throughput)
    assert case.profit == pytest.approx(built.profit - line.capital / 5)
    assert case.regret == pytest.approx(interstage.size(scenario(0, 1.2)).profit - case.profit, rel=0.02)


def test_the_points_are_spread_over_what_the_max_sizes_allow():
    result = interstage.tradeoff(
        plan(A | {"buffer": {"cost": 10, "max": 20}}, B, economics=ECONOMICS), points=5
    )
    assert [point.capital for point in result.points] == [0, 50, 100, 150, 200]
