"""A line's layout, as one picture for each column of stations, so that it wraps to any width.

A lane is at the same height in every picture, so branches and the pallets' return run on from one to the next.
"""

from collections import Counter
from collections.abc import Iterator
from typing import NamedTuple

from markupsafe import Markup

from interstage.reports.charts.kinds import Box, Sketch, Store
from interstage.reports.pictures.lanes import Cell, Lanes, lanes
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

_FLAG = "bottleneck"
_NARROWEST, _WIDEST_COMMON, _WIDEST = 62, 104, 190  # for a name
_ROWS = 2.5  # that a name may fill before it is given more width
_LEAST_GAP = 40.0
_PAD = 6
_TOP = 18  # above a station, for its flag
_STRIP = 20  # above that, for each return of pallets
_TRACK = 9  # between two links that change lanes in one column
_TANK_WIDTH, _TANK_HEIGHT = 20, 26
_BELT_WIDTH, _BELT_HEIGHT = 26, 10
_EM = FONT / 0.8  # units to an em of the text around


class _Plan(NamedTuple):
    """What all the pictures share."""

    sketch: Sketch
    lanes: Lanes
    depth: float  # the height of a station
    tops: list[float]  # of the stations in each lane
    heights: list[float]  # of each return

    def top(self, cell: Cell) -> float:
        return self.tops[self.lanes.lane[cell]]

    def middle(self, cell: Cell) -> float:
        return self.top(cell) + self.depth / 2


class _Column(NamedTuple):
    """From left to right: stations up to `box`, their buffers up to `store`, quantities up to `gap`, then links."""

    number: int
    box: float
    store: float
    gap: float
    end: float


def line_svgs(sketch: Sketch) -> list[Markup]:
    looped = {k for each in sketch.returns for k in each.stations}
    placed = lanes(len(sketch.boxes), sketch.links, looped)
    needed = _name_widths(sketch.boxes)
    widths = [
        max(needed[cell.station] for cell in placed.stations if cell.column == number)
        for number in range(placed.stations[-1].column + 1)
    ]
    rows = max(
        len(_rows(box, widths[at.column])) for box, at in zip(sketch.boxes, placed.stations, strict=True)
    )
    depth = max(LEADING * rows + 3 * _PAD, _TANK_HEIGHT + 2 * _PAD)
    plan = _Plan(sketch, placed, depth, *_heights(sketch, placed, depth))
    labels = [label for store in sketch.stores for label in (store.size, store.was)]
    gap = max([_LEAST_GAP, *(text_width(label) + _PAD for label in labels)])
    return [_picture(plan, number, width + 2 * _PAD, gap) for number, width in enumerate(widths)]


def _name_widths(boxes: list[Box]) -> list[float]:
    """All alike, so that rows line up, but for names that would be broken inside a word or over many rows."""
    needed = [
        min(
            max(text_width(box.name) / _ROWS, *map(text_width, [*box.name.split(), *box.details])),
            _WIDEST,
        )
        for box in boxes
    ]
    common = max([_NARROWEST, *(width for width in needed if width <= _WIDEST_COMMON)])
    return [max(width, common) for width in needed]


def _rows(box: Box, width: float) -> list[tuple[str, str]]:
    """The text in a station, and the class of each row."""
    details = [row for detail in box.details for row in wrapped(detail, width)]
    return [(row, "") for row in wrapped(box.name, width)] + [(row, "faint") for row in details]


def _heights(sketch: Sketch, placed: Lanes, depth: float) -> tuple[list[float], list[float]]:
    """Each return runs above the lower lane of its two ends, and above the shorter returns that it overlaps."""
    ends = [
        (placed.stations[each.stations[0]], placed.stations[each.stations[-1]]) for each in sketch.returns
    ]
    above = [max(placed.lane[start], placed.lane[end]) for start, end in ends]
    strips: dict[int, int] = {}
    for k in sorted(range(len(ends)), key=lambda k: ends[k][1].column - ends[k][0].column):
        under = [
            strip
            for j, strip in strips.items()
            if above[j] == above[k]
            and ends[j][0].column <= ends[k][1].column
            and ends[k][0].column <= ends[j][1].column
        ]
        strips[k] = max(under, default=0) + 1
    tops, y = [], 0.0
    for lane in range(max(placed.lane.values()) + 1):
        y += _TOP + _STRIP * max((strips[k] for k in strips if above[k] == lane), default=0)
        tops.append(y)
        y += _lane_depth(depth)
    return tops, [tops[above[k]] - _TOP - _STRIP * (strips[k] - 1) - 3 for k in range(len(ends))]


def _lane_depth(depth: float) -> float:
    """A station, or a buffer with its label beneath."""
    return max(depth, (depth + _TANK_HEIGHT) / 2 + LEADING) + 4


def _picture(plan: _Plan, number: int, box: float, gap: float) -> Markup:
    sketch, placed = plan.sketch, plan.lanes
    here = [cell for cell in placed.stations if cell.column == number]
    steps = [step for step in placed.steps if step[0].column == number]
    tracks = _tracks(placed, steps)
    stores = [sketch.stores[cell.station] for cell in here if cell.station < len(sketch.stores)]
    quantity = max((text_width(store.quantity) for store in stores), default=0)
    start = box + 1 + gap + quantity if steps else box + 1
    column = _Column(
        number, box + 1, box + 1 + gap, start, start + _TRACK * (max(tracks.values(), default=-2) + 2) + 1
    )
    parts = [part for k in range(len(sketch.returns)) for part in _return(plan, k, column)]
    parts += [part for step in steps for part in _link(plan, step, column, tracks.get(step))]
    told = []
    for cell in here:
        station = sketch.boxes[cell.station]
        parts.append(_station(station, plan.top(cell), box, plan.depth))
        told.append(f"{station.name}, the {_FLAG}" if station.flagged else station.name)
        if steps:
            store = sketch.stores[cell.station]
            fed = " and ".join(sketch.boxes[to].name for source, to in sketch.links if source == cell.station)
            parts.append(_buffer(store, column.box, column.store, plan.middle(cell)))
            told[-1] += f", then a buffer of {store.size} that feeds {fed}"
    height = max(plan.top(cell) for step in [here, *steps] for cell in step) + _lane_depth(plan.depth)
    for back, y in zip(sketch.returns, plan.heights, strict=True):
        if placed.stations[back.stations[0]].column <= number <= placed.stations[back.stations[-1]].column:
            height = max(height, y + _PAD)
    size = {"width": f"{column.end / _EM:.3f}em", "viewBox": f"0 0 {column.end:.1f} {height:.1f}"}
    return element("svg", "", *parts, role="img", aria_label="; ".join(told), **size)


def _tracks(placed: Lanes, steps: list[tuple[Cell, Cell]]) -> dict[tuple[Cell, Cell], int]:
    """For each step that changes lanes, the upright that it takes. Steps of one fork or one join share theirs."""
    forks = Counter(start for start, _ in steps)
    junctions = {
        (start, end): (0, placed.lane[start]) if forks[start] > 1 else (1, placed.lane[end])
        for start, end in steps
        if placed.lane[start] != placed.lane[end]
    }
    order = sorted(set(junctions.values()))
    return {step: order.index(junction) for step, junction in junctions.items()}


def _link(plan: _Plan, step: tuple[Cell, Cell], column: _Column, track: int | None) -> Iterator[Markup]:
    start, end = step
    y, arrival = plan.middle(start), plan.middle(end)
    x = column.store if start.bound_for is None else 0
    turn = "" if track is None else f"H{column.gap + _TRACK * track + 2:.1f}V{arrival:.1f}"
    yield element("path", "link", d=f"M{x:.1f} {y:.1f}{turn}H{column.end:.1f}")
    if start.bound_for is None:
        store = plan.sketch.stores[start.station]
        if store.quantity:
            yield text(store.quantity, column.gap - 2, y - 4, "", "end")
    if end.bound_for is None:
        yield element("path", "arrow", d=f"M{column.end:.1f} {arrival:.1f}l-6 -3.5v7z")


def _station(box: Box, top: float, width: float, depth: float) -> Markup:
    rows = _rows(box, width - 2 * _PAD)
    x, first = 1 + width / 2, top + (depth - LEADING * (len(rows) - 1)) / 2 + 4
    return element(
        "g",
        "station flagged" if box.flagged else "station",
        element("rect", "", x=1, y=top, width=width, height=depth, rx=4),
        *[text(_FLAG, x, top - 5, "flag")] * box.flagged,
        *(text(row, x, first + k * LEADING, kind) for k, (row, kind) in enumerate(rows)),
    )


def _buffer(store: Store, start: float, end: float, y: float) -> Markup:
    """A tank that fills from the bottom, or a belt that fills from its far end."""
    width, height = (_BELT_WIDTH, _BELT_HEIGHT) if store.conveyor else (_TANK_WIDTH, _TANK_HEIGHT)
    x = (start + end) / 2
    left, right, top, bottom = x - width / 2, x + width / 2, y - height / 2, y + height / 2
    parts = [segment("axis", start, y, left, y), segment("axis", right, y, end, y)]
    if store.filled is None:
        parts = [segment("axis", start, y, end, y)]
    elif store.conveyor:
        filled = width * store.filled
        parts.append(element("rect", "content", x=right - filled, y=top, width=filled, height=height))
        parts.append(element("rect", "tank", x=left, y=top, width=width, height=height, rx=3))
    else:
        filled = height * store.filled
        parts.append(element("rect", "content", x=left, y=bottom - filled, width=width, height=filled))
        parts.append(element("path", "tank", d=f"M{left:.1f} {top:.1f}v{height}h{width}v-{height}"))
    parts.append(text(store.size, x, top - 4, "strong"))
    if store.was:
        parts.append(text(store.was, x, bottom + FONT + 1, "faint"))
    return element("g", f"buffer {store.mood}".strip(), *parts)


def _return(plan: _Plan, k: int, column: _Column) -> Iterator[Markup]:
    """The part of a return that lies in this column: up from its last station, back, and down to its first."""
    back = plan.sketch.returns[k]
    first, last = plan.lanes.stations[back.stations[0]], plan.lanes.stations[back.stations[-1]]
    if not first.column <= column.number <= last.column:
        return
    y, parts = plan.heights[k], []
    left = 5 if column.number == first.column else 0
    right = column.box - 4 if column.number == last.column else column.end
    start, end = (plan.top(cell) + plan.depth * (plan.top(cell) < y) for cell in (last, first))
    path = f"M{right:.1f} {start if column.number == last.column else y:.1f}V{y:.1f}H{left}"
    if column.number == first.column:
        path += f"V{end:.1f}"
        parts.append(element("path", "arrow", d=f"M{left} {end:.1f}l-3.5 {-6 if y < end else 6}h7z"))
        label = shortened(back.pallets, column.end - left - _PAD)
        parts.append(text(label, left + _PAD, y - 5, "strong", "start"))
    else:
        parts.append(element("path", "arrow", d=f"M{right / 2:.1f} {y:.1f}l6 -3.5v7z"))
    if column.number == first.column + 1:
        parts.append(text(shortened(back.name, column.end - _PAD), 2, y - 5, "faint", "start"))
    yield element("g", f"return {back.mood}".strip(), element("path", "link", d=path), *parts)
