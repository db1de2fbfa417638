"""Words that several charts share."""

from collections.abc import Sequence

from interstage.presenting.figures import Figure
from interstage.presenting.outlook import design_name, is_advised
from interstage.presenting.terms import Terms
from interstage.reports.charts.kinds import Mood
from interstage.results.base import Result
from interstage.results.sizing import SizeResult
from interstage.results.tradeoff import TradeoffResult


def standing(result: Result) -> tuple[str, Mood]:
    """What to call the design that a result's `lines` hold, and how to mark where it differs from the installed."""
    if isinstance(result, SizeResult):
        return design_name(result), "advised" if is_advised(result) else "changed"
    if isinstance(result, TradeoffResult) and result.best:
        return "Most profitable", "advised" if (result.best.profit_gain or 0) >= 0 else "changed"
    return "Installed", ""


def money_axis(title: str, terms: Terms, per: str = "") -> str:
    return f"{title} ({terms.currency or 'money'}{per})"


def profit_axis(terms: Terms) -> str:
    return money_axis("Profit gain", terms, " a year")


def whiskers(figures: Sequence[Figure]) -> str:
    """What they stand for, if there are any."""
    if any(figure.ends for figure in figures):
        return "A whisker holds the true gain nine times in ten, allowing for the failure data."
    return "Whiskers are 95% intervals." * any(figure.interval for figure in figures)
