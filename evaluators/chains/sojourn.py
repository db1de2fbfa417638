"""Times to absorption and steady states, accurate in every entry however stiff the rates.

Gaussian elimination on a Markov chain subtracts only when it updates a pivot. Taking each pivot as the sum of
the rates that still leave its state removes that subtraction (the Grassmann-Taksar-Heyman rule).
"""

from functools import cache
from types import ModuleType

import numpy as np

from evaluators.protocol import Floats

_LARGEST_LAPACK = 80  # above about this, LAPACK starts threads, which then fight with those of numpy
_PIVOT_TOLERANCE = 2e-14


def sojourn(moves: Floats, exits: Floats) -> Floats:
    """The inverse of D - `moves`, where the diagonal D makes its rows add up to `exits`.

    For rates, entry (i, j) is the time spent in j from i until the exit; for probabilities, the number of
    visits. The diagonal of `moves` has no effect. A leading axis is a batch.
    """
    n = exits.shape[-1]
    if n <= 1:
        return 1 / exits[..., None]
    if n <= _LARGEST_LAPACK:
        if exits.ndim == 1:
            times = _by_lapack(moves, exits)
            if times is not None:
                return times
        elif len(exits) <= n:
            return np.array([sojourn(*one) for one in zip(moves, exits, strict=True)])
    return _by_halves(moves, exits)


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


def _by_lapack(moves: Floats, exits: Floats) -> Floats | None:
    """Ordinary elimination, or None if any pivot differs from its subtraction-free value.

    The last pivot, which is the one that cancels when exits are rare, is replaced by that value.
    """
    blas, lapack, n = _linalg().blas, _linalg().lapack, len(exits)
    matrix = np.negative(moves, order="C")
    diagonal = matrix.reshape(-1)[:: n + 1]
    diagonal[:] = 0
    diagonal[:] = exits - row_sums(matrix)
    factors, swaps, _ = lapack.dgetrf(matrix.T, overwrite_a=True)
    factors[-1, -1] = 1
    # Over each pivot: the rate of exit, found by additions alone, and what the pivot leaves for it.
    exit_share = blas.dtrsv(factors, exits, trans=1)
    remainder = 1 + np.vecdot(factors.T, _above_diagonal(n))  # not dtrmv, which starts threads at any size
    agree = abs(exit_share - remainder)[:-1].max() <= _PIVOT_TOLERANCE
    if not agree or swaps.tolist() != list(range(n)):
        return None
    factors[-1, -1] = exit_share[-1]
    times = lapack.dgetri(factors, swaps, overwrite_lu=True)[0].T
    times /= (times @ exits)[
        :, None
    ]  # the exit is certain; a leak here would act as a drift in a long buffer
    return times


@cache
def _ones(n: int) -> Floats:
    return np.ones(n)


@cache
def _above_diagonal(n: int) -> Floats:
    return 1 - np.tri(n)


@cache
def _linalg() -> ModuleType:
    import scipy.linalg  # slow to import, and the compact solution does without it

    return scipy.linalg
