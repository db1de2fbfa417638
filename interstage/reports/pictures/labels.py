"""Finding room for a label beside a point."""

import math
from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

Position = tuple[float, float]

_SEARCH_REACH = 40  # from the point to the furthest label that is tried
_SEARCH_STRIDE = 8
# What a label pays for each box that it covers, in units of distance from its point.
_COST_OF_TAKEN = 10_000
_COST_OF_CURVE = 25
_CURVE_BOX = 4  # the side of the boxes that cover a curve


class Box(NamedTuple):
    """An upright rectangle in a picture."""

    left: float
    top: float
    right: float
    bottom: float

    def overlaps(self, other: "Box") -> bool:
        across = self.left < other.right and other.left < self.right
        down = self.top < other.bottom and other.top < self.bottom
        return across and down

    def nearest_to(self, position: Position) -> Position:
        """The point of this box that lies nearest to `position`."""
        x, y = position
        return min(max(x, self.left), self.right), min(max(y, self.top), self.bottom)

    def moved_into(self, frame: "Box") -> "Box":
        dx = max(frame.left - self.left, 0) + min(frame.right - self.right, 0)
        dy = max(frame.top - self.top, 0) + min(frame.bottom - self.bottom, 0)
        return Box(self.left + dx, self.top + dy, self.right + dx, self.bottom + dy)


def box_around(position: Position, reach: float) -> Box:
    x, y = position
    return Box(x - reach, y - reach, x + reach, y + reach)


def boxes_along(path: Sequence[Position]) -> list[Box]:
    """Small boxes that cover the straight lines from each position to the next."""
    boxes = []
    for (x1, y1), (x2, y2) in pairwise(path):
        steps = int(math.dist((x1, y1), (x2, y2)) / _CURVE_BOX) + 1
        for k in range(steps + 1):
            centre = (x1 + (x2 - x1) * k / steps, y1 + (y2 - y1) * k / steps)
            boxes.append(box_around(centre, _CURVE_BOX / 2))
    return boxes


def place_label(
    point: Position, width: float, height: float, frame: Box, taken: list[Box], curves: list[Box]
) -> Box:
    """Find the nearest box in the frame that is clear of what is `taken` and, if it can be, of the `curves`."""
    neighbourhood = box_around(point, max(width, height) + _SEARCH_REACH)
    near_curves = [box for box in curves if neighbourhood.overlaps(box)]

    def cost(label: Box) -> float:
        covered = _COST_OF_TAKEN * sum(map(label.overlaps, taken))
        covered += _COST_OF_CURVE * sum(map(label.overlaps, near_curves))
        return covered + math.dist(point, label.nearest_to(point))

    x, y = point
    candidates = []
    for dy in range(_SEARCH_REACH, -int(height) - _SEARCH_REACH, -_SEARCH_STRIDE):
        for dx in range(_SEARCH_REACH, -int(width) - _SEARCH_REACH, -_SEARCH_STRIDE):
            candidates.append(Box(x + dx, y + dy, x + dx + width, y + dy + height).moved_into(frame))
    return min(candidates, key=cost)
