"""The cells of a station table as values in the scenario's time unit."""

import math
from contextlib import suppress
from typing import Any

from scenarios.errors import InputError, listed
from scenarios.model.values.units import SECONDS, is_unlimited
from scenarios.reading.guesses import Guess, confirming
from scenarios.reading.sheets.cells import Cell, Row, is_blank, is_unknown, letters, plain, quoted, text
from scenarios.reading.sheets.columns import Column
from scenarios.reading.sheets.durations import NoUnitError, check_typed_as_hours, seconds
from scenarios.reading.sheets.measures import Kind, Measure, different_products, measure
from scenarios.reading.sheets.numbers import Numbers
from scenarios.reading.sheets.table import Table
from scenarios.reading.sheets.unit_cells import unit_in_row
from scenarios.reading.tables import amounts, stoppages
from scenarios.reading.tables.records import Problems, Record
from scenarios.reading.tables.station_rows import Rows
from scenarios.reading.tables.vocabulary import kind_of

_ENDLESS = {"inf", "infinite", "infinity", "∞", "never", "unlimited", "no limit", "nie", "unbegrenzt"}
_MAY_BE_ENDLESS = ("mttf", "buffer_max", "length_max", "every")
_MAY_BE_UNLIMITED = ("buffer", "buffer_before", "length", "return_size")
# With these fields, stations count unlike things.
_REPACKING = {"takes", "makes", "pack_size", "per_unit", "per_finished"}
_READ_FIRST = ("station", "shift_length")  # Other cells need them, for a message or for their unit.
_WANTED = {
    "pieces": "Give buffers in the units that the rates count",
    "money": "Give money in full, for each unit of storage, and holding costs for a year",
    "share": "Write a share such as 0.96 or 96%",
    "number": "Write a plain number",
}


class Values:
    """Reads every cell of the table's columns. With `bare_unit`, a time or rate that has no unit is in `unit`."""

    def __init__(self, table: Table, rows: Rows, unit: str, bare_unit: bool, mark: str | None) -> None:
        self.table = table
        self.rows = rows
        self.unit = unit
        self.bare_unit = bare_unit
        self._nouns: set[str] = set()
        self._problems = Problems(table)
        self._shift: float | None = None
        numeric = [column for column in table.columns if kind_of(column.field) != "text"]
        self.numbers = Numbers(mark, lambda: (row[c.index] for _, row in rows for c in numeric))

    def records(self) -> list[Record]:
        records = [Record(number, {}, {}) for number, _ in self.rows]
        unitless = []
        for column in sorted(self.table.columns, key=lambda column: column.field not in _READ_FIRST):
            try:
                self._read_column(column, records)
            except NoUnitError:
                unitless.append(column)
            except ValueError as error:
                self._problems.add(f"column {column}", error)
        if unitless:
            self._problems.add("", _no_units(unitless))
        self._problems.refuse()
        if not any(record.values.keys() & _REPACKING for record in records):
            self._check_products()
        return records

    def currency(self) -> str | None:
        """Return the currency that its own column states, or the costs."""
        found = set()
        for column in self.table.columns:
            cells = self.table.contents[column.index].values
            if column.field == "currency":
                found |= {amounts.currency(cell) or cell for cell in cells}
            elif kind_of(column.field) == "money" and cells:
                found |= set(filter(None, map(amounts.currency, (column.header, *cells))))
        if len(found - {"$", "¥"}) <= 1:
            return max(found, key=len, default=None)
        self.table.warn(f"The costs are in {listed(sorted(found))} and were taken as alike. Use one.")
        return None

    def _check_products(self) -> None:
        nouns = sorted(self._nouns)
        if len(nouns) > 1:
            question = f"The rates count different things: {listed(nouns)}. Is one of each the same?"
            taken = "They were taken as alike. If not, use one unit of product, or add a column 'Pack size'."
            effect = "Some stations would be as many times faster as a pack has units."
            kept = confirming("They are alike", "units of product")
            self.table.guesses.append(Guess(question, taken, [], kept, effect))
        for column in self.table.columns:
            if not column.unit or not column.field.startswith("buffer"):
                continue
            if others := [noun for noun in nouns if different_products(column.unit.noun, noun)]:
                raise InputError(
                    f"column {column} counts {quoted(column.unit.noun)}, but the rates count {quoted(others[0])}. "
                    f"Give both in one unit of product, or {column.flag('pcs')} if they are the same."
                )

    def _read_column(self, column: Column, records: list[Record]) -> None:
        kind = kind_of(column.field)
        cells = self.table.contents[column.index].cells
        if not all(map(is_blank, cells)):
            _check_unit(column, self.table)
        if kind == "time":
            check_typed_as_hours(column, cells)
        percent = kind == "share" and amounts.in_percent(column, self._plain_numbers(cells), self.table)
        some_have_units = any(":" in str(cell) or str(cell).strip()[-1:].isalpha() for cell in cells)
        for record, cell, (_, row) in zip(records, cells, self.rows, strict=True):
            is_name = column.field == "station" and any(map(str.isalpha, str(cell)))  # A station may be 'NA'.
            if is_blank(cell) and not is_name:
                if text(cell):
                    record.blanks[column.field] = text(cell)
                continue
            try:
                if (value := self._value(column, row, percent, record)) is not None:
                    record.values[column.field] = value
            except ValueError as error:
                if isinstance(error, NoUnitError) and not some_have_units and column.unit_index is None:
                    raise
                self._problems.add_at(record, column.field, error)
        unknown = [record.row for record in records if is_unknown(record.blanks.get(column.field, ""))]
        if unknown and kind != "text" and column.field not in stoppages.FIELDS:
            where = listed([f"{letters(column.index)}{row}" for row in unknown])
            self.table.warn(f"No {column.field} is known in {where}: read as empty.")

    def _plain_numbers(self, cells: list[Cell]) -> list[float]:
        found = []
        for cell in cells:
            with suppress(ValueError):
                found.append(self.numbers.split(cell))
        return [amount for amount, own in found if not own]

    def _value(self, column: Column, row: Row, percent: bool, record: Record) -> Any:
        cell = row[column.index]
        kind = kind_of(column.field)
        if kind == "text":
            return text(cell)
        if column.field in _MAY_BE_UNLIMITED and is_unlimited(plain(cell)):
            return "unlimited"
        if column.field in _MAY_BE_ENDLESS and plain(cell) in _ENDLESS:
            return math.inf
        unit = column.unit
        if column.unit_index is not None:
            unit = unit_in_row(column, row[column.unit_index])
        if column.field == "every":
            return self._interval(column, cell, unit)
        if column.field in amounts.OWN_UNITS:
            return amounts.of_conveyor(column, *self.numbers.split(cell))
        if kind in ("time", "rate"):
            return self._time_or_rate(column, cell, unit, record)
        amount, own = self.numbers.split(cell)
        written = own or amounts.unit_text(unit)
        if measured := amounts.by_length(column, amount, written, self.table):
            return measured
        if amounts.per_million(column.field, written):
            column.note = "parts per million"
            return amount / 1e6
        if own and not _fits(measure(own), kind):
            raise ValueError(f"{quoted(own)} does not fit here. {_WANTED[kind]}")
        if kind == "share" and (own or percent):
            return amount / 100
        return amount

    def _interval(self, column: Column, cell: Cell, unit: Measure | None) -> float | stoppages.Count:
        written = plain(cell).lstrip("0123456789.,' ") or amounts.unit_text(unit)
        of_cycles = bool(amounts.CYCLES.search(written))
        if of_cycles or measure(written).kind == "pieces":
            return stoppages.Count(self.numbers.split(cell)[0], of_cycles)
        return self._time(column, cell, unit)

    def _time_or_rate(self, column: Column, cell: Cell, unit: Measure | None, record: Record) -> float:
        read = self._time
        bare = self.unit
        if kind_of(column.field) == "rate":
            read = self._rate
            bare = f"/{self.unit}"
            self._shift = record.values.get("shift_length") or self._shift  # or else the last one above
        try:
            value = read(column, cell, unit)
        except NoUnitError:
            if not self.bare_unit:
                raise
            column.note = f"plain numbers in {bare}, from --time-unit"
            return read(column, cell, measure(bare))
        if value and not unit and not column.note:
            column.note = "unit in each cell"
        return value

    def _time(self, column: Column, cell: Cell, unit: Measure | None) -> float:
        return seconds(cell, unit, self.numbers, column) / SECONDS[self.unit]

    def _rate(self, column: Column, cell: Cell, unit: Measure | None) -> float:
        amount, own = self.numbers.split(cell)
        if own:
            unit = measure(own)
        if unit is None:
            raise NoUnitError(f"{quoted(cell)} has no unit. Write it in the cell or give {column.flag('/h')}")
        if unit.kind == "unknown" and (period := self._period(column, unit.text)):
            column.note = f"for each {period / SECONDS['h']:g} h of running"
            return amount * SECONDS[self.unit] / period
        if unit.kind != "rate" or not unit.time:
            raise ValueError(f"{quoted(unit.text)} is not a unit of speed. Use /s, /min, /h or /d")
        if unit.time == "d" and column.field in ("rate", "observed") and not column.forced:
            others = [column.in_unit(f"{hours} hours", f"/{hours} h") for hours in (16, 8)]
            question = f"Column {column} counts by the day. How many running hours has a day?"
            kept = column.in_unit("24 hours", "/d")
            self.table.guesses.append(Guess(question, "It was taken as 24.", others, kept))
        if column.field == "rate" and unit.noun not in ("", "1"):
            self._nouns.add(unit.noun.removesuffix("s"))
        return amount * SECONDS[self.unit] / SECONDS[unit.time]

    def _period(self, column: Column, unit: str) -> float | None:
        """Return the seconds that a rate such as 'pcs/8 h' or 'pcs/shift' counts over."""
        if amounts.before_shift(unit) is None:
            return amounts.period(unit)
        if stated := amounts.period(unit) or amounts.period(column.header):
            return stated
        if self._shift:
            return self._shift * SECONDS[self.unit]
        unknown = f"{quoted(unit)} is not a unit of speed until the shift's length is known."
        raise InputError(
            f"{unknown} Give {column.flag('/8 h shift')}, or add a column 'Shift length (h)'",
            questions=[column.unit_question(unknown, "/7.5 h shift", "/8 h shift", "/12 h shift")],
        )


def _no_units(columns: list[Column]) -> InputError:
    first = columns[0]
    example = amounts.usual_units(first.field)[0]
    message = (
        f"no units are stated for {listed([f'column {column}' for column in columns])}. Put each unit in "
        f"the header, as in '{first.header} ({example})', or give {first.flag(example)}"
    )
    if not any(column.field in amounts.OWN_UNITS for column in columns):
        message += ", or give --time-unit if they are all in one unit"
    asked = [one.unit_question("its unit is not stated.", *amounts.usual_units(one.field)) for one in columns]
    return InputError(message, questions=asked)


def _fits(unit: Measure, kind: Kind) -> bool:
    return unit.kind == kind or (unit.kind == "pieces" and kind in ("number", "money"))


def _check_unit(column: Column, table: Table) -> None:
    """Refuse a header whose unit does not fit its field."""
    unit = column.unit
    kind = kind_of(column.field)
    if unit is None or kind == "text" or _fits(unit, kind) or column.field in amounts.OWN_UNITS:
        return
    if amounts.by_length(column, 1, unit.text, table) or amounts.per_million(column.field, unit.text):
        return
    if kind == "rate" and (amounts.period(unit.text) or amounts.before_shift(unit.text) is not None):
        return
    if kind == "time" and unit.time and not unit.noun:
        return
    if kind in ("time", "rate"):
        wanted, example = {"time": ("time", "min"), "rate": ("speed", "/h")}[kind]
        raise ValueError(
            f"{quoted(unit.text)} is not a unit of {wanted} known here. Convert the column to s, min, h or "
            f"d, or name its unit, as in {column.flag(example)}"
        )
    if column.field == "buffer" and unit.text == "min" and not table.get("buffer_min"):
        flag = f'--column "buffer_min={column.header}"'
        raise ValueError(f"min can be minutes or a minimum. {_WANTED[kind]}, or give {flag}")
    unfit = f"{quoted(unit.text)} does not fit {column.field}"
    if amounts.length(1, unit.text) or amounts.per_length(1, unit.text):
        raise ValueError(f"{unfit} until it is known what a length holds. Add a column 'Units per metre'")
    confirm = column.flag({"money": "EUR", "share": "%"}.get(kind, "pcs"))
    raise ValueError(f"{unfit}. {_WANTED[kind]}, then give {confirm}")
