"""The public `tradeoff`: the whole curve of capital against output and profit."""

from threading import Event

from evaluators.protocol import Floats
from evaluators.simulation.measuring import Measurement
from interstage.calls.fields.curve import curve_result, with_ranges
from interstage.calls.fields.lines import line_result
from interstage.calls.session import Hooks, ScenarioInput, Session, search_options, session
from interstage.calls.totals import total_amount, total_unit
from interstage.checking import checked
from interstage.options import TradeoffOptions
from interstage.results.evaluation import LineResult
from interstage.results.tradeoff import TradeoffResult
from optimizer.goals import Budget, GoalType, Total
from optimizer.job import Job
from optimizer.studies import tradeoff as study
from optimizer.watch import Progress, Watch
from scenarios.keywords import documented

# The shares of the progress bar at which the stages end.
_CURVE_FOUND = 0.95
_DESCRIBED = 0.98


@documented(TradeoffOptions, Hooks)
def tradeoff(
    scenario: ScenarioInput,
    *,
    total: float | str | None = None,
    budget: float | None = None,
    points: int = TradeoffOptions.points,
    method: str = TradeoffOptions.method,
    search: str = TradeoffOptions.search,
    seed: int = TradeoffOptions.seed,
    precision: float | str = TradeoffOptions.precision,
    effort: float = TradeoffOptions.effort,
    trials: int = TradeoffOptions.trials,
    assumed_spread: float | str = TradeoffOptions.assumed_spread,
    time_limit: float | None = None,
    jobs: int | None = None,
    scheduler: str | None = None,
    progress: Progress | None = None,
    stop: Event | None = None,
) -> TradeoffResult:
    """Find the best design for each of a series of growing budgets or, where storage has no cost, totals.

    Args:
        scenario: A `Scenario`, or anything that `load` takes.
    """
    options = checked(TradeoffOptions, locals())
    with session(scenario, options, Hooks(progress, stop), total_unit(options.total)) as work:
        kind, end = _axis(work, options)
        watch = work.watch.part(0, _CURVE_FOUND)
        curve = study.tradeoff(work.line_jobs, kind, end, options.points, search_options(options), watch)
        shown = curve.best or curve.installed
        tasks = list(zip(work.line_jobs, shown.sizes, shown.measured, strict=True))
        watch = work.watch.part(_CURVE_FOUND, _DESCRIBED)
        lines = work.workers.each(_with_bottleneck, tasks, watch, "Finding the bottleneck")
        result = curve_result(work, curve, kind, lines)
        return with_ranges(work, options.assumed_spread, curve, result).about(work.scenario)


def _axis(work: Session, options: TradeoffOptions) -> tuple[GoalType, float | None]:
    """Return the kind of goal whose amount the curve runs along, and the amount at which it ends, if given."""
    if options.total is not None:
        return Total, total_amount(options.total, work.line_jobs)
    if options.budget is not None:
        return Budget, options.budget
    return study.natural_kind(work.line_jobs), None


def _with_bottleneck(job: Job, sizes: Floats, measured: Measurement, watch: Watch) -> LineResult:
    capital = float(job.space.capitals(sizes).sum())
    return line_result(job, sizes, measured, capital, bottleneck=True)
