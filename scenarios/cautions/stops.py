"""Failure data that is implausible, or that has no effect as it is written."""

import statistics
from collections.abc import Iterator

from scenarios.errors import listed
from scenarios.model.fleet import Mode, Unit, fleet
from scenarios.model.scenario import Line
from scenarios.model.stations import NO_CREW, Station
from scenarios.model.values.units import SECONDS, Cycles

_SAME_MEAN = 0.01
_HOUR = SECONDS["h"]


def mostly_down(line: Line, unit: str) -> Iterator[str]:
    """Few plants keep a machine that is down for longer than it runs. Many mix up two columns, or their units."""
    for station in line.stations:
        worst = max(fleet(station), key=_unplanned_ratio)
        if (ratio := _unplanned_ratio(worst)) <= 1:
            continue
        mode = max(_unplanned(worst), key=lambda mode: mode.mttr / mode.mttf)
        swapped = "MTBF and MTTR are swapped"
        if (seconds := mode.mttr * SECONDS[unit]) >= _HOUR:
            causes = f"an MTTR of {seconds / _HOUR:.3g} minutes was given as hours, or else {swapped}"
        else:
            causes = f"{swapped}, or else one of them is in the wrong unit"
        yield (
            f"{_owner(line, station)} is down {ratio / (1 + ratio):.0%} of the time: it runs for {mode.mttf:.4g} "
            f"{unit} and then stops for {mode.mttr:.4g} {unit}. Is that right? Most likely {causes}."
        )


def without_effect(line: Line, unit: str) -> Iterator[str]:
    for station in line.stations:
        owner, modes = _owner(line, station), _modes(station)
        if station.on_failure == "restart" and line.flow == "fluid":
            yield f"{owner}: on_failure: restart has no effect on a fluid line. Set flow to parts."
        for key in ("repair", "life", "crew"):
            if getattr(station, key) not in (None, NO_CREW) and not modes:
                yield f"{owner}: {key} has no effect, as the station never stops. Give mttf and mttr."
        if line.failures == "time" and any(isinstance(part.every, Cycles) for _, part in station.parts()):
            yield (
                f"{owner}: with failures: time, a stop that is due after so many cycles comes after that many "
                "cycle times by the clock, even if the machine waits. Use failures: operation to count cycles."
            )
        means = {(statistics.fmean(m.repair.samples), m.mttr) for m in modes if m.repair.samples}
        for mean, mttr in sorted(means):
            if abs(mean - mttr) > _SAME_MEAN * mttr:
                yield (
                    f"{owner}: the repair samples average {mean:.4g} {unit} but mttr is {mttr:.4g} "
                    f"{unit}. The samples give the shape and mttr the mean."
                )


def about_crews(line: Line) -> Iterator[str]:
    if not line.crews:
        return
    modes = {station.name: _modes(station) for station in line.stations}
    called = {mode.crew for each in modes.values() for mode in each}
    for crew in line.crews:
        if crew not in called:
            yield f"Line '{line.name}': crew '{crew}' mends nothing. Give its stations the key crew: {crew}."
    if logged := [f"'{name}'" for name, each in modes.items() if any(m.crew and m.stops for m in each)]:
        yield (
            f"Line '{line.name}': logged stops meet a crew at {listed(logged)}. A log's stop lengths already hold "
            "the wait for the crew, so that wait is counted twice. Take the crew out, unless mttr is the repair alone."
        )


def _owner(line: Line, station: Station) -> str:
    return f"Line '{line.name}', station '{station.name}'"


def _modes(station: Station) -> list[Mode]:
    machines = fleet(station) if station.machines else fleet(station)[:1]
    return [mode for machine in machines for mode in machine.modes]


def _unplanned(machine: Unit) -> list[Mode]:
    return [mode for mode in machine.modes if not mode.life.constant]


def _unplanned_ratio(machine: Unit) -> float:
    return sum(mode.mttr / mode.mttf for mode in _unplanned(machine))
