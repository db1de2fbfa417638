"""Fills in the result of a trade-off from the designs along its curve."""

import math
from collections.abc import Sequence

import numpy as np

from evaluators.protocol import Floats
from interstage.calls.fields.lines import buffers_and_pallets, installed_result, investment_fields
from interstage.calls.fields.uncertainty import DataRanges
from interstage.calls.session import Session
from interstage.results.base import replaced
from interstage.results.evaluation import LineResult
from interstage.results.tradeoff import Point, PointLine, TradeoffResult
from optimizer.goals import GoalType
from optimizer.line.remarks import unpriced, without_price
from optimizer.plant.sharing import weights
from optimizer.searches.marginal import threshold
from optimizer.studies import returns
from optimizer.studies import tradeoff as study
from optimizer.uncertainty.designs import MeasuredLine
from optimizer.uncertainty.line import Change


def curve_result(
    work: Session, curve: study.Tradeoff, kind: GoalType, lines: Sequence[LineResult]
) -> TradeoffResult:
    """Make the result of a curve that runs along the amount of `kind`. `lines` describe one design in full."""
    points = [_point(work, curve, design) for design in curve.points]
    for index in range(1, len(points)):
        points[index] = _with_slopes(points[index], points[index - 1], kind, _nominal_rate(work))

    best = next((point for point in points if point.best), None)
    if best is None and curve.best:  # It lies beyond the curve's end.
        best = _point(work, curve, curve.best)
    paying_slope = None
    if len(work.line_jobs) == 1:
        paying_slope = threshold(work.line_jobs[0])
    _, weight_warnings = weights(work.line_jobs)
    return TradeoffResult(
        **work.common_fields(_line_warnings(work, curve), weight_warnings),
        by=kind.axis,
        c=paying_slope,
        points=points,
        installed=_point(work, curve, curve.installed),
        best=best,
        lines=lines,
        baseline=installed_result(work, curve.installed.measured),
        total_unit=work.line_jobs[0].total_unit,
    )


def with_ranges(
    work: Session, assumed_spread: float, curve: study.Tradeoff, result: TradeoffResult
) -> TradeoffResult:
    """Add the verdict and the ranges to each design of a curve's result, under the same draws of the failure data."""
    designs = [curve.installed, *curve.points]
    unjudged = [result.installed, *result.points]
    if curve.best and result.best and result.best not in result.points:
        designs.append(curve.best)
        unjudged.append(result.best)
    changes = [_changes(work, curve, design) for design in designs]
    installed_lines = [change.design for change in changes[0]]
    ranges = DataRanges(work, assumed_spread, installed_lines, changes)
    installed, *others = [ranges.judged(index, point) for index, point in enumerate(unjudged)]

    best = next((point for point in others if point.best), None)
    lines = [
        replaced(line, throughput_range=judged.throughput_range, observed=judged.observed)
        for line, judged in zip(result.lines, (best or installed).lines, strict=True)
    ]
    result = replaced(result, points=others[: len(curve.points)], installed=installed, best=best, lines=lines)
    if best:
        result = replaced(result, verdict=best.verdict, uncertainty=best.uncertainty)
    return ranges.with_baseline(result)


def same_sizes(first: Sequence[Floats], second: Sequence[Floats]) -> bool:
    """Tell whether two designs, each with the sizes of every line, are equal."""
    return [sizes.tolist() for sizes in first] == [sizes.tolist() for sizes in second]


def _line_warnings(work: Session, curve: study.Tradeoff) -> list[list[str]]:
    line_warnings = []
    for index, job in enumerate(work.line_jobs):
        warnings: list[str] = []
        for point in curve.points:
            warnings += point.measured[index].performance.warnings
        largest = np.max([point.sizes[index] for point in curve.points], axis=0)
        warnings += without_price(job, unpriced(job, largest, job.space.installed))
        line_warnings.append(warnings)
    return line_warnings


def _nominal_rate(work: Session) -> float:
    """Return what the lines would make together with no failures, which availability is a share of."""
    return sum(job.bounds.ceiling_without_stops for job in work.line_jobs)


def _changes(work: Session, curve: study.Tradeoff, design: study.CurvePoint) -> list[Change]:
    """Return what a design of the plant makes of each line, and what that returns over the installed one."""
    changes = []
    for job, sizes, measured, installed in zip(
        work.line_jobs, design.sizes, design.measured, curve.installed.measured, strict=True
    ):
        gained = returns.over_installed(job, sizes, measured, installed)
        changes.append(Change(MeasuredLine(job, sizes, measured), gained))
    return changes


def _point(work: Session, curve: study.Tradeoff, design: study.CurvePoint) -> Point:
    """Describe one design of the plant, without the slopes that depend on its neighbour."""
    line_returns = [change.returns for change in _changes(work, curve, design)]
    profits = []
    storages = []
    lines = []
    for index, job in enumerate(work.line_jobs):
        sizes = design.sizes[index]
        measured = design.measured[index]
        profit, _ = returns.profit(job, measured, float(job.space.capitals(sizes).sum()))
        profits.append(profit)
        storages.append(job.space.storage(sizes))
        buffers, pallets = buffers_and_pallets(job, sizes)
        lines.append(
            PointLine(
                name=job.line.name,
                throughput=measured.performance.throughput,
                ci95=measured.performance.ci95,
                sizes=buffers,
                pallets=pallets,
            )
        )
    throughput = math.fsum(line.throughput for line in lines)
    return Point(
        **investment_fields(returns.together(line_returns)),
        total=math.fsum(storages),
        throughput=throughput,
        ci95=returns.width(line.ci95 for line in lines),
        availability=throughput / _nominal_rate(work),
        profit=returns.total(profits),
        marginal_gain=None,
        slope=None,
        best=curve.best is not None and same_sizes(curve.best.sizes, design.sizes),
        lines=lines,
    )


def _with_slopes(point: Point, before: Point, kind: GoalType, nominal_rate: float) -> Point:
    """Add how steeply the curve rises from the point before: along its own axis, and as dA/dT."""
    gain = point.throughput - before.throughput
    added_on_axis = getattr(point, kind.axis) - getattr(before, kind.axis)
    if added_on_axis > 0:
        point = replaced(point, marginal_gain=gain / added_on_axis)
    added_storage = point.total - before.total
    if added_storage > 0:
        point = replaced(point, slope=float(gain / added_storage / nominal_rate))
    return point
