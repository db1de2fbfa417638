"""Adds to a result its ranges, its verdict and the check against the plant."""

import math
from collections.abc import Sequence
from typing import Any, TypeVar

from interstage.calls.fields.logged import waits_check, with_logged_figures
from interstage.calls.session import Session
from interstage.results import uncertainty as results
from interstage.results.base import replaced
from interstage.results.comparison import CompareResult, WhatIfResult
from interstage.results.evaluation import EvaluateResult, LineResult
from interstage.results.sizing import SizeResult
from interstage.results.tradeoff import Point, TradeoffResult
from optimizer.uncertainty.designs import LineDraws, MeasuredLine, draw_count
from optimizer.uncertainty.line import Change, ExaminedChange, ExaminedLine, deviation, examine
from optimizer.uncertainty.plant import ReturnDraws, over_plant
from optimizer.uncertainty.sources import VarianceSource, hours_to_halve
from optimizer.uncertainty.truths import LEVEL
from optimizer.watch import Watch

_EVEN_CHANCE = 0.5  # of a profit, below which a change does not pay
_STAGE_START = 0.98  # the share of the progress bar at which this work begins
_LEAST_SHARE = 0.001  # of the variance, for a source to be listed
_STOP_DECIMALS = 6  # so that rounding error does not add a stop when a count is rounded up

_AsInstalled = TypeVar("_AsInstalled", EvaluateResult, CompareResult)
_Proposal = TypeVar("_Proposal", SizeResult, WhatIfResult, Point)
_WithBaseline = TypeVar("_WithBaseline", SizeResult, TradeoffResult)


class DataRanges:
    """How far the error in the failure data may move the installed lines, and some changes to them.

    All of them meet the same draws of the failure data. Each of `changes` has an entry for every line.
    """

    def __init__(
        self,
        work: Session,
        assumed_spread: float,
        installed: Sequence[MeasuredLine],
        changes: Sequence[Sequence[Change]] = (),
    ) -> None:
        self._installed = installed
        self._assumed_spread = assumed_spread
        self._time_unit = work.scenario.time_unit
        draws = draw_count(work.line_jobs)
        tasks = []
        for index, design in enumerate(installed):
            line_changes = [change[index] for change in changes]
            tasks.append((index, design, line_changes, assumed_spread, draws))
        watch = work.watch.part(_STAGE_START, 1)
        self._lines: list[ExaminedLine] = work.workers.each(
            _examine_line, tasks, watch, "Allowing for the data"
        )

    def evaluation(self, result: _AsInstalled, *, with_sources: bool = False) -> _AsInstalled:
        """Add the ranges, and what the plant recorded, to a result whose `lines` are as installed."""
        lines = [self._installed_line(index, line, with_sources) for index, line in enumerate(result.lines)]
        return replaced(result, lines=lines, warnings=[*self._warnings(), *result.warnings])

    def sizing(self, result: SizeResult) -> SizeResult:
        """Add the ranges to a sizing, whose recommendation is the only change."""
        return self.with_baseline(self.judged(0, result))

    def with_baseline(self, result: _WithBaseline) -> _WithBaseline:
        """Add the ranges to a result's `baseline`, and warn of each line that its model does not reproduce."""
        warnings = [*self._warnings(), *result.warnings]
        return replaced(result, baseline=self.evaluation(result.baseline), warnings=warnings)

    def judged(self, change_index: int, result: _Proposal) -> _Proposal:
        """Add the verdict and the ranges to the result of one of the changes."""
        changes = [line.changes[change_index] for line in self._lines]
        drawn, drawn_by_explanation, sources, other_variance = over_plant(changes)
        changes_nothing = not result.capital and all(change.is_none for change in changes)
        readings = []
        if not changes_nothing:
            readings = [_reading(gap, each) for gap, each in drawn_by_explanation.items()]
        uncertainty = results.Uncertainty(
            **self._basis_fields(self._lines, sources, other_variance),
            gain=drawn.gain_range,
            profit_gain=drawn.profit_range,
            payback=drawn.payback_range,
            chance_it_pays=drawn.chance_it_pays,
            readings=readings,
        )
        lines = [
            replaced(line, throughput_range=changes[index].throughput, **self._checks(index))
            for index, line in enumerate(result.lines)
        ]
        verdict = self._verdict(drawn.chance_it_pays, changes_nothing, changes)
        return replaced(result, verdict=verdict, uncertainty=uncertainty, lines=lines)

    def _warnings(self) -> list[str]:
        warnings = []
        for design, line in zip(self._installed, self._lines, strict=True):
            name = design.job.line.name
            if line.agrees is False:
                warnings.append(_disagreement(design, line, self._time_unit))
            if line.waits_differ:
                warnings.append(
                    f"The model does not wait as line '{name}' does in its log. Check the rates and what the buffers "
                    "hold, and whether stations also wait for things that the model lacks, such as material or orders."
                )
            if any(change.beyond_the_log for change in line.changes):
                warnings.append(
                    f"A buffer of line '{name}' is made smaller, which its log cannot judge. It may cost far more "
                    "output than is shown."
                )
        return warnings

    def _installed_line(self, index: int, result: LineResult, with_sources: bool) -> LineResult:
        line = self._lines[index]
        result = with_logged_figures(result, self._installed[index].job.line, line.waits)
        result = replaced(result, throughput_range=line.throughput, **self._checks(index))
        if not with_sources:
            return result
        noise_variance = deviation(result.ci95) ** 2
        basis = self._basis_fields([line], line.of_throughput, noise_variance)
        return replaced(result, throughput_doubt=results.Doubt(**basis))

    def _verdict(
        self, chance: float | None, changes_nothing: bool, changes: Sequence[ExaminedChange]
    ) -> results.Verdict | None:
        if chance is None:
            return None
        if changes_nothing:
            return "keep"
        if chance < _EVEN_CHANCE:
            return "does_not_pay"
        # Nothing surely pays on a model that is at odds with its plant for no reason that can be found.
        unexplained = any(
            (line.agrees is False and not line.explanations) or line.waits_differ for line in self._lines
        )
        beyond_the_log = any(change.beyond_the_log for change in changes)
        if chance < results.LEAST_CHANCE_TO_PAY or unexplained or beyond_the_log:
            return "doubtful"
        return "pays"

    def _basis_fields(
        self, lines: Sequence[ExaminedLine], sources: list[VarianceSource], other_variance: float
    ) -> dict[str, Any]:
        """Return the fields that say what a range rests on. `other_variance` is what no source accounts for."""
        has_stop_count: list[bool] = []
        for line in lines:
            has_stop_count += line.counted
        if not any(has_stop_count):
            basis = "assumed"
        elif all(has_stop_count):
            basis = "logged"
        else:
            basis = "mixed"
        assumed_spread = None
        if not all(has_stop_count):
            assumed_spread = self._assumed_spread

        variance = math.fsum(source.variance for source in sources) + other_variance
        listed = [source for source in sources if source.variance >= _LEAST_SHARE * variance]
        listed.sort(key=lambda source: -source.variance)
        return {
            "basis": basis,
            "level": LEVEL,
            "assumed_spread": assumed_spread,
            "sources": [_variance_source(source, variance) for source in listed],
            "more_hours": hours_to_halve(sources, other_variance),
        }

    def _checks(self, index: int) -> dict[str, Any]:
        """Return the fields of a line's result that set its model, as installed, beside its plant."""
        return {"observed": self._observed(index), "waits": waits_check(self._lines[index].waits)}

    def _observed(self, index: int) -> results.Observed | None:
        line = self._lines[index]
        design = self._installed[index]
        observed = design.job.line.observed
        if observed is None:
            return None
        return results.Observed(
            throughput=observed,
            modelled=design.throughput,
            difference=observed / design.throughput - 1,
            agrees=bool(line.agrees),
            explanations=[results.Explanation(**each._asdict()) for each in line.explanations],
        )


def _examine_line(
    index: int,
    installed: MeasuredLine,
    changes: Sequence[Change],
    assumed_spread: float,
    draws: int,
    watch: Watch,
) -> ExaminedLine:
    return examine(installed, changes, LineDraws(installed.job, index, assumed_spread, draws))


def _variance_source(source: VarianceSource, whole_variance: float) -> results.DoubtSource:
    stops = None
    if source.stops is not None:
        stops = max(round(source.stops), 1)
    return results.DoubtSource(
        line=source.line,
        station=source.station,
        mode=source.mode,
        field=source.field,
        share=source.variance / whole_variance,
        stops=stops,
        more_stops=math.ceil(round(source.more_stops, _STOP_DECIMALS)),
        more_hours=source.more_stops / source.frequency,
    )


def _reading(gap: results.Cause, drawn: ReturnDraws) -> results.Reading:
    returns = drawn.returns
    return results.Reading(
        cause=gap,
        gain=returns.gain,
        profit_gain=returns.profit_gain,
        payback=returns.payback,
        chance_it_pays=drawn.chance_it_pays,
    )


def _disagreement(design: MeasuredLine, examined: ExaminedLine, time_unit: str) -> str:
    """Word the warning that a line's model does not reproduce its observed throughput."""
    if examined.explanations:
        advice = "Check its rates, and whether its failure data hold every stop."
    else:
        advice = (
            "Neither stops nor speed can explain that. "
            "Check the unit of observed, and that it is for running hours."
        )
    line = design.job.line
    return (
        f"The model does not reproduce line '{line.name}': it makes {design.throughput:.4g}/{time_unit} as "
        f"installed, and {line.observed:.4g}/{time_unit} was observed. {advice}"
    )
