"""The what-ifs side by side."""

import math
from collections.abc import Iterator, Mapping, Sequence
from threading import Event
from typing import Any

import numpy as np

from interstage.calls.fields.lines import described, investment
from interstage.calls.fields.uncertainty import Ranges
from interstage.calls.load import load
from interstage.calls.session import Source, scenario_of, searching, session
from interstage.options import ASSUMED_SPREAD, CompareOptions, checked
from interstage.results.comparison import CompareResult, Swept, WhatIfResult
from interstage.results.evaluation import LineResult
from optimizer.studies import compare as comparing
from optimizer.studies import returns
from optimizer.studies.compare import Outcome
from optimizer.uncertainty.designs import Design
from optimizer.uncertainty.figures import stated_by
from optimizer.uncertainty.line import Change
from optimizer.watch import Progress, Watch
from scenarios.errors import InputError, listed
from scenarios.model.scenario import Line, Scenario
from scenarios.what_ifs.variants import Variant, comparable


def compare(
    scenario: Source,
    *,
    what_if: Sequence[Mapping[str, Any]] | None = None,
    method: str = "auto",
    search: str = "auto",
    seed: int = 0,
    precision: float | str = 0.001,
    effort: float = 1.0,
    trials: int = 300,
    assumed_spread: float | str = ASSUMED_SPREAD,
    time_limit: float | None = None,
    jobs: int | None = None,
    scheduler: str | None = None,
    progress: Progress | None = None,
    stop: Event | None = None,
) -> CompareResult:
    """Each what-if's gain over the plant as it is, with its own interval, ranked by profit or else throughput.

    Args:
        what_if: to use instead of the scenario's own list, and written like it.

    The other arguments are those of `size`.
    """
    options = checked(
        CompareOptions,
        method=method,
        search=search,
        seed=seed,
        precision=precision,
        effort=effort,
        trials=trials,
        assumed_spread=assumed_spread,
        time_limit=time_limit,
    )
    base = scenario_of(scenario)
    if what_if is not None:
        base = load(base.to_dict() | {"what_if": what_if}).with_source(base.source)
    if not base.what_if:
        first = base.lines[0].stations[0].name
        raise InputError(
            "There is nothing to compare. Add a what_if list to the scenario, such as: "
            f"what_if: [{{name: Quicker repairs, scale: {{{first}.mttr: 0.8}}}}]",
            field="what_if",
        )
    base, changed = comparable(base)
    with session(base, options, jobs, scheduler, progress, stop) as work:
        now, *others = comparing.compare(work.jobs, changed, searching(options), work.watch.part(0, 0.9))
        warnings = [
            [text for row in (now, *others) for text in row[n].measured.performance.warnings]
            for n in range(len(now))
        ]
        heading = work.heading(warnings, *_past_max(changed, others), *_without_price(changed, others, now))
        lines = work.workers.each(
            _in_full, [(o,) for o in now], work.watch.part(0.9, 0.98), "Finding the bottleneck"
        )
        changes = [_changes(variant, base, row, now) for variant, row in zip(changed, others, strict=True)]
        ranges = Ranges(work, options.assumed_spread, [_design(outcome) for outcome in now], changes)
    results = [
        ranges.judged(k, _what_if(*each, now))
        for k, each in enumerate(zip(changed, others, changes, strict=True))
    ]
    by = "gain" if any(result.profit_gain is None for result in results) else "profit_gain"
    order = sorted(
        range(len(results)),
        key=lambda k: -((results[k].gain if by == "gain" else results[k].profit_gain) or 0),
    )
    compared = CompareResult(
        **heading,
        **_sums(lines),
        ranked_by=by,
        lines=lines,
        what_ifs=[result.model_copy(update={"rank": order.index(k) + 1}) for k, result in enumerate(results)],
    )
    return ranges.evaluation(compared).about(base)


def _past_max(changed: list[Variant], rows: list[list[Outcome]]) -> Iterator[str]:
    for variant, row in zip(changed, rows, strict=True):
        for job, sizes, _, _, touched, _ in row:
            for j in np.flatnonzero(touched & (sizes > job.space.most)):
                past = "are more than their max" if job.space.is_pallets[j] else "is larger than its max"
                yield f"What-if '{variant.name}': {job.space.described(np.arange(len(sizes)) == j)} {past}."


def _unpriced(variant: Variant, row: list[Outcome], now: list[Outcome]) -> tuple[str, ...]:
    """A change to the equipment has no price unless `capital` is stated. Growing storage has its own cost."""
    if variant.what_if.priced:
        return ()
    changed = any(
        _equipment(new.job.line) != _equipment(old.job.line) for new, old in zip(row, now, strict=True)
    )
    storage = dict.fromkeys(phrase for outcome in row for phrase in outcome.unpriced)
    return (*[f"the what-if '{variant.what_if.name}'"] * changed, *storage)


def _equipment(line: Line) -> dict[str, Any]:
    """All of a line but its money, and the sizes that a search may choose."""
    chosen = {"size", "min", "max", "step", "cost", "fixed_cost", "holding_cost"}
    stations, loops = {"__all__": {"buffer": chosen}}, {"__all__": {"pallets"}}
    return line.model_dump(exclude={"economics": True, "stations": stations, "loops": loops})


def _without_price(changed: list[Variant], rows: list[list[Outcome]], now: list[Outcome]) -> Iterator[str]:
    """Only where they are ranked in money."""
    blank = [
        phrase for variant, row in zip(changed, rows, strict=True) for phrase in _unpriced(variant, row, now)
    ]
    if blank and all(outcome.job.money for outcome in now):
        yield (
            f"No price is given for {listed(list(dict.fromkeys(blank)))}. What has no price is ranked as if it were "
            "free. Give each what-if its capital and each buffer its cost, or 0 if it really is free."
        )


def _in_full(outcome: Outcome, watch: Watch) -> LineResult:
    return described(outcome.job, outcome.sizes, outcome.measured, bottleneck=True)


def _sums(lines: list[LineResult]) -> dict[str, Any]:
    return {
        "throughput": math.fsum(line.throughput for line in lines),
        "ci95": returns.width(line.ci95 for line in lines),
        "profit": returns.total(line.profit for line in lines),
    }


def _design(outcome: Outcome) -> Design:
    return Design(outcome.job, outcome.sizes, outcome.measured)


def _changes(variant: Variant, base: Scenario, row: list[Outcome], now: list[Outcome]) -> list[Change]:
    """For each line. The what-if's own capital is charged in equal parts to the lines that it changes."""
    charged = [outcome.touched or not any(o.touched for o in row) for outcome in row]
    stated, changes = stated_by(variant, base), []
    for n, (new, old, share) in enumerate(zip(row, now, charged, strict=True)):
        capital = new.capital + variant.what_if.capital * share / sum(charged)
        gained = returns.returns(new.job, new.measured, old.measured, capital, before=old.job)
        changes.append(Change(_design(new), gained, [target for target in stated if target.line == n]))
    return changes


def _what_if(variant: Variant, row: list[Outcome], changes: list[Change], now: list[Outcome]) -> WhatIfResult:
    gains = [change.returns for change in changes]
    lines = [described(*change.design, change.returns.capital) for change in changes]
    what_if, value = variant.what_if, variant.value
    swept = (
        what_if.sweep
        and value is not None
        and Swept(what_if=what_if.name, field=what_if.sweep.field, value=value, unit=variant.unit)
    )
    return WhatIfResult(
        **investment(returns.together(gains)._replace(unpriced=_unpriced(variant, row, now))),
        **_sums(lines),
        name=variant.name,
        rank=0,
        changes=[*variant.changes, *["buffers sized anew"] * bool(what_if.resize)],
        sweep=swept or None,
        buffer_capital=math.fsum(outcome.capital for outcome in row),
        lines=lines,
    )
