"""How far each recommended size may move, with the others unchanged, before the profit suffers.

Both ends of every variable's range are sought at once. So most arrays here are (2, variables): the first row is for
the lower ends, and the second for the upper ones.
"""

from typing import NamedTuple

import numpy as np

from evaluators.protocol import CostFunction, Flags, Floats, Integers
from optimizer.correction.formulas import MeasuredDesign, OffsetCorrected
from optimizer.designs.lattice import Designs
from optimizer.goals import Goal
from optimizer.line.sizing import Sizing
from optimizer.studies.alternatives import corrected_formula
from scenarios.limits import MAX_BUFFER

PROFIT_BAND = 0.01  # of the whole profit
GOOD_SHARE = 0.95  # of the profit gain

_PURPOSE = 401  # of the random numbers
_SAMPLE_NOISE = 0.003  # of the sample that scores the designs of a simulated line
_ROUND_SECONDS = 0.05  # that it may take to score one trial for each variable
_LEAST_SECONDS = 0.002  # for one design, however many variables there are
_SAMPLE_RESOLUTION = 50  # A sample places an end to one part in this many.
_OUTWARD = np.array([[-1], [1]])  # the direction away from the recommended size, for each row


class SizeRanges(NamedTuple):
    """How far each variable may move. Each array is (variables, 2), of the least and the greatest size."""

    near_best: Floats  # within `PROFIT_BAND` of the whole profit
    good: Floats | None  # keeping `GOOD_SHARE` of the profit gain; None if nothing is gained


def ranges(goal: Goal, sizing: Sizing, gain: float) -> SizeRanges:
    """Return the ranges around a design that was sized for profit. `gain` is its gain in profit."""
    job = goal.job
    sizes = sizing.sizes
    if job.models.simulated:
        seconds = max(_ROUND_SECONDS / len(job.space), _LEAST_SECONDS)
        sample = job.models.sample(sizes, _PURPOSE, _SAMPLE_NOISE, seconds)
        search = _EndSearch(
            goal, OffsetCorrected.at(sample, MeasuredDesign(sizes, sizing.measured.performance)), sizes
        )
        # The formula's ends are near the true ones, so the search on the sample starts from them.
        by_formula = _EndSearch(goal, corrected_formula(job, sizing), sizes)
    else:
        search = _EndSearch(goal, job.formula, sizes)
        by_formula = None

    def range_within(allowance: float) -> Floats:
        guess = None
        if by_formula is not None:
            guess = by_formula.ends(allowance)
        low, high = job.space.sizes(search.ends(allowance, guess))
        return np.column_stack([np.minimum(low, sizes), np.maximum(high, sizes)])

    near_best = range_within(PROFIT_BAND * abs(search.best_profit))
    if gain > 0:
        return SizeRanges(near_best, good=range_within((1 - GOOD_SHARE) * gain))
    return SizeRanges(near_best, good=None)


class _EndSearch:
    """Finds the ends of the ranges around the recommended `sizes`, as one cost function sees them.

    An `allowance` is the profit that may be given up.
    """

    def __init__(self, goal: Goal, score: CostFunction, sizes: Floats) -> None:
        self._goal = goal
        self._score = score
        self._sizes = sizes
        self._space = goal.job.space
        self._centre = self._space.nearest(sizes)
        self.best_profit = float(self._profits(sizes[None])[0])

    def ends(self, allowance: float, guess: Designs | None = None) -> Designs:
        """Return the furthest steps down and up that stay within the allowance, starting from `guess` if given."""
        space = self._space
        centre = self._centre
        limits = np.array([space.low, self._upper_limits(allowance)])
        no_stride = np.zeros_like(limits)

        # Profit jumps where a fixed cost is saved, so the first search stops just short of that.
        pays_fixed_cost = (space.fixed_cost > 0) & (centre > space.kept)
        first_limits = limits.copy()
        first_limits[0] = np.where(pays_fixed_cost, space.kept + 1, space.low)
        if guess is None:
            trial = first_limits
            stride = no_stride
        else:
            trial = np.clip(guess, first_limits[0], first_limits[1])
            can_move = first_limits != centre
            trial = np.where((trial == centre) & can_move, centre + _OUTWARD, trial)
            stride = 1 + trial // _SAMPLE_RESOLUTION
        ends = self._search(allowance, np.tile(centre, (2, 1)), first_limits, trial, stride)

        # An end that reached its first limit may go on to the true limit.
        limits = np.where(ends == first_limits, limits, ends)
        return self._search(allowance, ends, limits, limits, no_stride)

    def _upper_limits(self, allowance: float) -> Designs:
        """Return a step for each variable past which it would cost more than endless buffers could earn."""
        space = self._space
        job = self._goal.job
        assert job.money
        spare = float(job.money.cash(job.bounds.ceiling, 0.0)) - self.best_profit + allowance
        with np.errstate(divide="ignore", invalid="ignore"):
            affordable = np.nan_to_num(spare / (space.cost * job.money.annuity), nan=np.inf)
        largest = np.minimum(np.maximum(self._sizes, space.installed) + affordable, MAX_BUFFER)
        return np.maximum(space.nearest(largest + space.step), self._centre)

    def _search(
        self, allowance: float, good: Designs, limits: Designs, trial: Designs, stride: Integers
    ) -> Designs:
        """Return the furthest steps from `good` towards `limits` that stay within the allowance.

        Each end lies between a `good` step and a `bad` one. From the first `trial`, each next one moves by
        `stride`, which doubles, until the end is bracketed. Then the bracket is bisected. A stride of 0 bisects at
        once.
        """
        bad = limits + _OUTWARD
        unsettled = self._is_unsettled(good, bad)
        while unsettled.any():
            _, variables = np.nonzero(unsettled)
            passed = np.zeros(good.shape, bool)
            passed[unsettled] = self._given_up(variables, self._space.sizes(trial)[unsettled]) <= allowance
            good = np.where(passed, trial, good)
            bad = np.where(unsettled & ~passed, trial, bad)

            onward = trial + np.where(passed, _OUTWARD, -_OUTWARD) * stride
            in_bracket = (_OUTWARD * (onward - good) > 0) & (_OUTWARD * (bad - onward) > 0)
            trial = np.where(in_bracket, onward, (good + bad) // 2)
            stride = 2 * stride
            unsettled = self._is_unsettled(good, bad)
        return good

    def _is_unsettled(self, good: Designs, bad: Designs) -> Flags:
        """Return where a bracket is still too wide. It closes fully unless the line is simulated."""
        if self._goal.job.models.simulated:
            return abs(bad - good) > 1 + good // _SAMPLE_RESOLUTION
        return abs(bad - good) > 1

    def _given_up(self, variables: Integers, sizes: Floats) -> Floats:
        """Return the profit that is given up by setting each of these variables alone to its entry in `sizes`."""
        designs = np.tile(self._sizes, (len(sizes), 1))
        designs[np.arange(len(sizes)), variables] = sizes
        return self.best_profit - self._profits(designs)

    def _profits(self, designs: Floats) -> Floats:
        goal = self._goal
        scores = self._score(designs)
        costs = goal.loads(designs).sum(axis=1) + goal.space.holding(scores.mean_level)
        return np.where(scores.throughput > 0, goal.value(scores.throughput, costs), -np.inf)
