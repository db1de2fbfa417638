"""What a manager asks after the answer, and what the result says to each question."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from interstage.presenting.choices import changed_choices
from interstage.presenting.table import Table
from interstage.presenting.tables.sizing import cheaper_ways, spending
from interstage.presenting.units import plant_units
from interstage.presenting.words import business_case
from interstage.presenting.words.shifts import what_a_shift_makes
from interstage.presenting.words.uncertainty import how_sure
from interstage.results.base import Result
from interstage.results.comparison import CompareResult
from interstage.results.evaluation import EvaluateResult
from interstage.results.sizing import SizeResult
from interstage.results.tradeoff import TradeoffResult


class Topic(NamedTuple):
    """A question, and the sentences or the table that answer it."""

    question: str
    sentences: Sequence[str] = ()
    table: Table | None = None  # says in short what the full tables say


def topics(result: Result) -> list[Topic]:
    """The questions to which a result has something to say, in reading order."""
    found: list[Topic] = []
    if isinstance(result, SizeResult) and changed_choices(result):
        found += _topics_of_change(result)
    elif isinstance(result, EvaluateResult | SizeResult | TradeoffResult | CompareResult):
        found.append(_how_sure(result))
    if isinstance(result, EvaluateResult | SizeResult):
        found.append(Topic("What will a shift make?", list(what_a_shift_makes(result))))
    return [topic for topic in found if topic.sentences or (topic.table and topic.table.rows)]


def _topics_of_change(result: SizeResult) -> Iterator[Topic]:
    units = plant_units(result)
    if result.capital:
        yield Topic("What do I spend, and where?", table=spending(result))
    else:
        yield Topic("What changes?", table=spending(result))
    yield Topic("What do I get?", list(business_case.arithmetic(result, units)))
    yield _how_sure(result)
    yield Topic("Can we sell it?", list(business_case.sales(result, units)))
    yield Topic(
        "Is there a cheaper way?", list(business_case.cheaper_way(result, units)), cheaper_ways(result)
    )


def _how_sure(result: EvaluateResult | SizeResult | TradeoffResult | CompareResult) -> Topic:
    return Topic("How sure is it?", list(how_sure(result)))
