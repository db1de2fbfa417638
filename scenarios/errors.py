"""The error that wrong input raises, and helpers for wording its messages."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from difflib import get_close_matches
from typing import Any, NamedTuple

# The keys and list positions that lead to a value, such as ("lines", 0, "name").
Place = tuple[str | int, ...]

_LONGEST_MATCHED = 100  # characters of a wrong word; matching takes time that grows with the square of this
_MOST_OFFERED = 30  # names in a list of choices, which is about three lines of a terminal


class Problem(NamedTuple):
    """One thing in the input that must be mended, and where it is."""

    place: Place
    message: str


@dataclass(frozen=True)
class Answer:
    """One answer that a user can give to a `Question`.

    Its `keywords` are merged into those of `load` or `fit`: mappings key by key, and lists by appending.
    """

    label: str
    keywords: dict[str, Any]


@dataclass(frozen=True)
class Question:
    """What must be known before a file can be read, worded without flags so that the page can ask it too.

    The user picks one of `answers`, or types the value of `keyword`.
    """

    text: str
    answers: tuple[Answer, ...] = ()
    keyword: str | None = None


class InputError(ValueError):
    """The input is wrong, or the chosen method cannot model it. The message says where and how to mend it."""

    def __init__(
        self,
        message: str,
        *,
        field: str | None = None,
        problems: Sequence[Problem] = (),
        questions: Sequence[Question] = (),
    ) -> None:
        super().__init__(message)
        if not problems:
            place = (field,) if field else ()
            problems = [Problem(place, message)]
        self.questions = tuple(questions)
        self.problems = tuple(problems)


def suggestion(word: object, known: Iterable[str]) -> str:
    """Return a sentence that offers the known word nearest to `word`, or else lists the known words."""
    spellings = {name.casefold(): name for name in known}
    nearest = get_close_matches(str(word).casefold()[:_LONGEST_MATCHED], spellings, n=1)
    if nearest:
        return f"Did you mean '{spellings[nearest[0]]}'?"
    names = list(spellings.values())
    if len(names) > _MOST_OFFERED:
        names = [*names[:_MOST_OFFERED], "..."]
    return f"Choose from: {', '.join(names)}."


def listed(items: list[str], most: int = 8, total: int = 0) -> str:
    """Join the first `most` items with commas, and count the rest. `items` may be just the first of a `total`."""
    text = ", ".join(items[:most])
    rest = max(total, len(items)) - len(items[:most])
    if rest:
        text += f" and {rest} more"
    return text


def with_full_stop(text: str) -> str:
    """Return `text` with a full stop at its end, unless it has one or is a question."""
    if text.endswith((".", "?")):
        return text
    return f"{text}."
