"""Finding room for a label beside a point."""

import math
from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

Place = tuple[float, float]

_GAPS = (9, 18, 30)
_SIDES = ((1, 1), (0, 1), (0, -1), (1, 0), (-1, -1), (1, -1), (-1, 1), (-1, 0))  # best first; y runs down
_CLASH = 1000


class Box(NamedTuple):
    left: float
    top: float
    right: float
    bottom: float

    def meets(self, other: "Box") -> bool:
        across = self.left < other.right and other.left < self.right
        return across and self.top < other.bottom and other.top < self.bottom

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


def room(place: Place, width: float, height: float, frame: Box, taken: list[Box], ink: list[Box]) -> Box:
    """The nearest box in the frame that is clear of what is `taken` and, if it can be, of the `ink`."""
    boxes = []
    for gap in _GAPS:
        for across, down in _SIDES:
            left = place[0] - width / 2 + across * (gap + width / 2)
            top = place[1] - height / 2 + down * (gap + height / 2)
            boxes.append(Box(left, top, left + width, top + height).moved_into(frame))
    return min(boxes, key=lambda box: _CLASH * sum(map(box.meets, taken)) + sum(map(box.meets, ink)))
