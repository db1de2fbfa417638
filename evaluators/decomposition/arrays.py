"""Array arithmetic that several steps of the decomposition share."""

import numpy as np

from evaluators.protocol import Floats, Integers

TINY = 1e-300  # divides in place of 0, where the numerator is 0 too


def sum_by_group(values: Floats, groups: Integers, count: int) -> Floats:
    """Sum `values` (..., members) by the `groups` (members,) that they belong to, into (..., `count`).

    A group with no members has the sum 0.
    """
    sums = np.zeros((*values.shape[:-1], count))
    np.add.at(sums.T, groups, values.T)
    return sums
