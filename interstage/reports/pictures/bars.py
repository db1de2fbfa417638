"""Horizontal bars. Their lengths are percentages, so they stretch to any width while their text keeps its size."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from markupsafe import Markup

from interstage.presenting.figures import Figure, share
from interstage.reports.charts.chart_types import BarChart
from interstage.reports.pictures.axes import Axis, axis, span
from interstage.reports.pictures.svg import LEADING, element, segment, text, text_width

_HEIGHT = 20  # of a bar's row
_BAR_INSET = 3  # above and below the bar
_WHISKER_INSET = 6  # above and below the caps of its whisker
_MOST_STEPS = 5
_WIDEST_LABEL = 46  # that has room on a phone, with that many steps
_STEPS_FOR_WIDE_LABELS = 2


class DrawnBars(NamedTuple):
    """The pieces of a bar chart, which the page lays out in a grid."""

    rows: list[tuple[str, Markup, Figure]]  # name, bar, and the figure to print beside it
    scale: Markup
    legend: list[tuple[str, str]]  # the class and the name of each part


def drawn_bars(chart: BarChart) -> DrawnBars:
    scale = _scale(chart)
    rows = []
    for k, name in enumerate(chart.names):
        by_part = {part: figures[k] for part, figures in chart.parts.items()}
        first = next(iter(by_part.values()))
        shapes = _bar(by_part, scale)
        if chart.kinds:
            shapes = _single_bar(first, scale, _kind_class(chart.kinds[k]))
        tooltip = element("title", "", ", ".join(f"{part} {figure}" for part, figure in by_part.items()))
        rows.append((name, element("svg", "bar", tooltip, *shapes, height=_HEIGHT, role="img"), first))
    ticks = [
        text(label, _percent(scale.share(tick)), LEADING, "faint") for tick, label in scale.labelled_ticks()
    ]
    legend = [(_kind_class(kind), kind) for kind in dict.fromkeys(chart.kinds)]
    if chart.is_stacked:
        legend = [(part.lower(), part) for part in chart.parts]
    return DrawnBars(rows, element("svg", "bar", *ticks, height=_HEIGHT, aria_hidden="true"), legend)


def _kind_class(kind: str) -> str:
    return kind.lower().replace(" ", "_")


def _scale(chart: BarChart) -> Axis:
    if chart.is_stacked:
        return axis([share(0, decimals=0), share(1, decimals=0)], _MOST_STEPS)
    (figures,) = chart.parts.values()
    return _scale_through_zero(figures)


def _scale_through_zero(figures: Sequence[Figure]) -> Axis:
    zero = figures[0].without_spread._replace(value=0)
    scale = axis([*figures, zero], _MOST_STEPS)
    if max(map(text_width, scale.labels)) > _WIDEST_LABEL:
        return axis([*figures, zero], _STEPS_FOR_WIDE_LABELS)
    return scale


def _percent(fraction: float) -> str:
    return f"{100 * fraction:.2f}%"


def _block(css_class: str, start: float, end: float) -> Markup:
    width = _percent(max(end - start, 0))
    return element(
        "rect", css_class, x=_percent(start), y=_BAR_INSET, width=width, height=_HEIGHT - 2 * _BAR_INSET
    )


def _bar(by_part: dict[str, Figure], scale: Axis) -> Iterator[Markup]:
    if len(by_part) > 1:
        return _stacked_bar(by_part)
    (figure,) = by_part.values()
    return _single_bar(figure, scale)


def _stacked_bar(by_part: dict[str, Figure]) -> Iterator[Markup]:
    start = 0.0
    for part, figure in by_part.items():
        end = start + span(figure).value
        yield _block(part.lower(), start, end)
        start = end


def _single_bar(figure: Figure, scale: Axis, css_class: str = "working") -> Iterator[Markup]:
    """Draw the grid, a bar from zero, which has the colour of down if it is negative, and its whisker."""
    for tick in scale.ticks:
        x = _percent(scale.share(tick))
        yield segment("grid" if tick else "axis", x, 0, x, _HEIGHT)
    low, value, high = map(scale.share, span(figure))
    zero = scale.share(0)
    if value >= zero:
        yield _block(css_class, zero, value)
    else:
        yield _block("down", value, zero)
    if figure.ci95 or figure.range_ends:
        yield segment("whisker", _percent(low), _HEIGHT / 2, _percent(high), _HEIGHT / 2)
        for x in (_percent(low), _percent(high)):
            yield segment("whisker", x, _WHISKER_INSET, x, _HEIGHT - _WHISKER_INSET)
