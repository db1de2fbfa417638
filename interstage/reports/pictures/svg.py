"""SVG elements, and how much room their text takes."""

import re
import unicodedata

from markupsafe import Markup

from interstage.presenting.table import printable

FONT = 12  # the size of text, in the units of a picture; the stylesheet says the same
LEADING = 14  # from one row of text to the next
HALF_TEXT = 4  # from the middle of a row of text down to its baseline

_ELLIPSIS = "\N{HORIZONTAL ELLIPSIS}"
_WORD = re.compile(r"\s*(?:[^\s-]+-*|-+)")  # with the space before it and any hyphens after it

# Widths of characters in Arial, in em.
_UNUSUAL_WIDTHS = {"iljI.,:;'|! ": 0.29, "ftr()[]/-": 0.35, "mwMW@%": 1.0}
_EAST_ASIAN_WIDTH = 1.2
_CAPITAL_WIDTH = 0.76
_ASCII_WIDTH = 0.57
_OTHER_WIDTH = 0.7
_SPARE_WIDTH = 1.05  # a factor, since the reader's fonts are unknown


def element(tag: str, css_class: str, *content: str, **attributes: float | str) -> Markup:
    """Make an element. Content that is not `Markup` is escaped, and _ in an attribute's name becomes a hyphen."""
    opening = Markup.escape(tag)
    if css_class:
        opening += _attribute("class", css_class)
    for name, value in attributes.items():
        opening += _attribute(name.replace("_", "-"), value)
    inner = Markup().join(map(_escaped, content))
    return Markup("<{}>{}</{}>").format(opening, inner, tag)


def _attribute(name: str, value: float | str) -> Markup:
    if not isinstance(value, str):
        value = f"{round(value, 1):g}"
    return Markup(' {}="{}"').format(name, printable(value))


def _escaped(content: str) -> Markup:
    if isinstance(content, Markup):
        return content
    return Markup.escape(printable(content))


def classes(*names: str) -> str:
    """Join the names of classes, of which some may be empty."""
    return " ".join(name for name in names if name)


def text(words: str, x: float | str, y: float, css_class: str = "", anchor: str = "middle") -> Markup:
    return element("text", css_class, words, x=x, y=y, text_anchor=anchor)


def segment(css_class: str, x1: float | str, y1: float | str, x2: float | str, y2: float | str) -> Markup:
    return element("line", css_class, x1=x1, y1=y1, x2=x2, y2=y2)


def text_width(words: str) -> float:
    """Estimate the width of a text, on the generous side."""
    return _SPARE_WIDTH * FONT * sum(map(_character_width, printable(words)))


def _character_width(character: str) -> float:
    if unicodedata.east_asian_width(character) in ("W", "F"):
        return _EAST_ASIAN_WIDTH
    for characters, width in _UNUSUAL_WIDTHS.items():
        if character in characters:
            return width
    if character.isupper():
        return _CAPITAL_WIDTH
    if character.isascii():
        return _ASCII_WIDTH
    return _OTHER_WIDTH


def wrapped(words: str, width: float) -> list[str]:
    """Break a text into rows at spaces and hyphens, and inside any word that is wider than a row."""
    pieces = []
    for word in _WORD.findall(" ".join(words.split())):
        if text_width(word.strip()) <= width:
            pieces.append(word)
        else:
            pieces += list(word)
    rows = [""]
    for piece in pieces:
        if rows[-1] and text_width(rows[-1] + piece) > width:
            rows.append("")
        rows[-1] = (rows[-1] + piece).lstrip()
    return rows


def shortened(words: str, width: float) -> str:
    """Fit a text into one row, which ends in an ellipsis if there is no room for all of it."""
    words = " ".join(words.split())
    if text_width(words) <= width:
        return words
    while words and text_width(words + _ELLIPSIS) > width:
        words = words[:-1]
    return words + _ELLIPSIS
