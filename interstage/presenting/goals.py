"""The words for each goal of a sizing. A new goal is one entry in `_WORDING`; all else follows from its traits."""

from typing import NamedTuple

from interstage.presenting.figures import exact, money
from interstage.presenting.units import Units
from interstage.results.sizing import SizeResult
from optimizer.goals import GOALS

_ROUNDING = 1e-9  # A throughput that is short of its target by this share has still reached it.


class GoalWording(NamedTuple):
    """How one goal is put into words."""

    # The opening of a sentence about the design. It may hold {output}, and the goal's amount written as
    # {storage}, {throughput} or {money}.
    aim: str
    noun: str  # for the goal's amount, as in "The budget is past the most profitable point"


_WORDING = {
    "total": GoalWording("For the most {output} from {storage} of storage", noun="total"),
    "target": GoalWording("To reach {throughput} at the least cost", noun="target"),
    "budget": GoalWording("For the most {output} from a budget of {money}", noun="budget"),
    "profit": GoalWording("For the most profit", noun="profit"),
}


def goal_wording(result: SizeResult) -> GoalWording:
    return _WORDING[result.goal]


def maximises_profit(result: SizeResult) -> bool:
    """Whether the goal ranks designs by their profit, so that a better one earns more and regret is money."""
    return GOALS[result.goal].maximises_profit


def aim_text(result: SizeResult, units: Units) -> str:
    """What the sizing was after, as the opening of a sentence."""
    if is_short_of_target(result):
        return "For the best that it had found"
    output = "output"
    if len(result.lines) > 1 and result.profit is not None:
        output = "valuable output"
    return goal_wording(result).aim.format(
        output=output,
        storage=f"{exact(result.amount)} {result.total_unit or 'units'}",
        throughput=target_text(result, units),
        money=units.money_text(money(result.amount)),
    )


def target_text(result: SizeResult, units: Units) -> str:
    """The goal's amount as a throughput. Seven digits hide the rounding error of a change of time unit."""
    target = float(f"{result.amount or 0:.7g}")
    return units.rate_text(exact(target))


def is_short_of_target(result: SizeResult) -> bool:
    """Whether the goal asks for a throughput that some line is not sure to reach."""
    if not GOALS[result.goal].promises_throughput:
        return False
    least = (result.amount or 0) * (1 - _ROUNDING)
    return any(line.throughput - (line.ci95 or 0) < least for line in result.lines)
