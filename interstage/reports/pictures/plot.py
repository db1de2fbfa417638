"""The picture of a plot: curves and labelled marks between two axes."""

import math
from collections.abc import Iterator
from typing import NamedTuple

from markupsafe import Markup

from interstage.reports.charts.chart_types import DataPoint, Mark, Plot, Series
from interstage.reports.pictures.axes import Axis, axis, span
from interstage.reports.pictures.labels import Box, Position, box_around, boxes_along, place_label
from interstage.reports.pictures.svg import (
    FONT,
    HALF_TEXT,
    LEADING,
    classes,
    element,
    segment,
    shortened,
    text,
    text_width,
    wrapped,
)

_WIDTH = 390  # of the picture, so that two fit side by side on A4
_TOP = 10  # of the area between the axes
_BOTTOM = 210
# Beneath that area: the ends of the ticks, and the baselines of their labels and of the axis's title.
_TICK_ENDS = _BOTTOM + 4
_TICK_LABELS = _BOTTOM + 19
_X_TITLE = _BOTTOM + 36
_MARGIN_BELOW = 6
_Y_LABEL_GAP = 8  # between the area and the labels to its left
_MOST_STEPS = 7  # on an axis
_SERIES_COLOURS = 5  # that the stylesheet has; further curves take them again
_MOST_DOTS = 20  # A curve with more points is drawn as a line alone.
_DOT_RADIUS = 2.5
_MARK_RADIUS = 5
_MARK_CLEARANCE = 7  # from a mark's centre to any label
_GRID_CLEARANCE = 3  # from a label to the rule that it interrupts
_BOLD_WIDTH = 1.05  # a factor, for the name of a mark
_LEADER_FROM = 1.5 * LEADING  # A label that is further from its mark is joined to it by a line.


class _Frame(NamedTuple):
    """The area between the axes, which turns values into positions."""

    area: Box
    x_axis: Axis
    y_axis: Axis

    def x(self, value: float) -> float:
        return self.area.left + self.x_axis.share(value) * (self.area.right - self.area.left)

    def y(self, value: float) -> float:
        return self.area.bottom - self.y_axis.share(value) * (self.area.bottom - self.area.top)

    def position(self, point: DataPoint) -> Position:
        return self.x(span(point.x).value), self.y(span(point.y).value)


def plot_legend(plot: Plot) -> list[tuple[str, str]]:
    """The class and the name of each series."""
    return [(_series_class(series, k), series.name) for k, series in enumerate(plot.series)]


def _series_class(series: Series, index: int) -> str:
    if series.dashed:
        return "level"
    return f"series-{index % _SERIES_COLOURS}"


def plot_svg(plot: Plot) -> Markup:
    frame = _frame(plot)
    labels = _label_boxes(plot, frame)
    parts = [*_y_ticks(frame, labels), *_x_ticks(frame)]

    middle = (frame.area.left + frame.area.right) / 2
    x_title = wrapped(plot.x_axis, 2 * (_WIDTH - middle) - FONT)
    parts += [text(row, middle, _X_TITLE + k * LEADING) for k, row in enumerate(x_title)]
    y_title = text(shortened(plot.y_axis, _BOTTOM + _TOP), 0, 0)
    parts.append(
        element("g", "", y_title, transform=f"translate({FONT} {(_TOP + _BOTTOM) // 2}) rotate(-90)")
    )

    for k, series in enumerate(plot.series):
        parts.append(element("g", _series_class(series, k), *_curve(series, frame)))
    has_band = any(series.banded for series in plot.series)
    for mark, label in zip(plot.marks, labels, strict=True):
        parts.append(_mark(mark, label, frame, with_whisker=not has_band))
    height = _X_TITLE + LEADING * (len(x_title) - 1) + _MARGIN_BELOW
    return element("svg", "plot", *parts, viewBox=f"0 0 {_WIDTH} {height}", role="img", aria_label=plot.title)


def _frame(plot: Plot) -> _Frame:
    """Fit axes around all points, with as many ticks along the bottom as their labels have room for."""
    points = [point for series in plot.series for point in series.points]
    points += [mark.point for mark in plot.marks]
    y_axis = axis([point.y for point in points], _MOST_STEPS)
    room_for_y_axis = LEADING + FONT + max(map(text_width, y_axis.labels))
    for most_steps in range(_MOST_STEPS, 1, -1):
        x_axis = axis([point.x for point in points], most_steps)
        widest_label = max(map(text_width, x_axis.labels))
        left = max(room_for_y_axis, widest_label / 2)
        right = _WIDTH - max(widest_label / 2, FONT)
        if (right - left) / (len(x_axis.ticks) - 1) > widest_label + FONT:
            break
    return _Frame(Box(left, _TOP, right, _BOTTOM), x_axis, y_axis)


def _y_ticks(frame: _Frame, labels: list[Box]) -> Iterator[Markup]:
    """Draw a rule across the plot at each tick. It breaks off where it would cross the label of a mark."""
    for tick, tick_label in frame.y_axis.labelled_ticks():
        css_class = "grid" if tick else "axis"
        y = frame.y(tick)
        start = frame.area.left
        for label in sorted(labels):
            if label.top < y < label.bottom:
                yield segment(css_class, start, y, max(start, label.left - _GRID_CLEARANCE), y)
                start = label.right + _GRID_CLEARANCE
        yield segment(css_class, start, y, max(start, frame.area.right), y)
        yield text(tick_label, frame.area.left - _Y_LABEL_GAP, y + HALF_TEXT, "faint", "end")


def _x_ticks(frame: _Frame) -> Iterator[Markup]:
    yield segment("axis", frame.area.left, _BOTTOM, frame.area.right, _BOTTOM)
    for tick, label in frame.x_axis.labelled_ticks():
        x = frame.x(tick)
        yield segment("axis", x, _BOTTOM, x, _TICK_ENDS)
        yield text(label, x, _TICK_LABELS, "faint")


def _curve(series: Series, frame: _Frame) -> Iterator[Markup]:
    positions = [frame.position(point) for point in series.points]
    if series.banded:
        yield _band(series, frame)
    yield element("polyline", "", points=_path(positions))
    has_dots = len(positions) <= _MOST_DOTS and not series.dashed
    for point, (x, y) in zip(series.points, positions, strict=True):
        if not series.banded and (point.y.ci95 or point.y.range_ends):
            yield _whisker(point, frame)
        if has_dots:
            tooltip = element("title", "", f"{point.x}: {point.y}")
            yield element("circle", "", tooltip, cx=x, cy=y, r=_DOT_RADIUS)


def _band(series: Series, frame: _Frame) -> Markup:
    """Draw the area between the low ends of a curve's ranges and their high ends."""
    lows = []
    highs = []
    for point in series.points:
        x, _ = frame.position(point)
        low, _, high = span(point.y)
        lows.append((x, frame.y(low)))
        highs.append((x, frame.y(high)))
    return element("polygon", "band", points=_path([*lows, *reversed(highs)]))


def _path(positions: list[Position]) -> str:
    return " ".join(f"{x:.1f},{y:.1f}" for x, y in positions)


def _whisker(point: DataPoint, frame: _Frame) -> Markup:
    x, _ = frame.position(point)
    low, _, high = span(point.y)
    return segment("", x, frame.y(low), x, frame.y(high))


def _value_text(mark: Mark) -> str:
    """The second row of a mark's label. A range is left to the whisker or band: it would be too wide."""
    if mark.point.y.range:
        return mark.point.y.bare
    return str(mark.point.y)


def _label_boxes(plot: Plot, frame: _Frame) -> list[Box]:
    """Find room for the label of each mark in turn, clear of the marks and of the labels before it."""
    area = frame.area
    # A label keeps off the axes, but may reach into the top margin.
    allowed = Box(area.left + 4, area.top - 8, area.right, area.bottom - 2)
    curves = []
    for series in plot.series:
        curves += boxes_along([frame.position(point) for point in series.points])
    marks = [box_around(frame.position(mark.point), _MARK_CLEARANCE) for mark in plot.marks]
    labels: list[Box] = []
    for mark in plot.marks:
        width = _BOLD_WIDTH * max(text_width(mark.name), text_width(_value_text(mark)))
        height = 2 * LEADING + 2
        labels.append(place_label(frame.position(mark.point), width, height, allowed, marks + labels, curves))
    return labels


def _mark(mark: Mark, label: Box, frame: _Frame, *, with_whisker: bool) -> Markup:
    """Draw a square for the installed design or a dot for a changed one, with its name and value in `label`."""
    x, y = frame.position(mark.point)
    parts = []
    label_x, label_y = label.nearest_to((x, y))
    if math.dist((x, y), (label_x, label_y)) > _LEADER_FROM:
        parts.append(segment("", x, y, label_x, label_y))
    if with_whisker and mark.point.y.range_ends:
        parts.append(_whisker(mark.point, frame))
    if mark.highlight:
        parts.append(element("circle", "", cx=x, cy=y, r=_MARK_RADIUS))
    else:
        side = 2 * _MARK_RADIUS
        parts.append(element("rect", "", x=x - _MARK_RADIUS, y=y - _MARK_RADIUS, width=side, height=side))

    # The text is aligned with the side of the label that is nearer to the mark.
    if x <= (label.left + label.right) / 2:
        anchor = "start"
        text_x = label.left
    else:
        anchor = "end"
        text_x = label.right
    parts.append(text(mark.name, text_x, label.top + FONT, "strong", anchor))
    parts.append(text(_value_text(mark), text_x, label.top + FONT + LEADING, "", anchor))
    return element("g", classes("mark", mark.highlight), *parts)
