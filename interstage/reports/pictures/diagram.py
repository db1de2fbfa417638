"""A line's diagram, drawn as one picture for each column of stations, so that it wraps to any width.

A lane is at the same height in every picture, so branches and the pallets' return run on from one to the next.
"""

from collections.abc import Iterator

from markupsafe import Markup

from interstage.reports.charts.chart_types import BufferSymbol, LineDiagram, LoopSymbol, StationSymbol
from interstage.reports.pictures.geometry import (
    EDGE,
    PAD,
    TANK_HEIGHT,
    UPRIGHT_SPACING,
    DiagramColumn,
    Geometry,
    loop_ends,
    measure,
    station_rows,
)
from interstage.reports.pictures.lanes import Hop, Slot
from interstage.reports.pictures.svg import (
    FONT,
    HALF_TEXT,
    LEADING,
    classes,
    element,
    segment,
    shortened,
    text,
)

_EM = FONT / 0.8  # units of a picture to an em of the text around it, which is a little larger than its own
_TANK_WIDTH = 20
_BELT_WIDTH = 26
_BELT_HEIGHT = 10
_RETURN_INSET = 4  # from the corner of a station to where a return meets it
# From a shape or a link to the text beside it.
_SIDE_GAP = 2
_BUFFER_LABEL_GAP = 4
_LABEL_GAP = 5
# The outline of an arrowhead, from its tip.
_ARROWHEADS = {"right": "l-6 -3.5v7z", "left": "l6 -3.5v7z", "down": "l-3.5 -6h7z", "up": "l-3.5 6h7z"}


def diagram_svgs(diagram: LineDiagram) -> list[Markup]:
    geometry = measure(diagram)
    return [_column_svg(diagram, geometry, column) for column in geometry.columns]


def _column_svg(diagram: LineDiagram, geometry: Geometry, column: DiagramColumn) -> Markup:
    slots = column.stations + [slot for hop in column.hops for slot in hop]
    height = max(map(geometry.bottom_of_lane, slots))
    parts = []
    for loop, y in zip(diagram.loops, geometry.return_heights, strict=True):
        first, last = loop_ends(loop, geometry.lanes)
        if first.column <= column.number <= last.column:
            parts.append(_pallet_return(loop, y, geometry, column))
            height = max(height, y + PAD)
    for hop in column.hops:
        parts += _link(hop, diagram, geometry, column)
    for slot in column.stations:
        station = diagram.stations[slot.station]
        parts.append(_station(station, geometry.top(slot), column.station_width, geometry.station_height))
        if column.hops:
            parts.append(_buffer(diagram.buffers[slot.station], geometry.middle(slot), column))
    return element(
        "svg",
        "",
        *parts,
        role="img",
        aria_label="; ".join(_description(diagram, slot.station) for slot in column.stations),
        width=f"{column.width / _EM:.3f}em",
        viewBox=f"0 0 {column.width:.1f} {height:.1f}",
    )


def _description(diagram: LineDiagram, position: int) -> str:
    """The words that a screen reader gives for a station and its buffer."""
    station = diagram.stations[position]
    words = station.name
    if station.is_bottleneck:
        words += ", the bottleneck"
    fed = [diagram.stations[target].name for source, target in diagram.links if source == position]
    if fed:
        words += f", then a buffer of {diagram.buffers[position].size} that feeds {' and '.join(fed)}"
    return words


def _arrowhead(tip: str, direction: str) -> Markup:
    return element("path", "arrow", d=f"M{tip}{_ARROWHEADS[direction]}")


def _link(hop: Hop, diagram: LineDiagram, geometry: Geometry, column: DiagramColumn) -> Iterator[Markup]:
    """Draw a hop, from its buffer or else the column's left edge, to the right edge in the lane of its end."""
    start_y = geometry.middle(hop.start)
    end_y = geometry.middle(hop.end)
    start_x = 0.0
    quantity = ""
    if hop.start.holds_station:
        start_x = column.buffers_right
        quantity = diagram.buffers[hop.start.station].quantity
    path = f"M{start_x:.1f} {start_y:.1f}"
    if hop in column.uprights:
        upright_x = column.links_left + UPRIGHT_SPACING * column.uprights[hop] + _SIDE_GAP
        path += f"H{upright_x:.1f}V{end_y:.1f}"
    yield element("path", "link", d=f"{path}H{column.width:.1f}")
    if quantity:
        yield text(quantity, column.links_left - _SIDE_GAP, start_y - _BUFFER_LABEL_GAP, "", "end")
    if hop.end.holds_station:
        yield _arrowhead(f"{column.width:.1f} {end_y:.1f}", "right")


def _station(station: StationSymbol, top: float, width: float, height: float) -> Markup:
    centre = EDGE + width / 2
    css_class = "station"
    parts = [element("rect", "", x=EDGE, y=top, width=width, height=height, rx=4)]
    if station.is_bottleneck:
        css_class += " flagged"
        parts.append(text("bottleneck", centre, top - _LABEL_GAP, "flag"))
    rows = station_rows(station, width - 2 * PAD)
    first_baseline = top + (height - LEADING * (len(rows) - 1)) / 2 + HALF_TEXT
    for k, (row, row_class) in enumerate(rows):
        parts.append(text(row, centre, first_baseline + k * LEADING, row_class))
    return element("g", css_class, *parts)


def _buffer(buffer: BufferSymbol, y: float, column: DiagramColumn) -> Markup:
    """Draw a tank that fills from the bottom, a belt that fills from its far end, or a bare line for a hand-over."""
    width = _TANK_WIDTH
    height = TANK_HEIGHT
    if buffer.is_conveyor:
        width = _BELT_WIDTH
        height = _BELT_HEIGHT
    x = (column.buffers_left + column.buffers_right) / 2
    left = x - width / 2
    right = x + width / 2
    top = y - height / 2
    bottom = y + height / 2

    if buffer.filled is None:
        parts = [segment("axis", column.buffers_left, y, column.buffers_right, y)]
    else:
        parts = [
            segment("axis", column.buffers_left, y, left, y),
            segment("axis", right, y, column.buffers_right, y),
        ]
        if buffer.is_conveyor:
            content = width * buffer.filled
            parts.append(element("rect", "content", x=right - content, y=top, width=content, height=height))
            parts.append(element("rect", "tank", x=left, y=top, width=width, height=height, rx=3))
        else:
            content = height * buffer.filled
            parts.append(element("rect", "content", x=left, y=bottom - content, width=width, height=content))
            parts.append(element("path", "tank", d=f"M{left:.1f} {top:.1f}v{height}h{width}v-{height}"))
    parts.append(text(buffer.size, x, top - _BUFFER_LABEL_GAP, "strong"))
    if buffer.former_size:
        parts.append(text(buffer.former_size, x, bottom + FONT + 1, "faint"))
    return element("g", classes("buffer", buffer.highlight), *parts)


def _pallet_return(loop: LoopSymbol, y: float, geometry: Geometry, column: DiagramColumn) -> Markup:
    """Draw this column's part of a return, which leaves the last station, runs left at `y` and enters the first."""
    first, last = loop_ends(loop, geometry.lanes)
    right = column.width
    start_y = y
    if column.number == last.column:
        right = column.buffers_left - _RETURN_INSET
        start_y = _side_facing(y, last, geometry)
    path = f"M{right:.1f} {start_y:.1f}V{y:.1f}"

    if column.number == first.column:
        left = EDGE + _RETURN_INSET
        end_y = _side_facing(y, first, geometry)
        path += f"H{left}V{end_y:.1f}"
        pallets = shortened(loop.pallets, column.width - left - PAD)
        parts = [
            _arrowhead(f"{left} {end_y:.1f}", "down" if y < end_y else "up"),
            text(pallets, left + PAD, y - _LABEL_GAP, "strong", "start"),
        ]
    else:
        path += "H0"
        parts = [_arrowhead(f"{right / 2:.1f} {y:.1f}", "left")]
    if column.number == first.column + 1:
        parts.append(
            text(shortened(loop.name, column.width - PAD), _SIDE_GAP, y - _LABEL_GAP, "faint", "start")
        )
    return element("g", classes("return", loop.highlight), element("path", "link", d=path), *parts)


def _side_facing(y: float, slot: Slot, geometry: Geometry) -> float:
    """The height of a station's top or bottom, whichever faces a return that runs at `y`."""
    top = geometry.top(slot)
    if top < y:
        return top + geometry.station_height
    return top
