"""Sheets and their cells. Dates and times of a workbook arrive as ISO text, like those of a CSV file."""

import re
import unicodedata
from collections.abc import Callable, Iterator
from difflib import SequenceMatcher
from typing import NamedTuple

from scenarios.reading.languages.lexicon import common_words
from scenarios.reading.languages.spelling import words_of

Cell = str | float
Row = list[Cell]

UNCALCULATED = "#UNCALCULATED"  # stands for a formula that was saved without its result

_INVISIBLE = re.compile(r"\x1b\[[0-9;]*m|[\x00-\x08\x0e-\x1f\x7f\xad\u200b\u200e\u200f\u2060\ufeff]")
_DASHES = "-\u2010\u2011\u2012\u2013\u2014\u2212"
_UNKNOWN = {"n/a", "n.a.", "n.a", "na", "nan", "nat", "null", "k.a.", "k. a.", "n.v.", "\\n"}
_LONGEST_BLANK = 10  # letters: longer text that begins with one is no way of saying nothing
_NEARLY = 0.85  # of their letters, which a name with one slip has in common with the right one
_NOTHING = {"none", "keine", "kein", "keiner", "entfällt"}


class Sheet(NamedTuple):
    """A grid. `rows` starts again from row 1 at each call; `name` is None for a text file."""

    name: str | None
    form: str
    rows: Callable[[], Iterator[Row]]
    separator: str = ""
    hidden: bool = False


def text(cell: Cell) -> str:
    """Return the cell as a name: on one line, with nothing invisible."""
    if not isinstance(cell, str):
        return f"{cell:.15g}"
    if not cell.isprintable():
        cell = _INVISIBLE.sub("", cell)
    tidy = " ".join(unicodedata.normalize("NFC", cell).split())
    # These two are how a CSV file keeps a text from being a formula.
    if tidy.startswith('="') and tidy.endswith('"'):
        return tidy[2:-1]
    if tidy.startswith(("'=", "'+", "'-", "'@")):
        return tidy[1:]
    return tidy


def plain(cell: Cell) -> str:
    """Return the cell as a value: in lower case, with full-width and other special forms made ordinary."""
    return unicodedata.normalize("NFKC", text(cell)).casefold().replace("\u2212", "-").removeprefix("'")


def words(cell: Cell) -> list[str]:
    """Return the words of a label, the same whatever the case, accents, umlaut spelling and punctuation."""
    return words_of(text(cell))


def name_key(cell: Cell) -> str:
    """Return what is equal for names that differ only in case, spaces, hyphens, underscores and a closing full stop."""
    return re.sub(r"(?<!\d)[ _-]+|[ _-]+(?!\d)", "", plain(cell)).rstrip(".,;:")


def is_misspelt(one: str, other: str) -> bool:
    """Whether two names differ by one slip, and not just as 'Crew A' and 'Crew B' or two numbers do."""
    marks = [[word for word in words(name) if word.isdigit() or len(word) == 1] for name in (one, other)]
    alike = SequenceMatcher(None, name_key(one), name_key(other))
    odd_letters = round((1 - alike.ratio()) * len(name_key(one) + name_key(other)))
    return marks[0] == marks[1] and alike.ratio() >= _NEARLY and 0 < odd_letters <= 2


def yes_or_no(cell: Cell) -> bool | None:
    if plain(cell) in common_words("yes"):
        return True
    if plain(cell) in common_words("no"):
        return False
    return None


def is_blank(cell: Cell) -> bool:
    if not isinstance(cell, str) or (cell[_LONGEST_BLANK:][:1].isalnum() and cell[0].isalnum()):
        return False
    value = plain(cell)
    return not value.strip(_DASHES) or value in _UNKNOWN or value in _NOTHING


def is_unknown(cell: Cell) -> bool:
    """Whether a blank may mean 'not known' as well as 'there is none'."""
    return plain(cell) in _UNKNOWN


def quoted(cell: Cell) -> str:
    shown = text(cell)
    if len(shown) > 60:
        return f"'{shown[:57]}...'"
    return f"'{shown}'"


def counted(number: int, one: str, many: str | None = None) -> str:
    if number == 1:
        return f"1 {one}"
    return f"{number} {many or one + 's'}"


def letters(index: int) -> str:
    """Return the spreadsheet's name for a column: 0 is A."""
    if index < 26:
        return chr(ord("A") + index % 26)
    return letters(index // 26 - 1) + letters(index % 26)
