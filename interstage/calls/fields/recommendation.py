"""One line's recommendation in full: its gain, its money, and how sure it is."""

import math
from collections.abc import Sequence
from typing import Any

from evaluators.protocol import Floats
from interstage.calls.fields.lines import buffers_and_pallets, described, investment
from interstage.options import SizeOptions
from interstage.results.sizing import (
    Marginal,
    MarginalStep,
    Option,
    SensitivityCase,
    SizedBuffer,
    SizedLine,
    SizedLoop,
)
from optimizer.goals import Goal, Profit
from optimizer.job import Job
from optimizer.line.remarks import demand_limits, flow_times, limits
from optimizer.line.sizing import Sizing
from optimizer.problem import Step
from optimizer.searches.marginal import threshold
from optimizer.studies import sensitivity
from optimizer.studies.alternatives import Alternative
from optimizer.studies.returns import Returns, over_installed, profit, returns
from optimizer.watch import Watch


def recommendation(
    goal: Goal, sizing: Sizing, options: SizeOptions, watch: Watch
) -> tuple[SizedLine, Returns]:
    job, sizes = goal.job, sizing.sizes
    gained = over_installed(job, sizes, sizing.measured, sizing.baseline, paired=sizing.paired)
    line = described(job, sizes, sizing.measured, gained.capital, bottleneck=options.bottleneck)
    cases, ranges = [], None
    if options.sensitivity and not watch.stopped:
        cases = [_case(goal, case, gained.capital) for case in sensitivity.cases(goal, sizing)]
    if options.sensitivity and isinstance(goal, Profit) and len(sizes) and not watch.stopped:
        ranges = sensitivity.ranges(goal, sizing, gained.profit_gain or 0.0)
    chosen, times = _chosen(job, sizes, ranges), flow_times(job, sizes, line.throughput)
    buffers = [
        SizedBuffer(**dict(found), **chosen[j], installed_length=given.length(given.size), flow_time=times[j])
        for j, (found, given) in enumerate(zip(line.buffers, job.line.buffers, strict=True))
    ]
    loops = [SizedLoop(**dict(found), **chosen[j]) for j, found in enumerate(line.loops, len(buffers))]
    steps = [_step(job, step) for step in sizing.steps]
    sized = SizedLine(
        **dict(line) | {"buffers": buffers, "loops": loops},
        **investment(gained),
        demand_limits=demand_limits(job, sizing.measured.performance),
        optimality=sizing.optimality,
        marginal=Marginal(c=threshold(job), steps=steps) if steps else None,
        sensitivity=cases or None,
    )
    return sized, gained


def option(jobs: Sequence[Job], alternative: Alternative) -> Option:
    designs = [buffers_and_pallets(job, sizes) for job, sizes in zip(jobs, alternative.sizes, strict=True)]
    return Option(
        **investment(alternative.returns),
        throughput=math.fsum(each.performance.throughput for each in alternative.measured),
        total=math.fsum(job.space.storage(sizes) for job, sizes in zip(jobs, alternative.sizes, strict=True)),
        sizes=[buffers for buffers, _ in designs],
        pallets=[pallets for _, pallets in designs],
    )


def _chosen(job: Job, sizes: Floats, ranges: sensitivity.Ranges | None) -> list[dict[str, Any]]:
    """The fields of a `Chosen`, for each variable."""
    capitals = job.space.capitals(sizes)
    return [
        {
            "installed": job.space.installed[j],
            "capital": capitals[j],
            "limit": limit,
            "low": ranges.near_best[j, 0] if ranges else None,
            "high": ranges.near_best[j, 1] if ranges else None,
            "good_range": ranges.good[j].tolist() if ranges and ranges.good is not None else None,
        }
        for j, limit in enumerate(limits(job, sizes))
    ]


def _step(job: Job, step: Step) -> MarginalStep:
    sizes, pallets = buffers_and_pallets(job, step.sizes)
    return MarginalStep(**step._asdict() | {"sizes": sizes, "pallets": pallets})


def _case(goal: Goal, case: sensitivity.Case, capital: float) -> SensitivityCase:
    gained = returns(goal.job, case.measured, case.baseline, capital)
    return SensitivityCase(
        field=case.field,
        factor=case.factor,
        throughput=case.measured.performance.throughput,
        ci95=case.measured.performance.ci95,
        gain=gained.gain,
        gain_ci95=gained.gain_ci95,
        profit=profit(goal.job, case.measured, capital)[0],
        profit_gain=gained.profit_gain,
        profit_gain_ci95=gained.profit_gain_ci95,
        regret=case.regret,
    )
