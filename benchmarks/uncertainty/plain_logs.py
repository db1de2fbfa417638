"""An invented bottling line, and the kinds of log that the plain simulation writes of it. Times are in minutes."""

import datetime as dt
from collections.abc import Iterable, Sequence
from itertools import pairwise
from typing import Any

from benchmarks.uncertainty.plain_line import PlainMachine, Record
from scenarios.reading.files import Upload

FIGURES = (600, 40, 2), (500, 50, 3), (570, 25, 1.5), (600, 20, 1.8), (640, 60, 2.5)  # rate, MTTF and MTTR
BUFFERS = 800, 700, 700, 500
FILLER = 1  # the slowest machine, which a log of the line watches

_BEGINNING = dt.datetime(2025, 1, 6)


def machines(cv: float = 1.5, repair: str = "lognormal", life_cv: float = 1.0) -> list[PlainMachine]:
    return [PlainMachine(*figures, cv, repair, life_cv) for figures in FIGURES]


def sheet(buffers: Sequence[float] = BUFFERS) -> dict[str, Any]:
    """The line as its plant would describe it, with no failure data."""
    stations: list[dict[str, Any]] = [{"name": f"S{i}", "rate": row[0]} for i, row in enumerate(FIGURES, 1)]
    for station, size in zip(stations, buffers, strict=False):
        station["buffer"] = size
    return {
        "lines": [{"stations": stations}],
        "buffer_defaults": {"cost": 20, "step": 100},
        "economics": {"margin": 0.02, "hours_per_year": 6000, "years": 5},
    }


def known_plan(plant: Sequence[PlainMachine]) -> dict[str, Any]:
    """The same line with its true failure data."""
    plan = sheet()
    for station, machine in zip(plan["lines"][0]["stations"], plant, strict=True):
        station |= {"mttf": machine.mttf, "mttr": machine.mttr, "repair": {machine.repair: machine.cv}}
        if machine.life_cv != 1:
            station["life"] = {"lognormal": machine.life_cv}
    return plan


def own_stops(record: Record) -> Upload:
    """Every machine's stops."""
    return _stop_log((machine, start, start + length) for machine, start, length in record.stops)


def line_stops(record: Record) -> Upload:
    """The stops of the watched machine, each put down to the one that caused it."""
    changes = pairwise(record.causes)
    return _stop_log((cause, start, end) for (start, cause), (end, _) in changes if cause is not None)


def states(record: Record) -> Upload:
    """Every change of every machine's state."""
    rows = [f"{_stamp(time)},S{machine + 1},{state}" for time, machine, state in record.states]
    return Upload("states.csv", "\n".join(["Timestamp,Machine,State", *rows]).encode())


def _stop_log(stops: Iterable[tuple[int, float, float]]) -> Upload:
    rows = [f"S{machine + 1},{_stamp(start)},{_stamp(end)}" for machine, start, end in stops]
    return Upload("stops.csv", "\n".join(["Machine,Start,End", *rows]).encode())


def _stamp(minutes: float) -> str:
    return str(_BEGINNING + dt.timedelta(seconds=round(60 * minutes)))
