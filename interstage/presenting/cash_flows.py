"""A result's money laid out step by step, so that a reader can check it and a workbook can work it out again."""

import math
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from interstage.presenting.verdicts import MOST_PROFITABLE, cheaper_designs, design_name, ranked_what_ifs
from interstage.results.base import Result
from interstage.results.comparison import CompareResult
from interstage.results.sizing import Investment, SizeResult
from interstage.results.tradeoff import TradeoffResult
from optimizer.money import Money, money
from scenarios.model.scenario import Scenario
from scenarios.what_ifs.variants import variants

_ROUNDING = 1e-9  # A holding cost below this share of a year's margin is only a rounding error.


class CashFlow(NamedTuple):
    """What one change does to the money of one line, in a year."""

    line: int | None  # None for the capital and holding costs that several lines share
    economics: Money
    throughput_before: float
    throughput_after: float
    capital: float = 0.0
    holding: float = 0.0  # the cost of holding stock, over what it was before

    @property
    def made(self) -> float:
        """The extra units that are made."""
        return (self.throughput_after - self.throughput_before) * self.economics.time_a_year

    @property
    def sold(self) -> float:
        """The extra units that there is demand for."""
        before = min(self.throughput_before, self.economics.demand)
        after = min(self.throughput_after, self.economics.demand)
        return (after - before) * self.economics.time_a_year

    @property
    def margin(self) -> float:
        return self.sold * self.economics.margin

    @property
    def cash(self) -> float:
        return self.margin - self.holding

    @property
    def capital_cost(self) -> float:
        return self.capital * self.economics.annuity

    @property
    def profit(self) -> float:
        return self.cash - self.capital_cost

    @property
    def npv(self) -> float:
        return self.profit / self.economics.annuity


class _OtherInvestment(NamedTuple):
    """A cheaper design, a point of a curve or a what-if."""

    name: str
    throughputs: list[float]  # of each line
    change: Investment


def total(flows: Sequence[CashFlow], field: str) -> float:
    """Add up one field of several cash flows."""
    return math.fsum(getattr(flow, field) for flow in flows)


def line_economics(scenario: Scenario | None) -> list[Money]:
    """The economics of each line, or an empty list unless those of all lines are complete."""
    if not scenario:
        return []
    found = []
    for line in scenario.lines:
        economics = money(line, scenario.time_unit)
        if economics is None:
            return []
        found.append(economics)
    return found


def sizing_cash_flows(result: SizeResult) -> list[CashFlow]:
    """The cash flow of each line under the chosen design, or none without the scenario or its economics."""
    if result.profit_gain is None:
        return []
    flows = []
    for k, economics in enumerate(line_economics(result.scenario)):
        line = result.lines[k]
        flow = CashFlow(k, economics, result.baseline.lines[k].throughput, line.throughput, line.capital)
        flows += _with_holding_costs([flow], line.profit_gain)
    return flows


def cash_flows_by_design(result: Result) -> dict[str, list[CashFlow]]:
    """The cash flows of each design or what-if that has the scenario's own economics. The answer comes first."""
    economics = line_economics(result.scenario)
    if not economics or not isinstance(result, SizeResult | TradeoffResult | CompareResult):
        return {}
    designs = {}
    if isinstance(result, SizeResult) and result.profit_gain is not None:
        designs[design_name(result)] = sizing_cash_flows(result)
    # An alternative gives only its whole capital, which is enough only if capital costs the same on every line.
    if len({each.annuity for each in economics}) > 1:
        return designs

    if isinstance(result, SizeResult):
        installed = result.baseline.lines
        alternatives = _cheaper_designs(result)
    elif isinstance(result, TradeoffResult):
        installed = result.baseline.lines
        alternatives = _curve_points(result)
    else:
        installed = result.lines
        alternatives = _what_ifs(result, economics)
    before = [line.throughput for line in installed]
    for alternative in alternatives:
        if alternative.change.profit_gain is not None:
            designs[alternative.name] = _alternative_cash_flows(alternative, economics, before)
    return designs


def _cheaper_designs(result: SizeResult) -> Iterator[_OtherInvestment]:
    """The cheaper designs of a single line. Those of a plant do not give each line's throughput."""
    if len(result.lines) == 1:
        for name, option in cheaper_designs(result).items():
            yield _OtherInvestment(name, [result.baseline.lines[0].throughput + option.gain], option)


def _curve_points(result: TradeoffResult) -> Iterator[_OtherInvestment]:
    if result.best:
        yield _OtherInvestment(MOST_PROFITABLE, [line.throughput for line in result.best.lines], result.best)
    for number, point in enumerate(result.points, 1):
        yield _OtherInvestment(f"Point {number}", [line.throughput for line in point.lines], point)


def _what_ifs(result: CompareResult, economics: list[Money]) -> Iterator[_OtherInvestment]:
    """The what-ifs that leave the scenario's `economics` as they are, best first."""
    assert result.scenario is not None
    names = {each.name for each in variants(result.scenario) if line_economics(each.scenario) == economics}
    for what_if in ranked_what_ifs(result):
        if what_if.name in names:
            yield _OtherInvestment(what_if.name, [line.throughput for line in what_if.lines], what_if)


def _alternative_cash_flows(
    alternative: _OtherInvestment, economics: list[Money], before: list[float]
) -> list[CashFlow]:
    """One cash flow for each line and, if there are several lines, one more for the costs that they share."""
    flows = [CashFlow(k, economics[k], before[k], after) for k, after in enumerate(alternative.throughputs)]
    if len(flows) > 1:
        flows.append(CashFlow(None, economics[0], 0.0, 0.0))
    flows[-1] = flows[-1]._replace(capital=alternative.change.capital)
    return _with_holding_costs(flows, alternative.change.profit_gain)


def _with_holding_costs(flows: list[CashFlow], profit_gain: float | None) -> list[CashFlow]:
    """Put the holding costs on the last cash flow. They are what the flows leave unexplained of `profit_gain`."""
    assert profit_gain is not None
    holding = total(flows, "profit") - profit_gain
    yearly_margin = sum(flow.economics.value * flow.throughput_before for flow in flows)
    if abs(holding) <= _ROUNDING * yearly_margin:
        return flows
    return [*flows[:-1], flows[-1]._replace(holding=holding)]
