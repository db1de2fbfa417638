"""Times to absorption and steady states, accurate in every entry however stiff the rates.

Gaussian elimination on a Markov chain subtracts only when it updates a pivot. Taking each pivot as the sum of
the rates that still leave its state removes that subtraction (the Grassmann-Taksar-Heyman rule).
"""

import math
from functools import cache

import numpy as np

from evaluators.compiled import kernel
from evaluators.protocol import Floats

_MOST_STATES_IN_KERNEL = 64  # above this, matrix products on the two halves are quicker


def sojourn(moves: Floats, exits: Floats) -> Floats:
    """Return the time that a chain spends in each state before it exits, from each state in which it may start.

    That is the inverse of D - `moves`, where the diagonal matrix D makes the rows add up to `exits`. Given
    probabilities in place of rates, it is the number of visits. Leading axes are a batch of chains.

    Args:
        moves: (..., n, n), the rate from each state to each other. The diagonal has no effect.
        exits: (..., n), the rate at which the chain exits from each state.
    """
    n = exits.shape[-1]
    if moves.shape[-1] != n:
        raise ValueError(f"Moves of shape {moves.shape} do not go with exits of shape {exits.shape}")
    if n > _MOST_STATES_IN_KERNEL:
        return _sojourn_by_halves(moves, exits)
    chains = math.prod(exits.shape[:-1])
    times = np.array(moves, dtype=float, order="C")
    _eliminate(times.reshape(chains, n, n), np.array(exits, dtype=float).reshape(chains, n), np.empty(n))
    return times


def stationary_distribution(moves: Floats) -> Floats:
    """Return the steady state (..., n) of a chain with `moves` (..., n, n) that can reach state 0 from everywhere.

    Each other state's weight is the time spent in it, for each unit of time in state 0.
    """
    weights = np.ones(moves.shape[:-1])
    times_until_back = sojourn(moves[..., 1:, 1:], exits=moves[..., 1:, 0])
    weights[..., None, 1:] = moves[..., :1, 1:] @ times_until_back
    return weights / weights.sum(axis=-1, keepdims=True)


def row_sums(matrix: Floats) -> Floats:
    """Sum the last axis, as a matrix product, which is several times faster than `sum` on small matrices."""
    return matrix @ _ones(matrix.shape[-1])


@cache
def _ones(n: int) -> Floats:
    return np.ones(n)


def _sojourn_by_halves(moves: Floats, exits: Floats) -> Floats:
    """Find `sojourn` by eliminating the first half of the states and then the second, with no subtraction."""
    half = exits.shape[-1] // 2
    first_to_second = moves[..., :half, half:]
    second_to_first = moves[..., half:, :half]

    # The first half alone, where a move to the second counts as an exit.
    times_in_first = sojourn(moves[..., :half, :half], exits[..., :half] + row_sums(first_to_second))
    arrivals_in_second = times_in_first @ first_to_second
    detour_times = second_to_first @ times_in_first  # in the first half, for each unit of time in the second

    # The second half, where a detour through the first is one move or an exit.
    moves_of_second = moves[..., half:, half:] + second_to_first @ arrivals_in_second
    exits_of_second = exits[..., half:] + (detour_times @ exits[..., :half, None])[..., 0]
    times_in_second = sojourn(moves_of_second, exits_of_second)
    times_back_in_first = times_in_second @ detour_times

    times = np.empty(moves.shape)
    times[..., half:, half:] = times_in_second
    times[..., half:, :half] = times_back_in_first
    times[..., :half, half:] = arrivals_in_second @ times_in_second
    times[..., :half, :half] = times_in_first + arrivals_in_second @ times_back_in_first
    return times


@kernel
def _eliminate(times: Floats, exits: Floats, pivot_row: Floats) -> None:
    """Invert each chain in turn, by Gauss-Jordan elimination in place.

    Eliminating state k divides its row by the pivot, exits[k] + sum(moves[k, j] for j > k), and sends every other
    state's moves into k on to where k leads.

    Arrays:
        times: (chains, n, n), which holds the moves at first and the inverse at the end.
        exits: (chains, n), which is overwritten.
        pivot_row: (n,), working space.
    """
    n = len(pivot_row)
    for chain in range(len(times)):
        matrix = times[chain]
        exit_rates = exits[chain]
        for k in range(n):
            pivot = exit_rates[k]
            for j in range(k + 1, n):
                pivot += matrix[k, j]
            matrix[k, k] = 1.0
            for j in range(n):
                pivot_row[j] = matrix[k, j] / pivot
            exit_chance = exit_rates[k] / pivot

            for i in range(n):
                row = matrix[i]
                rate_into_k = row[k]
                if i != k and rate_into_k != 0:
                    exit_rates[i] += rate_into_k * exit_chance
                    for j in range(n):
                        row[j] += rate_into_k * pivot_row[j]
                    row[k] = rate_into_k * pivot_row[k]
            for j in range(n):
                matrix[k, j] = pivot_row[j]
