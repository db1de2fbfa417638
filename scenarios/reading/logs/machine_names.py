"""Which machines of a log belong to a station."""

import re
from collections.abc import Iterator
from itertools import combinations

from scenarios.errors import InputError, listed, suggestion
from scenarios.reading.guesses import NOTICEABLE, Guess, confirming
from scenarios.reading.logs.histories.stops import History
from scenarios.reading.logs.reader import Log
from scenarios.reading.sheets.cells import is_misspelt, name_key, quoted

_MOST_COMPARED = 100  # machines, each with each


class MachineNames:
    """Finds the machines of a station in a log: as --machine says, or by name, whatever the case and spacing."""

    def __init__(self, log: Log) -> None:
        self._by_name: dict[str, list[History]] = {}
        self._by_stem: dict[str, list[History]] = {}
        self._by_full_name: dict[str, list[History]] = {}
        self.given = _given(log)
        for history in log.machines:
            if not (history.stops.number and history.stops.downtime):
                continue
            if (station := self.given.get(history.owner.name)) is not None:
                self._by_full_name.setdefault(name_key(station), []).append(history)
            elif name := history.owner.machine:
                self._by_name.setdefault(name_key(name), []).append(history)
                stem = re.sub(r"(?:[ _#.-]*\d+|[ _-][A-Za-z])$", "", name)
                self._by_stem.setdefault(name_key(stem), []).append(history)

    def exact(self, line: str, name: str) -> list[History]:
        if not name:
            return []
        mapped = self._by_full_name.get(name_key(name), [])
        on_this_line = self._by_full_name.get(name_key(f"{line}.{name}"), [])
        return [
            *_on_line(self._by_name.get(name_key(name), []), line),
            *(_on_line(mapped, line) or mapped),
            *on_this_line,
        ]

    def numbered(self, line: str, name: str) -> list[History]:
        """'Packer 1' and 'Packer 2' for 'Packer'."""
        return _on_line(self._by_stem.get(name_key(name), []), line)

    def has(self, line: str, name: str) -> bool:
        return bool(self.exact(line, name))


def misspelt_guesses(machines: list[History]) -> Iterator[Guess]:
    """Yield a guess if a machine has nearly the name of one with many more stops."""
    by_stops = sorted(machines, key=lambda history: -history.stops.number)[:_MOST_COMPARED]
    pairs = [
        f"{quoted(rare.owner.name)} and {quoted(usual.owner.name)}"
        for usual, rare in combinations(by_stops, 2)
        if NOTICEABLE * usual.stops.number < rare.stops.number <= usual.stops.number / 2
        if is_misspelt(usual.owner.name, rare.owner.name)
    ]
    if pairs:
        question = f"Are these one machine: {listed(pairs)}? If so, spell them alike."
        kept = confirming("They are different", "machine names")
        yield Guess(question, "They were kept apart.", [], kept, "Each has only some of the machine's stops.")


def _given(log: Log) -> dict[str, str]:
    """The station for each machine that --machine names."""
    known = {name_key(history.owner.name): history.owner.name for history in log.machines}
    given = log.options.machines or {}
    for name in given:
        if name_key(name) not in known and name not in log.options.saved:
            hint = suggestion(name, known.values())
            raise InputError(f"--machine: {log.name} has no machine {quoted(name)}. {hint}", field="machines")
    return {known[name_key(name)]: station for name, station in given.items() if name_key(name) in known}


def _on_line(histories: list[History], line: str) -> list[History]:
    """The name of the line only decides among machines of different lines."""
    if len({history.owner.line for history in histories}) < 2:
        return histories
    return [history for history in histories if _line_key(history.owner.line) == _line_key(line)]


def _line_key(name: str) -> str:
    return re.sub("^(?:line|linie)", "", name_key(name))
