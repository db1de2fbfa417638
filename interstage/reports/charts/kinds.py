"""Charts in no particular medium."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

from interstage.presenting.figures import Figure

Spot = tuple[Figure, Figure]


class Series(NamedTuple):
    name: str
    points: Sequence[Spot]
    dashed: bool = False  # a level to compare with


class Mark(NamedTuple):
    name: str
    spot: Spot
    advised: bool = False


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
