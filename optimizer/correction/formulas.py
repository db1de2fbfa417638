"""Cost functions brought into line with simulation. A design that locks up still scores 0 under each."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from evaluators.models import steering_formula
from evaluators.protocol import CostFunction, Floats, Performance, Scores
from optimizer.job import Job

_PULL = 4  # towards a stretch of 1: a factor of e must explain a miss of two half-widths
_FIRST_TRY, _LONGEST_TRY, _CLOSE = 0.3, 1.0, 0.05  # changes in the stretch's logarithm
_TRIES = 5
# On a line of the papers, the formula's whole error is how it rates storage. Elsewhere it has others too: a miss
# of this share of throughput says nothing of storage, and a larger stretch would only bend the slopes.
_MOST_STRETCH, _MOST_STRETCH_ELSEWHERE, _OTHER_ERROR = 8.0, 3.0, 0.003
_MOST_RESCALING = 2.0  # of the gain between two designs; past it, one of them is mostly noise


class Known(NamedTuple):
    """A design that has been measured."""

    sizes: Floats
    performance: Performance


def stretched(job: Job, factor: float) -> CostFunction:
    """The formula with stops `factor` times as short and as frequent, so that storage counts `factor` times.

    A formula's error is mostly that it overrates storage. One factor mends that along the whole curve, and leaves
    the ends right: no buffers, and endless ones.
    """
    if factor == 1:
        return job.formula
    return job.spread(steering_formula(job.models.network.scaled(mttf=1 / factor, mttr=1 / factor)))


def fitted_stretch(job: Job, known: Known) -> float:
    """The factor nearest 1 that brings the formula within the truth's interval.

    With u its logarithm and m(u) the miss in half-widths, it minimises m^2 + PULL u^2 by Gauss-Newton steps on the
    secant's slope s: u' = s (s u - m) / (s^2 + PULL).
    """
    if not job.models.simulated:
        return 1.0
    truth, classic = known.performance, job.models.network.is_classic
    doubt = math.hypot(truth.ci95 or 1e-12, 0 if classic else _OTHER_ERROR * truth.throughput)
    most = math.log(_MOST_STRETCH if classic else _MOST_STRETCH_ELSEWHERE)

    def miss(u: float) -> float:
        return float(stretched(job, math.exp(u))(known.sizes[None]).throughput[0] - truth.throughput) / doubt

    before, missed = 0.0, miss(0.0)
    u = -math.copysign(_FIRST_TRY, missed)
    for _ in range(_TRIES):
        now = miss(u)
        slope = (now - missed) / (u - before)
        step = float(np.clip(slope * (slope * u - now) / (slope**2 + _PULL) - u, -_LONGEST_TRY, _LONGEST_TRY))
        before, missed, u = u, now, min(max(u + step, -most), most)
        if abs(u - before) < _CLOSE:
            break
    return math.exp(u)


@dataclass(frozen=True)
class Tilted:
    """A cost function plus an error that is a sum over the variables.

    For a move d from `centre`, each adds slope d + bend d^2 as far as `probed`, goes on straight as far as
    `reach`, and is constant beyond. Throughput also falls by damping d^2, as far as `reach`.
    """

    score: CostFunction
    centre: Floats
    probed: Floats
    reach: Floats
    slopes: Floats  # (variables, throughput and each mean level)
    bends: Floats  # (variables,), of throughput
    damping: Floats

    def __call__(self, sizes: Floats) -> Scores:
        scores = self.score(sizes)
        moves = np.minimum(np.maximum(sizes - self.centre, -self.reach), self.reach)
        inner = np.minimum(np.maximum(moves, -self.probed), self.probed)
        error = np.einsum("cb,bk->ck", moves, self.slopes)
        bent = (inner * (2 * moves - inner) * self.bends - self.damping * moves**2).sum(axis=1)
        return Scores(_moved(scores.throughput, error[:, 0] + bent), scores.mean_level + error[:, 1:])


@dataclass(frozen=True)
class Levelled:
    """A cost function that agrees with the truth at one design, or at two."""

    score: CostFunction
    own: float  # what `score` gives at the first design
    shift: float
    level_shift: Floats
    growth: float = 0.0  # of the shift, for each unit of throughput that `score` gives beyond `own`

    @classmethod
    def at(cls, score: CostFunction, known: Known, *other: Known) -> "Levelled":
        score = score.score if isinstance(score, Levelled) else score
        own = score(np.array([each.sizes for each in (known, *other)]))
        shifts = [each.performance.throughput for each in (known, *other)] - own.throughput
        span = own.throughput[-1] - own.throughput[0]
        growth = (
            np.clip((shifts[-1] - shifts[0]) / span, 1 / _MOST_RESCALING - 1, _MOST_RESCALING - 1)
            if span
            else 0
        )
        levels = known.performance.mean_level
        level_shift = np.zeros(len(known.sizes)) if levels is None else levels - own.mean_level[0]
        return cls(score, own.throughput[0], shifts[0], level_shift, float(growth))

    def __call__(self, sizes: Floats) -> Scores:
        scores = self.score(sizes)
        shift = self.shift + self.growth * (scores.throughput - self.own)
        levels = np.minimum(np.maximum(scores.mean_level + self.level_shift, 0), sizes)
        return Scores(_moved(scores.throughput, shift), levels)


def matched(job: Job, known: Sequence[Known]) -> CostFunction:
    """The line's formula, stretched to fit the first of one or two measured designs, and levelled on them all."""
    if not job.models.simulated:
        return job.formula
    return Levelled.at(stretched(job, fitted_stretch(job, known[0])), *known)


def _moved(throughput: Floats, error: Floats) -> Floats:
    """A correction neither frees a design that locks up nor locks one that runs."""
    return np.maximum(throughput + error, throughput * 1e-3) * (throughput > 0)
