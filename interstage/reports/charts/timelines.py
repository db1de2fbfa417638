"""A typical shift as a chart: the installed line above the sized one."""

from evaluators.protocol import BLOCKED, DOWN, STARVED
from evaluators.simulation.shifts import Timeline
from interstage.presenting.figures import Figure, amount, given
from interstage.presenting.terms import Terms
from interstage.reports.charts.kinds import Course, Mood, Shifts, Track
from interstage.results.evaluation import LineResult
from interstage.results.report_data import TypicalShift
from scenarios.model.values.units import SECONDS

_NOTE = (
    "The strip beside each station shows when it was not working, and the shape beneath how full the buffer "
    "after it was. While a buffer has content and room, a stop on one side does not reach the other. Both runs "
    "meet the same stops, each after the same amount of work, so their times drift apart. Of many such runs, "
    "this one came nearest to the average output and the average gain."
)


def shifts(
    shift: TypicalShift, old: LineResult, new: LineResult, terms: Terms, label: str, mood: Mood
) -> Shifts:
    seconds = shift.length * SECONDS[terms.time]
    unit = next((name for name in ("h", "min") if seconds >= 2 * SECONDS[name]), "s")
    length = given(seconds / SECONDS[unit])
    courses = [
        Course(f"{name}: {_outcome(run, line, new, seconds, terms)}", _tracks(run, line, old, terms, mood))
        for name, run, line in (("Installed", shift.installed, old), (label, shift.sized, new))
    ]
    return Shifts(f"{new.name}: a typical {length} {unit}", f"Time ({unit})", length, courses, _NOTE)


def _outcome(run: Timeline, line: LineResult, sized: LineResult, seconds: float, terms: Terms) -> str:
    """What it made, and how long the bottleneck of the `sized` line was kept from working."""
    made = float(run.made.sum())
    told = f"made {Figure(made, 1 if made < 10 and made % 1 else 0)} {terms.goods}"
    if line.loops:
        told += f" with {' and '.join(str(amount(loop.pallets)) for loop in line.loops)} pallets"
    if sized.bottleneck:
        k = [station.name for station in line.stations].index(sized.bottleneck.station)
        minutes = float(run.shares[:, k, [STARVED, BLOCKED]].sum(axis=1).mean()) * seconds / SECONDS["min"]
        waited = Figure(minutes, 1 if minutes < 10 else 0)
        told += f", and {sized.bottleneck.station} was starved or blocked for {waited} min"
    return told


def _tracks(run: Timeline, line: LineResult, old: LineResult, terms: Terms, mood: Mood) -> list[Track]:
    tracks = [
        Track(s.name, run.shares[:, k, [DOWN, STARVED, BLOCKED]].tolist())
        for k, s in enumerate(line.stations)
    ]
    for k, (buffer, was) in enumerate(zip(line.buffers, old.buffers, strict=True)):
        tracks[k] = tracks[k]._replace(
            levels=(run.level[:, k] / buffer.size).tolist() if buffer.size else (),
            size=str(terms.gauges[k].size(buffer.size)),
            mood=mood if buffer.size != was.size else "",
        )
    return tracks
