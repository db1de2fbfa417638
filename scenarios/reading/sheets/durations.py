"""Lengths of time in cells."""

import re
from collections.abc import Iterable

from scenarios.errors import InputError
from scenarios.model.values.units import SECONDS, clock_seconds
from scenarios.reading.sheets.cells import Cell, plain, quoted
from scenarios.reading.sheets.columns import Column
from scenarios.reading.sheets.duration_forms import (
    DAYS_AND_CLOCK,
    HOURS_THEN_MINUTES,
    ISO,
    TERM,
    TERMS,
    term_unit,
)
from scenarios.reading.sheets.measures import Measure, measure
from scenarios.reading.sheets.numbers import Numbers

_PAIR = re.compile(r"\d+:\d\d")
_HOURS_AND_MINUTES = re.compile(r"(\d+):\d\d:00")


class NoUnitError(InputError):
    """A bare number where nothing says what it counts."""


def time_of(unit: Measure) -> str:
    """Return the key in `SECONDS` of a unit of time. In 'MTTR / min' the stroke only sets the unit apart."""
    if unit.time and (unit.kind == "time" or not unit.noun):
        return unit.time
    raise ValueError(f"{quoted(unit.text)} is not a unit of time. Use s, min, h or d")


def seconds(cell: Cell, unit: Measure | None, numbers: Numbers, column: Column) -> float:
    """Return the time in `cell`. A unit in the cell wins over `unit`, which is that of its row or column."""
    if isinstance(cell, str) and len(cell) < 100:
        spelled = _spelled(plain(cell), unit, column)
        if spelled is not None:
            return spelled
    amount, own = numbers.split(cell)
    if own == "m" and column.field == "duration":  # Of a stop, this cannot be months or metres.
        return amount * SECONDS["min"]
    if own:
        return amount * SECONDS[time_of(measure(own))]
    if amount == 0:
        return 0.0
    if unit is None:
        raise NoUnitError(
            f"{quoted(cell)} has no unit. Write it in the cell, or give {column.flag('min')}",
            questions=[column.unit_question(f"{quoted(cell)} has no unit.", "s", "min", "h", "d")],
        )
    if unit.clock:
        raise ValueError(
            f"{quoted(cell)} is not of the form {unit.text}. Format the cell as a time, or give the unit of "
            f"plain numbers, as in {column.flag('min')} (a spreadsheet counts times in d)"
        )
    return amount * SECONDS[time_of(unit)]


def check_typed_as_hours(column: Column, cells: Iterable[Cell]) -> None:
    """A spreadsheet stores 2:30 as 2:30:00, even under a header that says minutes."""
    if not column.unit or column.unit.time not in ("min", "s"):
        return
    hours = {}
    for cell in cells:
        if isinstance(cell, str) and cell.count(":") == 2:
            if not (match := _HOURS_AND_MINUTES.fullmatch(cell.strip())):
                return
            hours[cell] = int(match[1][:9])
    if suspect := next(filter(hours.get, hours), None):
        raise InputError(
            f"the header says {column.unit.text}, but {quoted(suspect)} counts hours; a spreadsheet does "
            f"that to minutes typed as 2:30. Retype them as 0:02:30, or confirm with {column.flag('h:mm:ss')}",
            questions=[column.unit_question(f"{quoted(suspect)} counts hours.", "h:mm:ss")],
        )


def _spelled(text: str, unit: Measure | None, column: Column) -> float | None:
    if ":" in text:
        return _on_a_clock(text, unit, column)
    if iso := ISO.fullmatch(text):
        return sum(float(n or 0) * size for n, size in zip(iso.groups(), (86400, 3600, 60, 1), strict=True))
    if french := HOURS_THEN_MINUTES.fullmatch(text):
        return int(french[1]) * SECONDS["h"] + int(french[2]) * SECONDS["min"]
    if TERMS.fullmatch(text):
        terms = [(n, term_unit(word)) for n, word in TERM.findall(text)]
        if all(name for _, name in terms):
            return sum(float(n.replace(",", ".")) * SECONDS[str(name)] for n, name in terms)
    return None


def _on_a_clock(text: str, unit: Measure | None, column: Column) -> float:
    if text.startswith("-"):
        return -_on_a_clock(text[1:], unit, column)
    leading = None
    if unit and (unit.clock or unit.time == "h"):
        leading = unit.time
    elif _PAIR.fullmatch(text):
        either = f"'{text}' can be hours and minutes, or minutes and seconds."
        raise InputError(
            f"{either} Give {column.flag('h:mm')} or {column.flag('mm:ss')}",
            questions=[column.unit_question(either, "h:mm", "mm:ss")],
        )
    if days := DAYS_AND_CLOCK.fullmatch(text):
        return int(days[1]) * SECONDS["d"] + _on_a_clock(days[2], unit, column)
    if (clock := clock_seconds(text, leading)) is None:
        raise ValueError(f"{quoted(text)} is not a length of time. Write it as 0:02:30 or 2.5 min")
    return clock
