"""The multiple-choice knapsack: one option from each row, for the most gain at each load."""

import numpy as np

from evaluators.compiled import kernel
from evaluators.protocol import Floats
from optimizer.designs.lattice import Designs

_WIDTH = 400  # points kept on a front: finer than the predictions that it is made from


def front(loads: Floats, gains: Floats) -> Designs:
    """The choices that no other beats in both sums, by rising load: (choices, rows) of column numbers.

    A front longer than a few hundred is thinned evenly.
    """
    rows, options = loads.shape
    links, sums = np.zeros((rows, _WIDTH, 2), np.int64), np.zeros((2, _WIDTH * options + 1, 4))
    choices = np.zeros((_WIDTH, rows), np.int64)
    count = _merge_rows(loads, gains, links, sums[0], sums[1], np.zeros(options, np.int64), choices)
    return choices[:count]


@kernel
def _merge_rows(
    loads: Floats, gains: Floats, links: Designs, old: Floats, new: Floats, heads: Designs, choices: Designs
) -> int:
    """Nemhauser and Ullmann's method: each row's options shift the front, and the shifted copies merge.

    F_r = undominated{(L + loads[r, k], G + gains[r, k]) : (L, G) in F_(r-1), k an option}, from F_0 = {(0, 0)}.

    Args:
        loads, gains: (rows, options).
        links: (rows, width, 2), for each point of F_r its parent in F_(r-1) and its option.
        old, new: (points, 4), a front before and after a row: load, gain, parent, option.
        heads: (options,), how far each shifted copy has been merged.
        choices: (width, rows), filled with the options of each point of the last front. Their count is returned.
    """
    count = 1
    for row in range(len(loads)):
        merged = 0
        for option in range(len(heads)):
            heads[option] = 0
        for _ in range(count * len(heads)):
            load, pick = np.inf, 0
            for option in range(len(heads)):
                if heads[option] < count and old[heads[option], 0] + loads[row, option] < load:
                    load, pick = old[heads[option], 0] + loads[row, option], option
            gain = old[heads[pick], 1] + gains[row, pick]
            if merged == 0 or gain > new[merged - 1, 1]:
                if merged and load - new[merged - 1, 0] <= 1e-13 * abs(load):
                    merged -= 1
                new[merged, 0], new[merged, 1], new[merged, 2], new[merged, 3] = load, gain, heads[pick], pick
                merged += 1
            heads[pick] += 1
        count = min(merged, _WIDTH)
        for k in range(count):
            source = k * (merged - 1) // max(count - 1, 1)
            old[k, 0], old[k, 1] = new[source, 0], new[source, 1]
            links[row, k, 0], links[row, k, 1] = int(new[source, 2]), int(new[source, 3])
    for k in range(count):
        at = k
        for row in range(len(loads) - 1, -1, -1):
            choices[k, row], at = links[row, at, 1], links[row, at, 0]
    return count
