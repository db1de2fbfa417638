"""What the cells of a column look like, in a sample of the rows."""

import re
from collections import Counter
from functools import cache, cached_property, lru_cache
from typing import Literal

import numpy as np

from scenarios.reading.languages.lexicon import entries
from scenarios.reading.languages.phrases import Phrases
from scenarios.reading.logs.clock.date_order import settle_roughly
from scenarios.reading.logs.clock.spellings import layout, shape_of
from scenarios.reading.logs.clock.stamps import CellError, Floats, Stamps, says_nothing
from scenarios.reading.logs.columns.wording import Wording, wording
from scenarios.reading.logs.labels.verdicts import yes_or_no
from scenarios.reading.sheets.cells import Cell, Row, is_blank, letters, plain, quoted, text, words
from scenarios.reading.sheets.measures import time_unit_named

Holds = Literal["moment", "number", "length", "unit", "text", "nothing"]
Part = Literal["stamp", "date", "clock"]

MOSTLY = 0.8  # A column is what most of its cells are: a few may be notes or slips.
HALF = 0.5

_NUMBER = re.compile(r"[-+]?[0.,' ]*0(?:e[-+]?0+)?%?")
_WHOLE = re.compile(r"(\d{1,18})(?:[.,]0+)?")
_LENGTH = re.compile(r"-?0[0.,]*(?::00)+(?:[.,]0+)?|p(?:0+d)?t[0.hms]+|0+(?: ?[a-z]+,? |\.)0+:00:00.*")
_TERM = re.compile(r"0[0.,]* ?([^\W\d]+)\.?,? ?")
_FEW = 12  # different labels, which even a short column may have without being free text


class Contents:
    def __init__(self, index: int, header: str, rows: list[Row]) -> None:
        self.index, self.header = index, header
        self.wording: Wording = wording(header)
        self.cells = [row[index] if index < len(row) else "" for row in rows]

    def __str__(self) -> str:
        return f"{letters(self.index)} {quoted(self.header)}"

    @cached_property
    def values(self) -> Counter[str]:
        """The cells that are filled, with how often each stands."""
        found: Counter[str] = Counter()
        for cell, count in Counter(self.cells).items():
            if not is_blank(cell):
                found[text(cell)] += count
        return found

    @cached_property
    def holds(self) -> Holds:
        kinds: Counter[Holds] = Counter()
        for value, count in self.values.items():
            kinds[looks_like(value)] += count
        unsaid = kinds.pop("nothing", 0)
        if not kinds:
            return "text" if unsaid and not any(value.startswith("#") for value in self.values) else "nothing"
        if kinds["length"] and kinds["text"] < (1 - MOSTLY) * kinds.total():
            return "length"  # 12:30 and 5 may stand among 100:30 and '5 min'.
        kind, count = kinds.most_common(1)[0]
        return kind if count >= MOSTLY * kinds.total() else "text"

    @cached_property
    def is_flag(self) -> bool:
        return bool(self.values) and all(yes_or_no(value) is not None for value in self.values)

    @cached_property
    def whole_numbers(self) -> list[int] | None:
        """Its values, if it holds whole numbers."""
        numbers = [int(m[1]) for value in self.values.elements() if (m := _WHOLE.fullmatch(value))]
        return numbers if numbers and len(numbers) >= MOSTLY * self.values.total() else None

    @property
    def is_category(self) -> bool:
        """A few values that recur, as names and reasons do, and comments and serial numbers do not."""
        return 0 < len(self.values) <= max(min(_FEW, self.values.total() - 1), self.values.total() / 3)

    @property
    def is_serial(self) -> bool:
        """Codes or numbers of which there are about as many as rows."""
        coded = sum(bool(re.search(r"\d", value)) and value.count(" ") < 2 for value in self.values)
        return coded >= MOSTLY * len(self.values) > 0 and len(self.values) > self.values.total() / 5

    def share_naming(self, things: str) -> float:
        """The share of its values with a word of the list `things`: machines, or shifts."""
        naming = sum(things in _names().lists_in(words(value[:100])) for value in self.values)
        return naming / max(1, len(self.values))

    @property
    def header_names_a_machine(self) -> bool:
        return "machines" in _names().lists_in(words(self.header[:100]))

    def stamps(self) -> Stamps:
        """Its dates and times, with whatever is neither left blank."""
        if self.holds == "number":
            try:
                return Stamps([cell if looks_like(text(cell)) == "number" else "" for cell in self.cells])
            except CellError:
                return Stamps([""] * len(self.cells))
        cells: list[Cell] = [cell if looks_like(text(cell)) == "moment" else "" for cell in self.cells]
        for _ in range(_FEW):
            try:
                return Stamps(cells)
            except CellError as error:
                cells[error.position] = ""
        return Stamps([""] * len(cells))

    @cached_property
    def moments(self) -> tuple[Floats, Floats]:
        """Each row's day and time of day, roughly."""
        stamps = self.stamps()
        settle_roughly([stamps])
        return stamps.day, stamps.clock

    @cached_property
    def part(self) -> Part | None:
        """Which part of a moment it holds, if it can be read as one."""
        if self.holds not in ("moment", "number"):
            return None
        day, clock = self.moments
        dated, clocked = np.count_nonzero(~np.isnan(day)), np.count_nonzero(~np.isnan(clock))
        if dated > clocked / 2:
            return "stamp" if np.nan_to_num(clock).any() else "date"
        return "clock" if clocked else None


def looks_like(value: str) -> Holds:
    return _shape_like(shape_of(value)[:100])


@lru_cache(maxsize=20_000)
def _shape_like(written: str) -> Holds:
    shape = shape_of(plain(written))
    if says_nothing(shape) or shape.startswith("#"):
        return "nothing"
    if "0" not in shape:
        return "unit" if time_unit_named(shape) else "text"
    if not shape.isdigit() and layout(shape):
        return "moment"
    if _NUMBER.fullmatch(shape):
        return "number"
    units = _TERM.findall(shape)
    spelled = (
        units and not _TERM.sub("", shape) and all(unit == "m" or time_unit_named(unit) for unit in units)
    )
    return "length" if spelled or _LENGTH.fullmatch(shape) else "text"


@cache
def _names() -> Phrases:
    return Phrases(entry for entry in entries("words") if entry.key in ("machines", "shifts"))
