"""The lengths of stops, as a buffer sees them. All lengths here are in units of the mean stop that was given.

The formula knows only exponential stops, and a long tail matters more to a large buffer than to a small one. A
buffer that lasts for an exponential time of mean b (its cover) bridges b E[1 - exp(-R / b)] of a stop R. Exponential
stops with the same downtime are bridged to the same share if their mean is

    E[R] / E[1 - exp(-R / b)] - b.

That runs from E[R] with no buffer to E[R^2] / (2 E[R]) with a huge one, both of which are right. A `stretch` is the
logarithm of this mean over E[R].
"""

import math

import numpy as np

from evaluators.protocol import Floats
from scenarios.model.values.distributions import Repair

FEWEST_LENGTHS = 5  # that a tail can be read from

_GROUPS = 32  # of logged lengths: the longest stand alone, and ever more of the shorter share a weight
# Beyond the longest of n exponential stops, the tail is like Pareto's with 1 / alpha = 1 / log(n). Hill's estimate
# reads the tail further in, where it looks heavier, and is held to this multiple of that. With 1, ranges from short
# logs of lognormal stops missed too often; with no limit, those from long logs were twice as wide as the errors.
_HEAVIEST_TAIL = 1.25
_COVERS = (1e-3, 1e4)  # beyond them the stretch no longer changes
_NODES, _NODE_WEIGHTS = np.polynomial.hermite_e.hermegauss(_GROUPS)  # for a lognormal's expectations


class Shape:
    """A distribution of lengths that is taken as given."""

    def __init__(self, repair: Repair) -> None:
        self._gamma = repair.gamma
        self._lengths, self._shares = np.ones(1), np.ones(1)
        if repair.samples:
            self._lengths, self._shares = _grouped(_ordered(repair.samples))
        elif repair.lognormal:
            self._shares = _NODE_WEIGHTS / _NODE_WEIGHTS.sum()
            self._lengths = np.exp(math.sqrt(math.log1p(repair.cv**2)) * _NODES)
            self._lengths /= self._lengths @ self._shares

    def stretch(self, covers: Floats) -> Floats:
        covers = np.clip(covers, *_COVERS)
        if self._gamma:
            bridged = -np.expm1(-np.log1p(self._gamma**2 / covers) / self._gamma**2)
        else:
            bridged = -np.expm1(-self._lengths / covers[:, None]) @ self._shares
        return np.log(1 / bridged - covers)


class Resampled:
    """Draws of the true distribution, from n logged lengths: a smoothed Bayesian bootstrap.

    The n lengths cut the axis into n + 1 gaps, whose true probabilities are uniform on the simplex, whatever the
    distribution. Each gap stands at its middle. The last holds the stops longer than any logged, which a plain
    bootstrap misses: it stands at a Pareto multiple of the longest, with Hill's estimate of the tail.
    """

    def __init__(self, samples: tuple[float, ...], random: np.random.Generator, count: int) -> None:
        lengths = _ordered(samples)
        self._gaps, shares = _grouped(np.sqrt(lengths * np.append(lengths[1:], lengths[-1])))  # (groups,)
        weights = random.standard_gamma(np.append(shares * len(lengths), 1.0), (count, len(shares) + 1))
        self._weights = weights / weights.sum(axis=1, keepdims=True)  # (draws, groups and the unseen)
        top = max(round(math.sqrt(len(lengths))), 3)
        tail = min(
            float(np.log(lengths[:top] / lengths[top]).mean()), _HEAVIEST_TAIL / math.log(len(lengths))
        )
        self._unseen = lengths[0] * np.exp(tail * random.standard_exponential(count))  # (draws,)
        self.mean = self._expected(self._gaps, self._unseen)

    def stretch(self, cover: float) -> Floats:
        """For each draw."""
        cover = min(max(cover, _COVERS[0]), _COVERS[1])
        bridged = self._expected(-np.expm1(-self._gaps / cover), -np.expm1(-self._unseen / cover))
        return np.log(1 / bridged - cover / self.mean)

    def _expected(self, of_gaps: Floats, of_unseen: Floats) -> Floats:
        return self._weights[:, :-1] @ of_gaps + self._weights[:, -1] * of_unseen


def _ordered(samples: tuple[float, ...]) -> Floats:
    """Longest first."""
    lengths = np.sort(samples)[::-1]
    return lengths / lengths.mean()


def _grouped(lengths: Floats) -> tuple[Floats, Floats]:
    """Each group's mean, and its share of the stops."""
    ends = np.unique(np.geomspace(1, len(lengths), _GROUPS).round().astype(int))
    starts = np.append(0, ends[:-1])
    return np.add.reduceat(lengths, starts) / (ends - starts), (ends - starts) / len(lengths)
