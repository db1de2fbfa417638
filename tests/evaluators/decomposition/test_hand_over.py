"""A conveyor of no length is a hand-over, which its belt does not limit."""

import numpy as np
import pytest

import interstage
from evaluators.decomposition.evaluator import Decomposition
from tests.cases import plan


def throughput(second_buffer):
    scenario = plan(
        {"rate": 12, "mttf": 10, "mttr": 3, "buffer": {"size": "10 m", "per_metre": 2, "speed": 7}},
        {"rate": 11.5, "mttf": 15, "mttr": 4, "buffer": second_buffer},
        {"rate": 13, "mttf": 60, "mttr": 2},
    )
    return Decomposition(interstage.load(scenario).lines[0])(np.array([[20.0, 0.0]])).throughput[0]


def test_a_slow_belt_of_no_length_is_the_same_as_no_buffer():
    assert throughput({"size": "0 m", "per_metre": 2, "speed": 5}) == pytest.approx(throughput(0), rel=1e-9)
