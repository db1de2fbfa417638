"""What-ifs side by side."""

import numpy as np
import pytest

import interstage
from tests.cases import plan

A, B = {"rate": 1.1, "mttf": 30, "mttr": 4}, {"rate": 1, "mttf": 45, "mttr": 5}
ECONOMICS = {"margin": 0.5, "hours_per_year": 2000, "years": 5}
BUFFER = {"size": 5, "cost": 100, "fixed_cost": 200}
BASE = plan(A | {"buffer": BUFFER}, B, economics=ECONOMICS)
WHAT_IFS = [
    {"name": "bigger", "set": {"S1.buffer": 15}},
    {"name": "quicker", "scale": {"S2.mttr": 0.5}, "capital": 1000},
    {"name": "dearer", "set": {"economics.margin": 0.51}},
    {"name": "anew", "resize": True},
]


def made(first, second):
    return interstage.evaluate(plan(first, second)).lines[0].throughput


def test_gains_and_money_are_those_of_the_changed_lines():
    result = interstage.compare(BASE, what_if=WHAT_IFS)
    bigger, quicker, dearer, anew = result.what_ifs
    base = made(A | {"buffer": 5}, B)
    assert bigger.gain == pytest.approx(made(A | {"buffer": 15}, B) - base)
    assert (bigger.capital, bigger.profit_gain) == (1200, pytest.approx(60_000 * bigger.gain - 1200 / 5))
    assert quicker.gain == pytest.approx(made(A | {"buffer": 5}, B | {"mttr": 2.5}) - base)
    assert (quicker.capital, quicker.buffer_capital) == (1000, 0)
    assert (dearer.gain, dearer.profit_gain) == (0, pytest.approx(0.01 * 120_000 * base))
    assert anew.profit == pytest.approx(interstage.size(BASE).profit)
    by_money = sorted(result.what_ifs, key=lambda each: -each.profit_gain)
    assert [each.rank for each in by_money] == [1, 2, 3, 4] and result.ranked_by == "profit_gain"


def test_each_simulated_difference_has_its_own_interval():
    truth, found = (interstage.compare(BASE, what_if=WHAT_IFS[:3], method=m) for m in ("exact", "simulation"))
    for exact, simulated in zip(truth.what_ifs, found.what_ifs, strict=True):
        assert simulated.gain == pytest.approx(exact.gain, abs=2 * simulated.gain_ci95)
        assert simulated.profit_gain == pytest.approx(exact.profit_gain, abs=2 * simulated.profit_gain_ci95)
    assert found.what_ifs[2].gain_ci95 == 0


def test_a_line_that_a_what_if_leaves_alone_adds_no_gain_and_no_doubt():
    change = [{"name": "glass", "scale": {"Glass.Filler.mttr": 0.5}}]
    result = interstage.compare(interstage.example("plant"), what_if=change, precision=0.005)
    (found,) = result.what_ifs
    assert [new.throughput == old.throughput for new, old in zip(found.lines, result.lines, strict=True)] == [
        1,
        0,
        1,
    ]
    assert 0 < found.gain_ci95 < result.lines[1].ci95


def test_a_sweep_gives_one_row_for_each_value():
    sweep = {"name": "repairs", "sweep": {"field": "S2.mttr", "from": "60 s", "to": 4, "steps": 4}}
    result = interstage.compare(plan(A, B), what_if=[sweep])
    assert [row["value"] for row in result.rows()] == [None, 1, 2, 3, 4]
    assert [each.rank for each in result.what_ifs] == [1, 2, 3, 4] and result.ranked_by == "gain"


def test_a_wrong_what_if_is_refused_before_any_work():
    work = []
    with pytest.raises(interstage.InputError, match=r"What-if 'typo'.*Did you mean 'mttr'"):
        what_ifs = [WHAT_IFS[3], {"name": "typo", "set": {"S1.mtr": 1}}]
        interstage.compare(BASE, what_if=what_ifs, progress=lambda *step: work.append(step))
    assert not work


def test_numpy_numbers_serve_and_a_size_past_max_is_told():
    what_ifs = [
        {"name": "one", "set": {"S1.buffer": np.int64(9)}},
        {"name": "many", "sweep": {"field": "S1.buffer", "values": np.arange(2, 4)}},
    ]
    result = interstage.compare(plan(A | {"buffer": {"size": 0, "max": 5}}, B), what_if=what_ifs)
    assert [each.lines[0].buffers[0].size for each in result.what_ifs] == [9, 2, 3]
    assert result.warnings == ["What-if 'one': the buffer after 'S1' is larger than its max."]


@pytest.mark.parametrize(
    ("change", "capital"),
    [({"A.buffer.per_metre": 60}, 0), ({"A.buffer.per_metre": 20, "A.buffer": "15 m"}, 5 * 900)],
)
def test_a_conveyor_is_charged_for_its_added_length_whatever_its_density(change, capital):
    belt = {"size": "10 m", "per_metre": 40, "cost": "900/m"}
    stations = [{"name": "A", "rate": 9, "mttf": 50, "mttr": 5, "buffer": belt}, {"name": "B", "rate": 9}]
    result = interstage.compare({"lines": [{"stations": stations}]}, what_if=[{"name": "w", "set": change}])
    assert result.what_ifs[0].buffer_capital == pytest.approx(capital)
