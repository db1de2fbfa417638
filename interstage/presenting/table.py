"""A table in no particular medium."""

import unicodedata
from collections.abc import Sequence
from typing import NamedTuple

from interstage.presenting.figures import Figure

Cell = Figure | str  # text may be the user's own, and must never be read as markup or a formula


class Table(NamedTuple):
    title: str
    columns: Sequence[str]  # with their units
    rows: Sequence[Sequence[Cell]]
    note: str = ""
    line: str | None = None  # the one that it is about, if the result has several

    @property
    def heading(self) -> str:
        return f"{self.line}: {self.title}" if self.line else self.title

    @property
    def numeric(self) -> list[bool]:
        """For each column, whether it holds figures."""
        return [any(isinstance(row[k], Figure) for row in self.rows) for k in range(len(self.columns))]

    def trimmed(self) -> "Table":
        """Without the columns that hold nothing."""
        kept = [k for k in range(len(self.columns)) if any(_holds(row[k]) for row in self.rows)]
        return self._replace(
            columns=[self.columns[k] for k in kept], rows=[[row[k] for k in kept] for row in self.rows]
        )


def _holds(cell: Cell) -> bool:
    return cell.value is not None if isinstance(cell, Figure) else bool(cell)


def printable(text: str) -> str:
    """With control characters spelled out, so that a name cannot steer a terminal."""
    steering = "\u202a\u202b\u202c\u202d\u202e\u2066\u2067\u2068\u2069"
    return "".join(
        ascii(c)[1:-1] if c != "\n" and (unicodedata.category(c) in ("Cc", "Cs") or c in steering) else c
        for c in text
    )
