"""What every evaluator promises."""

import pickle

import numpy as np
import pytest

from evaluators.models import FORMULAS
from evaluators.simulation.evaluator import Simulation
from tests.cases import line

MACHINE = {"rate": 2, "mttf": 40, "mttr": 5}
OTHER = {"rate": 2, "mttf": 90, "mttr": 7}
RANDOM = {"processing": "exponential"}
EVALUATORS = {**FORMULAS, "simulation": Simulation}
PAIRS = [(method, line(MACHINE, OTHER)) for method in EVALUATORS]
PAIRS += [
    (method, line(MACHINE | RANDOM, OTHER | RANDOM)) for method in ("exact", "decomposition", "simulation")
]
PAIRS += [(method, line(MACHINE, OTHER, MACHINE)) for method in EVALUATORS if method != "exact"]
PAIRS += [("simulation", line(MACHINE | RANDOM | {"count": 2}, OTHER, MACHINE))]


@pytest.fixture(params=PAIRS, ids=lambda pair: f"{pair[0]}-{pair[1].flow}-{len(pair[1].stations)}")
def prepared(request):
    method, described = request.param
    evaluator = EVALUATORS[method](described)
    assert evaluator.method == method
    return evaluator, np.outer([0.0, 4, 12, 40], np.ones(len(described.buffers)))


def test_a_batch_scores_as_its_rows_do_and_survives_pickling(prepared):
    evaluator, sizes = prepared
    scores = evaluator(sizes)
    assert scores.throughput.shape == (4,) and scores.mean_level.shape == sizes.shape
    copy = pickle.loads(pickle.dumps(evaluator))
    assert [copy(row[None]).throughput[0] for row in sizes] == pytest.approx(scores.throughput, rel=1e-9)


def test_storage_helps_up_to_the_slowest_station(prepared):
    evaluator, sizes = prepared
    made = evaluator(sizes).throughput
    assert np.all(np.diff(made) > 0) and made[-1] < 2 * 40 / 45


def test_performance_agrees_with_the_score_and_adds_up(prepared):
    evaluator, sizes = prepared
    found = evaluator.performance(sizes[2])
    assert found.throughput == pytest.approx(
        evaluator(sizes).throughput[2], rel=0.015 if found.ci95 else 1e-12
    )
    assert (found.ci95 is not None) == (evaluator.method == "simulation")
    if found.shares is not None:
        assert found.shares.sum(axis=1) == pytest.approx(1)
        assert found.shares[0, 2] == found.shares[-1, 3] == pytest.approx(0, abs=1e-9)
        assert np.all((found.mean_level > 0) & (found.mean_level < sizes[2]))
