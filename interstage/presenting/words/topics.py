"""What a manager asks after the answer, and what the result says to each question."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from interstage.presenting.choices import changes
from interstage.presenting.figures import Figure, amount, chance, given, money, percentage, rough, share
from interstage.presenting.ledger import Entry, ledger, total
from interstage.presenting.outlook import design_name, other_designs, outlook
from interstage.presenting.table import Table
from interstage.presenting.tables import designs
from interstage.presenting.terms import Terms, line_terms, terms_of
from interstage.presenting.words import doubt
from interstage.presenting.words.phrases import MOST_NAMED, listed, unsigned
from interstage.results.base import Result
from interstage.results.comparison import CompareResult
from interstage.results.evaluation import EvaluateResult
from interstage.results.sizing import SizeResult

_DIGITS = (2, 3)  # of a step in the arithmetic: enough to check the next step by eye


class Topic(NamedTuple):
    question: str
    sentences: Sequence[str] = ()
    table: Table | None = None  # says in short what the full tables say


def topics(result: Result) -> list[Topic]:
    found = _sized(result) if isinstance(result, SizeResult) else []
    if isinstance(result, EvaluateResult | CompareResult):
        found = [Topic("How sure is it?", list(_sureness(result)))]
    if isinstance(result, EvaluateResult | SizeResult):
        found.append(Topic("What will a shift make?", list(_shifts(result))))
    return [topic for topic in found if topic.sentences or (topic.table and topic.table.rows)]


def _sized(result: SizeResult) -> list[Topic]:
    terms, entries = terms_of(result), ledger(result)
    sure = Topic("How sure is it?", list(_sureness(result)))
    if not changes(result):
        return [sure]
    return [
        Topic(
            "What do I spend, and where?" if result.capital else "What changes?", (), designs.spending(result)
        ),
        Topic("What do I get?", list(_arithmetic(result, entries, terms))),
        sure,
        Topic("Can we sell it?", list(_sales(result, entries, terms))),
        Topic("Is there a cheaper way?", list(_cheaper(result, terms)), designs.options(result)),
    ]


def _arithmetic(result: SizeResult, entries: list[Entry], terms: Terms) -> Iterator[str]:
    """From the extra units to the payback and the profit, one step to a clause."""
    found = outlook(result, 1)
    if not entries or found.cash.value is None:
        return
    sold, holding, cash = (total(entries, field) for field in ("sold", "holding", "cash"))
    economics = terms.given and terms.given.economics
    units = f"{_step(abs(sold), result)} {_more(sold, 'fewer')} {terms.goods} sold a year"
    if economics:
        each = terms.sum(given(economics.margin))
        units += f", in {given(economics.hours_per_year)} hours, at a margin of {each} each"
    yield f"{units}."
    held = f"With {terms.sum(_step(abs(holding), result))} {_more(holding)} for holding stock, that"
    told = f"{held if holding else 'That'} is {terms.sum(_step(abs(cash), result))} {_more(cash)} cash a year"
    if result.payback is None:
        yield f"{told}."
    else:
        yield f"{told}, which repays {terms.sum(found.capital)} in {found.payback.bare} {found.payback_in}."
    if result.capital:
        spread = "Spread over its life"
        if economics:
            interest = f" at {percentage(economics.discount_rate)}" * bool(economics.discount_rate)
            spread = f"Spread over {given(economics.years)} year{'s' * (economics.years != 1)}{interest}"
        cost, left = _step(total(entries, "capital_cost"), result), unsigned(found.profit).alone
        outcome = "leaves {} of profit" if (result.profit_gain or 0) >= 0 else "makes a loss of {}"
        yield f"{spread}, the capital costs {terms.sum(cost)} a year, which {outcome.format(terms.sum(left))}."
        yield f"The net present value is {terms.sum(found.npv if found.npv.range else found.npv.alone)}."


def _more(change: float, less: str = "less") -> str:
    return "more" if change >= 0 else less


def _step(value: float, result: SizeResult) -> Figure:
    """With as many digits as the cash has, within reason."""
    cash = outlook(result, 1).cash
    digits = next((n for n in _DIGITS if rough(cash.value, n).decimals >= cash.decimals), _DIGITS[-1])
    figure = rough(value, digits)
    return figure._replace(decimals=min(figure.decimals, 0)) if value >= 1 else figure


def _sureness(result: EvaluateResult | SizeResult | CompareResult) -> Iterator[str]:
    many, each = len(result.lines) > 1, line_terms(result)
    yield from doubt.agreement(result.lines, each)
    yield from doubt.explanations(result.lines, each[0])
    if isinstance(result, EvaluateResult):
        widest = max(result.lines, key=lambda line: _width(line.throughput_range) / line.throughput)
        yield from doubt.basis(widest.throughput_doubt, many) if widest.throughput_doubt else ()
        return
    best = result if isinstance(result, SizeResult) else min(result.what_ifs, key=lambda each: each.rank)
    if found := best.uncertainty:
        if found.chance_it_pays is not None and found.sources and not best.unpriced:
            subject = "it" if best is result else f'"{getattr(best, "name", "")}"'
            yield f"The chance that {subject} pays is {chance(found.chance_it_pays)}."
        yield from doubt.basis(found, many)


def _width(ends: tuple[float, float] | None) -> float:
    return ends[1] - ends[0] if ends else 0.0


def _sales(result: SizeResult, entries: list[Entry], terms: Terms) -> Iterator[str]:
    made, sold, margin = (total(entries, field) for field in ("made", "sold", "margin"))
    if made <= 0:
        return
    lines = result.scenario.lines if result.scenario else ()
    demands = [line.economics.demand if line.economics else None for line in lines]
    if all(demand is None for demand in demands):
        yield f"The money assumes that all the extra {terms.goods} are sold. If sales are limited, give the demand."
    else:
        limit = f"the demand of {amount(demands[0])} a year" if len(lines) == 1 else "the demand"
        if _step(sold, result).bare != _step(made, result).bare:
            part = f"{_step(sold, result)} of the {_step(made, result)} extra {terms.goods}"
            yield f"Not all of it: {limit} takes only {part}, and the money counts only those."
        elif any(line.demand_limits for line in result.lines):
            yield f"Yes, but no more: output just meets {limit}, and larger buffers would make what cannot be sold."
        else:
            yield f"Yes: output stays within {limit}."
        if unlimited := [line.name for line, demand in zip(lines, demands, strict=True) if demand is None]:
            yield f"No demand is given for {listed(unlimited)}, whose output is all taken to be sold."
    costs = margin - (result.profit_gain or 0)
    if 0 < costs < margin and not result.unpriced:
        part = f"{share(max(costs / margin, 0.01), 0)} of the extra sales"
        yield f"It breaks even on {part}, {rough(sold * costs / margin, 2)} {terms.goods} a year."


def _cheaper(result: SizeResult, terms: Terms) -> Iterator[str]:
    found, whole = other_designs(result), result.profit_gain or 0
    option = found.get("Most profitable") or next(iter(found.values()), None)
    if option is None or option.capital >= result.capital or option.unpriced:
        return
    spent = f"{share(option.capital / result.capital, 0)} of the capital, {terms.sum(money(option.capital))},"
    earned = option.profit_gain or 0
    buys = "earns more" if earned >= whole else f"buys {share(earned / whole, 0)} of the profit gain"
    yield f"Yes: {spent if option.capital else 'a change that takes no capital'} {buys}."


def _shifts(result: EvaluateResult | SizeResult) -> Iterator[str]:
    """For a few lines. The table has all."""
    for n, (line, terms) in enumerate(zip(result.lines[:MOST_NAMED], line_terms(result), strict=False)):
        shown = {"installed": line.shift}
        if isinstance(result, SizeResult) and any(choice.line == line.name for choice in changes(result)):
            shown = {"installed": result.baseline.lines[n].shift, design_name(result).lower(): line.shift}
        yield from doubt.shifts(line.name, shown, terms)
