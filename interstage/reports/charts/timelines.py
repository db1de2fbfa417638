"""A typical shift as a chart: the installed line above the sized one."""

from evaluators.simulation.shifts import Timeline
from interstage.presenting.figures import Figure, amount, given
from interstage.presenting.terms import Terms
from interstage.reports.charts.kinds import Course, Mood, Shifts, Track
from interstage.results.evaluation import LineResult
from interstage.results.report_data import TypicalShift
from scenarios.model.units import SECONDS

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
        _course("Installed", shift.installed, old, old, terms, ""),
        _course(label, shift.sized, new, old, terms, mood),
    ]
    return Shifts(f"{new.name}: a typical {length} {unit}", f"Time ({unit})", length, courses, _NOTE)


def _course(name: str, run: Timeline, line: LineResult, old: LineResult, terms: Terms, mood: Mood) -> Course:
    tracks = []
    for k, station in enumerate(line.stations):
        track = Track(station.name, run.shares[:, k, 1:].tolist())
        if k < len(line.buffers):
            size = line.buffers[k].size
            track = track._replace(
                levels=(run.level[:, k] / size).tolist() if size else (),
                size=str(terms.gauges[k].size(size)),
                mood=mood if size != old.buffers[k].size else "",
            )
        tracks.append(track)
    made = float(run.made.sum())
    pallets = "".join(f", with {amount(loop.pallets)} pallets" for loop in line.loops if len(line.loops) == 1)
    return Course(
        f"{name}{pallets}: made {Figure(made, 1 if made < 10 and made % 1 else 0)} {terms.goods}", tracks
    )
