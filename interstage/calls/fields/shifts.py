"""What a single shift makes, and its chance of meeting a quota."""

from collections.abc import Sequence
from dataclasses import replace
from typing import TypeVar

import numpy as np

from evaluators.simulation.shifts import outputs
from interstage.calls.session import Session
from interstage.options import ShiftOptions
from interstage.results.evaluation import EvaluateResult, LineResult
from interstage.results.sizing import SizeResult
from interstage.results.uncertainty import Shift
from optimizer.calibration.observed import Explanation
from optimizer.job import Job
from optimizer.watch import Watch
from scenarios.errors import InputError
from scenarios.model.values import units

_LONGEST = 31 * units.SECONDS["d"]  # over longer times output hardly varies, and simulating it takes long
_SHORTEST_USUAL = units.SECONDS["h"]  # a bare number below this was probably meant in hours
_ENOUGH = 2500  # shifts for a chance to be within 0.02, nineteen times in twenty
_HURRIED = 0.05  # of the effort, once the work has been told to stop
_ROUNDING = 1e-9  # a shift without a stop meets a quota of just its full rate

Answer = TypeVar("Answer", EvaluateResult, SizeResult)


class Shifts:
    """The shift that was asked for, if any. It is made first, so that a wrong length is refused before any work."""

    def __init__(self, work: Session, options: ShiftOptions) -> None:
        self._work, self._quota, self._warnings = work, options.quota, list[str]()
        self._length = None if options.shift is None else self._read(options.shift, work.scenario.time_unit)

    def added(self, result: Answer) -> Answer:
        """`result` with the shifts of each line, and of each line of its baseline."""
        if self._length is None:
            return result
        lines, warnings = self._of(result.lines), [*result.warnings, *self._warnings]
        if (fewest := min(line.shift.shifts for line in lines if line.shift)) < _ENOUGH:
            warnings.append(
                f"Only {fewest:,} shifts could be simulated, so a chance may be off by {fewest**-0.5:.2f}. "
                "Raise the cap on work with --effort."
            )
        result = result.model_copy(update={"lines": lines, "warnings": warnings})
        if isinstance(result, SizeResult):
            baseline = result.baseline.model_copy(update={"lines": self._of(result.baseline.lines)})
            result = result.model_copy(update={"baseline": baseline})
        return result

    def _of(self, lines: Sequence[LineResult]) -> list[LineResult]:
        work = self._work
        tasks = [(job, line, self._length, self._quota) for job, line in zip(work.jobs, lines, strict=True)]
        return work.workers.each(_with_shift, tasks, work.watch.part(1, 1), "Running single shifts")

    def _read(self, shift: float | str, unit: str) -> float:
        try:
            length = units.duration(shift, unit)
        except ValueError as error:
            hint = " The working hours of a log go in --shifts." * (":" in str(shift) and "-" in str(shift))
            raise InputError(f"--shift: {error}.{hint}", field="shift") from None
        seconds = length * units.SECONDS[unit]
        if not 1 <= seconds <= _LONGEST:
            raise InputError(f"--shift: must be from 1 s to 31 d, not {length:g} {unit}.", field="shift")
        if seconds < _SHORTEST_USUAL and str(shift).replace(".", "").strip().isdigit():
            self._warnings.append(
                f"The shift was taken as {length:g} {unit}. For hours write --shift {length:g}h."
            )
        return length


def _with_shift(job: Job, line: LineResult, length: float, quota: float | None, watch: Watch) -> LineResult:
    """Where the model does not reproduce the plant, the shifts are those of each reading of the gap, in equal parts."""
    sizes = np.array(
        [*(buffer.size for buffer in line.buffers), *(loop.pallets for loop in line.loops)], float
    )
    settings = job.models.settings
    if watch.stopped:
        settings = replace(settings, effort=settings.effort * _HURRIED)
    explained = line.observed.explanations if line.observed else []
    plants = [Explanation(**dict(each)).applied(job) for each in explained] or [job]
    runs = [outputs(plant.models.planner, sizes, length, settings) for plant in plants]
    made = np.concatenate([run[: min(map(len, runs))] for run in runs])
    p10, p50, p90 = np.quantile(made, [0.1, 0.5, 0.9], method="inverted_cdf")
    chance = None if quota is None else float(np.mean(made >= quota * (1 - _ROUNDING)))
    shift = Shift(
        length=length,
        mean=made.mean(),
        p10=p10,
        p50=p50,
        p90=p90,
        quota=quota,
        chance_of_quota=chance,
        shifts=len(made),
        as_observed=bool(explained),
    )
    return line.model_copy(update={"shift": shift})
