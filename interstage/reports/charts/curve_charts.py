"""The curves that a report draws: the trade-off, the sweeps of what-ifs, and the splits of a total."""

from collections.abc import Sequence
from typing import NamedTuple

from interstage.presenting.figures import Figure, exact, given, money, rough, share, storage_total
from interstage.presenting.key_figures import (
    any_throughput_has_range,
    measured_total_throughput,
    point_throughput,
    throughput,
    throughput_gain,
    total_throughput,
    yearly_profit_gain,
)
from interstage.presenting.units import Units, plant_units, with_unit
from interstage.reports.charts.captions import (
    ShownDesign,
    money_axis,
    profit_axis,
    range_note,
    shown_design,
    whisker_note,
)
from interstage.reports.charts.chart_types import DataPoint, Highlight, Mark, Plot, Series
from interstage.results.comparison import CompareResult, WhatIfResult
from interstage.results.evaluation import LineResult
from interstage.results.sizing import Investment, SizeResult
from interstage.results.tradeoff import Point, TradeoffResult
from optimizer.studies.splits import SplitCurve


class _PlottedDesign(NamedTuple):
    """A design on a trade-off curve. Only those that are marked have a name."""

    sizes: list[float]
    amount: Figure  # of storage or capital, whichever the curve runs along
    throughput: Figure
    profit_gain: Figure
    name: str = ""
    highlight: Highlight = ""


def trade_off(result: SizeResult | TradeoffResult, curve: TradeoffResult) -> list[Plot]:
    """Plot the throughput and the profit along a curve, and mark the result's installed and chosen designs."""
    if len(curve.points) < 2:
        return []
    marked = _marked_designs(result, curve.by)
    designs = _designs_on_curve(curve, marked)
    plots = [_throughput_plot(result, curve, designs, marked)]
    if curve.installed.profit_gain is not None:
        plots.append(_profit_plot(result, curve, designs, marked))
    return plots


def _marked_designs(result: SizeResult | TradeoffResult, by: str) -> list[_PlottedDesign]:
    if isinstance(result, SizeResult):
        installed = _own_design(result.baseline.lines, None, by)
        chosen = _own_design(result.lines, result, by)
    elif result.best:
        installed = _design_at(result.installed, by)
        chosen = _design_at(result.best, by)
    else:
        return [_design_at(result.installed, by)._replace(name="Installed")]
    shown = shown_design(result)
    installed = installed._replace(name="Installed")
    chosen = chosen._replace(name=shown.name, highlight=shown.highlight)
    if chosen.sizes == installed.sizes:
        return [chosen._replace(name=f"Installed and {shown.name.lower()}")]
    return [installed, chosen]


def _own_design(lines: Sequence[LineResult], change: Investment | None, by: str) -> _PlottedDesign:
    """A design with the figures that a sizing itself gives it. The installed design has no `change`."""
    sizes = [size for line in lines for size in line.design]
    made = measured_total_throughput(lines)
    if any_throughput_has_range(lines):
        decimals = min(made.decimals, rough(total_throughput(lines)).decimals)
        made = made._replace(ci95=None, decimals=decimals)
    capital = money(0)
    profit_gain = money(0)
    if change:
        capital = money(change.capital)
        profit_gain = yearly_profit_gain(change)
    if by == "total":
        return _PlottedDesign(sizes, storage_total(sum(map(_storage, lines))), made, profit_gain)
    return _PlottedDesign(sizes, capital, made, profit_gain)


def _storage(line: LineResult) -> float:
    """A line's storage as a total counts it. A result that was stored without it counts every place alike."""
    if line.storage is None:
        return sum(buffer.size for buffer in line.buffers)
    return line.storage


def _designs_on_curve(curve: TradeoffResult, marked: list[_PlottedDesign]) -> list[_PlottedDesign]:
    """The points of a curve. One that has a marked design takes that design's figures, so that the two agree."""
    whiskers_are_ranges = any(design.profit_gain.range_ends for design in marked)
    designs = []
    for point in curve.points:
        design = _design_at(point, curve.by)
        same = [each for each in marked if each.sizes == design.sizes]
        if same:
            design = same[0]
        elif whiskers_are_ranges and not point.uncertainty:  # One for noise would be mistaken for them.
            design = design._replace(
                throughput=design.throughput.without_spread, profit_gain=design.profit_gain.without_spread
            )
        designs.append(design)
    return designs


def _design_at(point: Point, by: str) -> _PlottedDesign:
    sizes: list[float] = []
    for line in point.lines:
        sizes += [*line.sizes, *line.pallets]
    amount = money(point.capital)
    if by == "total":
        amount = storage_total(point.total)
    made = point_throughput(point)
    if len(point.lines) == 1:  # The sum of several lines has no range.
        made = throughput(point.lines[0])
    return _PlottedDesign(sizes, amount, made, yearly_profit_gain(point))


def _best_found(curve: TradeoffResult, points: list[DataPoint]) -> Series:
    """The curve itself. It has a band if its points have ranges, which those of a sizing's sketch do not."""
    banded = bool(curve.installed.uncertainty) and any(point.y.range_ends for point in points)
    return Series("Best found", points, banded=banded)


def _x_axis(curve: TradeoffResult, units: Units) -> tuple[str, str]:
    """The word for what a curve runs along, and the title of that axis."""
    if curve.by == "total":
        return "storage", f"Storage ({curve.total_unit or units.goods})"
    return "capital", money_axis("Capital", units)


def _level(name: str, value: Figure, points: list[DataPoint]) -> Series:
    """A level to compare with, drawn from the first of the points to the last."""
    return Series(name, [DataPoint(points[0].x, value), DataPoint(points[-1].x, value)], dashed=True)


def _throughput_plot(
    result: SizeResult | TradeoffResult,
    curve: TradeoffResult,
    designs: list[_PlottedDesign],
    marked: list[_PlottedDesign],
) -> Plot:
    units = plant_units(result)
    along, x_axis = _x_axis(curve, units)
    y_axis = f"Throughput ({units.rate})"
    if len(result.lines) > 1:
        y_axis = f"All lines ({units.rate})"
    points = [DataPoint(design.amount, design.throughput) for design in designs]
    ceiling = rough(sum(line.ceiling for line in result.lines), 4)
    best_found = _best_found(curve, points)
    series = [best_found, _level("Endless buffers", ceiling, points)]
    marks = [
        Mark(design.name, DataPoint(design.amount, design.throughput), design.highlight) for design in marked
    ]
    note = f"Each point is the best set of buffer sizes found for that much {along}."
    if best_found.banded:
        note += (
            f" {range_note('The band', 'throughput')} An error in those data moves all the points together."
        )
    if curve.stopped:
        note += " Work on the curve was stopped early."
    return Plot(f"Throughput against {along}", x_axis, y_axis, series, marks, note)


def _profit_plot(
    result: SizeResult | TradeoffResult,
    curve: TradeoffResult,
    designs: list[_PlottedDesign],
    marked: list[_PlottedDesign],
) -> Plot:
    units = plant_units(result)
    along, x_axis = _x_axis(curve, units)
    points = [DataPoint(design.amount, design.profit_gain) for design in designs]
    marks = [
        Mark(design.name, DataPoint(design.amount, design.profit_gain), design.highlight) for design in marked
    ]
    note = "Over what is installed, after the cost of the capital."
    with_ranges = [design.profit_gain for design in marked if design.profit_gain.range_ends]
    best_found = _best_found(curve, points)
    if best_found.banded:
        note += f" {range_note('The band', 'gain')}"
    elif with_ranges:
        note += f" {whisker_note(with_ranges)}"
    return Plot(f"Profit against {along}", x_axis, profit_axis(units), [best_found], marks, note)


def sweeps(result: CompareResult) -> list[Plot]:
    """Plot the gains of each what-if that takes a field through several numbers."""
    units = plant_units(result)
    steps_by_sweep: dict[tuple[str, str], dict[float, WhatIfResult]] = {}  # by its name and its axis
    for what_if in result.what_ifs:
        sweep = what_if.sweep
        if sweep and not isinstance(sweep.value, str):
            key = (sweep.what_if, _field_axis(sweep.field, sweep.unit, units))
            steps_by_sweep.setdefault(key, {})[sweep.value] = what_if

    plots = []
    for (name, x_axis), steps in steps_by_sweep.items():
        if len(steps) < 2:
            continue
        values = sorted(steps)
        gains = [
            DataPoint(given(value), throughput_gain(steps[value], result.throughput)) for value in values
        ]
        plots.append(_sweep_plot(f"{name}: throughput", x_axis, f"Gain ({units.rate})", gains))
        if result.ranked_by == "profit_gain":
            profits = [DataPoint(given(value), yearly_profit_gain(steps[value])) for value in values]
            plots.append(_sweep_plot(f"{name}: profit", x_axis, profit_axis(units), profits))
    return plots


def _field_axis(field: str, unit: str | None, units: Units) -> str:
    """The title of the axis for a swept field. A price has the unit money, or is by the metre or the foot."""
    if unit == "money":
        return money_axis(field, units)
    if unit in ("/m", "/ft"):
        return money_axis(field, units, unit)
    return with_unit(field, unit)


def _sweep_plot(title: str, x_axis: str, y_axis: str, points: list[DataPoint]) -> Plot:
    series = [Series("What-if", points), _level("As it is", Figure(0), points)]
    return Plot(title, x_axis, y_axis, series, note=whisker_note([point.y for point in points]))


def splits(line: LineResult, curves: Sequence[SplitCurve], units: Units, design: ShownDesign) -> Plot:
    """Plot availability against the split between two buffers, as figure 4 of Van Oudheusden and Janssens does."""
    series = []
    for curve in curves:
        points = [
            DataPoint(given(size), share(availability, 2))
            for size, availability in zip(curve.first, curve.availability, strict=True)
        ]
        series.append(Series(f"Total {given(curve.total)}", points))
    first, second = line.buffers
    return Plot(
        title=f"{line.name}: availability against the split",
        x_axis=f"Buffer after {first.after} ({units.station_outputs[0] or 'units'})",
        y_axis="Availability (%)",
        series=series,
        marks=[Mark(design.name, DataPoint(exact(first.size), share(line.availability)), design.highlight)],
        note=f"The rest of each total is after {second.after}. Limits on the sizes are not applied.",
    )
