"""The one reader of numbers in cells, with a decimal point or a decimal comma."""

import math
import re
from collections.abc import Callable, Iterable
from functools import cached_property

from scenarios.errors import Answer, InputError, Question
from scenarios.reading.sheets.cells import UNCALCULATED, Cell, plain, quoted

_LONGEST = 200  # characters of a cell that are looked at
_MARKS = {".": "point", ",": "comma"}
_NUMBER = re.compile(
    r"([€$£¥]|eur|usd|chf)? ?([-+]?)(\d{1,3}(?:[ '\u2019]\d{3})+(?!\d)(?:[.,]\d+)?|[.,]?\d[\d.,]*)"
    r"(e[-+]?\d+)? ?(.*)"
)
_PLAIN = re.compile(r"[0-9]{1,20}(?:\.(?:[0-9]{1,2}|[0-9]{4,20}))?")  # no thousands can hide in it
_FORMS = {
    ".": re.compile(r"\d*\.?\d*|[1-9]\d{0,2}(?:,\d{2,3})*,\d{3}(?:\.\d*)?"),
    ",": re.compile(r"\d*,?\d*|[1-9]\d{0,2}(?:\.\d{3})+(?:,\d*)?"),
}


def decimal_mark(option: str | None) -> str | None:
    if option is None:
        return None
    for mark, name in _MARKS.items():
        if option.strip().casefold() in (mark, name, name.replace("point", "dot")):
            return mark
    raise InputError(f"--decimal: {quoted(option)} is unknown. Give point or comma.", field="decimal")


class Numbers:
    """Reads the numbers of one file. '1,200' is settled by `mark`, or else by the file's other numbers."""

    def __init__(self, mark: str | None, cells: Callable[[], Iterable[Cell]]) -> None:
        self._mark = mark
        self._cells = cells
        self.note = ""
        if mark:
            self.note = f"decimal {_MARKS[mark]}, from --decimal"

    def split(self, cell: Cell) -> tuple[float, str]:
        """The number in a cell, and the unit beside it. Raises `ValueError`."""
        if not isinstance(cell, str):
            return _finite(cell, cell), ""
        if self._mark != "," and _PLAIN.fullmatch(cell):
            return float(cell), ""
        values, unit = _readings(cell)
        if not values or len(cell) > _LONGEST:
            raise ValueError(not_a_number(cell))
        # A workbook's percentages come with a point, whatever its texts have.
        if unit == "%" and len(values) == 1:
            return _finite(values.popitem()[1], cell), unit
        if self._mark and self._mark not in values:
            raise ValueError(f"{quoted(cell)} is not a number with --decimal {_MARKS[self._mark]}")
        if len(set(values.values())) == 1:
            return _finite(values.popitem()[1], cell), unit
        mark = self._mark or self._shown
        if mark is None:
            either = f"{quoted(cell)} can be {values['.']:g} or {values[',']:g}"
            answers = tuple(Answer(f"{values[mark]:g}", {"decimal": name}) for mark, name in _MARKS.items())
            raise InputError(
                f"{either}, and the other numbers do not settle it. Give --decimal point for the first, or "
                "--decimal comma for the second",
                questions=[Question(f"{either}.", answers)],
            )
        return _finite(values[mark], cell), unit

    @cached_property
    def _shown(self) -> str | None:
        shown = [(cell, *_readings(cell)) for cell in self._cells() if isinstance(cell, str)]
        shown = [(cell, values, unit) for cell, values, unit in shown if len(values) == 1 and ":" not in unit]
        typed = [one for one in shown if one[2] != "%"] or shown
        witnesses = {next(iter(values)): cell for cell, values, _ in reversed(typed)}
        if len(witnesses) != 1:
            return None
        mark, cell = witnesses.popitem()
        self.note = f"decimal {_MARKS[mark]}, as {quoted(cell)} shows"
        return mark


def not_a_number(cell: Cell) -> str:
    if cell == UNCALCULATED:
        return "the formula has no stored result. Open the workbook in a spreadsheet and save it"
    if plain(cell).startswith("#"):
        return f"{quoted(cell)} is a spreadsheet error. Mend the formula, or type the value"
    return f"{quoted(cell)} is not a number. Write one number, with or without a unit"


def rough_number(cell: str) -> tuple[float, str] | None:
    """Return the number that a cell begins with, and the rest. Where either mark would do, it is a point."""
    if _PLAIN.fullmatch(cell):
        return float(cell), ""
    values, unit = _readings(cell)
    if not values:
        return None
    return next(iter(values.values())), unit


def _readings(cell: str) -> tuple[dict[str, float], str]:
    """Return the cell's value under each decimal mark that it can have, and the unit beside it."""
    match = _NUMBER.fullmatch(plain(cell[:_LONGEST]))
    if not match:
        return {}, ""
    currency, sign, written, exponent, unit = match.groups("")
    digits = re.sub("[ '\u2019]", "", written)
    values = {
        mark: float(sign + digits.replace(other, "").replace(mark, ".") + exponent)
        for mark, other in (".,", ",.")
        if _FORMS[mark].fullmatch(digits)
    }
    return values, unit or currency


def _finite(value: float, cell: Cell) -> float:
    if not math.isfinite(value):
        raise ValueError(f"{quoted(cell)} is not a finite number")
    return value
