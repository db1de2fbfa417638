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
# How far beyond the longest logged stop the unseen ones stand. With 3, ranges from 10 to 25 lognormal stops miss too
# often; each 1 more widens those from 25 exponential stops by a tenth.
_REACH = 4.0
# The spread of lognormal stops with a CV of 2. More than this is as often two kinds of stop, jams and breakdowns,
# and the distance between those says nothing of what lies beyond the breakdowns.
_MOST_SPREAD = 1.0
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
    bootstrap misses. They stand at

        longest * exp(_REACH * spread / log(n)),

    where the spread is the mean of log(length / median) over the longer half of the stops. The logarithm of an
    exponential stop beyond the longest of n exceeds it by about 1 / log(n), and the spread scales that to the tail.

    A range misses when the log happens to lack its long stops. The longest few then look light-tailed too, so an
    estimate from them alone (Hill's) is least cautious where caution is needed. The longer half hardly changes.

    The unseen stops have one length in all draws, and only their share varies. Drawing the length too would make a
    few draws huge, which widens the range of a sum over stations far more than that of one station.
    """

    def __init__(self, samples: tuple[float, ...], random: np.random.Generator, count: int) -> None:
        lengths = _longest_first(samples)
        next_shorter = np.append(lengths[1:], lengths[-1])
        self._gaps, shares = _grouped(np.sqrt(lengths * next_shorter))  # (groups,)

        gaps_in_group = np.append(shares * len(lengths), 1.0)  # The last group is the unseen stops.
        weights = random.standard_gamma(gaps_in_group, (count, len(gaps_in_group)))
        self._weights = weights / weights.sum(axis=1, keepdims=True)  # (draws, groups + 1)

        self._unseen = _unseen_length(lengths)
        self.mean = self._expected(self._gaps, self._unseen)  # (draws,)

    def stretch(self, cover: float) -> Floats:
        """Return each draw's stretch for this cover."""
        cover = min(max(cover, _LEAST_COVER), _MOST_COVER)
        bridged = self._expected(-np.expm1(-self._gaps / cover), -np.expm1(-self._unseen / cover))
        return np.log(1 / bridged - cover / self.mean)

    def _expected(self, of_gaps: Floats, of_unseen: float) -> Floats:
        """Return each draw's expectation of a function, from its values at the gaps and at the unseen stops."""
        return self._weights[:, :-1] @ of_gaps + self._weights[:, -1] * of_unseen


def _unseen_length(lengths: Floats) -> float:
    """Return the length that stands for all stops beyond these, which come longest first."""
    half = len(lengths) // 2
    spread = min(np.log(lengths[:half] / lengths[half]).mean(), _MOST_SPREAD)
    return lengths[0] * math.exp(_REACH * spread / math.log(len(lengths)))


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
