"""Which fields a column may hold, in a station table and in a log alike.

A header is looked up among the names that the language files list for each field. Failing that, the first `Rule`
that its words and its cells fit decides.
"""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from functools import cached_property
from typing import Literal, NamedTuple

from scenarios.reading.languages.lexicon import entries
from scenarios.reading.sheets.contents import Contents
from scenarios.reading.sheets.measures import Kind, Measure, counts_pieces, measure
from scenarios.reading.sheets.wording import in_brackets, name_words, spellings, without_unit

# The ranks below these are each vocabulary's own. Of two columns, that of the lower rank gets the field.
VAGUE = 5  # From here on, a column may be the right one even beside a plainer header.
LOOSE = 9  # The column is used for want of a better one, and that is a guess.
POSSIBLE = 10  # It is not used, and that is a guess.

IGNORED = "ignore"  # stands for a field where a column is known to be of no use

_BY_ITS_UNIT = 8  # the rank of a rate whose header is just 'Bottles per hour'
_LONGEST_NAME = 6  # words


class Field(NamedTuple):
    """What a column can hold.

    `label` is for lists to choose from. `cells` are the signs that a column with one of its names must show.
    Of several columns that fit, the `best` is used and a close second is a guess; or the `first`; or `all`.
    """

    kind: Kind
    label: str
    cells: str = ""
    use: Literal["best", "first", "all"] = "best"


class Rule(NamedTuple):
    """A column that shows `signs` holds the first of `fields` that no likelier column has.

    All the signs must hold: `a|b` is either, and `-a` is its absence. Those in lower case are ideas of the header's
    `Wording`, and those in capitals are looks of the `Contents`. With `only`, the header has no ideas but these.
    """

    fields: str
    signs: str
    rank: int = 0
    only: str = ""


class Meaning(NamedTuple):
    field: str
    rank: int
    unit: Measure | None


def fits(column: Contents, signs: str) -> bool:
    """Whether a column shows all the signs, written as in a `Rule`."""
    for sign in signs.split():
        if any(map(column.shows, sign.removeprefix("-").split("|"))) == sign.startswith("-"):
            return False
    return True


class Vocabulary:
    """The fields of one kind of table, whose names stand in this `section` of each language's file.

    There, a name that ends in ? counts only with a unit of the field's kind, and one that begins with ~ only makes
    the field possible.
    """

    def __init__(self, section: str, fields: dict[str, Field], rules: Sequence[Rule]) -> None:
        self.section = section
        self.fields = fields
        self.rules = rules

    @cached_property
    def _names(self) -> dict[str, list[tuple[str, int, bool]]]:
        """For each name: its fields in their order, each with its rank and whether it needs a unit."""
        order = [*self.fields, IGNORED]
        names = defaultdict(list)
        for field, rank, name in sorted(entries(self.section, order), key=lambda one: order.index(one.key)):
            if name.startswith("~"):
                rank = POSSIBLE
            names["".join(name_words(name))].append((field, rank, name.endswith("?")))
        return names

    def meaning(self, header: str) -> Meaning | None:
        """Return what a header means by itself, with no cells below it."""
        return next(iter(self.meanings(Contents(0, header, []))), None)

    def meanings(self, column: Contents) -> list[Meaning]:
        """Return the fields that a column may be given, the likeliest first."""
        found = self.listed(column) or self._by_rule(column, possible=False)
        is_dates = column.wording.has("date") and not column.wording.has("time", "stop")
        for position, meaning in enumerate(found):
            # Above dates alone, 'Start' leaves the start to a column of times.
            dated = f"{meaning.field}_date"
            if dated in self.fields and (column.part == "dates" or (is_dates and column.part != "stamps")):
                found[position] = meaning._replace(field=dated)
        return found

    def listed(self, column: Contents) -> list[Meaning]:
        """Return the meanings of a header that is, as a whole, a name of a field."""
        found = list(self._literal(column.header, column))
        if "rate" in self.fields and counts_pieces(unit := measure(column.header)):
            found.append(Meaning("rate", _BY_ITS_UNIT, unit))
        return found or list(self._said_twice(column))

    def possible(self, column: Contents) -> list[str]:
        """Return the fields that a column resembles: by a name within its header, the longest first, or by a rule."""
        own = name_words(without_unit(column.header[:100]))
        found = []
        for length in range(min(len(own), _LONGEST_NAME), 0, -1):
            for first in range(len(own) - length + 1):
                for field, _, needs_unit in self._names.get("".join(own[first : first + length]), ()):
                    if not needs_unit:
                        found.append(field)
        return found + [meaning.field for meaning in self._by_rule(column, possible=True)]

    def _by_rule(self, column: Contents, possible: bool) -> list[Meaning]:
        for rule in self.rules:
            if rule.only and not column.wording.only(*rule.only.split()):
                continue
            if (rule.rank == POSSIBLE) == possible and fits(column, rule.signs):
                return [Meaning(field, rule.rank, column.wording.unit) for field in rule.fields.split()]
        return []

    def _said_twice(self, column: Contents) -> Iterator[Meaning]:
        """In 'Taktzeit / Cycle time [s]' and 'Mean time to repair (MTTR) [min]', each name means the same."""
        notes = in_brackets(column.header[:100])
        units = "".join(f" [{note}]" for note in notes if measure(note).kind != "unknown")
        names = without_unit(column.header[:100]).split("/")
        names += [note for note in notes if measure(note).kind == "unknown"]
        if len(names) == 1:
            return
        known = [meaning for name in names if (meaning := next(self._literal(name + units, column), None))]
        if len(known) == len(names) and len({meaning.field for meaning in known}) == 1:
            yield max(known, key=lambda meaning: meaning.unit is not None)

    def _literal(self, header: str, column: Contents) -> Iterator[Meaning]:
        for name, unit in spellings(header):
            for field, rank, needs_unit in self._names.get(name, ()):
                kind, _, cells, _ = self.fields.get(field, Field("unknown", ""))
                if rank == POSSIBLE or not fits(column, cells):
                    continue
                if kind == "text" and unit and not (unit.clock or unit.kind == "unknown"):
                    continue
                if not needs_unit or _is_unit_of(kind, unit, column):
                    yield Meaning(field, rank, unit)


def _is_unit_of(kind: Kind, unit: Measure | None, column: Contents) -> bool:
    if unit is None:
        return column.unit_kind == kind
    return unit.kind == kind or (kind == "rate" and unit.kind == "unknown" and "/" in unit.text)
