"""Multiplies the speeds and the stops of stations, however those were written."""

from collections.abc import Iterable
from typing import Any

from scenarios.model.scenario import Line
from scenarios.model.values.units import Cycles


def scaled(section: Any, **factors: float) -> Any:
    """Return a copy of a station, machine or failure mode with some of its figures multiplied.

    The keywords are `rate`, `mttf`, `mttr` and `every`. They apply to the machines and modes that it lists too.
    """
    changes: dict[str, Any] = {}
    for key, factor in factors.items():
        value = getattr(section, key, None)
        if isinstance(value, Cycles):
            changes[key] = Cycles(value.cycles * factor)
        elif value:
            changes[key] = value * factor
    for list_key in ("machines", "failure_modes"):
        if entries := getattr(section, list_key, ()):
            changes[list_key] = tuple(scaled(entry, **factors) for entry in entries)
    if "rate" in changes and section.cycle_time:
        # The cycle time stays the key that is written, and the rate only follows from it.
        changes["cycle_time"] = section.cycle_time / factors["rate"]
        section = section._inherit(rate=changes.pop("rate"))
    return section.model_copy(update=changes)


def scaled_line(line: Line, positions: Iterable[int], **factors: float) -> Line:
    """Return the line with the stations at `positions` scaled."""
    stations = list(line.stations)
    for i in positions:
        stations[i] = scaled(stations[i], **factors)
    return line.model_copy(update={"stations": tuple(stations)})
