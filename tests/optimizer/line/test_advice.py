"""A correct optimum can be bad advice: what is kept, and what is told."""

import pytest

import interstage
from tests.cases import plan

FILLER, PACKER = {"rate": 200, "mttf": 42, "mttr": 4.5}, {"rate": 240, "mttf": 35, "mttr": 4}
MONEY = {"margin": 0.05, "hours_per_year": 4000, "years": 7, "discount_rate": 0.1}
QUICK = {"bottleneck": False, "sensitivity": False, "jobs": 1}


def sized(*buffers, economics=MONEY, **keywords):
    stations = [(PACKER, FILLER)[k == len(buffers) - 1] | {"buffer": b} for k, b in enumerate(buffers)]
    return interstage.size(plan(*stations, PACKER, economics=economics), **QUICK | keywords)


def sizes(result):
    return [buffer.size for buffer in result.lines[0].buffers]


def told(result, words):
    return [text for text in result.warnings if words in text]


def test_a_gain_within_the_noise_leaves_what_is_installed():
    best = sizes(sized({"cost": 60}))[0]
    result = sized({"size": best - 15, "cost": 60}, method="simulation")
    assert (sizes(result), result.capital, result.options) == ([best - 15], 0, [])


def test_a_size_between_steps_stays_while_another_buffer_grows():
    result = sized(
        {"size": 130, "step": 100, "cost": 1e5},
        {"size": 120, "step": 100, "cost": 60},
        method="decomposition",
    )
    assert sizes(result)[0] == 130 and sizes(result)[1] > 1000 and sizes(result)[1] % 100 == 0


def test_a_total_keeps_a_size_between_steps_where_that_is_best():
    best = sizes(sized({}, {}, total=1500, method="decomposition"))[0]
    result = sized({"size": best, "step": 500}, {}, total=1500, method="decomposition")
    assert best % 500 and sizes(result) == [best, 1500 - best]


def test_a_limit_that_forces_a_change_is_named():
    result = sized({"size": 500, "max": 300, "cost": 60})
    assert result.lines[0].buffers[0].limit == "max" and told(result, "forces a cut from 500 to 300")
    assert sized({"size": 1, "min": 9000, "cost": 60}).lines[0].buffers[0].limit == "min"
    assert sized({"size": 120, "max": 9000, "cost": 60}).lines[0].buffers[0].limit is None


def test_a_blank_cost_is_flagged_and_a_cost_of_nothing_is_not():
    blank, free = (sized({"size": 120, "max": 2000} | cost) for cost in ({}, {"cost": 0}))
    assert blank.unpriced == ["the buffer after 'S1'"] and told(
        blank, "No price is given for the buffer after 'S1'"
    )
    assert (free.unpriced, free.warnings) == ([], [])


def test_growth_far_past_what_is_there_asks_for_a_max():
    result = sized({"size": "12 m", "per_metre": 10, "step": "1 m", "cost": "600/m"})
    (buffer,), made = result.lines[0].buffers, result.lines[0].throughput
    assert told(result, f"from 12 m to {buffer.length:g} m ({buffer.flow_time:.2g} min of flow)")
    assert (buffer.flow_time, buffer.installed_length) == (pytest.approx(buffer.size / made), 12)
    assert not sized({"size": 120, "max": 9000, "cost": 60}).warnings


def test_the_payback_can_be_checked_by_eye():
    result = sized({"size": 120, "cost": 60})
    assert result.extra_units == pytest.approx(result.gain * 4000 * 60)
    assert result.cash_gain == pytest.approx(0.05 * result.extra_units)
    assert result.payback == pytest.approx(result.capital / result.cash_gain)


def test_it_says_whether_demand_limits():
    results = [
        sized({"cost": 60}, economics=MONEY | demand) for demand in ({}, {"demand": 41e6}, {"demand": 50e6})
    ]
    assert [result.lines[0].demand_limits for result in results] == [None, True, False]


def test_the_good_range_ends_where_95_percent_of_the_gain_is_left():
    result = sized({"size": 120, "cost": 60}, sensitivity=True)
    low, high = result.lines[0].buffers[0].good_range
    shares = [
        sized({"size": 120, "cost": 60}, total=n).profit_gain / result.profit_gain
        for n in (low - 1, low, high, high + 1)
    ]
    assert [share >= 0.95 for share in shares] == [False, True, True, False]


def test_a_simulated_good_range_is_the_exact_one():
    exact, simulated = (
        sized({"size": 120, "cost": 60}, sensitivity=True, method=method).lines[0].buffers[0].good_range
        for method in ("exact", "simulation")
    )
    assert simulated == pytest.approx(exact, rel=0.08)
