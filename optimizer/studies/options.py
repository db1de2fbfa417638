"""Is there a cheaper way? Designs that get most of the profit gain for less."""

from collections.abc import Sequence

import numpy as np

from evaluators.protocol import Floats
from evaluators.simulation.measuring import Measurement
from optimizer.correction.anchors import anchored
from optimizer.correction.formulas import Levelled
from optimizer.goals import Budget
from optimizer.job import Job
from optimizer.line.curve import Curve, joint_front
from optimizer.line.sizing import Sizing
from optimizer.studies.alternatives import Alternative, formula_of, known_of, summed
from optimizer.studies.returns import Returns, over_installed, together
from optimizer.watch import Watch

SHARES = (0.5, 0.8, 0.95)  # of the recommended design's profit gain

_FIRST_BUDGETS = np.array([0.15, 0.4, 0.7])  # of the capital: where those shares usually lie
_PLANT_BUDGETS = np.array([0.08, 0.17, 0.28, 0.42, 0.58, 0.77])  # closer, since lines must also be balanced
_CLOSE, _REFINEMENTS = 0.012, 2  # a share this near to the wanted one will do
_MISSED, _PASSES = 0.05, 2  # a measured share that is further off calls for another pass
_COARSER = 3  # than the user's precision; both ends are known, and the designs between them share their luck
_NOISE, _SECONDS = 0.002, 0.03  # of the sample that checks the formula along the way, and for one design
_PURPOSE = 600


def cheaper(jobs: Sequence[Job], sizings: Sequence[Sizing], watch: Watch) -> list[Alternative]:
    """The least capital for each of `SHARES`, by rising capital. Steps and fixed costs may leave fewer.

    Each lies between the installed and the recommended design, so it can be a first stage of that.
    """
    advised = summed(jobs, sizings)
    unlimited = any((job.space.endless & (job.space.cost == 0)).any() for job in jobs)
    if unlimited or watch.stopped or advised.capital <= 0 or not (advised.profit_gain or 0) > 0:
        return []
    workers = jobs[0].workers
    budgets = _FIRST_BUDGETS if len(jobs) == 1 else _PLANT_BUDGETS
    ladders = workers.each(
        _Ladder,
        [(*line, budgets) for line in zip(jobs, sizings, strict=True)],
        watch.part(0, 0.6),
        "Looking for cheaper ways",
    )
    found: list[Alternative] = []
    for _ in range(_PASSES):
        picks = [_nearest(ladders, share, watch) for share in SHARES]
        distinct = {tuple(sizes.tobytes() for sizes in pick): pick for pick in picks}
        new = [pick for pick in distinct.values() if 0 < _capital(jobs, pick) < advised.capital]
        if not new or watch.stopped:
            break
        tasks = [(job, sizings[n], [pick[n] for pick in new]) for n, job in enumerate(jobs)]
        checked = workers.each(_checked, tasks, watch.part(0.6, 1), "Checking the cheaper ways")
        found += [
            Alternative(pick, [line[k][0] for line in checked], together([line[k][1] for line in checked]))
            for k, pick in enumerate(new)
        ]
        if not any(job.models.simulated for job in jobs) or _on_their_shares(found, advised):
            break
        for n, ladder in enumerate(ladders):
            made = [each.measured[n].performance.throughput for each in found]
            ladder.correct(np.array([each.sizes[n] for each in found]), np.array(made))
    return _nearest_of(found, advised)


def _shares(found: Sequence[Alternative], advised: Returns) -> Floats:
    return np.array([each.returns.profit_gain or 0 for each in found]) / (advised.profit_gain or 1)


def _on_their_shares(found: Sequence[Alternative], advised: Returns) -> bool:
    return bool(abs(_shares(found, advised)[:, None] - SHARES).min(axis=0).max() <= _MISSED)


def _nearest_of(found: list[Alternative], advised: Returns) -> list[Alternative]:
    """For each share the nearest by its measured gain, so long as more capital gains more."""
    if not found:
        return []
    nearest = {int(k) for k in abs(_shares(found, advised)[:, None] - SHARES).argmin(axis=0)}
    kept: list[Alternative] = []
    for each in sorted((found[k] for k in nearest), key=lambda each: each.returns.capital):
        if (each.returns.profit_gain or 0) > ((kept[-1].returns.profit_gain or 0) if kept else 0):
            kept.append(each)
    return kept


class _Ladder:
    """One line's designs from the installed one up to the recommended one, with their profit gains by formula."""

    def __init__(self, job: Job, sizing: Sizing, budgets: Floats, watch: Watch) -> None:
        self._job, self._advised = job, sizing.sizes
        capital = float(job.space.capitals(sizing.sizes).sum())
        self._score = formula_of(job, sizing)
        self._curve = Curve.blank(job, Budget, capital, self._score).between(
            job.space.installed, sizing.sizes
        )
        self._errors = np.zeros(1), np.zeros(1)
        self.extend(capital * budgets, watch)
        rungs = self.sizes[(self.capitals > 0) & (self.capitals < capital)]
        if job.models.simulated and len(rungs):
            # The gain is what is left of two large sums, so a small error in the formula's shape moves it far.
            sample = job.models.sample(sizing.sizes, _PURPOSE + 1, _NOISE, _SECONDS)
            self.correct(rungs, Levelled.at(sample, *known_of(job, sizing))(rungs).throughput)

    def correct(self, designs: Floats, made: Floats) -> None:
        """Take the formula's error along the way from what these designs made. At both ends it has none."""
        capitals = self._job.space.capitals(np.array([*designs, self._advised])).sum(axis=1)
        order = np.argsort(capitals[:-1])
        errors = made - self._score(designs).throughput
        self._errors = np.array([0, *capitals[order], capitals[-1]]), np.array([0, *errors[order], 0])
        self.extend(np.zeros(0), Watch())

    def extend(self, budgets: Floats, watch: Watch) -> None:
        space, money = self._job.space, self._job.money
        assert money
        self._curve = self._curve.extended(budgets, watch)
        rows = np.array([space.installed, *self._curve.sizes, self._advised])
        scores, capitals = self._score(rows), space.capitals(rows).sum(axis=1)
        made = scores.throughput + np.interp(capitals, *self._errors)
        profits = money.cash(made, space.holding(scores.mean_level) + money.annuity * capitals)
        self.sizes, self.capitals, self.gains = rows[1:], capitals[1:], profits[1:] - profits[0]


def _nearest(ladders: list[_Ladder], share: float, watch: Watch) -> list[Floats]:
    """The plant's design whose gain is nearest to the share, once the rungs on both sides of it are close."""
    whole, lines = sum(ladder.gains[-1] for ladder in ladders), range(len(ladders))
    for turn in range(_REFINEMENTS + 1):
        front = joint_front([ladder.capitals for ladder in ladders], [ladder.gains for ladder in ladders])
        misses = np.sum([ladders[n].gains[front[:, n]] for n in lines], axis=0) - share * whole
        nearest, above = int(abs(misses).argmin()), int(np.searchsorted(misses, 0))
        if turn == _REFINEMENTS or abs(misses[nearest]) <= _CLOSE * whole or not 0 < above < len(front):
            break
        between = misses[above - 1] / (misses[above - 1] - misses[above])
        for ladder, (low, high) in zip(ladders, front[above - 1 : above + 1].T, strict=True):
            if low != high:
                ladder.extend(
                    np.array([(1 - between) * ladder.capitals[low] + between * ladder.capitals[high]]), watch
                )
    return [ladders[n].sizes[front[nearest, n]] for n in lines]


def _checked(
    job: Job, sizing: Sizing, designs: list[Floats], watch: Watch
) -> list[tuple[Measurement, Returns]]:
    precision = _COARSER * job.models.settings.precision
    installed, *runs = anchored(
        job, [job.space.installed, *designs], known_of(job, sizing), precision, _PURPOSE
    )
    return [
        (run, over_installed(job, sizes, run, installed)) for sizes, run in zip(designs, runs, strict=True)
    ]


def _capital(jobs: Sequence[Job], sizes: Sequence[Floats]) -> float:
    return float(sum(job.space.capitals(each).sum() for job, each in zip(jobs, sizes, strict=True)))
