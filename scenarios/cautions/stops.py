"""Warns of failure data that is implausible, or that has no effect as it is written."""

import statistics
from collections.abc import Iterator

from scenarios.errors import listed
from scenarios.model.fleet import FleetMachine, Mode, fleet
from scenarios.model.scenario import Line
from scenarios.model.stations import NO_CREW, Station
from scenarios.model.values.units import SECONDS, Cycles

_SAME_MEAN = 0.01  # an mttr within this share of its samples' mean is that mean, rounded
_HOUR = SECONDS["h"]


def mostly_down(line: Line, time_unit: str) -> Iterator[str]:
    """Warn of each station with a machine that is down for longer than it runs, regular stops aside.

    Few plants keep such a machine, but many mix up two columns or their units.
    """
    for station in line.stations:
        machines = fleet(station)
        worst = max(machines, key=_unplanned_downtime_ratio)
        ratio = _unplanned_downtime_ratio(worst)
        if ratio <= 1:
            continue
        where = _where(line, station)
        if len(station.machines) > 1:
            position = machines.index(worst)
            where += f", machine {_name_or_number(station.machines[position].name, position)}"
        share = f"{ratio / (1 + ratio):.0%} of the time"
        if len(_unplanned_modes(worst)) < len(worst.modes):
            share += ", regular stops aside"
        yield f"{where} is down {share}: {_why_down(worst, time_unit)}."


def _why_down(machine: FleetMachine, time_unit: str) -> str:
    """Give the mean run and the mean stop that make a machine's share of downtime, and the likely mistake."""
    modes = _unplanned_modes(machine)
    if len(modes) == 1:
        figures = _runs_and_stops(modes[0].mttf, modes[0].mttr, time_unit)
        return f"{figures}. Is that right? Most likely {_likely_mistake(modes[0], time_unit)}"

    mean_run = 1 / sum(1 / mode.mttf for mode in modes)
    mean_stop = mean_run * _unplanned_downtime_ratio(machine)
    worst = max(modes, key=lambda mode: mode.mttr / mode.mttf)
    if worst.mttr > worst.mttf:
        name = _name_or_number(worst.name, machine.modes.index(worst))
        mistake = f"in failure mode {name} {_likely_mistake(worst, time_unit)}"
    else:
        mistake = "each mode has the whole machine's MTBF in place of its own, or a time is in the wrong unit"
    figures = _runs_and_stops(mean_run, mean_stop, time_unit)
    return f"on average over {len(modes)} failure modes, {figures}. Is that right? Most likely {mistake}"


def _runs_and_stops(run: float, stop: float, time_unit: str) -> str:
    return f"it runs for {run:.4g} {time_unit} and then stops for {stop:.4g} {time_unit}"


def _name_or_number(name: str | None, position: int) -> str:
    if name:
        return f"'{name}'"
    return str(position + 1)


def _likely_mistake(mode: Mode, time_unit: str) -> str:
    seconds = mode.mttr * SECONDS[time_unit]
    if seconds >= _HOUR:
        return (
            f"an MTTR of {seconds / _HOUR:.3g} minutes was given as hours, or else MTBF and MTTR are swapped"
        )
    return "MTBF and MTTR are swapped, or else one of them is in the wrong unit"


def without_effect(line: Line, time_unit: str) -> Iterator[str]:
    """Warn of keys about stops that do nothing, or not what they seem to do."""
    for station in line.stations:
        where = _where(line, station)
        modes = _modes(station)
        if station.on_failure == "restart" and line.flow == "fluid":
            yield f"{where}: on_failure: restart has no effect on a fluid line. Set flow to parts."

        for key in ("repair", "life", "crew"):
            if getattr(station, key) not in (None, NO_CREW) and not modes:
                yield f"{where}: {key} has no effect, as the station never stops. Give mttf and mttr."

        counts_cycles = any(isinstance(section.every, Cycles) for _, section in station.sections())
        if line.failures == "time" and counts_cycles:
            yield (
                f"{where}: with failures: time, a stop that is due after so many cycles comes after that many "
                "cycle times by the clock, even if the machine waits. Use failures: operation to count cycles."
            )

        means = {(statistics.fmean(mode.repair.samples), mode.mttr) for mode in modes if mode.repair.samples}
        for sample_mean, mttr in sorted(means):
            if abs(sample_mean - mttr) > _SAME_MEAN * mttr:
                yield (
                    f"{where}: the repair samples average {sample_mean:.4g} {time_unit} but mttr is {mttr:.4g} "
                    f"{time_unit}. The samples give the shape and mttr the mean."
                )


def logged_at_one_station(line: Line) -> Iterator[str]:
    """Say what a log of the line cannot tell."""
    watched = next((station.logged_at for station in line.stations if station.logged_at), None)
    if watched and any(line.installed):
        yield (
            f"Line '{line.name}' was logged at '{watched}', which never saw the stops that the buffers bridged. "
            "They were inferred from the installed sizes, and the ranges allow for that. Such a log cannot judge a "
            "smaller buffer."
        )


def about_crews(line: Line) -> Iterator[str]:
    """Warn of a crew that nothing calls, and of logged stops that would count the wait for a crew twice."""
    if not line.crews:
        return
    called = set()
    logged = []
    for station in line.stations:
        modes = _modes(station)
        called |= {mode.crew for mode in modes}
        if any(mode.crew and mode.stops for mode in modes):
            logged.append(f"'{station.name}'")

    for crew in line.crews:
        if crew not in called:
            yield f"Line '{line.name}': crew '{crew}' mends nothing. Give its stations the key crew: {crew}."
    if logged:
        yield (
            f"Line '{line.name}': logged stops meet a crew at {listed(logged)}. A log's stop lengths already hold "
            "the wait for the crew, so that wait is counted twice. Take the crew out, unless mttr is the repair alone."
        )


def _where(line: Line, station: Station) -> str:
    return f"Line '{line.name}', station '{station.name}'"


def _modes(station: Station) -> list[Mode]:
    """Return the failure modes of a station's machines. Those of alike machines are listed once."""
    machines = fleet(station)
    if not station.machines:
        machines = machines[:1]
    return [mode for machine in machines for mode in machine.modes]


def _unplanned_modes(machine: FleetMachine) -> list[Mode]:
    return [mode for mode in machine.modes if not mode.life.constant]


def _unplanned_downtime_ratio(machine: FleetMachine) -> float:
    return sum(mode.mttr / mode.mttf for mode in _unplanned_modes(machine))
