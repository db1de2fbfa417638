"""Stations' states and buffers' levels through time. The pictures stretch to any width, and hold no text."""

from collections.abc import Sequence
from itertools import accumulate, groupby

from markupsafe import Markup

from interstage.reports.charts.kinds import Shifts, Track
from interstage.reports.pictures.axes import axis
from interstage.reports.pictures.svg import LEADING, element, text

_STATES = ("down", "starved", "blocked")
# Heights. A share is drawn to the nearest whole one, which keeps the file small.
_STRIP, _GAP, _LEVEL = 12, 2, 16
_MOST_TICKS = 8


def track_svg(track: Track) -> Markup:
    """Within a step of time the states are stacked, so that a short stop shows as a low mark."""
    steps, bottom = len(track.idle), _STRIP + _GAP + _LEVEL
    stacked = list(zip(*(accumulate(shares) for shares in track.idle), strict=True))
    parts = [element("rect", "running", width=steps, height=_STRIP)]
    parts += [_area(state, shares, _STRIP, _STRIP) for state, shares in zip(_STATES, stacked, strict=True)][
        ::-1
    ]
    if track.levels:
        parts.append(element("rect", "room", y=bottom - _LEVEL, width=steps, height=_LEVEL))
        parts.append(_area(f"buffer {track.mood}".strip(), track.levels, bottom, _LEVEL))
    means = [sum(shares) / steps for shares in zip(*track.idle, strict=True)]
    lost = ", ".join(f"{state} {mean:.0%}" for state, mean in zip(_STATES, means, strict=True))
    box = {"viewBox": f"0 0 {steps} {bottom}", "preserveAspectRatio": "none"}
    return element("svg", "track", *parts, role="img", aria_label=f"{track.name}: {lost}", **box)


def _area(kind: str, shares: Sequence[float], base: int, height: int) -> Markup:
    heights = (round(height * min(max(share, 0), 1)) for share in shares)
    outline = "".join(f"V{base - level}h{len(list(run))}" for level, run in groupby(heights))
    return element("path", kind, d=f"M0 {base}{outline}V{base}z")


def time_svg(chart: Shifts) -> Markup:
    length = chart.length.value or 1
    scale = axis([chart.length._replace(value=0), chart.length], _MOST_TICKS)
    ticks = [
        text(label, f"{100 * tick / length:.2f}%", LEADING - 2, "faint")
        for tick, label in zip(*scale, strict=True)
        if tick <= length * (1 + 1e-9)
    ]
    return element("svg", "bar", *ticks, aria_hidden="true")
