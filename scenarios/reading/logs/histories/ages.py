"""When a machine's stops came, on a clock that moves only while it runs. All times are in seconds."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from scenarios.exponentiality import cox_oakes
from scenarios.reading.sheets.dates.stamps import Floats

_FEWEST_LIVES = 20  # from which a shape can be told
_SIGNIFICANCE = 0.01  # A line has many machines, and each is tested.
# In a long log any small departure is significant. Lives whose CV is this near to 1 move a gain by about 1%.
_NEAR_EXPONENTIAL = 0.1
_CLOCKWORK = 0.2  # Stops whose lives have a smaller CV follow a timetable, which is no law of wear.

_SLICES = 12  # of each half of a log, whose counts show how much chance and bursts move a rate
_FEWEST_TO_COMPARE = 30  # stops
_SMALLEST_CHANGE = 1.25  # as a ratio of two rates. A smaller one moves a gain by less than its usual range.


class Change(NamedTuple):
    """How often a machine stopped in each half of its running time, and when that most likely changed."""

    first_half: int
    second_half: int
    p_value: float
    moment: float  # on the log's clock


class Ages(NamedTuple):
    """For each stop in order, its `start` on the log's clock and the running time `before` it, of `total`."""

    start: Floats
    before: Floats
    total: float

    @property
    def lives(self) -> Floats:
        """The running times from each stop to the next."""
        lives = np.diff(self.before)
        return lives[lives > 0]

    def change(self) -> Change | None:
        """Compare the two halves by Student's t on the counts in slices, or return None if they are much alike."""
        if self.before.size < _FEWEST_TO_COMPARE or self.total <= 0:
            return None
        counts = np.histogram(self.before, 2 * _SLICES, (0, self.total))[0].reshape(2, _SLICES)
        first, second = counts.sum(axis=1).tolist()
        if max(first, second) <= _SMALLEST_CHANGE * min(first, second):
            return None
        from scipy.special import stdtr  # It is slow to import, and most logs never get here.

        # By chance a count varies by its mean times the squared CV of the lives, which the busier half shows best.
        lives = np.diff(self.before[(self.before < self.total / 2) == (first > second)])
        by_chance = counts.mean() * max(lives.var() / max(lives.mean(), 1) ** 2, 1)
        variance = max(counts.var(axis=1, ddof=1).mean(), by_chance)
        t = abs(second - first) / np.sqrt(2 * _SLICES * variance)
        # The count is furthest from that of an even rate where the rate changes.
        ahead = np.arange(self.before.size) / self.before.size - self.before / self.total
        moment = float(self.start[np.argmax(ahead * np.sign(first - second))])
        return Change(first, second, 2 * float(stdtr(2 * _SLICES - 2, -t)), moment)


def with_a_shape(lives_of_machines: Sequence[Floats]) -> list[bool]:
    """Return, for each machine's running times between stops, whether they are to be taken as they are.

    That needs enough of them to show that they are not exponential. A short log often hides one machine's bursts,
    but plants that have bursts have them widely. So once one machine shows them, a hint is enough for the others.
    """
    cvs = np.ones(len(lives_of_machines))
    is_proven = np.zeros(len(cvs), bool)
    for k, lives in enumerate(lives_of_machines):
        if lives.size >= _FEWEST_LIVES:
            cvs[k] = lives.std() / lives.mean()
            is_proven[k] = cvs[k] >= _CLOCKWORK and cox_oakes(lives).p_value < _SIGNIFICANCE
    in_bursts = cvs > 1 + _NEAR_EXPONENTIAL
    is_regular = cvs < 1 - _NEAR_EXPONENTIAL
    return list((is_proven & is_regular) | (in_bursts & (is_proven & in_bursts).any()))
