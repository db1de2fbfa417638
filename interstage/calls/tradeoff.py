"""The whole curve: capital against output and profit."""

import math
from collections.abc import Sequence
from threading import Event

import numpy as np

from interstage.calls.fields.lines import as_installed, buffers_and_pallets, described, investment
from interstage.calls.session import Session, Source, searching, session
from interstage.calls.totals import total_amount, total_unit
from interstage.options import TradeoffOptions, checked
from interstage.results.evaluation import LineResult
from interstage.results.tradeoff import Point, PointLine, TradeoffResult
from optimizer.goals import Budget, Kind, Total
from optimizer.job import Job
from optimizer.line.remarks import unpriced, without_price
from optimizer.plant.sharing import weights
from optimizer.searches.marginal import threshold
from optimizer.studies import returns
from optimizer.studies import tradeoff as curve
from optimizer.watch import Progress, Watch


def tradeoff(
    scenario: Source,
    *,
    total: float | str | None = None,
    budget: float | None = None,
    points: int = 11,
    method: str = "auto",
    search: str = "auto",
    seed: int = 0,
    precision: float | str = 0.001,
    effort: float = 1.0,
    trials: int = 300,
    time_limit: float | None = None,
    jobs: int | None = None,
    scheduler: str | None = None,
    progress: Progress | None = None,
    stop: Event | None = None,
) -> TradeoffResult:
    """The best design for each of a series of growing budgets or, where storage has no cost, totals.

    Args:
        total: run the curve along storage, up to this much: finished units, or a length such as "120 m".
        budget: run it along capital, up to this much. With neither, it ends where little more is gained.
        points: how many amounts to try. Those that buy the same design count once.

    The other arguments are those of `size`.
    """
    options = checked(
        TradeoffOptions,
        total=total,
        budget=budget,
        points=points,
        method=method,
        search=search,
        seed=seed,
        precision=precision,
        effort=effort,
        trials=trials,
        time_limit=time_limit,
    )
    with session(scenario, options, jobs, scheduler, progress, stop, total_unit(options.total)) as work:
        kind: Kind = curve.natural_kind(work.jobs) if total is None else Total
        most = None if options.total is None else total_amount(options.total, work.jobs)
        kind, most = (kind, most) if budget is None else (Budget, options.budget)
        found = curve.tradeoff(
            work.jobs, kind, most, options.points, searching(options), work.watch.part(0, 0.95)
        )
        tasks = [(job, found.best or found.installed, n) for n, job in enumerate(work.jobs)]
        lines = work.workers.each(_in_full, tasks, work.watch.part(0.95, 1), "Finding the bottleneck")
        return curve_result(work, found, kind, lines).about(work.scenario)


def curve_result(
    work: Session, found: curve.Tradeoff, kind: Kind, lines: Sequence[LineResult]
) -> TradeoffResult:
    by = "total" if kind is Total else "capital"
    listed: list[Point] = []
    for point in found.points:
        listed.append(_point(work, point, found, by, listed[-1] if listed else None))
    best = next((p for p in listed if p.best), _point(work, found.best, found, by) if found.best else None)
    warnings = []
    for n, job in enumerate(work.jobs):
        largest = np.max([point.sizes[n] for point in found.points], axis=0)
        told = [text for point in found.points for text in point.measured[n].performance.warnings]
        warnings.append([*told, *without_price(job, unpriced(job, largest, job.space.installed))])
    return TradeoffResult(
        **work.heading(warnings, *weights(work.jobs)[1]),
        by=by,
        c=threshold(work.jobs[0]) if len(work.jobs) == 1 else None,
        points=listed,
        installed=_point(work, found.installed, found, by),
        best=best,
        lines=lines,
        baseline=as_installed(work, found.installed.measured),
        total_unit=work.jobs[0].total_unit,
    )


def _in_full(job: Job, point: curve.Point, n: int, watch: Watch) -> LineResult:
    sizes = point.sizes[n]
    return described(job, sizes, point.measured[n], float(job.space.capitals(sizes).sum()), bottleneck=True)


def _point(
    work: Session, point: curve.Point, found: curve.Tradeoff, by: str, before: Point | None = None
) -> Point:
    gains, profits, lines = [], [], []
    for job, sizes, new, old in zip(work.jobs, *point, found.installed.measured, strict=True):
        capital, made = float(job.space.capitals(sizes).sum()), new.performance
        gains.append(returns.over_installed(job, sizes, new, old))
        profits.append(returns.profit(job, new, capital)[0])
        buffers, pallets = buffers_and_pallets(job, sizes)
        lines.append(
            PointLine(
                name=job.line.name, throughput=made.throughput, ci95=made.ci95, sizes=buffers, pallets=pallets
            )
        )
    gained, nominal = returns.together(gains), sum(job.bounds.nominal for job in work.jobs)
    throughput = math.fsum(line.throughput for line in lines)
    storage = math.fsum(job.space.storage(sizes) for job, sizes in zip(work.jobs, point.sizes, strict=True))
    loads = {"total": storage, "capital": gained.capital}

    def rise(along: str) -> float | None:
        if before is None:
            return None
        added = loads[along] - (before.total if along == "total" else before.capital)
        return (throughput - before.throughput) / added if added > 0 else None

    slope = rise("total")
    return Point(
        **investment(gained),
        total=loads["total"],
        throughput=throughput,
        ci95=returns.width(line.ci95 for line in lines),
        availability=throughput / nominal,
        profit=returns.total(profits),
        marginal_gain=rise(by),
        slope=None if slope is None else slope / nominal,
        best=found.best is not None
        and [s.tolist() for s in found.best.sizes] == [s.tolist() for s in point.sizes],
        lines=lines,
    )
