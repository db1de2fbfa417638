"""Curves between two axes."""

from collections.abc import Iterator
from typing import NamedTuple

from markupsafe import Markup

from interstage.reports.charts import Plot, Series, Spot
from interstage.reports.pictures.axes import Axis, axis, span
from interstage.reports.pictures.labels import Box, Place, around, room, trace
from interstage.reports.pictures.svg import FONT, LEADING, element, segment, text, text_width, wrapped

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
    middle = (frame.box.left + frame.box.right) / 2
    x_title = wrapped(plot.x_axis, 2 * (_WIDTH - middle) - FONT)
    turned = f"translate({FONT} {(_TOP + _BOTTOM) // 2}) rotate(-90)"
    return element(
        "svg",
        "plot",
        *_grid(frame),
        *(text(row, middle, _BOTTOM + 36 + k * LEADING) for k, row in enumerate(x_title)),
        element("g", "", text(plot.y_axis, 0, 0), transform=turned),
        *(
            element("g", kind, *_curve(series, frame))
            for (kind, _), series in zip(legend(plot), plot.series, strict=True)
        ),
        *_marks(plot, frame),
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


def _grid(frame: _Frame) -> Iterator[Markup]:
    left, _, right, bottom = frame.box
    for tick, label in zip(*frame.y, strict=True):
        y = frame.down(tick)
        yield segment("grid" if tick else "axis", left, y, right, y)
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
        if figure.ci95:
            low, _, high = map(frame.down, span(figure))
            yield segment("", x, low, x, high)
        if len(places) <= _MOST_DOTS and not series.dashed:
            yield element("circle", "", element("title", "", f"{along}: {figure}"), cx=x, cy=y, r=2.5)


def _marks(plot: Plot, frame: _Frame) -> Iterator[Markup]:
    ink = [box for series in plot.series for box in trace(list(map(frame.place, series.points)))]
    taken = [around(frame.place(mark.spot), 7) for mark in plot.marks]
    for mark in plot.marks:
        (x, y), rows = frame.place(mark.spot), (mark.name, str(mark.spot[1]))
        box = room((x, y), 1.1 * max(map(text_width, rows)), 2 * LEADING + 2, frame.box, taken, ink)
        taken.append(box)
        anchor, at = "middle", (box.left + box.right) / 2
        if not box.left < x < box.right:
            anchor, at = ("start", box.left) if x <= box.left else ("end", box.right)
        yield element(
            "g",
            "mark advised" if mark.advised else "mark",
            element("circle", "", cx=x, cy=y, r=5.5)
            if mark.advised
            else element("rect", "", x=x - 4.5, y=y - 4.5, width=9, height=9),
            text(rows[0], at, box.top + FONT, "strong", anchor),
            text(rows[1], at, box.top + FONT + LEADING, "", anchor),
        )
