"""Filling a scenario from a stop log: which machines go to which station, and what that leaves in doubt."""

from collections.abc import Iterator
from difflib import get_close_matches
from typing import Any

from scenarios.errors import Answer, InputError, Question, listed, suggestion
from scenarios.model.doubts import FileDoubt
from scenarios.model.fleet import fleet
from scenarios.model.scenario import Line, Scenario
from scenarios.model.validation import checked
from scenarios.reading.files import named
from scenarios.reading.guesses import Guess, judged
from scenarios.reading.logs.accumulation import size_guesses, sizes_not_shown, take_logged_sizes
from scenarios.reading.logs.histories.stops import History
from scenarios.reading.logs.line_logs import OWN_STOPS, unknown_station
from scenarios.reading.logs.logged_figures import (
    LOGGED_KEYS,
    add_logged_buffers,
    logged_waits,
    unmodelled_stops,
)
from scenarios.reading.logs.machine_figures import MachineFigures
from scenarios.reading.logs.machine_names import MachineNames
from scenarios.reading.logs.reader import NO_MACHINE, Log, too_few
from scenarios.reading.sheets.cells import counted, is_misspelt, name_key, quoted

_MOST_OFFERED = 4  # pairs of a machine and a station, in one doubt
_MOST_ASKED = 30  # machines, and stations to choose from for each


def filled(scenario: Scenario, log: Log) -> Scenario:
    """`scenario` with the MTTF, MTTR and repair times of each machine that the log names."""
    filler = _Filler(log, scenario.time_unit)
    data = scenario.to_dict()
    with named(log.name):
        for line, written in zip(scenario.lines, data["lines"], strict=True):
            filler.fill_line(line, written["stations"])
        warnings = filler.warnings()
        result = checked(data)
        if any("logged_waits" in station for line in data["lines"] for station in line["stations"]):
            add_logged_buffers(data, result, filler.found, log.tick)
            result = checked(data)
        if log.options.buffer_sizes == "logged":
            filler.reading += take_logged_sizes(data)
            warnings += sizes_not_shown(result)
            result = checked(data)
    source = scenario.source
    return result.with_doubts(_doubts(result, log, filler)).with_source(
        source._replace(
            reading=(*source.reading, *log.reading, *filler.reading),
            warnings=(*source.warnings, *log.warnings, *warnings),
            matched=filler.matched,
        )
    )


def _doubts(scenario: Scenario, log: Log, filler: "_Filler") -> list[FileDoubt]:
    """Return the doubts of the filled scenario. Those about an earlier log stay while a station has its figures."""
    new = log.doubts + judged(filler.guesses(), "log", None)
    if log.options.buffer_sizes is None:
        new += judged(size_guesses(scenario), "log", None)
    has_buffers = any(any(line.installed) for line in scenario.lines)
    if not has_buffers:  # Every stop is then one of the line.
        new = [doubt for doubt in new if doubt.answers[-1].keywords != OWN_STOPS.keywords]

    holds_earlier_log = any(
        (line.name, station.name) not in filler.found
        and any(section.stops for _, section in station.sections())
        for line in scenario.lines
        for station in line.stations
    )
    earlier = [doubt for doubt in scenario.doubts if doubt.about != "log" or holds_earlier_log]
    return [doubt for doubt in earlier if doubt not in new] + new


class _Filler:
    def __init__(self, log: Log, unit: str) -> None:
        self.log = log
        self.names = MachineNames(log)
        self.figures = MachineFigures(log, unit)
        self.reading: list[str] = []
        self.notes: list[str] = []
        self.matched: dict[str, str] = {}
        self.stations: list[str] = []
        self.unmatched: list[str] = []
        self.found: dict[tuple[str, str], list[History]] = {}  # by the names of the line and the station

    def fill_line(self, line: Line, stations: list[dict[str, Any]]) -> None:
        logged = [
            station for station in stations if self._fill_station(station, line.name, line.failures == "time")
        ]
        unmodelled = unmodelled_stops(line, self.found)
        for given, written in zip(line.stations, stations, strict=True):
            found = self.found.get((line.name, given.name), [])
            if len(found) == len(fleet(given)) and (waits := logged_waits(found, unmodelled)):
                written["logged_waits"] = waits
        if logged and self.log.options.logged_at:
            watched = self._watched_station(line, self.log.options.logged_at)
            for station in logged:
                station["logged_at"] = watched
                if station["name"] != watched:  # The log has only a part of its downtime.
                    station.pop("logged_downtime", None)

    def _watched_station(self, line: Line, name: str) -> str:
        """Return the station that --logged-at means, by its own name or by that of its machine in the log."""
        for station in line.stations:
            owners = [history.owner for history in self.found.get((line.name, station.name), ())]
            names = [station.name, *(owner.machine for owner in owners), *(owner.name for owner in owners)]
            if name_key(name) in map(name_key, names):
                return station.name
        raise unknown_station(name, [station.name for station in line.stations])

    def _fill_station(self, station: dict[str, Any], line: str, waits_count: bool) -> bool:
        """Give the station what the log has for it, and return whether that is anything."""
        name = station["name"]
        machines = station.get("machines") or []
        self.stations += [name, *(machine["name"] for machine in machines if machine.get("name"))]
        count = len(machines) or station.get("count", 1)
        own = [self.names.exact(line, machine.get("name") or "") for machine in machines]
        if any(own):
            shares = [
                self._fill(machine, [machine], machine.get("name") or name, found, 1, waits_count)
                for machine, found in zip(machines, own, strict=True)
            ]
            station.pop("stops", None)
            found = [history for histories in own for history in histories]
        else:
            found = self.names.exact(line, name)
            if len(found) == 1 and count > 1:
                self.notes.append(
                    f"The log's stops of {quoted(name)} were shared among its {count} machines. To tell them "
                    f"apart, name them '{name} 1', '{name} 2' in the log."
                )
            elif not found and count > 1 and len(numbered := self.names.numbered(line, name)) <= count:
                found = numbered
            shares = [self._fill(station, machines or [station], name, found, count, waits_count)]
        if not found:
            return False
        self.found[line, name] = found
        for key in LOGGED_KEYS:
            station.pop(key, None)
        if known := [share for share in shares if share is not None]:
            station["logged_downtime"] = sum(known) / len(known)
        return True

    def _fill(
        self,
        owner: dict[str, Any],
        machines: list[dict[str, Any]],
        name: str,
        found: list[History],
        count: int,
        waits_count: bool,
    ) -> float | None:
        """Match `found` to these machines, and return their share of time down, if the log shows it."""
        if not found:
            self.unmatched.append(name)
            return None
        if any(history.running is None for history in found):
            text = f"the MTTF of {quoted(name)} needs a running time."
            question = Question(text, keyword="scheduled_time")
            raise InputError(f"{text} Give --run-time or --scheduled-time.", questions=[question])
        if any(history.owner.name in self.matched for history in found):
            self.notes.append(
                f"Several stations are named {quoted(name)}. All got the same stops from the log."
            )
        self.matched |= {history.owner.name: name for history in found}
        written = self.figures.write(owner, machines, found, count, waits_count)
        self.reading.append(f"  {quoted(name)} <- {written.account}")
        return written.down

    def warnings(self) -> list[str]:
        given = self.names.given
        failing = [history for history in self.log.machines if history.stops.number]
        spare = self._spare()
        for name in spare:
            if name in given and name not in self.log.options.saved:
                hint = suggestion(given[name], self.stations)
                raise InputError(
                    f"--machine: there is no station {quoted(given[name])}. {hint}", field="machines"
                )
        machines = listed(list(map(quoted, spare)), 20)
        stations = listed(list(map(quoted, self.unmatched)), 20)
        mend = "Match them with --machine MACHINE=STATION."
        if not self.matched:
            if any(history.owner.machine for history in failing):
                text = f"no machine in the log ({machines}) is named like a station ({stations}). {mend}"
            else:
                text = (
                    f"the log names no machine, so no station can take its stops. {NO_MACHINE} If all are one "
                    f'station\'s own, give --machine "{failing[0].owner.name}=STATION".'
                )
            raise InputError(text, questions=list(map(self._which_station, spare[:_MOST_ASKED])))
        warnings = self.notes + too_few(
            [history for history in failing if history.owner.name in self.matched]
        )
        if spare:
            warnings.append(f"In the log but not among the stations, so not used: {machines}. {mend}")
        if stations:
            warnings.append(f"No failures in the log for {stations}. They keep their own figures, if any.")
        return warnings

    def _spare(self) -> list[str]:
        """Return the machines whose stops went to no station, though nobody left them out."""
        names = [history.owner.name for history in self.log.machines if history.stops.number]
        return [name for name in names if name not in self.matched and self.names.given.get(name) != ""]

    def guesses(self) -> Iterator[Guess]:
        """A machine with no station may be a station with no stops under another name, or a name misspelt."""
        spare = self._spare()
        pairs = []
        for machine in spare:
            misspelt = [name for name in self.stations if is_misspelt(machine, name)]
            pairs += [
                (machine, name) for name in misspelt or get_close_matches(machine, self.unmatched, 2, 0)
            ]
        if not pairs:
            return
        stops = sum(history.stops.number for history in self.log.machines if history.owner.name in spare)
        effect = f"A station may lack up to {counted(stops, 'stop')}."
        if self.unmatched:
            effect += f" The log gives none to {listed(list(map(quoted, self.unmatched)))}."
        yield Guess(
            f"Which station is {listed(list(map(quoted, spare)))} of the log?",
            "No station has that name, so those stops were not used.",
            [
                Answer(f"{quoted(m)} is {quoted(name)}", {"machines": {m: name}})
                for m, name in pairs[:_MOST_OFFERED]
            ],
            Answer("None of them", {"machines": dict.fromkeys(spare, "")}),
            effect,
        )

    def _which_station(self, machine: str) -> Question:
        stations = {name: name for name in self.stations[:_MOST_ASKED]} | {"none": ""}
        answers = (Answer(label, {"machines": {machine: name}}) for label, name in stations.items())
        return Question(f"Which station is {quoted(machine)}?", tuple(answers))
