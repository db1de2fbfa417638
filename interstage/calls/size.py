"""The public `size`: how big should the buffers be?"""

import os
from collections.abc import Sequence
from threading import Event
from typing import NamedTuple

from interstage.calls.fields.lines import installed_result, investment_fields
from interstage.calls.fields.recommendation import option, recommendation
from interstage.calls.fields.shifts import ShiftSpread
from interstage.calls.fields.uncertainty import DataRanges
from interstage.calls.session import Hooks, ScenarioInput, Session, search_options, session
from interstage.calls.totals import total_amount, total_unit
from interstage.checking import checked
from interstage.options import INSTALLED, SizeOptions
from interstage.results.sizing import SizeResult, Solver
from optimizer.goals import Budget, Goal, GoalType, Profit, Target, Total
from optimizer.line.sizing import Sizing, size_line
from optimizer.plant.sharing import size_plant, weights
from optimizer.problem import SearchOptions
from optimizer.studies import returns
from optimizer.studies.advice import Advice, advise
from optimizer.uncertainty.designs import MeasuredLine
from optimizer.uncertainty.line import Change
from optimizer.watch import Progress
from scenarios.errors import InputError
from scenarios.keywords import documented
from scenarios.model.values import units

_LEAST_SURE_FIRST = ("heuristic", "local", "proven")

# The shares of the progress bar at which the stages end.
_SIZED = 0.7
_ADVISED = 0.85
_DESCRIBED = 0.98


class _SizedPlant(NamedTuple):
    """What the search found. `goals` and `sizings` have an entry for each line."""

    goals: list[Goal]
    sizings: list[Sizing]
    optimality: str
    solver: Solver | None = None
    warnings: Sequence[str] = ()


@documented(SizeOptions, Hooks)
def size(
    scenario: ScenarioInput,
    *,
    total: float | str | None = None,
    target: float | str | None = None,
    budget: float | None = None,
    profit: bool = SizeOptions.profit,
    method: str = SizeOptions.method,
    search: str = SizeOptions.search,
    seed: int = SizeOptions.seed,
    precision: float | str = SizeOptions.precision,
    effort: float = SizeOptions.effort,
    trials: int = SizeOptions.trials,
    storage: str | os.PathLike[str] | None = None,
    bottleneck: bool = SizeOptions.bottleneck,
    sensitivity: bool = SizeOptions.sensitivity,
    assumed_spread: float | str = SizeOptions.assumed_spread,
    shift: float | str | None = None,
    quota: float | str | None = None,
    time_limit: float | None = None,
    jobs: int | None = None,
    scheduler: str | None = None,
    progress: Progress | None = None,
    stop: Event | None = None,
) -> SizeResult:
    """Find the best buffer sizes for one goal, and their gain over the installed ones.

    With no goal: `profit` if the scenario has economics, else the `total` that is installed. Several lines share
    a total or a budget, and each meets a target on its own. A goal out of reach raises `InfeasibleError`.

    Args:
        scenario: A `Scenario`, or anything that `load` takes.
    """
    options = checked(SizeOptions, locals())
    searching = search_options(options, options.storage)
    with session(scenario, options, Hooks(progress, stop), total_unit(options.total)) as work:
        shift_spread = ShiftSpread(work, options)
        result = _size(work, options, searching)
        return shift_spread.added_to(result).about(work.scenario)


def _size(work: Session, options: SizeOptions, searching: SearchOptions) -> SizeResult:
    kind, amount = _goal(work, options)
    if len(work.line_jobs) > 1 and kind.caps_spending:
        plant = _size_together(work, kind, amount, searching)
    else:
        plant = _size_apart(work, kind, amount, searching)

    advice = Advice(plant.sizings, options=[], most_profitable=None)
    if not searching.quick:
        advice = advise(plant.goals, plant.sizings, work.watch.part(_SIZED, _ADVISED))
    if advice.sizings is not plant.sizings:
        plant = plant._replace(sizings=advice.sizings, optimality="heuristic")
    most_profitable = None
    if advice.most_profitable:
        most_profitable = option(work.line_jobs, advice.most_profitable)

    line_warnings = [[*sizing.measured.performance.warnings, *sizing.warnings] for sizing in plant.sizings]
    common = work.common_fields(line_warnings, plant.warnings)
    tasks = [(goal, sizing, options) for goal, sizing in zip(plant.goals, plant.sizings, strict=True)]
    watch = work.watch.part(_ADVISED, _DESCRIBED)
    recommended = work.workers.each(recommendation, tasks, watch, "Testing how sure the answer is")
    lines = [line for line, _ in recommended]
    line_returns = [gained for _, gained in recommended]
    result = SizeResult(
        **common,
        **investment_fields(returns.together(line_returns)),
        goal=kind.name,
        amount=amount if kind.has_amount else None,
        optimality=plant.optimality,
        profit=returns.total(line.profit for line in lines),
        lines=lines,
        baseline=installed_result(work, [sizing.baseline for sizing in plant.sizings]),
        solver=plant.solver,
        total_unit=total_unit(options.total),
        options=[option(work.line_jobs, each) for each in advice.options],
        most_profitable=most_profitable,
    )
    return _ranges(work, options, plant.sizings, line_returns).sizing(result)


def _goal(work: Session, options: SizeOptions) -> tuple[GoalType, float]:
    """Return the kind of goal that the keywords ask for, and its amount."""
    if options.total is not None:
        return Total, total_amount(options.total, work.line_jobs)
    if options.budget is not None:
        return Budget, options.budget
    if options.target is not None:
        return Target, _target_rate(options.target, work.scenario.time_unit)
    if options.profit or any(line.economics for line in work.scenario.lines):
        return Profit, 0.0
    return Total, total_amount(INSTALLED, work.line_jobs)


def _target_rate(target: float | str, time_unit: str) -> float:
    try:
        rate = units.rate(target, time_unit)
    except ValueError as error:
        raise InputError(f"--target: {error}.", field="target") from None
    if rate <= 0:
        raise InputError(f"--target: must be above 0, not {rate:g}.", field="target")
    return rate


def _size_together(work: Session, kind: GoalType, amount: float, searching: SearchOptions) -> _SizedPlant:
    """Size lines that share one total or budget."""
    watch = work.watch.part(0, _SIZED)
    sizings, shares = size_plant(work.line_jobs, kind, amount, searching, watch)
    _, weight_warnings = weights(work.line_jobs)
    optimality = "heuristic"
    if shares.proven and not watch.stopped:
        optimality = "proven"
    solver = Solver(status=shares.selection.status, gap=shares.selection.gap)
    return _SizedPlant(shares.goals, sizings, optimality, solver, [*weight_warnings, *shares.remarks])


def _size_apart(work: Session, kind: GoalType, amount: float, searching: SearchOptions) -> _SizedPlant:
    """Size each line for the whole goal on its own."""
    goals = [kind(job, amount) for job in work.line_jobs]
    tasks = [(goal, searching, None) for goal in goals]
    sizings = work.workers.each(size_line, tasks, work.watch.part(0, _SIZED), "Sizing")
    optimality = min((sizing.optimality for sizing in sizings), key=_LEAST_SURE_FIRST.index)
    return _SizedPlant(goals, sizings, optimality)


def _ranges(
    work: Session, options: SizeOptions, sizings: list[Sizing], line_returns: list[returns.Returns]
) -> DataRanges:
    installed = []
    recommended = []
    for job, sizing, gained in zip(work.line_jobs, sizings, line_returns, strict=True):
        installed.append(MeasuredLine(job, job.space.installed, sizing.baseline))
        recommended.append(Change(MeasuredLine(job, sizing.sizes, sizing.measured), gained))
    return DataRanges(work, options.assumed_spread, installed, [recommended])
