"""A typical shift as a chart, with the installed line above the sized one.

A run's `shares` have the shape (steps of time, stations, states), and its `level` (steps of time, buffers).
"""

from evaluators.protocol import BLOCKED, DOWN, STARVED
from evaluators.simulation.shifts import Timeline
from interstage.presenting.figures import Figure, exact, given
from interstage.presenting.units import Units
from interstage.reports.charts.captions import ShownDesign
from interstage.reports.charts.chart_types import Highlight, ShiftChart, ShiftRun, StationTimeline
from interstage.results.evaluation import Bottleneck, LineResult
from interstage.results.report_data import TypicalShift
from scenarios.model.values.units import SECONDS

_NOTE = (
    "The strip beside each station shows when it was not working, and the shape beneath how full the buffer "
    "after it was. While a buffer has content and room, a stop on one side does not reach the other. Both runs "
    "meet the same stops, each after the same amount of work, so their times drift apart. Of many such runs, "
    "this one came nearest to the average output and the average gain."
)
_WHOLE_FROM = 10  # Smaller counts of units and of minutes get a decimal.


def typical_shift(
    shift: TypicalShift, installed: LineResult, sized: LineResult, units: Units, design: ShownDesign
) -> ShiftChart:
    seconds = shift.length * SECONDS[units.time]
    runs = []
    for name, run, line in (("Installed", shift.installed, installed), (design.name, shift.sized, sized)):
        title = f"{name}: {_output(run, line, units)}"
        if sized.bottleneck:  # Both runs report on the same station, so that they can be compared.
            title += f", and {_waiting(run, line, sized.bottleneck, seconds)}"
        runs.append(ShiftRun(title, _timelines(run, line, installed, units, design.highlight)))
    axis_unit = _axis_unit(seconds)
    length = given(seconds / SECONDS[axis_unit])
    return ShiftChart(
        f"{sized.name}: a typical {length} {axis_unit}", f"Time ({axis_unit})", length, runs, _NOTE
    )


def _axis_unit(seconds: float) -> str:
    """The largest unit of time of which the shift lasts at least two."""
    for unit in ("h", "min"):
        if seconds >= 2 * SECONDS[unit]:
            return unit
    return "s"


def _output(run: Timeline, line: LineResult, units: Units) -> str:
    made = float(run.made.sum())
    figure = Figure(made)
    if made < _WHOLE_FROM and made % 1:
        figure = Figure(made, 1)
    text = f"made {figure} {units.goods}"
    if line.loops:
        pallets = " and ".join(str(exact(loop.pallets)) for loop in line.loops)
        text += f" with {pallets} pallets"
    return text


def _waiting(run: Timeline, line: LineResult, bottleneck: Bottleneck, seconds: float) -> str:
    """Say for how long the bottleneck was kept from working."""
    position = [station.name for station in line.stations].index(bottleneck.station)
    share_waiting = float(run.shares[:, position, [STARVED, BLOCKED]].sum(axis=1).mean())
    minutes = share_waiting * seconds / SECONDS["min"]
    figure = Figure(minutes)
    if minutes < _WHOLE_FROM:
        figure = Figure(minutes, 1)
    return f"{bottleneck.station} was starved or blocked for {figure} min"


def _timelines(
    run: Timeline, line: LineResult, installed: LineResult, units: Units, highlight: Highlight
) -> list[StationTimeline]:
    timelines = [
        StationTimeline(station.name, run.shares[:, k, [DOWN, STARVED, BLOCKED]].tolist())
        for k, station in enumerate(line.stations)
    ]
    for k, buffer in enumerate(line.buffers):
        timeline = timelines[k]._replace(buffer_size=str(units.size_scales[k].size(buffer.size)))
        if buffer.size:
            timeline = timeline._replace(levels=(run.level[:, k] / buffer.size).tolist())
        if buffer.size != installed.buffers[k].size:
            timeline = timeline._replace(highlight=highlight)
        timelines[k] = timeline
    return timelines
