"""A column of dates and times as arrays.

Texts that differ only in their digits share a shape. Each shape is parsed once, and the digits of all its
texts are then picked by position, so a million rows cost a few patterns and some array arithmetic.
"""

import re
import unicodedata
from collections.abc import Hashable, Iterator, Mapping, Sequence
from typing import TypeVar

import numpy as np
from numpy.typing import NDArray

from scenarios.reading.languages.lexicon import common_words, month_numbers
from scenarios.reading.sheets.cells import UNCALCULATED, Cell, is_blank, plain, text
from scenarios.reading.sheets.dates.spellings import ZONE_HOURS, layout, shape_of
from scenarios.reading.sheets.numbers import rough_number

Floats = NDArray[np.float64]
Indices = NDArray[np.intp]
Mask = NDArray[np.bool_]
Value = TypeVar("Value", bound=Hashable)

DAY = 86400.0
NO_RESULT = "is a formula with no stored result. Open the workbook in a spreadsheet and save it"
# Databases write these years for 'not yet', and a day in 1899 or 1900 before a time alone.
_NO_YEARS = (0, 1, 1753, 9999)
_YEARS_OF_A_TIME = (1899, 1900)
_SERIAL_1970 = 25569
_PLAUSIBLE_SERIALS = (20_000, 80_000)


class CellError(ValueError):
    def __init__(self, position: int, message: str) -> None:
        super().__init__(message)
        self.position = int(position)


def says_nothing(cell: Cell) -> bool:
    """Whether a cell is empty, or has a word for a stop that has not ended."""
    if is_blank(cell):
        return True
    value = plain(cell)
    return not any(map(str.isdigit, value)) and not common_words("open").isdisjoint([value, *value.split()])


def factorized(values: Sequence[Value]) -> tuple[list[Value], Indices]:
    """Return the distinct values in order of first sight, and each value's position among them."""
    positions = {value: position for position, value in enumerate(dict.fromkeys(values))}
    return list(positions), np.fromiter(map(positions.__getitem__, values), np.intp, len(values))


def groups(codes: Indices, count: int) -> Iterator[Indices]:
    """For each code from 0 to `count` - 1, return the positions that hold it."""
    order = np.argsort(codes, kind="stable")
    edges = np.searchsorted(codes[order], np.arange(count + 1))
    return (order[edges[code] : edges[code + 1]] for code in range(count))


def day_numbers(year: Floats, month: Floats, day: Floats) -> Floats:
    """Return the days since 1970, or NaN where the calendar has no such date."""
    year = np.where(year < 100, year + np.where(year < 70, 2000, 1900), year)
    months = ((year - 1970) * 12 + month - 1).astype("int64").astype("datetime64[M]")
    first, following = (m.astype("datetime64[D]").astype(float) for m in (months, months + 1))
    exists = (month >= 1) & (month <= 12) & (day >= 1) & (day <= following - first)
    return np.where(exists, first + day - 1, np.nan)


class Stamps:
    """`day` counts from 1970; `clock` and `offset` are in seconds. Each is NaN where the cell has none.

    Dates such as 10/03/25 wait in `unordered`, as positions and their three numbers, for the file's order.
    """

    def __init__(self, cells: Sequence[Cell], zone_hours: Mapping[str, float] = ZONE_HOURS) -> None:
        self._zone_hours = zone_hours
        self.day, self.clock, self.offset = np.full((3, len(cells)), np.nan)
        self.unordered: list[tuple[Indices, Floats]] = []
        self.dotted = True
        joined = "\x00".join(cell if isinstance(cell, str) else text(cell) for cell in cells)
        if joined.count("\x00") != len(cells) - 1 or "\x1b" in joined:
            joined = "\x00".join(map(text, cells))
        joined = unicodedata.normalize("NFKC", joined).lower().replace("\u200e", "").replace("\u2212", "-")
        shapes, codes = factorized(shape_of(joined).split("\x00"))
        texts = np.array(joined.split("\x00"), dtype=object)
        for shape, where in zip(shapes, groups(codes, len(shapes)), strict=True):
            if match := layout(shape):
                self._take_layout(match, where, texts[where].tolist())
            elif (number := rough_number(shape)) and not number[1]:
                self._take_numbers(where, np.array([(rough_number(t) or number)[0] for t in texts[where]]))
            elif shape.upper() == UNCALCULATED:
                raise CellError(where[0], NO_RESULT)
            elif not says_nothing(shape):
                raise CellError(where[0], "is not a date or time. Write it as 2025-03-10 14:30:00")

    def _take_layout(self, match: re.Match[str], where: Indices, texts: list[str]) -> None:
        digits = np.frombuffer("".join(texts).encode("ascii", "replace"), np.uint8).reshape(len(texts), -1)
        found = {name: value for name, value in match.groupdict().items() if value}
        spans = {name: match.span(name) for name in found}

        def number(name: str) -> Floats:
            value = np.zeros(len(texts))
            for position in range(*spans.get(name, (0, 0))):
                value = value * 10 + (digits[:, position] - ord("0"))
            return value

        year = number("year") + number("third")
        whole_year = len(found.get("year", found.get("third", ""))) == len("2025")
        void = np.isin(year, _NO_YEARS) & whole_year
        dated = ~void & ~np.isin(year, _YEARS_OF_A_TIME)
        if "first" in found and dated.any():
            parts = np.array([number(name) for name in ("first", "second", "third")])
            self.unordered.append((where[dated], parts[:, dated]))
            self.dotted &= found["mark"] == "."
        elif "year" in found:
            month = number("month") + month_numbers().get(found.get("month_name", ""), 0)
            self.day[where] = day_numbers(number("year"), month, number("day"))
            _require(~np.isnan(self.day[where]) | void, where, "is not a date in the calendar")
            self.day[where[~dated]] = np.nan
        if "hours" in found:
            hours, minutes, seconds = map(number, ("hours", "minutes", "seconds"))
            latest = 47  # A night shift may count on past midnight.
            if "half" in found:
                latest = 12
            elif found.keys() & {"first", "year"}:
                latest = 24
            elif match[0].strip().isdigit() and "seconds" in found:
                latest = 23  # 250313 is a date.
            _require((hours <= latest) & (minutes < 60) & (seconds <= 60), where, "is not a time of day")
            if found.keys() & {"half", "am", "pm"}:
                hours %= 12
            if found.get("half") == "p" or "pm" in found:
                hours += 12
            fraction = number("fraction") / 10 ** len(found.get("fraction", ""))
            self.clock[where] = hours * 3600 + minutes * 60 + seconds + fraction
            self.clock[where[void]] = np.nan
        if "sign" in found:
            offset = number("zone_hours") * 3600 + number("zone_minutes") * 60
            self.offset[where] = int(found["sign"] + "1") * offset
        elif "zone" in found:
            self.offset[where] = self._zone_hours[found["zone"]] * 3600

    def _take_numbers(self, where: Indices, values: Floats) -> None:
        """Take a spreadsheet's day numbers and shares of a day, or Unix time in seconds or milliseconds."""
        unix = (values >= 1e9) & (values < 1e13)
        serial = (values >= _PLAUSIBLE_SERIALS[0]) & (values <= _PLAUSIBLE_SERIALS[1])
        is_share = (values >= 0) & (values < 1)
        _require(unix | serial | is_share, where, "is not a date or time. Write a time as 08:30")
        seconds = np.where(serial, values - _SERIAL_1970, values) * np.where(unix, 1, DAY)
        day, clock = np.divmod(np.round(np.where(values >= 1e12, seconds / 1000, seconds), 3), DAY)
        self.day[where] = np.where(unix | serial, day, np.nan)
        self.clock[where] = np.where(serial & (clock == 0), np.nan, clock)
        self.offset[where[unix]] = 0


def _require(good: Mask, where: Indices, message: str) -> None:
    if not good.all():
        raise CellError(where[good.argmin()], message)
