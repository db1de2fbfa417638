"""Pallet loops, from the rows of the stations that the pallets pass."""

import re
from collections import defaultdict
from typing import Any

from scenarios.reading.languages.lexicon import common_words
from scenarios.reading.sheets.cells import name_key, plain, quoted
from scenarios.reading.tables.records import FieldError
from scenarios.reading.tables.routes import RowValues, Station, StationNames

LOOP_KEYS = {
    "pallets": ("pallets", "size"),
    "pallets_min": ("pallets", "min"),
    "pallets_max": ("pallets", "max"),
    "pallet_cost": ("pallets", "cost"),
    "return_size": ("return", "size"),
    "return_time": ("return", "travel_time"),
}
LOOP_FIELDS = ("loop", "loop_from", "loop_to", *LOOP_KEYS)

_UNNAMED = "Pallets"
_MARKS = {"x", "start", "end", "from", "to", "load", "unload", "on", "off", "true", "anfang", "ende"}


def loops(stations: list[Station], rows: list[RowValues]) -> list[tuple[int, dict[str, Any]]]:
    """Return each loop as plain data, with the position of the first station whose row tells of it."""
    members: dict[str, list[int]] = defaultdict(list)
    given: dict[str, list[int]] = defaultdict(list)  # the rows that hold a loop's figures
    spelled: dict[str, str] = {}
    for i, row in enumerate(rows):
        here = [spelled.setdefault(name_key(name), name) for name in _named(row.get("loop"))]
        if any(row.get(field) for field in LOOP_FIELDS[1:]):
            earlier = [rows[j] for j in members.get(_UNNAMED, [])]
            here = here or [_loop_without_name(row, stations[i], earlier)]
            # Where one loop ends and another starts, the figures are those of the one that starts.
            given[next((name for name in here if name not in members), here[0])].append(i)
        for name in here:
            members[name].append(i)
    return [(at[0], _loop(name, at, given[name], stations, rows)) for name, at in members.items()]


def _named(cell: str | None) -> list[str]:
    if cell is None or plain(cell) in common_words("no"):
        return []
    if plain(cell) in _MARKS | common_words("yes"):
        return [_UNNAMED]
    return [name for name in re.split(r"\s*[,;]\s*", cell) if name]


def _loop_without_name(row: RowValues, station: Station, earlier: list[RowValues]) -> str:
    """A row with pallets that names the loop's other end is a loop of its own, if an `earlier` row has pallets."""
    is_whole = "pallets" in row and row.keys() & {"loop_from", "loop_to"}
    if is_whole and any("pallets" in one for one in earlier):
        return f"{_UNNAMED} at {station['name']}"
    return _UNNAMED


def _loop(name: str, at: list[int], given: list[int], stations: list[Station], rows: list[RowValues]) -> Any:
    names = StationNames(stations, rows)
    figures: RowValues = {}
    for i in given:
        for field in rows[i].keys() & {*LOOP_FIELDS[1:]}:
            if figures.setdefault(field, rows[i][field]) != rows[i][field]:
                mend = "Give it once, and name each loop in a column 'Pallet loop'"
                raise FieldError(field, f"differs from an earlier row of loop {quoted(name)}. {mend}", i)
    if len(at) == 1 and not figures.keys() & {"loop_from", "loop_to"}:
        message = (
            "a loop needs two ends. In a column 'Pallet loop' write its name at the first and the last station "
            "that the pallets pass, or name the last in a column 'Loop to'. If this is no loop, give --column pallets="
        )
        raise FieldError(next(field for field in LOOP_FIELDS if field in rows[at[0]]), message, at[0])
    if "pallets" not in figures:
        raise FieldError("pallets", f"is missing. Give the number of pallets in loop {quoted(name)}", at[0])
    loop: dict[str, Any] = {
        "name": name,
        "from": names.one(figures.get("loop_from") or stations[at[0]]["name"]),
        "to": names.one(figures.get("loop_to") or stations[at[-1]]["name"]),
    }
    for field, (part, key) in LOOP_KEYS.items():
        if field in figures:
            loop.setdefault(part, {})[key] = figures[field]
    if loop["pallets"].keys() == {"size"}:
        loop["pallets"] = figures["pallets"]
    return loop
