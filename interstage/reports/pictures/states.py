"""The lanes of a stop log's machines. They stretch to any width and height, and hold no text."""

from itertools import groupby

import numpy as np
from markupsafe import Markup

from interstage.reports.charts.chart_types import StateChart, StateLane
from interstage.reports.pictures.svg import FONT, element, text

# The name of each state in the legend. Those of the working time rise from the floor of a lane in this order.
_RISING = {
    "failure": "Failure",
    "waiting": "Waiting",
    "planned": "Planned",
    "running": "Running",
    "unlogged": "Working time with nothing logged",
}
# These hang from its ceiling.
_HANGING = {
    "failure_outside": "Failure outside the working time",
    "other_outside": "Other rows outside it",
}
_NAMES = _RISING | _HANGING
_HEIGHT = 24  # A share is drawn to the nearest whole unit of it, which keeps the file small.
_TRACE = 1e-7  # of a step. A smaller share is an error of rounding.
_LAST_LABEL = 0.97  # of the axis. A label further along would stand under the column of figures.


def state_legend(chart: StateChart) -> list[tuple[str, str]]:
    """The class and the name of each state that the chart shows."""
    legend = []
    for state, name in _NAMES.items():
        if any(max(lane.shares[state]) > _TRACE for lane in chart.lanes):
            legend.append((state, name))
    return legend


def state_lane_svg(lane: StateLane, chart: StateChart) -> Markup:
    steps = len(lane.shares["failure"])
    grid = "".join(f"M{steps * along:.1f} 0V{_HEIGHT}" for along, _ in chart.ticks)
    return element(
        "svg",
        "lane",
        element("path", "grid", d=grid),
        *_stack(lane, list(_RISING), base=_HEIGHT),
        *_stack(lane, list(_HANGING), base=0),
        role="img",
        aria_label=f"{lane.name}: in failure for {lane.down} of the working time",
        viewBox=f"0 0 {steps} {_HEIGHT}",
        preserveAspectRatio="none",
    )


def _stack(lane: StateLane, states: list[str], base: int) -> list[Markup]:
    """Stack states from the floor or the ceiling. Each is drawn from the `base`, behind those that come before it.

    A state that is there at all gets a unit of height, so that a short stop in a long step can be seen.
    """
    shares = np.array([lane.shares[state] for state in states])
    reached = np.zeros(shares.shape[1], dtype=int)
    areas = []
    for state, own, stacked in zip(states, shares, shares.cumsum(axis=0), strict=True):
        is_there = own > _TRACE
        if not is_there.any():
            continue
        wanted = np.maximum(np.rint(_HEIGHT * stacked).astype(int), reached + 1)
        heights = np.where(is_there, np.minimum(wanted, _HEIGHT), 0)
        reached = np.maximum(reached, heights)
        edges = np.abs(base - np.trim_zeros(heights, "b")).tolist()  # A PDF shows an empty tail as a line.
        outline = "".join(f"V{edge}h{len(list(steps))}" for edge, steps in groupby(edges))
        areas.append(element("path", state, d=f"M0 {base}{outline}V{base}z"))
    return areas[::-1]


def calendar_axis_svg(chart: StateChart) -> Markup:
    labels = [
        text(label, f"{100 * along:.2f}%", FONT, "faint")
        for along, label in chart.ticks
        if along <= _LAST_LABEL
    ]
    return element("svg", "bar", *labels, aria_hidden="true")
