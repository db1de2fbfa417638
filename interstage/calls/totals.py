"""The `total` keyword: finished units, a length of conveyor, or what is installed."""

import math
from collections.abc import Sequence

import numpy as np

from interstage.options import INSTALLED
from optimizer.job import Job
from scenarios.errors import InputError
from scenarios.model.values import lengths


def total_unit(total: float | str | None) -> lengths.LengthUnit | None:
    """None unless it is a length."""
    measured = lengths.length(total) if isinstance(total, str) and total != INSTALLED else None
    return measured.unit if measured else None


def total_amount(total: float | str, jobs: Sequence[Job]) -> float:
    """In what the jobs count."""
    if total == INSTALLED:
        return math.fsum(job.space.storage(job.space.installed) for job in jobs)
    measured = lengths.length(total) if isinstance(total, str) else None
    if measured and not any(np.any(job.space.weight) for job in jobs):
        raise InputError(
            f"--total: '{total}' is a length, but no buffer has per_metre. Give the conveyors per_metre, the units "
            "on a metre, or give --total in units.",
            field="total",
        )
    return measured.amount if measured else float(total)
