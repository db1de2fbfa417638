"""Where each station of a line stands in its drawing: a column, and a lane across the columns.

Material moves one column to the right at each step, and a station stands as far right as its customers allow, so
that a branch ends just before the station that it feeds. A link that skips columns passes through a `Cell` of
its own in each. The main row is lane 0, and each branch takes the first lane beneath all else in its columns.
"""

from collections import defaultdict
from collections.abc import Collection, Sequence
from itertools import pairwise
from typing import NamedTuple


class Cell(NamedTuple):
    column: int
    station: int  # that stands here, or whose output passes through
    bound_for: int | None = None  # the station that it is passing through to


class Lanes(NamedTuple):
    stations: list[Cell]
    lane: dict[Cell, int]
    steps: list[tuple[Cell, Cell]]  # from one column to the next


def lanes(count: int, links: Sequence[tuple[int, int]], looped: Collection[int] = ()) -> Lanes:
    """Each link leads to a later station. The main row goes through the `looped` stations if it can."""
    to_exit = [0] * count
    for source, target in sorted(links, reverse=True):
        to_exit[source] = max(to_exit[source], to_exit[target] + 1)
    stations = [Cell(max(to_exit) - to_exit[k], k) for k in range(count)]
    steps: list[tuple[Cell, Cell]] = []
    for source, target in links:
        start, end = stations[source], stations[target]
        between = [Cell(column, source, target) for column in range(start.column + 1, end.column)]
        steps += pairwise([start, *between, end])
    return Lanes(stations, _assigned(stations[-1], _feeders(steps, looped)), steps)


def _feeders(steps: list[tuple[Cell, Cell]], looped: Collection[int]) -> dict[Cell, list[Cell]]:
    """For each cell those that feed it. The first is the one to keep in its lane: on a loop, else the longest."""
    feeders: dict[Cell, list[Cell]] = defaultdict(list)
    behind: dict[Cell, int] = defaultdict(int)  # stations on the longest way here
    for start, end in sorted(steps, key=lambda step: step[0].column):
        feeders[end].append(start)
        behind[end] = max(behind[end], behind[start] + (start.bound_for is None))
    for cells in feeders.values():
        cells.sort(key=lambda c: (c.station not in looped, c.bound_for is not None, -behind[c], c.station))
    return feeders


def _assigned(exit: Cell, feeders: dict[Cell, list[Cell]]) -> dict[Cell, int]:
    """Branches that join further left are placed first, so that later ones pass beneath without crossing."""
    lane: dict[Cell, int] = {}
    free_from: dict[int, int] = {}  # in each column, the lane beneath all that stands there
    waiting = [(exit, 0)]
    while waiting:
        end, level = waiting.pop()
        if end in lane:
            continue
        row = [end]
        while free := [cell for cell in feeders[row[-1]] if cell not in lane]:
            row.append(free[0])
        columns = range(row[-1].column, end.column + 1)
        level = max(level, *(free_from.get(column, 0) for column in columns))
        lane |= dict.fromkeys(row, level)
        free_from |= dict.fromkeys(columns, level + 1)
        waiting += [(cell, level + 1) for joined in row for cell in reversed(feeders[joined])]
    return lane
