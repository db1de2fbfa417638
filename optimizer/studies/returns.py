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
    """Money is None without complete economics. Intervals are half-widths, and None unless simulated."""

    gain: float
    gain_ci95: float | None
    capital: float
    profit_gain: float | None = None
    profit_gain_ci95: float | None = None
    npv: float | None = None
    cash_gain: float | None = None  # a year, before capital
    extra_units: float | None = None  # that are sold in a year
    unpriced: tuple[str, ...] = ()  # what is bought and is missing from `capital`

    @property
    def payback(self) -> float | None:
        """Undiscounted years until the extra cash has repaid the capital. None if it never does."""
        return (
            self.capital / self.cash_gain
            if self.capital > 0 and self.cash_gain and self.cash_gain > 0
            else None
        )


def profit(job: Job, measured: Measurement, capital: float = 0.0) -> tuple[float | None, float | None]:
    """A year's profit, and its interval from that on throughput."""
    found = measured.performance
    if job.money is None or math.isnan(holding := job.space.holding_of(found)):
        return None, None
    spread = None if found.ci95 is None else found.ci95 * _worth(job, measured)
    return job.money.profit(found.throughput, holding, capital), spread


def returns(
    job: Job,
    new: Measurement,
    old: Measurement,
    capital: float,
    *,
    before: Job | None = None,
    paired: bool = True,
) -> Returns:
    """`before` is the line as it was, if more than its buffers changed. `paired` runs share their random numbers."""
    before = before or job
    gain, spread = new.gain_over(old, paired=paired)
    earned, was = profit(job, new, capital)[0], profit(before, old)[0]
    if job.money is None or before.money is None or earned is None or was is None:
        return Returns(gain, spread, capital)
    _, money_spread = new.gain_over(old, (_worth(job, new), _worth(before, old)), paired=paired)
    annuity = job.money.annuity
    return Returns(
        gain,
        spread,
        capital,
        earned - was,
        money_spread,
        (earned - was) / annuity,
        earned - was + capital * annuity,
        job.money.sold(new.performance.throughput) - before.money.sold(old.performance.throughput),
    )


def over_installed(
    job: Job, sizes: Floats, new: Measurement, old: Measurement, *, paired: bool = True
) -> Returns:
    """What a change of sizes alone returns."""
    found = returns(job, new, old, float(job.space.capitals(sizes).sum()), paired=paired)
    return found._replace(unpriced=unpriced(job, sizes, job.space.installed))


def _worth(job: Job, measured: Measurement) -> float:
    """Of one more unit of throughput: nothing, once demand is surely met."""
    found = measured.performance
    return job.money.value if job.money and found.throughput - (found.ci95 or 0) < job.bounds.demand else 0.0


def together(lines: Sequence[Returns]) -> Returns:
    gain, spread, capital, profit_gain, money_spread, npv, cash, units, blank = zip(*lines, strict=True)
    earned = total(profit_gain)
    money_width = None if earned is None else width(money_spread)
    return Returns(
        math.fsum(gain),
        width(spread),
        math.fsum(capital),
        earned,
        money_width,
        total(npv),
        total(cash),
        total(units),
        tuple(dict.fromkeys(chain(*blank))),
    )


def total(values: Iterable[float | None]) -> float | None:
    """None if any is unknown."""
    listed = list(values)
    return None if None in listed else math.fsum(value or 0 for value in listed)


def width(intervals: Iterable[float | None]) -> float | None:
    """Of a sum over lines. They draw on the same streams, so their errors may add up."""
    known = [interval for interval in intervals if interval is not None]
    return math.fsum(known) if known else None
