"""What a log shows of a station besides its failure data, to be set beside the model."""

from collections.abc import Mapping
from typing import Any

from scenarios.model.scenario import Scenario
from scenarios.reading.logs.accumulation import logged_sizes
from scenarios.reading.logs.histories.stops import History

LOGGED_KEYS = ("logged_downtime", "logged_waits", "logged_buffer", "logged_at", "unseen_stops")

_FEW_WITHOUT_A_SIDE = 0.05  # of a station's waiting time. With more, its two sides are not known.


def logged_waits(histories: list[History]) -> dict[str, Any] | None:
    """Return the `logged_waits` of a station with these machines, or None if the log cannot give them."""
    if not all(history.basis in ("paced", "stop and go") and history.running for history in histories):
        return None
    time = sum((history.running or 0) + history.stops.downtime + history.waiting for history in histories)
    total = sum(history.waiting for history in histories) / time
    waits: dict[str, Any] = {"total": total}
    if any(history.basis == "stop and go" for history in histories):
        waits["stop_and_go"] = True

    spells = [history.spells for history in histories if history.spells]
    starved = sum(float(own.starved.lengths.sum()) for own in spells)
    blocked = sum(float(own.blocked.lengths.sum()) for own in spells)
    idle = sum(float(own.idle.lengths.sum()) for own in spells)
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
