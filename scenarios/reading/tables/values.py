"""The cells of a station table as values in the scenario's time unit."""

import math
from collections.abc import Sequence
from typing import Any, NamedTuple

from scenarios.errors import InputError, Problem, Question, listed
from scenarios.model.values.units import SECONDS, is_unlimited
from scenarios.reading.guesses import Guess, confirming
from scenarios.reading.sheets.cells import Cell, Row, is_blank, is_unknown, letters, plain, quoted, text
from scenarios.reading.sheets.columns import Column
from scenarios.reading.sheets.durations import NoUnitError, check_typed_as_hours, seconds
from scenarios.reading.sheets.measures import Kind, Measure, different_products, measure
from scenarios.reading.sheets.numbers import Numbers
from scenarios.reading.sheets.table import Table
from scenarios.reading.sheets.unit_cells import unit_in_row
from scenarios.reading.tables import amounts
from scenarios.reading.tables.stoppages import Count

_ENDLESS = {"inf", "infinite", "infinity", "∞", "never", "unlimited", "no limit", "nie", "unbegrenzt"}
_MAY_BE_ENDLESS = ("mttf", "buffer_max", "length_max", "every")
_MAY_BE_UNLIMITED = ("buffer", "buffer_before", "length", "return_size")
_REPACKING = {
    "takes",
    "makes",
    "pack_size",
    "per_unit",
    "per_finished",
}  # with these, stations count unlike things
_MOST_SHOWN = 10
_WANTED = {
    "pieces": "Give buffers in the units that the rates count",
    "money": "Give money in full, for each unit of storage, and holding costs for a year",
    "share": "Write a share such as 0.96 or 96%",
    "number": "Write a plain number",
}


class NoShiftError(InputError):
    """A rate per shift, where nothing says how long a shift is."""


class Record(NamedTuple):
    """One row. `values` lacks the fields whose cells are blank."""

    row: int
    values: dict[str, Any]
    stated_none: set[str]  # the fields of buffers whose cells hold a dash or a word for none, which means 0


def place(table: Table, record: Record, field: str) -> str:
    """Such as "cell D4, station 'Mill', mttr"."""
    column = table.get(field)
    cell = f"cell {letters(column.index)}{record.row}" if column else f"row {record.row}"
    name = record.values.get("station")
    return ", ".join(filter(None, [cell, name and f"station {quoted(name)}", field]))


def refuse_all(messages: list[str], questions: Sequence[Question] = ()) -> None:
    if messages:
        more = [f"... and {len(messages) - _MOST_SHOWN} more."] if len(messages) > _MOST_SHOWN else []
        problems = [Problem((), message) for message in messages]
        raise InputError(
            "\n".join(messages[:_MOST_SHOWN] + more),
            problems=problems,
            questions=list({q.text: q for q in questions}.values()),
        )


class Values:
    """Reads every cell of the table's columns. `bare_unit` is that of columns which state none."""

    def __init__(
        self, table: Table, rows: list[tuple[int, Row]], unit: str, bare_unit: bool, mark: str | None
    ) -> None:
        self.table = table
        self.rows = rows
        self.unit = unit
        self.bare_unit = bare_unit
        self.warnings: list[str] = []
        self.unknown_stops: list[Guess] = []  # which matter only where no log gives the failure data
        self.nouns: set[str] = set()
        self._questions: list[Question] = []
        self._shift: float | None = None
        self._currencies: set[str] = set()
        numeric = [column for column in table.columns if self._kind(column) != "text"]
        self.numbers = Numbers(mark, lambda: (row[c.index] for _, row in rows for c in numeric))

    def records(self) -> list[Record]:
        records = [Record(number, {}, set()) for number, _ in self.rows]
        problems: list[str] = []
        unitless: list[Column] = []
        for column in sorted(
            self.table.columns, key=lambda column: column.field not in ("station", "shift_length")
        ):
            try:
                problems += self._read_column(column, records)
            except NoUnitError:
                unitless.append(column)
                self._questions.append(
                    column.unit_question(
                        "its unit is not stated.", *amounts.usual_units(column.field, self._kind(column))
                    )
                )
            except ValueError as error:
                problems.append(f"column {column}: {error}.")
                self._questions += getattr(error, "questions", ())
        refuse_all(([self._no_units(unitless)] if unitless else []) + problems, self._questions)
        self._currencies |= {record.values["currency"] for record in records if "currency" in record.values}
        if not any(record.values.keys() & _REPACKING for record in records):
            self._check_products()
        return records

    @property
    def currency(self) -> str | None:
        """That of the currency column, or of the costs."""
        found = {amounts.currency(each) or each for each in self._currencies}
        if len(found - {"$", "¥"}) > 1:
            self.warnings.append(
                f"The costs are in {listed(sorted(found))} and were taken as alike. Use one."
            )
            return None
        return max(found, key=len, default=None)

    def _check_products(self) -> None:
        if len(self.nouns) > 1:
            guess = Guess(
                f"The rates count different things: {listed(sorted(self.nouns))}. Is one of each the same?",
                "They were taken as alike. If not, use one unit of product, or add a column 'Pack size'.",
                [],
                confirming("They are alike", "units of product"),
                "Some stations would be as many times faster as a pack has units.",
            )
            self.table.guesses.append(guess)
        for column in self.table.columns:
            noun = column.unit.noun if column.unit and column.field.startswith("buffer") else ""
            if others := [other for other in sorted(self.nouns) if different_products(noun, other)]:
                raise InputError(
                    f"column {column} counts {quoted(noun)}, but the rates count {quoted(others[0])}. Give both in "
                    f"one unit of product, or {column.flag('pcs')} if they are the same."
                )

    def _kind(self, column: Column) -> Kind:
        return self.table.vocabulary.fields[column.field].kind

    def _read_column(self, column: Column, records: list[Record]) -> list[str]:
        kind = self._kind(column)
        problems = []
        unknown = []
        cells = [row[column.index] for _, row in self.rows]
        if not all(map(is_blank, cells)):
            _check_unit(column, kind, self.table)
            if kind == "money":
                self._currencies |= {
                    c for each in (column.header, *cells) if (c := amounts.currency(text(each)))
                }
        if kind == "time":
            check_typed_as_hours(column, cells)
        percent = kind == "share" and self._in_percent(column, cells)
        for record, (_, row) in zip(records, self.rows, strict=True):
            cell = row[column.index]
            if is_blank(cell) and not (column.field == "station" and any(map(str.isalpha, str(cell)))):
                unknown += [f"{letters(column.index)}{record.row}"] if is_unknown(cell) else []
                if column.field in ("buffer", "buffer_before") and text(cell) and not is_unknown(cell):
                    record.stated_none.add(column.field)
                continue
            try:
                if (value := self._value(column, kind, row, percent, record)) is not None:
                    record.values[column.field] = value
            except ValueError as error:
                some_have_units = any(":" in str(c) or str(c).strip()[-1:].isalpha() for c in cells)
                of_column = (
                    isinstance(error, NoUnitError) and not some_have_units and column.unit_index is None
                )
                if of_column or isinstance(error, NoShiftError):
                    raise
                self._questions += getattr(error, "questions", ())
                problems.append(f"{place(self.table, record, column.field)}: {error}.")
        if unknown and column.field in ("mttf", "mcbf", "failure_rate", "availability"):
            never = "A station with no other failure data never stops."
            kept = confirming("It is rightly empty", f"{column.field} in {unknown[0]}")
            question = f"No {column.field} is known in {listed(unknown)}. Does that station ever stop?"
            self.unknown_stops.append(Guess(question, "It was read as empty.", [], kept, never))
        elif unknown and kind != "text":
            self.warnings.append(f"No {column.field} is known in {listed(unknown)}: read as empty.")
        return problems

    def _value(self, column: Column, kind: Kind, row: Row, percent: bool, record: Record) -> Any:
        cell = row[column.index]
        if kind == "text":
            return text(cell)
        if column.field in _MAY_BE_UNLIMITED and is_unlimited(plain(cell)):
            return "unlimited"
        if column.field in _MAY_BE_ENDLESS and plain(cell) in _ENDLESS:
            return math.inf
        unit = column.unit if column.unit_index is None else unit_in_row(column, row[column.unit_index])
        if column.field == "every":
            return self._interval(column, cell, unit)
        if column.field in amounts.OWN_UNITS:
            return amounts.of_conveyor(column, *self.numbers.split(cell))
        if kind == "rate" and (shift := self._per_shift(column, cell, unit, record)) is not None:
            return shift
        if kind in ("time", "rate"):
            try:
                value = self._timed(column, kind, cell, unit)
            except NoUnitError:
                if not self.bare_unit:
                    raise
                bare = self.unit if kind == "time" else f"/{self.unit}"
                column.note = f"plain numbers in {bare}, from --time-unit"
                return self._timed(column, kind, cell, measure(bare))
            column.note = column.note or ("" if unit or not value else "unit in each cell")
            return value
        amount, own = self.numbers.split(cell)
        written = own or (unit.text if unit else "")
        if measured := amounts.by_length(column, amount, written, self.table):
            return measured
        if amounts.per_million(column.field, written):
            column.note = "parts per million"
            return amount / 1e6
        if own and not _fits(measure(own), kind):
            raise ValueError(f"{quoted(own)} does not fit here. {_WANTED[kind]}")
        return amount / 100 if kind == "share" and (own or percent) else amount

    def _interval(self, column: Column, cell: Cell, unit: Measure | None) -> float | Count:
        written = plain(cell).lstrip("0123456789.,' ") or (unit.text if unit else "")
        if amounts.counts_cycles(written) or amounts.counts_units(written):
            return Count(self.numbers.split(cell)[0], amounts.counts_cycles(written))
        return self._timed(column, "time", cell, unit)

    def _per_shift(self, column: Column, cell: Cell, unit: Measure | None, record: Record) -> float | None:
        """A rate for a period that is no unit of time. None for any other rate."""
        amount, own = self.numbers.split(cell)
        written = own or (unit.text if unit else "")
        if measure(written).time == "d" and column.field in ("rate", "observed") and not column.forced:
            others = [column.in_unit(f"{hours} hours", f"/{hours} h") for hours in (16, 8)]
            question = f"Column {column} counts by the day. How many running hours has a day?"
            guess = Guess(question, "It was taken as 24.", others, column.in_unit("24 hours", "/d"))
            if guess not in self.table.guesses:
                self.table.guesses.append(guess)
        if measure(written).kind != "unknown":
            return None
        is_shift = amounts.before_shift(written) is not None
        length = amounts.period(written) or (amounts.period(column.header) if is_shift else None)
        if length is None and is_shift:
            shifts = self._shift_length(record)
            if not shifts:
                unknown = f"{quoted(written)} is not a unit of speed until the shift's length is known"
                raise NoShiftError(
                    f"{unknown}. Give {column.flag('/8 h shift')}, or add a column 'Shift length (h)'",
                    questions=[
                        column.unit_question(f"{unknown}.", "/7.5 h shift", "/8 h shift", "/12 h shift")
                    ],
                )
            length = shifts * SECONDS[self.unit]
        if length:
            column.note = f"for each {length / SECONDS['h']:g} h of running"
        return amount * SECONDS[self.unit] / length if length else None

    def _shift_length(self, record: Record) -> float | None:
        """The row's own, or else the last one above it."""
        self._shift = record.values.get("shift_length") or self._shift
        return self._shift

    def _timed(self, column: Column, kind: Kind, cell: Cell, unit: Measure | None) -> float:
        if kind == "time":
            return seconds(cell, unit, self.numbers, column) / SECONDS[self.unit]
        amount, own = self.numbers.split(cell)
        unit = measure(own) if own else unit
        if unit is None:
            raise NoUnitError(f"{quoted(cell)} has no unit. Write it in the cell or give {column.flag('/h')}")
        if unit.kind != "rate" or not unit.time:
            raise ValueError(f"{quoted(unit.text)} is not a unit of speed. Use /s, /min, /h or /d")
        if column.field == "rate" and unit.noun not in ("", "1"):
            self.nouns.add(unit.noun.removesuffix("s"))
        return amount * SECONDS[self.unit] / SECONDS[unit.time]

    def _in_percent(self, column: Column, cells: list[Cell]) -> bool:
        """Whether plain numbers are percentages. An availability of 0.95 is a share, whatever its header says."""
        bare = []
        for cell in cells:
            try:
                amount, own = self.numbers.split(cell)
            except ValueError:
                continue
            bare += [] if own else [amount]
        if column.field == "scrap":
            percent = amounts.scrap_in_percent(column, bare, self.table)
        elif column.field not in ("availability", "good"):
            percent = column.unit is not None and "%" in column.unit.text
            if percent and bare and max(bare) <= 5:
                raise ValueError(f"{max(bare):g} can be a share or a percentage. Take the % from the header")
            return percent
        elif (percent := any(amount > 2 for amount in bare)) and (low := [a for a in bare if 0 < a <= 1]):
            raise ValueError(f"{max(bare):g} is a percentage but {low[0]:g} may be a share. Write % in each")
        column.note = "plain numbers are " + ("percentages" if percent else "shares of 1") if bare else ""
        return percent

    def _no_units(self, columns: list[Column]) -> str:
        first = columns[0]
        example, timed = (
            amounts.usual_units(first.field, self._kind(first))[0],
            not any(column.field in amounts.OWN_UNITS for column in columns),
        )
        return (
            f"no units are stated for {listed([f'column {column}' for column in columns])}. Put each unit in "
            f"the header, as in '{first.header} ({example})', or give {first.flag(example)}"
            f"{', or give --time-unit if they are all in one unit' * timed}."
        )


def _fits(unit: Measure, kind: Kind) -> bool:
    return unit.kind == kind or (unit.kind == "pieces" and kind in ("number", "money"))


def _check_unit(column: Column, kind: Kind, table: Table) -> None:
    unit = column.unit
    if unit is None or kind == "text" or _fits(unit, kind) or column.field in amounts.OWN_UNITS:
        return
    per_period = kind == "rate" and (amounts.period(unit.text) or amounts.before_shift(unit.text) is not None)
    if (
        per_period
        or amounts.by_length(column, 1, unit.text, table)
        or amounts.per_million(column.field, unit.text)
    ):
        return
    if kind == "time" and unit.time and not unit.noun:
        return
    if kind in ("time", "rate"):
        wanted, example = ("time", "min") if kind == "time" else ("speed", "/h")
        raise ValueError(
            f"{quoted(unit.text)} is not a unit of {wanted} known here. Convert the column to s, min, h or "
            f"d, or name its unit, as in {column.flag(example)}"
        )
    if column.field == "buffer" and unit.text == "min" and not table.get("buffer_min"):
        raise ValueError(
            f'min can be minutes or a minimum. {_WANTED[kind]}, or give --column "buffer_min={column.header}"'
        )
    if amounts.length(1, unit.text) or amounts.per_length(1, unit.text):
        raise ValueError(
            f"{quoted(unit.text)} does not fit {column.field} until it is known what a length holds. Add a column "
            "'Units per metre'"
        )
    confirm = column.flag({"money": "EUR", "share": "%"}.get(kind, "pcs"))
    raise ValueError(f"{quoted(unit.text)} does not fit {column.field}. {_WANTED[kind]}, then give {confirm}")
