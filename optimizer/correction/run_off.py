"""Choosing among a few designs by simulation alone, for as long as the choice matters.

Each heat scores the designs that are still in the running on a fresh sample, on common random numbers. A design
drops out once it can hardly be better than the leader by an amount that matters. So a clear choice takes few heats,
and so does one between designs that are as good as each other.
"""

import numpy as np

from evaluators.protocol import Floats
from optimizer.correction.steering import Steering
from optimizer.designs.lattice import Designs

_NOISE = 0.0024  # of one heat; the fewest heats together are finer than any round
_SECONDS = 0.04  # for one design in one heat
_FEWEST_HEATS = 4  # from which the spread of a difference can be told
_MOST_HEATS = 16
_STANDARD_ERRORS = 2.0  # by which a design's mean may be too low
_NEGLIGIBLE = 0.005  # of the gain over the installed design


def run_off(steering: Steering, favourite: Designs, rivals: list[Designs]) -> Designs:
    """Return the best of the favourite and its rivals. A rival that breaks the goal's limit takes no part."""
    rivals = [rival for rival in rivals if not steering.formula.ranked(rival[None]).violation[0]]
    designs = np.unique([favourite, *rivals], axis=0)
    negligible = _NEGLIGIBLE * steering.gain(favourite)
    seconds = steering.allowed_seconds(_SECONDS)
    merits = np.zeros((0, len(designs)))  # (heats, designs)
    while len(designs) > 1 and len(merits) < _MOST_HEATS and not steering.formula.watch.stopped:
        sample = steering.sample(favourite, _NOISE, seconds)
        heat = steering.at_measured_throughput(sample, favourite, finely=False).ranked(designs)
        merits = np.vstack([merits, heat.merit])
        if len(merits) >= _FEWEST_HEATS:
            running = _still_running(merits, negligible)
            designs = designs[running]
            merits = merits[:, running]
    if len(merits) < _FEWEST_HEATS:
        return favourite
    return designs[merits.mean(axis=0).argmax()]


def _still_running(merits: Floats, negligible: float) -> list[int]:
    """List the leader, and the designs that may yet beat it by more than a negligible amount."""
    leader = int(merits.mean(axis=0).argmax())
    leads = merits - merits[:, [leader]]
    standard_errors = leads.std(axis=0, ddof=1) / np.sqrt(len(leads))
    may_win = leads.mean(axis=0) + _STANDARD_ERRORS * standard_errors > negligible
    return [leader, *np.flatnonzero(may_win).tolist()]
