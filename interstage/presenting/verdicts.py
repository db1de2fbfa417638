"""Whether a change pays, what its design may be called, and how it ranks among the alternatives."""

from interstage.results.comparison import CompareResult, WhatIfResult
from interstage.results.sizing import Investment, Option, SizeResult
from interstage.results.tradeoff import Point, TradeoffResult
from interstage.results.uncertainty import Verdict

MOST_PROFITABLE = "Most profitable"  # the name of that design, in tables and charts


def verdict(change: Investment) -> Verdict | None:
    """The verdict that a change states. One that was stored without any is judged by the simulation's noise."""
    stated = getattr(change, "verdict", None)
    if stated:
        return stated
    if change.profit_gain is None:
        return None
    if isinstance(change, SizeResult) and _keeps_installed_design(change):
        return "keep"
    if change.profit_gain < 0:
        return "does_not_pay"
    if change.profit_gain > (change.profit_gain_ci95 or 0):
        return "pays"
    return "doubtful"


def _keeps_installed_design(result: SizeResult) -> bool:
    return all(new.design == old.design for new, old in zip(result.lines, result.baseline.lines, strict=True))


def is_recommended(result: SizeResult) -> bool:
    """Whether a sizing's design may be called recommended: not if it may well lose, or if less earns more."""
    judged = verdict(result)
    if judged is None:
        return result.gain >= -(result.gain_ci95 or 0)
    return judged in ("pays", "keep") and not result.most_profitable


def design_name(result: SizeResult) -> str:
    if is_recommended(result):
        return "Recommended"
    return "Proposed"


def cheaper_designs(result: SizeResult) -> dict[str, Option]:
    """The cheaper designs of a sizing by name, cheapest first. Keeping what is installed is not among them."""
    best = result.most_profitable
    options = result.options
    if best:
        options = [option for option in options if option.capital < best.capital]
    designs = {f"Option {number}": option for number, option in enumerate(options, 1)}
    if best and (best.capital or best.profit_gain):
        designs[MOST_PROFITABLE] = best
    return designs


def ranked_what_ifs(result: CompareResult) -> list[WhatIfResult]:
    """The what-ifs of a comparison, best first."""
    return sorted(result.what_ifs, key=lambda what_if: what_if.rank)


def point_name(point: Point) -> str:
    """What a sentence calls the leading change of a curve."""
    if point.best:
        return "the most profitable design"
    return "the curve's last point"


def leading_change(result: SizeResult | TradeoffResult | CompareResult) -> SizeResult | Point | WhatIfResult:
    """The change that an answer is about: the sizing itself, the most profitable point, or the best what-if.

    A curve with no most profitable change is about its last point.
    """
    if isinstance(result, TradeoffResult):
        if result.best and result.best.lines != result.installed.lines:
            return result.best
        return result.points[-1]
    if isinstance(result, SizeResult):
        return result
    return ranked_what_ifs(result)[0]
