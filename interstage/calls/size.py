"""How big should the buffers be?"""

import os
from threading import Event

from interstage.calls.fields.lines import as_installed, investment
from interstage.calls.fields.recommendation import option, recommendation
from interstage.calls.fields.shifts import Shifts
from interstage.calls.fields.uncertainty import Ranges
from interstage.calls.session import Session, Source, searching, session
from interstage.calls.totals import total_amount, total_unit
from interstage.options import ASSUMED_SPREAD, INSTALLED, SizeOptions, checked
from interstage.results.sizing import SizeResult, Solver
from optimizer.goals import Budget, Goal, Profit, Target, Total
from optimizer.line.sizing import Sizing, size_line
from optimizer.plant.sharing import size_plant, weights
from optimizer.studies import returns
from optimizer.studies.most_profitable import most_profitable
from optimizer.studies.options import cheaper
from optimizer.uncertainty.designs import Design
from optimizer.uncertainty.line import Change
from optimizer.watch import Progress
from scenarios.errors import InputError
from scenarios.model.values import units

_SUREST_LAST = ("heuristic", "local", "proven")


def size(
    scenario: Source,
    *,
    total: float | str | None = None,
    target: float | str | None = None,
    budget: float | None = None,
    profit: bool = False,
    method: str = "auto",
    search: str = "auto",
    seed: int = 0,
    precision: float | str = 0.001,
    effort: float = 1.0,
    trials: int = 300,
    storage: str | os.PathLike[str] | None = None,
    bottleneck: bool = True,
    sensitivity: bool = True,
    assumed_spread: float | str = ASSUMED_SPREAD,
    shift: float | str | None = None,
    quota: float | str | None = None,
    time_limit: float | None = None,
    jobs: int | None = None,
    scheduler: str | None = None,
    progress: Progress | None = None,
    stop: Event | None = None,
) -> SizeResult:
    """The best buffer sizes for one goal, and their gain over the installed ones.

    With no goal: `profit` if the scenario has economics, else the `total` that is installed. Several lines share
    a total or a budget, and each meets a target on its own. A goal out of reach raises `InfeasibleError`.

    Args:
        total: the best split of this much storage: finished units, a length of conveyor such as "120 m", or
            "installed".
        target: the cheapest buffers that reach this throughput, such as 460 or "27600/h".
        budget: the most output for this capital.
        profit: the most yearly profit.
        search: auto, grid, optuna, marginal, or quick for a first estimate that the formula alone chooses.
        trials: how many the optuna search runs.
        storage: a file or database URL that keeps the optuna study, so that a later call resumes it.
        sensitivity: find what is lost if MTTF or MTTR is 20% off, and how far each size may move.

    The other arguments are those of `evaluate`.
    """
    options = checked(
        SizeOptions,
        total=total,
        target=target,
        budget=budget,
        profit=profit,
        method=method,
        search=search,
        seed=seed,
        precision=precision,
        effort=effort,
        trials=trials,
        bottleneck=bottleneck,
        sensitivity=sensitivity,
        assumed_spread=assumed_spread,
        shift=shift,
        quota=quota,
        time_limit=time_limit,
    )
    search_options = searching(options, storage)
    with session(scenario, options, jobs, scheduler, progress, stop, total_unit(options.total)) as work:
        shifts = Shifts(work, options)
        kind, amount = _goal(work, options)
        watch, solver, doubts = work.watch.part(0, 0.7), None, []
        if len(work.jobs) > 1 and (kind is Total or kind is Budget):
            sizings, shares = size_plant(work.jobs, kind, amount, search_options, watch)
            goals, doubts = shares.goals, [*weights(work.jobs)[1], *shares.remarks]
            solver = Solver(status=shares.selection.status, gap=shares.selection.gap)
            optimality = "proven" if shares.proven and not watch.stopped else "heuristic"
        else:
            goals = [kind(job, amount) for job in work.jobs]
            sizings = work.workers.each(
                size_line, [(goal, search_options, None) for goal in goals], watch, "Sizing"
            )
            optimality = min((sizing.optimality for sizing in sizings), key=_SUREST_LAST.index)
        others, best = [], None
        if not search_options.quick:
            others = cheaper(work.jobs, sizings, work.watch.part(0.7, 0.75))
            best = most_profitable(goals, sizings, work.watch.part(0.75, 0.85))
        heading = work.heading(([*s.measured.performance.warnings, *s.warnings] for s in sizings), *doubts)
        tasks = [(goal, sizing, options) for goal, sizing in zip(goals, sizings, strict=True)]
        done = work.workers.each(
            recommendation, tasks, work.watch.part(0.85, 0.98), "Testing how sure the answer is"
        )
        result = SizeResult(
            **heading,
            **investment(returns.together([gained for _, gained in done])),
            goal=kind.name,
            amount=None if kind is Profit else amount,
            optimality=optimality,
            profit=returns.total(line.profit for line, _ in done),
            lines=[line for line, _ in done],
            baseline=as_installed(work, [sizing.baseline for sizing in sizings]),
            solver=solver,
            total_unit=total_unit(options.total),
            options=[option(work.jobs, each) for each in others],
            most_profitable=option(work.jobs, best) if best else None,
        )
        ranges = _ranges(work, options, sizings, [gained for _, gained in done])
        return shifts.added(ranges.sizing(result)).about(work.scenario)


def _ranges(
    work: Session, options: SizeOptions, sizings: list[Sizing], gains: list[returns.Returns]
) -> Ranges:
    lines = list(zip(work.jobs, sizings, gains, strict=True))
    installed = [Design(job, job.space.installed, sizing.baseline) for job, sizing, _ in lines]
    change = [Change(Design(job, sizing.sizes, sizing.measured), gained) for job, sizing, gained in lines]
    return Ranges(work, options.assumed_spread, installed, [change])


def _goal(work: Session, options: SizeOptions) -> tuple[type[Goal], float]:
    if options.total is not None:
        return Total, total_amount(options.total, work.jobs)
    if options.budget is not None:
        return Budget, options.budget
    if options.target is not None:
        try:
            rate = units.rate(options.target, work.scenario.time_unit)
        except ValueError as error:
            raise InputError(f"--target: {error}.", field="target") from None
        if rate <= 0:
            raise InputError(f"--target: must be above 0, not {rate:g}.", field="target")
        return Target, rate
    if options.profit or any(line.economics for line in work.scenario.lines):
        return Profit, 0.0
    return Total, total_amount(INSTALLED, work.jobs)
