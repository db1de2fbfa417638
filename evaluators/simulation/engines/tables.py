"""A line as the tables that the engines read."""

import math
from typing import NamedTuple

import numpy as np

from evaluators.compiled import Record, Table
from evaluators.protocol import Floats
from evaluators.simulation.engines import records
from scenarios.model.distributions import Processing, Repair
from scenarios.model.fleet import fleet
from scenarios.model.scenario import Line

_MOST_ERLANG_FACTORS = 8


class Layout(NamedTuple):
    stations: Table
    machines: Table
    modes: Table
    samples: Floats
    timed: bool


def layout(line: Line) -> Layout:
    """Streams are keyed by position, so that a changed or added machine leaves the others' draws alone."""
    fleets = [fleet(station) for station in line.stations]
    stations = np.zeros(len(fleets), records.STATION)
    machines = np.zeros(sum(map(len, fleets)), records.MACHINE)
    modes = np.zeros(sum(len(unit.modes) for units in fleets for unit in units), records.MODE)
    samples: list[float] = []
    placed: dict[int, int] = {}
    j = k = 0
    for i, (station, units) in enumerate(zip(line.stations, fleets, strict=True)):
        _set(stations[i], first=j, end=j + len(units), up=len(units), capacity=sum(u.rate for u in units))
        for place, unit in enumerate(units):
            key = (i << 32) + (place << 16)
            restart = line.flow == "parts" and station.on_failure == "restart"
            _set(
                machines[j],
                rate=unit.rate,
                station=i,
                first=k,
                end=k + len(unit.modes),
                restart=restart,
                up=1,
            )
            _describe(machines[j]["processing"], station.processing, 1 / unit.rate, key)
            for number, mode in enumerate(unit.modes):
                _set(modes[k], machine=j, clipped_mean=mode.mttr * _clipped_mean(mode.repair))
                _set(modes[k]["life"], mean=mode.mttf, stream=key + 2 * number + 1)
                _describe(modes[k]["repair"], mode.repair, mode.mttr, key + 2 * number + 2)
                if observed := mode.repair.samples:
                    first = placed.setdefault(id(observed), len(samples))
                    if first == len(samples):
                        samples.extend(np.array(observed) / np.mean(observed))
                    _set(modes[k]["repair"], first=first, end=first + len(observed))
                k += 1
            j += 1
    return Layout(stations, machines, modes, np.array(samples, dtype=float), line.failures == "time")


def _set(record: Record, **values: float) -> None:
    for name, value in values.items():
        record[name] = value


def _describe(draw: Record, shape: Repair | Processing, mean: float, stream: int) -> None:
    _set(draw, mean=mean, stream=stream)
    if shape.constant:
        _set(draw, kind=records.CONSTANT)
    elif shape.kind == "samples":
        _set(draw, kind=records.SAMPLES, scale=mean)
    elif shape.kind == "lognormal":
        variance = math.log1p(shape.cv**2)
        _set(draw, kind=records.LOGNORMAL, shape=math.sqrt(variance), scale=mean * math.exp(-variance / 2))
    else:
        order = round(shape.cv**-2, 12)
        whole = order % 1 == 0 and order <= _MOST_ERLANG_FACTORS
        kind = records.EXPONENTIAL if order == 1 else records.ERLANG if whole else records.GAMMA
        _set(draw, kind=kind, shape=order, scale=mean / order)


def _clipped_mean(repair: Repair) -> float:
    """E[min(R, 1)] for a repair time R with mean 1."""
    if repair.constant:
        return 1.0
    if repair.samples:
        return float(np.minimum(np.array(repair.samples) / np.mean(repair.samples), 1).mean())
    if repair.lognormal:
        return math.erfc(math.sqrt(math.log1p(repair.cv**2) / 8))
    shape = repair.cv**-2
    return 1 - math.exp((shape - 1) * math.log(shape) - shape - math.lgamma(shape))
