"""The few figures that a reader takes away, money first."""

from collections.abc import Iterator

from interstage.presenting.figures import Figure, exact, profit, relative_gain, rough, share
from interstage.presenting.key_figures import (
    any_throughput_has_range,
    measured_total_throughput,
    money_figures,
    throughput,
    throughput_gain,
    total_throughput,
    yearly_profit,
)
from interstage.presenting.units import Units, plant_units
from interstage.presenting.verdicts import leading_change
from interstage.results.base import Result
from interstage.results.comparison import CompareResult
from interstage.results.evaluation import EvaluateResult
from interstage.results.sizing import Investment, SizeResult
from interstage.results.tradeoff import TradeoffResult
from optimizer.studies.returns import width

LabelledFigure = tuple[str, Figure]


def headlines(result: Result) -> list[LabelledFigure]:
    """The main figures of the change that a result puts forward or, if it has none, of the installed lines."""
    figures = _headlines(result, plant_units(result))
    return [(label, figure) for label, figure in figures if figure.value is not None]


def _headlines(result: Result, units: Units) -> Iterator[LabelledFigure]:
    if isinstance(result, EvaluateResult):
        return _installed_figures(result, units)
    if isinstance(result, CompareResult):
        return _change_figures(leading_change(result), result.throughput, units)
    assert isinstance(result, SizeResult | TradeoffResult)
    change = result if isinstance(result, SizeResult) else result.best
    if change and (change.gain or change.capital):
        return _change_figures(change, total_throughput(result.baseline.lines), units)
    return _installed_figures(result.baseline, units)


def _change_figures(change: Investment, before: float, units: Units) -> Iterator[LabelledFigure]:
    figures = money_figures(change)
    yield units.money_header("Profit gain a year"), figures.profit
    if change.capital:
        capital_label = "Capital with a price" if change.unpriced else "Capital"
        yield units.money_header(capital_label), figures.capital
        # With the cash beside the capital, a reader can check the payback.
        yield units.money_header("Extra cash a year"), figures.cash
    yield f"Payback ({figures.payback_unit})", figures.payback
    yield f"Gain ({units.rate})", throughput_gain(change, before)
    if change.profit_gain is None:
        yield "Throughput gain", relative_gain(change.gain, before)


def _installed_figures(result: EvaluateResult, units: Units) -> Iterator[LabelledFigure]:
    profit_label = units.money_header("Profit a year, as installed")
    throughput_label = f"Throughput, as installed ({units.rate})"
    lines = result.lines
    if len(lines) == 1:
        line = lines[0]
        yield profit_label, yearly_profit(line)
        yield throughput_label, throughput(line)
        yield "Availability", share(line.availability)
        if line.buffers:
            yield f"With endless buffers ({units.rate})", rough(line.ceiling, 4)
        return
    if any_throughput_has_range(lines):
        yield profit_label, rough(result.profit)
        yield throughput_label, rough(total_throughput(lines))
    else:
        yield profit_label, profit(result.profit, width(line.profit_ci95 for line in lines))
        yield throughput_label, measured_total_throughput(lines)
    yield "Lines", exact(len(lines))
