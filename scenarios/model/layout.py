"""Who feeds whom in a line, by the stations' positions."""

from collections.abc import Sequence
from typing import NamedTuple, Protocol

from scenarios.errors import listed, suggestion
from scenarios.model.loops import Loop
from scenarios.model.stations import Station
from scenarios.model.values.fields import refuse

Inputs = tuple[tuple[int, int], ...]


class Plan(Protocol):
    """What a layout is made from: a `Line`."""

    @property
    def stations(self) -> tuple[Station, ...]: ...

    @property
    def loops(self) -> tuple[Loop, ...]: ...


class Layout(NamedTuple):
    """One entry for each station. Buffer i is the one after station i, and always leads to later stations."""

    inputs: tuple[Inputs, ...]  # (source station, units a cycle), in the stations' order; () is never starved
    merges: tuple[bool, ...]  # takes one unit from whichever input has one
    feeds: tuple[tuple[int, ...], ...]  # the stations that draw on its buffer; () for the last
    per_finished: tuple[float, ...]  # places of its buffer that count as one finished unit, scrap aside
    loops: tuple[tuple[int, int], ...]  # for each loop, its `from` and `to` stations

    @property
    def is_row(self) -> bool:
        """Whether each station feeds the next and no other."""
        return all(fed == (i + 1,) for i, fed in enumerate(self.feeds[:-1]))


def layout(line: Plan) -> Layout:
    """The layout of a line. While the line is being checked, this refuses links that make no sense."""
    stations = line.stations
    position = {station.name: i for i, station in enumerate(stations)}
    feeds = tuple(_fed(stations, position, i) for i in range(len(stations)))
    sources: list[list[int]] = [[] for _ in stations]
    for i, fed in enumerate(feeds):
        for j in fed:
            sources[j].append(i)
    inputs = tuple(_inputs(stations, position, i, found) for i, found in enumerate(sources))
    merges = tuple(s.takes == "any" and len(found) > 1 for s, found in zip(stations, inputs, strict=True))
    loops = tuple(_ends(loop, position, k) for k, loop in enumerate(line.loops))
    return Layout(inputs, merges, feeds, _per_finished(stations, inputs, merges), loops)


def downstream(inputs: Sequence[Inputs], station: int) -> set[int]:
    """`station` and all that its units can reach."""
    reached = {station}
    for j in range(station + 1, len(inputs)):
        if any(source in reached for source, _ in inputs[j]):
            reached.add(j)
    return reached


def _fed(stations: Sequence[Station], position: dict[str, int], i: int) -> tuple[int, ...]:
    station, place = stations[i], ("stations", i, "to")
    if station.to is None:
        return (i + 1,) if i + 1 < len(stations) else ()
    if i + 1 == len(stations):
        refuse("the last station is the line's exit. Take to out, or list the exit last", *place)
    later = [other.name for other in stations[i + 1 :]]
    if not station.to:
        refuse(f"leads nowhere. Name a later station, or leave to out to feed '{later[0]}'", *place)
    for name in station.to:
        if name not in position:
            refuse(f"there is no station '{name}'. {suggestion(name, later)}", *place)
        if position[name] == i:
            refuse("a station cannot feed itself. Name a later station", *place)
        if position[name] < i:
            mend = f"List '{station.name}' before it. For pallets that go back, use loops"
            refuse(f"'{name}' is an earlier station, and units only move on. {mend}", *place)
        if station.to.count(name) > 1:
            refuse(f"'{name}' is named twice. Name it once", *place)
    return tuple(sorted(position[name] for name in station.to))


def _inputs(stations: Sequence[Station], position: dict[str, int], i: int, sources: list[int]) -> Inputs:
    station, place = stations[i], ("stations", i, "takes")
    names, takes = [stations[source].name for source in sources], station.takes
    if takes == "any":
        return tuple((source, 1) for source in sources)
    if isinstance(takes, int):
        if len(sources) > 1:
            each = ", ".join(f"{name}: 1" for name in names[:8])
            mend = f"Write takes: {{{each}}} if it assembles them, or takes: any if it uses whichever comes"
            refuse(f"several stations lead here ({listed(names)}). {mend}", *place)
        return tuple((source, takes) for source in sources)
    for name in takes:
        if name not in position:
            refuse(f"there is no station '{name}'. {suggestion(name, names or position)}", *place)
        if position[name] >= i:
            refuse(f"'{name}' is not an earlier station. List it before '{station.name}'", *place)
        if name not in names:
            refuse(f"'{name}' does not lead here. Give '{name}' the key to: {station.name}", *place)
    for name in names:
        if name not in takes:
            mend = f"Add '{name}' to takes, or say with its key to which station it feeds"
            refuse(f"'{name}' leads here, but nothing is taken from it, so it leads nowhere. {mend}", *place)
    return tuple((source, takes[name]) for source, name in zip(sources, names, strict=True))


def _ends(loop: Loop, position: dict[str, int], k: int) -> tuple[int, int]:
    for key, name in (("from", loop.start), ("to", loop.to)):
        if name not in position:
            refuse(f"there is no station '{name}'. {suggestion(name, position)}", "loops", k, key)
    if position[loop.to] < position[loop.start]:
        mend = "from is where a unit is put on a pallet, and to is where it is taken off. Swap them"
        refuse(f"'{loop.to}' comes before '{loop.start}'. {mend}", "loops", k, "to")
    return position[loop.start], position[loop.to]


def _per_finished(
    stations: Sequence[Station], inputs: Sequence[Inputs], merges: Sequence[bool]
) -> tuple[float, ...]:
    """The units that pass each buffer for one finished unit, if every merge took all it can from there."""

    def needs(reached: set[int]) -> list[float]:
        need = [0.0] * (len(stations) - 1) + [1.0]
        for j in sorted(reached, reverse=True):
            drawn = [(source, quantity) for source, quantity in inputs[j] if source in reached]
            for source, quantity in drawn:
                need[source] += need[j] * quantity / stations[j].makes / (len(drawn) if merges[j] else 1)
        return need

    if not any(merges):
        return tuple(needs(set(range(len(stations)))))
    return tuple(needs(downstream(inputs, i))[i] for i in range(len(stations)))
