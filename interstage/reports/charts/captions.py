"""Words that several charts share."""

from collections.abc import Sequence
from typing import NamedTuple

from interstage.presenting.figures import Figure
from interstage.presenting.units import Units
from interstage.presenting.verdicts import MOST_PROFITABLE, design_name, is_recommended
from interstage.reports.charts.chart_types import Highlight
from interstage.results.base import Result
from interstage.results.sizing import SizeResult
from interstage.results.tradeoff import TradeoffResult


class ShownDesign(NamedTuple):
    """How charts name and mark the design that a result's `lines` hold."""

    name: str
    phrase: str  # that follows "The line" in a heading
    highlight: Highlight  # for all that differs from the installed design


def shown_design(result: Result) -> ShownDesign:
    if isinstance(result, SizeResult):
        name = design_name(result)
        return ShownDesign(name, f"as {name.lower()}", _highlight(is_recommended(result)))
    if isinstance(result, TradeoffResult) and result.best:
        pays = (result.best.profit_gain or 0) >= 0 and result.verdict not in ("doubtful", "does_not_pay")
        return ShownDesign(MOST_PROFITABLE, "with the most profitable sizes", _highlight(pays))
    return ShownDesign("Installed", "as installed", "")


def _highlight(recommended: bool) -> Highlight:
    if recommended:
        return "advised"
    return "changed"


def money_axis(title: str, units: Units, per: str = "") -> str:
    return f"{title} ({units.currency or 'money'}{per})"


def profit_axis(units: Units) -> str:
    return money_axis("Profit gain", units, " a year")


def range_note(shape: str, quantity: str) -> str:
    return f"{shape} holds the true {quantity} nine times in ten, allowing for the failure data."


def whisker_note(figures: Sequence[Figure]) -> str:
    """Say what the whiskers of these figures stand for, if they have any."""
    if any(figure.range_ends for figure in figures):
        return range_note("A whisker", "gain")
    if any(figure.interval for figure in figures):
        return "Whiskers are 95% intervals."
    return ""
