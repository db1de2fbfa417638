"""Random cycles with little storage, against exact chains and published lines."""

import numpy as np
import pytest

from evaluators.decomposition.evaluator import Decomposition
from evaluators.exact.choice import exact
from tests.cases import case_id, cases, line, line_of

SIZES = np.array([[0.0], [1], [2], [5], [20]])
OF_PARTS = [case for case in cases("lines") + cases("published") if line_of(case).flow == "parts"]


def test_two_alike_exponential_machines_are_exact():
    pair = line(*[{"rate": 3, "processing": "exponential"}] * 2)
    assert Decomposition(pair)(SIZES).throughput == pytest.approx(3 * (SIZES[:, 0] + 2) / (SIZES[:, 0] + 3))


@pytest.mark.parametrize("phases", [1, 4, 12])
@pytest.mark.parametrize("rate", [1, 1.2, 3])
@pytest.mark.parametrize("stops", [{}, {"mttf": 10, "mttr": 1}, {"mttf": 200, "mttr": 20}], ids=str)
def test_near_the_exact_chain_of_any_pair(phases, rate, stops):
    pair = line(*({"rate": each, "processing": {"erlang": phases}, **stops} for each in (1, rate)))
    assert Decomposition(pair)(SIZES).throughput == pytest.approx(exact(pair)(SIZES).throughput, rel=0.05)


@pytest.mark.parametrize("case", OF_PARTS, ids=case_id)
def test_near_the_reference_lines_of_parts(case):
    found = Decomposition(line_of(case))(np.array([line_of(case).installed])).throughput[0]
    assert found == pytest.approx(case["throughput"], rel=0.05)
