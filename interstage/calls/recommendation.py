"""One line's recommendation in full: its gain, its money, and how sure it is."""

from evaluators.capacity import capacity
from interstage.calls.line_results import buffers_and_pallets, described, investment
from interstage.options import SizeOptions
from interstage.results.sizing import (
    Marginal,
    MarginalStep,
    SensitivityCase,
    SizedBuffer,
    SizedLine,
    SizedLoop,
)
from optimizer.goals import Goal, Profit
from optimizer.job import Job
from optimizer.line.sizing import Sizing
from optimizer.problem import Step
from optimizer.searches.marginal import threshold
from optimizer.studies import sensitivity
from optimizer.studies.returns import Returns, profit, returns
from optimizer.watch import Watch


def recommendation(
    goal: Goal, sizing: Sizing, options: SizeOptions, watch: Watch
) -> tuple[SizedLine, Returns]:
    job, capitals = goal.job, goal.job.space.capitals(sizing.sizes)
    capital = float(capitals.sum())
    gained = returns(job, sizing.measured, sizing.baseline, capital, paired=sizing.paired)
    line = described(job, sizing.sizes, sizing.measured, capital, bottleneck=options.bottleneck)
    cases, ranges = [], [(None, None)] * len(capitals)
    if options.sensitivity and not watch.stopped:
        cases = [_case(goal, case, capital) for case in sensitivity.cases(goal, sizing)]
    if options.sensitivity and isinstance(goal, Profit) and len(capitals) and not watch.stopped:
        ranges = sensitivity.ranges(goal, sizing).tolist()
    chosen = [
        {"installed": installed, "capital": spent, "low": low, "high": high}
        for installed, spent, (low, high) in zip(job.space.installed, capitals, ranges, strict=True)
    ]
    flows = line.throughput * capacity(job.line).passed
    buffers = [
        SizedBuffer(
            **dict(found),
            **chosen[j],
            installed_length=given.length(given.size),
            flow_time=found.size / flows[j],
        )
        for j, (found, given) in enumerate(zip(line.buffers, job.line.buffers, strict=True))
    ]
    loops = [SizedLoop(**dict(found), **chosen[j]) for j, found in enumerate(line.loops, len(buffers))]
    steps = [_step(job, step) for step in sizing.steps]
    sized = SizedLine(
        **dict(line) | {"buffers": buffers, "loops": loops},
        **investment(gained),
        optimality=sizing.optimality,
        marginal=Marginal(c=threshold(job), steps=steps) if steps else None,
        sensitivity=cases or None,
    )
    return sized, gained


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
