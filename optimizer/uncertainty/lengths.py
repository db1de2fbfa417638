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
_FEWEST_IN_TAIL = 3  # Hill's estimate reads the longest sqrt(n) of n stops, and at least this many.
# Beyond the longest of n exponential stops, the tail is like Pareto's with 1 / alpha = 1 / log(n). Hill's estimate
# reads the tail further in, where it looks heavier, and is held to this multiple of that. With 1, ranges from short
# logs of lognormal stops missed too often; with no limit, those from long logs were twice as wide as the errors.
_HEAVIEST_TAIL = 1.25
# The stretch does not change beyond these covers.
_LEAST_COVER = 1e-3
_MOST_COVER = 1e4
_NODES, _NODE_WEIGHTS = np.polynomial.hermite_e.hermegauss(_GROUPS)  # for a lognormal's expectations


class GivenLengths:
    """A distribution of stop lengths whose shape is taken as given.

    A gamma distribution has a closed form. Any other is held as some lengths and their probabilities.
    """

    def __init__(self, repair: Repair) -> None:
        self._gamma_cv = repair.gamma
        if repair.samples:
            self._lengths, self._shares = _grouped(_longest_first(repair.samples))
        elif repair.lognormal:
            self._shares = _NODE_WEIGHTS / _NODE_WEIGHTS.sum()
            self._lengths = np.exp(math.sqrt(math.log1p(repair.cv**2)) * _NODES)
            self._lengths /= self._lengths @ self._shares
        else:  # Every stop has the mean length.
            self._lengths = np.ones(1)
            self._shares = np.ones(1)

    def stretch(self, covers: Floats) -> Floats:
        """Return the stretch for each of these covers."""
        covers = np.clip(covers, _LEAST_COVER, _MOST_COVER)
        if self._gamma_cv:
            bridged = -np.expm1(-np.log1p(self._gamma_cv**2 / covers) / self._gamma_cv**2)
        else:
            bridged = -np.expm1(-self._lengths / covers[:, None]) @ self._shares
        return np.log(1 / bridged - covers)


class ResampledLengths:
    """Draws of the true distribution of stop lengths, from n logged ones: a smoothed Bayesian bootstrap.

    The n lengths cut the axis into n + 1 gaps, whose true probabilities are uniform on the simplex, whatever the
    distribution. Each gap stands at its middle. The last holds the stops longer than any logged, which a plain
    bootstrap misses: it stands at a Pareto multiple of the longest, with Hill's estimate of the tail.
    """

    def __init__(self, samples: tuple[float, ...], random: np.random.Generator, count: int) -> None:
        lengths = _longest_first(samples)
        next_shorter = np.append(lengths[1:], lengths[-1])
        self._gaps, shares = _grouped(np.sqrt(lengths * next_shorter))  # (groups,)

        gaps_in_group = np.append(shares * len(lengths), 1.0)  # The last group is the unseen stops.
        weights = random.standard_gamma(gaps_in_group, (count, len(gaps_in_group)))
        self._weights = weights / weights.sum(axis=1, keepdims=True)  # (draws, groups + 1)

        beyond_longest = np.exp(_tail_index(lengths) * random.standard_exponential(count))
        self._unseen = lengths[0] * beyond_longest  # (draws,)
        self.mean = self._expected(self._gaps, self._unseen)  # (draws,)

    def stretch(self, cover: float) -> Floats:
        """Return each draw's stretch for this cover."""
        cover = min(max(cover, _LEAST_COVER), _MOST_COVER)
        bridged = self._expected(-np.expm1(-self._gaps / cover), -np.expm1(-self._unseen / cover))
        return np.log(1 / bridged - cover / self.mean)

    def _expected(self, of_gaps: Floats, of_unseen: Floats) -> Floats:
        """Return each draw's expectation of a function, from its values at the gaps and at the unseen stops."""
        return self._weights[:, :-1] @ of_gaps + self._weights[:, -1] * of_unseen


def _tail_index(lengths: Floats) -> float:
    """Estimate 1 / alpha of the Pareto tail of these lengths, which come longest first."""
    in_tail = max(round(math.sqrt(len(lengths))), _FEWEST_IN_TAIL)
    hill_estimate = float(np.log(lengths[:in_tail] / lengths[in_tail]).mean())
    return min(hill_estimate, _HEAVIEST_TAIL / math.log(len(lengths)))


def _longest_first(samples: tuple[float, ...]) -> Floats:
    """Return the lengths in falling order, in units of their mean."""
    lengths = np.sort(samples)[::-1]
    return lengths / lengths.mean()


def _grouped(lengths: Floats) -> tuple[Floats, Floats]:
    """Put falling lengths into groups of growing size, and return each group's mean and its share of the stops."""
    ends = np.unique(np.geomspace(1, len(lengths), _GROUPS).round().astype(int))
    starts = np.append(0, ends[:-1])
    counts = ends - starts
    return np.add.reduceat(lengths, starts) / counts, counts / len(lengths)
