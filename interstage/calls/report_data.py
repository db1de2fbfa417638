"""Works out what a report draws besides the result itself."""

from collections.abc import Sequence
from threading import Event
from typing import Any

import numpy as np

from evaluators.protocol import Floats, Performance
from interstage.calls.fields.curve import curve_result, same_sizes
from interstage.calls.session import Hooks, Session, session
from interstage.calls.typical_shifts import typical_shifts
from interstage.checking import checked
from interstage.options import Options
from interstage.results.base import Result
from interstage.results.comparison import CompareResult
from interstage.results.evaluation import EvaluateResult, LineResult
from interstage.results.report_data import ReportData
from interstage.results.sizing import SizeResult
from interstage.results.tradeoff import TradeoffResult
from optimizer.correction.formulas import MeasuredDesign
from optimizer.errors import InfeasibleError
from optimizer.goals import GOALS, GoalType
from optimizer.studies.sketch import SizedDesigns, sketch
from optimizer.studies.splits import SplitCurve, split_curves
from optimizer.studies.tradeoff import natural_kind, round_amounts
from optimizer.watch import Progress
from scenarios.errors import InputError
from scenarios.model.scenario import Scenario

_CURVE_POINTS = 9  # enough to show the curve's bend; each takes a simulation


def report_data(
    result: Result,
    scenario: Scenario,
    *,
    progress: Progress | None = None,
    stop: Event | None = None,
    **run_keywords: Any,
) -> ReportData:
    """Compute a report's curves and shifts, by the result's own method and seed.

    `run_keywords` are those of `RunOptions`. A result that was stopped early gets no more work.
    """
    curve = None
    if isinstance(result, TradeoffResult):
        curve = result
    if result.stopped or not isinstance(result, EvaluateResult | SizeResult | TradeoffResult | CompareResult):
        return ReportData(curve, {})

    options = checked(Options, dict(result.settings) | run_keywords)
    hooks = Hooks(progress, stop)
    if isinstance(result, SizeResult):
        with session(scenario, options, hooks, result.total_unit) as work:
            return ReportData(
                _sizing_curve(work, result), _splits(work, result.lines), typical_shifts(work, result)
            )
    with session(scenario, options, hooks) as work:
        return ReportData(curve, _splits(work, result.lines), {})


def _splits(work: Session, lines: Sequence[LineResult]) -> dict[str, list[SplitCurve]]:
    splits = {}
    for job, line in zip(work.line_jobs, lines, strict=True):
        curves = split_curves(job, _measured_design(line))
        if curves:
            splits[line.name] = curves
    return splits


def _measured_design(line: LineResult) -> MeasuredDesign:
    """Turn a line's result back into the optimizer's form."""
    levels = [buffer.mean_level for buffer in line.buffers] + [loop.mean_waiting for loop in line.loops]
    performance = Performance(line.throughput, line.ci95, np.array(levels, dtype=float))
    return MeasuredDesign(np.array(line.design, dtype=float), performance)


def _sizing_curve(work: Session, result: SizeResult) -> TradeoffResult | None:
    """Sketch the trade-off through the recommended design, or return None if there is none to draw.

    It runs along storage if the goal was a total or some buffer is free and endless, and else along capital.
    """
    line_jobs = work.line_jobs
    if not any(len(job.space) for job in line_jobs):
        return None
    kind = GOALS[result.goal]
    if not kind.fills_amount:
        kind = natural_kind(line_jobs)

    seen = []
    for index, (new, old) in enumerate(zip(result.lines, result.baseline.lines, strict=True)):
        seen.append(
            SizedDesigns(_measured_design(new), _measured_design(old), _other_designs(result, kind, index))
        )
    recommended = [each.advised.sizes for each in seen]
    least = sum(kind.least_spent(job) for job in line_jobs)
    amounts = round_amounts(line_jobs, kind, least, _CURVE_POINTS, recommended)
    try:
        curve = sketch(line_jobs, seen, kind, amounts, work.watch)
    except (InputError, InfeasibleError):
        return None
    if GOALS[result.goal].maximises_profit:
        best = next(point for point in curve.points if same_sizes(point.sizes, recommended))
        curve = curve._replace(best=best)
    return curve_result(work, curve, kind, result.lines)


def _other_designs(result: SizeResult, kind: GoalType, line_index: int) -> list[Floats]:
    """Return one line's sizes in the result's options, if those lie on a curve along `kind`."""
    if kind.fills_amount:
        return []  # Each option is the best for its capital, which says nothing of its storage.
    options = list(result.options)
    if result.most_profitable:
        options.append(result.most_profitable)
    return [
        np.array([*option.sizes[line_index], *option.pallets[line_index]], dtype=float) for option in options
    ]
