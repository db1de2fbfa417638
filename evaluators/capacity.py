"""What stations make on their own, which bounds what any line of them can make."""

import math

from scenarios.model.fleet import Unit, fleet, typical_stop
from scenarios.model.scenario import Line
from scenarios.model.stations import Station


def nominal_rate(station: Station) -> float:
    """The station's speed while nothing stops it."""
    return math.fsum(unit.rate for unit in fleet(station))


def slowest_nominal_rate(line: Line) -> float:
    """The rate of which a line's availability is a share."""
    return min(map(nominal_rate, line.stations))


def working_time(line: Line, station: Station, unit: Unit) -> float:
    """The machine's mean running time for one part, work lost to restarts included.

    With failures at rate p that restart a part of length S, it is (1 / E[exp(-p S)] - 1) / p.
    """
    if line.flow == "fluid" or station.on_failure == "resume" or not unit.modes:
        return 1 / unit.rate
    hazard = sum(1 / mode.mttf for mode in unit.modes)
    scv = station.processing.cv**2
    exponent = math.log1p(hazard * scv / unit.rate) / scv if scv else hazard / unit.rate
    return math.expm1(min(exponent, 200)) / hazard


def own_rate(line: Line, station: Station) -> float:
    """The station's output when it is never starved or blocked."""
    return math.fsum(
        1 / (working_time(line, station, unit) * (1 + unit.downtime_ratio)) for unit in fleet(station)
    )


def ceiling(line: Line) -> tuple[float, Station]:
    """The throughput that endless buffers would give, and the station that sets it."""
    station = min(line.stations, key=lambda station: own_rate(line, station))
    return own_rate(line, station), station


def stop_size(line: Line) -> float:
    """The output that a typical stop costs: the scale on which buffers start to matter."""
    typical = typical_stop(line.stations) or 1.0
    return max(typical, 1.0) if line.flow == "parts" else typical
