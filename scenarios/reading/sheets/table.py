"""A table that has been found: its columns, its rows, and the account of how it was read."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import islice

from scenarios.errors import InputError, listed
from scenarios.reading.languages.lexicon import common_words
from scenarios.reading.sheets.cells import Row, Sheet
from scenarios.reading.sheets.columns import Column, Match

_TOTAL = re.compile(
    r"\W*(?:(?:grand|sub|line|overall)[ -]?)?"
    r"(?:totals?|sum|summe|gesamt(?:summe|ergebnis)?|insgesamt|zwischensumme|ergebnis|overall|average|avg"
    r"|mean|mittelwert|durchschnitt)(?:\W*|\W+(?:\d|line|linie|for|all|downtime|time|stops|average).*)"
    r"|.{1,60} (?:total|subtotal|summe|ergebnis|gesamt)\W*",
    re.IGNORECASE,
)
_RULE = re.compile(r"[-=:_+\s]*")


@dataclass(kw_only=True)
class Table(Match):
    """A `Match` in its sheet. Rows count from 1."""

    sheet: Sheet
    header_row: int
    first_row: int
    header: Row
    totals: list[int] = field(default_factory=list)
    repeated_headers: list[int] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)  # further lines for the account of the reading
    warnings: list[str] = field(default_factory=list)

    def warn(self, warning: str) -> None:
        self.warnings.append(warning)

    def records(self, most: int, label: Column | None) -> Iterator[tuple[int, Row]]:
        """Yield the rows below the header with their numbers, but for empty rows, totals and repeated headers."""
        width = len(self.contents)
        known: dict[str | float, bool] = {}
        usual = None
        rows = enumerate(islice(self.sheet.rows(), self.first_row - 1, None), self.first_row)
        for number, row in rows:
            if number - self.first_row >= most and (any(row) or number > 50 * most + 1_100_000):
                raise InputError(f"there are more rows than the limit of {most:,}. Split the file.")
            first = next(filter(None, row), "")
            if isinstance(first, str) and not first[:1].isalnum() and all(map(_is_rule, row)):
                continue
            if row == self.header:
                self.repeated_headers.append(number)
                continue
            if len(row) > width:
                self._check_width(number, row, usual)
            usual = usual or len(row)
            if len(row) < width:
                row = row + [""] * (width - len(row))
            name = first
            if label:
                name = row[label.index]
            if name not in known:
                if len(known) > 10_000:
                    known.clear()
                known[name] = is_total(name)
            if known[name] or (name == "" and any(map(is_total, row))):
                self.totals.append(number)
            else:
                yield number, row

    def _check_width(self, number: int, row: Row, usual: int | None) -> None:
        extra = any(str(cell).strip() for cell in row[len(self.contents) :])
        if extra or (self.sheet.separator == "," and usual and len(row) > usual):
            raise InputError(
                f"row {number} has {len(row)} cells but the header has {len(self.contents)}. Put quotes "
                f"around a text or number that holds {self.sheet.separator!r}, or give each column a header."
            )

    def reading(self, file: str, found: str) -> list[str]:
        lines = [f"{file}: {self.sheet.form}; header in row {self.header_row}; {found}"]
        width = max(len(str(column)) for column in self.columns)
        for column in self.columns:
            if column.is_derived:
                continue
            details = [column.field, column.note]
            if column.unit and self.vocabulary.fields[column.field].kind != "text":
                details.insert(1, f"in {column.unit.text}")
            lines.append(f"  {column!s:{width}} -> {', '.join(filter(None, details))}")
        if self.ignored:
            lines.append(f"  Ignored columns: {listed(list(map(str, self.ignored)), 40)}")
        if self.totals:
            lines.append(f"  Left out as totals: row {listed([str(number) for number in self.totals])}")
        return lines + [f"  {note}" for note in self.notes]


def _is_rule(cell: str | float) -> bool:
    return isinstance(cell, str) and bool(_RULE.fullmatch(cell))


def is_total(cell: str | float) -> bool:
    if not isinstance(cell, str) or len(cell) >= 100:
        return False
    return bool(_TOTAL.fullmatch(cell)) or cell.strip(" :*").casefold() in common_words("total")
