"""A line of stations and buffers, as a picture for each station, so that it wraps to any width."""

from collections.abc import Iterator
from typing import NamedTuple

from markupsafe import Markup

from interstage.presenting.figures import amount, rough
from interstage.reports.pictures.svg import FONT, LEADING, element, segment, text, text_width, wrapped
from interstage.results.evaluation import BufferResult, LineResult

_FLAG = "bottleneck"
_NARROWEST, _WIDEST_COMMON, _WIDEST = 70, 104, 190  # for a name
_ROWS = 2.5  # that a name may fill before it is given more width
_LEAST_GAP = 40.0
_PAD = 6
_TOP = 18
_TANK_WIDTH, _TANK_HEIGHT = 20, 26
_EM = FONT / 0.8  # units to an em of the text around


class _Layout(NamedTuple):
    box: float  # width of a station
    depth: float  # its height
    gap: float  # width of a buffer

    @property
    def middle(self) -> float:
        return _TOP + self.depth / 2


def line_svgs(line: LineResult, installed: LineResult, unit: str) -> list[Markup]:
    names = [station.name for station in line.stations]
    rates = [f"{rough(station.own_rate, 4)}/{unit}" for station in line.stations]
    labels = [_labels(new, old) for new, old in zip(line.buffers, installed.buffers, strict=True)]
    widths = _name_widths(names, max(_NARROWEST, *map(text_width, rates)))
    rows = list(map(wrapped, names, widths))
    gap = max([_LEAST_GAP, *(text_width(label) + _PAD for pair in labels for label in pair)])
    depth = LEADING * (max(map(len, rows)) + 1) + 3 * _PAD
    height = _TOP + max(depth, (depth + _TANK_HEIGHT) / 2 + LEADING) + 4
    pictures = []
    for k, name in enumerate(names):
        layout = _Layout(widths[k] + 2 * _PAD, depth, gap)
        flagged = bool(line.buffers and line.bottleneck and line.bottleneck.station == name)
        parts, extent = [_station(rows[k], rates[k], flagged, layout)], layout.box + 2
        told = f"{name}, the {_FLAG}" if flagged else name
        if k < len(labels):
            kind = "buffer advised" if labels[k][1] else "buffer"
            parts.append(element("g", kind, *_buffer(line.buffers[k], labels[k], layout)))
            extent += gap
            told += f", then a buffer of {labels[k][0]}"
        size = {"width": f"{extent / _EM:.3f}em", "viewBox": f"0 0 {extent:.1f} {height:.1f}"}
        pictures.append(element("svg", "", *parts, role="img", aria_label=told, **size))
    return pictures


def _labels(new: BufferResult, old: BufferResult) -> tuple[str, str]:
    return str(amount(new.size)), f"was {amount(old.size)}" * (new.size != old.size)


def _name_widths(names: list[str], least: float) -> list[float]:
    """All alike, so that rows line up, but for names that would be broken inside a word or over many rows."""
    needed = [min(max(text_width(name) / _ROWS, *map(text_width, name.split())), _WIDEST) for name in names]
    common = max([least, *(width for width in needed if width <= _WIDEST_COMMON)])
    return [max(width, common) for width in needed]


def _station(rows: list[str], rate: str, flagged: bool, layout: _Layout) -> Markup:
    x, top = 1 + layout.box / 2, layout.middle - LEADING * len(rows) / 2 + 4
    return element(
        "g",
        "station flagged" if flagged else "station",
        element("rect", "", x=1, y=_TOP, width=layout.box, height=layout.depth, rx=4),
        *[text(_FLAG, x, _TOP - 5, "flag")] * flagged,
        *(text(row, x, top + k * LEADING) for k, row in enumerate(rows)),
        text(rate, x, top + len(rows) * LEADING, "faint"),
    )


def _buffer(buffer: BufferResult, labels: tuple[str, str], layout: _Layout) -> Iterator[Markup]:
    start, end, y = layout.box + 1, layout.box + 2 + layout.gap, layout.middle
    x = (start + end) / 2
    left, top, bottom = x - _TANK_WIDTH / 2, y - _TANK_HEIGHT / 2, y + _TANK_HEIGHT / 2
    if buffer.size:
        filled = _TANK_HEIGHT * min(max((buffer.mean_level or 0) / buffer.size, 0), 1)
        yield element("rect", "content", x=left, y=bottom - filled, width=_TANK_WIDTH, height=filled)
        yield element("path", "tank", d=f"M{left:.1f} {top:.1f}v{_TANK_HEIGHT}h{_TANK_WIDTH}v-{_TANK_HEIGHT}")
        yield segment("axis", start, y, left, y)
    yield segment("axis", left + _TANK_WIDTH if buffer.size else start, y, end - 6, y)
    yield element("path", "arrow", d=f"M{end:.1f} {y:.1f}l-6 -3.5v7z")
    yield text(labels[0], x, top - 4, "strong")
    if labels[1]:
        yield text(labels[1], x, bottom + FONT + 1, "faint")
