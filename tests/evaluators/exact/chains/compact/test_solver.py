import numpy as np
from hypothesis import given, settings
from hypothesis import strategies as st
from numpy.testing import assert_allclose

from evaluators.exact.chains.assumptions import banks_of
from evaluators.exact.chains.compact import solver as compact
from evaluators.exact.chains.compact.roots import MachineRates, geometric_terms
from evaluators.exact.chains.evaluator import PartsPair
from evaluators.exact.chains.levels.rates import Levels
from evaluators.exact.chains.levels.solver import LevelSolver
from tests.cases import line
from tests.evaluators.exact.chains.plain import PlainChain, measures_of
from tests.evaluators.exact.chains.strategies import exponential

SIZES = np.array([0, 1, 2, 7, 100, 10**4, 10**6])


def assert_solvers_agree(first, second):
    banks = banks_of(line(first, second))
    rows, accurate = compact.CompactSolver(*banks).averages(SIZES)
    assert accurate.all()
    assert_allclose(rows, LevelSolver(Levels(*banks)).averages(SIZES), rtol=1e-8, atol=1e-140)


def test_roots_of_figure_6():
    growth = [term.growth for term in geometric_terms(MachineRates(1, 3, 5), MachineRates(2, 4, 6))]
    assert_allclose(np.exp(growth), [0.0720474, 0.559578, 6.33153], rtol=1e-6)


@given(exponential(6), exponential(6))
def test_agrees_with_the_level_solver(first, second):
    assert_solvers_agree(first, second)


@settings(max_examples=50)
@given(exponential(3), exponential(3), st.sampled_from([0, 1e-15, -1e-12, 1e-9, -1e-6, 1e-3]))
def test_agrees_at_equal_and_nearly_equal_net_rates(first, second, gap):
    stretch = [1 + station.get("mttr", 0) / station.get("mttf", 1) for station in (first, second)]
    assert_solvers_agree(first, {**second, "rate": first["rate"] * stretch[1] / stretch[0] * (1 + gap)})


def test_rows_that_fail_the_accuracy_check_come_from_the_level_solver(monkeypatch):
    monkeypatch.setattr(compact, "_SMALLEST_TOTAL", np.inf)
    station = {"rate": 1, "mttf": 5, "mttr": 2, "processing": "exponential"}
    subject = line(station, {**station, "rate": 2})
    assert not compact.CompactSolver(*banks_of(subject)).averages(SIZES)[1].any()
    plain = PlainChain(subject, 3)
    ours = measures_of(PartsPair(subject).performance(np.array([3])))
    assert_allclose(ours, plain.measures(plain.by_state_reduction()), rtol=1e-12)
