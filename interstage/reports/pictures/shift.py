"""Stations' states and buffers' levels through a shift. The pictures stretch to any width, and hold no text."""

from collections.abc import Sequence
from itertools import groupby

from markupsafe import Markup

from interstage.reports.charts.chart_types import ShiftChart, StationTimeline
from interstage.reports.pictures.axes import axis
from interstage.reports.pictures.svg import FONT, classes, element, text

_IDLE_STATES = ("down", "starved", "blocked")
# From the top down. A share is drawn to the nearest whole unit of height, which keeps the file small.
_STATES_HEIGHT = 12
_GAP = 2
_LEVEL_HEIGHT = 16
_HEIGHT = _STATES_HEIGHT + _GAP + _LEVEL_HEIGHT
_MOST_STEPS = 8  # on the axis of time
_ROUNDING = 1e-9


def timeline_svg(station: StationTimeline) -> Markup:
    """Draw a station's states above the level of its buffer.

    Within a step of time the states are stacked, so that a short stop shows as a low mark. Each is drawn from the
    floor of the strip, the highest first, so that those beneath cover its lower part.
    """
    steps = len(station.idle)
    parts = [element("rect", "running", width=steps, height=_STATES_HEIGHT)]
    for k in reversed(range(len(_IDLE_STATES))):
        stacked = [sum(shares[: k + 1]) for shares in station.idle]
        parts.append(_area(_IDLE_STATES[k], stacked, _STATES_HEIGHT, _STATES_HEIGHT))
    if station.levels:
        parts.append(element("rect", "room", y=_HEIGHT - _LEVEL_HEIGHT, width=steps, height=_LEVEL_HEIGHT))
        parts.append(_area(classes("buffer", station.highlight), station.levels, _HEIGHT, _LEVEL_HEIGHT))
    return element(
        "svg",
        "track",
        *parts,
        role="img",
        aria_label=_description(station),
        viewBox=f"0 0 {steps} {_HEIGHT}",
        preserveAspectRatio="none",
    )


def _description(station: StationTimeline) -> str:
    """The words that a screen reader gives in place of the picture."""
    means = []
    for k, state in enumerate(_IDLE_STATES):
        mean = sum(shares[k] for shares in station.idle) / len(station.idle)
        means.append(f"{state} {mean:.0%}")
    return f"{station.name}: {', '.join(means)}"


def _area(css_class: str, shares: Sequence[float], floor: int, height: int) -> Markup:
    """Fill each step of time from the `floor` up to its share of the `height`."""
    levels = [round(height * min(max(share, 0), 1)) for share in shares]
    outline = "".join(f"V{floor - level}h{len(list(steps))}" for level, steps in groupby(levels))
    return element("path", css_class, d=f"M0 {floor}{outline}V{floor}z")


def time_axis_svg(chart: ShiftChart) -> Markup:
    length = chart.length.value or 1
    scale = axis([chart.length._replace(value=0), chart.length], _MOST_STEPS)
    ticks = [
        text(label, f"{100 * tick / length:.2f}%", FONT, "faint")
        for tick, label in scale.labelled_ticks()
        if tick <= length * (1 + _ROUNDING)
    ]
    return element("svg", "bar", *ticks, aria_hidden="true")
