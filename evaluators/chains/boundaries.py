"""The levels at either end of the buffer, where machines wait, reduced one by one to a cap."""

import math
from collections.abc import Iterable
from typing import NamedTuple

import numpy as np

from evaluators.chains.levels import Ints, Level
from evaluators.chains.measures import TIME
from evaluators.chains.sojourn import sojourn
from evaluators.chains.stretches import Cap
from evaluators.protocol import Floats


class Boundary(NamedTuple):
    """A cap whose rewards are in units of 2 ** `exponent`: behind many machines a visit can last for ages."""

    cap: Cap
    exponent: int
    steps: list[tuple[Floats, Floats]]  # from the last level in: time in each phase, and entries to the next

    def table(self, inflow: Floats, exponent: int) -> Floats:
        """Time in each level and phase, from the open side on, for a flow of `inflow` x 2 ** `exponent`."""
        rows = []
        for times, onward in reversed(self.steps):
            rows.append(np.ldexp(inflow @ times, exponent))
            inflow = inflow @ onward
            gain = math.frexp(inflow.max())[1]
            inflow, exponent = np.ldexp(inflow, -gain), exponent + gain
        return np.array(rows)


def reduced(levels: Iterable[Level], entries: Ints, returns_to: Ints) -> Boundary:
    """Reduce `levels`, given from the last one in and turned so that `up` leads away from the last.

    They are entered in the phases `entries` when going `down`, and in `returns_to` when going `up`.
    """
    cap, exponent, steps = None, 0, []
    for within, up, down, rewards in levels:
        rewards = np.ldexp(rewards, -exponent)
        if cap is not None:
            within = within.copy()
            within[:, returns_to] += down @ cap.returns
            rewards += down @ cap.rewards
        times = sojourn(within, up.sum(axis=1))[entries]
        rewards = times @ rewards
        gain = max(math.frexp(rewards[:, TIME].max())[1], -exponent)
        cap, exponent = Cap(times @ up, np.ldexp(rewards, -gain)), exponent + gain
        steps.append((times, times @ down))
    assert cap is not None
    return Boundary(cap, exponent, steps)
