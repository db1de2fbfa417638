import random

import numpy as np
import pytest

from evaluators.decomposition.evaluator import Decomposition
from evaluators.decomposition.sweeps import solver
from tests.cases import cases, line, line_of
from tests.evaluators.strategies import spread


def test_no_worse_than_the_textbook_decomposition():
    ours = []
    textbook = []
    for case in cases("lines"):
        if case.get("one_mode_decomposition"):
            found = Decomposition(line_of(case))(np.array([line_of(case).installed])).throughput[0]
            ours.append(abs(found / case["throughput"] - 1))
            textbook.append(abs(case["one_mode_decomposition"] / case["throughput"] - 1))
    assert len(ours) > 20 and np.mean(ours) <= np.mean(textbook)


def random_downtime_ratio(rng):
    """One machine in ten never fails."""
    ratio = spread(rng, 1e-4, 3)
    if rng.random() <= 0.1:
        return 0.0
    return ratio


def random_sizes(rng, buffers):
    return [rng.choice([0, 1e6, spread(rng, 0.1, 1e3), spread(rng, 0.1, 1e3)]) for _ in range(buffers)]


def station_with(rate, mttf, downtime_ratio):
    if downtime_ratio == 0:
        return {"rate": rate}
    return {"rate": rate, "mttf": mttf, "mttr": mttf * downtime_ratio}


@pytest.mark.slow
def test_random_lines_lie_within_their_bounds():
    rng = random.Random(0)
    for _ in range(400):
        count = rng.choice([2, 3, 3, 4, 5, 8, 15])
        failures = "time" if rng.random() < 0.3 else "operation"
        fastest = rng.choice([1, 1.001, 1.5, 100])
        rates = np.array([spread(rng, 1, fastest) for _ in range(count)])
        mttf = np.array([spread(rng, 1, 1e4) for _ in rates])
        ratios = np.array([random_downtime_ratio(rng) for _ in rates])
        sizes = np.array([random_sizes(rng, count - 1) for _ in range(25)])
        stations = map(station_with, rates, mttf, ratios)
        made, levels = Decomposition(line(*stations, failures=failures))(sizes)
        slowest = rates.min()
        rigid = slowest / (1 + slowest * (ratios / rates).sum())  # the line with no buffers
        if failures == "time":
            rigid = slowest / np.prod(1 + ratios)
        assert rigid * (1 - 1e-6) <= made.min() and made.max() <= (rates / (1 + ratios)).min() * (1 + 1e-9)
        assert np.all((levels >= 0) & (levels <= sizes * (1 + 1e-12)))


def test_says_when_it_did_not_converge(monkeypatch):
    monkeypatch.setattr(solver, "_MOST_SWEEPS", 1)
    long = line(*[{"rate": 1, "mttf": 40 + i, "mttr": 5} for i in range(12)])
    assert any(
        "did not converge" in text for text in Decomposition(long).performance(np.full(11, 10.0)).warnings
    )


def test_names_what_it_approximates():
    machine = {"rate": 1, "mttf": 50, "mttr": 5}
    mixed = line(machine | {"count": 2}, machine | {"repair": {"gamma": 2}})
    (warning,) = Decomposition(mixed).performance(np.array([5.0])).warnings
    assert "parallel machines (at 'S1')" in warning and "not exponential (at 'S2')" in warning
