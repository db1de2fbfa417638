"""Stations with their speeds and stops multiplied, however they were written."""

from collections.abc import Iterable
from typing import Any

from scenarios.model.scenario import Line


def scaled(part: Any, **factors: float) -> Any:
    """A station, machine or failure mode with `rate`, `mttf` or `mttr` multiplied wherever it has them."""
    changes = {key: value * factor for key, factor in factors.items() if (value := getattr(part, key, None))}
    for key in ("machines", "failure_modes"):
        if inner := getattr(part, key, ()):
            changes[key] = tuple(scaled(item, **factors) for item in inner)
    return part.model_copy(update=changes)


def scaled_line(line: Line, positions: Iterable[int], **factors: float) -> Line:
    """The line with the stations at `positions` scaled."""
    stations = list(line.stations)
    for i in positions:
        stations[i] = scaled(stations[i], **factors)
    return line.model_copy(update={"stations": tuple(stations)})
