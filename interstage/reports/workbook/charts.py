"""A workbook's own charts. Every label is a reference to a cell, so that none can be read as a formula."""

from typing import Any

from interstage.presenting.table import Table
from interstage.reports.charts.kinds import Bars, Plot, Series
from interstage.reports.pictures.axes import span
from interstage.reports.workbook.sheets import BLUE, Sheet

_GREEN, _GREY, _RED, _AMBER = "#1F9160", "#8A94A0", "#D6524A", "#E5A93D"
_SERIES = (BLUE, "#D98A2B", "#9566C4", "#2AA3B3", "#C9578F")
_PARTS = (BLUE, _RED, _AMBER, _GREY)
_MOODS = {"": "#404040", "advised": _GREEN, "changed": "#1F93A3"}
_GRID = {"visible": True, "line": {"color": "#E3E3E3"}}
_WIDTH = 720


def plot_chart(book: Any, data: Sheet, plot: Plot) -> Any:
    """Its numbers are written to `data`."""
    chart, top = book.add_chart({"type": "scatter", "subtype": "straight"}), data.row
    marks = [Series(mark.name, [mark.spot]) for mark in plot.marks]
    rows = [(series.name, *spot) for series in (*plot.series, *marks) for spot in series.points]
    data.table(Table(plot.title, ["Series", plot.x_axis, plot.y_axis], rows, plot.note))
    looks: list[dict[str, Any]] = [
        {"line": {"color": _GREY, "dash_type": "dash", "width": 1} if each.dashed else {"color": colour}}
        for each, colour in zip(plot.series, _SERIES, strict=False)
    ]
    for mark in plot.marks:
        shape, colour = "circle" if mark.mood else "square", {"color": _MOODS[mark.mood]}
        looks.append(
            {"line": {"none": True}, "marker": {"type": shape, "size": 9, "fill": colour, "border": colour}}
        )
    first = top + 2
    for series, look in zip((*plot.series, *marks), looks, strict=True):
        last = first + len(series.points) - 1
        x, y = ([data.name, first, column, last, column] for column in (1, 2))
        chart.add_series({"name": [data.name, first, 0], "categories": x, "values": y, **look})
        first = last + 1
    across, up = (_ticks([row[column] for row in rows]) for column in (1, 2))
    chart.set_x_axis({"name": [data.name, top + 1, 1], "label_position": "low", **across})
    chart.set_y_axis({"name": [data.name, top + 1, 2], "major_gridlines": _GRID, **up})
    return _finished(chart, [data.name, top, 0], 360, legend=True)


def bars_chart(book: Any, data: Sheet, bars: Bars) -> Any:
    stacked, top = len(bars.parts) > 1, data.row
    chart = book.add_chart({"type": "bar", "subtype": "stacked"} if stacked else {"type": "bar"})
    rows = list(zip(bars.names, *bars.parts.values(), strict=True))
    data.table(Table(bars.title, [bars.axis, *bars.parts], rows, bars.note))

    def column(k: int) -> list[Any]:
        return [data.name, top + 2, k, top + 1 + len(rows), k]

    for k, (figures, colour) in enumerate(zip(bars.parts.values(), _PARTS, strict=False), 1):
        series = {"name": [data.name, top + 1, k], "categories": column(0), "values": column(k), "gap": 50}
        if any(figure.interval for figure in figures):
            spread = column(k + 1)
            series["x_error_bars"] = {"type": "custom", "plus_values": spread, "minus_values": spread}
        elif any(figure.ends for figure in figures):
            spans = list(map(span, figures))
            series["x_error_bars"] = {
                "type": "custom",
                "plus_values": [high - value for _, value, high in spans],
                "minus_values": [value - low for low, value, _ in spans],
            }
        chart.add_series(series | {"fill": {"color": colour}})
    chart.set_y_axis({"reverse": True, "label_position": "low", "crossing": "max"})
    limits = {"min": 0, "max": 1, "num_format": "0%"} if stacked else _ticks([row[1] for row in rows])
    chart.set_x_axis({"name": [data.name, top + 1, 0], "major_gridlines": _GRID, **limits})
    return _finished(chart, [data.name, top, 0], 160 + 20 * len(rows), legend=stacked)


def _ticks(figures: list[Any]) -> dict[str, str]:
    """Thousands are grouped where the ticks are sure to be whole numbers."""
    values = [figure.value for figure in figures]
    return {"num_format": "#,##0"} if max(values) - min(values) >= 100 else {}


def _finished(chart: Any, title: list[Any], height: int, *, legend: bool) -> Any:
    chart.set_title({"name": title, "name_font": {"size": 12}})
    chart.set_legend({"position": "bottom"} if legend else {"none": True})
    chart.set_size({"width": _WIDTH, "height": height})
    return chart
