"""Records put together as the lines of a scenario."""

import re
from collections import defaultdict
from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any

from scenarios.errors import Answer, Question, listed
from scenarios.reading.guesses import Guess, confirming
from scenarios.reading.sheets.cells import is_misspelt, letters, name_key, quoted
from scenarios.reading.sheets.table import Table
from scenarios.reading.tables import conveyors, stations
from scenarios.reading.tables.loops import LOOP_FIELDS, loops
from scenarios.reading.tables.routes import RouteError, route
from scenarios.reading.tables.stoppages import DISAGREES, FieldError, logged_stops, regular_stop, stoppage
from scenarios.reading.tables.values import Record, place, refuse_all

_BUFFER_NAME = re.compile(r"buffer|puffer|conveyor|accumul|storage|speicher|band|^b\W?\d*$|^$", re.IGNORECASE)
_LINE_KEYS = {"flow": "flow", "dispatch": "dispatch", "failure_clock": "failures"}
_OF_A_STATION = (
    *("rate", "cycle_time", "count", "processing", "processing_cv", "on_failure", "unit", "scrap", "good"),
    *("takes", "makes", "pack_size", "batch", "per_unit", "per_finished", "to", *LOOP_FIELDS),
)
_IN_ANY_ROW = {
    "station",
    "station_id",
    "line",
    "order",
    "to",
    "unit",
    "currency",
    "shift_length",
    *_LINE_KEYS,
}
_CREW_AND_SIZE = re.compile(r"(.+?) ?\((\d+)\)")


@dataclass
class LineDraft:
    """A line as plain data, with the record behind each station, buffer, loop and crew."""

    keys: dict[str, Any]
    stations: list[dict[str, Any]] = field(default_factory=list)
    records: list[Record] = field(default_factory=list)
    buffer_records: dict[int, Record] = field(default_factory=dict)
    loop_records: list[Record] = field(default_factory=list)
    crew_records: dict[str, Record] = field(default_factory=dict)


class Lines:
    """`logged` tells, from the names of a line and a station, whether a stop log gives its failure data."""

    def __init__(self, table: Table, logged: Callable[[str, str], bool]) -> None:
        self.table = table
        self.logged = logged
        self.notes: list[str] = []
        self.warnings: list[str] = []
        self._cautioned: dict[str, list[str]] = defaultdict(list)
        self._tireless: list[str] = []
        self._problems: dict[str, list[str]] = defaultdict(list)
        self._questions: list[Question] = []

    def drafts(self, records: list[Record]) -> list[LineDraft]:
        drafts = [self._draft(name, self._ordered(group)) for name, group in self._grouped(records)]
        refuse_all(
            [
                f"{places[0]}{f' (and {len(places) - 1} more)' if places[1:] else ''}: {message}."
                for message, places in self._problems.items()
            ],
            self._questions,
        )
        self.warnings += [f"{listed(names)}: {warning}." for warning, names in self._cautioned.items()]
        if any(DISAGREES in warning for warning in self._cautioned):
            question = f"The MTBF and the MTTR do not give the availability of column {self.table.get('availability')}."
            other = self.table.using("The availability and the MTTR are right", mttf=None)
            kept = confirming("The MTBF and the MTTR are right", "availability")
            self.table.guesses.append(Guess(question, "The MTBF and the MTTR were used.", [other], kept))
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

    def _draft(self, name: str | None, records: list[Record]) -> LineDraft:
        draft = LineDraft({"name": name} if name else {})
        sound = True
        for record in records:
            try:
                self._add(draft, record)
            except FieldError as error:
                sound = False
                speed = error.field == "rate" and not self.table.get("rate")
                self._problems[str(error)].append(
                    place(self.table, record, "cycle_time" if speed else error.field)
                )
        if sound and draft.stations:
            self._check_ends(draft)
            self._connect(draft)
            self._finish(draft, records)
        return draft

    def _add(self, draft: LineDraft, record: Record) -> None:
        values = record.values
        for source, key in _LINE_KEYS.items():
            word = stations.keyword(values[source]) if source in values else None
            if word and draft.keys.setdefault(key, word) != word:
                raise FieldError(source, "differs from an earlier row. It holds for the whole line")
        name = values.get("station", "")
        if draft.stations and "failure_mode" in values and name in ("", draft.stations[-1]["name"]):
            self._add_mode(draft, record)
            return
        rest = values.keys() - _IN_ANY_ROW
        is_storage = rest and rest <= conveyors.BUFFER_KEYS.keys()
        if is_storage and (_BUFFER_NAME.search(name) or rest & conveyors.CONVEYOR_FIELDS):
            self._add_buffer_row(draft, record)
            return
        if not name and self.table.get("station"):
            raise FieldError("station", "is missing. Name the station, or delete the row if it is a total")
        if earlier := [one.row for one in draft.records if name and one.values.get("station") == name]:
            raise FieldError(
                "station",
                f"row {earlier[0]} has this name too. For machines side by side keep one row, with their number in a "
                "column 'Machines'. Else rename one, add a column 'Line', or give --column station=HEADER",
            )
        station: dict[str, Any] = {"name": name or f"Station {len(draft.stations) + 1}"}
        draft.stations.append(station)
        draft.records.append(record)
        station |= stations.speed(values) | stations.options(values)
        self._add_stops(draft, record)

    def _add_mode(self, draft: LineDraft, record: Record) -> None:
        first = draft.records[-1].values
        for key in _OF_A_STATION:
            if record.values.get(key, first.get(key)) != first.get(key):
                raise FieldError(key, "differs from the station's first row. Give it there")
        self._add_stops(draft, record)

    def _add_stops(self, draft: LineDraft, record: Record) -> None:
        """Each way to stop becomes a failure mode. `_finish` folds a station's only one into the station."""
        station, crew = draft.stations[-1], self._crew(draft, record)
        sizes = {
            k: v for k, v in draft.records[-1].values.items() if k in ("makes", "batch", "parts_per_cycle")
        }
        change, values = regular_stop(sizes | record.values)
        modes = []
        if self.logged(draft.keys.get("name", ""), station["name"]):
            station |= crew
        else:
            keys, warning = stoppage(values)
            if warning:
                self._cautioned[warning].append(f"{quoted(station['name'])} (row {record.row})")
            modes += [keys | stations.life(values) | logged_stops(values)] if keys else []
        spread = stations.shape(values, "repair", "lognormal")
        named = {"name": values["failure_mode"]} if "failure_mode" in values else {}
        modes = [named | mode | spread | crew for mode in modes]
        if change and modes:
            modes.append({"name": "change"} | change | crew)
        elif change:
            modes.append({"name": "change"} | named | change | spread | crew)
        station["failure_modes"] = [*station.get("failure_modes", []), *modes]
        self._set_buffer(draft, len(draft.stations) - 1 - bool(self.table.get("buffer_before")), record)

    def _crew(self, draft: LineDraft, record: Record) -> dict[str, str]:
        written, people = record.values.get("crew"), record.values.get("crew_size")
        if written is None:
            return {}
        if both := _CREW_AND_SIZE.fullmatch(written):
            written, people = both[1], float(both[2])
        name = next((known for known in draft.crew_records if name_key(known) == name_key(written)), written)
        for other in draft.crew_records if name not in draft.crew_records else ():
            if is_misspelt(name, other):
                question = f"Are the crews {quoted(other)} and {quoted(name)} one? If so, spell them alike."
                effect = "As one crew, their stations would wait for each other's repairs."
                kept = confirming("They are two", f"crew {name}")
                self.table.guesses.append(Guess(question, "They were taken as two.", [], kept, effect))
        crews = draft.keys.setdefault("crews", {})
        if name not in draft.crew_records or (people is not None and name not in crews):
            draft.crew_records[name] = record
        if people is not None and crews.setdefault(name, people) != people:
            raise FieldError("crew_size", f"differs from an earlier row of crew {quoted(name)}. Give it once")
        return {"crew": name}

    def _add_buffer_row(self, draft: LineDraft, record: Record) -> None:
        self.notes.append(f"  Row {record.row} is a buffer, not a station")
        self._set_buffer(draft, len(draft.stations) - 1, record)
        before = draft.records[-1].values if draft.records else {}
        if name_key(before.get("to", "")) == name_key(record.values.get("station", "")):
            before.pop("to", None)
            before |= {"to": record.values["to"]} if "to" in record.values else {}

    def _set_buffer(self, draft: LineDraft, index: int, record: Record) -> None:
        keys = conveyors.buffer(record.values)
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
        if index >= 0 and record.stated_none:
            draft.stations[index].setdefault("buffer", {}).setdefault("size", 0)

    def _check_ends(self, draft: LineDraft) -> None:
        last = len(draft.stations) - 1
        if not draft.stations[last].pop("buffer", {}).get("size"):
            return
        record, column = draft.buffer_records[last], self.table.get("buffer")
        sided = column and re.search("after|out|down|next|nach|ausgang", column.header, re.IGNORECASE)
        is_open = column and "buffer" in record.values and last and not sided and not column.forced
        if column and is_open and draft.stations[0].get("buffer", {}).get("size"):
            question = f"The last station has a buffer too. Do those of column {column} stand before theirs?"
            before = self.table.using("Before their stations", buffer_before=column.index)
            after = self.table.using("After them", buffer=column.index)
            self.table.guesses.append(
                Guess(question, "They were taken to stand after their stations.", [before], after)
            )
        elif column and is_open:
            self._problems[
                "the last station has a buffer and the first has none, so these may stand before their "
                f'stations. Give --column "buffer_before={column.header}" or '
                f'--column "buffer={column.header}"'
            ].append(place(self.table, record, "buffer"))
            self._ask(
                f"Where do the buffers of column {column} stand?",
                column.header,
                buffer_before="Before their stations",
                buffer="After",
            )
        self.warnings.append(
            f"The buffer after the last station (row {record.row}) was left out: "
            "a line is taken never to be blocked at its end."
        )

    def _connect(self, draft: LineDraft) -> None:
        rows, column = [record.values for record in draft.records], self.table.get("per_unit")
        try:
            route(draft.stations, rows, quantities_are_per_cycle=bool(column and column.forced))
            for first, loop in loops(draft.stations, rows):
                draft.keys.setdefault("loops", []).append(loop)
                draft.loop_records.append(draft.records[first])
        except RouteError as error:
            message = str(error)
            if column and error.field == "per_unit":
                message = message.replace("=HEADER", f"={letters(column.index)}")
                each = {"per_unit": "Each unit of the next station", "per_finished": "Each finished unit"}
                self._ask(f"What are the quantities of column {column} for?", column.header, **each)
            self._problems[message].append(place(self.table, draft.records[error.station], error.field))

    def _ask(self, text: str, header: str, **labels: str) -> None:
        answers = tuple(Answer(label, {"columns": {name: header}}) for name, label in labels.items())
        self._questions.append(Question(text, answers))

    def _finish(self, draft: LineDraft, records: list[Record]) -> None:
        """What holds for the line as a whole."""
        for station in draft.stations:
            modes = station.pop("failure_modes")
            if len(modes) == 1 and "name" not in modes[0]:
                station |= modes[0]
            elif modes:
                station["failure_modes"] = modes
            elif not self.logged(draft.keys.get("name", ""), station["name"]):
                self._tireless.append(quoted(station["name"]))
        for name, record in draft.crew_records.items():
            if name not in draft.keys["crews"]:
                self._problems[
                    f"the size of crew {quoted(name)} is missing. Give it in a column 'Crew size', or write "
                    f"{quoted(name + ' (2)')}. If this is not who mends the station, give --column crew="
                ].append(place(self.table, record, "crew"))
        self._name_units(draft)
        self._observe(draft, records)

    def _name_units(self, draft: LineDraft) -> None:
        """An empty cell goes on with the unit above it, until a station packs or assembles."""
        unit, own = None, [record.values.get("unit") for record in draft.records]
        for station, stated in zip(draft.stations, own, strict=True):
            unit = stated or (unit if station.get("takes", 1) in (station.get("makes", 1), "any") else None)
            station |= {"unit": unit} if unit else {}
        if unit:
            draft.keys["unit"] = unit
            for station in draft.stations:
                if station.get("unit") == unit:
                    del station["unit"]

    def _observe(self, draft: LineDraft, records: list[Record]) -> None:
        """Where each station has its own output, the line's is the last one's."""
        stated = [record for record in records if "observed" in record.values]
        if len({record.values["observed"] for record in stated}) > 1:
            if stated[-1].row < draft.records[-1].row:
                message = "differs from an earlier row. Give the whole line's output, once"
                self._problems[message].append(place(self.table, stated[-1], "observed"))
            self.notes.append(f"  The line's observed output is its last station's, in row {stated[-1].row}")
        if stated:
            draft.keys["observed"] = stated[-1].values["observed"]
