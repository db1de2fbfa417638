"""One line's recommendation in full: its gain, its money, and how sure it is."""

from interstage.calls.line_results import described, investment
from interstage.options import SizeOptions
from interstage.results.sizing import Marginal, MarginalStep, SensitivityCase, SizedBuffer, SizedLine
from optimizer.goals import Goal, Profit
from optimizer.line.sizing import Sizing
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
    buffers = [
        SizedBuffer(**dict(buffer), installed=installed, capital=spent, low=low, high=high)
        for buffer, installed, spent, (low, high) in zip(
            line.buffers, job.line.installed, capitals, ranges, strict=True
        )
    ]
    steps = [MarginalStep(**step._asdict() | {"sizes": step.sizes.tolist()}) for step in sizing.steps]
    sized = SizedLine(
        **dict(line) | {"buffers": buffers},
        **investment(gained),
        optimality=sizing.optimality,
        marginal=Marginal(c=threshold(job), steps=steps) if steps else None,
        sensitivity=cases or None,
    )
    return sized, gained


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
