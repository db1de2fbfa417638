"""Finding room for a label beside a point."""

import math
from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

Place = tuple[float, float]

_REACH, _STRIDE = 40, 8  # of the search
_CLASH, _INK = 10_000, 25  # what it costs to cover each, in units of distance


class Box(NamedTuple):
    left: float
    top: float
    right: float
    bottom: float

    def meets(self, other: "Box") -> bool:
        across = self.left < other.right and other.left < self.right
        return across and self.top < other.bottom and other.top < self.bottom

    def nearest(self, place: Place) -> Place:
        return min(max(place[0], self.left), self.right), min(max(place[1], self.top), self.bottom)

    def moved_into(self, frame: "Box") -> "Box":
        x = max(frame.left - self.left, 0) + min(frame.right - self.right, 0)
        y = max(frame.top - self.top, 0) + min(frame.bottom - self.bottom, 0)
        return Box(self.left + x, self.top + y, self.right + x, self.bottom + y)


def around(place: Place, reach: float) -> Box:
    x, y = place
    return Box(x - reach, y - reach, x + reach, y + reach)


def trace(path: Sequence[Place]) -> list[Box]:
    """Small boxes that cover a line through the places."""
    return [
        around((a[0] + (b[0] - a[0]) * k / steps, a[1] + (b[1] - a[1]) * k / steps), 2)
        for a, b in pairwise(path)
        for steps in [int(math.dist(a, b) / 4) + 1]
        for k in range(steps + 1)
    ]


def room(place: Place, size: Place, frame: Box, taken: list[Box], ink: list[Box]) -> Box:
    """The nearest box in the frame that is clear of what is `taken` and, if it can be, of the `ink`."""
    (x, y), (width, height) = place, size
    ink = list(filter(around(place, max(size) + _REACH).meets, ink))

    def cost(box: Box) -> float:
        covered = _CLASH * sum(map(box.meets, taken)) + _INK * sum(map(box.meets, ink))
        return covered + math.dist(place, box.nearest(place))

    lefts, tops = (range(_REACH, -int(extent) - _REACH, -_STRIDE) for extent in size)
    boxes = (Box(x + dx, y + dy, x + dx + width, y + dy + height) for dy in tops for dx in lefts)
    return min((box.moved_into(frame) for box in boxes), key=cost)
