"""Measuring by simulation how far a formula's slopes are off."""

from typing import NamedTuple

import numpy as np

from evaluators.protocol import CostFunction, Flags, Floats
from optimizer.designs.lattice import Designs
from optimizer.problem import Problem

_UP, _DOWN = range(2)


class Slopes(NamedTuple):
    """The shape of the formula's error, e = sample - formula, around `centre`."""

    centre: Floats
    probed: Floats  # how far each variable was moved
    slopes: Floats  # (variables, throughput and each mean level)
    bends: Floats  # (variables,), of throughput
    weight: Floats  # (variables,): how much simulation each slope rests on

    def pooled_with(self, earlier: "Slopes", usable: Flags) -> "Slopes":
        """Average the shape with an earlier one by their weights, for the variables where that is `usable`."""
        earlier_weight = np.where(usable, earlier.weight, 0.0)
        weight = self.weight + earlier_weight
        share = earlier_weight / weight
        earlier_here = earlier.slopes.copy()
        earlier_here[:, 0] += 2 * earlier.bends * (self.centre - earlier.centre)
        return self._replace(
            slopes=self.slopes + share[:, None] * (earlier_here - self.slopes),
            bends=self.bends + share * (earlier.bends - self.bends),
            weight=weight,
        )


def error_slopes(
    sample: Problem, formula: CostFunction, centre: Designs, strides: Designs, both_ways: Flags
) -> Slopes:
    """Move each variable alone, a stride up, or down where up is barred, or `both_ways`, and fit the error.

    With secants s_u = (e(u) - e(0)) / u and s_d likewise, the parabola through the three has bend
    (s_u - s_d) / (u - d) and slope s_u - bend u. From one side there is only the secant. That is enough for most
    buffers, since the formula has their curvature and e is nearly straight, and it halves the simulation.
    """
    space = sample.space
    sizes = space.sizes(centre)
    moves = np.array([np.diag(strides), -np.diag(strides)])
    probes = space.sizes(space.clip(centre + moves))  # (up and down, variable moved, variables)
    offsets = np.diagonal(probes, axis1=1, axis2=2) - sizes  # (up and down, variables)
    wanted = offsets != 0
    if space.is_pallets.any():  # Only a loop can lock up.
        wanted[wanted] = formula(probes[wanted]).throughput > 0
    no_room_above = ~wanted[_UP] | (2 * offsets[_UP] < -offsets[_DOWN])
    wanted[_DOWN] &= both_ways | no_room_above
    wanted[_UP] &= both_ways | ~wanted[_DOWN]

    # Each row is a design, the centre first. The columns are its throughput and its mean levels.
    designs = np.concatenate([sizes[None], probes[wanted]])
    simulated = np.column_stack(sample.score(designs))
    errors = np.nan_to_num(simulated - np.column_stack(formula(designs)))
    runs = simulated[1:, :1] > 0
    secants = np.zeros((*wanted.shape, errors.shape[1]))
    secants[wanted] = np.where(runs, (errors[1:] - errors[0]) / offsets[wanted][:, None], 0.0)

    two_sided = wanted.all(axis=0)
    bends = np.zeros(secants.shape[1:])
    span = offsets[_UP] - offsets[_DOWN]
    bends[two_sided] = (secants[_UP] - secants[_DOWN])[two_sided] / span[two_sided, None]
    slopes = np.where(wanted[_UP][:, None], secants[_UP] - bends * offsets[_UP][:, None], secants[_DOWN])
    return Slopes(sizes, abs(offsets).max(axis=0), slopes, bends[:, 0], np.full(len(centre), sample.cost))
