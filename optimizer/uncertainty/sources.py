"""Which figures the doubt comes from, and how much logging would take it away."""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from evaluators.network import network_of
from evaluators.protocol import WORKING, Floats
from optimizer.calibration.roots import root
from optimizer.uncertainty.designs import Design, LineDraws
from optimizer.uncertainty.figures import FIELDS, Field, Figure
from scenarios.model.values.units import SECONDS

_HALVED = 4  # half the doubt is a quarter of the variance, and so four times the stops
_HOURS = (1e-3, 1e7)  # of logging: from nothing to a thousand years


class Source(NamedTuple):
    line: str
    station: str
    mode: str | None
    field: Field
    variance: float
    stops: float | None  # logged
    worth: float  # the logged stops, or as many as would leave the assumed spread
    frequency: float  # stops in an hour of the line's running

    @property
    def more_stops(self) -> float:
        """To halve the doubt. A new log adds to an old one, but replaces a guess."""
        return max(_HALVED * self.worth - (self.stops or 0), 1)

    def variance_after(self, hours: float) -> float:
        return self.variance * min(self.worth / ((self.stops or 0) + self.frequency * hours), 1)


def sources(draws: LineDraws, installed: Design, effects: Floats) -> list[Source]:
    """`effects` is (probed figures, FIELDS, draws)."""
    line, found = installed.job.line, []
    for number, variances in zip(draws.probed, effects.var(axis=-1).tolist(), strict=True):
        figure = draws.figures.listed[number]
        names, frequency = (line.name, line.stations[figure.station].name), _frequency(figure, installed)
        shapes = (figure.mode.life, figure.mode.repair)
        for field, variance, shape in zip(FIELDS, variances, shapes, strict=True):
            if variance > 0:
                worth = figure.stops or (shape.cv / draws.truths.assumed) ** 2
                found.append(Source(*names, figure.label, field, variance, figure.stops, worth, frequency))
    return found


def hours_to_halve(found: Sequence[Source], rest: float) -> float | None:
    """Of logging every station. `rest` is the variance that no log takes away."""
    if not found:
        return None
    goal = (math.fsum(source.variance for source in found) + rest) / _HALVED - rest
    return root(lambda hours: math.fsum(source.variance_after(hours) for source in found) - goal, *_HOURS)


def _frequency(figure: Figure, installed: Design) -> float:
    job, shares, network = (
        installed.job,
        installed.measured.performance.shares,
        network_of(installed.job.line),
    )
    if network.timed:
        wearing = 1 / (1 + network.downtime_ratio[network.stations.first[figure.station]])
    else:
        wearing = (
            installed.throughput / job.bounds.nominal if shares is None else shares[figure.station, WORKING]
        )
    per_time_unit = figure.machines * float(np.maximum(wearing, 1e-6)) / figure.mode.mttf
    return per_time_unit * SECONDS["h"] / SECONDS[job.time_unit]
