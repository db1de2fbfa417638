"""What a log shows of a station besides its failure data, to be set beside the model."""

from collections.abc import Mapping
from typing import Any

from scenarios.model.fleet import fleet
from scenarios.model.scenario import Line, Scenario
from scenarios.reading.logs.accumulation import logged_sizes
from scenarios.reading.logs.clock.periods import Periods
from scenarios.reading.logs.histories.stops import History

LOGGED_KEYS = ("logged_downtime", "logged_waits", "logged_buffer", "logged_at", "unseen_stops")

_FEW_WITHOUT_A_SIDE = 0.05  # of a station's waiting time. With more, its two sides are not known.


def unmodelled_stops(line: Line, machines: Mapping[tuple[str, str], list[History]]) -> list[Periods]:
    """Return the planned stops in the log of each station that has no regular stops to stand for them."""
    planned = []
    for station in line.stations:
        if not any(mode.life.constant for machine in fleet(station) for mode in machine.modes):
            found = machines.get((line.name, station.name), [])
            planned += [history.spells.planned for history in found if history.spells]
    return planned


def logged_waits(histories: list[History], unmodelled: list[Periods]) -> dict[str, Any] | None:
    """Return the `logged_waits` of a station with these machines, or None if the log cannot give them.

    A wait during one of the `unmodelled` stops is planned like that stop, and is no part of the time.
    """
    if not all(history.basis in ("paced", "stop and go") and history.running for history in histories):
        return None
    waiting = 0.0
    starved = 0.0
    blocked = 0.0
    idle = 0.0
    for history in histories:
        if spells := history.spells:
            halted = spells.halted.union(*unmodelled)
            waiting += spells.time_in(spells.waits, halted)
            starved += spells.time_in(spells.starved, halted)
            blocked += spells.time_in(spells.blocked, halted)
            idle += spells.time_in(spells.idle, halted)
        else:
            waiting += history.waiting
    total = waiting / (
        waiting + sum((history.running or 0) + history.stops.downtime for history in histories)
    )
    waits: dict[str, Any] = {"total": total}
    if any(history.basis == "stop and go" for history in histories):
        waits["stop_and_go"] = True
    if not total:
        waits |= {"starved": 0.0, "blocked": 0.0}
    elif idle < _FEW_WITHOUT_A_SIDE * (starved + blocked):
        waits |= {
            "starved": total * starved / (starved + blocked),
            "blocked": total * blocked / (starved + blocked),
        }
    return waits


def add_logged_buffers(
    data: dict[str, Any], scenario: Scenario, machines: Mapping[tuple[str, str], list[History]], tick: float
) -> None:
    """Write `logged_buffer` into the scenario's plain `data`. `machines` are by the names of line and station."""
    for line, written in zip(scenario.lines, data["lines"], strict=True):
        spells = {}
        for station in line.stations:
            found = machines.get((line.name, station.name), [])
            is_one_machine = len(found) == 1 and station.count == 1 and not station.machines
            if is_one_machine and station.logged_waits and found[0].spells:
                spells[station.name] = found[0].spells
        sizes = logged_sizes(line, spells, scenario.time_unit, tick)
        for station, size in zip(written["stations"], sizes, strict=False):
            if size is not None:
                station["logged_buffer"] = size
