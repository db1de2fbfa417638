from fractions import Fraction

import numpy as np
import pytest
from numpy.testing import assert_allclose

from evaluators.exact.chains.levels.sojourn import sojourn, stationary_distribution


def exact_inverse(moves, exits):
    n = len(exits)
    rows = [
        [-Fraction(rate) for rate in row] + [Fraction(i == j) for j in range(n)]
        for i, row in enumerate(moves)
    ]
    for i, row in enumerate(rows):
        row[i] += Fraction(exits[i]) - sum(row[:n])
    for k in range(n):
        pivot = [cell / rows[k][k] for cell in rows[k]]
        rows = [[a - row[k] * b for a, b in zip(row, pivot, strict=True)] for row in rows]
        rows[k] = pivot
    return np.array([row[n:] for row in rows], dtype=float)


@pytest.mark.parametrize("span", [0.5, 4, 20])
def test_every_entry_is_accurate_alone_and_in_a_batch(span):
    rng = np.random.default_rng(0)
    moves = 10 ** rng.uniform(-span, span, (12, 7, 7))
    exits = 10 ** rng.uniform(-3 * span, 0, (12, 7))
    expected = [exact_inverse(*one) for one in zip(moves, exits, strict=True)]
    assert_allclose(sojourn(moves, exits), expected, rtol=1e-13)
    assert_allclose([sojourn(*one) for one in zip(moves, exits, strict=True)], expected, rtol=1e-12)


def test_steady_state_of_a_large_reversible_chain():
    rng = np.random.default_rng(0)
    weights = 10 ** rng.uniform(-30, 0, 200)
    links = 10 ** rng.uniform(-30, 0, (200, 200))
    assert_allclose(
        stationary_distribution((links + links.T) / weights[:, None]), weights / weights.sum(), rtol=1e-12
    )
