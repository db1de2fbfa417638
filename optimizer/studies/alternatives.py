"""Other designs than the recommended one, and what a finished sizing gives the search for them."""

from collections.abc import Sequence
from typing import NamedTuple

from evaluators.protocol import CostFunction, Floats
from evaluators.simulation.measuring import Measurement
from optimizer.correction.formulas import Known, Levelled
from optimizer.job import Job
from optimizer.line.sizing import Sizing
from optimizer.studies.returns import Returns, over_installed, together


class Alternative(NamedTuple):
    """For each line, but `returns`, which is their sum."""

    sizes: list[Floats]
    measured: list[Measurement]
    returns: Returns


def known_of(job: Job, sizing: Sizing) -> list[Known]:
    """The recommended design, and the installed one."""
    return [
        Known(sizing.sizes, sizing.measured.performance),
        Known(job.space.installed, sizing.baseline.performance),
    ]


def formula_of(job: Job, sizing: Sizing) -> CostFunction:
    """The search's corrected formula, levelled on both of those."""
    return Levelled.at(sizing.formula, *known_of(job, sizing)) if job.models.simulated else sizing.formula


def summed(jobs: Sequence[Job], sizings: Sequence[Sizing]) -> Returns:
    return together(
        [
            over_installed(job, s.sizes, s.measured, s.baseline, paired=s.paired)
            for job, s in zip(jobs, sizings, strict=True)
        ]
    )
