"""The multiple-choice knapsack: one option from each row, for the most gain at each load."""

import numpy as np

from evaluators.compiled import kernel
from evaluators.protocol import Floats
from optimizer.designs.lattice import Designs

_WIDTH = 400  # points kept on a front: finer than the predictions that it is made from
_SAME_LOAD = 1e-13  # as a share of a load: what the order of a sum can change
_LOAD, _GAIN, _PARENT, _OPTION = range(4)  # the columns of a front


def front(loads: Floats, gains: Floats) -> Designs:
    """Return the choices that no other beats in both sums, by rising load: (choices, rows) of column numbers.

    A front longer than a few hundred is thinned evenly.
    """
    rows, options = loads.shape
    links = np.zeros((rows, _WIDTH, 2), np.int64)
    old, new = np.zeros((2, _WIDTH * options + 1, 4))
    heads = np.zeros(options, np.int64)
    choices = np.zeros((_WIDTH, rows), np.int64)
    count = _merge_rows(loads, gains, links, old, new, heads, choices)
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
            # Of the copies' next points, take the one with the least load.
            load = np.inf
            pick = 0
            for option in range(len(heads)):
                if heads[option] < count and old[heads[option], _LOAD] + loads[row, option] < load:
                    load = old[heads[option], _LOAD] + loads[row, option]
                    pick = option
            gain = old[heads[pick], _GAIN] + gains[row, pick]
            if merged == 0 or gain > new[merged - 1, _GAIN]:
                if merged and load - new[merged - 1, _LOAD] <= _SAME_LOAD * abs(load):
                    merged -= 1
                new[merged, _LOAD] = load
                new[merged, _GAIN] = gain
                new[merged, _PARENT] = heads[pick]
                new[merged, _OPTION] = pick
                merged += 1
            heads[pick] += 1
        count = min(merged, _WIDTH)
        for point in range(count):
            source = point * (merged - 1) // max(count - 1, 1)
            old[point, _LOAD] = new[source, _LOAD]
            old[point, _GAIN] = new[source, _GAIN]
            links[row, point, 0] = int(new[source, _PARENT])
            links[row, point, 1] = int(new[source, _OPTION])
    for point in range(count):
        ancestor = point
        for row in range(len(loads) - 1, -1, -1):
            choices[point, row] = links[row, ancestor, 1]
            ancestor = links[row, ancestor, 0]
    return count
