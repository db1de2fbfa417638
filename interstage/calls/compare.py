"""The public `compare`: the what-ifs side by side."""

from collections.abc import Mapping, Sequence
from threading import Event
from typing import Any

from interstage.calls.fields.lines import line_result
from interstage.calls.fields.uncertainty import DataRanges
from interstage.calls.fields.what_ifs import WhatIfOutcomes, design_of, plant_sums, what_if_warnings
from interstage.calls.load import load
from interstage.calls.session import Hooks, ScenarioInput, scenario_of, search_options, session
from interstage.checking import checked
from interstage.options import CompareOptions
from interstage.results.base import replaced
from interstage.results.comparison import CompareResult, WhatIfResult
from interstage.results.evaluation import LineResult
from optimizer.studies import compare as study
from optimizer.studies.compare import Outcome
from optimizer.watch import Progress, Watch
from scenarios.errors import InputError
from scenarios.keywords import documented
from scenarios.model.scenario import Scenario
from scenarios.what_ifs.variants import comparable

# The shares of the progress bar at which the stages end.
_COMPARED = 0.9
_DESCRIBED = 0.98


@documented(CompareOptions, Hooks)
def compare(
    scenario: ScenarioInput,
    *,
    what_if: Sequence[Mapping[str, Any]] | None = None,
    method: str = CompareOptions.method,
    search: str = CompareOptions.search,
    seed: int = CompareOptions.seed,
    precision: float | str = CompareOptions.precision,
    effort: float = CompareOptions.effort,
    trials: int = CompareOptions.trials,
    assumed_spread: float | str = CompareOptions.assumed_spread,
    time_limit: float | None = None,
    jobs: int | None = None,
    scheduler: str | None = None,
    progress: Progress | None = None,
    stop: Event | None = None,
) -> CompareResult:
    """Find each what-if's gain over the plant as it is, with its interval. Rank them by profit, or else throughput.

    Args:
        scenario: A `Scenario`, or anything that `load` takes.
        what_if: A list to use instead of the scenario's own, and written like it.
    """
    options = checked(CompareOptions, locals())
    base, variants = comparable(_with_what_ifs(scenario_of(scenario), what_if))
    with session(base, options, Hooks(progress, stop)) as work:
        watch = work.watch.part(0, _COMPARED)
        outcomes = study.compare(work.line_jobs, variants, search_options(options), watch)
        current = outcomes[0]
        what_ifs = [
            WhatIfOutcomes(variant, changed, current)
            for variant, changed in zip(variants, outcomes[1:], strict=True)
        ]
        common = work.common_fields(_line_warnings(outcomes), what_if_warnings(what_ifs, current))
        tasks = [(outcome,) for outcome in current]
        watch = work.watch.part(_COMPARED, _DESCRIBED)
        lines = work.workers.each(_with_bottleneck, tasks, watch, "Finding the bottleneck")
        changes = [each.changes(base) for each in what_ifs]
        ranges = DataRanges(
            work, options.assumed_spread, [design_of(outcome) for outcome in current], changes
        )

    results = [ranges.judged(index, each.result(changes[index])) for index, each in enumerate(what_ifs)]
    ranked_by = "profit_gain"
    if any(result.profit_gain is None for result in results):
        ranked_by = "gain"
    compared = CompareResult(
        **common, **plant_sums(lines), ranked_by=ranked_by, lines=lines, what_ifs=_ranked(results, ranked_by)
    )
    return ranges.evaluation(compared).about(base)


def _with_what_ifs(scenario: Scenario, what_if: Sequence[Mapping[str, Any]] | None) -> Scenario:
    """Return the scenario with the what-ifs that are to be compared. Refuse one that has none."""
    if what_if is not None:
        scenario = load(scenario.to_dict() | {"what_if": what_if}).with_source(scenario.source)
    if not scenario.what_if:
        first = scenario.lines[0].stations[0].name
        raise InputError(
            "There is nothing to compare. Add a what_if list to the scenario, such as: "
            f"what_if: [{{name: Quicker repairs, scale: {{{first}.mttr: 0.8}}}}]",
            field="what_if",
        )
    return scenario


def _line_warnings(outcomes: list[list[Outcome]]) -> list[list[str]]:
    """Gather each line's warnings, from the plant as it is and from every what-if."""
    line_warnings: list[list[str]] = [[] for _ in outcomes[0]]
    for plant in outcomes:
        for warnings, outcome in zip(line_warnings, plant, strict=True):
            warnings += outcome.measured.performance.warnings
    return line_warnings


def _with_bottleneck(outcome: Outcome, watch: Watch) -> LineResult:
    return line_result(outcome.job, outcome.sizes, outcome.measured, bottleneck=True)


def _ranked(results: list[WhatIfResult], field: str) -> list[WhatIfResult]:
    """Give each result its rank by `field`, and keep their order. A tie goes to the earlier one."""
    best_first = sorted(range(len(results)), key=lambda index: -getattr(results[index], field))
    return [replaced(result, rank=best_first.index(index) + 1) for index, result in enumerate(results)]
