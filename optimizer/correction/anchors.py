"""Figures for designs beside ones that are well measured already.

On common random numbers the difference between two like designs is far sharper than the throughput of either. So a
short run of the new designs together with the known ones gives the differences, and the known figures the level.
"""

import math
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from evaluators.protocol import Floats
from evaluators.simulation.measuring import Measurement
from optimizer.correction.formulas import Known
from optimizer.job import Job


def anchored(
    job: Job, designs: Sequence[Floats], known: Sequence[Known], precision: float, purpose: int
) -> list[Measurement]:
    """The designs' measurements, which share their random numbers. A known design keeps its figures.

    The run's error at a new design is taken to lie between its errors at the known ones, as its throughput does.
    """
    anchors = {each.sizes.tobytes(): each.performance for each in known}
    distinct = {sizes.tobytes(): sizes for sizes in (*(each.sizes for each in known), *designs)}
    if job.models.simulated and len(distinct) == len(anchors):
        precision = 1.0  # Nothing is new, and the shortest run will do to pair them.
    runs = dict(
        zip(
            distinct,
            job.models.measure(*distinct.values(), purpose=purpose, precision=precision),
            strict=True,
        )
    )
    if not job.models.simulated:
        return [runs[sizes.tobytes()] for sizes in designs]
    made, errors = np.array(
        sorted(
            (runs[key].performance.throughput, truth.throughput - runs[key].performance.throughput)
            for key, truth in anchors.items()
        )
    ).T

    def figures(key: bytes) -> Measurement:
        run = runs[key]
        if key in anchors:
            return run._replace(performance=anchors[key])
        throughput = run.performance.throughput + float(np.interp(run.performance.throughput, made, errors))
        ci95 = min(
            math.hypot(truth.ci95 or 0, run.gain_over(runs[at])[1] or 0) for at, truth in anchors.items()
        )
        found = replace(
            run.performance,
            throughput=min(throughput, job.bounds.ceiling),
            ci95=ci95,
            warnings=known[0].performance.warnings,
        )
        return run._replace(performance=found)

    return [figures(sizes.tobytes()) for sizes in designs]
