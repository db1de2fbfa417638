"""A result's money laid out step by step, so that a reader can check it and a workbook can work it out again."""

import math
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from interstage.presenting.outlook import design_name, other_designs
from interstage.results.base import Result
from interstage.results.comparison import CompareResult
from interstage.results.sizing import Investment, Option, SizeResult
from interstage.results.tradeoff import TradeoffResult
from optimizer.money import Money, money
from scenarios.model.scenario import Scenario
from scenarios.what_ifs.variants import variants

_ROUNDING = 1e-9  # of a year's margin: less than this is what floating point leaves of no holding cost


class Entry(NamedTuple):
    """What one change does on one line, in a year."""

    line: int | None  # None for the capital and holding costs that several lines share
    money: Money
    before: float  # throughput
    after: float
    capital: float
    holding: float = 0.0  # more than before

    @property
    def made(self) -> float:
        """Extra units."""
        return (self.after - self.before) * self.money.time_a_year

    @property
    def sold(self) -> float:
        """Those of them that there is demand for."""
        demand = self.money.demand
        return (min(self.after, demand) - min(self.before, demand)) * self.money.time_a_year

    @property
    def margin(self) -> float:
        return self.sold * self.money.margin

    @property
    def cash(self) -> float:
        return self.margin - self.holding

    @property
    def capital_cost(self) -> float:
        return self.capital * self.money.annuity

    @property
    def profit(self) -> float:
        return self.cash - self.capital_cost


def total(entries: Sequence[Entry], field: str) -> float:
    return math.fsum(getattr(entry, field) for entry in entries)


def economics(scenario: Scenario | None) -> list[Money]:
    """Of each line, or nothing unless all are complete."""
    found = [money(line, scenario.time_unit) for line in scenario.lines] if scenario else []
    return [] if None in found else [each for each in found if each]


def ledger(result: SizeResult) -> list[Entry]:
    """One entry for each line. None without the scenario or its economics."""
    if result.profit_gain is None:
        return []
    return [
        _balanced([Entry(k, terms, old.throughput, new.throughput, new.capital)], new.profit_gain)[0]
        for k, (terms, old, new) in enumerate(
            zip(economics(result.scenario), result.baseline.lines, result.lines, strict=False)
        )
    ]


def cases(result: Result) -> dict[str, list[Entry]]:
    """Every design or what-if whose money follows from the scenario's own economics. The answer comes first."""
    terms = economics(result.scenario)
    if not terms or not isinstance(result, SizeResult | TradeoffResult | CompareResult):
        return {}
    before = [
        line.throughput for line in (result if isinstance(result, CompareResult) else result.baseline).lines
    ]
    found = {design_name(result): ledger(result)} if isinstance(result, SizeResult) else {}
    if len({each.annuity for each in terms}) == 1:  # Else it would matter which line the capital goes to.
        for name, after, change in _alternatives(result, before):
            if change.profit_gain is not None:
                entries = [
                    Entry(k, *each, 0.0) for k, each in enumerate(zip(terms, before, after, strict=True))
                ]
                if len(entries) > 1:
                    entries.append(Entry(None, terms[0], 0.0, 0.0, 0.0))
                entries[-1] = entries[-1]._replace(capital=change.capital)
                found[name] = _balanced(entries, change.profit_gain)
    return {name: entries for name, entries in found.items() if entries}


def _alternatives(
    result: SizeResult | TradeoffResult | CompareResult, before: list[float]
) -> Iterator[tuple[str, list[float], Investment | Option]]:
    """The name of each, and the throughput that it gives each line."""
    if isinstance(result, SizeResult):
        for name, option in other_designs(result).items() if len(before) == 1 else ():
            yield name, [before[0] + option.gain], option
    elif isinstance(result, TradeoffResult):
        points = {"Most profitable": result.best} | {f"Point {k}": p for k, p in enumerate(result.points, 1)}
        yield from ((name, [line.throughput for line in p.lines], p) for name, p in points.items() if p)
    elif scenario := result.scenario:
        terms = economics(scenario)
        alike = {each.name for each in variants(scenario) if economics(each.scenario) == terms}
        for each in sorted(result.what_ifs, key=lambda each: each.rank):
            if each.name in alike:
                yield each.name, [line.throughput for line in each.lines], each


def _balanced(entries: list[Entry], profit_gain: float | None) -> list[Entry]:
    """With the last bearing the holding costs, which are what they leave unexplained of `profit_gain`."""
    assert profit_gain is not None
    holding = total(entries, "profit") - profit_gain
    if abs(holding) <= _ROUNDING * sum(each.money.value * each.before for each in entries):
        return entries
    return [*entries[:-1], entries[-1]._replace(holding=holding)]
