"""Texts reduced to words, so that spellings which mean the same compare equal."""

import re
import unicodedata

# Kana, Chinese characters and Hangul: written without spaces, or with spaces that come and go.
_UNSPACED = "\u3040-\u30ff\u3400-\u9fff\uac00-\ud7af"
_WORD = re.compile(rf"[{_UNSPACED}]|[^\W\d_{_UNSPACED}]+|\d+")
_PATTERN_WORD = re.compile(rf"[{_UNSPACED}]|\.\.\.|(?:[^\W\d_{_UNSPACED}]|\*)+|\d+")
_ASCII_WORD = re.compile(r"[a-z]+|\d+")
_ACCENTS = re.compile("[\u0300-\u036f]")
_STROKED = str.maketrans({"ł": "l", "đ": "d", "œ": "oe", "\u0131": "i"})


def folded(text: str) -> str:
    """In lower case and without accents. As ä becomes a, so does its other spelling, ae."""
    if text.isascii():
        bare = text.lower()
    else:
        apart = unicodedata.normalize("NFKD", text).casefold().translate(_STROKED)
        bare = unicodedata.normalize("NFC", _ACCENTS.sub("", apart))
    return bare.replace("ae", "a").replace("oe", "o").replace("ue", "u")


def words_of(text: str) -> list[str]:
    """Runs of letters and runs of digits. Each Chinese, Japanese or Korean character is a word."""
    bare = folded(text)
    if bare.isascii():
        return _ASCII_WORD.findall(bare)
    return _WORD.findall(bare)


def pattern_words(phrase: str) -> list[str]:
    """As `words_of`, but with the * and the ... of a phrase in a language's file."""
    return _PATTERN_WORD.findall(folded(phrase))
