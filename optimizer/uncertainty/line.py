"""One line as installed and some changes to it, under the same draws of its failure data."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from evaluators.models import measure_together
from evaluators.protocol import Floats
from optimizer.calibration.observed import Cause, Explanation, explanations
from optimizer.studies.returns import Returns, returns
from optimizer.uncertainty.designs import Design, LineDraws, Plausible, gained
from optimizer.uncertainty.sources import Source, sources
from optimizer.uncertainty.truths import LEVEL, scores
from scenarios.what_ifs.paths import Target

_CI95 = 1.96  # standard errors in a simulation's interval
_AS_GOOD_AS_EQUAL = 0.005  # no model is nearer than this to its plant, however long the log
_PURPOSE = 711


class Change(NamedTuple):
    """New sizes, or a what-if. `stated` are the fields to which it gives values of its own."""

    design: Design
    returns: Returns
    stated: Sequence[Target] = ()


class Case(NamedTuple):
    """A change's returns, and how far each draw's are from them, before the simulation's noise."""

    returns: Returns
    gain: Floats
    cash: Floats  # a year


class Changed(NamedTuple):
    is_none: bool  # the line stays as it is
    throughput: tuple[float, float]
    modelled: Case
    readings: dict[Cause, Case]  # under each explanation of the plant's own throughput
    of_gain: list[Source]
    of_cash: list[Source]


class Examined(NamedTuple):
    throughput: tuple[float, float]  # as installed
    of_throughput: list[Source]
    counted: list[bool]  # for each figure, whether its stops are known
    agrees: bool | None  # with `observed`
    explanations: list[Explanation]
    changes: list[Changed]


def examine(installed: Design, changes: Sequence[Change], draws: LineDraws) -> Examined:
    old = draws.plausible(installed)
    (low, high), observed = _throughput(installed, old), installed.job.line.observed
    agrees, explained = None, []
    if observed is not None:
        agrees = low <= observed <= high or abs(observed / installed.throughput - 1) <= _AS_GOOD_AS_EQUAL
        explained = [] if agrees else explanations(installed.job, installed.throughput, observed)
    readings = {each.cause: _under(each, installed, changes, draws) for each in explained}
    changed = []
    for k, change in enumerate(changes):
        new = (
            old if _is_installed(change.design, installed) else draws.plausible(change.design, change.stated)
        )
        earning = _worth(change.design, new) * new.effects - _worth(installed, old) * old.effects
        changed.append(
            Changed(
                new is old,
                _throughput(change.design, new),
                _case(change, new, installed, old),
                {cause: cases[k] for cause, cases in readings.items()},
                sources(draws, installed, new.effects - old.effects),
                sources(draws, installed, earning),
            )
        )
    counted = [figure.stops is not None for figure in draws.figures.listed]
    return Examined((low, high), sources(draws, installed, old.effects), counted, agrees, explained, changed)


def interval(draws: Floats, estimate: float) -> tuple[float, float]:
    """The middle `LEVEL` of the draws, widened to hold the estimate if they all lean one way.

    The k-th of n draws has k / (n + 1) of the distribution below it, on average.
    """
    ordered = np.sort(draws)
    ranks = (len(ordered) + 1) * (0.5 + np.array([-LEVEL, LEVEL]) / 2) - 1
    low, high = np.interp(ranks, np.arange(len(ordered)), ordered)
    return min(float(low), estimate), max(float(high), estimate)


def deviation(ci95: float | None) -> float:
    """The standard error behind a simulation's interval."""
    return (ci95 or 0.0) / _CI95


def _is_installed(design: Design, installed: Design) -> bool:
    return design.job.line is installed.job.line and np.array_equal(design.sizes, installed.sizes)


def _throughput(design: Design, plausible: Plausible) -> tuple[float, float]:
    noise = deviation(design.measured.performance.ci95) * scores(len(plausible.throughput))
    possible = np.clip(design.throughput + plausible.throughput + noise, 0, design.job.bounds.nominal)
    return interval(possible, design.throughput)


def _case(change: Change, new: Plausible, installed: Design, old: Plausible) -> Case:
    if new is old:
        return Case(change.returns, 0 * old.throughput, 0 * old.throughput)
    gain = gained(installed, old, change.design, new)
    cash = _cash(change.design, new._replace(throughput=old.throughput + gain)) - _cash(installed, old)
    return Case(change.returns, gain, cash)


def _cash(design: Design, plausible: Plausible) -> Floats:
    """Each draw's cash less the measured. Demand can limit either."""
    if (money := design.job.money) is None:
        return 0 * plausible.throughput
    drawn = money.cash(design.throughput + plausible.throughput, plausible.holding)
    return drawn - money.cash(design.throughput, 0.0)


def _worth(design: Design, plausible: Plausible) -> float:
    """Of one more unit of throughput, on average: nothing in the draws that meet the demand."""
    money = design.job.money
    return (
        money.value * float(np.mean(design.throughput + plausible.throughput < money.demand))
        if money
        else 0.0
    )


def _under(
    explanation: Explanation, installed: Design, changes: Sequence[Change], draws: LineDraws
) -> list[Case]:
    """Each change, measured anew on the line as `explanation` has it. Unchanged designs share one run."""
    if not changes:
        return []
    fresh = [k for k, change in enumerate(changes) if not _is_installed(change.design, installed)]
    designs = [installed, *(changes[k].design for k in fresh)]
    jobs = [explanation.applied(design.job) for design in designs]
    runs = [(job.models, design.sizes) for job, design in zip(jobs, designs, strict=True)]
    base, *others = (
        Design(job, sizes, measured)
        for job, (_, sizes), measured in zip(jobs, runs, measure_together(runs, _PURPOSE), strict=True)
    )
    old, measured, cases = draws.plausible(base), dict(zip(fresh, others, strict=True)), []
    for k, change in enumerate(changes):
        design = measured.get(k, base)
        returned = returns(
            design.job, design.measured, base.measured, change.returns.capital, before=base.job
        )
        new = old if design is base else draws.plausible(design, change.stated)
        cases.append(_case(Change(design, returned), new, base, old))
    return cases
