"""One typical shift of a sized line, as installed and as sized, for the report to draw."""

import numpy as np

from evaluators.capacity import capacity
from evaluators.simulation.shifts import typical
from interstage.calls.session import Session
from interstage.results.report_data import TypicalShift
from interstage.results.sizing import SizedLine, SizeResult
from optimizer.job import Job
from scenarios.model.fleet import fleet
from scenarios.model.values.units import SECONDS

_MOST_LINES = 2  # of a plant, those that gain the most: each takes half a page
_USUAL_SECONDS = 8 * SECONDS["h"]
_FEWEST_STOPS = 4  # below which a shift shows too little to explain a buffer
_MOST_STOPS = 1000  # above which none can be told from the next
_MOST_CYCLES = 1e7  # of a line of parts, which keeps the simulation to seconds
_DIGITS = 1  # of a length that had to be longer or shorter than a shift


def typical_shifts(work: Session, result: SizeResult) -> dict[str, TypicalShift]:
    """By the name of the line. One that does not change has none."""
    changed = [
        (job, new, old)
        for job, new, old in zip(work.jobs, result.lines, result.baseline.lines, strict=True)
        if new.design != old.design
    ]
    changed.sort(key=lambda each: -abs(each[1].profit_gain or each[1].gain))
    found = {}
    for job, new, old in changed[:_MOST_LINES]:
        if not work.watch.stopped:
            length = _length(job, new, SECONDS[result.time_unit])
            designs, made = np.array([old.design, new.design]), np.array([old.throughput, new.throughput])
            timelines = typical(job.models.planner, designs, made, length, job.models.settings)
            found[new.name] = TypicalShift(length, *timelines)
    return found


def _length(job: Job, line: SizedLine, seconds: float) -> float:
    """The shift that was asked about, or else eight hours, unless that holds too few or too many stops to draw."""
    wanted = line.shift.length if line.shift else _USUAL_SECONDS / seconds
    stops = sum(1 / (m.mttf + m.mttr) for s in job.line.stations for unit in fleet(s) for m in unit.modes)
    cycles = line.throughput * float(capacity(job.line).cycles.sum()) * (job.line.flow == "parts")
    length = wanted if line.shift or not stops else max(wanted, _FEWEST_STOPS / stops)
    length = min(
        length, _MOST_STOPS / stops if stops else length, _MOST_CYCLES / cycles if cycles else length
    )
    unit = next((SECONDS[name] for name in ("h", "min") if length * seconds >= SECONDS[name]), 1) / seconds
    return wanted if length == wanted else float(f"{length / unit:.{_DIGITS}g}") * unit
