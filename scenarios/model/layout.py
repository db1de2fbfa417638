"""Works out which stations feed which in a line, and refuses links that make no sense."""

from collections.abc import Sequence
from typing import NamedTuple, Protocol

from scenarios.errors import listed, suggestion
from scenarios.model.loops import Loop
from scenarios.model.stations import Station
from scenarios.model.values.fields import refuse

Inputs = tuple[tuple[int, int], ...]  # of one station: each source's position, and the units a cycle from it


class LineLike(Protocol):
    """What is needed of a `Line` to check it. That class imports this module, so it cannot be named here."""

    @property
    def stations(self) -> tuple[Station, ...]: ...

    @property
    def loops(self) -> tuple[Loop, ...]: ...


class Layout(NamedTuple):
    """The links of a line, by the stations' positions. Each field but `loops` has one entry for each station.

    Buffer i is the one after station i, and always leads to later stations.
    """

    inputs: tuple[Inputs, ...]  # in the order of their sources; a station with none is never starved
    merges: tuple[bool, ...]  # whether it takes one unit from whichever input has one
    feeds: tuple[tuple[int, ...], ...]  # the stations that draw on its buffer; none for the last
    per_finished: tuple[float, ...]  # places of its buffer that count as one finished unit, scrap aside
    loops: tuple[tuple[int, int], ...]  # for each loop, its `from` and `to` stations


def layout(line: LineLike) -> Layout:
    """Return the layout of a line. While the line is being checked, this refuses links that make no sense."""
    stations = line.stations
    position = {station.name: i for i, station in enumerate(stations)}
    feeds = tuple(_stations_fed(stations, position, i) for i in range(len(stations)))

    sources: list[list[int]] = [[] for _ in stations]
    for i, fed in enumerate(feeds):
        for j in fed:
            sources[j].append(i)

    inputs = tuple(_inputs(stations, position, i, sources[i]) for i in range(len(stations)))
    merges = tuple(station.takes == "any" and len(sources[i]) > 1 for i, station in enumerate(stations))
    loops = tuple(_loop_ends(loop, position, k) for k, loop in enumerate(line.loops))
    return Layout(inputs, merges, feeds, _per_finished(stations, inputs, merges), loops)


def downstream(inputs: Sequence[Inputs], station: int) -> set[int]:
    """Return `station` and all the stations that its units can reach."""
    reached = {station}
    for j in range(station + 1, len(inputs)):
        if any(source in reached for source, _ in inputs[j]):
            reached.add(j)
    return reached


def _stations_fed(stations: Sequence[Station], position: dict[str, int], i: int) -> tuple[int, ...]:
    """Return the stations that station `i` feeds, by its key `to`."""
    station = stations[i]
    place = ("stations", i, "to")
    if i == len(stations) - 1:
        if station.to is not None:
            refuse("the last station is the line's exit. Take to out, or list the exit last", *place)
        return ()
    if station.to is None:
        return (i + 1,)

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
    """Return what station `i` draws from each of the `sources` that feed it, by its key `takes`."""
    station = stations[i]
    takes = station.takes
    place = ("stations", i, "takes")
    names = [stations[source].name for source in sources]
    if takes == "any":
        return tuple((source, 1) for source in sources)
    if isinstance(takes, int):
        if len(sources) > 1:
            example = ", ".join(f"{name}: 1" for name in names[:8])
            mend = (
                f"Write takes: {{{example}}} if it assembles them, or takes: any if it uses whichever comes"
            )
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
    return tuple((position[name], takes[name]) for name in names)


def _loop_ends(loop: Loop, position: dict[str, int], k: int) -> tuple[int, int]:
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
    """Return the units that pass each buffer for one finished unit, if every merge took all it can from there."""

    def units_needed(used: set[int]) -> list[float]:
        """Work back from one finished unit, through the `used` stations alone."""
        needed = [0.0] * len(stations)
        needed[-1] = 1.0
        for j in sorted(used, reverse=True):
            drawn = [(source, quantity) for source, quantity in inputs[j] if source in used]
            for source, quantity in drawn:
                units = needed[j] * quantity / stations[j].makes
                if merges[j]:
                    units /= len(drawn)
                needed[source] += units
        return needed

    if not any(merges):  # Then one pass serves for all the buffers.
        return tuple(units_needed(set(range(len(stations)))))
    return tuple(units_needed(downstream(inputs, i))[i] for i in range(len(stations)))
