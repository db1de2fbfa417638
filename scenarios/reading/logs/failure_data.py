"""A scenario's failure data from a stop log."""

from collections.abc import Iterator
from difflib import get_close_matches
from typing import Any

import numpy as np

from scenarios import limits
from scenarios.errors import Answer, InputError, Question, listed, suggestion
from scenarios.model.doubts import FileDoubt
from scenarios.model.fleet import fleet
from scenarios.model.scenario import Line, Scenario
from scenarios.model.stations import LIFE_KEYS
from scenarios.model.validation import checked
from scenarios.model.values.units import SECONDS
from scenarios.reading.files import named
from scenarios.reading.guesses import Guess, judged
from scenarios.reading.logs.accumulation import size_guesses, sizes_not_shown, take_logged_sizes
from scenarios.reading.logs.histories.stops import History, Stops, failure_modes, shaped_lives
from scenarios.reading.logs.line_logs import OWN_STOPS, unknown_station
from scenarios.reading.logs.logged_figures import (
    LOGGED_KEYS,
    add_logged_buffers,
    logged_waits,
    unmodelled_stops,
)
from scenarios.reading.logs.machine_names import MachineNames
from scenarios.reading.logs.reader import NO_MACHINE, Log, too_few
from scenarios.reading.sheets.cells import counted, is_misspelt, name_key, quoted
from scenarios.samples import thinned

_FEWEST_SAMPLES = 10
_MOST_LIVES = 1000  # samples. Only their shape is used, which so many keep.
# The bases of a running time that is not a machine's time at work.
_TO_CORRECT = ("scheduled", "paced", "line")
_FAILURE_KEYS = (*LIFE_KEYS, "mttr", "repair", "failure_modes", "stops", "mttf_basis")
_LOGGED = "Logged stops"  # as a failure mode, beside regular stops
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
        self.unit = unit
        self.names = MachineNames(log)
        self.shaped = shaped_lives(log.machines)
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
        """Give `machines` their figures, and `owner` the number of stops behind them.

        Returns the share of scheduled time for which they were down, if the log shows it.
        """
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
        stops = Stops.together([history.stops for history in found])
        running, waiting = _machine_time(found, count)
        exposed = running
        if waits_count:
            exposed += waiting
        figures = self._figures(stops, exposed)
        modes = [
            {"name": reason[: limits.MAX_NAME_LENGTH], **self._figures(own, exposed), "stops": own.number}
            for reason, own in failure_modes(found, self.log.options.modes or 0).items()
        ]
        had = any(part.get("mttr") and not part.get("every") for one in machines for part in _with_modes(one))
        regular = [_cleared(machine) for machine in machines]
        owner.pop("stops", None)
        if modes or any(regular):
            logged = modes or [{"name": _LOGGED, **figures, "stops": stops.number}]
            for machine, kept in zip(machines, regular, strict=True):
                machine["failure_modes"] = [*logged, *kept]
        else:
            for machine in machines:
                machine |= figures
            owner["stops"] = stops.number
        basis = next((history.basis for history in found if history.basis in _TO_CORRECT), None)
        life = self._life(found, count)
        for machine in machines:
            if basis == "line" or (basis and not waits_count):
                machine["mttf_basis"] = basis
            if life:
                machine.setdefault("life", life)
        told = [f"{key} {figures[key]:.4g} {self.unit}" for key in ("mttf", "mttr")]
        if modes:
            told.append(f"as the modes {listed([quoted(mode['name']) for mode in modes])}")
        elif not stops.lengths.size:
            told.append("totals, so exponential repairs")
        elif figures["repair"] == "exponential":
            told.append("too few for a shape, so exponential repairs")
        else:
            told.append("repairs as logged")
        if life and machines[0]["life"] is life:
            if found[0].partly_seen:
                told.append("in bursts like those of the logged station")
            else:
                told.append("times between stops as logged")
        also = ""
        if had:
            also += "; replaces its own figures"
        if any(regular):
            also += "; its regular stops are kept"
        self.reading.append(f"  {quoted(name)} <- {counted(stops.number, 'stop')}: {', '.join(told)}{also}")
        if any(history.basis == "stated" for history in found):
            return None
        return stops.downtime / (stops.downtime + running + waiting)

    def _life(self, found: list[History], count: int) -> dict[str, list[float]] | None:
        """Return the times between stops, if the log tells the machines apart and any has a shape of its own."""
        if len(found) == count and found[0].partly_seen:
            found = self._watched_if_in_bursts(found[0].owner.line)
        if len(found) != count or not any(history.owner in self.shaped for history in found):
            return None
        lives = np.concatenate([history.lives for history in found])
        return {"samples": thinned(lives / SECONDS[self.unit], _MOST_LIVES)}

    def _watched_if_in_bursts(self, line: str) -> list[History]:
        """Return the machine at which the line was logged, if its stops come in bursts.

        Plants that have bursts have them widely. To get as many stops through the buffers without them, the other
        machines would be given too many short ones, which overstates what more room gains by up to a quarter.
        """
        shaped = [one for one in self.log.machines if one.owner.line == line and one.owner in self.shaped]
        return [one for one in shaped if one.lives.std() > one.lives.mean()]

    def _figures(self, stops: Stops, exposed: float) -> dict[str, Any]:
        seconds = SECONDS[self.unit]
        repair: str | dict[str, list[float]] = "exponential"
        if stops.lengths.size >= _FEWEST_SAMPLES:
            repair = {"samples": thinned(stops.lengths / seconds)}
        return {
            "mttf": exposed / seconds / stops.number,
            "mttr": stops.downtime / seconds / stops.number,
            "repair": repair,
        }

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


def _with_modes(machine: dict[str, Any]) -> list[dict[str, Any]]:
    return [machine, *machine.get("failure_modes", ())]


def _cleared(machine: dict[str, Any]) -> list[dict[str, Any]]:
    """Take out its failure data. Returns its regular stops as failure modes: a log counts those as planned."""
    inherited = {key: machine[key] for key in ("repair",) if machine.get(key)}
    kept = [inherited | mode for mode in machine.get("failure_modes", ()) if mode.get("every")]
    if machine.get("every"):
        kept.append(
            {"name": "Regular stops", "every": machine["every"], "mttr": machine["mttr"], **inherited}
        )
    if machine.get("mttr") or "samples" in machine.get("life", ()):
        machine.pop("life", None)
    for key in _FAILURE_KEYS:
        machine.pop(key, None)
    return kept


def _machine_time(found: list[History], count: int) -> tuple[float, float]:
    """The time for which a station's `count` machines together ran, and waited, while `found` were logged."""
    running = sum(history.running or 0 for history in found)
    waiting = sum(history.waiting for history in found)
    downtime = sum(history.stops.downtime for history in found)
    if 1 < len(found) <= count or len(found) == count:
        return running, waiting
    # One name for all its machines, or more names than machines: parts, each of which halts its machine.
    scale = count / len(found)
    if all(history.basis in ("stated", "line") for history in found) and len(found) > count:
        return running * scale, waiting * scale
    return max((running + downtime) * scale - downtime, running * scale / len(found)), waiting * scale
