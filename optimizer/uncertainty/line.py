"""One line as installed and some changes to it, under the same draws of its failure data."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from evaluators.models import measure_together
from evaluators.protocol import Floats
from optimizer.calibration.observed import Cause, GapExplanation, explanations
from optimizer.calibration.waits import ModelledWaits, modelled_waits
from optimizer.studies.returns import Returns, returns
from optimizer.uncertainty.designs import DesignErrors, LineDraws, MeasuredLine, gain_errors
from optimizer.uncertainty.sources import VarianceSource, sources
from optimizer.uncertainty.truths import LEVEL, normal_scores
from scenarios.what_ifs.paths import ScenarioField

_STANDARD_ERRORS = 1.96  # in the half-width of a simulation's 95% interval
_AS_GOOD_AS_EQUAL = 0.005  # No model is nearer than this to its plant, however long the log.
_PURPOSE = 711  # of the random numbers


class Change(NamedTuple):
    """A proposed change to a line: new sizes, or a what-if."""

    design: MeasuredLine
    returns: Returns
    stated: Sequence[ScenarioField] = ()  # the fields to which a what-if gives values of its own


class ReturnErrors(NamedTuple):
    """A change's measured returns, and how far each draw's are from them, before the simulation's noise."""

    returns: Returns
    gain: Floats  # (draws,): in throughput
    cash: Floats  # (draws,): in a year's cash


class ExaminedChange(NamedTuple):
    """How sure the returns of one change to one line are."""

    is_none: bool  # whether the line stays as it is
    beyond_the_log: bool  # whether it takes away room, and so lets through stops that the log has not seen
    throughput: tuple[float, float]  # the range of the changed line's
    modelled: ReturnErrors  # on the line as the user described it
    explained: dict[Cause, ReturnErrors]  # under each explanation of the plant's own throughput
    of_gain: list[VarianceSource]  # the sources of uncertainty in the gain in throughput
    of_cash: list[VarianceSource]  # and those in the gain in cash


class ExaminedLine(NamedTuple):
    """How sure the figures of one line are, as installed and after each change."""

    throughput: tuple[float, float]  # the range of the installed line's
    of_throughput: list[VarianceSource]  # the sources of uncertainty in it
    counted: list[bool]  # for each figure, whether the number of its stops is known
    agrees: bool | None  # with the line's `observed` throughput, if it has one
    explanations: list[GapExplanation]  # of the gap, if it does not agree
    waits: ModelledWaits | None  # if the plant's were logged
    changes: list[ExaminedChange]

    @property
    def waits_differ(self) -> bool:
        return self.waits is not None and not self.waits.worst.agrees


def examine(installed: MeasuredLine, changes: Sequence[Change], draws: LineDraws) -> ExaminedLine:
    """Find the ranges of a line's throughput and of each change's returns, and check the model against the plant."""
    old = draws.errors(installed)
    low, high = _throughput_range(installed, old)

    observed = installed.job.line.observed
    agrees = None
    explained_by = []
    if observed is not None:
        agrees = low <= observed <= high or abs(observed / installed.throughput - 1) <= _AS_GOOD_AS_EQUAL
        if not agrees:
            explained_by = explanations(installed.job, installed.throughput, observed)
    by_cause = {each.cause: _under_explanation(each, installed, changes, draws) for each in explained_by}

    examined_changes = []
    for k, change in enumerate(changes):
        explained = {cause: of_changes[k] for cause, of_changes in by_cause.items()}
        examined_changes.append(_examine_change(change, installed, old, explained, draws))
    return ExaminedLine(
        throughput=(low, high),
        of_throughput=sources(draws, installed, old.effects),
        counted=[figure.stops is not None for figure in draws.figures.listed],
        agrees=agrees,
        explanations=explained_by,
        waits=modelled_waits(installed.job, installed.measured.performance),
        changes=examined_changes,
    )


def interval(draws: Floats, estimate: float) -> tuple[float, float]:
    """Return the middle `LEVEL` of the draws, widened to hold the estimate if they all lean one way.

    The k-th of n draws has k / (n + 1) of the distribution below it, on average.
    """
    ordered = np.sort(draws)
    shares_below = 0.5 + np.array([-LEVEL, LEVEL]) / 2
    positions = (len(ordered) + 1) * shares_below - 1
    low, high = np.interp(positions, np.arange(len(ordered)), ordered)
    return min(float(low), estimate), max(float(high), estimate)


def deviation(ci95: float | None) -> float:
    """Return the standard error behind a simulation's interval. A formula has neither."""
    return (ci95 or 0.0) / _STANDARD_ERRORS


def _examine_change(
    change: Change,
    installed: MeasuredLine,
    old: DesignErrors,
    explained: dict[Cause, ReturnErrors],
    draws: LineDraws,
) -> ExaminedChange:
    is_none = _is_installed(change.design, installed)
    if is_none:
        new = old
        modelled = _without_errors(change.returns, draws)
    else:
        new = draws.errors(change.design, change.stated)
        modelled = _return_errors(change.returns, installed, old, change.design, new, draws)
    new_cash_effects = _value_of_throughput(change.design, new) * new.effects
    old_cash_effects = _value_of_throughput(installed, old) * old.effects
    return ExaminedChange(
        is_none=is_none,
        beyond_the_log=_takes_away_room(change.design, installed) and bool(draws.unseen.any()),
        throughput=_throughput_range(change.design, new),
        modelled=modelled,
        explained=explained,
        of_gain=sources(draws, installed, new.effects - old.effects),
        of_cash=sources(draws, installed, new_cash_effects - old_cash_effects),
    )


def _under_explanation(
    explanation: GapExplanation, installed: MeasuredLine, changes: Sequence[Change], draws: LineDraws
) -> list[ReturnErrors]:
    """Measure each change anew, on the line as `explanation` has it."""
    if not changes:
        return []
    real_changes = {
        k: each.design for k, each in enumerate(changes) if not _is_installed(each.design, installed)
    }
    before, *afters = _measure_explained(explanation, [installed, *real_changes.values()])
    after_change = dict(zip(real_changes, afters, strict=True))
    old = draws.errors(before)

    found = []
    for k, change in enumerate(changes):
        after = after_change.get(k, before)
        returned = returns(
            after.job, after.measured, before.measured, change.returns.capital, before=before.job
        )
        if k in real_changes:
            new = draws.errors(after, change.stated)
            found.append(_return_errors(returned, before, old, after, new, draws))
        else:
            found.append(_without_errors(returned, draws))
    return found


def _measure_explained(explanation: GapExplanation, designs: list[MeasuredLine]) -> list[MeasuredLine]:
    """Apply the explanation to each design's line, and measure them all on common random numbers."""
    explained = [(explanation.applied(design.job), design.sizes) for design in designs]
    measurements = measure_together([(job.models, sizes) for job, sizes in explained], _PURPOSE)
    return [
        MeasuredLine(job, sizes, measured)
        for (job, sizes), measured in zip(explained, measurements, strict=True)
    ]


def _is_installed(design: MeasuredLine, installed: MeasuredLine) -> bool:
    return design.job.line is installed.job.line and np.array_equal(design.sizes, installed.sizes)


def _takes_away_room(design: MeasuredLine, installed: MeasuredLine) -> bool:
    buffers = len(installed.job.line.buffers)
    return bool((design.sizes[:buffers] < installed.sizes[:buffers]).any())


def _throughput_range(design: MeasuredLine, errors: DesignErrors) -> tuple[float, float]:
    """Return the range of a design's throughput, from both the data's errors and the simulation's noise."""
    noise = deviation(design.measured.performance.ci95) * normal_scores(len(errors.throughput))
    possible = np.clip(
        design.throughput + errors.throughput + noise, 0, design.job.bounds.ceiling_without_stops
    )
    return interval(possible, design.throughput)


def _without_errors(measured: Returns, draws: LineDraws) -> ReturnErrors:
    """Return the errors of a change that leaves the line as it is: none, whatever the data."""
    return ReturnErrors(measured, gain=np.zeros(draws.factors.count), cash=np.zeros(draws.factors.count))


def _return_errors(
    measured: Returns,
    before: MeasuredLine,
    old: DesignErrors,
    after: MeasuredLine,
    new: DesignErrors,
    draws: LineDraws,
) -> ReturnErrors:
    gain = gain_errors(before, old, after, new) + measured.gain * draws.unseen
    cash_after = _cash_errors(after, old.throughput + gain, new.holding)
    cash_before = _cash_errors(before, old.throughput, old.holding)
    return ReturnErrors(measured, gain, cash_after - cash_before)


def _cash_errors(design: MeasuredLine, throughput_errors: Floats, holding_errors: Floats) -> Floats:
    """Return each draw's yearly cash less the measured cash. Demand can limit either."""
    money = design.job.money
    if money is None:
        return np.zeros_like(throughput_errors)
    drawn = money.cash(design.throughput + throughput_errors, holding_errors)
    return drawn - money.cash(design.throughput, 0.0)


def _value_of_throughput(design: MeasuredLine, errors: DesignErrors) -> float:
    """Return what one more unit of throughput earns in a year, on average over the draws.

    It earns nothing in the draws that meet the demand.
    """
    money = design.job.money
    if money is None:
        return 0.0
    share_below_demand = float(np.mean(design.throughput + errors.throughput < money.demand))
    return money.value * share_below_demand
