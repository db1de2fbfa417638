"""Figures for designs beside anchors, which are designs that are well measured already.

On common random numbers the difference between two like designs is far sharper than the throughput of either. So a
short run of the new designs together with the anchors gives the differences, and the anchors' figures give the rest.
"""

import math
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from evaluators.protocol import Floats, Performance
from evaluators.simulation.measuring import Measurement
from optimizer.correction.formulas import MeasuredDesign
from optimizer.job import Job

_ANY_PRECISION = 1.0  # which the shortest run reaches


def anchored(
    job: Job, designs: Sequence[Floats], anchors: Sequence[MeasuredDesign], precision: float, purpose: int
) -> list[Measurement]:
    """Measure the designs on common random numbers. One that is an anchor keeps its figures."""
    truths = {anchor.sizes.tobytes(): anchor.performance for anchor in anchors}
    distinct = {anchor.sizes.tobytes(): anchor.sizes for anchor in anchors}
    distinct |= {sizes.tobytes(): sizes for sizes in designs}
    if job.models.simulated and len(distinct) == len(truths):
        precision = _ANY_PRECISION  # Nothing is new, and the run need only pair them.
    measured = job.models.measure(*distinct.values(), purpose=purpose, precision=precision)
    runs = dict(zip(distinct, measured, strict=True))
    if not job.models.simulated:
        return [runs[sizes.tobytes()] for sizes in designs]

    anchor_runs = [(runs[key], truth) for key, truth in truths.items()]
    found = []
    for sizes in designs:
        run = runs[sizes.tobytes()]
        figures = truths.get(sizes.tobytes())
        if figures is None:
            throughput, ci95 = _tied_to_anchors(run, anchor_runs)
            throughput = min(throughput, job.bounds.ceiling)
            warnings = anchors[0].performance.warnings
            figures = replace(run.performance, throughput=throughput, ci95=ci95, warnings=warnings)
        found.append(run._replace(performance=figures))
    return found


def _tied_to_anchors(run: Measurement, anchors: list[tuple[Measurement, Performance]]) -> tuple[float, float]:
    """Return a design's throughput and half-width, from its short run and each anchor's short run and figures.

    The run's error at the design is taken to lie between its errors at the anchors, as its throughput does.
    """
    errors = []
    widths = []
    for anchor_run, truth in anchors:
        in_run = anchor_run.performance.throughput
        errors.append((in_run, truth.throughput - in_run))
        _, difference_width = run.gain_over(anchor_run)
        widths.append(math.hypot(truth.ci95 or 0, difference_width or 0))
    at_throughput, error = np.array(sorted(errors)).T
    throughput = run.performance.throughput
    return throughput + float(np.interp(throughput, at_throughput, error)), min(widths)
