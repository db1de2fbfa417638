"""The levels at either end of the buffer, where machines wait, reduced one by one to a tail."""

import math
from collections import deque
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from evaluators.exact.chains.levels.rates import Levels
from evaluators.exact.chains.levels.sojourn import row_sums, sojourn
from evaluators.exact.chains.levels.stretches import Tail
from evaluators.exact.chains.measures import TIME
from evaluators.protocol import Floats, Integers


class BoundaryLevel(NamedTuple):
    """One level of a boundary, with all those behind it reduced.

    The tail's rewards are in units of 2 ** `exponent`: behind many machines, a visit can outlast what a double holds.
    """

    tail: Tail  # this level and those behind it
    exponent: int
    times: Floats  # (entries, phases): spent in this level during one visit to the tail
    deeper: Floats  # (phases, entries): the rates into the level behind


def reduce_boundary(levels: Levels, *, near: bool) -> BoundaryLevel:
    """Return the near boundary, or else the far one, as it is seen from the levels at which no machine waits."""
    # Only the last level is kept, so the others' matrices are freed on the way.
    last_only = deque(_reduce_levels(levels, near=near), maxlen=1)
    return last_only.pop()


def boundary_times(levels: Levels, inflow: Floats, exponent: int, *, near: bool) -> Floats:
    """Return the time in each state of a boundary: (levels, phases), from its open side on.

    The flow into it is `inflow` (entries,) times 2 ** `exponent`.
    """
    rows = []
    for level in reversed(list(_reduce_levels(levels, near=near))):
        times = inflow @ level.times
        rows.append(np.ldexp(times, exponent))
        inflow = times @ level.deeper
        shift = _binary_exponent(inflow.max())
        inflow = np.ldexp(inflow, -shift)
        exponent += shift
    return np.array(rows)


def _reduce_levels(levels: Levels, *, near: bool) -> Iterator[BoundaryLevel]:
    """Yield a boundary's levels, from the one at which a whole station waits to the one at which one machine does."""
    at_top = levels.rising == near
    first_machines, second_machines = levels.machines
    if at_top:
        rates_of_levels = (levels.level(blocked=count) for count in range(first_machines, 0, -1))
    else:
        rates_of_levels = (levels.level(starved=count) for count in range(second_machines, 0, -1))

    behind: Tail | None = None
    exponent = 0
    for rates in rates_of_levels:
        if near:
            entries = levels.inward_entries
            entries_from_behind = levels.outward_entries
            leaving = rates.outward
            deeper = rates.inward
        else:
            entries = levels.outward_entries
            entries_from_behind = levels.inward_entries
            leaving = rates.inward
            deeper = rates.outward

        reward_rates = rates.rewards * 2.0**-exponent
        if behind is None:
            times = _sojourn_among(levels.phases_at_end(top=at_top), rates.within, row_sums(leaving))[entries]
        else:  # a visit to the levels behind counts as one move within this level
            rates.within[:, entries_from_behind] += deeper @ behind.returns
            reward_rates += deeper @ behind.rewards
            times = sojourn(rates.within, row_sums(leaving))[entries]

        rewards = times @ reward_rates
        shift = max(_binary_exponent(rewards[:, TIME].max()), -exponent)  # the exponent never falls below 0
        exponent += shift
        behind = Tail(returns=times @ leaving, rewards=rewards * 2.0**-shift)
        yield BoundaryLevel(behind, exponent, times, deeper)


def _sojourn_among(phases: Integers, moves: Floats, exits: Floats) -> Floats:
    """Return `sojourn` for a level in which only `phases` can occur, with 0 for the others."""
    times = np.zeros(moves.shape)
    times[phases[:, None], phases] = sojourn(moves[phases][:, phases], exits[phases])
    return times


def _binary_exponent(value: float) -> int:
    _, exponent = math.frexp(value)
    return exponent
