"""What a header means: a field from a vocabulary, and a unit."""

import re
import unicodedata
from collections import defaultdict
from collections.abc import Iterator
from functools import cached_property, lru_cache
from typing import Literal, NamedTuple

from scenarios.reading.languages.lexicon import Entry, entries
from scenarios.reading.sheets.cells import words
from scenarios.reading.sheets.measures import Kind, Measure, counts_pieces, measure

_BRACKETS = re.compile(r"[(\uff08]([^()\uff08\uff09]*)[)\uff09]|\[((?:\[\w+\])?[^\[\]]*)\]")
_BREAKS = re.compile(r"[\s_,]+|(?<=[a-z])(?=[A-Z])|(?=[/%])|(?<=[^\W\d])[-.](?=[^\W\d])")
_FOOTNOTE = re.compile(r"[*¹²³]+|(?<=[\s)\]])\d\)$")
_SYNONYMS = {
    "mean": "avg average ave mittlere mittlerer mittl mittel durchschn durchschnitt durchschnittliche ø",
    "number": "no nr num nummer",
    "duration": "dur",
    "malfunction": "malfunct malfn",
    "technische": "techn",
}
_STANDARD = {word: standard for standard, others in _SYNONYMS.items() for word in words(others)}
_FILLER = set(words("mean actual current measured observed estimated est total the of ist aktuell gesamt"))
_FILLER |= set(words("local utc optional"))


class Field(NamedTuple):
    """`names` are usual headers, split by commas; those after a | yield to those before it.

    A name that ends in ? counts only with a unit of the field's kind or, for text, above dates. `hint` finds
    headers that are not known but look related. `ties` says what to do with several columns that fit equally.
    """

    kind: Kind
    names: str
    hint: str = ""
    ties: Literal["ask", "first", "all"] = "ask"


class Meaning(NamedTuple):
    field: str
    rank: int
    unit: Measure | None


class Vocabulary:
    """The fields of one kind of table. The `section` of each language's file adds to their names."""

    def __init__(self, section: str = "table_headers", /, **fields: Field) -> None:
        self.section, self.fields = section, fields

    @cached_property
    def _names(self) -> dict[str, list[tuple[str, int, bool]]]:
        own = [
            Entry(field, rank, name.strip())
            for field, spec in self.fields.items()
            for rank, group in enumerate(spec.names.split("|"))
            for name in group.split(",")
        ]
        names = defaultdict(list)
        for field, rank, name in [*own, *entries(self.section, list(self.fields))]:
            names["".join(_words(name))].append((field, rank, name.endswith("?")))
        return names

    def meaning(self, header: str, seen: Kind | None = None) -> Meaning | None:
        return next(self.meanings(header, seen), None)

    def meanings(self, header: str, seen: Kind | None = None) -> Iterator[Meaning]:
        """The likeliest first. `seen` is the kind of unit that stands in the column's cells."""
        yield from self._literal(header, seen)
        if "rate" in self.fields and counts_pieces(unit := measure(header)):
            yield Meaning("rate", 9, unit)
        yield from self._said_twice(header, seen)

    def _said_twice(self, header: str, seen: Kind | None) -> Iterator[Meaning]:
        """'Taktzeit / Cycle time [s]' and 'Mean time to repair (MTTR) [min]': each name means the same."""
        notes = _notes(header[:100])
        units = "".join(f" [{note}]" for note in notes if measure(note).kind != "unknown")
        names = without_unit(header[:100]).split("/") + [n for n in notes if measure(n).kind == "unknown"]
        found = [next(self._literal(name + units, seen), None) for name in names] if names[1:] else [None]
        known = [meaning for meaning in found if meaning]
        if len(known) == len(found) and len({meaning.field for meaning in known}) == 1:
            yield max(known, key=lambda meaning: meaning.unit is not None)

    def _literal(self, header: str, seen: Kind | None) -> Iterator[Meaning]:
        for name, unit in _readings(header):
            for field, rank, needs_unit in self._names.get(name, ()):
                kind = self.fields[field].kind
                if kind == "text" and unit and not (unit.clock or unit.kind == "unknown"):
                    continue
                per_other = kind == "rate" and unit and unit.kind == "unknown" and "/" in unit.text
                if not needs_unit or per_other or kind == (unit.kind if unit else seen):
                    yield Meaning(field, rank, unit)

    def resembles(self, header: str) -> list[str]:
        joined = " ".join(words(header[:100]))
        return [field for field, spec in self.fields.items() if spec.hint and re.search(spec.hint, joined)]


def stated_unit(header: str) -> Measure | None:
    """The unit in a header whose name need not be known."""
    units = [unit for _, unit in _readings(header) if unit] + [measure(header)]
    known = [unit for unit in units if unit.kind != "unknown"]
    named = [unit for unit in known if counts_pieces(unit)]
    return next(iter(named + known + units[:-1]), None)


def without_unit(header: str) -> str:
    return _BRACKETS.sub("", header).strip() or header


def _words(name: str) -> list[str]:
    return [_STANDARD.get(word, word) for word in words(name)]


def _is_filler(word: str) -> bool:
    return word in _FILLER or bool(re.fullmatch(r"20\d\d", word))


@lru_cache(maxsize=4096)
def _readings(header: str) -> tuple[tuple[str, Measure | None], ...]:
    """Each way to take a header as a name and a unit, the most literal first."""
    if len(header) > 100 or not any(map(str.isalpha, header)):
        return ()
    header = unicodedata.normalize("NFKC", _FOOTNOTE.sub("", header.replace("m³", "m3")))
    ways = [(_words(name), unit) for name, unit in _splits(header)]
    whole = [("".join(name), unit) for name, unit in ways]
    bare = [("".join(word for word in name if not _is_filler(word)), unit) for name, unit in ways]
    return tuple(way for way in dict.fromkeys(whole + bare) if way[0])


def _notes(header: str) -> list[str]:
    return [round_ or square for round_, square in _BRACKETS.findall(header)]


def _splits(header: str) -> Iterator[tuple[str, Measure | None]]:
    notes = _notes(header)
    units = [measure(note) for note in notes if measure(note).kind != "unknown"]
    remarks = [note for note in notes if measure(note).kind == "unknown"]
    body = _BRACKETS.sub(" ", header)
    if len(units) > 1:
        yield body, Measure("unknown", " ".join(notes))
    elif units:
        yield " ".join([body, *remarks]), units[0]
    else:
        name = " ".join([body, *remarks])
        if "%" not in body:
            yield name, None
        pieces = [piece for piece in _BREAKS.split(body) if piece]
        for cut in range(len(pieces) - 1, 0, -1):
            unit = measure(" ".join(pieces[cut:]))
            # 'Puffer in Stk' is a buffer in pieces, not an input buffer.
            if unit.kind != "unknown" and pieces[cut - 1].casefold() != "in":
                yield " ".join(pieces[:cut] + remarks), unit
        if pieces[1:] and (unit := measure(pieces[0])).kind == "time" and len(pieces[0]) > 3:
            yield " ".join(["time", *pieces[1:], *remarks]), unit  # 'Hours between failures'
        if pieces[:1] == ["%"]:
            yield name, measure("%")
        if not all(_is_filler(word) for remark in remarks for word in _words(remark)):
            yield body, measure(" ".join(remarks))
