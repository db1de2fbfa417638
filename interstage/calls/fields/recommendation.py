"""Fills in one line's recommendation: its gain, its money, and how sure it is."""

import math
from collections.abc import Sequence
from typing import Any

from evaluators.protocol import Floats
from interstage.calls.fields.lines import buffers_and_pallets, investment_fields, line_result
from interstage.options import SizeOptions
from interstage.results.evaluation import LineResult
from interstage.results.sizing import (
    Marginal,
    MarginalStep,
    Option,
    SensitivityCase,
    SizedBuffer,
    SizedLine,
    SizedLoop,
)
from optimizer.goals import Goal
from optimizer.job import Job
from optimizer.line.remarks import demand_limits, flow_times, limits
from optimizer.line.sizing import Sizing
from optimizer.problem import BestSplit
from optimizer.searches.marginal import threshold
from optimizer.studies import sensitivity, size_ranges
from optimizer.studies.alternatives import Alternative
from optimizer.studies.returns import Returns, over_installed, profit, returns
from optimizer.watch import Watch


def recommendation(
    goal: Goal, sizing: Sizing, options: SizeOptions, watch: Watch
) -> tuple[SizedLine, Returns]:
    """Describe the design that was chosen for a line, and return with it what it gains over the installed one."""
    job = goal.job
    sizes = sizing.sizes
    gained = over_installed(job, sizes, sizing.measured, sizing.baseline, paired=sizing.paired)
    line = line_result(job, sizes, sizing.measured, gained.capital, bottleneck=options.bottleneck)

    cases = []
    ranges = None
    if options.sensitivity and not watch.stopped:
        cases = [_case(goal, case, gained.capital) for case in sensitivity.cases(goal, sizing)]
        if goal.maximises_profit and len(sizes) and not watch.stopped:
            ranges = size_ranges.ranges(goal, sizing, gained.profit_gain or 0.0)
    marginal = None
    if sizing.steps:
        marginal = Marginal(c=threshold(job), steps=[_step(job, step) for step in sizing.steps])

    chosen = _chosen_fields(job, sizes, ranges)
    line_fields = dict(line)
    line_fields["buffers"] = _sized_buffers(job, sizes, line, chosen)
    line_fields["loops"] = [
        SizedLoop(**dict(loop), **chosen[variable])
        for variable, loop in enumerate(line.loops, start=len(line.buffers))
    ]
    sized = SizedLine(
        **line_fields,
        **investment_fields(gained),
        demand_limits=demand_limits(job, sizing.measured.performance),
        optimality=sizing.optimality,
        marginal=marginal,
        sensitivity=cases or None,
    )
    return sized, gained


def option(line_jobs: Sequence[Job], alternative: Alternative) -> Option:
    """Describe another design of the plant than the recommended one."""
    storages = []
    buffer_sizes = []
    loop_pallets = []
    for job, sizes in zip(line_jobs, alternative.sizes, strict=True):
        buffers, pallets = buffers_and_pallets(job, sizes)
        storages.append(job.space.storage(sizes))
        buffer_sizes.append(buffers)
        loop_pallets.append(pallets)
    return Option(
        **investment_fields(alternative.returns),
        throughput=math.fsum(each.performance.throughput for each in alternative.measured),
        total=math.fsum(storages),
        sizes=buffer_sizes,
        pallets=loop_pallets,
    )


def _chosen_fields(job: Job, sizes: Floats, ranges: size_ranges.SizeRanges | None) -> list[dict[str, Any]]:
    """Return the fields of a `Chosen` for each buffer, and then for each loop."""
    capitals = job.space.capitals(sizes)
    chosen = []
    for variable, limit in enumerate(limits(job, sizes)):
        fields = {"installed": job.space.installed[variable], "capital": capitals[variable], "limit": limit}
        if ranges:
            fields["low"] = ranges.near_best[variable, 0]
            fields["high"] = ranges.near_best[variable, 1]
            if ranges.good is not None:
                fields["good_range"] = ranges.good[variable].tolist()
        chosen.append(fields)
    return chosen


def _sized_buffers(
    job: Job, sizes: Floats, line: LineResult, chosen: list[dict[str, Any]]
) -> list[SizedBuffer]:
    times = flow_times(job, sizes, line.throughput)
    return [
        SizedBuffer(
            **dict(line.buffers[index]),
            **chosen[index],
            installed_length=installed.length(installed.size),
            flow_time=None if installed.unlimited else times[index],
        )
        for index, installed in enumerate(job.line.buffers)
    ]


def _step(job: Job, step: BestSplit) -> MarginalStep:
    sizes, pallets = buffers_and_pallets(job, step.sizes)
    fields = step._asdict() | {"sizes": sizes, "pallets": pallets}
    return MarginalStep(**fields)


def _case(goal: Goal, case: sensitivity.Case, capital: float) -> SensitivityCase:
    gained = returns(goal.job, case.measured, case.baseline, capital)
    yearly_profit, _ = profit(goal.job, case.measured, capital)
    return SensitivityCase(
        field=case.field,
        factor=case.factor,
        throughput=case.measured.performance.throughput,
        ci95=case.measured.performance.ci95,
        gain=gained.gain,
        gain_ci95=gained.gain_ci95,
        profit=yearly_profit,
        profit_gain=gained.profit_gain,
        profit_gain_ci95=gained.profit_gain_ci95,
        regret=case.regret,
    )
