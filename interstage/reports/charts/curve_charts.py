"""The curves that a report draws."""

from collections.abc import Sequence
from typing import NamedTuple

from interstage.presenting.choices import storage
from interstage.presenting.figures import (
    Figure,
    amount,
    given,
    measured,
    money,
    rough,
    share,
    stored,
)
from interstage.presenting.outlook import outlook, throughput
from interstage.presenting.terms import Terms, terms_of
from interstage.reports.charts.captions import money_axis, profit_axis, standing, whiskers
from interstage.reports.charts.kinds import Mark, Mood, Plot, Series
from interstage.results.comparison import CompareResult, WhatIfResult
from interstage.results.evaluation import LineResult
from interstage.results.sizing import Investment, SizeResult
from interstage.results.tradeoff import Point, TradeoffResult
from optimizer.studies.returns import width
from optimizer.studies.splits import SplitCurve


class _Design(NamedTuple):
    sizes: list[float]
    x: Figure
    throughput: Figure
    profit_gain: Figure


def trade_off(result: SizeResult | TradeoffResult, curve: TradeoffResult) -> list[Plot]:
    """Wherever the curve has a design of the result, it takes the result's own figures."""
    terms, (label, mood) = terms_of(result), standing(result)
    marked = {"Installed": _design(result.baseline.lines, None, curve)}
    if chosen := result if isinstance(result, SizeResult) else result.best:
        new = _design(result.lines, chosen, curve)
        same = new.sizes == marked["Installed"].sizes
        marked = {f"Installed and {label.lower()}": new} if same else marked | {label: new}
    designs = [_point(point, curve.by) for point in curve.points]
    if any(d.profit_gain.ends for d in marked.values()):  # A whisker then stands for a range, not for noise.
        designs = [
            d._replace(throughput=d.throughput.alone, profit_gain=d.profit_gain.alone) for d in designs
        ]
    designs = [next((own for own in marked.values() if own.sizes == d.sizes), d) for d in designs]
    along, x_axis = "capital", money_axis("Capital", terms)
    if curve.by == "total":
        along, x_axis = "storage", f"Storage ({curve.total_unit or terms.goods})"

    def plot(field: str, title: str, y_axis: str, note: str, *levels: Series) -> Plot:
        points = [(d.x, getattr(d, field)) for d in designs]
        marks = [
            Mark(name, (d.x, getattr(d, field)), "" if name == "Installed" else mood)
            for name, d in marked.items()
        ]
        return Plot(title, x_axis, y_axis, [Series("Best found", points), *levels], marks, note)

    ceiling = rough(sum(line.ceiling for line in result.lines), 4)
    endless = Series("Endless buffers", [(designs[k].x, ceiling) for k in (0, -1)], dashed=True)
    y_axis = f"{'All lines' if len(result.lines) > 1 else 'Throughput'} ({terms.rate})"
    note = f"Each point is the best set of buffer sizes found for that much {along}."
    note += " Work on the curve was stopped early." * bool(curve.stopped)
    plots = [plot("throughput", f"Throughput against {along}", y_axis, note, endless)]
    if curve.installed.profit_gain is not None:
        note = "Over what is installed, after the cost of the capital. "
        note += whiskers([d.profit_gain for d in marked.values() if d.profit_gain.ends])
        plots.append(plot("profit_gain", f"Profit against {along}", profit_axis(terms), note.strip()))
    return plots


def _design(lines: Sequence[LineResult], change: Investment | None, curve: TradeoffResult) -> _Design:
    made = measured(sum(line.throughput for line in lines), width(line.ci95 for line in lines))
    if any(throughput(line).ends for line in lines):
        made = made._replace(ci95=None, decimals=min(made.decimals, rough(made.value).decimals))
    return _Design(
        [size for line in lines for size in line.design],
        stored(sum(map(storage, lines))) if curve.by == "total" else money(change.capital if change else 0),
        made,
        _profit_gain(change) if change else money(0),
    )


def _point(point: Point, by: str) -> _Design:
    return _Design(
        [size for line in point.lines for size in (*line.sizes, *line.pallets)],
        stored(point.total) if by == "total" else money(point.capital),
        measured(point.throughput, point.ci95),
        _profit_gain(point),
    )


def _profit_gain(change: Investment) -> Figure:
    return outlook(change, 1).profit


def sweeps(result: CompareResult) -> list[Plot]:
    """For each what-if that takes a field through several numbers."""
    runs: dict[tuple[str, str, str | None], dict[float, WhatIfResult]] = {}
    for each in result.what_ifs:
        if each.sweep and not isinstance(each.sweep.value, str):
            runs.setdefault((each.sweep.what_if, each.sweep.field, each.sweep.unit), {})[each.sweep.value] = (
                each
            )
    terms, plots = terms_of(result), []
    for (name, field, unit), run in runs.items():
        steps = [(given(value), run[value]) for value in sorted(run)]
        curves = {f"Gain ({terms.rate})": [(x, outlook(y, result.throughput).gain) for x, y in steps]}
        if result.ranked_by == "profit_gain":
            curves[profit_axis(terms)] = [(x, _profit_gain(y)) for x, y in steps]
        for (y_axis, points), what in zip(curves.items(), ("throughput", "profit"), strict=False):
            as_it_is = Series("As it is", [(points[k][0], money(0)) for k in (0, -1)], dashed=True)
            series = [Series("What-if", points), as_it_is]
            plots += [
                Plot(
                    f"{name}: {what}",
                    _with_unit(field, unit, terms),
                    y_axis,
                    series,
                    note=whiskers([y for _, y in points]),
                )
            ] * (len(run) > 1)
    return plots


def _with_unit(field: str, unit: str | None, terms: Terms) -> str:
    if unit in ("money", "/m", "/ft"):
        return money_axis(field, terms, unit.removeprefix("money"))
    return f"{field} ({unit})" if unit else field


def splits(line: LineResult, curves: Sequence[SplitCurve], terms: Terms, label: str, mood: Mood) -> Plot:
    """Figure 4 of Van Oudheusden and Janssens, with the line's own sizes marked."""
    series = [
        Series(
            f"Total {given(curve.total)}",
            [(given(x), share(y, 2)) for x, y in zip(curve.first, curve.availability, strict=True)],
        )
        for curve in curves
    ]
    first, second = line.buffers
    own = Mark(label, (amount(first.size), share(line.availability)), mood)
    note = f"The rest of each total is after {second.after}. Limits on the sizes are not applied."
    title = f"{line.name}: availability against the split"
    return Plot(
        title,
        f"Buffer after {first.after} ({terms.units[0] or 'units'})",
        "Availability (%)",
        series,
        [own],
        note,
    )
