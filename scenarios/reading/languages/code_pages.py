"""Which legacy code page a table is in, where the language of its header tells."""

import codecs
import re
from functools import cache
from typing import NamedTuple

from scenarios.reading.languages.lexicon import languages
from scenarios.reading.languages.spelling import words_of

_HEAD_BYTES = 20_000
_HEAD_LINES = 15  # enough for a title and the header below it
_FEWEST_WORDS = 2  # one may be chance
_SECTIONS = ("header_words", "log_headers", "table_headers")
_LONGEST_WORD = 6  # in characters that each count as a word


class _Script(NamedTuple):
    code_pages: list[str]
    header_words: set[str]
    letters: set[str]


def code_page(content: bytes) -> str | None:
    """The page under which most words of one of its own languages stand at the top of the file.

    Between two pages of one language, the letters decide. None if no language stands out.
    """
    scores: dict[str, tuple[int, int]] = {}
    for script in _scripts():
        for page in script.code_pages:
            try:
                text = codecs.getincrementaldecoder(page)().decode(content[:_HEAD_BYTES])
            except (ValueError, TypeError):
                continue
            known = len(_header_words("\n".join(text.splitlines()[:_HEAD_LINES])) & script.header_words)
            strange = sum(not char.isascii() and char not in script.letters for char in text.lower())
            scores[page] = max(scores.get(page, (0, 0)), (known, -strange))
    best = max(scores, key=scores.__getitem__, default=None)
    if best and scores[best][0] >= _FEWEST_WORDS:
        return best
    return None


def _header_words(text: str) -> set[str]:
    """Each word, and each short run of words, of the cells that hold no digit."""
    cells = [words_of(cell) for cell in re.split(r"[\n\t,;|]", text) if not re.search(r"\d", cell)]
    lengths = range(1, _LONGEST_WORD + 1)
    return {"".join(cell[i : i + n]) for cell in cells for i in range(len(cell)) for n in lengths}


@cache
def _scripts() -> list[_Script]:
    """English headers stand above names in any language, so they tell nothing."""
    words = [
        {"".join(words_of(entry.text)) for section in _SECTIONS for entry in language.entries(section)}
        for language in languages()
    ]
    english = next(
        own for own, language in zip(words, languages(), strict=True) if language.name == "English"
    )
    return [
        _Script(
            language.code_pages,
            {word for word in own - english if len(word) > 2 or (len(word) == 2 and not word.isascii())},
            set(str(language.sections).lower()),
        )
        for own, language in zip(words, languages(), strict=True)
    ]
