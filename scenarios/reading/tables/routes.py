"""Who feeds whom, and with how many units, from the columns Feeds, Takes and Quantity per unit."""

import re
from collections import defaultdict
from collections.abc import Sequence
from typing import Any

from scenarios.reading.sheets.cells import name_key, plain, quoted
from scenarios.reading.tables.stoppages import FieldError

Station = dict[str, Any]
RowValues = dict[str, Any]

_BETWEEN = re.compile(r"\s*(?:[,;/+&|\u3001\uff0c]|\s(?:and|or|und|oder|et|ou)\s)\s*", re.IGNORECASE)
_QUANTITY_LAST = re.compile(r"(.+?)\s*(?:[:=]|\s[x\u00d7]|\()\s*(\d+)\)?")
_QUANTITY_FIRST = re.compile(r"(\d+)\s*[x\u00d7]?\s+(.+)")
_ANY = {"any", "either", "merge", "beliebig", "jeder", "quelconque", "cualquiera", "qualquer", "任意", "임의"}
_NEXT = {"next", "next station", "nächste", "suivant", "siguiente"}


class RouteError(FieldError):
    def __init__(self, station: int, field: str, message: str) -> None:
        super().__init__(field, message)
        self.station = station


class StationNames:
    """A line's stations, as other cells may name them: in any case and spacing, or by their number."""

    def __init__(self, stations: Sequence[Station], rows: Sequence[RowValues]) -> None:
        pairs = list(zip(stations, rows, strict=True))
        self._known = {
            name_key(row[field]): station["name"]
            for field in ("order", "station_id")
            for station, row in pairs
            if field in row
        }
        self._known |= {name_key(station["name"]): station["name"] for station in stations}
        self._exact = {station["name"] for station in stations}

    def knows(self, text: str) -> bool:
        return name_key(text) in self._known

    def one(self, text: str) -> str:
        """An unknown name is passed on, for the scenario to refuse with a suggestion."""
        return text if text in self._exact else self._known.get(name_key(text), text)

    def several(self, text: str) -> list[str]:
        """A name may itself hold a comma or a stroke."""
        for parts in ([text], re.split(r"\s*;\s*", text), re.split(r"\s*,\s*", text)):
            if all(map(self.knows, parts)):
                return list(map(self.one, parts))
        return [self.one(part) for part in _BETWEEN.split(text) if part] or [text]


def route(stations: list[Station], rows: list[RowValues], quantities_are_per_cycle: bool) -> None:
    """Give the stations `to`, and `takes` where it names stations or follows from their rows."""
    names = StationNames(stations, rows)
    feeders: dict[str, list[int]] = defaultdict(list)
    for i, (station, row) in enumerate(zip(stations, rows, strict=True)):
        following = [each["name"] for each in stations[i + 1 : i + 2]]
        fed = following
        if "to" in row and (names.knows(row["to"]) or (following and plain(row["to"]) not in _NEXT)):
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
        quantities = {i: q for i in inputs if (q := _quantity(i, j, rows, finished, stations)) is not None}
        if not quantities_are_per_cycle:
            _check_one_reading(j, quantities, rows)
        parted = sum(len(sources[i]) for i in inputs) > len(sources[j]) - 1
        _give_takes(stations, j, inputs, quantities, parted)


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
    """Each station's units in one finished unit. An empty cell goes with the station that it feeds."""
    position = {station["name"]: i for i, station in enumerate(stations)}
    found = [1.0] * len(stations)
    for i in reversed(range(len(stations))):
        j = position.get(stations[i].get("to", [None])[0], min(i + 1, len(stations) - 1))
        found[i] = rows[i].get("per_finished") or found[j]
    return found


def _quantity(
    i: int, j: int, rows: list[RowValues], finished: list[float], stations: list[Station]
) -> float | None:
    """What one cycle of station `j` takes from station `i`, if `i`'s row says."""
    makes = stations[j].get("makes", 1)
    if "per_finished" in rows[i]:
        return float(f"{finished[i] / finished[j] * makes:.9g}")
    return rows[i]["per_unit"] * makes if "per_unit" in rows[i] else None


def _check_one_reading(j: int, quantities: dict[int, float], rows: list[RowValues]) -> None:
    """2 at a lathe and 2 at the grinder after it is most likely two shafts a product, and not four."""
    own = rows[j].get("per_unit", 1)
    for i in quantities:
        if own > 1 and (theirs := rows[i].get("per_unit", 0)) and theirs % own == 0:
            raise RouteError(
                i,
                "per_unit",
                f"{theirs:g} can be for each unit of the station that it feeds, or for each finished unit. Give "
                "--column per_unit=HEADER for the first, or --column per_finished=HEADER for the second",
            )


def _give_takes(
    stations: list[Station], j: int, inputs: list[int], quantities: dict[int, float], parted: bool
) -> None:
    station, each = stations[j], {stations[i]["name"]: quantities.get(i, 1) for i in inputs}
    plain_ones = all(quantity == 1 for quantity in each.values())
    if "takes" in station:
        stated = station["takes"]
        agrees = all(
            str(_own(stated, stations[i]["name"])) == f"{q:g}" for i, q in quantities.items() if q != 1
        )
        if not agrees:
            raise RouteError(j, "takes", "disagrees with the quantity of a station that feeds it. Keep one")
    elif len(inputs) > 1 and plain_ones and (parted or not quantities):
        ones = ", ".join(f"{name}: 1" for name in list(each)[:6])
        raise RouteError(
            j,
            "takes",
            f"several stations feed it. In a column 'Takes' write any if it uses whichever unit comes, or "
            f"{quoted(ones)} if it assembles them",
        )
    elif len(inputs) > 1:
        station["takes"] = each
    elif not plain_ones:
        station["takes"] = quantities[inputs[0]]


def _own(takes: Any, name: str) -> str:
    quantity = takes.get(name) if isinstance(takes, dict) else takes
    return f"{quantity:g}" if isinstance(quantity, float) else str(quantity)
