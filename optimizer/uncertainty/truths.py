"""What the failure data might truly be: draws of factors on each figure, as logarithms.

A figure that rests on n stops is drawn as follows.

- Its rate of stopping is Gamma(k) / k times the logged one, with k = n / cv^2 for lives of that cv, as for a Poisson
  count. A regular stop's interval is a setting, and is not in doubt.
- If the n lengths are at hand, they are weighted anew (`Resampled`), which moves their mean and their tail.
- If only a shape is named, the true mean is the logged one over the mean of n such stops of mean 1. That is
  Gamma(k) / k for gamma shapes, and close to lognormal for others. Either way it leans to the long side.

A figure with no count is lognormal, and within the assumed spread as often as the ranges hold.

Each figure's draws are then moved so that half lie on either side of the given value. Their skew stays. Without
this, each figure's caution would add up along a line, and a long line's range would lie below the truth.
"""

import math
from functools import cache
from statistics import NormalDist

import numpy as np

from evaluators.protocol import Floats
from optimizer.uncertainty.figures import FIELDS, Figure
from optimizer.uncertainty.lengths import FEWEST_LENGTHS, Resampled

LEVEL = 0.9  # the share of ranges that hold the truth

_FURTHEST = math.log(20)  # of a factor. Only a figure from one or two stops gets there


class Truths:
    """`count` draws for each figure. `factors` is (figures, FIELDS, draws)."""

    def __init__(self, figures: list[Figure], spread: float, random: np.random.Generator, count: int) -> None:
        self.count = count
        self.assumed = math.log1p(spread) / NormalDist().inv_cdf((1 + LEVEL) / 2)  # deviation of a logarithm
        self.lengths: dict[int, Resampled] = {}
        self.factors = random.permuted(np.tile(scores(count), (len(figures), len(FIELDS), 1)), axis=-1)
        for number, (figure, (mttf, mttr)) in enumerate(zip(figures, self.factors, strict=True)):
            life, repair, stops = figure.mode.life, figure.mode.repair, figure.stops
            if stops is None:
                mttf *= self.assumed * (life.cv > 0)
                mttr *= self.assumed
                continue
            mttf[:] = -_log_gamma(mttf, stops / life.cv**2) if life.cv else 0
            if repair.samples and len(repair.samples) == round(stops) >= FEWEST_LENGTHS:
                self.lengths[number] = Resampled(repair.samples, random, count)
                mttr[:] = np.log(self.lengths[number].mean)
            elif repair.exponential or repair.gamma:
                mttr[:] = -_log_gamma(mttr, stops / repair.cv**2)
            else:
                mttr *= math.sqrt(math.log1p(repair.cv**2 / stops))
        self.factors -= np.median(self.factors, axis=-1, keepdims=True)
        np.clip(self.factors, -_FURTHEST, _FURTHEST, out=self.factors)


@cache
def scores(count: int) -> Floats:
    """Evenly spaced quantiles of the standard normal. Shuffled for each figure, they make a Latin hypercube."""
    return np.array([NormalDist().inv_cdf((k + 0.5) / count) for k in range(count)])


def _log_gamma(normal: Floats, shape: float) -> Floats:
    """log(Gamma(shape) / shape) at these normal scores, by Wilson and Hilferty's cube, which needs one stop's worth."""
    shape = max(shape, 1.0)
    root = 1 - 1 / (9 * shape) + normal / (3 * math.sqrt(shape))
    return 3 * np.log(np.maximum(root, math.exp(-_FURTHEST)))
