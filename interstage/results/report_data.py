"""What a report draws besides the result itself."""

from collections.abc import Mapping
from typing import NamedTuple

from evaluators.simulation.shifts import Timeline
from interstage.results.tradeoff import TradeoffResult
from optimizer.studies.splits import SplitCurve


class TypicalShift(NamedTuple):
    """One shift of a line, as installed and as sized, with the same stops in both."""

    length: float
    installed: Timeline
    sized: Timeline


class ReportData(NamedTuple):
    """The curves and the shifts that were computed for one report."""

    curve: TradeoffResult | None  # for a sizing; a trade-off is its own
    splits: dict[str, list[SplitCurve]]  # for each line of three stations, by its name and by its own method
    shifts: Mapping[str, TypicalShift] = {}  # for a sizing, by the name of the line
