"""A trust-region method: correct the formula's slopes by simulation, and move to its best design nearby.

The corrected formula has the formula's curvature and the simulation's slopes. Where that curvature may be wrong,
each move is checked on the same sample, and what it falls short by damps the moves that follow.
"""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from evaluators.protocol import CostFunction, Floats
from optimizer.correction.formulas import SlopeCorrected
from optimizer.correction.slopes import Slopes, error_slopes
from optimizer.correction.steering import Steering
from optimizer.correction.tuning import ROUGH_RESOLUTION, Round
from optimizer.designs.lattice import Designs
from optimizer.designs.space import Space
from optimizer.goals import Goal
from optimizer.problem import Problem
from optimizer.searches.descent import descend, typical_of

# These are shares of a size.
_PROBE = 0.12  # on one side. At 0.2 the error's own bend cost 0.015% of output on ten stations
_PROBE_BOTH_WAYS = 0.2  # a bend needs more room to rise above the noise
_SLOPES_HOLD = 0.4  # the formula's error is so straight that earlier slopes hold this far

# The weight, beside a new round's, that a design counts as having even if no slopes have chosen it.
_LEAST_EARLIER_WEIGHT = 0.3
_LARGE_MISS = 0.002  # of the ceiling: a move that misses its promise by more is followed by another round


class RoundResult(NamedTuple):
    """Where a round ended."""

    design: Designs
    problem: Problem  # on the corrected formula, which `design` is the best of nearby
    settled: bool  # False if the move reached the edge of the trusted region, or the sample belied it
    likely_loss: float  # the merit that the noise in the slopes may still cost


class SlopeRounds:
    """Runs the rounds of one search, and carries the slopes and the damping from each to the next."""

    def __init__(self, steering: Steering) -> None:
        self._steering = steering
        self._slopes: Slopes | None = None
        self._damping = 0.0  # the throughput taken off for a move of one variable by its own size

    def run(self, centre: Designs, this: Round, *, last: bool) -> RoundResult:
        """Run one round from `centre`. The `last` one descends to single steps."""
        steering = self._steering
        space = _smooth_around(steering.goal, centre)
        sizes = space.sizes(centre)
        spare = np.maximum(sizes - space.transit, 0)
        typical = typical_of(steering.formula, centre)
        probe_scale = np.where(space.is_pallets, typical, (spare + typical) / 2)
        move_scale = np.maximum(probe_scale, space.step)
        radius = space.steps_in(this.trust * np.where(space.is_pallets, typical, np.maximum(spare, typical)))
        resolution = ROUGH_RESOLUTION
        if last:
            resolution = 0.0
        slopes, sample = self._measure_slopes(space, centre, probe_scale, this)

        def corrected() -> SlopeCorrected:
            damping = self._damping / move_scale**2
            return SlopeCorrected(steering.formula.score, slopes, radius * space.step, damping)

        def best_nearby(current: Designs) -> tuple[Designs, Problem]:
            problem = replace(steering.formula, score=corrected())
            problem = steering.at_measured_throughput(problem, current, finely=last)
            nearby = problem.within(space.clip(centre - radius), space.clip(centre + radius))
            return descend(nearby, centre, reach=this.trust / 2, coarse=resolution).design, problem

        design, problem = best_nearby(centre)
        shortfall = 0.0
        if (design != centre).any() and steering.must_check_moves(design):
            moved = space.sizes(design)
            shortfall = _gain(corrected(), sizes, moved) - _gain(sample.score, sizes, moved)
            self._damp(shortfall, (moved - sizes) / move_scale)
            design, problem = best_nearby(design)

        at_edge = (abs(design - centre) >= radius) & (radius > 1) & (design > space.low)
        belied = abs(shortfall) > _LARGE_MISS * steering.goal.job.bounds.ceiling
        loss = _likely_loss(problem, centre, design, slopes.weight[space.movable] / sample.cost)
        return RoundResult(design, problem, settled=not (at_edge.any() or belied), likely_loss=loss)

    def _measure_slopes(
        self, space: Space, centre: Designs, scale: Floats, this: Round
    ) -> tuple[Slopes, Problem]:
        """Return the slopes of the formula's error, pooled with earlier ones that still hold, and their sample."""
        steering = self._steering
        # Where more can be worse, or a step is large, the formula's curvature needs correcting too.
        both_ways = (space.is_pallets | ~space.monotone | steering.has_large_steps(centre)) & space.movable
        runs = 1 + int(space.movable.sum() + both_ways.sum())
        sample = steering.sample(centre, this.noise, steering.allowed_seconds(this.seconds) / runs)
        strides = space.steps_in(np.where(both_ways, _PROBE_BOTH_WAYS, _PROBE) * scale)
        slopes = error_slopes(
            replace(sample, space=space), steering.formula.score, centre, strides, both_ways
        )
        if self._slopes is not None:
            distance = abs(slopes.centre - self._slopes.centre)
            usable = distance <= _SLOPES_HOLD * scale
            if (distance > np.maximum(_PROBE_BOTH_WAYS * scale, space.step)).any():
                usable &= ~both_ways  # These depend on the other variables too.
            slopes = slopes.pooled_with(self._slopes, usable)
        self._slopes = slopes
        return slopes, sample

    def _damp(self, shortfall: float, move: Floats) -> None:
        """Take a move's shortfall as curvature that the formula lacks, as Levenberg and Marquardt's method does.

        A move d that gains r less than promised adds r / sum d_j^2 to the damping. One that gains more than
        promised at most halves it.
        """
        self._damping = max(self._damping + shortfall / float((move**2).sum()), self._damping / 2)


def _smooth_around(goal: Goal, centre: Designs) -> Space:
    """Keep each slow conveyor in or out as it is in `centre`, since no slope holds across that jump."""
    space = goal.space
    taken_out = space.removable & (centre == 0)
    shortest = np.ones_like(centre)
    if goal.costed and not goal.holding_weight:  # Shortening what is installed then saves nothing.
        shortest = np.where(space.monotone, np.clip(space.kept, 1, centre), 1)
    low = np.where(space.removable & ~taken_out, shortest, space.low)
    return space.within(low, np.where(taken_out, 0, space.high))


def _likely_loss(problem: Problem, centre: Designs, design: Designs, weights: Floats) -> float:
    """Estimate the merit that noisy slopes cost, from how much the last round's news was worth.

    The loss falls as 1 / W with the weight W of simulation behind the slopes. A round that raises that from W - 1 to
    W moves the design by what is worth about 1 / (W - 1) - 1 / W, so W - 1 times that worth is still lost.
    """
    if (design == centre).all():
        return 0.0
    before, after = problem.ranked(np.array([centre, design])).merit
    return float(after - before) * max(float(weights.mean()) - 1, _LEAST_EARLIER_WEIGHT)


def _gain(score: CostFunction, before: Floats, after: Floats) -> float:
    throughput = score(np.array([before, after])).throughput
    return float(throughput[1] - throughput[0])
