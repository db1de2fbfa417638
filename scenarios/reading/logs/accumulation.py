"""What each buffer is seen to hold, from how long a stop on one side takes to reach the other.

While the station on one side stands, the one on the other can run only until the buffer is empty, or full. It runs
at least at the pace of the slowest station on its own side. So that running time, times that pace, is at most what
the buffer holds, and is just that whenever the buffer began at its other end. Many stops therefore pile up at one
greatest amount, which is the size. If they thin out instead, no stop has gone from one end to the other.
"""

from collections.abc import Iterator, Mapping
from typing import Any

import numpy as np

from scenarios.errors import Answer, listed
from scenarios.model.fleet import fleet
from scenarios.model.layout import downstream, layout
from scenarios.model.scenario import Line, Scenario
from scenarios.model.values.units import SECONDS
from scenarios.reading.guesses import Figure, Guess
from scenarios.reading.logs.clock.periods import Periods
from scenarios.reading.logs.histories.spells import Spells
from scenarios.reading.sheets.cells import quoted
from scenarios.reading.sheets.dates.stamps import Floats

_FEWEST_STOPS = 20  # that reach the other side with a delay
_FEWEST_AT_OTHER_END = 3  # stops that reach the other side in the opposite direction
# The amounts pile up if these two quantiles are this near. Those that thin out exponentially have a ratio of 0.63.
_TOP = (0.85, 0.95)
_PILED_UP = 0.85
_FEWEST_TICKS = 5  # of the log's clock in a delay, for rounding to leave it within a fifth
_IN_THE_MACHINE = 1  # unit, which it works on besides those of the buffer
_DIGITS = 2  # of a size, which is no surer than that
_NOTICEABLE = 0.25  # of the larger of two sizes; a logged one can itself be nearly that far off


def logged_sizes(line: Line, spells: Mapping[str, Spells], time_unit: str, tick: float) -> list[float | None]:
    """Return what each buffer is seen to hold, or None. `spells` are those of the stations that are one machine."""
    links = layout(line)
    sizes: list[float | None] = [None] * len(line.buffers)
    if any(links.merges) or any(len(fed) > 1 for fed in links.feeds):  # Legs share a flow in unknown parts.
        return sizes
    per_finished = np.array(links.per_finished)
    rates = np.array([sum(machine.rate for machine in fleet(station)) for station in line.stations])
    finished_a_second = rates / per_finished / SECONDS[time_unit]
    for i, buffer in enumerate(line.buffers):
        (j,) = links.feeds[i]
        supplier = spells.get(line.stations[i].name)
        taker = spells.get(line.stations[j].name)
        if supplier is None or taker is None:
            continue
        is_before = np.array([i in downstream(links.inputs, k) for k in range(len(rates))])
        inflow = finished_a_second[is_before].min() * per_finished[i]
        outflow = finished_a_second[~is_before].min() * per_finished[i]
        if (waits := line.stations[i].logged_waits) and waits.stop_and_go:
            inflow, outflow = finished_a_second[[i, j]] * per_finished[i]

        emptying = _delays(supplier.halted.union(supplier.starved, supplier.idle), taker, taker.starved)
        filling = _delays(taker.halted.union(taker.blocked, taker.idle), supplier, supplier.blocked)
        on_their_way = inflow * buffer.travel(buffer.size) * SECONDS[time_unit]
        stock = emptying[emptying > tick] * outflow - _IN_THE_MACHINE
        room = filling[filling > tick] * inflow + on_their_way - _IN_THE_MACHINE
        if min(emptying.size, filling.size) >= _FEWEST_AT_OTHER_END:
            sizes[i] = _size(stock, room, least=_FEWEST_TICKS * tick * max(inflow, outflow))
    return sizes


def _delays(stops: Periods, other: Spells, waits_for_it: Periods) -> Floats:
    """Return how long the `other` machine ran within each of these stops that made it wait."""
    onsets = np.append(other.idle.union(waits_for_it).start, np.inf)
    reached = onsets[np.searchsorted(onsets, stops.start)]
    until_then = Periods(stops.start[reached < stops.end], reached[reached < stops.end])
    return until_then.lengths - until_then.within(other.standing)


def _size(stock: Floats, room: Floats, least: float) -> float | None:
    """Return the greatest amount at which either kind piles up, unless the log's clock is too coarse for it."""
    tops = [np.quantile(amounts, _TOP) for amounts in (stock, room) if amounts.size >= _FEWEST_STOPS]
    if not tops:
        return None
    below, top = max(tops, key=lambda quantiles: quantiles[1])
    if below < _PILED_UP * top or top < least:
        return None
    return float(max(round(float(f"{top:.{_DIGITS}g}")), 1))


def take_logged_sizes(data: dict[str, Any]) -> list[str]:
    """In a scenario's plain data, give each buffer the size that it is seen to hold. Return lines that say so."""
    reading = []
    for line in data["lines"]:
        for station in line["stations"]:
            if "logged_buffer" in station:
                station["buffer"] = station.get("buffer", {}) | {"size": station["logged_buffer"]}
                size = Figure(station["logged_buffer"])
                reading.append(f"  The buffer after {quoted(station['name'])} <- {size}, as the log shows")
    return reading


def sizes_not_shown(scenario: Scenario) -> Iterator[str]:
    """Warn of the buffers for which --buffer-sizes logged finds no size."""
    feeding = [station for line in scenario.lines for station in line.stations[:-1]]
    names = [quoted(station.name) for station in feeding if station.logged_buffer is None]
    if names:
        yield (
            f"The log does not show what is held after {listed(names)}, so the given sizes were kept there. It "
            "takes the waits of both neighbours, timed to a fifth of what the buffer lasts."
        )


def size_guesses(scenario: Scenario) -> Iterator[Guess]:
    """Yield a guess if a buffer is seen to hold far more or less than was given, or if it was given no size."""
    differences = []
    for line in scenario.lines:
        for station in line.stations:
            seen = station.logged_buffer
            buffer = station.buffer
            if seen is None or abs(seen - buffer.size) <= max(_NOTICEABLE * max(seen, buffer.size), 1):
                continue
            given = f"{Figure(buffer.size)} is given"
            if buffer.unlimited:
                given = "no limit is given"
            elif not buffer.states("size"):
                given = "no size is given"
            differences.append(f"about {Figure(seen)} after {quoted(station.name)} ({given})")
    if differences:
        yield Guess(
            f"What do the buffers really hold? The time that a stop takes to reach the next machine shows "
            f"{listed(differences)}.",
            "The sizes were taken as given.",
            [Answer("What the log shows", {"buffer_sizes": "logged"})],
            Answer("What is given", {"buffer_sizes": "given"}),
            "Output is counted with these sizes, and every gain from them. Room that is there but is not used may "
            "be won by moving a sensor.",
        )
