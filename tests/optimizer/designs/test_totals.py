"""Filling a total, whatever the steps and weights."""

import itertools

import numpy as np
import pytest

from optimizer.designs.lattice import NO_SLOT, Lattice
from optimizer.designs.totals import TotalFiller


def lattice(steps, weights, high):
    zeros = np.zeros(len(steps), np.int64)
    return Lattice(
        1.0 * zeros, np.array(steps), zeros, zeros + high, 1.0 * zeros, zeros + NO_SLOT, np.array(weights)
    )


@pytest.mark.parametrize("seed", range(20))
def test_the_largest_total_that_fits_is_placed_and_pallets_are_left_alone(seed):
    random = np.random.default_rng(seed)
    space = lattice(random.choice([1, 2, 2.5, 30], 4), [1.0, 1, 1, 0], 6)
    totals = np.array(
        [space.storage(space.sizes(np.array(d))) for d in itertools.product(*[range(7)] * 3, [0])]
    )
    amount, start = random.uniform(0, 1.1 * totals.max()), random.integers(0, 7, 4)
    filled = TotalFiller(space, amount).fill(space, start, start)
    assert space.storage(space.sizes(filled)) == pytest.approx(totals[totals <= amount].max())
    assert filled[3] == start[3]


def test_steps_with_no_common_unit_fill_to_within_one_of_them():
    space = lattice([1.0, 1.0, 1.0], [1 / 59.055, 1 / 7.31, 1 / 13.123], 10_000)
    filler = TotalFiller(space, 120)
    for start in np.random.default_rng(0).integers(0, 3000, (20, 3)):
        assert 120 - 1 / 7.31 <= space.storage(space.sizes(filler.fill(space, start, start))) <= 120


def test_unlike_lengths_are_not_forced_onto_the_one_design_that_hits_the_total():
    space = lattice([3.048, 0.5, 1 / 3], [1 / 0.3048] * 3, 500)
    filler = TotalFiller(space, 120 / 0.3048)
    filled = filler.fill(space, np.array([15, 80, 100]), np.array([15, 80, 100]))
    assert filled[0] >= 15 and 119.5 < space.sizes(filled).sum() <= 120
