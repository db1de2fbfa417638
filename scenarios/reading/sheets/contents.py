"""What a column looks like: its header's wording, and its cells in a sample of the rows."""

from collections import Counter
from functools import cached_property, lru_cache
from typing import Literal, get_args

import numpy as np

from scenarios.reading.sheets.cells import Cell, Row, is_blank, letters, plain, quoted, text, yes_or_no
from scenarios.reading.sheets.dates.date_order import settle_roughly
from scenarios.reading.sheets.dates.spellings import layout, shape_of
from scenarios.reading.sheets.dates.stamps import CellError, Floats, Stamps, says_nothing
from scenarios.reading.sheets.duration_forms import is_length
from scenarios.reading.sheets.measures import Kind, measure, time_unit_named
from scenarios.reading.sheets.numbers import rough_number
from scenarios.reading.sheets.wording import wording

Holds = Literal["moments", "numbers", "lengths", "units", "texts", "nothing"]
Part = Literal["stamps", "dates", "clocks"]

MOSTLY = 0.8  # A column is what most of its cells are: a few may be notes or slips.

_FEW = 12  # different labels, which even a short column may have without being free text
_TYPICAL_STOP = 2 * 3600.0  # Most stops are shorter, and most times of day later.
_EARLIEST_UNIX_TIME = 10**9  # in 2001; no stop lasts so many seconds or milliseconds
_HOURS_A_DAY = 24


class Contents:
    """One column. Each property `is_x` is also a sign X that a `Rule` can ask for, as are `holds` and `part`."""

    def __init__(self, index: int, header: str, rows: list[Row]) -> None:
        self.index = index
        self.header = header
        self.wording = wording(header)
        self._rows = rows

    def __str__(self) -> str:
        return f"{letters(self.index)} {quoted(self.header)}"

    def shows(self, sign: str) -> bool:
        """Whether the header has this idea or, for a sign in capitals, the cells have this look."""
        look = sign.lower()
        if look == sign:
            return self.wording.has(sign)
        if look in get_args(Holds):
            return self.holds == look
        if look in get_args(Part):
            return self.part == look
        return bool(getattr(self, f"is_{look}"))

    @cached_property
    def cells(self) -> list[Cell]:
        return [(row[self.index : self.index + 1] or [""])[0] for row in self._rows]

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
        if kinds.keys() <= {"nothing"}:  # Words such as 'open' are labels where they stand alone.
            if any(not value.startswith("#") for value in self.values):
                return "texts"
            return "nothing"
        del kinds["nothing"]
        if kinds["lengths"] and kinds["texts"] < (1 - MOSTLY) * kinds.total():
            return "lengths"  # 12:30 and 5 may stand among 100:30 and '5 min'.
        kind, count = kinds.most_common(1)[0]
        if count < MOSTLY * kinds.total():
            return "texts"
        return kind

    @cached_property
    def unit_kind(self) -> Kind:
        """The kind of unit that stands in its first cell."""
        first = next(iter(self.values), "")
        if ":" in first:
            return "time"
        return measure(first.lstrip("0123456789., ")[:80]).kind

    @cached_property
    def whole_numbers(self) -> list[int]:
        """Its values if it holds whole numbers, and else none."""
        if self.holds != "numbers":
            return []
        numbers = {value: rough_number(value) for value in self.values}
        whole = [int(n[0]) for value in self.values.elements() if (n := numbers[value]) and n[0].is_integer()]
        if len(whole) < MOSTLY * self.values.total():
            return []
        return whole

    @cached_property
    def moments(self) -> tuple[Floats, Floats]:
        """Each row's day and time of day, roughly."""
        stamps = self.stamps()
        settle_roughly([stamps])
        return stamps.day, stamps.clock

    def stamps(self) -> Stamps:
        """Return its dates and times, with whatever is neither left blank."""
        cells = list(self.cells)
        for position, cell in enumerate(cells):
            if looks_like(text(cell)) != self.holds:
                cells[position] = ""
        for _ in range(_FEW):
            try:
                return Stamps(cells)
            except CellError as error:
                if self.holds == "numbers":
                    break
                cells[error.position] = ""
        return Stamps([""] * len(cells))

    @cached_property
    def part(self) -> Part | None:
        """Which part of a moment it holds, if it can be read as one."""
        if self.holds not in ("moments", "numbers"):
            return None
        day, clock = self.moments
        clocked = np.count_nonzero(~np.isnan(clock))
        is_dated = np.count_nonzero(~np.isnan(day)) > clocked / 2
        if is_dated and np.nan_to_num(clock).any():
            return "stamps"
        if is_dated:
            return "dates"
        if clocked:
            return "clocks"
        return None

    @property
    def is_whole(self) -> bool:
        return bool(self.whole_numbers)

    @property
    def is_hour_of_day(self) -> bool:
        return self.is_whole and max(self.whole_numbers) <= _HOURS_A_DAY

    @property
    def is_figure(self) -> bool:
        """Most of its values are a number, with or without a unit."""
        return sum(rough_number(value) is not None for value in self.values) > MOSTLY * len(self.values)

    @cached_property
    def is_yes_no(self) -> bool:
        is_of_amounts = self.wording.has("unit", "duration", "time", "count", "plural", "code", "number")
        if self.holds == "numbers" and is_of_amounts:
            return False
        return bool(self.values) and all(yes_or_no(value) is not None for value in self.values)

    @property
    def is_recurring(self) -> bool:
        return recur(len(self.values), self.values.total())

    @property
    def is_serial(self) -> bool:
        """It holds codes or numbers, of which there are about as many as rows."""
        coded = sum(_has_digit(value) and value.count(" ") < 2 for value in self.values)
        return coded >= MOSTLY * len(self.values) > 0 and len(self.values) > self.values.total() / 5

    @cached_property
    def is_when(self) -> bool:
        """It says when. A column of odd cells does if its header says so, so that the first odd cell is named."""
        said = self.wording
        if self.holds == "moments":
            return self.part != "clocks" or not self._says_length
        if min(self.whole_numbers, default=0) >= _EARLIEST_UNIX_TIME and self.part == "stamps":
            return said.has("unit", "time", "date", "start", "end")
        if self._says_length or not self._has_digits or said.has("reason", "type", "description", "state"):
            return False
        if said.has("start", "end") or (said.has("date") and not said.has("stop")):
            return self.part is not None or self.holds == "nothing" or not said.has("unknown")
        return said.has("time") and said.only("time", "hour") and (self.holds != "numbers" or bool(self.part))

    @property
    def is_short(self) -> bool:
        """It holds times such as 0:05:00, which are lengths unless stops do start around midnight."""
        is_clock = self.holds == "moments" and self.part == "clocks"
        return is_clock and float(np.nanmedian(self.moments[1])) < _TYPICAL_STOP

    @cached_property
    def is_how_long(self) -> bool:
        """It says how long: by a unit, by its header's words, or by cells such as '5 min'."""
        said = self.wording
        is_a_bound = said.has("start", "end") and not said.has("duration", "stop", "unknown")
        if self.is_when or not self._has_digits or is_a_bound:
            return False
        if self.holds == "texts":
            return said.has("duration", "stop") and self.is_figure and not said.has("reason", "type", "code")
        is_a_label = said.has("unknown", "code", "number", "reason", "type", "state")
        is_bare = said.has("stop", "run") and not is_a_label
        return is_bare or said.has("unit", "time", "duration") or self.holds in ("lengths", "moments")

    @property
    def _says_length(self) -> bool:
        """Its header alone rules out a time of day. 'Stop time' and 'Down time' may be either."""
        said = self.wording
        has_plain_unit = said.unit is not None and not said.unit.clock
        if said.has("start") or (said.has("end") and not said.has("duration")):
            return self.holds != "moments" and has_plain_unit
        return has_plain_unit or said.has("duration", "total", "mean", "run", "planned")

    @property
    def _has_digits(self) -> bool:
        return self.holds == "nothing" or sum(map(_has_digit, self.values)) > len(self.values) / 2


def recur(distinct: int, cells: int) -> bool:
    """Whether a few values recur, as names and reasons do, and comments and serial numbers do not."""
    return 0 < distinct <= max(min(_FEW, cells - 1), cells / 3)


def _has_digit(value: str) -> bool:
    return any(map(str.isdigit, value))


def looks_like(value: str) -> Holds:
    return _shape_like(shape_of(value)[:100])


@lru_cache(maxsize=20_000)
def _shape_like(written: str) -> Holds:
    shape = shape_of(plain(written))
    if says_nothing(shape) or shape.startswith("#"):
        return "nothing"
    if time_unit_named(shape):
        return "units"
    if "0" in shape and not shape.isdigit() and layout(shape):
        return "moments"
    number = rough_number(shape.replace("0", "1"))
    if number and number[1] in ("", "%"):
        return "numbers"
    if is_length(shape):
        return "lengths"
    return "texts"
