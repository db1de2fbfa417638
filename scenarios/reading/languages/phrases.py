"""Finding the phrases of the language files in a label."""

import re
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from functools import lru_cache
from itertools import product

from scenarios.reading.languages.lexicon import Entry, common_words
from scenarios.reading.languages.spelling import pattern_words, words_of

_CHOICE = re.compile(r"\(([^()]*)\)")
_GAP = "..."
_LONGEST_GAP = 3  # words; or characters, as in the Chinese for 'outfeed conveyor full'
_LONGEST_WHOLE = 10  # words
_WORDS_REMEMBERED = 50_000


@dataclass
class _Node:
    """A place in the tree of phrases: the lists whose phrase ends here, and what may follow."""

    lists: set[str] = field(default_factory=set)
    following: dict[str, "_Node"] = field(default_factory=dict)


class Phrases:
    """Tells which lists have a phrase in a label. The work grows with the label, not with the lists.

    In a phrase, (a/b) is either, * is any letters, and ... is a few other words. One that begins with = must
    be the whole label, but for numbers and for words of the list `about` at its ends. Small words never count.
    """

    def __init__(self, entries: Iterable[Entry]) -> None:
        self._small = {word for text in common_words("small") for word in words_of(text)}
        self._about: set[str] = set()
        self._whole: dict[tuple[str, ...], set[str]] = defaultdict(set)
        self._root = _Node()
        self._wild: dict[str, dict[str, list[str]]] = defaultdict(
            dict
        )  # by their first letter, if they have one
        self._plain: set[str] = set()
        for entry in entries:
            for phrase in _spelled_out(entry.text):
                self._add(entry.key, self._telling(pattern_words(phrase)), whole=phrase.startswith("="))
        self._patterns = lru_cache(_WORDS_REMEMBERED)(self._patterns_of)

    def lists_in(self, words: Sequence[str]) -> set[str]:
        words = self._telling(words)
        found = self._as_a_whole(words) if len(words) <= _LONGEST_WHOLE else set()
        patterns = list(map(self._patterns, words))
        for position, own in enumerate(patterns):
            if own:
                self._follow(self._root, patterns, position, found)
        return found

    def _as_a_whole(self, words: Sequence[str]) -> set[str]:
        found = set(self._whole.get(tuple(words), ()))
        core = [word for word in words if not word.isdigit()]
        while core and not found:
            found |= self._whole.get(tuple(core), set())
            core = core[1:] if core[0] in self._about else core[:-1] if core[-1] in self._about else []
        return found

    def _add(self, key: str, words: Sequence[str], whole: bool) -> None:
        if key == "about":
            self._about.update(words)
        elif whole:
            self._whole[tuple(words)].add(key)
        elif words:
            node = self._root
            for word in words:
                node = node.following.get(word) or node.following.setdefault(word, _Node())
                if "*" in word:
                    self._wild[word[0]][word] = word.split("*")
                else:
                    self._plain.add(word)
            node.lists.add(key)

    def _telling(self, words: Sequence[str]) -> Sequence[str]:
        return [word for word in words if word not in self._small] or words

    def _patterns_of(self, word: str) -> list[str]:
        """The words of phrases that it fits: itself, and those with a *."""
        if word.isdigit():
            return [word] if word in self._plain else []
        fitting = (
            pattern
            for first in (word[0], "*")
            for pattern, parts in self._wild.get(first, {}).items()
            if word.startswith(parts[0]) and word.endswith(parts[-1]) and all(part in word for part in parts)
        )
        return [word, *fitting] if word in self._plain else list(fitting)

    def _follow(self, node: _Node, patterns: list[list[str]], position: int, found: set[str]) -> None:
        for pattern in patterns[position] if position < len(patterns) else ():
            if reached := node.following.get(pattern):
                found |= reached.lists
                self._follow(reached, patterns, position + 1, found)
                if beyond := reached.following.get(_GAP):
                    for skipped in range(_LONGEST_GAP + 1):
                        self._follow(beyond, patterns, position + 1 + skipped, found)


def _spelled_out(phrase: str) -> Iterator[str]:
    """'no (order/shift)' gives 'no order' and 'no shift'."""
    parts = [part.split("/") if index % 2 else [part] for index, part in enumerate(_CHOICE.split(phrase))]
    return map("".join, product(*parts))
