"""A header taken apart: the ways to spell its name, the ideas that its words stand for, and its unit.

'Hora de inicio de la parada', 'Stillstandsbeginn' and 'DT start' all hold the ideas start and stop. Each language
lists its words for each idea once, and any way of putting them together is understood.
"""

import re
import unicodedata
from collections import defaultdict
from collections.abc import Iterator
from functools import cache, lru_cache
from typing import NamedTuple

from scenarios.reading.languages.lexicon import entries
from scenarios.reading.sheets.cells import words
from scenarios.reading.sheets.measures import Measure, counts_pieces, measure, time_unit_named

_BRACKETS = re.compile(r"[(\uff08]([^()\uff08\uff09]*)[)\uff09]|\[((?:\[\w+\])?[^\[\]]*)\]")
_BREAKS = re.compile(r"[\s_,]+|(?<=[a-z])(?=[A-Z])|(?=[/%])|(?<=[^\W\d])[-.](?=[^\W\d])")
_CAMEL_CASE = re.compile(r"(?<=[a-z])(?=[A-Z][a-z])|(?<=[a-z]{2})(?=[A-Z])")
_FOOTNOTE = re.compile(r"[*¹²³]+|(?<=[\s)\]])\d\)$")
_SYNONYMS = {
    "mean": "avg average ave mittlere mittlerer mittl mittel durchschn durchschnitt durchschnittliche ø",
    "number": "no nr num nummer",
    "duration": "dur",
    "processing": "proc",
    "malfunction": "malfunct malfn",
    "technische": "techn",
}
_STANDARD = {word: standard for standard, others in _SYNONYMS.items() for word in words(others)}
_FILLER = set(words("mean actual current measured observed estimated est total the of ist aktuell gesamt"))
_FILLER |= set(words("local utc optional"))

_LONGEST_HEADER = 100  # characters
_LONGEST_PHRASE = 8  # in words, of which a Chinese, Japanese or Korean character is one
_SHORTEST_PIECE = 3  # of a compound; shorter words turn up by chance
_JOINTS = ("", "s", "n", "en")  # between the pieces of a German or Dutch compound
_FROM_BRACKETS = ("start", "end", "planned", "unplanned", "mean")  # as in 'Time (end)'


class Wording(NamedTuple):
    """The ideas of a header, and its unit if that is one of time.

    Beside the ideas of the language files there are `unknown`, for a word that none of them has, and `unit`. A word
    after the first | of its list also gives its idea with a 2, as 'reported' gives start2, and so on.
    """

    ideas: frozenset[str]
    unit: Measure | None

    def has(self, *ideas: str) -> bool:
        return not self.ideas.isdisjoint(ideas)

    def only(self, *ideas: str) -> bool:
        """Whether every word stands for one of these ideas, or for a unit."""
        return all(idea.rstrip("23") in (*ideas, "unit") for idea in self.ideas)


@lru_cache(maxsize=4096)
def wording(header: str) -> Wording:
    header = header[:_LONGEST_HEADER]
    body = without_unit(header)
    ranks, unit_word = _ideas_in(body)
    if body != header:
        says_nothing = ranks.keys() <= {"unknown"}
        bracketed = _ideas_in(header)[0]
        ranks |= {idea: bracketed[idea] for idea in bracketed if idea in _FROM_BRACKETS or says_nothing}
    unit = stated_unit(header)
    if unit and body == header and "time" in _idea_words().get("".join(words(unit.text)), {}):
        unit = None  # 'Hora' is a time as well as an hour.
    if not (unit and unit.time) and unit_word:
        unit = measure(unit_word)
    ideas = {*ranks, *(f"{idea}{rank + 1}" for idea, rank in ranks.items() if rank)}
    if unit and unit.time:
        return Wording(frozenset({*ideas, "unit"}), unit)
    return Wording(frozenset(ideas), None)


def _ideas_in(name: str) -> tuple[dict[str, int], str | None]:
    """Return each idea with the rank of its word, and any word for a unit of time. The longest phrase goes first."""
    left = [word for word in words(_CAMEL_CASE.sub(" ", name)) if not word.isdigit()]
    ranks: dict[str, int] = {}
    unit = None
    while left:
        lengths = range(min(len(left), _LONGEST_PHRASE), 0, -1)
        length = next((n for n in lengths if _is_listed("".join(left[:n]))), 1)
        pieces = _pieces("".join(left[:length]))
        if not pieces:
            ranks["unknown"] = 0
        for piece in pieces:
            own = _idea_words().get(piece, {})
            ranks |= {idea: min(rank, ranks.get(idea, rank)) for idea, rank in own.items()}
            if time_unit_named(piece) and own.keys().isdisjoint({"time", "day", "filler"}):
                unit = piece
        left = left[length:]
    ranks.pop("filler", None)
    return ranks, unit


def _is_listed(word: str) -> bool:
    return word in _idea_words() or time_unit_named(word) is not None


@lru_cache(maxsize=4096)
def _pieces(word: str) -> tuple[str, ...]:
    """Return the listed words that make up a word, such as 'störung' and 'dauer'; none if it has others."""
    if _is_listed(word):
        return (word,)
    for cut in range(len(word) - _SHORTEST_PIECE + 1, _SHORTEST_PIECE - 1, -1):
        if word[:cut] not in _idea_words():
            continue
        for rest in (word[cut + len(joint) :] for joint in _JOINTS if word.startswith(joint, cut)):
            if (len(rest) >= _SHORTEST_PIECE or rest in ("id", "nr", "no")) and _pieces(rest):
                return word[:cut], *_pieces(rest)
    return ()


@cache
def _idea_words() -> dict[str, dict[str, int]]:
    known: dict[str, dict[str, int]] = defaultdict(dict)
    for idea, rank, written in entries("header_words"):
        known["".join(words(written))].setdefault(idea, rank)
    return dict(known)


def stated_unit(header: str) -> Measure | None:
    """Return the unit in a header whose name need not be known."""
    units = [unit for _, unit in spellings(header) if unit] + [measure(header)]
    known = [unit for unit in units if unit.kind != "unknown"]
    named = [unit for unit in known if counts_pieces(unit)]
    return next(iter(named + known + units[:-1]), None)


def without_unit(header: str) -> str:
    return _BRACKETS.sub("", header).strip() or header


def in_brackets(header: str) -> list[str]:
    return [round_ or square for round_, square in _BRACKETS.findall(header)]


def name_words(name: str) -> list[str]:
    """Return the words of a name, with the usual abbreviations written out."""
    return [_STANDARD.get(word, word) for word in words(name)]


def _is_filler(word: str) -> bool:
    return word in _FILLER or bool(re.fullmatch(r"20\d\d", word))


@lru_cache(maxsize=4096)
def spellings(header: str) -> tuple[tuple[str, Measure | None], ...]:
    """Return each way to take a header as a name and a unit, the most literal first."""
    if len(header) > _LONGEST_HEADER or not any(map(str.isalpha, header)):
        return ()
    header = unicodedata.normalize("NFKC", _FOOTNOTE.sub("", header.replace("m³", "m3")))
    ways = [(name_words(name), unit) for name, unit in _splits(header)]
    whole = [("".join(name), unit) for name, unit in ways]
    bare = [("".join(word for word in name if not _is_filler(word)), unit) for name, unit in ways]
    return tuple(way for way in dict.fromkeys(whole + bare) if way[0])


def _splits(header: str) -> Iterator[tuple[str, Measure | None]]:
    notes = in_brackets(header)
    units = [measure(note) for note in notes if measure(note).kind != "unknown"]
    remarks = [note for note in notes if measure(note).kind == "unknown"]
    body = _BRACKETS.sub(" ", header)
    name = " ".join([body, *remarks])
    if len(units) > 1:
        yield body, Measure("unknown", " ".join(notes))
        return
    if units:
        yield name, units[0]
        return
    if "%" not in body:
        yield name, None
    pieces = [piece for piece in _BREAKS.split(body) if piece]
    for cut in range(len(pieces) - 1, 0, -1):
        unit = measure(" ".join(pieces[cut:]))
        # 'Puffer in Stk' is a buffer in pieces, not an input buffer; and 'Wage per hour' is no time.
        if unit.kind != "unknown" and pieces[cut - 1].casefold() not in ("in", "per", "pro"):
            yield " ".join(pieces[:cut] + remarks), unit
    if pieces[1:] and (unit := measure(pieces[0])).kind == "time" and len(pieces[0]) > len("min"):
        yield " ".join(["time", *pieces[1:], *remarks]), unit  # 'Hours between failures'
    if pieces[:1] == ["%"]:
        yield name, measure("%")
    if not all(_is_filler(word) for remark in remarks for word in name_words(remark)):
        yield body, measure(" ".join(remarks))
