"""The throughput and the money of a line or of a change, rounded to how sure they are.

Each figure carries the range that allows for errors in the failure data or, failing that, the simulation's noise.
A figure is `coarse` if it has no range of its own but stands beside others that have, and is no surer than they are.
"""

from collections.abc import Sequence
from typing import NamedTuple

from interstage.presenting.figures import (
    NO_FIGURE,
    Figure,
    measured,
    money,
    profit,
    profit_gain,
    ranged,
    rough,
)
from interstage.results.evaluation import LineResult
from interstage.results.sizing import Investment
from interstage.results.tradeoff import Point, PointLine
from interstage.results.uncertainty import Range, Shift, Uncertainty
from optimizer.studies.returns import width

_COARSE_DIGITS = 2
_POINT_DIGITS = 4  # of the throughput on a curve: fewer would not tell neighbouring points apart
_PAYBACK_IN_YEARS_FROM = 2  # A shorter payback is given in months.


class MoneyFigures(NamedTuple):
    """What a change costs and what it earns."""

    capital: Figure
    cash: Figure  # a year, before the cost of the capital
    profit: Figure  # a year, after it
    npv: Figure
    payback: Figure  # has no range if it may never pay back
    payback_unit: str  # months or years


def uncertainty_of(change: Investment) -> Uncertainty | None:
    """The ranges of a change. Only a whole sizing, a point of a trade-off and a what-if have them."""
    return getattr(change, "uncertainty", None)


def throughput(line: LineResult | PointLine) -> Figure:
    """A line's throughput, with its range or else its noise."""
    return _with_range(measured(line.throughput, line.ci95), line.throughput_range, digits=3)


def point_throughput(point: Point) -> Figure:
    """The throughput at a point of a curve. Beside gains that have ranges it shows no noise, and few digits."""
    figure = measured(point.throughput, point.ci95)
    if not point.uncertainty:
        return figure
    return Figure(point.throughput, min(figure.decimals, rough(point.throughput, _POINT_DIGITS).decimals))


def total_throughput(lines: Sequence[LineResult | PointLine]) -> float:
    return sum(line.throughput for line in lines)


def measured_total_throughput(lines: Sequence[LineResult]) -> Figure:
    """The sum of the lines' throughputs, with the simulation's noise."""
    return measured(total_throughput(lines), width(line.ci95 for line in lines))


def any_throughput_has_range(lines: Sequence[LineResult]) -> bool:
    return any(throughput(line).range_ends for line in lines)


def yearly_profit(line: LineResult) -> Figure:
    """A line's profit, with no more digits than the throughput that it follows from."""
    if line.profit is not None and throughput(line).range_ends:
        return rough(line.profit, 3)
    return profit(line.profit, line.profit_ci95)


def shift_output(shift: Shift) -> Figure:
    """The median shift with the range of eight shifts in ten, to three digits, or more if the range is narrow."""
    spread = shift.p90 - shift.p10
    decimals = max(rough(shift.p50).decimals, rough(spread or shift.p50, 2).decimals)
    return Figure(shift.p50, min(decimals, 0), range=(shift.p10, shift.p90))


def coarse_gain(gain: float | None) -> Figure:
    """A gain that has no range of its own, with few digits so that it looks no surer than those that have."""
    return rough(gain, _COARSE_DIGITS)._replace(signed=True)


def throughput_gain(change: Investment, before: float, *, coarse: bool = False) -> Figure:
    """What a change adds to the throughput, which is `before` without it."""
    gain = measured(change.gain, change.gain_ci95, of=before)
    uncertainty = uncertainty_of(change)
    if uncertainty:
        return _with_range(gain, uncertainty.gain)
    if coarse:
        return coarse_gain(change.gain)
    return gain


def yearly_profit_gain(change: Investment, *, coarse: bool = False) -> Figure:
    """What a change adds to a year's profit, after the cost of its capital."""
    gain = profit_gain(change.profit_gain, change.profit_gain_ci95)
    uncertainty = uncertainty_of(change)
    if uncertainty:
        return _with_range(gain, uncertainty.profit_gain)
    if coarse:
        return coarse_gain(change.profit_gain)
    return gain


def money_figures(change: Investment) -> MoneyFigures:
    """Round the money of a change. Its cash and its net present value are as sure as its profit gain."""
    gain = yearly_profit_gain(change)
    cash = NO_FIGURE
    npv = NO_FIGURE
    if change.profit_gain and change.npv:
        annuity = change.profit_gain / change.npv
        npv = _linear_function(gain, factor=1 / annuity, offset=0)
        cash = _linear_function(gain, factor=1, offset=change.capital * annuity)
        # With the digits of the profit gain, a reader can check the subtraction that leads to it.
        cash = cash._replace(decimals=max(cash.decimals, gain.decimals))
    payback, payback_unit = _payback(change)
    return MoneyFigures(money(change.capital), cash, gain, npv, payback, payback_unit)


def _with_range(figure: Figure, ends: Range | None, digits: int = 2) -> Figure:
    """Give a figure its range in place of its noise, unless the range is too narrow to show."""
    if figure.value is None or ends is None:
        return figure
    if max(map(abs, ends)) < figure.resolution:  # All of it is too small to matter.
        return figure
    with_range = ranged(figure.value, ends, digits=digits, signed=figure.signed)
    if with_range.range_ends:
        return with_range
    return figure


def _linear_function(figure: Figure, factor: float, offset: float) -> Figure:
    """Work out `figure * factor + offset` for a sum of money, and carry its range or its noise along."""
    assert figure.value is not None
    value = figure.value * factor + offset
    if figure.range:
        low, high = figure.range
        return ranged(value, (low * factor + offset, high * factor + offset))
    if figure.ci95:
        return profit_gain(value, figure.ci95 * factor, signed=False)
    return profit_gain(value, None, signed=False)


def _payback(change: Investment) -> tuple[Figure, str]:
    """The payback time of a change, and the unit that suits it."""
    if change.payback is None:
        return NO_FIGURE, "years"
    if change.payback >= _PAYBACK_IN_YEARS_FROM:
        unit = "years"
        per_year = 1
    else:
        unit = "months"
        per_year = 12
    figure = rough(per_year * change.payback, 2)
    uncertainty = uncertainty_of(change)
    if uncertainty and uncertainty.payback:
        soonest, latest = uncertainty.payback
        if latest is not None:
            figure = figure._replace(range=(per_year * soonest, per_year * latest))
    return figure, unit
