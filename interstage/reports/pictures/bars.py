"""Horizontal bars. Their lengths are percentages, so they stretch to any width while their text keeps its size."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from markupsafe import Markup

from interstage.presenting.figures import Figure
from interstage.reports.charts.kinds import Bars
from interstage.reports.pictures.axes import Axis, axis, span
from interstage.reports.pictures.svg import LEADING, element, segment, text, text_width

_HEIGHT = 20
_TICK_ROOM = 46  # pixels, with five steps on a phone


class DrawnBars(NamedTuple):
    rows: list[tuple[str, Markup, Figure]]  # name, bar, and the figure to print beside it
    scale: Markup
    legend: list[tuple[str, str]]  # the class and the name of each part


def bars_svg(bars: Bars) -> DrawnBars:
    first, *others = bars.parts.values()
    if others:
        scale = axis([Figure(0, percent=True), Figure(1, percent=True)], 5)
    else:
        spanned = [*first, first[0].alone._replace(value=0)]
        scale = axis(spanned, 5)
        if max(map(text_width, scale.labels)) > _TICK_ROOM:
            scale = axis(spanned, 2)
    rows = []
    for name, figures in zip(bars.names, zip(first, *others, strict=True), strict=True):
        told = ", ".join(f"{part} {figure}" for part, figure in zip(bars.parts, figures, strict=True))
        shapes = _stacked(list(bars.parts), figures) if others else _single(figures[0], scale)
        bar = element("svg", "bar", element("title", "", told), *shapes, height=_HEIGHT, role="img")
        rows.append((name, bar, figures[0]))
    ticks = [
        text(label, _percent(scale.share(tick)), LEADING, "faint") for tick, label in zip(*scale, strict=True)
    ]
    legend = [(part.lower(), part) for part in bars.parts if others]
    return DrawnBars(rows, element("svg", "bar", *ticks, height=_HEIGHT, aria_hidden="true"), legend)


def _percent(share: float) -> str:
    return f"{100 * share:.2f}%"


def _block(kind: str, start: float, end: float) -> Markup:
    width = _percent(max(end - start, 0))
    return element("rect", kind, x=_percent(start), y=3, width=width, height=_HEIGHT - 6)


def _stacked(parts: list[str], figures: Sequence[Figure]) -> Iterator[Markup]:
    start = 0.0
    for part, figure in zip(parts, figures, strict=True):
        end = start + span(figure)[1]
        yield _block(part.lower(), start, end)
        start = end


def _single(figure: Figure, scale: Axis) -> Iterator[Markup]:
    for tick in scale.ticks:
        at = _percent(scale.share(tick))
        yield segment("grid" if tick else "axis", at, 0, at, _HEIGHT)
    low, value, high = map(scale.share, span(figure))
    zero = scale.share(0)
    yield _block("working", zero, value) if value >= zero else _block("down", value, zero)
    if figure.ci95 or figure.ends:
        ends = _percent(low), _percent(high)
        yield segment("whisker", ends[0], _HEIGHT / 2, ends[1], _HEIGHT / 2)
        yield from (segment("whisker", end, 6, end, _HEIGHT - 6) for end in ends)
