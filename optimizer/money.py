"""What a line's output is worth, and what capital costs a year."""

import math
from typing import NamedTuple

import numpy as np

from evaluators.protocol import Floats
from scenarios.model.scenario import Line
from scenarios.model.values.units import SECONDS


class Money(NamedTuple):
    margin: float
    time_a_year: float  # in the scenario's time unit
    annuity: float  # the yearly cost of one unit of capital
    demand: float  # as a throughput; infinite if none is given

    @property
    def value(self) -> float:
        """A year's margin on one unit of throughput."""
        return self.margin * self.time_a_year

    def sold(self, throughput: float) -> float:
        """Units a year."""
        return self.time_a_year * min(throughput, self.demand)

    def cash(self, throughput: Floats | float, holding: Floats | float) -> Floats:
        """A year's margin on what can be sold, less holding costs."""
        return self.value * np.minimum(throughput, self.demand) - holding

    def profit(self, throughput: float, holding: float, capital: float) -> float:
        return float(self.cash(throughput, holding)) - capital * self.annuity


def money(line: Line, time_unit: str) -> Money | None:
    """None unless the line's economics are complete."""
    given = line.economics
    if given is None or given.margin is None or given.hours_per_year is None or given.years is None:
        return None
    rate = given.discount_rate
    annuity = rate / -math.expm1(-given.years * math.log1p(rate)) if rate > 1e-12 else 1 / given.years
    time = given.hours_per_year * SECONDS["h"] / SECONDS[time_unit]
    return Money(given.margin, time, annuity, demand_rate(line, time_unit))


def demand_rate(line: Line, time_unit: str) -> float:
    given = line.economics
    if given is None or given.demand is None or given.hours_per_year is None:
        return math.inf
    return given.demand * SECONDS[time_unit] / (given.hours_per_year * SECONDS["h"])
