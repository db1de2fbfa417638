"""When a machine's stops came, on a clock that moves only while it runs. All times are in seconds."""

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
        from scipy.special import stdtr

        if self.before.size < _FEWEST_TO_COMPARE or self.total <= 0:
            return None
        counts = np.histogram(self.before, 2 * _SLICES, (0, self.total))[0].reshape(2, _SLICES)
        first, second = counts.sum(axis=1).tolist()
        if max(first, second) <= _SMALLEST_CHANGE * min(first, second):
            return None
        variance = max(counts.var(axis=1, ddof=1).mean(), counts.mean())  # Chance alone gives the mean.
        t = abs(second - first) / np.sqrt(2 * _SLICES * variance)
        # The count is furthest from that of an even rate where the rate changes.
        ahead = np.arange(self.before.size) / self.before.size - self.before / self.total
        moment = float(self.start[np.argmax(ahead * np.sign(first - second))])
        return Change(first, second, 2 * float(stdtr(2 * _SLICES - 2, -t)), moment)


def have_a_shape(lives: Floats) -> bool:
    """Return whether there are enough of these running times to show that they are not exponential."""
    if lives.size < _FEWEST_LIVES:
        return False
    cv = lives.std() / lives.mean()
    if cv < _CLOCKWORK or abs(cv - 1) < _NEAR_EXPONENTIAL:
        return False
    return cox_oakes(lives).p_value < _SIGNIFICANCE
