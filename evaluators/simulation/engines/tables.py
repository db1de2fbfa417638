"""A line as the tables that the engines read."""

import math
from typing import NamedTuple

import numpy as np

from evaluators.compiled import Record, Table
from evaluators.network import Network
from evaluators.protocol import Floats
from evaluators.simulation.engines import records
from scenarios.model.distributions import Processing, Repair

_MOST_ERLANG_FACTORS = 8


class Layout(NamedTuple):
    stations: Table
    machines: Table
    modes: Table
    samples: Floats
    timed: bool


def layout(network: Network) -> Layout:
    """Streams are keyed by position, so that a changed or added machine leaves the others' draws alone."""
    stations = np.zeros(len(network.stations.names), records.STATION)
    machines = np.zeros(len(network.machines.rate), records.MACHINE)
    modes = np.zeros(len(network.modes.mttf), records.MODE)
    stations["first"], stations["end"] = network.stations.first, network.stations.end
    stations["up"] = stations["end"] - stations["first"]
    stations["capacity"] = np.bincount(network.machines.station, network.machines.rate)
    for name in network.machines._fields:
        machines[name] = getattr(network.machines, name)
    machines["restart"], machines["up"] = network.stations.restarts[machines["station"]], 1
    keys = (machines["station"] << 32) + (
        (np.arange(len(machines)) - stations["first"][machines["station"]]) << 16
    )
    for machine, key in zip(machines, keys.tolist(), strict=True):
        _describe(
            machine["processing"], network.stations.processing[machine["station"]], 1 / machine["rate"], key
        )
    samples: list[float] = []
    placed: dict[int, int] = {}
    for k, (j, repair) in enumerate(zip(network.modes.machine, network.modes.repair, strict=True)):
        key, mttr = int(keys[j] + 2 * (k - machines["first"][j])), network.modes.mttr[k]
        _set(modes[k], machine=j, clipped_mean=mttr * _clipped_mean(repair))
        _set(modes[k]["life"], mean=network.modes.mttf[k], stream=key + 1)
        _describe(modes[k]["repair"], repair, mttr, key + 2)
        if observed := repair.samples:
            first = placed.setdefault(id(observed), len(samples))
            if first == len(samples):
                samples.extend(np.array(observed) / np.mean(observed))
            _set(modes[k]["repair"], first=first, end=first + len(observed))
    return Layout(stations, machines, modes, np.array(samples, dtype=float), network.timed)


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
