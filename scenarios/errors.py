"""The error for wrong input, and phrases for its messages."""

from collections.abc import Iterable, Sequence
from difflib import get_close_matches
from typing import NamedTuple

Place = tuple[str | int, ...]


class Problem(NamedTuple):
    """One thing to mend, and the path of keys and list positions that leads to it."""

    place: Place
    message: str


class InputError(ValueError):
    """The input is wrong, or the chosen method cannot model it. The message says where and how to mend it."""

    def __init__(self, message: str, *, field: str | None = None, problems: Sequence[Problem] = ()) -> None:
        super().__init__(message)
        self.problems = tuple(problems) or (Problem((field,) if field else (), message),)


def suggestion(word: object, known: Iterable[str]) -> str:
    """A sentence that offers the nearest known word, or else lists them all."""
    by_case = {name.casefold(): name for name in known}
    nearest = get_close_matches(str(word).casefold()[:100], by_case, n=1)
    if nearest:
        return f"Did you mean '{by_case[nearest[0]]}'?"
    names = list(by_case.values())
    return f"Choose from: {', '.join(names[:30])}{', ...' if len(names) > 30 else ''}."


def listed(items: list[str], most: int = 8) -> str:
    return ", ".join(items[:most]) + (f" and {len(items) - most} more" if len(items) > most else "")
