"""What a design earns, and what it returns over what is installed."""

import math
from collections.abc import Iterable, Sequence
from itertools import chain
from typing import NamedTuple

from evaluators.protocol import Floats
from evaluators.simulation.measuring import Measurement
from optimizer.job import Job
from optimizer.line.remarks import unpriced


class Returns(NamedTuple):
    """What a change gains and what it costs.

    Money is None without complete economics. Intervals are half-widths, and None unless the line was simulated.
    """

    gain: float  # in throughput
    gain_ci95: float | None
    capital: float
    profit_gain: float | None = None  # a year, after the yearly cost of the capital
    profit_gain_ci95: float | None = None
    npv: float | None = None
    cash_gain: float | None = None  # a year, before the cost of the capital
    extra_units: float | None = None  # that are sold in a year
    unpriced: tuple[str, ...] = ()  # what is bought and is missing from `capital`

    @property
    def payback(self) -> float | None:
        """Undiscounted years until the extra cash has repaid the capital. None if it never does."""
        if self.capital > 0 and self.cash_gain is not None and self.cash_gain > 0:
            return self.capital / self.cash_gain
        return None


def profit(job: Job, measured: Measurement, capital: float = 0.0) -> tuple[float | None, float | None]:
    """Return a year's profit, and the interval that it has from the one on throughput.

    Both are None without complete economics, or if the model gives no levels for the holding costs.
    """
    if job.money is None:
        return None, None
    performance = measured.performance
    holding = job.space.holding_of(performance)
    if math.isnan(holding):
        return None, None
    ci95 = None
    if performance.ci95 is not None:
        ci95 = performance.ci95 * _value_of_throughput(job, measured)
    return job.money.profit(performance.throughput, holding, capital), ci95


def returns(
    job: Job,
    new: Measurement,
    old: Measurement,
    capital: float,
    *,
    before: Job | None = None,
    paired: bool = True,
) -> Returns:
    """Return what spending `capital` returns, if it changes the line's measurement from `old` to `new`.

    `before` is the line as it was, if more than its buffers changed. `paired` says whether the two measurements
    share their random numbers.
    """
    before = before or job
    gain, gain_ci95 = new.gain_over(old, paired=paired)
    new_profit, _ = profit(job, new, capital)
    old_profit, _ = profit(before, old)
    if job.money is None or before.money is None or new_profit is None or old_profit is None:
        return Returns(gain, gain_ci95, capital)

    values = (_value_of_throughput(job, new), _value_of_throughput(before, old))
    _, profit_gain_ci95 = new.gain_over(old, values, paired=paired)
    profit_gain = new_profit - old_profit
    extra_units = job.money.sold(new.performance.throughput) - before.money.sold(old.performance.throughput)
    return Returns(
        gain=gain,
        gain_ci95=gain_ci95,
        capital=capital,
        profit_gain=profit_gain,
        profit_gain_ci95=profit_gain_ci95,
        npv=profit_gain / job.money.annuity,
        cash_gain=profit_gain + capital * job.money.annuity,
        extra_units=extra_units,
    )


def over_installed(
    job: Job, sizes: Floats, new: Measurement, old: Measurement, *, paired: bool = True
) -> Returns:
    """Return what changing the installed sizes to `sizes` returns, with nothing else changed."""
    capital = float(job.space.capitals(sizes).sum())
    found = returns(job, new, old, capital, paired=paired)
    return found._replace(unpriced=unpriced(job, sizes, job.space.installed))


def _value_of_throughput(job: Job, measured: Measurement) -> float:
    """Return what one more unit of throughput earns in a year. That is nothing once the demand is surely met."""
    performance = measured.performance
    least_throughput = performance.throughput - (performance.ci95 or 0)
    if job.money and least_throughput < job.bounds.demand:
        return job.money.value
    return 0.0


def together(lines: Sequence[Returns]) -> Returns:
    """Add up the returns of several lines."""
    profit_gain = total(line.profit_gain for line in lines)
    profit_gain_ci95 = None
    if profit_gain is not None:
        profit_gain_ci95 = width(line.profit_gain_ci95 for line in lines)
    every_unpriced = chain.from_iterable(line.unpriced for line in lines)
    return Returns(
        gain=math.fsum(line.gain for line in lines),
        gain_ci95=width(line.gain_ci95 for line in lines),
        capital=math.fsum(line.capital for line in lines),
        profit_gain=profit_gain,
        profit_gain_ci95=profit_gain_ci95,
        npv=total(line.npv for line in lines),
        cash_gain=total(line.cash_gain for line in lines),
        extra_units=total(line.extra_units for line in lines),
        unpriced=tuple(dict.fromkeys(every_unpriced)),
    )


def total(values: Iterable[float | None]) -> float | None:
    """Return the sum of the values, or None if any of them is None."""
    listed = list(values)
    if None in listed:
        return None
    return math.fsum(value or 0 for value in listed)


def width(intervals: Iterable[float | None]) -> float | None:
    """Return the half-width of a sum over lines, from the lines' own. It is None if no line has one.

    The lines draw on the same streams of random numbers, so their errors may add up in full.
    """
    given = [interval for interval in intervals if interval is not None]
    if not given:
        return None
    return math.fsum(given)
