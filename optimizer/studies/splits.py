"""Availability against the split of several totals between two buffers: figure 4 of Van Oudheusden and Janssens."""

from typing import NamedTuple

import numpy as np

from evaluators.protocol import CostFunction, Floats
from optimizer.correction.formulas import MeasuredDesign, matched
from optimizer.job import Job

_TOTALS = (0.25, 0.5, 0.75, 1.0, 1.5)  # times the recommended total, one for each curve
_POINTS = 21  # on each curve: one for every 5% of its total
_SIMULATED_POINTS = 4  # on each curve, which fix a cubic for the formula's error
_TOTAL_IF_EMPTY = 4  # typical stops' worth, for a line with no storage
_SAMPLE_NOISE = 0.005  # enough for a picture
_SAMPLE_SECONDS = 0.005  # that the sample may take for one design
_PURPOSE = 500  # of the random numbers


class SplitCurve(NamedTuple):
    """The availability of a line for each way to split one total between its two buffers."""

    total: float
    first: list[float]  # sizes of the first buffer; the second has the rest
    availability: list[float]


def split_curves(job: Job, recommended: MeasuredDesign) -> list[SplitCurve]:
    """Return curves for totals around the recommended one, whatever the buffers' limits.

    Only a plain row of three stations has any. Where the line is simulated, the curves are the formula's, plus its
    error on common random numbers at a few splits of each total.
    """
    if not job.models.network.is_plain or len(job.space) != 2 or job.workers.out_of_time:
        return []
    if job.models.network.variables.unlimited.any():  # No total counts it.
        return []
    totals = _totals(job, recommended.sizes)
    formula = matched(job, [recommended])
    checked = [_splits(job, total, _SIMULATED_POINTS) for total in totals]
    errors = _formula_errors(job, formula, recommended.sizes, checked)

    curves = []
    for total, checked_splits, checked_errors in zip(totals, checked, errors, strict=True):
        degree = len(checked_splits) - 1
        error_at = np.polynomial.Polynomial.fit(checked_splits[:, 0], checked_errors, degree)
        splits = _splits(job, total, _POINTS)
        first_sizes = splits[:, 0]
        availability = (formula(splits).throughput + error_at(first_sizes)) / job.bounds.ceiling_without_stops
        curves.append(SplitCurve(total, first_sizes.tolist(), availability.tolist()))
    return curves


def _totals(job: Job, recommended: Floats) -> list[float]:
    middle = recommended.sum() or _TOTAL_IF_EMPTY * job.space.scale[0]
    totals = middle * np.array(_TOTALS)
    if job.line.flow == "parts":
        totals = np.ceil(totals)
    return np.unique(totals).tolist()


def _splits(job: Job, total: float, count: int) -> Floats:
    """Return up to `count` evenly spaced ways to split the total: (splits, 2)."""
    first = np.linspace(0, total, count)
    if job.line.flow == "parts":
        first = np.unique(first.round())
    return np.column_stack([first, total - first])


def _formula_errors(
    job: Job, formula: CostFunction, recommended: Floats, groups: list[Floats]
) -> list[Floats]:
    """Return what simulation adds to the formula's throughput, for each design in each group.

    The formula is right at the recommended design, so the sample's own error there is taken off.
    """
    if not job.models.simulated:
        return [np.zeros(len(group)) for group in groups]
    designs = np.concatenate([recommended[None], *groups])
    sample = job.models.sample(recommended, _PURPOSE, _SAMPLE_NOISE, _SAMPLE_SECONDS)
    differences = sample(designs).throughput - formula(designs).throughput
    group_ends = np.cumsum([len(group) for group in groups])
    return np.split(differences[1:] - differences[0], group_ends[:-1])
