"""How sure a recommendation is: what wrong failure data would cost, and how freely each size may move."""

from typing import NamedTuple

import numpy as np

from evaluators.models import measure_together
from evaluators.protocol import CostFunction, Floats
from evaluators.simulation.measuring import Measurement
from optimizer.correction.formulas import Known, Levelled, fitted_stretch, stretched
from optimizer.designs.lattice import Designs
from optimizer.goals import Goal, Profit, Target
from optimizer.line.sizing import Sizing
from optimizer.problem import Problem
from optimizer.searches.descent import descend
from optimizer.studies.alternatives import formula_of
from scenarios.limits import MAX_BUFFER
from scenarios.model.scaled import scaled_line

ERROR = 0.2  # of MTTF or MTTR: about what a hundred logged stops leave open
PROFIT_BAND = 0.01  # of the whole profit
GOOD_SHARE = 0.95  # of the profit gain

_CASES = (("mttf", 1 - ERROR), ("mttf", 1 + ERROR), ("mttr", 1 + ERROR), ("mttr", 1 - ERROR))
_PURPOSE = 400
_COARSER = 5  # than the user's precision
_RANGE_SECONDS = 0.05  # for one round of scoring every end of every range
_RANGE_NOISE, _LEAST_SECONDS = 0.003, 0.002  # of the sample that scores them, and its least cost for a design
_RANGE_PARTS = 50  # a sample places an end to one part in this many
_REGRET_REACH, _REGRET_SECONDS, _REGRET_TO = 0.2, 0.5, 0.02  # a rough descent: the optimum is flat
_STEERING_TO = 0.07  # rougher still, where the formula is only an approximation


class Case(NamedTuple):
    """The line with every station's `field` multiplied by `factor`."""

    field: str
    factor: float
    measured: Measurement  # with the recommended sizes
    baseline: Measurement  # with the installed ones
    regret: (
        float | None
    )  # by formula: the profit, or else throughput, that sizing for the true data would add


def cases(goal: Goal, sizing: Sizing) -> list[Case]:
    job, everywhere = goal.job, range(len(goal.job.line.stations))
    if not len(job.space) or not len(job.models.network.modes.mttf):
        return []
    jobs = [job.of(scaled_line(job.line, everywhere, **{field: factor})) for field, factor in _CASES]
    precision = _COARSER * job.models.settings.precision
    both = [(other.models, sizes) for other in jobs for sizes in (sizing.sizes, job.space.installed)]
    measured = measure_together(both, _PURPOSE, precision)
    regrets: list[float | None] = [None] * len(jobs)
    if not isinstance(goal, Target) and not (job.models.simulated and job.models.abilities.blind):
        factor = fitted_stretch(job, Known(sizing.sizes, sizing.measured.performance))
        start = goal.space.nearest(sizing.sizes)
        chosen = _resized(goal, factor, start)[0] if job.models.simulated else start
        regrets = [_resized(type(goal)(other, goal.amount), factor, chosen)[1] for other in jobs]
    return [Case(*case, measured[2 * k], measured[2 * k + 1], regrets[k]) for k, case in enumerate(_CASES)]


def _resized(goal: Goal, factor: float, start: Designs) -> tuple[Designs, float]:
    """The formula's best design near `start`, and what it gains over `start`."""
    problem = Problem.by_formula(goal, stretched(goal.job, factor))
    old = problem.best(start)
    coarse = _STEERING_TO if goal.job.models.simulated else _REGRET_TO
    new = problem.best(
        descend(problem, start, reach=_REGRET_REACH, seconds=_REGRET_SECONDS, coarse=coarse).design
    )
    if isinstance(goal, Profit):
        gain = goal.money.cash(new.throughput, new.load) - goal.money.cash(old.throughput, old.load)
    else:
        gain = new.throughput - old.throughput
    return new.design, max(float(gain), 0.0)


class Ranges(NamedTuple):
    """How far each variable may move, the others unchanged: (variables, 2) of the least and the greatest size."""

    near_best: Floats  # within `PROFIT_BAND` of the whole profit
    good: Floats | None  # keeping `GOOD_SHARE` of the profit gain; None if nothing is gained


def ranges(goal: Profit, sizing: Sizing, gain: float) -> Ranges:
    """`gain` is the recommended design's, in profit."""
    job, space, sizes = goal.job, goal.job.space, sizing.sizes
    score: CostFunction = job.formula
    if job.models.simulated:
        seconds = max(_RANGE_SECONDS / len(space), _LEAST_SECONDS)
        sample = job.models.sample(sizes, _PURPOSE + 1, _RANGE_NOISE, seconds)
        score = Levelled.at(sample, Known(sizes, sizing.measured.performance))
    centre = space.nearest(sizes)
    profits = _Profits(goal, score, sizes)
    # The formula's ends are near the true ones, so a search of the sample starts from them.
    guide = _Profits(goal, formula_of(job, sizing), sizes) if job.models.simulated else None

    def ends(loss: float) -> Floats:
        first = None if guide is None else _ends(guide, centre, loss, None)
        low, high = space.sizes(_ends(profits, centre, loss, first))
        return np.column_stack([np.minimum(low, sizes), np.maximum(high, sizes)])

    return Ranges(ends(PROFIT_BAND * abs(profits.best)), ends((1 - GOOD_SHARE) * gain) if gain > 0 else None)


class _Profits:
    """The profit of one design with one variable changed at a time."""

    def __init__(self, goal: Profit, score: CostFunction, sizes: Floats) -> None:
        self.goal, self._score, self.sizes = goal, score, sizes
        self.best = float(self._of(sizes[None])[0])

    def lost(self, variables: Designs, sizes: Floats) -> Floats:
        designs = np.tile(self.sizes, (len(sizes), 1))
        designs[np.arange(len(sizes)), variables] = sizes
        return self.best - self._of(designs)

    def _of(self, designs: Floats) -> Floats:
        scores, goal = self._score(designs), self.goal
        costs = goal.loads(designs).sum(axis=1) + goal.space.holding(scores.mean_level)
        return np.where(scores.throughput > 0, goal.money.cash(scores.throughput, costs), -np.inf)


def _ends(profits: _Profits, centre: Designs, loss: float, guess: Designs | None) -> Designs:
    """The furthest designs down and up that lose no more than `loss`: (2, variables).

    Each end is bracketed and then bisected: exactly, or to a fiftieth of the size where the line is simulated.
    """
    goal, space, sides = profits.goal, profits.goal.job.space, np.array([[-1], [1]])

    def reach(good: Designs, limit: Designs, trial: Designs, stride: Designs | None) -> Designs:
        """With `stride`, trials move from the last by that much, doubled each time, until they bracket the end."""
        bad = limit + sides
        while (unsure := abs(bad - good) > 1 + goal.job.models.simulated * (good // _RANGE_PARTS)).any():
            passed = np.zeros(good.shape, bool)
            passed[unsure] = profits.lost(np.nonzero(unsure)[1], space.sizes(trial)[unsure]) <= loss
            good, bad = np.where(passed, trial, good), np.where(unsure & ~passed, trial, bad)
            onward = trial + np.where(passed, sides, -sides) * (0 if stride is None else stride)
            inside = (sides * (onward - good) > 0) & (sides * (bad - onward) > 0)
            trial, stride = (
                np.where(inside, onward, (good + bad) // 2),
                None if stride is None else 2 * stride,
            )
        return good

    # No size can cost more than endless buffers would earn.
    spare = float(goal.money.cash(goal.job.bounds.ceiling, 0.0)) - profits.best + loss
    with np.errstate(divide="ignore", invalid="ignore"):
        affordable = np.nan_to_num(spare / (space.cost * goal.money.annuity), nan=np.inf)
    far = np.minimum(np.maximum(profits.sizes, space.installed) + affordable, MAX_BUFFER)
    limits = np.array([space.low, np.maximum(space.nearest(far + space.step), centre)])
    # Profit jumps where a fixed cost is saved, so look that far first.
    first = limits.copy()
    first[0] = np.where((space.fixed_cost > 0) & (centre > space.kept), space.kept + 1, space.low)
    start = first if guess is None else np.clip(guess, first[0], first[1])
    start = np.where((start == centre) & (first != centre), centre + sides, start)
    ends = reach(np.tile(centre, (2, 1)), first, start, None if guess is None else 1 + start // _RANGE_PARTS)
    limits = np.where(ends == first, limits, ends)
    return reach(ends, limits, limits, None)
