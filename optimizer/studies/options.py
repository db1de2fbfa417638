"""Finding cheaper designs that get most of the recommended design's profit gain."""

from collections.abc import Sequence

import numpy as np

from evaluators.protocol import Floats
from evaluators.simulation.measuring import Measurement
from optimizer.correction.anchors import anchored
from optimizer.correction.formulas import OffsetCorrected
from optimizer.goals import Budget
from optimizer.job import Job
from optimizer.line.curve import Curve, joint_front
from optimizer.line.sizing import Sizing
from optimizer.studies.alternatives import Alternative, corrected_formula, measured_designs, plant_returns
from optimizer.studies.returns import Returns, over_installed, together
from optimizer.watch import Watch

SHARES = (0.5, 0.8, 0.95)  # of the recommended design's profit gain

# The first budgets to try, as shares of the recommended capital.
_LINE_BUDGETS = np.array([0.15, 0.4, 0.7])  # where those shares of the gain usually lie
_PLANT_BUDGETS = np.array([0.08, 0.17, 0.28, 0.42, 0.58, 0.77])  # closer, since lines must also be balanced

_NEAR_BY_FORMULA = 0.012  # A share that is this near to the wanted one will do.
_REFINEMENTS = 2  # the most times that a design is sought between two others, to come that near
_NEAR_AS_MEASURED = 0.05  # A measured share that is further off calls for another pass.
_CLEAR_PEAK = 1.02  # times the recommended gain: a lower peak on the way to it may be the sample's noise
_PASSES = 2  # the most times that designs are picked and measured
_COARSER = 3  # than the user's precision; both ends are known, and the designs between them share their luck
_SAMPLE_NOISE = 0.002  # of the sample that checks the formula along the way
_SAMPLE_SECONDS = 0.03  # that it may take for one design
_PURPOSE = 600  # of the random numbers


def cheaper(
    lines: Sequence[Job], sizings: Sequence[Sizing], watch: Watch, *, with_peak: bool = False
) -> list[Alternative]:
    """Return the design with the least capital for each of `SHARES`, by rising capital.

    Steps and fixed costs may leave fewer. Each lies between the installed and the recommended design, so it can be
    a first stage of that. `with_peak` adds the most profitable design on the way, if that is shown to gain more
    than the recommended one.
    """
    recommended = plant_returns(lines, sizings)
    pays = (recommended.profit_gain or 0) > 0
    has_free_endless_storage = any(job.space.has_free_endless_storage for job in lines)
    if not pays or recommended.capital <= 0 or has_free_endless_storage or watch.stopped:
        return []

    budgets = _LINE_BUDGETS
    if len(lines) > 1:
        budgets = _PLANT_BUDGETS
    tasks = [(job, sizing, budgets) for job, sizing in zip(lines, sizings, strict=True)]
    curves = lines[0].workers.each(_GainCurve, tasks, watch.part(0, 0.6), "Looking for cheaper ways")

    found: list[Alternative] = []
    for _ in range(_PASSES):
        designs = _cheaper_designs(lines, curves, recommended.capital, watch)
        if not designs or watch.stopped:
            break
        found += _measured_alternatives(lines, sizings, designs, watch.part(0.6, 1))
        if not any(job.models.simulated for job in lines):
            break
        if _misses(found, recommended).min(axis=0).max() <= _NEAR_AS_MEASURED:
            break
        for n, curve in enumerate(curves):
            sizes = np.array([alternative.sizes[n] for alternative in found])
            throughput = np.array([alternative.measured[n].performance.throughput for alternative in found])
            curve.correct(sizes, throughput)
    options = _nearest_to_shares(found, recommended)
    if with_peak and not watch.stopped:
        options += _peak(lines, sizings, curves, watch)
    return options


def _peak(
    lines: Sequence[Job], sizings: Sequence[Sizing], curves: list["_GainCurve"], watch: Watch
) -> list[Alternative]:
    """Return the top of the lines' curves, if it gains more than their end both by formula and as measured."""
    if sum(curve.gains.max() for curve in curves) <= _CLEAR_PEAK * sum(curve.gains[-1] for curve in curves):
        return []
    design = [curve.sizes[curve.gains.argmax()] for curve in curves]
    (peak,) = _measured_alternatives(lines, sizings, [design], watch.quiet())
    if (peak.returns.profit_gain or 0) <= (plant_returns(lines, sizings).profit_gain or 0):
        return []
    return [peak]


class _GainCurve:
    """One line's designs from the installed one up to the recommended one, with their profit gains by formula.

    `sizes`, `capitals` and `gains` have an entry for each design. The last is the recommended one.
    """

    def __init__(self, job: Job, sizing: Sizing, budget_shares: Floats, watch: Watch) -> None:
        self._job = job
        self._recommended = sizing.sizes
        self._formula = corrected_formula(job, sizing)
        # The formula's error in throughput, as a broken line over capital.
        self._error_capitals = np.zeros(1)
        self._errors = np.zeros(1)

        capital = Budget.spent(job, sizing.sizes)
        blank = Curve.blank(job, Budget, capital, self._formula)
        self._curve = blank.between(job.space.installed, sizing.sizes)
        self.extend(capital * budget_shares, watch)

        between = self.sizes[(self.capitals > 0) & (self.capitals < capital)]
        if job.models.simulated and len(between):
            # The gain is what is left of two large sums, so a small error in the formula's shape moves it far.
            sample = job.models.sample(sizing.sizes, _PURPOSE + 1, _SAMPLE_NOISE, _SAMPLE_SECONDS)
            levelled_sample = OffsetCorrected.at(sample, *measured_designs(job, sizing))
            self.correct(between, levelled_sample(between).throughput)

    def extend(self, budgets: Floats, watch: Watch) -> None:
        """Add the best design for each of these budgets."""
        self._curve = self._curve.extended(budgets, watch)
        self._update_gains()

    def correct(self, designs: Floats, throughput: Floats) -> None:
        """Take the formula's error along the way from the throughput of these designs. At both ends it has none."""
        capitals = self._job.space.capitals(np.array([*designs, self._recommended])).sum(axis=1)
        order = np.argsort(capitals[:-1])
        errors = throughput - self._formula(designs).throughput
        self._error_capitals = np.array([0, *capitals[order], capitals[-1]])
        self._errors = np.array([0, *errors[order], 0])
        self._update_gains()

    def _update_gains(self) -> None:
        space = self._job.space
        money = self._job.money
        assert money
        designs = np.array([space.installed, *self._curve.sizes, self._recommended])
        scores = self._formula(designs)
        capitals = space.capitals(designs).sum(axis=1)
        throughput = scores.throughput + np.interp(capitals, self._error_capitals, self._errors)
        profits = money.cash(throughput, space.holding(scores.mean_level) + money.annuity * capitals)
        self.sizes = designs[1:]
        self.capitals = capitals[1:]
        self.gains = profits[1:] - profits[0]


def _cheaper_designs(
    lines: Sequence[Job], curves: list[_GainCurve], most_capital: float, watch: Watch
) -> list[list[Floats]]:
    """Return the plant's design for each of `SHARES`, without repeats or any that costs nothing or too much."""
    distinct = {}
    for share in SHARES:
        design = _design_for_share(curves, share, watch)
        capital = sum(job.space.capitals(sizes).sum() for job, sizes in zip(lines, design, strict=True))
        if 0 < capital < most_capital:
            distinct[tuple(sizes.tobytes() for sizes in design)] = design
    return list(distinct.values())


def _design_for_share(curves: list[_GainCurve], share: float, watch: Watch) -> list[Floats]:
    """Return each line's sizes in the plant's design whose gain is nearest to this share of the whole gain.

    If none is near enough, the curves get more designs between the two that lie on either side of it.
    """
    whole_gain = sum(curve.gains[-1] for curve in curves)
    for refinements in range(_REFINEMENTS + 1):
        front = joint_front([curve.capitals for curve in curves], [curve.gains for curve in curves])
        gains = np.sum([curve.gains[front[:, n]] for n, curve in enumerate(curves)], axis=0)
        misses = gains - share * whole_gain
        nearest = int(abs(misses).argmin())
        above = int(np.searchsorted(misses, 0))
        is_near = abs(misses[nearest]) <= _NEAR_BY_FORMULA * whole_gain
        is_bracketed = 0 < above < len(front)
        if is_near or not is_bracketed or refinements == _REFINEMENTS:
            break
        below = above - 1
        weight = misses[below] / (misses[below] - misses[above])
        for curve, low, high in zip(curves, front[below], front[above], strict=True):
            if low != high:
                budget = (1 - weight) * curve.capitals[low] + weight * curve.capitals[high]
                curve.extend(np.array([budget]), watch)
    return [curve.sizes[point] for curve, point in zip(curves, front[nearest], strict=True)]


def _measured_alternatives(
    lines: Sequence[Job], sizings: Sequence[Sizing], designs: list[list[Floats]], watch: Watch
) -> list[Alternative]:
    """Measure these designs of the plant, each of which holds the sizes of every line."""
    tasks = []
    for n, job in enumerate(lines):
        tasks.append((job, sizings[n], [design[n] for design in designs]))
    by_line = lines[0].workers.each(_measure_line, tasks, watch, "Checking the cheaper ways")

    alternatives = []
    for k, design in enumerate(designs):
        measured = [measurements[k] for measurements, _ in by_line]
        returned = [returns[k] for _, returns in by_line]
        alternatives.append(Alternative(design, measured, together(returned)))
    return alternatives


def _measure_line(
    job: Job, sizing: Sizing, designs: list[Floats], watch: Watch
) -> tuple[list[Measurement], list[Returns]]:
    """Return the measurement of each design of one line, and what each returns over the installed design."""
    precision = _COARSER * job.models.settings.precision
    anchors = measured_designs(job, sizing)
    installed, *measurements = anchored(job, [job.space.installed, *designs], anchors, precision, _PURPOSE)
    returns = [
        over_installed(job, sizes, measured, installed)
        for sizes, measured in zip(designs, measurements, strict=True)
    ]
    return measurements, returns


def _misses(found: Sequence[Alternative], recommended: Returns) -> Floats:
    """Return how far each alternative's measured share of the gain is from each wanted one: (found, SHARES)."""
    gains = np.array([alternative.returns.profit_gain or 0 for alternative in found])
    shares = gains / (recommended.profit_gain or 1)
    return abs(shares[:, None] - SHARES)


def _nearest_to_shares(found: list[Alternative], recommended: Returns) -> list[Alternative]:
    """Keep the alternative that is nearest to each wanted share, so long as more capital gains more."""
    if not found:
        return []
    nearest = [found[k] for k in set(_misses(found, recommended).argmin(axis=0).tolist())]
    kept = []
    best_gain = 0.0
    for alternative in sorted(nearest, key=lambda alternative: alternative.returns.capital):
        gain = alternative.returns.profit_gain or 0
        if gain > best_gain:
            kept.append(alternative)
            best_gain = gain
    return kept
