"""Sentences on how sure an answer is: what its ranges rest on, and how to narrow them."""

from collections.abc import Iterator

from interstage.presenting.figures import chance, exact, given_share, rough, share
from interstage.presenting.units import line_units
from interstage.presenting.verdicts import leading_change, point_name
from interstage.presenting.words import observed
from interstage.results.comparison import CompareResult, WhatIfResult
from interstage.results.evaluation import EvaluateResult, LineResult
from interstage.results.sizing import SizeResult
from interstage.results.tradeoff import Point, TradeoffResult
from interstage.results.uncertainty import Doubt, DoubtSource, Uncertainty

_FAILURE_FIGURES = {"mttf": "how often {station} stops", "mttr": "how long the stops of {station} last"}


def how_sure(result: EvaluateResult | SizeResult | TradeoffResult | CompareResult) -> Iterator[str]:
    """Say whether the model fits the plant, how likely the change is to pay, and what the ranges rest on."""
    several_lines = len(result.lines) > 1
    yield from observed.agreements(result.lines, line_units(result))
    yield from observed.explanations(result.lines, result.time_unit)
    if isinstance(result, EvaluateResult):
        least_sure = max(result.lines, key=_relative_range_width)
        if least_sure.throughput_doubt:
            yield from _basis_of_ranges(least_sure.throughput_doubt, several_lines)
        return

    change = leading_change(result)
    uncertainty = change.uncertainty
    if not uncertainty:
        return
    if uncertainty.chance_it_pays is not None and uncertainty.sources and not change.unpriced:
        subject = "it"
        if isinstance(change, WhatIfResult):
            subject = f'"{change.name}"'
        elif isinstance(change, Point):
            subject = point_name(change)
        yield f"The chance that {subject} pays is {chance(uncertainty.chance_it_pays)}."
    yield from _basis_of_ranges(uncertainty, several_lines)


def _relative_range_width(line: LineResult) -> float:
    if not line.throughput_range:
        return 0.0
    low, high = line.throughput_range
    return (high - low) / line.throughput


def _basis_of_ranges(basis: Doubt, several_lines: bool) -> Iterator[str]:
    if not basis.sources:
        return
    how_often = f"{basis.level:.0%} of the time"
    if basis.level == 0.9:
        how_often = "nine times in ten"
    yield f"The ranges in brackets hold the true value {how_often}, allowing for errors in the failure data."
    if basis.assumed_spread is not None:
        which = "any" if basis.basis == "assumed" else "some"
        yield (
            f"Nothing says how many stops stand behind {which} of those data, so each such MTTF and MTTR is taken "
            f"to be within {given_share(basis.assumed_spread)}. A stop log, or a count of stops, replaces that guess."
        )
    yield from _largest_source(basis, several_lines)
    yield _what_to_log(basis)


def _largest_source(basis: Doubt, several_lines: bool) -> Iterator[str]:
    largest = basis.sources[0]
    source = _source_text(largest, several_lines)
    unexplained = 1 - sum(each.share for each in basis.sources)
    if isinstance(basis, Uncertainty) and basis.readings and unexplained > largest.share:
        yield "The largest part of the doubt is which cause of the gap is true: time the line to find out."
        yield f"Of the failure data, the most comes from {source}."
    else:
        yield f"The largest part of the doubt, {share(largest.share, 0)}, comes from {source}."


def _source_text(source: DoubtSource, several_lines: bool) -> str:
    station = source.station
    if source.mode:
        station += f" ({source.mode})"
    if several_lines:
        station += f" on {source.line}"
    text = _FAILURE_FIGURES[source.field].format(station=station)
    if source.stops:
        text += f", which rests on {exact(source.stops)} logged stops"
    return text


def _what_to_log(basis: Doubt) -> str:
    """Say how much logging would halve the whole range or, if logging alone cannot, its largest part."""
    largest = basis.sources[0]
    if basis.more_hours is not None:
        time = _hours(basis.more_hours)
        if largest.stops:
            time = f"another {time}"
        return f"Logging every station for {time} would about halve the range."
    if largest.more_stops == 1:
        return "Timing one such stop would settle that part."
    stops = "more stops" if largest.stops else "stops"
    time = _hours(largest.more_hours)
    return f"Logging {exact(largest.more_stops)} {stops} there, over about {time}, would halve that part."


def _hours(number: float) -> str:
    """A time in whole hours, to two digits, and never less than one hour."""
    if number < 1.5:
        return "1 hour"
    if number < 10:
        return f"{rough(number, 1)} hours"
    return f"{rough(number, 2)} hours"
