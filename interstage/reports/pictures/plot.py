"""Curves between two axes."""

import math
from collections.abc import Iterator
from typing import NamedTuple

from markupsafe import Markup

from interstage.reports.charts.kinds import Mark, Plot, Series, Spot
from interstage.reports.pictures.axes import Axis, axis, span
from interstage.reports.pictures.labels import Box, Place, around, room, trace
from interstage.reports.pictures.svg import (
    FONT,
    LEADING,
    element,
    segment,
    shortened,
    text,
    text_width,
    wrapped,
)

_WIDTH = 390
_TOP, _BOTTOM = 10, 210
_MOST_STEPS = 7
_MOST_DOTS = 20


class _Frame(NamedTuple):
    box: Box
    x: Axis
    y: Axis

    def across(self, value: float) -> float:
        return self.box.left + self.x.share(value) * (self.box.right - self.box.left)

    def down(self, value: float) -> float:
        return self.box.bottom - self.y.share(value) * (self.box.bottom - self.box.top)

    def place(self, spot: Spot) -> Place:
        return self.across(span(spot[0])[1]), self.down(span(spot[1])[1])


def legend(plot: Plot) -> list[tuple[str, str]]:
    """The class and the name of each series."""
    return [("level" if each.dashed else f"series-{k}", each.name) for k, each in enumerate(plot.series)]


def plot_svg(plot: Plot) -> Markup:
    frame = _frame(plot)
    boxes = _label_boxes(plot, frame)
    middle = (frame.box.left + frame.box.right) / 2
    x_title = wrapped(plot.x_axis, 2 * (_WIDTH - middle) - FONT)
    turned = f"translate({FONT} {(_TOP + _BOTTOM) // 2}) rotate(-90)"
    return element(
        "svg",
        "plot",
        *_grid(frame, boxes),
        *(text(row, middle, _BOTTOM + 36 + k * LEADING) for k, row in enumerate(x_title)),
        element("g", "", text(shortened(plot.y_axis, _BOTTOM + _TOP), 0, 0), transform=turned),
        *(
            element("g", kind, *_curve(series, frame))
            for (kind, _), series in zip(legend(plot), plot.series, strict=True)
        ),
        *(_mark(mark, box, frame) for mark, box in zip(plot.marks, boxes, strict=True)),
        viewBox=f"0 0 {_WIDTH} {_BOTTOM + 28 + LEADING * len(x_title)}",
        role="img",
        aria_label=plot.title,
    )


def _frame(plot: Plot) -> _Frame:
    """With as many ticks along the bottom as have room."""
    spots = [spot for series in plot.series for spot in series.points] + [mark.spot for mark in plot.marks]
    y = axis([spot[1] for spot in spots], _MOST_STEPS)
    for most in range(_MOST_STEPS, 1, -1):
        x = axis([spot[0] for spot in spots], most)
        widest = max(map(text_width, x.labels))
        left = max(LEADING + FONT + max(map(text_width, y.labels)), widest / 2)
        right = _WIDTH - max(widest / 2, FONT)
        if (right - left) / (len(x.ticks) - 1) > widest + FONT:
            break
    return _Frame(Box(left, _TOP, right, _BOTTOM), x, y)


def _grid(frame: _Frame, labels: list[Box]) -> Iterator[Markup]:
    """Its rules break off at the labels."""
    left, _, right, bottom = frame.box
    for tick, label in zip(*frame.y, strict=True):
        y = frame.down(tick)
        gaps = [
            x for box in sorted(labels) if box.top < y < box.bottom for x in (box.left - 3, box.right + 3)
        ]
        for start, end in zip([left, *gaps[1::2]], [*gaps[::2], right], strict=True):
            yield segment("grid" if tick else "axis", start, y, max(start, end), y)
        yield text(label, left - 8, y + 4, "faint", "end")
    yield segment("axis", left, bottom, right, bottom)
    for tick, label in zip(*frame.x, strict=True):
        x = frame.across(tick)
        yield segment("axis", x, bottom, x, bottom + 4)
        yield text(label, x, bottom + 19, "faint")


def _curve(series: Series, frame: _Frame) -> Iterator[Markup]:
    places = list(map(frame.place, series.points))
    yield element("polyline", "", points=" ".join(f"{x:.1f},{y:.1f}" for x, y in places))
    for (x, y), (along, figure) in zip(places, series.points, strict=True):
        if figure.ci95 or figure.ends:
            low, _, high = map(frame.down, span(figure))
            yield segment("", x, low, x, high)
        if len(places) <= _MOST_DOTS and not series.dashed:
            yield element("circle", "", element("title", "", f"{along}: {figure}"), cx=x, cy=y, r=2.5)


def _rows(mark: Mark) -> tuple[str, str]:
    return mark.name, mark.spot[1].bare if mark.spot[1].range else str(mark.spot[1])


def _label_boxes(plot: Plot, frame: _Frame) -> list[Box]:
    left, top, right, bottom = frame.box
    inside = Box(left + 4, top - 8, right, bottom - 2)
    ink = [box for series in plot.series for box in trace(list(map(frame.place, series.points)))]
    taken = [around(frame.place(mark.spot), 7) for mark in plot.marks]
    for mark in plot.marks:
        size = 1.05 * max(map(text_width, _rows(mark))), 2 * LEADING + 2
        taken.append(room(frame.place(mark.spot), size, inside, taken, ink))
    return taken[len(plot.marks) :]


def _mark(mark: Mark, box: Box, frame: _Frame) -> Markup:
    x, y = place = frame.place(mark.spot)
    leader = [segment("", *place, *box.nearest(place))] * (
        math.dist(place, box.nearest(place)) > 1.5 * LEADING
    )
    dot = element("circle", "", cx=x, cy=y, r=5)
    square = element("rect", "", x=x - 5, y=y - 5, width=10, height=10)
    anchor, at = ("start", box.left) if 2 * x <= box.left + box.right else ("end", box.right)
    name, figure = _rows(mark)
    low, _, high = span(mark.spot[1])
    return element(
        "g",
        f"mark {mark.mood}".strip(),
        *leader,
        *[segment("", x, frame.down(low), x, frame.down(high))] * bool(mark.spot[1].ends),
        dot if mark.mood else square,
        text(name, at, box.top + FONT, "strong", anchor),
        text(figure, at, box.top + FONT + LEADING, "", anchor),
    )
