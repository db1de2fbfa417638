"""The levels at either end of the buffer, where machines wait, reduced one by one to a cap."""

import math
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from evaluators.exact.chains.levels.rates import Levels
from evaluators.exact.chains.levels.sojourn import row_sums, sojourn
from evaluators.exact.chains.levels.stretches import Cap
from evaluators.exact.chains.measures import TIME
from evaluators.protocol import Floats


class Step(NamedTuple):
    """One level of a boundary, with all those behind it reduced.

    The cap's rewards are in units of 2 ** `exponent`: behind many machines a visit can last for ages.
    """

    cap: Cap
    exponent: int
    times: Floats  # in each phase of this level, for each entry
    deeper: Floats  # the rates into the level behind


def reduction(levels: Levels, *, near: bool) -> Iterator[Step]:
    """The steps from the level at which a whole station waits to the level at which one machine does."""
    at_top = levels.rising == near
    entries, returns_to = levels.inward_entries, levels.outward_entries
    if not near:
        entries, returns_to = returns_to, entries
    cap, exponent = None, 0
    for waiting in range(levels.machines[not at_top], 0, -1):
        level = levels.level(blocked=waiting) if at_top else levels.level(starved=waiting)
        leaving, deeper = (level.outward, level.inward) if near else (level.inward, level.outward)
        rewards = level.rewards * 2.0**-exponent
        if cap is None:
            times = _sojourn_among(levels.possible_at_end(at_top), level.within, row_sums(leaving))[entries]
        else:
            level.within[:, returns_to] += deeper @ cap.returns
            rewards += deeper @ cap.rewards
            times = sojourn(level.within, row_sums(leaving))[entries]
        rewards = times @ rewards
        gain = max(math.frexp(rewards[:, TIME].max())[1], -exponent)
        cap, exponent = Cap(times @ leaving, rewards * 2.0**-gain), exponent + gain
        yield Step(cap, exponent, times, deeper)


def boundary_table(levels: Levels, inflow: Floats, exponent: int, *, near: bool) -> Floats:
    """The time in each level and phase, from the open side on, for a flow of `inflow` x 2 ** `exponent`."""
    rows = []
    for step in reversed(list(reduction(levels, near=near))):
        times = inflow @ step.times
        rows.append(np.ldexp(times, exponent))
        inflow = times @ step.deeper
        gain = math.frexp(inflow.max())[1]
        inflow, exponent = np.ldexp(inflow, -gain), exponent + gain
    return np.array(rows)


def _sojourn_among(phases: NDArray[np.intp], moves: Floats, exits: Floats) -> Floats:
    """`sojourn` where only `phases` can occur, with 0 for the others."""
    times = np.zeros(moves.shape)
    times[phases[:, None], phases] = sojourn(moves[phases][:, phases], exits[phases])
    return times
