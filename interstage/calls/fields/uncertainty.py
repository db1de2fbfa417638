"""Results with their ranges, their verdicts and the check against the plant."""

import math
from collections.abc import Sequence
from typing import Any, TypeVar

from interstage.calls.session import Session
from interstage.results import uncertainty as results
from interstage.results.comparison import CompareResult, WhatIfResult
from interstage.results.evaluation import EvaluateResult, LineResult, StationResult
from interstage.results.sizing import SizeResult
from optimizer.uncertainty.designs import Design, LineDraws, draw_count
from optimizer.uncertainty.line import Change, Examined, deviation, examine
from optimizer.uncertainty.plant import Drawn, summed
from optimizer.uncertainty.sources import Source, hours_to_halve
from optimizer.uncertainty.truths import LEVEL
from optimizer.watch import Watch
from scenarios.model.fleet import fleet
from scenarios.model.scenario import Line
from scenarios.model.stations import Station

_PAYS, _EVEN = 0.9, 0.5  # chances of a profit that divide the verdicts
_LAST_PART = 0.98  # of a call's progress, at which this work begins
_LEAST_SHARE = 0.001  # of the variance, for a source to be listed

Answer = TypeVar("Answer", EvaluateResult, CompareResult)
Proposal = TypeVar("Proposal", SizeResult, WhatIfResult)


class Ranges:
    """The lines as installed and some changes to them, which all meet the same draws of the failure data.

    Each of `changes` has an entry for every line.
    """

    def __init__(
        self,
        work: Session,
        spread: float,
        installed: Sequence[Design],
        changes: Sequence[Sequence[Change]] = (),
    ) -> None:
        count, watch = draw_count(work.jobs), work.watch.part(_LAST_PART, 1)
        tasks = [(n, line, [each[n] for each in changes], spread, count) for n, line in enumerate(installed)]
        self._lines: list[Examined] = work.workers.each(_examined, tasks, watch, "Allowing for the data")
        self._installed, self._spread, self._unit = installed, spread, work.scenario.time_unit

    def evaluation(self, result: Answer, *, with_doubt: bool = False) -> Answer:
        """A result whose `lines` are as installed, with their ranges and with what the plant recorded."""
        lines = [self._as_installed(n, line, with_doubt) for n, line in enumerate(result.lines)]
        return result.model_copy(update={"lines": lines, "warnings": [*self._warnings, *result.warnings]})

    def sizing(self, result: SizeResult) -> SizeResult:
        """The only change is the recommendation."""
        judged = self.judged(0, result)
        warnings = [*self._warnings, *result.warnings]
        return judged.model_copy(update={"baseline": self.evaluation(result.baseline), "warnings": warnings})

    def judged(self, k: int, result: Proposal) -> Proposal:
        """The result of change `k` with its verdict and ranges."""
        changes = [line.changes[k] for line in self._lines]
        drawn, readings, sources, rest = summed(changes)
        keeps = not result.capital and all(change.is_none for change in changes)
        uncertainty = results.Uncertainty(
            **self._doubt(self._lines, sources, rest),
            gain=drawn.gain_range,
            profit_gain=drawn.profit_range,
            payback=drawn.payback_range,
            chance_it_pays=drawn.chance_it_pays,
            readings=[_reading(cause, each) for cause, each in readings.items() if not keeps],
        )
        lines = [
            line.model_copy(update={"throughput_range": change.throughput, "observed": self._observed(n)})
            for n, (line, change) in enumerate(zip(result.lines, changes, strict=True))
        ]
        verdict = self._verdict(drawn.chance_it_pays, keeps)
        return result.model_copy(update={"verdict": verdict, "uncertainty": uncertainty, "lines": lines})

    @property
    def _warnings(self) -> list[str]:
        return [
            _disagreement(design.job.line, design.throughput, self._unit, bool(line.explanations))
            for design, line in zip(self._installed, self._lines, strict=True)
            if line.agrees is False
        ]

    def _as_installed(self, n: int, result: LineResult, with_doubt: bool) -> LineResult:
        line, design = self._lines[n], self._installed[n]
        stations = [
            _beside_log(*each) for each in zip(result.stations, design.job.line.stations, strict=True)
        ]
        update: dict[str, Any] = {
            "throughput_range": line.throughput,
            "observed": self._observed(n),
            "stations": stations,
        }
        if with_doubt:
            doubt = self._doubt([line], line.of_throughput, deviation(result.ci95) ** 2)
            update["throughput_doubt"] = results.Doubt(**doubt)
        return result.model_copy(update=update)

    def _verdict(self, chance: float | None, keeps: bool) -> results.Verdict | None:
        """Nothing surely pays on a model that is at odds with its plant for no reason that can be found."""
        if chance is None:
            return None
        if keeps:
            return "keep"
        unexplained = any(line.agrees is False and not line.explanations for line in self._lines)
        return "does_not_pay" if chance < _EVEN else "doubtful" if chance < _PAYS or unexplained else "pays"

    def _doubt(self, lines: Sequence[Examined], sources: list[Source], rest: float) -> dict[str, Any]:
        counted = [known for line in lines for known in line.counted]
        basis = "assumed" if not any(counted) else "logged" if all(counted) else "mixed"
        whole = math.fsum(source.variance for source in sources) + rest
        listed = [source for source in sources if source.variance >= _LEAST_SHARE * whole]
        return {
            "basis": basis,
            "level": LEVEL,
            "assumed_spread": None if all(counted) else self._spread,
            "sources": [_source(each, whole) for each in sorted(listed, key=lambda each: -each.variance)],
            "more_hours": hours_to_halve(sources, rest),
        }

    def _observed(self, n: int) -> results.Observed | None:
        line, design = self._lines[n], self._installed[n]
        if (observed := design.job.line.observed) is None:
            return None
        return results.Observed(
            throughput=observed,
            modelled=design.throughput,
            difference=observed / design.throughput - 1,
            agrees=bool(line.agrees),
            explanations=[results.Explanation(**each._asdict()) for each in line.explanations],
        )


def _examined(
    number: int, installed: Design, changes: Sequence[Change], spread: float, count: int, watch: Watch
) -> Examined:
    return examine(installed, changes, LineDraws(installed.job, number, spread, count))


def _beside_log(result: StationResult, station: Station) -> StationResult:
    """A log's failures leave out regular stops, which the model's `down` holds."""
    if station.logged_downtime is None:
        return result
    ratios = [(mode.mttr / mode.mttf, mode.life.constant) for unit in fleet(station) for mode in unit.modes]
    regular, share = sum(ratio for ratio, constant in ratios if constant), None
    if regular and result.down is not None:
        share = (result.down - (result.waiting_for_crew or 0)) * regular / sum(ratio for ratio, _ in ratios)
    return result.model_copy(update={"logged_down": station.logged_downtime, "regular_down": share})


def _source(source: Source, whole: float) -> results.DoubtSource:
    return results.DoubtSource(
        line=source.line,
        station=source.station,
        mode=source.mode,
        field=source.field,
        share=source.variance / whole,
        stops=None if source.stops is None else max(round(source.stops), 1),
        more_stops=math.ceil(round(source.more_stops, 6)),
        more_hours=source.more_stops / source.frequency,
    )


def _reading(cause: results.Cause, drawn: Drawn) -> results.Reading:
    returns = drawn.returns
    return results.Reading(
        cause=cause,
        gain=returns.gain,
        profit_gain=returns.profit_gain,
        payback=returns.payback,
        chance_it_pays=drawn.chance_it_pays,
    )


def _disagreement(line: Line, modelled: float, unit: str, explained: bool) -> str:
    mend = (
        "Check its rates, and whether its failure data hold every stop."
        if explained
        else "Neither stops nor speed can explain that. Check the unit of observed, and that it is for running hours."
    )
    return (
        f"The model does not reproduce line '{line.name}': it makes {modelled:.4g}/{unit} as installed, and "
        f"{line.observed:.4g}/{unit} was observed. {mend}"
    )
