"""A workbook's own charts. Every label is a reference to a cell, so that none can be read as a formula."""

from collections.abc import Sequence
from typing import Any, NamedTuple

from interstage.presenting.figures import Figure
from interstage.presenting.table import Cell, Table
from interstage.reports.charts.chart_types import BarChart, Mark, Plot, Series
from interstage.reports.pictures.axes import span
from interstage.reports.workbook.sheets import BLUE, ReportSheet

_GREY = "#8A94A0"
_SERIES_COLOURS = (BLUE, "#D98A2B", "#9566C4", "#2AA3B3", "#C9578F")  # Further curves take them again.
_PART_COLOURS = (BLUE, "#D6524A", "#E5A93D", _GREY)  # for working, down, starved and blocked
_KIND_COLOURS = {"Failure": "#D6524A", "Waiting": "#E5A93D", "Planned": "#9566C4", "No stop": _GREY}
_MARK_COLOURS = {"": "#404040", "advised": "#1F9160", "changed": "#1F93A3"}
_GRID = {"visible": True, "line": {"color": "#E3E3E3"}}
# In pixels.
_WIDTH = 720
_PLOT_HEIGHT = 360
_HEIGHT_AROUND_BARS = 160
_BAR_HEIGHT = 20
_WHOLE_TICKS_FROM = 100  # An axis that spans this much is sure to have whole numbers for ticks.


class _TableCells(NamedTuple):
    """References, as XlsxWriter takes them, to the cells of a table whose heading stands in row `top`."""

    sheet: str
    top: int

    def heading(self) -> list[Any]:
        return [self.sheet, self.top, 0]

    def header(self, column: int) -> list[Any]:
        return [self.sheet, self.top + 1, column]

    def cell(self, row: int, column: int) -> list[Any]:
        return [self.sheet, self.top + 2 + row, column]

    def cells(self, rows: range, column: int) -> list[Any]:
        return [*self.cell(rows[0], column), self.top + 2 + rows[-1], column]


def _write(data: ReportSheet, table: Table) -> _TableCells:
    written = _TableCells(data.name, data.row)
    data.add_table(table)
    return written


def excel_plot(book: Any, data: ReportSheet, plot: Plot) -> Any:
    """Make the chart of a plot, and write its numbers to the sheet `data`. Each mark is a series of one point."""
    all_series = [*plot.series, *(Series(mark.name, [mark.point]) for mark in plot.marks)]
    styles = [_series_style(series, k) for k, series in enumerate(plot.series)]
    styles += [_mark_style(mark) for mark in plot.marks]
    rows: list[list[Cell]] = []
    for series in all_series:
        rows += [[series.name, point.x, point.y] for point in series.points]
    table = _write(data, Table(plot.title, ["Series", plot.x_axis, plot.y_axis], rows, plot.note))

    chart = book.add_chart({"type": "scatter", "subtype": "straight"})
    first = 0
    for series, style in zip(all_series, styles, strict=True):
        own_rows = range(first, first + len(series.points))
        cells = {
            "name": table.cell(first, 0),
            "categories": table.cells(own_rows, 1),
            "values": table.cells(own_rows, 2),
        }
        chart.add_series(cells | style)
        first = own_rows.stop
    points = [point for series in all_series for point in series.points]
    x_format = _tick_format([point.x for point in points])
    y_format = _tick_format([point.y for point in points])
    chart.set_x_axis({"name": table.header(1), "label_position": "low", **x_format})
    chart.set_y_axis({"name": table.header(2), "major_gridlines": _GRID, **y_format})
    _finish(chart, table, _PLOT_HEIGHT, has_legend=True)
    return chart


def _series_style(series: Series, index: int) -> dict[str, Any]:
    if series.dashed:
        return {"line": {"color": _GREY, "dash_type": "dash", "width": 1}}
    return {"line": {"color": _SERIES_COLOURS[index % len(_SERIES_COLOURS)]}}


def _mark_style(mark: Mark) -> dict[str, Any]:
    shape = "circle" if mark.highlight else "square"
    colour = {"color": _MARK_COLOURS[mark.highlight]}
    return {"line": {"none": True}, "marker": {"type": shape, "size": 9, "fill": colour, "border": colour}}


def excel_bar_chart(book: Any, data: ReportSheet, bars: BarChart) -> Any:
    """Make a bar chart, and write its numbers to the sheet `data`."""
    names = bars.names
    if bars.kinds:  # Excel's legend cannot explain the colours of single bars.
        names = [f"{name} ({kind.lower()})" for name, kind in zip(names, bars.kinds, strict=True)]
    rows = list(zip(names, *bars.parts.values(), strict=True))
    table = _write(data, Table(bars.title, [bars.axis, *bars.parts], rows, bars.note))
    all_rows = range(len(rows))

    ticks: dict[str, Any]
    if bars.is_stacked:
        chart = book.add_chart({"type": "bar", "subtype": "stacked"})
        ticks = {"min": 0, "max": 1, "num_format": "0%"}
    else:
        chart = book.add_chart({"type": "bar"})
        (only_part,) = bars.parts.values()
        ticks = _tick_format(only_part)
    for column, figures in enumerate(bars.parts.values(), 1):
        series = {
            "name": table.header(column),
            "categories": table.cells(all_rows, 0),
            "values": table.cells(all_rows, column),
            "gap": 50,  # between two bars, in percent of a bar
            "fill": {"color": _PART_COLOURS[column - 1]},
            "points": [{"fill": {"color": _KIND_COLOURS[kind]}} for kind in bars.kinds],
        }
        chart.add_series(series | _error_bars(figures, intervals=table.cells(all_rows, column + 1)))
    chart.set_y_axis({"reverse": True, "label_position": "low", "crossing": "max"})
    chart.set_x_axis({"name": table.header(0), "major_gridlines": _GRID, **ticks})
    _finish(chart, table, _HEIGHT_AROUND_BARS + _BAR_HEIGHT * len(rows), has_legend=bars.is_stacked)
    return chart


def _error_bars(figures: Sequence[Figure], intervals: list[Any]) -> dict[str, Any]:
    """The whiskers of a series. `intervals` are the cells beside the figures, which hold their intervals if any."""
    if any(figure.interval for figure in figures):
        above = intervals
        below = intervals
    elif any(figure.range_ends for figure in figures):
        spans = [span(figure) for figure in figures]
        above = [each.high - each.value for each in spans]
        below = [each.value - each.low for each in spans]
    else:
        return {}
    return {"x_error_bars": {"type": "custom", "plus_values": above, "minus_values": below}}


def _tick_format(figures: Sequence[Figure]) -> dict[str, str]:
    """Group the thousands of an axis's ticks, if that cannot hide any decimals."""
    values = [span(figure).value for figure in figures]
    if max(values) - min(values) >= _WHOLE_TICKS_FROM:
        return {"num_format": "#,##0"}
    return {}


def _finish(chart: Any, table: _TableCells, height: int, *, has_legend: bool) -> None:
    chart.set_title({"name": table.heading(), "name_font": {"size": 12}})
    if has_legend:
        chart.set_legend({"position": "bottom"})
    else:
        chart.set_legend({"none": True})
    chart.set_size({"width": _WIDTH, "height": height})
