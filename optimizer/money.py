"""What a line's output is worth, and what capital costs a year."""

import math
from typing import NamedTuple

import numpy as np

from evaluators.protocol import Floats
from scenarios.model.scenario import Line
from scenarios.model.values.units import SECONDS

_NO_DISCOUNT = 1e-12  # a rate below which the annuity's formula would divide by almost nothing


class Money(NamedTuple):
    """A line's economics, in the terms that turn a throughput into a yearly profit."""

    margin: float
    time_a_year: float  # in the scenario's time unit
    annuity: float  # the yearly cost of one unit of capital
    demand: float  # as a throughput; infinite if none is given

    @property
    def value(self) -> float:
        """A year's margin on one unit of throughput."""
        return self.margin * self.time_a_year

    def sold(self, throughput: float) -> float:
        """Return the units sold in a year."""
        return self.time_a_year * min(throughput, self.demand)

    def cash(self, throughput: Floats | float, holding: Floats | float) -> Floats:
        """Return a year's margin on what can be sold, less holding costs."""
        return self.value * np.minimum(throughput, self.demand) - holding

    def profit(self, throughput: float, holding: float, capital: float) -> float:
        return float(self.cash(throughput, holding)) - capital * self.annuity


def money(line: Line, time_unit: str) -> Money | None:
    """Return the line's economics, or None unless they are complete."""
    given = line.economics
    if given is None or given.margin is None or given.hours_per_year is None or given.years is None:
        return None
    time_a_year = given.hours_per_year * SECONDS["h"] / SECONDS[time_unit]
    annuity = _annuity(given.discount_rate, given.years)
    return Money(given.margin, time_a_year, annuity, demand_rate(line, time_unit))


def _annuity(rate: float, years: float) -> float:
    """Return r / (1 - (1 + r)^-n), the yearly payment that repays one unit of capital in n years."""
    if rate <= _NO_DISCOUNT:
        return 1 / years
    return rate / -math.expm1(-years * math.log1p(rate))


def demand_rate(line: Line, time_unit: str) -> float:
    """Return the yearly demand as a throughput, or infinity if none is given."""
    given = line.economics
    if given is None or given.demand is None or given.hours_per_year is None:
        return math.inf
    return given.demand * SECONDS[time_unit] / (given.hours_per_year * SECONDS["h"])
