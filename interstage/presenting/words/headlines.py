"""The few figures that a reader takes away, money first."""

from collections.abc import Iterator

from interstage.presenting.figures import (
    Figure,
    amount,
    measured,
    money,
    period,
    profit,
    profit_gain,
    relative,
    rough,
    share,
)
from interstage.results.base import Result
from interstage.results.comparison import CompareResult
from interstage.results.evaluation import EvaluateResult
from interstage.results.sizing import Investment, SizeResult
from interstage.results.tradeoff import TradeoffResult
from optimizer.studies.returns import width

Headline = tuple[str, Figure]


def headlines(result: Result) -> list[Headline]:
    unit = result.time_unit
    if isinstance(result, EvaluateResult):
        found = _as_installed(result)
    elif isinstance(result, CompareResult):
        found = _change(min(result.what_ifs, key=lambda each: each.rank), result.throughput, unit)
    else:
        assert isinstance(result, SizeResult | TradeoffResult)
        change = result if isinstance(result, SizeResult) else result.best
        before = sum(line.throughput for line in result.baseline.lines)
        if change and (change.gain or change.capital):
            found = _change(change, before, unit)
        else:
            found = _as_installed(result.baseline)
    return [(label, figure) for label, figure in found if figure.value is not None]


def _change(change: Investment, before: float, unit: str) -> Iterator[Headline]:
    yield "Profit gain a year", profit_gain(change.profit_gain, change.profit_gain_ci95)
    yield "Capital", money(change.capital or None)
    if change.payback is not None:
        figure, counted_in = period(change.payback)
        yield f"Payback ({counted_in})", figure
    yield f"Throughput gain (/{unit})", measured(change.gain, change.gain_ci95, of=before)
    if change.profit_gain is None:
        yield "Throughput gain", relative(change.gain, before)


def _as_installed(result: EvaluateResult) -> Iterator[Headline]:
    lines, unit = result.lines, result.time_unit
    yield "Profit a year, as installed", profit(result.profit, width(line.profit_ci95 for line in lines))
    throughput = measured(sum(line.throughput for line in lines), width(line.ci95 for line in lines))
    yield f"Throughput, as installed (/{unit})", throughput
    if len(lines) > 1:
        yield "Lines", amount(len(lines))
        return
    yield "Availability", share(lines[0].availability)
    yield f"With endless buffers (/{unit})", rough(lines[0].ceiling if lines[0].buffers else None, 4)
