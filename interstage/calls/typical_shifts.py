"""One typical shift of a sized line, as installed and as sized, for the report to draw."""

import numpy as np

from evaluators.capacity import capacity
from evaluators.simulation.shifts import typical
from interstage.calls.session import Session
from interstage.results.report_data import TypicalShift
from interstage.results.sizing import SizedLine, SizeResult
from optimizer.job import Job
from scenarios.model.fleet import fleet
from scenarios.model.scenario import Line
from scenarios.model.values.units import SECONDS

_MOST_LINES = 2  # of a plant, those that gain the most: each takes half a page
_USUAL_SECONDS = 8 * SECONDS["h"]
_FEWEST_STOPS = 4  # below which a shift shows too little to explain a buffer
_MOST_STOPS = 1000  # above which none can be told from the next
_MOST_CYCLES = 1e7  # of a line of parts, which keeps the simulation to seconds


def typical_shifts(work: Session, result: SizeResult) -> dict[str, TypicalShift]:
    """Simulate a shift for each of the changed lines that gain the most, and return them by the line's name."""
    sized = result.lines
    installed = result.baseline.lines
    changed = [index for index in range(len(sized)) if sized[index].design != installed[index].design]
    changed.sort(key=lambda index: -abs(sized[index].profit_gain or sized[index].gain))
    shifts = {}
    for index in changed[:_MOST_LINES]:
        if work.watch.stopped:
            break
        job = work.line_jobs[index]
        length = _drawable_length(job, sized[index], SECONDS[result.time_unit])
        designs = np.array([installed[index].design, sized[index].design])
        throughputs = np.array([installed[index].throughput, sized[index].throughput])
        before, after = typical(job.models.planner, designs, throughputs, length, job.models.settings)
        shifts[sized[index].name] = TypicalShift(length, before, after)
    return shifts


def _drawable_length(job: Job, line: SizedLine, unit_seconds: float) -> float:
    """Return the shift that was asked about, or else eight hours, unless it holds too few or too many stops."""
    wanted = _USUAL_SECONDS / unit_seconds
    if line.shift:
        wanted = line.shift.length

    length = wanted
    stop_rate = _stop_rate(job.line)
    if stop_rate:
        if not line.shift:
            length = max(length, _FEWEST_STOPS / stop_rate)
        length = min(length, _MOST_STOPS / stop_rate)
    cycle_rate = line.throughput * float(capacity(job.line).cycles.sum())
    if job.line.flow == "parts" and cycle_rate:
        length = min(length, _MOST_CYCLES / cycle_rate)

    if length == wanted:
        return wanted
    return _rounded(length, unit_seconds)


def _stop_rate(line: Line) -> float:
    """Return how often the line's machines would stop in all, if none ever waited."""
    rates = []
    for station in line.stations:
        for machine in fleet(station):
            rates += [1 / (mode.mttf + mode.mttr) for mode in machine.modes]
    return sum(rates)


def _rounded(length: float, unit_seconds: float) -> float:
    """Round a length of time to one digit of hours, minutes or seconds, whichever it fills."""
    seconds = length * unit_seconds
    if seconds >= SECONDS["h"]:
        step = SECONDS["h"] / unit_seconds
    elif seconds >= SECONDS["min"]:
        step = SECONDS["min"] / unit_seconds
    else:
        step = 1 / unit_seconds
    return float(f"{length / step:.1g}") * step
