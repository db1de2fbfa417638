"""The keys of failure data that a log gives the machines of one station."""

from typing import Any, NamedTuple

import numpy as np

from scenarios import limits
from scenarios.errors import listed
from scenarios.model.stations import LIFE_KEYS
from scenarios.model.values.units import SECONDS
from scenarios.reading.logs.histories.stops import History, Stops, failure_modes, shaped_lives
from scenarios.reading.logs.reader import Log
from scenarios.reading.sheets.cells import counted, quoted
from scenarios.samples import thinned

_FEWEST_SAMPLES = 10
_MOST_LIVES = 1000  # samples. Only their shape is used, which so many keep.
# The bases of a running time that is not a machine's time at work.
_TO_CORRECT = ("scheduled", "paced", "line")
_FAILURE_KEYS = (*LIFE_KEYS, "mttr", "repair", "failure_modes", "stops", "mttf_basis")
_LOGGED = "Logged stops"  # as a failure mode, beside regular stops


class WrittenFigures(NamedTuple):
    account: str  # for the reading
    down: float | None  # the share of scheduled time for which the machines were down, if the log shows it


class MachineFigures:
    """Writes a log's failure data into a scenario's plain data, whose times are in `unit`."""

    def __init__(self, log: Log, unit: str) -> None:
        self.log = log
        self.unit = unit
        self.shaped = shaped_lives(log.machines)

    def write(
        self,
        owner: dict[str, Any],
        machines: list[dict[str, Any]],
        found: list[History],
        count: int,
        waits_count: bool,
    ) -> WrittenFigures:
        """Give `machines`, which stand for `count`, the figures of `found`, and `owner` the number of their stops."""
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
        told = self._describe(stops, figures, modes)
        if life and machines[0]["life"] is life:
            if found[0].partly_seen:
                told.append("in bursts like those of the logged station")
            else:
                told.append("times between stops as logged")
        account = f"{counted(stops.number, 'stop')}: {', '.join(told)}"
        if had:
            account += "; replaces its own figures"
        if any(regular):
            account += "; its regular stops are kept"
        if any(history.basis == "stated" for history in found):
            return WrittenFigures(account, None)
        return WrittenFigures(account, stops.downtime / (stops.downtime + running + waiting))

    def _describe(self, stops: Stops, figures: dict[str, Any], modes: list[dict[str, Any]]) -> list[str]:
        told = [f"{key} {figures[key]:.4g} {self.unit}" for key in ("mttf", "mttr")]
        if modes:
            told.append(f"as the modes {listed([quoted(mode['name']) for mode in modes])}")
        elif not stops.lengths.size:
            told.append("totals, so exponential repairs")
        elif figures["repair"] == "exponential":
            told.append("too few for a shape, so exponential repairs")
        else:
            told.append("repairs as logged")
        return told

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
