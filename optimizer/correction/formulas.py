"""Cost functions brought into line with simulation. A design that locks up still scores 0 under each."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from evaluators.models import steering_formula
from evaluators.protocol import CostFunction, Floats, Performance, Scores
from optimizer.correction.slopes import Slopes
from optimizer.job import Job

_PULL = 4  # towards a stretch of 1: a factor of e must explain a miss of two half-widths
# Changes in the stretch's logarithm: the first that is tried, the longest, and one so small that the fit ends.
_FIRST_STEP = 0.3
_LONGEST_STEP = 1.0
_SETTLED_STEP = 0.05
_MOST_STEPS = 5  # the miss is nearly straight in that logarithm
_LEAST_WIDTH = 1e-12  # of the interval of a line with no noise, since misses are divided by it
# On a line of the papers, the formula's whole error is how it rates storage. Elsewhere it has others too: a miss
# of that share of throughput says nothing of storage, and a larger stretch would only bend the slopes.
_MOST_STRETCH = 8.0
_MOST_STRETCH_ELSEWHERE = 3.0
_OTHER_ERROR = 0.003
_MOST_RESCALING = 2.0  # of the gain between two designs; past it, one of them is mostly noise
_LEAST_LEFT = 1e-3  # of a throughput after any correction, since 0 would mean that the design locks up


class MeasuredDesign(NamedTuple):
    """A design that has been measured."""

    sizes: Floats
    performance: Performance


def stretched(job: Job, factor: float) -> CostFunction:
    """Return the formula with stops `factor` times as short and as frequent, so that storage counts `factor` times.

    A formula's error is mostly that it overrates storage. One factor mends that along the whole curve, and leaves
    the ends right: no buffers, and endless ones.
    """
    if factor == 1:
        return job.formula
    return job.on_workers(steering_formula(job.models.network.scaled(mttf=1 / factor, mttr=1 / factor)))


def fitted_stretch(job: Job, measured: MeasuredDesign) -> float:
    """Return the factor nearest 1 that brings the formula within a measured design's interval.

    With u its logarithm and m(u) the miss in half-widths, it minimises m^2 + PULL u^2 by Gauss-Newton steps on the
    secant's slope s: u' = s (s u - m) / (s^2 + PULL).
    """
    if not job.models.simulated:
        return 1.0
    truth = measured.performance
    width = truth.ci95 or _LEAST_WIDTH
    limit = math.log(_MOST_STRETCH)
    if not job.models.network.is_plain:
        width = math.hypot(width, _OTHER_ERROR * truth.throughput)
        limit = math.log(_MOST_STRETCH_ELSEWHERE)

    def miss_at(u: float) -> float:
        (throughput,) = stretched(job, math.exp(u))(measured.sizes[None]).throughput
        return float(throughput - truth.throughput) / width

    last_u = 0.0
    last_miss = miss_at(last_u)
    u = -math.copysign(_FIRST_STEP, last_miss)
    for _ in range(_MOST_STEPS):
        miss = miss_at(u)
        slope = (miss - last_miss) / (u - last_u)
        aim = slope * (slope * u - miss) / (slope**2 + _PULL)
        step = float(np.clip(aim - u, -_LONGEST_STEP, _LONGEST_STEP))
        last_u = u
        last_miss = miss
        u = min(max(u + step, -limit), limit)
        if abs(u - last_u) < _SETTLED_STEP:
            break
    return math.exp(u)


@dataclass(frozen=True)
class SlopeCorrected:
    """A cost function plus its measured error, which is taken to be a sum over the variables.

    For a move d from the error's centre, each variable adds slope d + bend d^2 as far as it was probed, goes on
    straight as far as `reach`, and adds no more beyond. Throughput also falls by damping d^2, as far as `reach`.
    """

    score: CostFunction
    error: Slopes
    reach: Floats  # (variables,)
    damping: Floats  # (variables,)

    def __call__(self, sizes: Floats) -> Scores:
        error = self.error
        scores = self.score(sizes)
        moves = np.minimum(np.maximum(sizes - error.centre, -self.reach), self.reach)
        within_probes = np.minimum(np.maximum(moves, -error.probed), error.probed)
        straight = np.einsum("dv,vk->dk", moves, error.slopes)  # (designs, throughput and each mean level)
        bent = within_probes * (2 * moves - within_probes) * error.bends - self.damping * moves**2
        throughput = _corrected(scores.throughput, straight[:, 0] + bent.sum(axis=1))
        return Scores(throughput, scores.mean_level + straight[:, 1:])


@dataclass(frozen=True)
class OffsetCorrected:
    """A cost function plus the offset that makes it agree with one measured design, or with two."""

    score: CostFunction
    first_throughput: float  # what `score` gives at the first design
    offset: float  # of throughput, at that design
    level_offsets: Floats  # of the mean levels
    offset_slope: float  # the offset's growth for each unit of throughput beyond `first_throughput`

    @classmethod
    def at(cls, score: CostFunction, *measured: MeasuredDesign) -> "OffsetCorrected":
        """Make `score` agree with the measured designs. An offset that it already has is replaced."""
        if isinstance(score, OffsetCorrected):
            score = score.score
        scores = score(np.array([each.sizes for each in measured]))
        offsets = np.array([each.performance.throughput for each in measured]) - scores.throughput
        span = scores.throughput[-1] - scores.throughput[0]
        offset_slope = 0.0
        if span:
            offset_slope = (offsets[-1] - offsets[0]) / span
            offset_slope = float(np.clip(offset_slope, 1 / _MOST_RESCALING - 1, _MOST_RESCALING - 1))
        first = measured[0]
        level_offsets = np.zeros(len(first.sizes))
        if first.performance.mean_level is not None:
            level_offsets = first.performance.mean_level - scores.mean_level[0]
        return cls(score, scores.throughput[0], offsets[0], level_offsets, offset_slope)

    def __call__(self, sizes: Floats) -> Scores:
        scores = self.score(sizes)
        offset = self.offset + self.offset_slope * (scores.throughput - self.first_throughput)
        levels = np.minimum(np.maximum(scores.mean_level + self.level_offsets, 0), sizes)
        return Scores(_corrected(scores.throughput, offset), levels)


def matched(job: Job, measured: Sequence[MeasuredDesign]) -> CostFunction:
    """Return the line's formula, stretched to fit the first of one or two measured designs and offset to fit all."""
    if not job.models.simulated:
        return job.formula
    return OffsetCorrected.at(stretched(job, fitted_stretch(job, measured[0])), *measured)


def _corrected(throughput: Floats, error: Floats) -> Floats:
    """Add the error, but neither free a design that locks up nor lock one that runs."""
    return np.where(throughput > 0, np.maximum(throughput + error, throughput * _LEAST_LEFT), 0.0)
