"""The error for wrong input, and phrases for its messages."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from difflib import get_close_matches
from typing import Any, NamedTuple

Place = tuple[str | int, ...]


class Problem(NamedTuple):
    """One thing to mend, and the path of keys and list positions that leads to it."""

    place: Place
    message: str


@dataclass(frozen=True)
class Answer:
    """`keywords` are merged into those of `load` or `fit`: mappings key by key, and lists by appending."""

    label: str
    keywords: dict[str, Any]


@dataclass(frozen=True)
class Question:
    """What a reader needs to know, worded without flags. `keyword` names one whose value must be typed."""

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
        self.questions = tuple(questions)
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
