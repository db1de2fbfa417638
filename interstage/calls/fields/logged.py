"""Sets what a plant's log shows beside the figures of its installed line."""

from typing import Any

from interstage.results.base import replaced
from interstage.results.evaluation import LineResult, StationResult
from interstage.results.uncertainty import WaitsCheck
from optimizer.calibration.waits import ModelledWaits
from scenarios.model.fleet import fleet
from scenarios.model.scenario import Line
from scenarios.model.stations import Station


def with_logged_figures(result: LineResult, line: Line, waits: ModelledWaits | None) -> LineResult:
    stations = []
    for i, (modelled, station) in enumerate(zip(result.stations, line.stations, strict=True)):
        fields: dict[str, Any] = {}
        if station.logged_downtime is not None:
            fields["logged_down"] = station.logged_downtime
            fields["regular_down"] = _regular_down(modelled, station)
        if station.logged_waits:
            fields["logged_waiting"] = station.logged_waits.total
            fields["logged_starved"] = station.logged_waits.starved
            fields["logged_blocked"] = station.logged_waits.blocked
        if station.logged_waits and waits:
            fields["stands_starved"] = float(waits.starved[i])
            fields["stands_blocked"] = float(waits.blocked[i])
        stations.append(replaced(modelled, **fields))
    buffers = [
        replaced(buffer, logged_size=station.logged_buffer)
        for buffer, station in zip(result.buffers, line.stations, strict=False)
    ]
    return replaced(result, stations=stations, buffers=buffers)


def waits_check(waits: ModelledWaits | None) -> WaitsCheck | None:
    if waits is None:
        return None
    _, station, kind, logged, modelled = waits.worst
    return WaitsCheck(agrees=waits.worst.agrees, station=station, kind=kind, logged=logged, modelled=modelled)


def _regular_down(result: StationResult, station: Station) -> float | None:
    """Return the share of time in regular stops, which the model's `down` holds and a log's failures do not."""
    all_stops = []  # for each failure mode, its downtime in a unit of working time
    regular_stops = []
    for machine in fleet(station):
        for mode in machine.modes:
            all_stops.append(mode.mttr / mode.mttf)
            if mode.life.constant:
                regular_stops.append(mode.mttr / mode.mttf)
    if not sum(regular_stops) or result.down is None:
        return None
    under_repair = result.down - (result.waiting_for_crew or 0)
    return under_repair * sum(regular_stops) / sum(all_stops)
