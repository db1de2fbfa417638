"""The designs along the whole curve of storage or capital against output, for one line or a plant.

A design of the plant is a list that holds the sizes of each line. An amount is storage or capital, as `kind` counts it.
"""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from evaluators.protocol import Floats
from evaluators.simulation.measuring import Measurement
from optimizer.correction.tuning import BRIEF, FULL
from optimizer.designs.lattice import Designs
from optimizer.errors import InfeasibleError
from optimizer.goals import Budget, Goal, GoalType, Profit, Total
from optimizer.job import Job
from optimizer.line.choice import choose
from optimizer.plant.sharing import Plant
from optimizer.problem import SearchOptions
from optimizer.studies.most_profitable import has_most_profitable
from optimizer.studies.returns import profit
from optimizer.watch import Watch

# Shares of the throughput that endless buffers would add.
_MOST_OF_THE_GAIN = 0.85  # where a curve without economics ends
_ALL_OF_THE_GAIN = 0.99  # past which no curve goes, unless it must to show the best or the installed design
# A curve goes on to these multiples of their amounts, so that both designs stand well inside it.
_PAST_THE_BEST = 2.0
_PAST_THE_INSTALLED = 1.5

_ROUND_STEPS = (1, 1.5, 2, 2.5, 3, 4, 5, 6, 8, 10)  # between amounts, times a power of ten
_GROWTHS = np.append(0, 2.0 ** np.arange(-2, 16, 0.5))  # typical stops' worth, from none to all but endless
_FILL = 0.6  # of a loop's places that hold a pallet, as it grows
_SHARING_ROUNDS = 2  # A point on a curve needs fewer than a recommendation.
_AMOUNT_DECIMALS = 6  # Designs whose amounts agree to this many decimals are one point.


class CurvePoint(NamedTuple):
    """One design of the plant on the curve. Both lists have an entry for each line."""

    sizes: list[Floats]
    measured: list[Measurement]


class Tradeoff(NamedTuple):
    """A measured curve, with the designs that are marked beside it."""

    points: list[CurvePoint]  # by rising amount
    installed: CurvePoint
    best: CurvePoint | None  # the most profitable; one of `points` if it lies within their range


def natural_kind(lines: Sequence[Job]) -> GoalType:
    """Choose what a curve runs along: capital if there are costs and they limit every buffer, and else storage."""
    has_free_endless_storage = any(job.space.has_free_endless_storage for job in lines)
    if has_free_endless_storage or not any(job.space.priced for job in lines):
        return Total
    return Budget


def tradeoff(
    lines: Sequence[Job], kind: GoalType, most: float | None, count: int, options: SearchOptions, watch: Watch
) -> Tradeoff:
    """Return a curve of about `count` points, up to the amount `most` or else as far as is telling.

    All points of one line share their random numbers.
    """
    workers = lines[0].workers
    best = None
    if has_most_profitable(lines):
        tasks = [(Profit(job), options) for job in lines]
        best = workers.each(_size_in_full, tasks, watch.part(0, 0.2), "Finding the most profitable point")

    least = sum(kind.least_spent(job) for job in lines)
    if most is None:
        amounts = round_amounts(lines, kind, least, count, best)
    else:
        amounts = np.linspace(least, most, count)

    if len(lines) == 1:
        designs = _line_designs(lines[0], kind, amounts, options, watch.part(0.2, 0.7))
    else:
        designs = _plant_designs(lines, kind, amounts, options, watch.part(0.2, 0.7))
    if best and (most is None or spent_by_plant(lines, kind, best) <= most):
        designs.append(best)
    if not designs:
        raise InfeasibleError(
            f"Every design tried up to a {kind.name} of {amounts[-1]:g} locks up. Raise --{kind.name}.",
            kind.name,
        )
    by_amount = {round(spent_by_plant(lines, kind, design), _AMOUNT_DECIMALS): design for design in designs}
    rising = [by_amount[amount] for amount in sorted(by_amount)]
    return _measured_curve(lines, rising, best, watch.part(0.7, 1))


def spent_by_plant(lines: Sequence[Job], kind: GoalType, design: list[Floats]) -> float:
    """Return the storage or the capital that a design of the plant takes."""
    return sum(kind.spent(job, sizes) for job, sizes in zip(lines, design, strict=True))


def sizes_of_line(designs: Sequence[list[Floats]], line_number: int) -> list[Floats]:
    """Return one line's sizes in each of these designs of the plant."""
    return [design[line_number] for design in designs]


def points_from(
    designs: Sequence[list[Floats]], measured_by_line: Sequence[list[Measurement]]
) -> list[CurvePoint]:
    """Join each design of the plant to its measurements, which come as one list for each line."""
    measured_by_design = zip(*measured_by_line, strict=True)
    return [
        CurvePoint(design, list(measured))
        for design, measured in zip(designs, measured_by_design, strict=True)
    ]


def _line_designs(
    job: Job, kind: GoalType, amounts: Floats, options: SearchOptions, watch: Watch
) -> list[list[Floats]]:
    """Size a single line for each amount, but for those at which it can only lock up."""
    kind(job, float(amounts[-1]))  # This refuses an end that is below the min sizes.
    tasks = [(kind(job, amount), options, None) for amount in amounts.tolist()]
    found = job.workers.each(_size_briefly, tasks, watch, "Sizing each point")
    return [[sizes] for sizes in found if sizes is not None]


def _plant_designs(
    lines: Sequence[Job], kind: GoalType, amounts: Floats, options: SearchOptions, watch: Watch
) -> list[list[Floats]]:
    """Share each amount among several lines, but for those at which some line can only lock up."""
    plant = Plant(lines, kind, float(amounts[-1]), options, watch.part(0, 0.2))
    designs = []
    for k, amount in enumerate(amounts.tolist()):
        watch.report(0.2 + 0.8 * k / len(amounts), "Sharing each point among the lines")
        shares = plant.share(amount, watch.quiet(), rounds=_SHARING_ROUNDS)
        tasks = [(goal, options, hint) for goal, hint in zip(shares.goals, shares.designs, strict=True)]
        found = lines[0].workers.each(_size_share, tasks, watch.quiet(), "")
        running = [sizes for sizes in found if sizes is not None]
        if len(running) == len(lines):
            designs.append(running)
    return designs


def _size_in_full(goal: Goal, options: SearchOptions, watch: Watch) -> Floats:
    return choose(goal, options, None, watch, FULL).sizes


def _size_share(goal: Goal, options: SearchOptions, by_formula: Designs, watch: Watch) -> Floats | None:
    """Size one line for its share of a point. On a line that the formula models well, its design will do."""
    models = goal.job.models
    if models.network.is_plain and not models.abilities.misses_random_cycles:
        return goal.space.sizes(by_formula)
    return _size_briefly(goal, options, by_formula, watch)


def _size_briefly(goal: Goal, options: SearchOptions, hint: Designs | None, watch: Watch) -> Floats | None:
    """Size a line with as much effort as a point on a curve is worth. Return None if every design locks up.

    A design that is too slow to simulate over and over is left as the formula chose it.
    """
    job = goal.job
    try:
        if job.models.simulated and job.models.network.may_run_as_fluid:
            by_formula = choose(goal, SearchOptions("quick"), hint, watch).sizes
            if job.is_slow_to_simulate(by_formula, job.space.installed):
                return by_formula
            hint = goal.space.nearest(by_formula)
        return choose(goal, options, hint, watch, BRIEF).sizes
    except InfeasibleError:
        return None


def _measured_curve(
    lines: Sequence[Job], on_curve: list[list[Floats]], best: list[Floats] | None, watch: Watch
) -> Tradeoff:
    """Measure the curve's designs together with the installed one, and with the most profitable if there is one."""
    designs = [*on_curve, [job.space.installed for job in lines]]
    if best:
        designs.append(best)
    tasks = [(job, sizes_of_line(designs, n)) for n, job in enumerate(lines)]
    measured = lines[0].workers.each(_measure_line, tasks, watch, "Checking the points")
    points = points_from(designs, measured)

    curve_points = points[: len(on_curve)]
    installed = points[len(on_curve)]
    if not best:
        return Tradeoff(curve_points, installed, best=None)
    # Where the top is flat, a point of the curve may turn out a little better than the search for profit.
    most_profitable = max([points[-1], *curve_points], key=lambda point: _plant_profit(lines, point))
    return Tradeoff(curve_points, installed, most_profitable)


def _measure_line(job: Job, designs: list[Floats], watch: Watch) -> list[Measurement]:
    """Measure one line's designs on common random numbers. Equal designs share one measurement."""
    distinct = {sizes.tobytes(): sizes for sizes in designs}
    measured = dict(zip(distinct, job.models.measure(*distinct.values()), strict=True))
    return [measured[sizes.tobytes()] for sizes in designs]


def _plant_profit(lines: Sequence[Job], point: CurvePoint) -> float:
    profits = []
    for job, sizes, measured in zip(lines, point.sizes, point.measured, strict=True):
        earned, _ = profit(job, measured, Budget.spent(job, sizes))
        profits.append(earned or 0)
    return sum(profits)


def round_amounts(
    lines: Sequence[Job], kind: GoalType, least: float, count: int, best: list[Floats] | None
) -> Floats:
    """Return `count` amounts from `least`, in round steps, that pass both the `best` and the installed design."""
    most = _telling_end(lines, kind, least, best)
    if most <= least:
        return np.array([least])
    even_step = (most - least) / (count - 1)
    power = 10 ** math.floor(math.log10(even_step))
    step = next(power * multiple for multiple in _ROUND_STEPS if power * multiple >= even_step)
    return np.append(least, step * (least // step + np.arange(1, count)))


def _telling_end(lines: Sequence[Job], kind: GoalType, least: float, best: list[Floats] | None) -> float:
    """Return the amount up to which a curve has something to show."""

    def amount_for_gain(share: float) -> float:
        return spent_by_plant(lines, kind, [_grown_evenly(job, kind, share) for job in lines])

    best_amount = 0.0
    if best:
        best_amount = spent_by_plant(lines, kind, best)
    end = _PAST_THE_BEST * best_amount
    if best_amount <= least:
        end = amount_for_gain(_MOST_OF_THE_GAIN)
    # Amounts past the max sizes, or past all that can be gained, would buy the same design over again.
    end = min(end, max(amount_for_gain(_ALL_OF_THE_GAIN), best_amount))
    installed_amount = spent_by_plant(lines, kind, [job.space.installed for job in lines])
    return max(end, _PAST_THE_INSTALLED * installed_amount)


def _grown_evenly(job: Job, kind: GoalType, share: float) -> Floats:
    """Grow all buffers alike until, by the formula, they have this share of all that there is to gain."""
    space = job.space
    smallest = space.kept  # What is installed costs nothing to keep.
    if kind.fills_amount:
        smallest = space.low
    start = np.maximum(space.sizes(smallest), space.transit)
    steps = space.nearest(start + space.scale * _GROWTHS[:, None])
    designs = space.sizes(space.filled(steps, _FILL))
    sold = np.minimum(job.formula(designs).throughput, job.bounds.demand)
    gains = sold - sold[0]
    first_enough = int(np.argmax(gains >= share * gains.max()))
    return designs[max(1, first_enough)]
