"""Measuring by simulation how far a formula's slopes are off."""

from typing import NamedTuple

import numpy as np

from evaluators.protocol import CostFunction, Flags, Floats
from optimizer.designs.lattice import Designs
from optimizer.designs.space import Space


class Slopes(NamedTuple):
    """Of the error e = sample - formula around `centre`: what `Tilted` adds to the formula."""

    centre: Floats
    probed: Floats  # how far each variable was moved
    slopes: Floats  # (variables, throughput and each mean level)
    bends: Floats  # (variables,), of throughput
    weight: Floats  # (variables,): how much simulation each slope rests on

    def with_earlier(self, earlier: "Slopes", usable: Flags) -> "Slopes":
        """The mean of both by their weights, for the variables where the earlier ones still hold."""
        weight = self.weight + earlier.weight * usable
        share = (earlier.weight * usable / weight)[:, None]
        return self._replace(slopes=self.slopes + share * (earlier.slopes - self.slopes), weight=weight)


def error_slopes(
    space: Space,
    centre: Designs,
    strides: Designs,
    both_ways: Flags,
    sample: CostFunction,
    formula: CostFunction,
    weight: float,
) -> Slopes:
    """Each variable is moved alone: a stride up, or down where up is barred, or `both_ways`.

    With secants s_u = (e(u) - e(0)) / u and s_d likewise, the parabola through the three has bend
    (s_u - s_d) / (u - d) and slope s_u - bend u. From one side there is only the secant. That is enough for most
    buffers, since the formula has their curvature and e is nearly straight, and it halves the simulation.
    """
    sizes, eye = space.sizes(centre), np.eye(len(centre), dtype=np.int64)
    moved = space.sizes(
        space.clip(centre + np.stack([strides, -strides])[:, :, None] * eye)
    )  # (2, variables, variables)
    offsets = np.diagonal(moved, axis1=1, axis2=2) - sizes
    wanted = offsets != 0
    if space.is_pallets.any():
        wanted[wanted] = formula(moved[wanted]).throughput > 0
    cramped = ~wanted[0] | (2 * offsets[0] < -offsets[1])
    wanted[1] &= both_ways | cramped
    wanted[0] &= both_ways | ~wanted[1]

    designs = np.concatenate([sizes[None], moved[wanted]])
    simulated = np.column_stack(sample(designs))
    errors = np.nan_to_num(simulated - np.column_stack(formula(designs)))
    secants = np.zeros((*wanted.shape, errors.shape[1]))
    secants[wanted] = (errors[1:] - errors[0]) / offsets[wanted][:, None] * (simulated[1:, :1] > 0)
    two = wanted.all(axis=0)
    bends = (
        np.where(two[:, None], secants[0] - secants[1], 0)
        / np.where(two, offsets[0] - offsets[1], 1)[:, None]
    )
    slopes = np.where(wanted[0][:, None], secants[0] - bends * offsets[0][:, None], secants[1])
    return Slopes(sizes, abs(offsets).max(axis=0), slopes, bends[:, 0], np.full(len(centre), weight))
