"""The curves that a report draws."""

from collections.abc import Sequence
from typing import NamedTuple

from interstage.presenting.figures import (
    Figure,
    amount,
    given,
    measured,
    money,
    profit_gain,
    rough,
    share,
)
from interstage.reports.charts.kinds import Mark, Plot, Series
from interstage.results.comparison import CompareResult, WhatIfResult
from interstage.results.evaluation import LineResult
from interstage.results.sizing import Investment, SizeResult
from interstage.results.tradeoff import Point, TradeoffResult
from optimizer.studies.returns import width
from optimizer.studies.splits import SplitCurve
from scenarios.what_ifs.variants import TIME_FIELDS

_PROFIT = "Profit gain (money a year)"


class _Design(NamedTuple):
    sizes: list[float]
    x: Figure
    throughput: Figure
    profit_gain: Figure


def trade_off(result: SizeResult | TradeoffResult, curve: TradeoffResult) -> list[Plot]:
    """Wherever the curve has a design of the result, it takes the result's own figures."""
    marked = {"Installed": _design(result.baseline.lines, None, curve.by)}
    advice = result if isinstance(result, SizeResult) else result.best
    if advice:
        advised = _design(result.lines, advice, curve.by)
        same = advised.sizes == marked["Installed"].sizes
        marked = {"Installed and recommended": advised} if same else marked | {"Recommended": advised}
    designs = [_point(point, curve.by) for point in curve.points]
    designs = [next((own for own in marked.values() if own.sizes == d.sizes), d) for d in designs]
    along, x_axis = ("storage", "Storage (units)") if curve.by == "total" else ("capital", "Capital (money)")

    def plot(field: str, title: str, y_axis: str, note: str, *levels: Series) -> Plot:
        points = [(design.x, getattr(design, field)) for design in designs]
        marks = [Mark(name, (d.x, getattr(d, field)), name != "Installed") for name, d in marked.items()]
        return Plot(title, x_axis, y_axis, [Series("Best found", points), *levels], marks, note)

    ceiling = rough(sum(line.ceiling for line in result.lines), 4)
    endless = Series("Endless buffers", [(designs[k].x, ceiling) for k in (0, -1)], dashed=True)
    y_axis = f"Throughput{' of all lines' * (len(result.lines) > 1)} (/{result.time_unit})"
    note = f"Each point is the best set of buffer sizes found for that much {along}."
    note += " Work on the curve was stopped early." * bool(curve.stopped)
    plots = [plot("throughput", f"Throughput against {along}", y_axis, note, endless)]
    if curve.installed.profit_gain is not None:
        note = "Over what is installed, after the cost of the capital."
        plots.append(plot("profit_gain", f"Profit against {along}", _PROFIT, note))
    return plots


def _design(lines: Sequence[LineResult], change: Investment | None, by: str) -> _Design:
    sizes = [buffer.size for line in lines for buffer in line.buffers]
    return _Design(
        sizes,
        amount(sum(sizes)) if by == "total" else money(change.capital if change else 0),
        measured(sum(line.throughput for line in lines), width(line.ci95 for line in lines)),
        _profit_gain(change) if change else money(0),
    )


def _point(point: Point, by: str) -> _Design:
    return _Design(
        [size for line in point.lines for size in line.sizes],
        amount(point.total) if by == "total" else money(point.capital),
        measured(point.throughput, point.ci95),
        _profit_gain(point),
    )


def _profit_gain(change: Investment) -> Figure:
    return profit_gain(change.profit_gain, change.profit_gain_ci95)


def sweeps(result: CompareResult) -> list[Plot]:
    """For each what-if that takes a field through several numbers."""
    runs: dict[tuple[str, str], dict[float, WhatIfResult]] = {}
    for each in result.what_ifs:
        if each.sweep and not isinstance(each.sweep.value, str):
            runs.setdefault((each.sweep.what_if, each.sweep.field), {})[each.sweep.value] = each
    unit, plots = result.time_unit, []
    for (name, field), run in runs.items():
        steps = [(given(value), run[value]) for value in sorted(run)]
        curves = {
            f"Gain (/{unit})": [(x, measured(y.gain, y.gain_ci95, of=result.throughput)) for x, y in steps]
        }
        if result.ranked_by == "profit_gain":
            curves[_PROFIT] = [(x, _profit_gain(y)) for x, y in steps]
        for (y_axis, points), what in zip(curves.items(), ("throughput", "profit"), strict=False):
            as_it_is = Series("As it is", [(points[k][0], money(0)) for k in (0, -1)], dashed=True)
            series = [Series("What-if", points), as_it_is]
            plots += [Plot(f"{name}: {what}", field + _unit(field, unit), y_axis, series)] * (len(run) > 1)
    return plots


def _unit(field: str, time: str) -> str:
    units = dict.fromkeys(TIME_FIELDS, time) | {"rate": f"/{time}"}
    units |= dict.fromkeys(("buffer", "size", "min", "max", "step"), "units")
    units |= dict.fromkeys(("cost", "fixed_cost", "holding_cost", "margin"), "money")
    unit = units.get(field.rpartition(".")[2])
    return f" ({unit})" if unit else ""


def splits(line: LineResult, curves: Sequence[SplitCurve], advised: bool) -> Plot:
    """Figure 4 of Van Oudheusden and Janssens, with the line's own sizes marked."""
    series = [
        Series(
            f"Total {given(curve.total)}",
            [(given(x), share(y, 2)) for x, y in zip(curve.first, curve.availability, strict=True)],
        )
        for curve in curves
    ]
    first, second = line.buffers
    own = Mark(
        "Recommended" if advised else "Installed", (amount(first.size), share(line.availability)), advised
    )
    note = f"The rest of each total is after {second.after}. Limits on the sizes are not applied."
    title = f"{line.name}: availability against the split"
    return Plot(title, f"Buffer after {first.after} (units)", "Availability (%)", series, [own], note)
