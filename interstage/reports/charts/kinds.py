"""Charts in no particular medium."""

from collections.abc import Mapping, Sequence
from typing import Literal, NamedTuple

from interstage.presenting.figures import Figure

Spot = tuple[Figure, Figure]
Mood = Literal["", "advised", "changed"]  # as installed, or a change that is or is not recommended


class Series(NamedTuple):
    name: str
    points: Sequence[Spot]
    dashed: bool = False  # a level to compare with


class Mark(NamedTuple):
    name: str
    spot: Spot
    mood: Mood = ""


class Plot(NamedTuple):
    title: str
    x_axis: str  # with its unit
    y_axis: str
    series: Sequence[Series]
    marks: Sequence[Mark] = ()
    note: str = ""


class Bars(NamedTuple):
    """A bar for each name. Several parts are shares of a whole, and are stacked."""

    title: str
    axis: str
    names: Sequence[str]
    parts: Mapping[str, Sequence[Figure]]
    note: str = ""


class Box(NamedTuple):
    """A station in a drawing of the line."""

    name: str
    details: Sequence[str] = ()
    flagged: bool = False  # as the bottleneck


class Store(NamedTuple):
    """The buffer after it."""

    size: str
    was: str = ""
    filled: float | None = 0.0  # on average, from 0 to 1. None for a hand-over, which holds nothing
    conveyor: bool = False
    quantity: str = ""  # that an assembly takes from it
    mood: Mood = ""


class Return(NamedTuple):
    """The way back of a loop's pallets."""

    name: str
    pallets: str
    stations: Sequence[int]  # that the pallets pass, in order
    mood: Mood = ""


class Sketch(NamedTuple):
    title: str
    boxes: list[Box]
    stores: list[Store]
    links: list[tuple[int, int]]  # from a station's buffer to a later station
    returns: list[Return]
    note: str = ""

    @property
    def is_row(self) -> bool:
        return all(target == source + 1 for source, target in self.links)


class Track(NamedTuple):
    """A station and the buffer after it, through even steps of time."""

    name: str
    idle: Sequence[Sequence[float]]  # in each step, the shares of time down, starved and blocked
    levels: Sequence[float] = ()  # over its size
    size: str = ""
    mood: Mood = ""


class Course(NamedTuple):
    """How one design got through a shift."""

    title: str
    tracks: Sequence[Track]


class Shifts(NamedTuple):
    title: str
    axis: str
    length: Figure  # in the unit of the axis
    courses: Sequence[Course]
    note: str = ""
