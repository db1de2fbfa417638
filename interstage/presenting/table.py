"""A table that the terminal, a page and a workbook can each show in their own way."""

import unicodedata
from collections.abc import Sequence
from itertools import chain
from typing import NamedTuple

from interstage.presenting.figures import Figure

Cell = Figure | str  # text may be the user's own, and must never be read as markup or a formula
Record = dict[str, Cell]  # one row, with each cell under its column's header

_DIRECTION_OVERRIDES = "\u202a\u202b\u202c\u202d\u202e\u2066\u2067\u2068\u2069"
_CONTROLS_AND_SURROGATES = ("Cc", "Cs")  # Unicode's categories


class Table(NamedTuple):
    """Rows of figures and text, under a title and above an optional note."""

    title: str
    columns: Sequence[str]  # the headers, with their units
    rows: Sequence[Sequence[Cell]]
    note: str = ""
    line: str | None = None  # the one that it is about, if the result has several

    @classmethod
    def of(cls, title: str, records: Sequence[Record], note: str = "") -> "Table":
        """Make a table whose columns come in the order in which the records name them. A missing cell is empty."""
        columns = list(dict.fromkeys(chain.from_iterable(records)))
        rows = [[record.get(column, "") for column in columns] for record in records]
        return cls(title, columns, rows, note)

    @property
    def heading(self) -> str:
        if self.line:
            return f"{self.line}: {self.title}"
        return self.title

    @property
    def numeric(self) -> list[bool]:
        """For each column, whether it holds figures."""
        return [any(isinstance(cell, Figure) for cell in self.column(k)) for k in range(len(self.columns))]

    def column(self, index: int) -> list[Cell]:
        return [row[index] for row in self.rows]

    def trimmed(self) -> "Table":
        """The same table without the columns that hold nothing."""
        kept = [k for k in range(len(self.columns)) if any(map(_is_filled, self.column(k)))]
        rows = [[row[k] for k in kept] for row in self.rows]
        return self._replace(columns=[self.columns[k] for k in kept], rows=rows)


def _is_filled(cell: Cell) -> bool:
    if isinstance(cell, Figure):
        return cell.value is not None
    return bool(cell)


def without_empty(tables: Sequence[Table]) -> list[Table]:
    """Leave out the tables that have no rows, and from the others the columns that hold nothing."""
    return [table.trimmed() for table in tables if table.rows]


def about_line(tables: Sequence[Table], name: str, line_count: int) -> list[Table]:
    """Put a line's name in the headings of its tables, unless it is the only line."""
    if line_count == 1:
        return list(tables)
    return [table._replace(line=name) for table in tables]


def printable(text: str) -> str:
    """Spell out the control characters in a text, so that a name cannot send escape codes to a terminal."""
    if text.isprintable():
        return text
    return "".join(map(_printable_character, text))


def _printable_character(character: str) -> str:
    if character == "\n":
        return character
    if unicodedata.category(character) in _CONTROLS_AND_SURROGATES or character in _DIRECTION_OVERRIDES:
        return ascii(character).strip("'")
    return character
