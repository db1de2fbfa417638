"""Designs other than the recommended one, and what a finished sizing offers to the search for them."""

from collections.abc import Sequence
from typing import NamedTuple

from evaluators.protocol import CostFunction, Floats
from evaluators.simulation.measuring import Measurement
from optimizer.correction.formulas import MeasuredDesign, OffsetCorrected
from optimizer.job import Job
from optimizer.line.sizing import Sizing
from optimizer.studies.returns import Returns, over_installed, together


class Alternative(NamedTuple):
    """Another design for the whole plant than the recommended one."""

    sizes: list[Floats]  # for each line
    measured: list[Measurement]  # for each line
    returns: Returns  # of all lines together


def measured_designs(job: Job, sizing: Sizing) -> list[MeasuredDesign]:
    """Return the two designs that a sizing has measured: the recommended one, and then the installed one."""
    return [
        MeasuredDesign(sizing.sizes, sizing.measured.performance),
        MeasuredDesign(job.space.installed, sizing.baseline.performance),
    ]


def corrected_formula(job: Job, sizing: Sizing) -> CostFunction:
    """Return the formula that the sizing ended with, made to agree with both of its measured designs."""
    if not job.models.simulated:
        return sizing.formula
    return OffsetCorrected.at(sizing.formula, *measured_designs(job, sizing))


def plant_returns(lines: Sequence[Job], sizings: Sequence[Sizing]) -> Returns:
    """Return what the recommended designs of all lines return together, over the installed ones."""
    of_lines = [
        over_installed(job, sizing.sizes, sizing.measured, sizing.baseline, paired=sizing.paired)
        for job, sizing in zip(lines, sizings, strict=True)
    ]
    return together(of_lines)
