"""Numbers as text, with no digits beyond their precision.

A `Figure` holds a number and how to show it. The functions below it choose the rounding for each kind of number.
"""

import math
from typing import NamedTuple

from scenarios.limits import UNLIMITED

_UNKNOWN = "\N{EN DASH}"
_MOST_DIGITS = 5  # significant ones, of a figure that a formula gave
_MOST_DECIMALS = 15  # that a float holds
_CENTS_BELOW = 100  # Larger sums of money are shown without cents.
_NEARLY_EMPTY = 0.03  # of a buffer's size: a lower level would keep one digit or none
_TRACE = 0.01  # units; a lower level is shown as none
_WHOLE_STORAGE_FROM = 1000  # Larger totals of storage are shown without decimals.


class Figure(NamedTuple):
    """A number and how it is shown. `decimals` may be negative, and counts from the percentage if `percent`."""

    value: float | None
    decimals: int = 0
    ci95: float | None = None  # half the width of the interval of the simulation's noise
    signed: bool = False  # whether a positive value gets a plus sign
    percent: bool = False
    unit: str = ""  # where a column's figures differ in it, such as m
    range: tuple[float, float] | None = None  # allows for errors in the data, and is shown in place of `ci95`
    word: str = ""  # is shown in place of the number, as "unlimited" is

    @property
    def resolution(self) -> float:
        """The value of one unit in the last digit that is shown."""
        if self.percent:
            return 10.0**-self.decimals / 100
        return 10.0**-self.decimals

    @property
    def interval(self) -> "Figure | None":
        """The figure after the plus-minus sign, which is never shown as less than the last digit."""
        if self.value is None or not self.ci95:
            return None
        return Figure(max(self.ci95, self.resolution), self.decimals, percent=self.percent)

    @property
    def range_ends(self) -> "list[Figure]":
        """The two ends of the range, or none if there is no range or both would read the same."""
        if not self.range:
            return []
        low, high = (self._replace(value=end, range=None, signed=False) for end in self.range)
        if low.bare == high.bare:
            return []
        return [_with_loss_visible(low), _with_loss_visible(high)]

    @property
    def without_spread(self) -> "Figure":
        """The same figure with neither an interval nor a range."""
        return self._replace(ci95=None, range=None)

    @property
    def bare(self) -> str:
        """The text of the value alone, without the interval or range."""
        return self._value_text("")

    def text(self, symbol: str = "", after: str = "") -> str:
        """The text for a sentence, with a `symbol` before the digits and words `after` them but before any range."""
        value = self._value_text(symbol)
        if self.interval:
            return f"{value} \N{PLUS-MINUS SIGN} {self.interval}{after}"
        if self.range_ends:
            low, high = (end._replace(unit="")._value_text(symbol) for end in self.range_ends)
            return f"{value}{after} ({low} to {high})"
        return value + after

    def _value_text(self, symbol: str) -> str:
        if self.value is None:
            return _UNKNOWN
        if self.word:
            return self.word
        value = self.value
        suffix = ""
        if self.percent:
            value *= 100
            suffix = "%"
        if self.unit:
            suffix += f" {self.unit}"
        rounded = round(value, self.decimals)
        sign = ""
        if rounded < 0:
            sign = "-"
        elif rounded and self.signed:
            sign = "+"
        return f"{sign}{symbol}{abs(rounded):,.{max(self.decimals, 0)}f}{suffix}"

    def __str__(self) -> str:
        return self.text()


NO_FIGURE = Figure(None)


def _decimals_for(value: float | None, digits: int) -> int:
    """The number of decimals that leaves `digits` significant ones."""
    if not value:
        return 0
    return min(digits - 1 - math.floor(math.log10(abs(value))), _MOST_DECIMALS)


def _interval_decimals(half_width: float) -> int:
    """The decimals of an interval, which keeps one digit, or two if it starts with 1 or 2."""
    for_one_digit = _decimals_for(half_width, 1)
    if half_width * 10**for_one_digit < 3:
        return _decimals_for(half_width, 2)
    return for_one_digit


def _with_loss_visible(figure: Figure) -> Figure:
    """Give a negative figure up to two more decimals, so that a small loss is not rounded to nothing."""
    if (figure.value or 0) >= 0:
        return figure
    needed = max(figure.decimals, _decimals_for(figure.value, 1))
    return figure._replace(decimals=min(needed, figure.decimals + 2))


def measured(value: float | None, ci95: float | None = None, *, of: float | None = None) -> Figure:
    """Round a throughput or the like to its interval. With `of`, it is a difference of figures of that size."""
    decimals = _decimals_for(of or value, _MOST_DIGITS)
    if ci95:
        decimals = min(_interval_decimals(ci95), decimals + 1)
    return Figure(value, decimals, ci95, signed=of is not None)


def ranged(value: float, ends: tuple[float, float], *, digits: int = 2, signed: bool = False) -> Figure:
    """Round a value with a range as an interval of that width is rounded, but to no fewer than `digits`."""
    half_width = (ends[1] - ends[0]) / 2
    largest = max(abs(value), half_width)
    decimals = _decimals_for(largest, _MOST_DIGITS)
    if half_width:
        wanted = max(_interval_decimals(half_width), _decimals_for(largest, digits))
        decimals = min(wanted, decimals)
    return Figure(value, decimals, signed=signed, range=ends)


def rough(value: float | None, digits: int = 3) -> Figure:
    """Round a value to a few significant digits."""
    return Figure(value, _decimals_for(value, digits))


def exact(value: float | None) -> Figure:
    """Show a size or a count with all the decimals that it has, up to six."""
    decimals = f"{abs(value or 0):.6f}".rstrip("0").partition(".")[2]
    return Figure(value, len(decimals))


def given(value: float | None) -> Figure:
    """Show an input as it was written, or to four digits if it has more than six and so was worked out."""
    if value is None:
        return NO_FIGURE
    for decimals in range(_decimals_for(value, 6) + 1):
        if math.isclose(round(value, decimals), value, rel_tol=1e-12):
            return Figure(value, decimals)
    return Figure(value, max(_decimals_for(value, 4), 0))


def given_share(value: float) -> Figure:
    """Show an input that is a share as the percentage that was written."""
    return given(100 * value)._replace(value=value, percent=True)


def share(value: float | None, decimals: int = 1, *, signed: bool = False) -> Figure:
    """Show a share as a percentage."""
    return Figure(value, decimals, signed=signed, percent=True)


def relative_gain(gain: float, before: float) -> Figure:
    """Show a gain as a percentage of what there was before, with a second decimal up to 1%."""
    if abs(gain) > 0.01 * before:
        return share(gain / before, 1, signed=True)
    return share(gain / before, 2, signed=True)


def money(value: float | None) -> Figure:
    """Round a sum that is known exactly, such as capital."""
    if value and abs(value) < _CENTS_BELOW and value % 1:
        return Figure(value, 2)
    return Figure(value)


def profit(value: float | None, ci95: float | None) -> Figure:
    """Round a sum that follows from a throughput, and is no surer than that."""
    decimals = _decimals_for(value, _MOST_DIGITS)
    if ci95:
        decimals = _interval_decimals(ci95)
    return Figure(value, min(decimals, money(value).decimals), ci95)


def profit_gain(value: float | None, ci95: float | None, *, signed: bool = True) -> Figure:
    """Round a difference between two profits, which has fewer good digits than they have."""
    figure = profit(value, ci95)
    decimals = min(figure.decimals, _decimals_for(value, _MOST_DIGITS - 1))
    return figure._replace(decimals=decimals, signed=signed)


def storage_total(total: float, *, signed: bool = False) -> Figure:
    """Round a total of storage, in which a part of a pack or of a metre need not be round."""
    if abs(total) >= _WHOLE_STORAGE_FROM:
        return Figure(total, signed=signed)
    return Figure(total, exact(round(total, 2)).decimals, signed=signed)


def buffer_size(places: float | None) -> Figure:
    """Show a buffer's size in places, or that it is unlimited."""
    if places == UNLIMITED:
        return Figure(places, word="unlimited")
    return exact(places)


def buffer_level(value: float | None, size: float) -> Figure:
    """Round a buffer's content to about a hundredth of its size, or to two digits if it holds little of that."""
    if size == UNLIMITED or _TRACE <= (value or 0) < _NEARLY_EMPTY * size:
        return rough(value, 2)
    if f"{size:e}".startswith(("0", "1", "2")):
        return Figure(value, _decimals_for(size, 3))
    return Figure(value, _decimals_for(size, 2))


def unsigned(figure: Figure) -> Figure:
    """The size of a gain or a loss, for a sentence whose verb says which of the two it is."""
    if figure.value is None or figure.value >= 0:
        return figure._replace(signed=False)
    positive = figure._replace(value=-figure.value, signed=False)
    if figure.range:
        low, high = figure.range
        return positive._replace(range=(-high, -low))
    return positive


def chance(probability: float) -> str:
    """Show a probability, but never as a certainty, which a few hundred draws cannot establish."""
    if probability > 0.99:
        return "over 99%"
    if probability >= 0.01:
        return f"{probability:.0%}"
    return "under 1%"
