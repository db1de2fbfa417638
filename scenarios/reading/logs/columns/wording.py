"""A header as the ideas that its words stand for.

'Hora de inicio de la parada', 'Stillstandsbeginn' and 'DT start' all hold the ideas start and stop. Each language
lists its words for each idea once, and any way of putting them together is understood.
"""

import re
from collections import defaultdict
from functools import cache, lru_cache
from typing import NamedTuple

from scenarios.reading.languages.lexicon import entries
from scenarios.reading.logs.table.fields import FIELDS
from scenarios.reading.sheets.cells import words
from scenarios.reading.sheets.labels import stated_unit, without_unit
from scenarios.reading.sheets.measures import Measure, measure, time_unit_named

_CAMEL_CASE = re.compile(r"(?<=[a-z])(?=[A-Z][a-z])|(?<=[a-z]{2})(?=[A-Z])")
_LONGEST_HEADER = 100
_LONGEST_PHRASE = 8  # in words, of which a Chinese, Japanese or Korean character is one
_SHORTEST_PIECE = 3  # of a compound; shorter words turn up by chance
_JOINTS = ("", "s", "n", "en")  # between the pieces of a German or Dutch compound
_FROM_BRACKETS = ("start", "end", "planned", "unplanned", "mean")  # as in 'Time (end)'


class Wording(NamedTuple):
    """`ideas` have the rank of the word for them. `named` is the field and rank of a header listed as a whole."""

    ideas: dict[str, int]
    has_unknown: bool
    named: tuple[str, int] | None
    unit: Measure | None

    def has(self, *ideas: str) -> bool:
        return any(idea in self.ideas for idea in ideas)

    def only(self, *ideas: str) -> bool:
        return not self.has_unknown and self.ideas.keys() <= set(ideas)

    @property
    def is_known(self) -> bool:
        return bool(self.ideas or self.named)


@lru_cache(maxsize=4096)
def wording(header: str) -> Wording:
    header = header[:_LONGEST_HEADER]
    body = without_unit(header)
    ideas, unknown, unit_word = _ideas_in(body)
    if body != header:
        in_brackets = _ideas_in(header)[0]
        ideas |= {idea: rank for idea, rank in in_brackets.items() if idea in _FROM_BRACKETS or not ideas}
    unit = stated_unit(header)
    if (
        unit and body == header and "time" in _words().get("".join(words(unit.text)), {})
    ):  # 'Hora' is a time as well as an hour.
        unit = None
    if not (unit and unit.time) and unit_word:
        unit = measure(unit_word)
    named = _whole_headers().get("".join(words(header))) or _whole_headers().get("".join(words(body)))
    if unit and not named and body == header:  # 'MTTR min'
        named = _whole_headers().get("".join(words(header)).removesuffix("".join(words(unit.text))))
    return Wording(ideas, unknown, named, unit if unit and unit.time else None)


def _ideas_in(name: str) -> tuple[dict[str, int], bool, str | None]:
    """The ideas, whether a word is unknown, and a word for a unit of time. The longest phrase goes first."""
    left = [word for word in words(_CAMEL_CASE.sub(" ", name)) if not word.isdigit()]
    ideas: dict[str, int] = {}
    unknown, unit = False, None
    while left:
        lengths = range(min(len(left), _LONGEST_PHRASE), 0, -1)
        length = next((n for n in lengths if _is_listed("".join(left[:n]))), 1)
        pieces = _pieces("".join(left[:length]))
        unknown |= not pieces
        for piece in pieces:
            own = _words().get(piece, {})
            ideas |= {idea: min(rank, ideas.get(idea, rank)) for idea, rank in own.items()}
            if time_unit_named(piece) and own.keys().isdisjoint({"time", "day", "filler"}):
                unit = piece
        left = left[length:]
    ideas.pop("filler", None)
    return ideas, unknown, unit


def _is_listed(word: str) -> bool:
    return word in _words() or time_unit_named(word) is not None


@lru_cache(maxsize=4096)
def _pieces(word: str) -> tuple[str, ...]:
    """The listed words that make up a word, such as 'störung' and 'dauer'; none if it has others."""
    if _is_listed(word):
        return (word,)
    for cut in range(len(word) - _SHORTEST_PIECE + 1, _SHORTEST_PIECE - 1, -1):
        if word[:cut] in _words():
            for joint in _JOINTS:
                rest = word[cut + len(joint) :]
                if (
                    word.startswith(joint, cut)
                    and (len(rest) >= _SHORTEST_PIECE or rest in ("id", "nr", "no"))
                    and (more := _pieces(rest))
                ):
                    return word[:cut], *more
    return ()


@cache
def _words() -> dict[str, dict[str, int]]:
    known: dict[str, dict[str, int]] = defaultdict(dict)
    for idea, rank, written in entries("header_words"):
        known["".join(words(written))].setdefault(idea, rank)
    return dict(known)


@cache
def _whole_headers() -> dict[str, tuple[str, int]]:
    listed = entries("log_headers", [*FIELDS, "ignore"])
    return {"".join(words(written)): (field, rank) for field, rank, written in listed}
