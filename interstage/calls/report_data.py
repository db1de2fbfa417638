"""Working out what a report draws besides the result itself."""

from threading import Event
from typing import Any

import numpy as np

from interstage.calls.session import session
from interstage.calls.tradeoff import tradeoff
from interstage.calls.typical_shifts import typical_shifts
from interstage.options import Options
from interstage.results.base import Result
from interstage.results.report_data import ReportData
from interstage.results.sizing import SizeResult
from interstage.results.tradeoff import TradeoffResult
from optimizer.errors import InfeasibleError
from optimizer.studies.splits import split_curves
from optimizer.watch import Progress
from scenarios.errors import InputError
from scenarios.model.scenario import Scenario

_POINTS = 9
_BEYOND = 2.0  # the curve runs this far past the recommendation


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
    if result.stopped:
        return ReportData(curve, {})
    settings: dict[str, Any] = result.settings.model_dump(
        include={"method", "seed", "precision", "effort"}
    ) | {"time_limit": time_limit}
    where: dict[str, Any] = {"jobs": jobs, "scheduler": scheduler, "progress": progress, "stop": stop}
    if isinstance(result, SizeResult) and any(line.buffers for line in result.lines):
        for end in _ends(result):
            try:
                curve = tradeoff(scenario, points=_POINTS, **end, **settings, **where)
                break
            except (InputError, InfeasibleError):
                continue
    threes = {line.name: line for line in getattr(result, "lines", ()) if len(line.stations) == 3}
    with session(scenario, Options(**settings), **where) as work:
        splits = {
            job.line.name: split_curves(
                job, np.array([buffer.size for buffer in threes[job.line.name].buffers])
            )
            for job in work.jobs
            if job.line.name in threes and not work.watch.stopped
        }
        shifts = typical_shifts(work, result) if isinstance(result, SizeResult) else {}
    return ReportData(curve, {name: curves for name, curves in splits.items() if curves}, shifts)


def _ends(result: SizeResult) -> list[dict[str, Any]]:
    """Ways to draw the curve, best first: along capital where that was the question, else along storage."""
    storage = max(
        sum(b.size for line in each.lines for b in line.buffers) for each in (result, result.baseline)
    )
    by_storage: dict[str, Any] = {"total": _rounded(_BEYOND * storage) or None}
    if result.goal == "total":
        return [by_storage]
    return [{"budget": _rounded(_BEYOND * result.capital)} if result.capital else {}, by_storage]


def _rounded(amount: float) -> float:
    """So that the steps up to it are round numbers."""
    return float(f"{amount / (_POINTS - 1):.2g}") * (_POINTS - 1)
