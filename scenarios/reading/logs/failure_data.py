"""A scenario's failure data from a stop log."""

import re
from typing import Any

import numpy as np

from scenarios import limits
from scenarios.errors import InputError, listed
from scenarios.model.scenario import Scenario, Source
from scenarios.model.units import SECONDS
from scenarios.model.validation import checked
from scenarios.reading.files import named
from scenarios.reading.logs.clock.stamps import Floats
from scenarios.reading.logs.histories.history import History
from scenarios.reading.logs.reader import Log, too_few
from scenarios.reading.sheets.cells import counted, name_key, quoted

_FEWEST_SAMPLES = 10
_FAILURE_KEYS = ("mttf", "mttr", "repair", "failure_modes")


class Names:
    """Finds machines in a log, whatever the case and spacing."""

    def __init__(self, log: Log) -> None:
        self._by_name: dict[str, list[History]] = {}
        self._by_stem: dict[str, list[History]] = {}
        for history in log.machines:
            if history.repairs.size and (name := history.owner.machine):
                self._by_name.setdefault(name_key(name), []).append(history)
                stem = re.sub(r"(?:[ _#.-]*\d+|[ _-][A-Za-z])$", "", name)
                self._by_stem.setdefault(name_key(stem), []).append(history)

    def exact(self, line: str, name: str) -> list[History]:
        return _on_line(self._by_name.get(name_key(name), []), line)

    def numbered(self, line: str, name: str) -> list[History]:
        """'Packer 1' and 'Packer 2' for 'Packer'."""
        return _on_line(self._by_stem.get(name_key(name), []), line)

    def has(self, line: str, name: str) -> bool:
        return bool(self.exact(line, name))


def _on_line(histories: list[History], line: str) -> list[History]:
    """The name of the line only decides among machines of different lines."""
    if len({history.owner.line for history in histories}) < 2:
        return histories
    return [history for history in histories if _line_key(history.owner.line) == _line_key(line)]


def _line_key(name: str) -> str:
    return re.sub("^(?:line|linie)", "", name_key(name))


def filled(scenario: Scenario, log: Log) -> Scenario:
    """`scenario` with the MTTF, MTTR and repair times of each machine that the log names."""
    filler = _Filler(log, scenario.time_unit)
    data = scenario.to_dict()
    with named(log.name):
        for line, written in zip(scenario.lines, data["lines"], strict=True):
            for station in written["stations"]:
                filler.fill_station(station, line.name, line.failures == "time")
        warnings = filler.warnings()
        result = checked(data)
    source = scenario.source
    reading = (*source.reading, *log.reading, *filler.reading)
    return result.with_source(Source(source.files, reading, (*source.warnings, *log.warnings, *warnings)))


class _Filler:
    def __init__(self, log: Log, unit: str) -> None:
        self.log, self.unit, self.names = log, unit, Names(log)
        self.reading: list[str] = []
        self.notes: list[str] = []
        self.used: dict[str, History] = {}
        self.unmatched: list[str] = []

    def fill_station(self, station: dict[str, Any], line: str, waits_count: bool) -> None:
        name, machines = station["name"], station.get("machines") or []
        count = len(machines) or station.get("count", 1)
        own = [self.names.exact(line, machine.get("name") or "") for machine in machines]
        if any(own):
            for machine, found in zip(machines, own, strict=True):
                self._fill([machine], machine.get("name") or name, found, 1, waits_count)
            return
        found, pooled = self.names.exact(line, name), 1
        if found and count > 1:
            pooled = count
            self.notes.append(
                f"The log's stops of {quoted(name)} were shared among its {count} machines. To tell them "
                f"apart, name them '{name} 1', '{name} 2' in the log."
            )
        elif count > 1 and len(numbered := self.names.numbered(line, name)) <= count:
            found = numbered
        self._fill(machines or [station], name, found, pooled, waits_count)

    def _fill(
        self, machines: list[dict[str, Any]], name: str, found: list[History], pooled: int, waits_count: bool
    ) -> None:
        if not found:
            self.unmatched.append(quoted(name))
            return
        if any(history.running is None for history in found):
            raise InputError(
                f"the MTTF of {quoted(name)} needs a running time. Give --run-time or --scheduled-time."
            )
        if any(history.owner.name in self.used for history in found):
            self.notes.append(
                f"Several stations are named {quoted(name)}. All got the same stops from the log."
            )
        self.used |= {history.owner.name: history for history in found}
        repairs = np.concatenate([history.repairs for history in found]) / SECONDS[self.unit]
        exposed = sum((history.running or 0) + history.waiting * waits_count for history in found)
        exposed += (pooled - 1) * (exposed + found[0].repairs.sum())
        keys: dict[str, Any] = {"mttf": exposed / SECONDS[self.unit] / repairs.size, "mttr": repairs.mean()}
        shape = "repairs as logged"
        if repairs.size >= _FEWEST_SAMPLES:
            keys["repair"] = {"samples": _thinned(repairs)}
        else:
            keys["repair"], shape = "exponential", "too few for a shape, so exponential repairs"
        had = any(machine.get(key) for machine in machines for key in ("mttf", "failure_modes"))
        for machine in machines:
            for key in _FAILURE_KEYS:
                machine.pop(key, None)
            machine |= keys
        self.reading.append(
            f"  {quoted(name)} <- {counted(repairs.size, 'stop')}: mttf {keys['mttf']:.4g} {self.unit}, mttr "
            f"{keys['mttr']:.4g} {self.unit}, {shape}{'; replaces its own figures' if had else ''}"
        )

    def warnings(self) -> list[str]:
        failing = [history.owner for history in self.log.machines if history.repairs.size]
        spare = listed([quoted(owner.name) for owner in failing if owner.name not in self.used], 20)
        stations = listed(self.unmatched, 20)
        if not any(owner.machine for owner in failing):
            raise InputError(
                "the log names no machine, so no station can take its stops. Give --column machine=HEADER."
            )
        if not self.used:
            raise InputError(
                f"no machine in the log ({spare}) is named like a station ({stations}). Make them agree."
            )
        warnings = self.notes + too_few(list(self.used.values()))
        if spare:
            warnings.append(
                f"In the log but not among the stations, so not used: {spare}. Make the names agree."
            )
        if stations:
            warnings.append(f"No failures in the log for {stations}. They keep their own figures, if any.")
        return warnings


def _thinned(times: Floats) -> list[float]:
    """In order. Past the limit, the means of equal slices of the sorted times, which keep mean and tail."""
    times = np.sort(times)
    if times.size > limits.MAX_REPAIR_SAMPLES:
        edges = np.linspace(0, times.size, limits.MAX_REPAIR_SAMPLES + 1)
        totals = np.interp(edges, np.arange(times.size + 1), np.append(0, np.cumsum(times)))
        times = np.diff(totals) / np.diff(edges)
    return [float(f"{time:.6g}") for time in times.tolist()]
