"""What the failure data might truly be: draws of factors on each figure, as logarithms.

A figure that rests on n stops is drawn as follows.

- Its rate of stopping is Gamma(k) / k times the logged one, with k = n / cv^2 for lives of that cv, as for a Poisson
  count. If the lives are at hand, they are weighted anew instead, as below. A regular stop's interval is a
  setting, and is certain.
- If the n lengths are at hand, they are weighted anew (`ResampledLengths`), which moves their mean and their tail.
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
from optimizer.uncertainty.figures import FIELDS, MTTF, MTTR, FailureFigure
from optimizer.uncertainty.lengths import FEWEST_LENGTHS, ResampledLengths

LEVEL = 0.9  # the share of ranges that hold the truth

_LARGEST_LOG_FACTOR = math.log(20)  # Only a figure from one or two stops gets there.
_FEWEST_LIVES = 0.8  # of a figure's stops. Fewer samples are a summary of its lives, or those of others.


class FactorDraws:
    """Draws of how far each figure is from the truth.

    Attributes:
        count: the number of draws.
        log_factors: (figures, FIELDS, draws), the logarithm of the true value over the given one.
        assumed_deviation: the standard deviation of that logarithm, for a figure with no count of stops.
        resampled: by a figure's number, the draws of its stop lengths, where those were logged.
    """

    def __init__(
        self, figures: list[FailureFigure], spread: float, random: np.random.Generator, count: int
    ) -> None:
        self.count = count
        self.assumed_deviation = math.log1p(spread) / NormalDist().inv_cdf((1 + LEVEL) / 2)
        self.resampled: dict[int, ResampledLengths] = {}

        normal = random.permuted(np.tile(normal_scores(count), (len(figures), len(FIELDS), 1)), axis=-1)
        drawn = np.empty_like(normal)
        for number, figure in enumerate(figures):
            if lives := _logged_lives(figure):
                drawn[number, MTTF] = np.log(ResampledLengths(lives, random, count).mean)
            else:
                drawn[number, MTTF] = self._on_mttf(figure, normal[number, MTTF])
            if lengths := _logged_lengths(figure):
                self.resampled[number] = ResampledLengths(lengths, random, count)
                drawn[number, MTTR] = np.log(self.resampled[number].mean)
            else:
                drawn[number, MTTR] = self._on_mttr(figure, normal[number, MTTR])
        drawn -= np.median(drawn, axis=-1, keepdims=True)
        self.log_factors = np.clip(drawn, -_LARGEST_LOG_FACTOR, _LARGEST_LOG_FACTOR)

    def _on_mttf(self, figure: FailureFigure, normal: Floats) -> Floats:
        """Turn standard normal scores into logarithms of factors on the figure's MTTF."""
        life = figure.mode.life
        if not life.cv:
            return np.zeros_like(normal)
        if figure.stops is None:
            return normal * self.assumed_deviation
        return -_log_gamma(normal, figure.stops / life.cv**2)

    def _on_mttr(self, figure: FailureFigure, normal: Floats) -> Floats:
        """Turn standard normal scores into logarithms of factors on the figure's MTTR."""
        repair = figure.mode.repair
        if figure.stops is None:
            return normal * self.assumed_deviation
        if repair.exponential or repair.gamma:
            return -_log_gamma(normal, figure.stops / repair.cv**2)
        return normal * math.sqrt(math.log1p(repair.cv**2 / figure.stops))


@cache
def normal_scores(count: int) -> Floats:
    """Return evenly spaced quantiles of the standard normal. Shuffled for each figure, they make a Latin hypercube."""
    return np.array([NormalDist().inv_cdf((k + 0.5) / count) for k in range(count)])


def _logged_lengths(figure: FailureFigure) -> tuple[float, ...] | None:
    """Return the length of every stop that the figure rests on, if all are at hand and they are enough."""
    samples = figure.mode.repair.samples
    if not samples or figure.stops is None:
        return None
    has_all = len(samples) == round(figure.stops) or figure.has_unseen
    if not has_all or len(samples) < FEWEST_LENGTHS:
        return None
    return samples


def _logged_lives(figure: FailureFigure) -> tuple[float, ...] | None:
    """Return the times between the figure's stops, if all are at hand. There is one fewer on each machine."""
    samples = figure.mode.life.samples
    if not samples or figure.stops is None or len(samples) < FEWEST_LENGTHS:
        return None
    if not _FEWEST_LIVES * figure.stops <= len(samples) <= figure.stops:
        return None
    return samples


def _log_gamma(normal: Floats, shape: float) -> Floats:
    """Return log(Gamma(shape) / shape) at these standard normal scores.

    This is Wilson and Hilferty's approximation: the cube root of a gamma variable is close to normal. It needs a
    shape of at least 1, which is one stop's worth.
    """
    shape = max(shape, 1.0)
    cube_root = 1 - 1 / (9 * shape) + normal / (3 * math.sqrt(shape))
    return 3 * np.log(np.maximum(cube_root, math.exp(-_LARGEST_LOG_FACTOR)))
