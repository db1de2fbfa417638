"""The answer to `tradeoff`: the most profitable design, and the two ends of the curve."""

from collections.abc import Iterator

from interstage.presenting.figures import money, storage_total
from interstage.presenting.key_figures import point_throughput, throughput
from interstage.presenting.units import Units, line_units, plant_units
from interstage.presenting.words import changes, observed
from interstage.results.tradeoff import Point, TradeoffResult


def tradeoff_answer(result: TradeoffResult) -> Iterator[str]:
    units = plant_units(result)
    mismatches = list(observed.mismatches(result.baseline.lines, line_units(result)))
    yield from mismatches
    best = result.best
    if best and best.lines == result.installed.lines:
        yield "What is installed is the most profitable design."
    elif best:
        yield from changes.whether_it_pays(best, after_mismatch=bool(mismatches))
        yield from _most_profitable_design(result, best, units)
    yield _ends_of_curve(result, units)


def _most_profitable_design(result: TradeoffResult, best: Point, units: Units) -> Iterator[str]:
    installed = result.installed
    subject = "The most profitable design"
    if (best.profit_gain or 0) < 0:
        subject += " within the limits"
    if best not in result.points:
        subject += " lies beyond the end of this curve. It"
    yield from changes.capital_and_profit(best, subject, units)
    yield from changes.payback(best)
    yield f"It has {_storage(best, result)} of storage, against {storage_total(installed.total)} now."
    yield f"That {changes.throughput_effect(best, installed.throughput, units)}."
    yield from observed.gains_by_explanation(best.uncertainty, result.lines, units)


def _ends_of_curve(result: TradeoffResult, units: Units) -> str:
    installed = _throughput(result.installed, units)
    if len(result.lines) == 1:
        installed = units.rate_text(throughput(result.baseline.lines[0]))
    if len(result.points) == 1:
        return f"The curve has one point. As installed, throughput is {installed}."
    first = result.points[0]
    last = result.points[-1]
    if result.by == "total":
        least = f"{_storage(first, result)} of storage"
        most = _storage(last, result)
    else:
        least = f"{units.money_text(money(first.capital))} of capital"
        most = units.money_text(money(last.capital))
    return (
        f"Throughput goes from {_throughput(first, units)} with {least} to {_throughput(last, units)} with {most}. "
        f"As installed it is {installed}."
    )


def _storage(point: Point, result: TradeoffResult) -> str:
    return f"{storage_total(point.total)} {result.total_unit or 'units'}"


def _throughput(point: Point, units: Units) -> str:
    return units.rate_text(point_throughput(point).without_spread)
