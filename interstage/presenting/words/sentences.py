"""The answer to each of the four questions, in a few plain sentences."""

from interstage.presenting.words.comparison import comparison_answer
from interstage.presenting.words.doubts import marked_provisional
from interstage.presenting.words.evaluation import evaluation_answer
from interstage.presenting.words.sizing import sizing_answer
from interstage.presenting.words.tradeoff import tradeoff_answer
from interstage.results.base import Result
from interstage.results.comparison import CompareResult
from interstage.results.evaluation import EvaluateResult
from interstage.results.sizing import SizeResult
from interstage.results.tradeoff import TradeoffResult


def answer(result: Result) -> list[str]:
    """The sentences that open a result. The first is the one to read if only one is read."""
    first, *others = _sentences(result)
    if result.provisional:
        first = marked_provisional(first)
    return [first, *others]


def _sentences(result: Result) -> list[str]:
    if isinstance(result, EvaluateResult):
        return list(evaluation_answer(result))
    if isinstance(result, SizeResult):
        return list(sizing_answer(result))
    if isinstance(result, TradeoffResult):
        return list(tradeoff_answer(result))
    assert isinstance(result, CompareResult)
    return list(comparison_answer(result))
