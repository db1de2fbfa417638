"""Numbers as text, with no digits beyond their precision."""

import math
from typing import NamedTuple

UNKNOWN = "\N{EN DASH}"

_SIGNIFICANT = 5  # of a figure that a formula gave


class Figure(NamedTuple):
    """A number and how it is shown. `decimals` may be negative, and counts from the percentage if `percent`."""

    value: float | None
    decimals: int = 0
    ci95: float | None = None
    signed: bool = False
    percent: bool = False
    unit: str = ""  # where a column's figures differ in it, such as m
    range: tuple[float, float] | None = None  # that allows for the data. It is shown in place of `ci95`

    @property
    def resolution(self) -> float:
        """What its last digit is worth."""
        return 10.0**-self.decimals / (100 if self.percent else 1)

    @property
    def interval(self) -> "Figure | None":
        """The half-width, which is never shown as less than the last digit."""
        if self.value is None or not self.ci95:
            return None
        return Figure(max(self.ci95, self.resolution), self.decimals, percent=self.percent)

    @property
    def ends(self) -> "list[Figure]":
        """Of its range, if they differ in the digits that are shown."""
        ends = [self._replace(value=end, range=None, signed=False) for end in self.range or ()]
        if not ends or ends[0].bare == ends[1].bare:
            return []
        # A loss must not be rounded to nothing.
        return [end if (end.value or 0) >= 0 else end._replace(decimals=_showing(end)) for end in ends]

    @property
    def alone(self) -> "Figure":
        return self._replace(ci95=None, range=None)

    @property
    def bare(self) -> str:
        """Without the interval or range."""
        return self._digits("")

    def told(self, before: str = "", after: str = "") -> str:
        """In a sentence: with a symbol `before` the digits, and words `after` them but before any range."""
        if self.interval:
            return f"{self._digits(before)} \N{PLUS-MINUS SIGN} {self.interval}{after}"
        ends = " to ".join(end._replace(unit="")._digits(before) for end in self.ends)
        return self._digits(before) + after + f" ({ends})" * bool(ends)

    def _digits(self, before: str) -> str:
        if self.value is None:
            return UNKNOWN
        rounded = round(self.value * (100 if self.percent else 1), self.decimals)
        sign = "-" if rounded < 0 else "+" * bool(self.signed and rounded)
        digits = f"{abs(rounded):,.{max(self.decimals, 0)}f}" + "%" * self.percent
        return sign + before + digits + f" {self.unit}" * bool(self.unit)

    def __str__(self) -> str:
        return self.told()


def _place(value: float | None, digits: int) -> int:
    """The decimals that leave `digits` significant ones."""
    return min(digits - 1 - math.floor(math.log10(abs(value))), 15) if value else 0


def _showing(figure: Figure) -> int:
    """Its decimals, or up to two more if it takes those to show a digit of it."""
    return min(max(figure.decimals, _place(figure.value, 1)), figure.decimals + 2)


def _interval_place(ci95: float) -> int:
    """An interval keeps one digit, or two if it starts with 1 or 2."""
    return _place(ci95, 2 if ci95 * 10 ** _place(ci95, 1) < 3 else 1)


def measured(value: float | None, ci95: float | None = None, *, of: float | None = None) -> Figure:
    """A throughput or the like. With `of`, it is a difference between figures of that size."""
    decimals = _place(of or value, _SIGNIFICANT)
    if ci95:
        decimals = min(_interval_place(ci95), decimals + 1)
    return Figure(value, decimals, ci95, signed=of is not None)


def ranged(value: float, ends: tuple[float, float], *, digits: int = 2, signed: bool = False) -> Figure:
    """A figure with its range, rounded as an interval of that width is, but to no fewer than `digits`."""
    half = (ends[1] - ends[0]) / 2
    largest = max(abs(value), half)
    decimals = max(_interval_place(half) if half else 15, _place(largest, digits))
    return Figure(value, min(decimals, _place(largest, _SIGNIFICANT)), signed=signed, range=ends)


def money(value: float | None) -> Figure:
    """A sum that is known exactly, such as capital."""
    return Figure(value, 2 if value and abs(value) < 100 and value % 1 else 0)


def profit(value: float | None, ci95: float | None) -> Figure:
    """A sum that follows from a throughput, and is no surer than that."""
    decimals = _interval_place(ci95) if ci95 else _place(value, _SIGNIFICANT)
    return Figure(value, min(decimals, money(value).decimals), ci95)


def profit_gain(value: float | None, ci95: float | None, *, signed: bool = True) -> Figure:
    """A difference between two profits, which has fewer good digits than they have."""
    figure = profit(value, ci95)
    return figure._replace(decimals=min(figure.decimals, _place(value, _SIGNIFICANT - 1)), signed=signed)


def share(value: float | None, decimals: int = 1, *, signed: bool = False) -> Figure:
    return Figure(value, decimals, signed=signed, percent=True)


def percentage(value: float) -> Figure:
    """A share as it was written."""
    return given(100 * value)._replace(value=value, percent=True)


def relative(gain: float, before: float) -> Figure:
    return share(gain / before, 1 if abs(gain) > 0.01 * before else 2, signed=True)


def amount(value: float | None, *, signed: bool = False) -> Figure:
    """A size or another number that is known exactly."""
    text = f"{abs(value or 0):.6f}".rstrip("0")
    return Figure(value, len(text.partition(".")[2]), signed=signed)


def stored(total: float, *, signed: bool = False) -> Figure:
    """A total of storage, in which a part of a pack or of a metre need not be round."""
    return amount(round(total, 0 if abs(total) >= 1000 else 2), signed=signed)._replace(value=total)


def given(value: float | None) -> Figure:
    """An input as it was written, or to four digits if it was worked out."""
    for decimals in range(_place(value, 6) + 1):
        if value is None or math.isclose(round(value, decimals), value, rel_tol=1e-12):
            return Figure(value, decimals)
    return Figure(value, max(_place(value, 4), 0))


def rough(value: float | None, digits: int = 3) -> Figure:
    return Figure(value, _place(value, digits))


def period(years: float) -> tuple[Figure, str]:
    """In the unit that suits it."""
    return (rough(years, 2), "years") if years >= 2 else (rough(12 * years, 2), "months")


def level(value: float | None, size: float) -> Figure:
    """A buffer's content, to about a hundredth of its size."""
    return Figure(value, _place(size, 2 if f"{size:e}"[0] > "2" else 3))


def chance(probability: float) -> str:
    """Never as a certainty, which a few hundred draws cannot show."""
    if not 0.01 <= probability <= 0.99:
        return "over 99%" if probability > 0.5 else "under 1%"
    return f"{probability:.0%}"
