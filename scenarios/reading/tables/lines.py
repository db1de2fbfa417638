"""Records put together as the lines of a scenario."""

import re
from collections import defaultdict
from collections.abc import Callable
from dataclasses import dataclass, field
from itertools import combinations
from math import inf
from typing import Any

from scenarios.errors import listed
from scenarios.reading.guesses import Guess, confirming, undecided
from scenarios.reading.sheets.cells import is_misspelt, is_unknown, name_key, quoted
from scenarios.reading.sheets.table import Table
from scenarios.reading.tables import conveyors, stations, stoppages
from scenarios.reading.tables.loops import LOOP_FIELDS, loops
from scenarios.reading.tables.records import FieldError, Problems, Record
from scenarios.reading.tables.routes import route

# From the names of a line and a station, this tells whether a log gives its failure data.
Logged = Callable[[str, str], bool]

_BUFFER_NAME = re.compile(r"buffer|puffer|conveyor|accumul|storage|speicher|band|^b\W?\d*$|^$", re.IGNORECASE)
_LINE_KEYS = {"flow": "flow", "dispatch": "dispatch", "failure_clock": "failures"}
_OF_A_STATION = (
    *("rate", "cycle_time", "count", "processing", "processing_cv", "on_failure", "unit", "scrap", "good"),
    *("takes", "makes", "pack_size", "batch", "per_unit", "per_finished", "to", *LOOP_FIELDS),
)
_OF_A_CYCLE = {"makes", "batch", "parts_per_cycle"}
_NAMING = ("station", "station_id", "line", "order", "to")
_IN_ANY_ROW = {*_NAMING, "unit", "currency", "shift_length", *_LINE_KEYS}
_CREW_AND_SIZE = re.compile(r"(.+?) ?\((\d+)\)")
_ROUNDING = 0.01  # of an availability that is written in whole percent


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
    def __init__(self, table: Table, logged: Logged | None) -> None:
        self.table = table
        self.logged = logged
        self._tireless: list[str] = []
        self._zeros: dict[str, list[str]] = defaultdict(list)  # stations, by the zeros in their rows
        self._problems = Problems(table)

    def drafts(self, records: list[Record]) -> list[LineDraft]:
        drafts = [self._draft(name, self._ordered(group)) for name, group in self._grouped(records)]
        self._problems.refuse()
        self._guess_side_by_side(drafts)
        for zeros, names in self._zeros.items():
            self.table.warn(f"{listed(names)}: {zeros} was read as never stopping.")
        if self._tireless:
            self.table.notes.append(f"Never stop: {listed(self._tireless, 20)}")
        return drafts

    def _grouped(self, records: list[Record]) -> list[tuple[str | None, list[Record]]]:
        """A row with no line named belongs to the line above it."""
        groups: dict[str, tuple[str | None, list[Record]]] = {}
        name = None
        for record in records:
            name = record.values.get("line", name)
            if record.values.keys() - {"station_id"} != {"line"}:
                groups.setdefault(name_key(name or ""), (name, []))[1].append(record)
        if "" in groups and len(groups) > 1:
            self._problems.add_at(groups[""][1][0], "line", "is missing. Name the line")
            self._problems.refuse()
        return list(groups.values())

    def _ordered(self, records: list[Record]) -> list[Record]:
        if not all(record.values.get("order", "").isdecimal() for record in records):
            return records
        ordered = sorted(records, key=lambda record: float(record.values["order"]))
        if ordered != records:
            self.table.warn(
                f"The stations were put in the order of column {self.table.get('order')}, not of the rows. "
                "To keep the rows' order give --column order="
            )
        return ordered

    def _draft(self, name: str | None, records: list[Record]) -> LineDraft:
        draft = LineDraft({})
        if name:
            draft.keys["name"] = name
        sound = True
        for record in records:
            try:
                self._add(draft, record)
            except FieldError as error:
                sound = False
                self._problems.add_at(record, error.field, error)
        if sound and draft.stations:
            self._drop_last_buffer(draft)
            self._connect(draft)
            self._fold_modes(draft)
            self._check_crews(draft)
            self._observe(draft, records)
            _name_units(draft)
        return draft

    def _add(self, draft: LineDraft, record: Record) -> None:
        values = record.values
        for source, key in _LINE_KEYS.items():
            word = stations.keyword(values.get(source, ""))
            if word and draft.keys.setdefault(key, word) != word:
                raise FieldError(source, "differs from an earlier row. It holds for the whole line")
        name = values.get("station", "")
        rest = values.keys() - _IN_ANY_ROW
        is_storage = rest and rest <= conveyors.BUFFER_KEYS.keys()
        if draft.stations and "failure_mode" in values and name in ("", draft.stations[-1]["name"]):
            first = draft.records[-1].values
            for key in _OF_A_STATION:
                if key in values and values[key] != first.get(key):
                    raise FieldError(key, "differs from the station's first row. Give it there")
        elif is_storage and (_BUFFER_NAME.search(name) or rest & conveyors.CONVEYOR_FIELDS):
            self._add_buffer_row(draft, record)
            return
        else:
            self._add_station(draft, record, name)
        self._add_stops(draft, record)
        fills = len(draft.stations) - 1
        if self.table.get("buffer_before"):
            fills -= 1
        self._set_buffer(draft, fills, record)

    def _add_station(self, draft: LineDraft, record: Record, name: str) -> None:
        if not name and self.table.get("station"):
            raise FieldError("station", "is missing. Name the station, or delete the row if it is a total")
        if earlier := [one.row for one in draft.records if name and one.values.get("station") == name]:
            raise FieldError(
                "station",
                f"row {earlier[0]} has this name too. For machines side by side keep one row, with their number in a "
                "column 'Machines'. Else rename one, add a column 'Line', or give --column station=HEADER",
            )
        draft.stations.append({"name": name or f"Station {len(draft.stations) + 1}", "failure_modes": []})
        draft.records.append(record)
        draft.stations[-1] |= stations.speed(record.values) | stations.options(record.values)

    def _is_logged(self, draft: LineDraft, station: dict[str, Any]) -> bool:
        return self.logged is not None and self.logged(draft.keys.get("name", ""), station["name"])

    def _add_stops(self, draft: LineDraft, record: Record) -> None:
        """Add each way to stop as a failure mode. The row's name and spread are those of the first."""
        station = draft.stations[-1]
        crew = self._crew(draft, record)
        sizes = {key: value for key, value in draft.records[-1].values.items() if key in _OF_A_CYCLE}
        change, values = stoppages.regular_stop(sizes | record.values)
        modes = []
        if self._is_logged(draft, station):
            station |= crew
        elif keys := stoppages.stoppage(values):
            modes.append(keys | stations.life(values) | stoppages.logged_stops(values) | crew)
            self._guess_availability(keys, values.get("availability"))
        else:
            self._tell_of_no_stops(station["name"], record)
        if change:
            modes.append({"name": "change"} | change | crew)
        spread = stations.shape(values, "repair", "lognormal")
        if modes:
            modes[0] |= spread
        if modes and "failure_mode" in values:
            modes[0]["name"] = values["failure_mode"]
        station["failure_modes"] += modes

    def _guess_availability(self, keys: dict[str, float], stated: float | None) -> None:
        if stated and abs(keys["mttf"] / (keys["mttf"] + keys["mttr"]) - stated) > _ROUNDING:
            column = self.table.get("availability")
            question = f"The MTBF and the MTTR do not give the availability of column {column}."
            rivals = self.table.fields & {"mttf", "mcbf", "failure_rate", "run_time", "scheduled_time"}
            other = self.table.using("The availability is right", **dict.fromkeys(sorted(rivals)))
            kept = confirming("The MTBF and the MTTR are right", "availability")
            self.table.guesses.append(Guess(question, "The MTBF and the MTTR were used.", [other], kept))

    def _tell_of_no_stops(self, name: str, record: Record) -> None:
        """Zeros, and a word such as n/a, may mean that nobody knows the station's stops."""
        where = f"{quoted(name)} (row {record.row})"
        values = record.values
        is_sure = values.get("availability") == 1 or values.get("stops") == 0 or values.get("mttf") == inf
        if not is_sure and values.get("mttf") == 0:
            self._zeros["MTBF 0 with MTTR 0"].append(where)
        elif not is_sure and 0 in (values.get("mttr"), values.get("downtime")):
            self._zeros["MTTR 0"].append(where)
        elif not is_sure and any(is_unknown(record.blanks.get(field, "")) for field in stoppages.FIELDS):
            question = f"The failure data of {where} is not known. Does that station ever stop?"
            taken = "It was read as never stopping. If it does stop, give its MTBF and MTTR."
            kept = confirming("It never stops", f"{name} never stops")
            self.table.guesses.append(Guess(question, taken, [], kept, "Its stops would cost output."))

    def _crew(self, draft: LineDraft, record: Record) -> dict[str, str]:
        written = record.values.get("crew")
        people = record.values.get("crew_size")
        if written is None:
            return {}
        if both := _CREW_AND_SIZE.fullmatch(written):
            written = both[1]
            people = float(both[2])
        name = next((known for known in draft.crew_records if name_key(known) == name_key(written)), written)
        crews = draft.keys.setdefault("crews", {})
        if name not in draft.crew_records or (people is not None and name not in crews):
            draft.crew_records[name] = record
        if people is not None and crews.setdefault(name, people) != people:
            raise FieldError("crew_size", f"differs from an earlier row of crew {quoted(name)}. Give it once")
        return {"crew": name}

    def _check_crews(self, draft: LineDraft) -> None:
        for name, record in draft.crew_records.items():
            if name not in draft.keys["crews"]:
                message = (
                    f"the size of crew {quoted(name)} is missing. Give it in a column 'Crew size', or write "
                    f"{quoted(name + ' (2)')}. If this is not who mends the station, give --column crew="
                )
                self._problems.add_at(record, "crew", message)
        for one, other in combinations(draft.crew_records, 2):
            if is_misspelt(one, other):
                question = f"Are the crews {quoted(one)} and {quoted(other)} one? If so, spell them alike."
                effect = "As one crew, their stations would wait for each other's repairs."
                kept = confirming("They are two", f"crew {other}")
                self.table.guesses.append(Guess(question, "They were taken as two.", [], kept, effect))

    def _add_buffer_row(self, draft: LineDraft, record: Record) -> None:
        """A station that feeds this buffer feeds whatever the buffer does."""
        self.table.notes.append(f"Row {record.row} is a buffer, not a station")
        self._set_buffer(draft, len(draft.stations) - 1, record)
        for before in draft.records[-1:]:
            if name_key(before.values.get("to", "")) == name_key(record.values.get("station", "")):
                before.values["to"] = record.values.get("to")

    def _set_buffer(self, draft: LineDraft, index: int, record: Record) -> None:
        keys = conveyors.buffer(record.values)
        if index < 0 and keys.get("size"):
            reason = "a line is taken never to lack material"
            self.table.warn(f"The buffer before the first station (row {record.row}) was left out: {reason}.")
        if index < 0:
            return
        if keys:
            earlier = draft.stations[index].setdefault("buffer", {})
            if any(earlier.get(key) not in (None, 0, value) for key, value in keys.items()):
                raise FieldError("buffer", "this buffer is given in an earlier row too. Keep one")
            earlier |= keys
            draft.buffer_records[index] = record
        blank = record.blanks.get("buffer") or record.blanks.get("buffer_before")
        if blank and not is_unknown(blank):  # A dash or a word for none means 0.
            draft.stations[index].setdefault("buffer", {}).setdefault("size", 0)

    def _drop_last_buffer(self, draft: LineDraft) -> None:
        last = len(draft.stations) - 1
        if not draft.stations[last].pop("buffer", {}).get("size"):
            return
        record = draft.buffer_records[last]
        reason = "a line is taken never to be blocked at its end"
        self.table.warn(f"The buffer after the last station (row {record.row}) was left out: {reason}.")
        column = self.table.get("buffer")
        # The headers of the first rank say on which side the buffer stands.
        if not column or not column.rank or not last or "buffer" not in record.values:
            return
        question = f"The last station has a buffer: those of column {column} may stand before their stations."
        before = self.table.using("Before their stations", buffer_before=column.index)
        after = self.table.using("After them", buffer=column.index)
        guess = undecided(question, before, after)
        if draft.stations[0].get("buffer", {}).get("size"):
            guess = Guess(question, "They were taken to stand after their stations.", [before], after)
        self.table.guesses.append(guess)

    def _connect(self, draft: LineDraft) -> None:
        rows = [record.values for record in draft.records]
        try:
            route(draft.stations, rows, self.table.guesses)
            for first, loop in loops(draft.stations, rows):
                draft.keys.setdefault("loops", []).append(loop)
                draft.loop_records.append(draft.records[first])
        except FieldError as error:
            self._problems.add_at(draft.records[error.station], error.field, error)
        # 2 at a lathe and 2 at the grinder after it may well be two shafts a product, and not four.
        column = self.table.get("per_unit")
        several = [row["per_unit"] for row in rows if row.get("per_unit", 0) > 1]
        if column and not column.forced and any(one % later == 0 for one, later in combinations(several, 2)):
            finished = self.table.using("Each finished unit", per_finished=column.index)
            fed = self.table.using("Each unit of the next station", per_unit=column.index)
            question = f"What are the quantities of column {column} for?"
            self.table.guesses.append(undecided(question, finished, fed))

    def _guess_side_by_side(self, drafts: list[LineDraft]) -> None:
        """Rows of a line that share a place or a number may be the machines of one station."""
        at_step = defaultdict(list)
        for line, draft in enumerate(drafts):
            for station, record in zip(draft.stations, draft.records, strict=True):
                step = record.values.get("order") or record.values.get("station_id")
                at_step[line, step].append(quoted(station["name"]))
        if (
            self.table.get("to") or len({step for _, step in at_step}) == 1
        ):  # One value in all rows tells nothing.
            return
        for (_, step), names in at_step.items():
            if step and len(names) > 1:
                question = f"{listed(names)} are all at step {quoted(step)}. Do they work side by side?"
                taken = "They were put in series. If they do, keep one row, and add a column 'Machines'."
                effect = f"Side by side, they would make about {len(names)} times as much."
                kept = confirming("Each unit passes them all", f"step {step}")
                self.table.guesses.append(Guess(question, taken, [], kept, effect))

    def _fold_modes(self, draft: LineDraft) -> None:
        """A station's only way to stop needs no name, and becomes keys of the station."""
        for station in draft.stations:
            modes = station.pop("failure_modes")
            if len(modes) == 1 and "name" not in modes[0]:
                station |= modes[0]
            elif modes:
                station["failure_modes"] = modes
            elif not self._is_logged(draft, station):
                self._tireless.append(quoted(station["name"]))

    def _observe(self, draft: LineDraft, records: list[Record]) -> None:
        """Where each station has its own output, the line's is the last one's."""
        stated = [record for record in records if "observed" in record.values]
        if len({record.values["observed"] for record in stated}) > 1:
            if stated[-1].row < draft.records[-1].row:
                message = "differs from an earlier row. Give the whole line's output, once"
                self._problems.add_at(stated[-1], "observed", message)
            self.table.notes.append(f"The observed output is the last station's, in row {stated[-1].row}")
        if stated:
            draft.keys["observed"] = stated[-1].values["observed"]


def _name_units(draft: LineDraft) -> None:
    """An empty cell goes on with the unit above it, until a station packs or assembles. The last is the line's."""
    units = [None]
    for station, record in zip(draft.stations, draft.records, strict=True):
        unit = record.values.get("unit")
        if station.get("takes", 1) in (station.get("makes", 1), "any"):
            unit = unit or units[-1]
        units.append(unit)
    if units[-1]:
        draft.keys["unit"] = units[-1]
    for station, unit in zip(draft.stations, units[1:], strict=True):
        if unit and unit != units[-1]:
            station["unit"] = unit
