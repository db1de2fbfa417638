"""Working out what a report draws besides the result itself."""

from threading import Event

import numpy as np

from evaluators.protocol import Performance
from interstage.calls.session import Session, session
from interstage.calls.tradeoff import curve_result
from interstage.calls.typical_shifts import typical_shifts
from interstage.options import Options
from interstage.results.base import Result
from interstage.results.comparison import CompareResult
from interstage.results.evaluation import EvaluateResult, LineResult
from interstage.results.report_data import ReportData
from interstage.results.sizing import SizeResult
from interstage.results.tradeoff import TradeoffResult
from optimizer.correction.formulas import Known
from optimizer.errors import InfeasibleError
from optimizer.goals import Total
from optimizer.line.curve import least_load
from optimizer.studies.sketch import Seen, sketch
from optimizer.studies.splits import split_curves
from optimizer.studies.tradeoff import natural_kind, round_amounts
from optimizer.watch import Progress
from scenarios.errors import InputError
from scenarios.model.scenario import Scenario

_POINTS = 9


def report_data(
    result: Result,
    scenario: Scenario,
    *,
    time_limit: float | None = None,
    jobs: int | None = None,
    scheduler: str | None = None,
    progress: Progress | None = None,
    stop: Event | None = None,
) -> ReportData:
    """By the result's own method and seed. A result that was stopped early gets no more work."""
    curve = result if isinstance(result, TradeoffResult) else None
    if result.stopped or not isinstance(result, EvaluateResult | SizeResult | TradeoffResult | CompareResult):
        return ReportData(curve, {})
    settings = result.settings.model_dump(include={"method", "seed", "precision", "effort"})
    options = Options(**settings, time_limit=time_limit)
    unit = result.total_unit if isinstance(result, SizeResult) else None
    with session(scenario, options, jobs, scheduler, progress, stop, unit) as work:
        if isinstance(result, SizeResult) and any(len(job.space) for job in work.jobs):
            curve = _curve(work, result)
        splits = {
            line.name: split_curves(job, _known(line))
            for job, line in zip(work.jobs, result.lines, strict=True)
        }
        shifts = typical_shifts(work, result) if isinstance(result, SizeResult) else {}
    return ReportData(curve, {name: curves for name, curves in splits.items() if curves}, shifts)


def _known(line: LineResult) -> Known:
    sizes = [*(buffer.size for buffer in line.buffers), *(loop.pallets for loop in line.loops)]
    levels = [*(buffer.mean_level for buffer in line.buffers), *(loop.mean_waiting for loop in line.loops)]
    found = Performance(line.throughput, line.ci95, np.array(levels, dtype=float))
    return Known(np.array(sizes, dtype=float), found)


def _curve(work: Session, result: SizeResult) -> TradeoffResult | None:
    """Along capital where that was the question and it limits every buffer, else along storage."""
    kind = Total if result.goal == "total" else natural_kind(work.jobs)
    # Each is the best for its capital, which says nothing of its storage.
    others = [each for each in (*result.options, result.most_profitable) if each and kind is not Total]
    seen = [
        Seen(_known(new), _known(old), [np.array([*o.sizes[n], *o.pallets[n]], dtype=float) for o in others])
        for n, (new, old) in enumerate(zip(result.lines, result.baseline.lines, strict=True))
    ]
    least = sum(least_load(job, kind) for job in work.jobs)
    amounts = round_amounts(work.jobs, kind, least, _POINTS, [each.advised.sizes for each in seen])
    try:
        found = sketch(work.jobs, seen, kind, amounts, work.watch)
    except (InputError, InfeasibleError):
        return None
    if result.goal == "profit":
        advised = [each.advised.sizes.tolist() for each in seen]
        found = found._replace(best=next(p for p in found.points if [s.tolist() for s in p.sizes] == advised))
    return curve_result(work, found, kind, result.lines)
