"""Times to absorption and steady states, accurate in every entry however stiff the rates.

Gaussian elimination on a Markov chain subtracts only when it updates a pivot. Taking each pivot as the sum of
the rates that still leave its state removes that subtraction (the Grassmann-Taksar-Heyman rule).
"""

import math
from functools import cache

import numpy as np

from evaluators.compiled import kernel
from evaluators.protocol import Floats

_LARGEST_WHOLE = 64  # above this, matrix products on the halves are quicker


def sojourn(moves: Floats, exits: Floats) -> Floats:
    """The inverse of D - `moves`, where the diagonal D makes its rows add up to `exits`.

    For rates, entry (i, j) is the time spent in j from i until the exit; for probabilities, the number of
    visits. The diagonal of `moves` has no effect. A leading axis is a batch.
    """
    n = exits.shape[-1]
    if n > _LARGEST_WHOLE:
        return _by_halves(moves, exits)
    times, chains = np.array(moves, dtype=float, order="C"), math.prod(exits.shape[:-1])
    _eliminate(times.reshape(chains, n, n), np.array(exits, dtype=float).reshape(chains, n), np.empty(n))
    return times


def row_sums(matrix: Floats) -> Floats:
    """As a product, which is several times faster than `sum` on small matrices."""
    return matrix @ _ones(matrix.shape[-1])


def steady_state(moves: Floats) -> Floats:
    """The stationary distribution of a chain that can reach state 0 from everywhere."""
    weights = np.ones(moves.shape[:-1])
    weights[..., None, 1:] = moves[..., :1, 1:] @ sojourn(moves[..., 1:, 1:], moves[..., 1:, 0])
    return weights / weights.sum(axis=-1, keepdims=True)


def _by_halves(moves: Floats, exits: Floats) -> Floats:
    """Eliminate the first half of the states, then the second, with sums and products only."""
    half = exits.shape[-1] // 2
    over, back = moves[..., :half, half:], moves[..., half:, :half]
    first = sojourn(moves[..., :half, :half], exits[..., :half] + row_sums(over))
    arrives, spends = first @ over, back @ first
    leaves = exits[..., half:] + (spends @ exits[..., :half, None])[..., 0]
    times = np.empty(moves.shape)
    times[..., half:, half:] = second = sojourn(moves[..., half:, half:] + back @ arrives, leaves)
    times[..., half:, :half] = returning = second @ spends
    times[..., :half, half:] = arrives @ second
    times[..., :half, :half] = first + arrives @ returning
    return times


@kernel
def _eliminate(times: Floats, exits: Floats, pivot_row: Floats) -> None:
    """Gauss-Jordan elimination in place, of each chain in turn.

    `times` (chains, n, n) holds the moves at first and the inverse at the end. `exits` (chains, n) is used up,
    and `pivot_row` (n,) is scratch space. Eliminating state k divides its row by the pivot
    exits[k] + sum(moves[k, j] for j > k), and sends every other state's moves into k on to where k leads.
    """
    n = len(pivot_row)
    for chain in range(len(times)):
        matrix, leaves = times[chain], exits[chain]
        for k in range(n):
            pivot = leaves[k]
            for j in range(k + 1, n):
                pivot += matrix[k, j]
            matrix[k, k] = 1.0
            for j in range(n):
                pivot_row[j] = matrix[k, j] / pivot
            leaving = leaves[k] / pivot
            for i in range(n):
                rate, row = matrix[i, k], matrix[i]
                if i != k and rate:
                    leaves[i] += rate * leaving
                    for j in range(n):
                        row[j] += rate * pivot_row[j]
                    row[k] = rate * pivot_row[k]
            for j in range(n):
                matrix[k, j] = pivot_row[j]


@cache
def _ones(n: int) -> Floats:
    return np.ones(n)
