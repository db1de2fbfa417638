"""What a report draws besides the result itself."""

from typing import NamedTuple

from interstage.results.tradeoff import TradeoffResult
from optimizer.studies.splits import SplitCurve


class ReportData(NamedTuple):
    curve: TradeoffResult | None  # for a sizing; a trade-off is its own
    splits: dict[str, list[SplitCurve]]  # for each line of three stations, by its name and by its own method
