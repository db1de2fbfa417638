"""How sure a recommendation is: what wrong failure data would cost, and how freely each size may move."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from evaluators.models import measure_together
from evaluators.protocol import CostFunction, Floats
from evaluators.simulation.measuring import Measurement
from optimizer.correction.formulas import Levelled, Stretched
from optimizer.goals import Goal, Profit, Target
from optimizer.line.sizing import Sizing
from optimizer.problem import Problem
from optimizer.searches.descent import descend
from optimizer.space import Designs
from scenarios.model.fleet import fleet
from scenarios.model.scaling import scaled_line

ERROR = 0.2  # of MTTF or MTTR: about what a hundred logged stops leave open
PROFIT_BAND = 0.01  # of the whole profit

_CASES = (("mttf", 1 - ERROR), ("mttf", 1 + ERROR), ("mttr", 1 + ERROR), ("mttr", 1 - ERROR))
_PURPOSE = 400
_COARSER = 5  # than the user's precision
_RANGE_SECONDS = 0.05  # for one round of scoring every end of every range
_RANGE_NOISE, _LEAST_SECONDS = 0.003, 0.002  # of the sample that scores them, and its least cost for a design
_RANGE_PARTS = 50  # a sample places an end to one part in this many
_REGRET_REACH, _REGRET_SECONDS, _REGRET_TO = 0.2, 0.5, 0.02  # a rough descent: the optimum is flat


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
    if not len(job.space) or not any(unit.modes for station in job.line.stations for unit in fleet(station)):
        return []
    jobs = [job.of(scaled_line(job.line, everywhere, **{field: factor})) for field, factor in _CASES]
    precision = _COARSER * job.models.settings.precision
    both = [(other.models, sizes) for other in jobs for sizes in (sizing.sizes, job.space.installed)]
    measured = measure_together(both, _PURPOSE, precision)
    regrets: list[float | None] = [None] * len(jobs)
    if not isinstance(goal, Target) and not (job.models.simulated and job.models.abilities.blind):
        factor = 1.0
        if job.models.simulated:
            factor = Stretched.fitted(job.formula, sizing.sizes, sizing.measured.performance).factor
        start = job.space.nearest(sizing.sizes)
        chosen = _resized(goal, factor, start)[0] if job.models.simulated else start
        regrets = [_resized(type(goal)(other, goal.amount), factor, chosen)[1] for other in jobs]
    return [Case(*case, measured[2 * k], measured[2 * k + 1], regrets[k]) for k, case in enumerate(_CASES)]


def _resized(goal: Goal, factor: float, start: Designs) -> tuple[Designs, float]:
    """The formula's best design near `start`, and what it gains over `start`."""
    problem = replace(Problem.by_formula(goal), score=Stretched(goal.job.formula, factor))
    old = problem.best(start)
    new = problem.best(
        descend(problem, start, reach=_REGRET_REACH, seconds=_REGRET_SECONDS, coarse=_REGRET_TO).design
    )
    if isinstance(goal, Profit):
        gain = goal.money.cash(new.throughput, new.load) - goal.money.cash(old.throughput, old.load)
    else:
        gain = new.throughput - old.throughput
    return new.design, max(float(gain), 0.0)


def ranges(goal: Profit, sizing: Sizing) -> Floats:
    """The least and the greatest size of each buffer, the others unchanged, within `PROFIT_BAND` of the profit."""
    job, space, sizes = goal.job, goal.job.space, sizing.sizes
    score: CostFunction = job.formula
    if job.models.simulated:
        sample = job.models.sample(
            sizes, _PURPOSE + 1, _RANGE_NOISE, max(_RANGE_SECONDS / len(space), _LEAST_SECONDS)
        )
        score = Levelled.at(sample, sizes, sizing.measured.performance)

    def profit(designs: Floats) -> Floats:
        scores = score(designs)
        return goal.money.cash(
            scores.throughput, goal.loads(designs).sum(axis=1) + space.holding(scores.mean_level)
        )

    best = float(profit(sizes[None])[0])
    centre = np.tile(space.nearest(sizes), (2, 1))

    def reach(good: Designs, limit: Designs) -> Designs:
        """Bisection, to a fiftieth of the size where the scores are a sample."""
        bad, trial = limit + np.array([[-1], [1]]), limit
        while (unsure := abs(bad - good) > 1 + job.models.simulated * (good // _RANGE_PARTS)).any():
            side, buffer = np.nonzero(unsure)
            designs = np.tile(sizes, (len(side), 1))
            designs[np.arange(len(side)), buffer] = space.sizes(trial)[side, buffer]
            passed = np.zeros(good.shape, bool)
            passed[side, buffer] = profit(designs) >= best - PROFIT_BAND * abs(best)
            good, bad = np.where(passed, trial, good), np.where(unsure & ~passed, trial, bad)
            trial = (good + bad) // 2
        return good

    # No size can cost more than endless buffers would earn.
    spare = float(goal.money.cash(job.bounds.ceiling, 0.0)) - best + PROFIT_BAND * abs(best)
    with np.errstate(divide="ignore", invalid="ignore"):
        far = np.maximum(sizes, space.installed) + np.nan_to_num(
            spare / (space.cost * goal.money.annuity), nan=np.inf
        )
    limits = np.array([space.low, space.nearest(np.minimum(far, 1e15) + space.step)])
    # Profit jumps where a fixed cost is saved, so look that far first.
    first = limits.copy()
    first[0] = np.where((space.fixed_cost > 0) & (centre[0] > space.kept), space.kept + 1, space.low)
    ends = reach(centre, first)
    low, high = space.sizes(reach(ends, np.where(ends == first, limits, ends)))
    return np.column_stack([np.minimum(low, sizes), np.maximum(high, sizes)])
