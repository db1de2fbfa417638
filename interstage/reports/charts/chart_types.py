"""The content of each type of chart, apart from how a page or a workbook draws it."""

from collections.abc import Mapping, Sequence
from typing import Literal, NamedTuple

from interstage.presenting.figures import Figure

# How a part of a chart stands out, and its class in the stylesheet: not at all if it is as installed, as "advised"
# if it is a recommended change, and as "changed" if it is any other change.
Highlight = Literal["", "advised", "changed"]


class DataPoint(NamedTuple):
    x: Figure
    y: Figure


class Series(NamedTuple):
    """One curve of a plot."""

    name: str
    points: Sequence[DataPoint]
    dashed: bool = False  # for a level to compare with
    banded: bool = False  # whether the ranges of its points are joined into a band, in place of whiskers


class Mark(NamedTuple):
    """A single point of a plot, which is labelled with its name and its value."""

    name: str
    point: DataPoint
    highlight: Highlight = ""


class Plot(NamedTuple):
    """Curves and marks between two axes."""

    title: str
    x_axis: str  # its title, with its unit
    y_axis: str
    series: Sequence[Series]
    marks: Sequence[Mark] = ()
    note: str = ""


class BarChart(NamedTuple):
    """A bar for each name. If there are several parts, they are shares of a whole, and are stacked."""

    title: str
    axis: str
    names: Sequence[str]
    parts: Mapping[str, Sequence[Figure]]  # for each part, a figure for each name
    note: str = ""
    kinds: Sequence[str] = ()  # for each name, how its time was counted, which gives its bar a colour

    @property
    def is_stacked(self) -> bool:
        return len(self.parts) > 1


class StationSymbol(NamedTuple):
    """A station in a diagram of a line."""

    name: str
    details: Sequence[str] = ()
    is_bottleneck: bool = False


class BufferSymbol(NamedTuple):
    """A buffer in a diagram of a line."""

    size: str
    former_size: str = ""  # such as "was 20"
    filled: float | None = 0.0  # on average, from 0 to 1. None for a hand-over, which holds nothing
    is_conveyor: bool = False
    quantity: str = ""  # that an assembly takes from it
    highlight: Highlight = ""


class LoopSymbol(NamedTuple):
    """The way back of a loop's pallets in a diagram of a line."""

    name: str
    pallets: str
    stations: Sequence[int]  # that the pallets pass, in order
    highlight: Highlight = ""


class LineDiagram(NamedTuple):
    """The layout of a line. Buffer i is the one after station i."""

    title: str
    stations: list[StationSymbol]
    buffers: list[BufferSymbol]
    links: list[tuple[int, int]]  # from a station's buffer to a later station
    loops: list[LoopSymbol]
    note: str = ""

    @property
    def is_branched(self) -> bool:
        return any(target != source + 1 for source, target in self.links)


class StationTimeline(NamedTuple):
    """A station and the buffer after it, through even steps of time."""

    name: str
    idle: Sequence[Sequence[float]]  # in each step, the shares of time down, starved and blocked
    levels: Sequence[float] = ()  # in each step, how full the buffer is, from 0 to 1
    buffer_size: str = ""
    highlight: Highlight = ""


class ShiftRun(NamedTuple):
    """How one design got through a shift."""

    title: str
    stations: Sequence[StationTimeline]


class ShiftChart(NamedTuple):
    """Several designs of one line in the same shift, one above the other."""

    title: str
    axis: str
    length: Figure  # in the unit of the axis
    runs: Sequence[ShiftRun]
    note: str = ""


class StateLane(NamedTuple):
    """A machine of a stop log, through even steps of time."""

    name: str
    shares: Mapping[str, Sequence[float]]  # for each state, its share of each step
    down: Figure  # the share of the working time in failure


class StateChart(NamedTuple):
    """The machines of a stop log over one stretch of time, one above the other."""

    title: str
    lanes: Sequence[StateLane]
    ticks: Sequence[tuple[float, str]]  # how far along each lies, from 0 to 1, and its label
    note: str = ""
