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
    def bare(self) -> str:
        """Without the interval."""
        if self.value is None:
            return UNKNOWN
        rounded = round(self.value * (100 if self.percent else 1), self.decimals) + 0.0
        sign = "+" if self.signed and rounded else ""
        return f"{rounded:{sign},.{max(self.decimals, 0)}f}" + "%" * self.percent

    def __str__(self) -> str:
        return f"{self.bare} \N{PLUS-MINUS SIGN} {self.interval}" if self.interval else self.bare


def _place(value: float | None, digits: int) -> int:
    """The decimals that leave `digits` significant ones."""
    return min(digits - 1 - math.floor(math.log10(abs(value))), 15) if value else 0


def _interval_place(ci95: float) -> int:
    """An interval keeps one digit, or two if it starts with 1 or 2."""
    return _place(ci95, 2 if ci95 * 10 ** _place(ci95, 1) < 3 else 1)


def measured(value: float | None, ci95: float | None = None, *, of: float | None = None) -> Figure:
    """A throughput or the like. With `of`, it is a difference between figures of that size."""
    decimals = _place(of or value, _SIGNIFICANT)
    if ci95:
        decimals = min(_interval_place(ci95), decimals + 1)
    return Figure(value, decimals, ci95, signed=of is not None)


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


def relative(gain: float, before: float) -> Figure:
    return share(gain / before, 1 if abs(gain) > 0.01 * before else 2, signed=True)


def amount(value: float | None, *, signed: bool = False) -> Figure:
    """A size or another number that is known exactly."""
    text = f"{abs(value or 0):.6f}".rstrip("0")
    return Figure(value, len(text.partition(".")[2]), signed=signed)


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
