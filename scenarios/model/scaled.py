"""Stations with their speeds and stops multiplied, however they were written."""

from collections.abc import Iterable
from typing import Any

from scenarios.model.scenario import Line
from scenarios.model.values.units import Cycles


def scaled(part: Any, **factors: float) -> Any:
    """A station, machine or failure mode with `rate`, `mttf`, `mttr` or `every` multiplied wherever it has them."""
    changes = {key: _times(value, by) for key, by in factors.items() if (value := getattr(part, key, None))}
    for key in ("machines", "failure_modes"):
        if inner := getattr(part, key, ()):
            changes[key] = tuple(scaled(item, **factors) for item in inner)
    if "rate" in changes and part.cycle_time:
        changes["cycle_time"] = part.cycle_time / factors["rate"]
        part = part._inherit(rate=changes.pop("rate"))
    return part.model_copy(update=changes)


def _times(value: float | Cycles, factor: float) -> Any:
    return Cycles(value.cycles * factor) if isinstance(value, Cycles) else value * factor


def scaled_line(line: Line, positions: Iterable[int], **factors: float) -> Line:
    """The line with the stations at `positions` scaled."""
    stations = list(line.stations)
    for i in positions:
        stations[i] = scaled(stations[i], **factors)
    return line.model_copy(update={"stations": tuple(stations)})
