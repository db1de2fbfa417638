"""Finding the phrases of the language files in a label."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from functools import lru_cache

from scenarios.reading.languages.lexicon import Entry, common_words
from scenarios.reading.languages.spelling import pattern_words, words_of

OTHER_WORDS = "other words"  # stands among the lists of a label that has words which no phrase accounts for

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

    In a phrase, * is any letters, and ... is a few other words. One that begins with = must be the whole label, but
    for numbers and for words of the list `about` at its ends. A phrase right after one of the list `not` is not
    found. Small words never count.
    """

    def __init__(self, entries: Iterable[Entry]) -> None:
        self._small = {word for text in common_words("small") for word in words_of(text)}
        self._about: set[str] = set()
        self._whole: dict[tuple[str, ...], set[str]] = defaultdict(set)
        self._root = _Node()
        self._plain: set[str] = set()
        self._wild: dict[str, dict[str, list[str]]] = defaultdict(dict)  # by their first character
        for entry in entries:
            self._add(entry.key, self._telling(pattern_words(entry.text)), whole=entry.text.startswith("="))
        self._patterns = lru_cache(_WORDS_REMEMBERED)(self._patterns_of)

    def lists_in(self, words: Sequence[str]) -> set[str]:
        words = self._telling(words)
        as_a_whole = self._as_a_whole(words)
        found = set(as_a_whole)
        patterns = list(map(self._patterns, words))
        covered = 0  # the position up to which phrases reach
        negated = set()
        for position, word in enumerate(words):
            for lists, end in self._phrases_at(self._root, patterns, position):
                if "not" in lists:
                    negated.add(end)
                if position not in negated:
                    found |= lists
                    covered = max(covered, end)
            if position >= covered and not as_a_whole and not word.isdigit() and word not in self._about:
                found.add(OTHER_WORDS)
        return found

    def _as_a_whole(self, words: Sequence[str]) -> set[str]:
        if len(words) > _LONGEST_WHOLE:
            return set()
        found = set(self._whole.get(tuple(words), ()))
        core = [word for word in words if not word.isdigit()]
        while core and not found:
            found |= self._whole.get(tuple(core), set())
            if core[0] in self._about:
                core = core[1:]
            elif core[-1] in self._about:
                core = core[:-1]
            else:
                break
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
        """Return the words of phrases that a word fits: itself, and those with a *."""
        fitting = list(self._plain & {word})
        for first in (word[0], "*"):
            for pattern, parts in self._wild.get(first, {}).items():
                if word.startswith(parts[0]) and word.endswith(parts[-1]) and all(p in word for p in parts):
                    fitting.append(pattern)
        return fitting

    def _phrases_at(
        self, node: _Node, patterns: list[list[str]], position: int
    ) -> Iterator[tuple[set[str], int]]:
        """Yield the lists of each phrase that goes on from `node` at this word, and the position after its end."""
        if position >= len(patterns):
            return
        for reached in filter(None, map(node.following.get, patterns[position])):
            if reached.lists:
                yield reached.lists, position + 1
            yield from self._phrases_at(reached, patterns, position + 1)
            if beyond := reached.following.get(_GAP):
                for skipped in range(_LONGEST_GAP + 1):
                    yield from self._phrases_at(beyond, patterns, position + 1 + skipped)
