"""The measurements of a line's diagram: the heights that all its columns share, and the widths within each."""

from collections import Counter
from typing import NamedTuple

from interstage.reports.charts.chart_types import LineDiagram, LoopSymbol, StationSymbol
from interstage.reports.pictures.lanes import Hop, Lanes, Slot, lanes
from interstage.reports.pictures.svg import LEADING, text_width, wrapped

PAD = 6  # around text
EDGE = 1  # at each side of a column, so that outlines are not cut off
TANK_HEIGHT = 26
UPRIGHT_SPACING = 9  # between two links that change lanes in one column

# The widths of a station's text.
_NARROWEST_TEXT = 62
_WIDEST_COMMON_TEXT = 104  # A station that needs more does not widen the others.
_WIDEST_TEXT = 190
_NAME_ROWS = 2.5  # that a name may fill before it is given more width
_NARROWEST_BUFFER = 40.0
# From the top of a lane down: a strip for each level of pallet returns, the bottleneck's flag, and the stations.
_RETURN_STRIP = 20
_RETURN_CLEARANCE = 3  # from a return down to the bottom of its strip
_FLAG_STRIP = 18
_LANE_GAP = 4


class DiagramColumn(NamedTuple):
    """One column, which holds from left to right its stations, their buffers, any quantities, and its links."""

    number: int
    stations: list[Slot]
    hops: list[Hop]  # to the next column
    uprights: dict[Hop, int]  # for each hop that changes lanes, the number of its vertical line
    station_width: float
    buffers_left: float
    buffers_right: float
    links_left: float
    width: float


class Geometry(NamedTuple):
    """Where everything in a diagram stands."""

    lanes: Lanes
    columns: list[DiagramColumn]
    station_height: float
    lane_tops: list[float]  # of the stations in each lane
    return_heights: list[float]  # at which each loop's pallets go back

    def top(self, slot: Slot) -> float:
        return self.lane_tops[self.lanes.lane[slot]]

    def middle(self, slot: Slot) -> float:
        return self.top(slot) + self.station_height / 2

    def bottom_of_lane(self, slot: Slot) -> float:
        return self.top(slot) + _lane_height(self.station_height)


class _ReturnSpan(NamedTuple):
    """The columns that a loop's return crosses, and the lane above which it runs: the lower of its two ends'."""

    first_column: int
    last_column: int
    lane: int

    def overlaps(self, other: "_ReturnSpan") -> bool:
        shares_column = self.first_column <= other.last_column and other.first_column <= self.last_column
        return shares_column and self.lane == other.lane


def measure(diagram: LineDiagram) -> Geometry:
    looped = {station for loop in diagram.loops for station in loop.stations}
    placed = lanes(len(diagram.stations), diagram.links, looped)
    text_widths = _text_widths(diagram.stations, placed)
    buffer_width = _buffer_width(diagram)
    columns = [
        _column(diagram, placed, number, width + 2 * PAD, buffer_width)
        for number, width in enumerate(text_widths)
    ]
    most_rows = max(
        len(station_rows(station, text_widths[slot.column]))
        for station, slot in zip(diagram.stations, placed.stations, strict=True)
    )
    station_height = max(LEADING * most_rows + 3 * PAD, TANK_HEIGHT + 2 * PAD)

    spans = [_return_span(loop, placed) for loop in diagram.loops]
    levels = _return_levels(spans)
    lane_tops = _lane_tops(placed, spans, levels, station_height)
    return_heights = [
        lane_tops[span.lane] - _FLAG_STRIP - _RETURN_STRIP * (level - 1) - _RETURN_CLEARANCE
        for span, level in zip(spans, levels, strict=True)
    ]
    return Geometry(placed, columns, station_height, lane_tops, return_heights)


def station_rows(station: StationSymbol, width: float) -> list[tuple[str, str]]:
    """Each row of the text in a station, with its class."""
    rows = [(row, "") for row in wrapped(station.name, width)]
    for detail in station.details:
        rows += [(row, "faint") for row in wrapped(detail, width)]
    return rows


def loop_ends(loop: LoopSymbol, placed: Lanes) -> tuple[Slot, Slot]:
    """The slots of the first and the last station of a loop."""
    return placed.stations[loop.stations[0]], placed.stations[loop.stations[-1]]


def _text_widths(stations: list[StationSymbol], placed: Lanes) -> list[float]:
    """The width of the stations' text in each column. All are alike, but for those with an unusually long name."""
    needed = [_needed_text_width(station) for station in stations]
    usual = [width for width in needed if width <= _WIDEST_COMMON_TEXT]
    common = max([_NARROWEST_TEXT, *usual])
    widths = [common] * (placed.stations[-1].column + 1)
    for slot, width in zip(placed.stations, needed, strict=True):
        widths[slot.column] = max(widths[slot.column], width)
    return widths


def _needed_text_width(station: StationSymbol) -> float:
    """The width at which no word or detail of a station is broken, and its name takes few rows."""
    unbroken = [text_width(piece) for piece in [*station.name.split(), *station.details]]
    return min(max([text_width(station.name) / _NAME_ROWS, *unbroken]), _WIDEST_TEXT)


def _buffer_width(diagram: LineDiagram) -> float:
    """The room that every buffer gets, which is enough for the widest label of any."""
    width = _NARROWEST_BUFFER
    for buffer in diagram.buffers:
        width = max(width, text_width(buffer.size) + PAD, text_width(buffer.former_size) + PAD)
    return width


def _column(
    diagram: LineDiagram, placed: Lanes, number: int, station_width: float, buffer_width: float
) -> DiagramColumn:
    stations = [slot for slot in placed.stations if slot.column == number]
    hops = [hop for hop in placed.hops if hop.start.column == number]
    uprights = _uprights(placed, hops)
    buffers_left = station_width + EDGE
    buffers_right = buffers_left + buffer_width
    links_left = buffers_left  # The last column has no buffers.
    if hops:
        links_left = buffers_right + max(
            text_width(diagram.buffers[slot.station].quantity) for slot in stations
        )
    links_width = 0
    if uprights:  # After the last of them there must be room for an arrow.
        links_width = UPRIGHT_SPACING * (len(set(uprights.values())) + 1)
    width = links_left + links_width + EDGE
    return DiagramColumn(
        number, stations, hops, uprights, station_width, buffers_left, buffers_right, links_left, width
    )


def _uprights(placed: Lanes, hops: list[Hop]) -> dict[Hop, int]:
    """Number the vertical lines along which hops change lanes, from the left: first the forks, then the joins."""
    hops_from = Counter(hop.start for hop in hops)
    junctions = {}
    for hop in hops:
        start_lane = placed.lane[hop.start]
        end_lane = placed.lane[hop.end]
        if start_lane == end_lane:
            continue
        if hops_from[hop.start] > 1:
            junctions[hop] = ("fork", start_lane)
        else:
            junctions[hop] = ("join", end_lane)
    order = sorted(set(junctions.values()))
    return {hop: order.index(junction) for hop, junction in junctions.items()}


def _return_span(loop: LoopSymbol, placed: Lanes) -> _ReturnSpan:
    first, last = loop_ends(loop, placed)
    return _ReturnSpan(first.column, last.column, max(placed.lane[first], placed.lane[last]))


def _return_levels(spans: list[_ReturnSpan]) -> list[int]:
    """The strip above its lane, from 1, in which each return runs: above all shorter returns that it overlaps."""
    levels = [0] * len(spans)
    shortest_first = sorted(range(len(spans)), key=lambda k: spans[k].last_column - spans[k].first_column)
    for k in shortest_first:
        levels[k] = 1 + max(
            level for span, level in zip(spans, levels, strict=True) if span.overlaps(spans[k])
        )
    return levels


def _lane_tops(
    placed: Lanes, spans: list[_ReturnSpan], levels: list[int], station_height: float
) -> list[float]:
    tops = []
    y = 0.0
    for lane in range(max(placed.lane.values()) + 1):
        above = [level for span, level in zip(spans, levels, strict=True) if span.lane == lane]
        y += _FLAG_STRIP + _RETURN_STRIP * max(above, default=0)
        tops.append(y)
        y += _lane_height(station_height)
    return tops


def _lane_height(station_height: float) -> float:
    """From the top of a station to the next lane, with room for a buffer that has a label beneath it."""
    return max(station_height, (station_height + TANK_HEIGHT) / 2 + LEADING) + _LANE_GAP
