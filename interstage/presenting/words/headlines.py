"""The few figures that a reader takes away, money first."""

from collections.abc import Iterator

from interstage.presenting.figures import Figure, amount, measured, profit, relative, rough, share
from interstage.presenting.outlook import outlook, throughput, yearly_profit
from interstage.presenting.terms import Terms, terms_of
from interstage.results.base import Result
from interstage.results.comparison import CompareResult
from interstage.results.evaluation import EvaluateResult
from interstage.results.sizing import Investment, SizeResult
from interstage.results.tradeoff import TradeoffResult
from optimizer.studies.returns import width

Headline = tuple[str, Figure]


def headlines(result: Result) -> list[Headline]:
    terms = terms_of(result)
    if isinstance(result, EvaluateResult):
        found = _as_installed(result, terms)
    elif isinstance(result, CompareResult):
        found = _change(min(result.what_ifs, key=lambda each: each.rank), result.throughput, terms)
    else:
        assert isinstance(result, SizeResult | TradeoffResult)
        change = result if isinstance(result, SizeResult) else result.best
        before = sum(line.throughput for line in result.baseline.lines)
        if change and (change.gain or change.capital):
            found = _change(change, before, terms)
        else:
            found = _as_installed(result.baseline, terms)
    return [(label, figure) for label, figure in found if figure.value is not None]


def _change(change: Investment, before: float, terms: Terms) -> Iterator[Headline]:
    """The cash stands between the capital and the payback, which is the one over the other."""
    found = outlook(change, before)
    yield terms.priced("Profit gain a year"), found.profit
    if change.capital:
        yield terms.priced("Capital with a price" if change.unpriced else "Capital"), found.capital
        yield terms.priced("Extra cash a year"), found.cash
    yield f"Payback ({found.payback_in})", found.payback
    yield f"Gain ({terms.rate})", found.gain
    if change.profit_gain is None:
        yield "Throughput gain", relative(change.gain, before)


def _as_installed(result: EvaluateResult, terms: Terms) -> Iterator[Headline]:
    lines = result.lines
    earned, made = yearly_profit(lines[0]), throughput(lines[0])
    if len(lines) > 1:
        earned = profit(result.profit, width(line.profit_ci95 for line in lines))
        made = measured(sum(line.throughput for line in lines), width(line.ci95 for line in lines))
        if any(throughput(line).ends for line in lines):
            earned, made = rough(earned.value), rough(made.value)
    yield terms.priced("Profit a year, as installed"), earned
    yield f"Throughput, as installed ({terms.rate})", made
    if len(lines) > 1:
        yield "Lines", amount(len(lines))
        return
    yield "Availability", share(lines[0].availability)
    yield f"With endless buffers ({terms.rate})", rough(lines[0].ceiling if lines[0].buffers else None, 4)
