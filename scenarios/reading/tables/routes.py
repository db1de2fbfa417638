"""Who feeds whom, and with how many units, from the columns Feeds, Takes and Quantity per unit."""

import re
from collections import defaultdict
from collections.abc import Sequence
from typing import Any

from scenarios.reading.guesses import Guess, confirming
from scenarios.reading.sheets.cells import name_key, plain, quoted
from scenarios.reading.tables.records import FieldError

Station = dict[str, Any]
RowValues = dict[str, Any]

_BETWEEN = re.compile(r"\s*(?:[,;/+&|\u3001\uff0c]|\s(?:and|or|und|oder|et|ou)\s)\s*", re.IGNORECASE)
_QUANTITY_LAST = re.compile(r"(.+?)\s*(?:[:=]|\s[x\u00d7]|\()\s*(\d+)\)?")
_QUANTITY_FIRST = re.compile(r"(\d+)\s*[x\u00d7]?\s+(.+)")
_ANY = {"any", "either", "merge", "beliebig", "jeder", "quelconque", "cualquiera", "qualquer", "任意", "임의"}
_NEXT = {"next", "next station", "nächste", "suivant", "siguiente"}


class StationNames:
    """A line's stations, as other cells may name them: in any case and spacing, or by their number."""

    def __init__(self, stations: Sequence[Station], rows: Sequence[RowValues]) -> None:
        self._known: dict[str, str] = {}
        for field in ("order", "station_id"):
            pairs = zip(stations, rows, strict=True)
            self._known |= {name_key(row[field]): station["name"] for station, row in pairs if field in row}
        self._known |= {name_key(station["name"]): station["name"] for station in stations}
        self._exact = {station["name"] for station in stations}

    def knows(self, text: str) -> bool:
        return name_key(text) in self._known

    def one(self, text: str) -> str:
        """An unknown name is passed on, for the scenario to refuse with a suggestion."""
        if text in self._exact:
            return text
        return self._known.get(name_key(text), text)

    def several(self, text: str) -> list[str]:
        """A name may itself hold a comma or a stroke."""
        for parts in ([text], re.split(r"\s*;\s*", text), re.split(r"\s*,\s*", text)):
            if all(map(self.knows, parts)):
                return list(map(self.one, parts))
        return [self.one(part) for part in _BETWEEN.split(text) if part] or [text]


def route(stations: list[Station], rows: list[RowValues], guesses: list[Guess]) -> None:
    """Give the stations `to`, and `takes` where it names stations or follows from their rows."""
    names = StationNames(stations, rows)
    feeders: dict[str, list[int]] = defaultdict(list)
    for i, (station, row) in enumerate(zip(stations, rows, strict=True)):
        following = [each["name"] for each in stations[i + 1 : i + 2]]
        fed = following
        if row.get("to") and (names.knows(row["to"]) or (following and plain(row["to"]) not in _NEXT)):
            fed = names.several(row["to"])  # What the last station feeds, such as 'Warehouse', is outside.
        if fed != following:
            station["to"] = fed
        for name in fed:
            feeders[name].append(i)
        if "takes" in row:
            station["takes"] = _takes(row["takes"], names)
    finished = _per_finished(stations, rows)
    sources: list[set[int]] = []
    for j, station in enumerate(stations):
        inputs = [i for i in feeders[station["name"]] if i < j]
        sources.append({j}.union(*(sources[i] for i in inputs)))
        makes = station.get("makes", 1)
        quantities = {}  # what one cycle takes from each station whose row says so
        for i in inputs:
            if "per_finished" in rows[i]:
                quantities[stations[i]["name"]] = float(f"{finished[i] / finished[j] * makes:.9g}")
            elif "per_unit" in rows[i]:
                quantities[stations[i]["name"]] = rows[i]["per_unit"] * makes
        parted = sum(len(sources[i]) for i in inputs) > len(sources[j]) - 1
        if parted and not quantities and "takes" not in station:
            station["takes"] = "any"
            guess = Guess(
                f"The ways that part further up meet at {quoted(station['name'])}. Does it take from either?",
                "It was taken to use whichever unit comes. If it assembles them, say so in a column 'Takes'.",
                [],
                confirming("It does", f"{station['name']} takes any"),
                "An assembly waits for the slowest way, and makes one unit of several.",
            )
            guesses.append(guess)
        _give_takes(station, j, [stations[i]["name"] for i in inputs], quantities, parted)


def _takes(text: str, names: StationNames) -> Any:
    if plain(text) in _ANY:
        return "any"
    if re.fullmatch(r"[-\d.,]+", text):
        return text.replace(",", ".")
    takes: dict[str, Any] = {}
    for part in re.split(r"\s*[,;+&]\s*", text.strip("{} ")):
        if not names.knows(part) and (last := _QUANTITY_LAST.fullmatch(part)):
            takes[names.one(last[1])] = last[2]
        elif not names.knows(part) and (first := _QUANTITY_FIRST.fullmatch(part)):
            takes[names.one(first[2])] = first[1]
        else:
            takes[names.one(part)] = 1
    return takes


def _per_finished(stations: list[Station], rows: list[RowValues]) -> list[float]:
    """Return each station's units in one finished unit. An empty cell goes with the station that it feeds."""
    position = {station["name"]: i for i, station in enumerate(stations)}
    found = [1.0] * len(stations)
    for i in reversed(range(len(stations))):
        j = position.get(stations[i].get("to", [None])[0], min(i + 1, len(stations) - 1))
        found[i] = rows[i].get("per_finished") or found[j]
    return found


def _give_takes(station: Station, j: int, inputs: list[str], stated: dict[str, float], parted: bool) -> None:
    """`parted` tells that the inputs come from one station further up, and so may be a choice of ways."""
    each = {name: stated.get(name, 1) for name in inputs}
    plain_ones = all(quantity == 1 for quantity in each.values())
    if "takes" in station:
        if not all(_agrees(station["takes"], name, quantity) for name, quantity in each.items()):
            raise FieldError("takes", "disagrees with the quantity of a station that feeds it. Keep one", j)
    elif len(inputs) > 1 and plain_ones and (parted or not stated):
        ones = quoted(", ".join(f"{name}: 1" for name in inputs[:6]))
        mend = f"write any if it uses whichever unit comes, or {ones} if it assembles them"
        raise FieldError("takes", f"several stations feed it. In a column 'Takes' {mend}", j)
    elif len(inputs) > 1:
        station["takes"] = each
    elif not plain_ones:
        station["takes"] = each[inputs[0]]


def _agrees(takes: Any, name: str, quantity: float) -> bool:
    if isinstance(takes, dict):
        takes = takes.get(name)
    return quantity == 1 or takes in (quantity, f"{quantity:g}")
