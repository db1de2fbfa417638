"""Where each station of a line stands in its diagram: a column, and a lane across the columns.

Material moves one column to the right at each hop, and a station stands as far right as its customers allow, so
that a branch ends just before the station that it feeds. A link that skips columns passes through a `Slot` of
its own in each. The main row is lane 0, and each branch takes the first lane beneath all else in its columns.
"""

from collections import defaultdict
from collections.abc import Collection, Sequence
from itertools import pairwise
from typing import NamedTuple


class Slot(NamedTuple):
    """A place in a column, which holds a station or lets a link pass through."""

    column: int
    station: int  # that stands here, or whose output passes through
    bound_for: int | None = None  # the station that it is passing through to

    @property
    def holds_station(self) -> bool:
        return self.bound_for is None


class Hop(NamedTuple):
    """The part of a link that leads from one column to the next."""

    start: Slot
    end: Slot


class Lanes(NamedTuple):
    """The slot of each station, the lane of each slot, and the hops between the slots."""

    stations: list[Slot]
    lane: dict[Slot, int]
    hops: list[Hop]


def lanes(count: int, links: Sequence[tuple[int, int]], looped: Collection[int] = ()) -> Lanes:
    """Place `count` stations whose links each lead to a later one. The main row prefers the `looped` stations."""
    hops_to_exit = [0] * count
    for source, target in sorted(links, reverse=True):
        hops_to_exit[source] = max(hops_to_exit[source], hops_to_exit[target] + 1)
    stations = [Slot(max(hops_to_exit) - hops_to_exit[k], k) for k in range(count)]
    hops = []
    for source, target in links:
        first = stations[source]
        last = stations[target]
        between = [Slot(column, source, target) for column in range(first.column + 1, last.column)]
        hops += [Hop(start, end) for start, end in pairwise([first, *between, last])]
    return Lanes(stations, _assign_lanes(stations[-1], _feeders(hops, looped)), hops)


def _feeders(hops: list[Hop], looped: Collection[int]) -> dict[Slot, list[Slot]]:
    """For each slot, the slots that feed it. The first of them is the one to keep in the same lane."""
    feeders: dict[Slot, list[Slot]] = defaultdict(list)
    stations_behind: dict[Slot, int] = defaultdict(int)  # on the longest way to a slot
    for start, end in sorted(hops, key=lambda hop: hop.start.column):
        feeders[end].append(start)
        behind = stations_behind[start]
        if start.holds_station:
            behind += 1
        stations_behind[end] = max(stations_behind[end], behind)

    def precedence(slot: Slot) -> tuple[bool, bool, int, int]:
        """A slot on a loop comes first, then a station before a passing link, then the longest branch."""
        return slot.station not in looped, not slot.holds_station, -stations_behind[slot], slot.station

    for slots in feeders.values():
        slots.sort(key=precedence)
    return feeders


def _assign_lanes(last_station: Slot, feeders: dict[Slot, list[Slot]]) -> dict[Slot, int]:
    """Give each branch a lane. Those that join further left go first, so that later ones pass beneath them."""
    lanes_by_slot: dict[Slot, int] = {}
    first_free_lane: dict[int, int] = defaultdict(int)  # in each column, beneath all that stands there
    waiting = [(last_station, 0)]  # the last slot of a branch, and the highest lane that it may take
    while waiting:
        end, lane = waiting.pop()
        if end in lanes_by_slot:
            continue
        branch = _branch(end, feeders, lanes_by_slot)
        lane = max(lane, *(first_free_lane[slot.column] for slot in branch))
        for slot in branch:
            lanes_by_slot[slot] = lane
            first_free_lane[slot.column] = lane + 1
            waiting += [(feeder, lane + 1) for feeder in reversed(feeders[slot])]
    return lanes_by_slot


def _branch(end: Slot, feeders: dict[Slot, list[Slot]], placed: Collection[Slot]) -> list[Slot]:
    """Follow the first feeder that has no lane yet, from `end` leftwards as far as there is one."""
    branch = [end]
    while True:
        unplaced = [slot for slot in feeders[branch[-1]] if slot not in placed]
        if not unplaced:
            return branch
        branch.append(unplaced[0])
