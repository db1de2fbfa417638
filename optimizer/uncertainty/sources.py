"""Which figures the uncertainty comes from, and how much more logging would halve it."""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from evaluators.network import network_of
from evaluators.protocol import WORKING, Floats
from optimizer.calibration.roots import root
from optimizer.uncertainty.designs import LineDraws, MeasuredLine
from optimizer.uncertainty.figures import FIELDS, FailureFigure, Field
from scenarios.model.values.units import SECONDS

_VARIANCE_RATIO = 4  # Half the uncertainty is a quarter of the variance, and so four times the stops.
_LOGGING_HOURS = (1e-3, 1e7)  # from nothing to a thousand years
_LEAST_WEARING = 1e-6  # a share of time, in place of 0 for a machine that the model never uses


class VarianceSource(NamedTuple):
    """One MTTF or MTTR, and the variance that it adds to a result."""

    line: str
    station: str
    mode: str | None
    field: Field
    variance: float
    stops: float | None  # how many were logged
    equivalent_stops: float  # the logged stops, or as many as would leave the assumed spread
    frequency: float  # stops in an hour of the line's running

    @property
    def more_stops(self) -> float:
        """How many more stops must be logged to halve its uncertainty.

        A new log adds to an old one, but replaces a guess.
        """
        return max(_VARIANCE_RATIO * self.equivalent_stops - (self.stops or 0), 1)

    def variance_after(self, hours: float) -> float:
        """Return the variance that is left after logging for this many more hours."""
        stops_by_then = (self.stops or 0) + self.frequency * hours
        return self.variance * min(self.equivalent_stops / stops_by_then, 1)


def sources(draws: LineDraws, installed: MeasuredLine, effects: Floats) -> list[VarianceSource]:
    """List the probed figures that move a result. `effects` on it is (probed figures, FIELDS, draws)."""
    line = installed.job.line
    found = []
    for number, variances in zip(draws.probed, effects.var(axis=-1).tolist(), strict=True):
        figure = draws.figures.listed[number]
        if not figure.stops and not draws.factors.assumed_deviation:
            continue  # It is taken as exact, so any variance is rounding.
        frequency = _stops_per_hour(figure, installed)
        cvs = {"mttf": figure.mode.life.cv, "mttr": figure.mode.repair.cv}
        for field, variance in zip(FIELDS, variances, strict=True):
            if variance > 0:
                source = VarianceSource(
                    line=line.name,
                    station=line.stations[figure.station].name,
                    mode=figure.label,
                    field=field,
                    variance=variance,
                    stops=figure.stops,
                    equivalent_stops=figure.stops or (cvs[field] / draws.factors.assumed_deviation) ** 2,
                    frequency=frequency,
                )
                found.append(source)
    return found


def hours_to_halve(found: Sequence[VarianceSource], rest: float) -> float | None:
    """Return for how many hours every station must be logged to halve the uncertainty, or None if no log can.

    `rest` is the variance that no log takes away.
    """
    if not found:
        return None
    whole_variance = math.fsum(source.variance for source in found) + rest
    allowed = whole_variance / _VARIANCE_RATIO - rest

    def excess_after(hours: float) -> float:
        return math.fsum(source.variance_after(hours) for source in found) - allowed

    return root(excess_after, *_LOGGING_HOURS)


def _stops_per_hour(figure: FailureFigure, installed: MeasuredLine) -> float:
    """Return how often the installed line shows this kind of stop, over all the machines that share it."""
    job = installed.job
    network = network_of(job.line)
    shares = installed.measured.performance.shares
    if network.timed:  # A machine wears whenever it is up.
        wearing = 1 / (1 + network.downtime_ratio[network.stations.first[figure.station]])
    elif shares is None:
        wearing = installed.throughput / job.bounds.ceiling_without_stops
    else:
        wearing = shares[figure.station, WORKING]
    per_time_unit = figure.machines * float(np.maximum(wearing, _LEAST_WEARING)) / figure.mode.mttf
    return per_time_unit * SECONDS["h"] / SECONDS[job.time_unit]
