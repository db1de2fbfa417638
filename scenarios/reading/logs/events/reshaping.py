"""Layouts brought to the usual one: a date and a time in one cell each, and one machine a row."""

from array import array
from itertools import chain

from scenarios.reading.languages.lexicon import month_numbers
from scenarios.reading.logs.table.entries import Entries
from scenarios.reading.logs.table.fields import PARTS
from scenarios.reading.sheets.cells import Cell, is_blank, plain
from scenarios.reading.sheets.columns import Column


def join_parts(entries: Entries) -> None:
    """Join dates and times that are split over columns. Each takes the place of its first part."""
    table = entries.table
    for prefix, role in (("", "start"), ("end_", "end")):
        for field, parts, form in (
            (f"{role}_date", PARTS[:3], "{:0>4}-{}-{}"),
            (role, PARTS[3:], "{}:{:0>2}"),
        ):
            columns = [column for part in parts if (column := table.get(prefix + part))]
            if len(columns) < len(parts):
                continue
            rows = list(zip(*map(entries.of, columns), strict=True))
            joined = {row: _joined(form, row) for row in set(rows)}
            index = columns[0].index
            if sum(column.index == index for column in table.columns) > 1:  # One year may serve both dates.
                index = columns[-1].index
            entries.cells[index] = list(map(joined.__getitem__, rows))
            table.columns.insert(0, Column(field, index, columns[0].header, is_derived=True))


def _joined(form: str, cells: tuple[Cell, ...]) -> Cell:
    if any(map(is_blank, cells)):
        return ""
    parts = [
        str(month_numbers().get(plain(cell).rstrip("."), plain(cell).removesuffix(".0"))) for cell in cells
    ]
    if len(parts) == 3 and len(parts[0]) == 2:  # It is a date with a short year.
        parts[0] = f"20{parts[0]}"
    return form.format(*parts)


def one_machine_a_row(entries: Entries) -> None:
    """A row with the states of several machines becomes a row for each."""
    table = entries.table
    wide = [column for column in table.columns if column.field == "machine_state"]
    if not wide:
        return
    states = list(chain.from_iterable(entries.cells.pop(column.index) for column in wide))
    names: list[Cell] = [column.header for column in wide for _ in entries.rows]
    entries.rows = array("q", entries.rows * len(wide))
    entries.cells = {index: cells * len(wide) for index, cells in entries.cells.items()}
    entries.cells |= {wide[0].index: states, -1: names}
    table.drop("machine", "state")
    table.requested.add("machine")
    table.columns.append(Column("state", wide[0].index, wide[0].header, is_derived=True))
    table.columns.append(Column("machine", -1, "", is_derived=True))
