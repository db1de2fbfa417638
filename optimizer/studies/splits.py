"""Availability against the split of several totals between two buffers: figure 4 of Van Oudheusden and Janssens."""

from typing import NamedTuple

import numpy as np

from evaluators.protocol import Floats
from optimizer.correction.formulas import Known, matched
from optimizer.job import Job

_TOTALS = (0.25, 0.5, 0.75, 1.0, 1.5)  # of the total in question
_POINTS, _CHECKED = 21, 4  # on each curve, and those that are simulated
_EMPTY_TOTAL = 4  # typical stops' worth, for a line with no storage
_NOISE, _SECONDS = 0.005, 0.005  # of the sample, and for one design: enough for a picture
_PURPOSE = 500


class SplitCurve(NamedTuple):
    total: float
    first: list[float]  # sizes of the first buffer; the second has the rest
    availability: list[float]


def split_curves(job: Job, known: Known) -> list[SplitCurve]:
    """Around the total of the known design, whatever the buffers' limits. Only for a plain row of three.

    Where the line is simulated, the curves are the formula's, plus its error on common random numbers at a few
    splits of each total.
    """
    if not job.models.network.is_classic or len(job.space) != 2 or job.workers.out_of_time:
        return []
    whole = job.line.flow == "parts"
    totals = (known.sizes.sum() or _EMPTY_TOTAL * job.space.scale[0]) * np.array(_TOTALS)
    totals = np.unique(np.ceil(totals) if whole else totals)

    def splits(total: float, count: int) -> Floats:
        first = np.linspace(0, total, count)
        first = np.unique(first.round()) if whole else first
        return np.column_stack([first, total - first])

    formula = matched(job, [known])
    checked = [splits(total, _CHECKED) for total in totals]
    errors = np.zeros(sum(map(len, checked)))
    if job.models.simulated:
        designs = np.concatenate([known.sizes[None], *checked])
        sample = job.models.sample(known.sizes, _PURPOSE, _NOISE, _SECONDS)
        misses = sample(designs).throughput - formula(designs).throughput
        errors = misses[1:] - misses[0]
    curves = []
    for total, at, error in zip(
        totals.tolist(), checked, np.split(errors, np.cumsum([len(c) for c in checked])[:-1]), strict=True
    ):
        designs = splits(total, _POINTS)
        smooth = np.polynomial.Polynomial.fit(at[:, 0], error, len(at) - 1)(designs[:, 0])
        made = formula(designs).throughput + smooth
        curves.append(SplitCurve(total, designs[:, 0].tolist(), (made / job.bounds.nominal).tolist()))
    return curves
