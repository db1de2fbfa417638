"""Records put together as the lines of a scenario."""

import re
from collections import defaultdict
from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any

from scenarios.errors import listed
from scenarios.reading.sheets.cells import name_key, quoted
from scenarios.reading.sheets.table import Table
from scenarios.reading.tables import stations
from scenarios.reading.tables.stoppages import FieldError, stoppage
from scenarios.reading.tables.values import Record, place, refuse_all

_BUFFER_NAME = re.compile(r"buffer|puffer|conveyor|accumul|storage|speicher|band|^b\W?\d*$|^$", re.IGNORECASE)
_LINE_KEYS = {"flow": "flow", "failure_clock": "failures"}


@dataclass
class Draft:
    """A line as plain data, with the record behind each station and each buffer."""

    keys: dict[str, Any]
    stations: list[dict[str, Any]] = field(default_factory=list)
    records: list[Record] = field(default_factory=list)
    buffer_records: dict[int, Record] = field(default_factory=dict)


class Lines:
    """`logged` tells, from the names of a line and a station, whether a stop log gives its failure data."""

    def __init__(self, table: Table, logged: Callable[[str, str], bool]) -> None:
        self.table, self.logged = table, logged
        self.notes: list[str] = []
        self.warnings: list[str] = []
        self._cautioned: dict[str, list[str]] = defaultdict(list)
        self._tireless: list[str] = []
        self._problems: dict[str, list[str]] = defaultdict(list)

    def drafts(self, records: list[Record]) -> list[Draft]:
        drafts = [self._draft(name, self._ordered(group)) for name, group in self._grouped(records)]
        refuse_all(
            [
                f"{places[0]}{f' (and {len(places) - 1} more rows)' if places[1:] else ''}: {message}."
                for message, places in self._problems.items()
            ]
        )
        self.warnings += [f"{listed(names)}: {warning}." for warning, names in self._cautioned.items()]
        if self._tireless:
            self.notes.append(f"  Never stop: {listed(self._tireless, 20)}")
        return drafts

    def _grouped(self, records: list[Record]) -> list[tuple[str | None, list[Record]]]:
        """A row with no line named belongs to the line above it."""
        groups: dict[str, tuple[str | None, list[Record]]] = {}
        name = None
        for record in records:
            name = record.values.get("line", name)
            if record.values.keys() != {"line"}:
                groups.setdefault(name_key(name or ""), (name, []))[1].append(record)
        if "" in groups and len(groups) > 1:
            refuse_all([f"{place(self.table, groups[''][1][0], 'line')}: is missing. Name the line."])
        return list(groups.values())

    def _ordered(self, records: list[Record]) -> list[Record]:
        if not all(record.values.get("order", "").isdecimal() for record in records):
            return records
        ordered = sorted(records, key=lambda record: float(record.values["order"]))
        if ordered != records:
            self.warnings.append(
                f"The stations were put in the order of column {self.table.get('order')}, not of the rows. "
                "To keep the rows' order give --column order="
            )
        return ordered

    def _draft(self, name: str | None, records: list[Record]) -> Draft:
        draft = Draft({"name": name} if name else {})
        known = len(self._problems)
        for record in records:
            try:
                self._add(draft, record)
            except FieldError as error:
                speed = error.field == "rate" and not self.table.get("rate")
                self._problems[str(error)].append(
                    place(self.table, record, "cycle_time" if speed else error.field)
                )
        if len(self._problems) == known and draft.stations:
            self._check_ends(draft)
        return draft

    def _add(self, draft: Draft, record: Record) -> None:
        values = record.values
        for source, key in _LINE_KEYS.items():
            word = stations.keyword(values[source]) if source in values else None
            if word and draft.keys.setdefault(key, word) != word:
                raise FieldError(source, "differs from an earlier row. It holds for the whole line")
        name = values.get("station", "")
        if draft.stations and "failure_mode" in values and name in ("", draft.stations[-1]["name"]):
            self._add_mode(draft, record)
            return
        rest = values.keys() - {"station", "line", "order", *_LINE_KEYS}
        if rest and rest <= stations.BUFFER_KEYS.keys() and _BUFFER_NAME.search(name):
            self.notes.append(f"  Row {record.row} is a buffer, not a station")
            self._set_buffer(draft, len(draft.stations) - 1, record)
            return
        if not name and self.table.get("station"):
            raise FieldError("station", "is missing. Name the station, or delete the row if it is a total")
        station = {"name": name or f"Station {len(draft.stations) + 1}"}
        draft.stations.append(station)
        draft.records.append(record)
        station |= stations.speed(values) | stations.options(values)
        if not self.logged(draft.keys.get("name", ""), station["name"]):
            stops = self._stops(record, station["name"])
            self._tireless += [] if stops else [quoted(station["name"])]
            station |= {"failure_modes": [stops]} if "name" in stops else stops
        self._set_buffer(draft, len(draft.stations) - 1 - bool(self.table.get("buffer_before")), record)

    def _stops(self, record: Record, station: str) -> dict[str, Any]:
        keys, warning = stoppage(record.values)
        if warning:
            self._cautioned[warning].append(f"{quoted(station)} (row {record.row})")
        mode = {"name": record.values["failure_mode"]} if "failure_mode" in record.values else {}
        return mode | keys | stations.shape(record.values, "repair", "lognormal") if keys else {}

    def _add_mode(self, draft: Draft, record: Record) -> None:
        station, first = draft.stations[-1], draft.records[-1].values
        for key in ("rate", "cycle_time", "count", "processing", "processing_cv", "on_failure"):
            if record.values.get(key, first.get(key)) != first.get(key):
                raise FieldError(key, "differs from the station's first row. Give it there")
        if not self.logged(draft.keys.get("name", ""), station["name"]):
            if own := {k: station.pop(k) for k in ("mttf", "mttr", "repair") if k in station}:
                station["failure_modes"] = [own]
            if stops := self._stops(record, station["name"]):
                station.setdefault("failure_modes", []).append(stops)
                self._tireless = [name for name in self._tireless if name != quoted(station["name"])]
        self._set_buffer(draft, len(draft.stations) - 1 - bool(self.table.get("buffer_before")), record)

    def _set_buffer(self, draft: Draft, index: int, record: Record) -> None:
        keys = stations.buffer(record.values)
        if index < 0 and keys.get("size"):
            self.warnings.append(
                f"The buffer before the first station (row {record.row}) was left out: "
                "a line is taken never to lack material."
            )
        if index >= 0 and keys:
            earlier = draft.stations[index].setdefault("buffer", {})
            if any(earlier.get(key) not in (None, 0, value) for key, value in keys.items()):
                raise FieldError("buffer", "this buffer is given in an earlier row too. Keep one")
            earlier |= keys
            draft.buffer_records[index] = record

    def _check_ends(self, draft: Draft) -> None:
        last = len(draft.stations) - 1
        if not draft.stations[last].pop("buffer", {}).get("size"):
            return
        record, column = draft.buffer_records[last], self.table.get("buffer")
        sided = column and re.search("after|out|down|next|nach|ausgang", column.header, re.IGNORECASE)
        if (
            column
            and last
            and not (sided or column.forced or draft.stations[0].get("buffer", {}).get("size"))
        ):
            self._problems[
                "the last station has a buffer and the first has none, so these may stand before their "
                f'stations. Give --column "buffer_before={column.header}" or '
                f'--column "buffer={column.header}"'
            ].append(place(self.table, record, "buffer"))
        self.warnings.append(
            f"The buffer after the last station (row {record.row}) was left out: "
            "a line is taken never to be blocked at its end."
        )
