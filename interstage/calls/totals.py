"""The `total` keyword: finished units, a length of conveyor, or what is installed."""

import math
from collections.abc import Sequence

import numpy as np

from interstage.options import INSTALLED
from optimizer.job import Job
from scenarios.errors import InputError
from scenarios.model.values import lengths


def total_unit(total: float | str | None) -> lengths.LengthUnit | None:
    """Return the unit of a total that is a length, and None for any other."""
    length = _as_length(total)
    if length is None:
        return None
    return length.unit


def total_amount(total: float | str, line_jobs: Sequence[Job]) -> float:
    """Return the total as a number, in the unit in which the lines count their storage."""
    if total == INSTALLED:
        return math.fsum(job.space.storage(job.space.installed) for job in line_jobs)
    length = _as_length(total)
    if length is None:
        return float(total)
    if not any(np.any(job.space.weight) for job in line_jobs):
        raise InputError(
            f"--total: '{total}' is a length, but no buffer has per_metre. Give the conveyors per_metre, the units "
            "on a metre, or give --total in units.",
            field="total",
        )
    return length.amount


def _as_length(total: float | str | None) -> lengths.WrittenLength | None:
    if isinstance(total, str) and total != INSTALLED:
        return lengths.length(total)
    return None
