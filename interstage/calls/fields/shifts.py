"""What a single shift makes, and its chance of meeting a quota."""

from collections.abc import Sequence
from dataclasses import replace
from typing import TypeVar

import numpy as np

from evaluators.simulation.shifts import outputs
from interstage.calls.session import Session
from interstage.options import DetailOptions
from interstage.results.base import replaced
from interstage.results.evaluation import EvaluateResult, LineResult
from interstage.results.sizing import SizeResult
from interstage.results.uncertainty import Shift
from optimizer.calibration.observed import GapExplanation
from optimizer.job import Job
from optimizer.watch import Watch
from scenarios.errors import InputError
from scenarios.model.values import units

# Over longer times output hardly varies, and simulating it takes long.
_LONGEST_SECONDS = 31 * units.SECONDS["d"]
_SHORTEST_USUAL_SECONDS = units.SECONDS["h"]  # a bare number below this was probably meant in hours
_ENOUGH_SHIFTS = 2500  # shifts for a chance to be within 0.02, nineteen times in twenty
_HURRIED_EFFORT = 0.05  # of the effort, once the work has been told to stop
_ROUNDING = 1e-9  # a shift without a stop meets a quota of just its full rate

_WithLines = TypeVar("_WithLines", EvaluateResult, SizeResult)


class ShiftSpread:
    """The spread of a shift's output, if it was asked for. Make it before the work: it refuses a wrong length."""

    def __init__(self, work: Session, options: DetailOptions) -> None:
        self._work = work
        self._quota = options.quota
        self._length = None
        self._warnings = []
        if options.shift is not None:
            unit = work.scenario.time_unit
            self._length = _shift_length(options.shift, unit)
            is_bare_number = str(options.shift).replace(".", "").strip().isdigit()
            if is_bare_number and self._length * units.SECONDS[unit] < _SHORTEST_USUAL_SECONDS:
                self._warnings.append(
                    f"The shift was taken as {self._length:g} {unit}. For hours write --shift {self._length:g}h."
                )

    def added_to(self, result: _WithLines) -> _WithLines:
        """Return `result` with the shifts of each line, and of each line of its baseline."""
        if self._length is None:
            return result
        lines = self._with_shifts(result.lines)
        warnings = [*result.warnings, *self._warnings]
        fewest = min(line.shift.shifts for line in lines if line.shift)
        if fewest < _ENOUGH_SHIFTS:
            warnings.append(
                f"Only {fewest:,} shifts could be simulated, so a chance may be off by {fewest**-0.5:.2f}. "
                "Raise the cap on work with --effort."
            )
        result = replaced(result, lines=lines, warnings=warnings)
        if isinstance(result, SizeResult):
            baseline = replaced(result.baseline, lines=self._with_shifts(result.baseline.lines))
            result = replaced(result, baseline=baseline)
        return result

    def _with_shifts(self, lines: Sequence[LineResult]) -> list[LineResult]:
        work = self._work
        tasks = [
            (job, line, self._length, self._quota) for job, line in zip(work.line_jobs, lines, strict=True)
        ]
        return work.workers.each(_with_shift, tasks, work.watch.part(1, 1), "Running single shifts")


def _shift_length(shift: float | str, unit: str) -> float:
    """Read the `shift` keyword as a time in `unit`."""
    try:
        length = units.duration(shift, unit)
    except ValueError as error:
        message = f"--shift: {error}."
        if ":" in str(shift) and "-" in str(shift):
            message += " The working hours of a log go in --shifts."
        raise InputError(message, field="shift") from None
    if not 1 <= length * units.SECONDS[unit] <= _LONGEST_SECONDS:
        raise InputError(f"--shift: must be from 1 s to 31 d, not {length:g} {unit}.", field="shift")
    return length


def _with_shift(job: Job, line: LineResult, length: float, quota: float | None, watch: Watch) -> LineResult:
    """Simulate a line's shifts.

    Where the model does not reproduce the plant, each explanation of the gap gives an equal number of them.
    """
    settings = job.models.settings
    if watch.stopped:
        settings = replace(settings, effort=settings.effort * _HURRIED_EFFORT)
    explained_jobs = []
    if line.observed:
        explained_jobs = [GapExplanation(**dict(each)).applied(job) for each in line.observed.explanations]

    sizes = np.array(line.design, dtype=float)
    runs = [outputs(each.models.planner, sizes, length, settings) for each in explained_jobs or [job]]
    shortest = min(len(run) for run in runs)
    made = np.concatenate([run[:shortest] for run in runs])
    p10, p50, p90 = np.quantile(made, [0.1, 0.5, 0.9], method="inverted_cdf")
    chance_of_quota = None
    if quota is not None:
        chance_of_quota = float(np.mean(made >= quota * (1 - _ROUNDING)))
    shift = Shift(
        length=length,
        mean=made.mean(),
        p10=p10,
        p50=p50,
        p90=p90,
        quota=quota,
        chance_of_quota=chance_of_quota,
        shifts=len(made),
        as_observed=bool(explained_jobs),
    )
    return replaced(line, shift=shift)
