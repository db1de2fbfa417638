"""Availability against the split of several totals between two buffers: figure 4 of Van Oudheusden and Janssens."""

from typing import NamedTuple

import numpy as np

from evaluators.protocol import CostFunction, Floats
from optimizer.correction.formulas import Levelled
from optimizer.job import Job

_TOTALS = (0.25, 0.5, 0.75, 1.0, 1.5)  # of the total in question
_POINTS = 21  # on each curve
_EMPTY_TOTAL = 4  # typical stops' worth, for a line with no storage
_NOISE, _SECONDS = 0.002, 0.01  # of the sample, and for one design: enough for a picture
_PURPOSE = 500


class SplitCurve(NamedTuple):
    total: float
    first: list[float]  # sizes of the first buffer; the second has the rest
    availability: list[float]


def split_curves(job: Job, sizes: Floats) -> list[SplitCurve]:
    """Around the total of `sizes`, whatever the buffers' limits. Simulated curves share their random numbers."""
    whole = job.line.flow == "parts"
    totals = (sizes.sum() or _EMPTY_TOTAL * job.space.scale) * np.array(_TOTALS)
    totals = np.unique(np.ceil(totals) if whole else totals)
    firsts = [np.linspace(0, total, _POINTS) for total in totals]
    firsts = [np.unique(first.round()) for first in firsts] if whole else firsts
    score: CostFunction = job.formula
    if job.models.simulated:
        (truth,) = job.models.measure(sizes)
        score = Levelled.at(job.models.sample(sizes, _PURPOSE, _NOISE, _SECONDS), sizes, truth.performance)
    return [
        SplitCurve(
            total,
            first.tolist(),
            (score(np.column_stack([first, total - first])).throughput / job.bounds.nominal).tolist(),
        )
        for total, first in zip(totals.tolist(), firsts, strict=True)
        if not job.workers.out_of_time
    ]
