"""SVG elements, and how much room their text takes."""

import re
import unicodedata

from markupsafe import Markup

from interstage.presenting.table import printable

FONT = 12  # in the units of a picture; the stylesheet says the same
LEADING = 14

_ELLIPSIS = "\N{HORIZONTAL ELLIPSIS}"
_WIDTHS = (("iljI.,:;'|! ", 0.29), ("ftr()[]/-", 0.35), ("mwMW@%", 1.0))  # of Arial, in em


def element(tag: str, kind: str, *content: str, **attributes: float | str) -> Markup:
    """`kind` is its class. Content that is not `Markup` is text."""
    values = {"class": kind} if kind else {}
    for key, value in attributes.items():
        values[key.replace("_", "-")] = value if isinstance(value, str) else f"{round(value, 1):g}"
    listed = Markup().join(Markup(' {}="{}"').format(key, printable(text)) for key, text in values.items())
    inner = Markup().join(part if isinstance(part, Markup) else printable(part) for part in content)
    return Markup("<{0}{1}>{2}</{0}>").format(tag, listed, inner)


def text(words: str, x: float | str, y: float, kind: str = "", anchor: str = "middle") -> Markup:
    return element("text", kind, words, x=x, y=y, text_anchor=anchor)


def segment(kind: str, x1: float | str, y1: float | str, x2: float | str, y2: float | str) -> Markup:
    return element("line", kind, x1=x1, y1=y1, x2=x2, y2=y2)


def text_width(words: str) -> float:
    """A little more than it takes, since the reader's fonts are unknown."""
    return 1.05 * FONT * sum(map(_letter_width, printable(words)))


def _letter_width(letter: str) -> float:
    if unicodedata.east_asian_width(letter) in "WF":
        return 1.2
    usual = 0.76 if letter.isupper() else 0.57 if letter.isascii() else 0.7
    return next((width for letters, width in _WIDTHS if letter in letters), usual)


def wrapped(words: str, width: float) -> list[str]:
    """Broken at spaces and hyphens, and inside a word that is wider than a row."""
    rows = [""]
    for word in re.findall(r"\s*(?:[^\s-]+-*|-+)", " ".join(words.split())):
        for piece in [word] if text_width(word.strip()) <= width else word:
            if rows[-1] and text_width(rows[-1] + piece) > width:
                rows.append("")
            rows[-1] = (rows[-1] + piece).lstrip()
    return rows


def shortened(words: str, width: float) -> str:
    """On one row, ending in an ellipsis if there is no room for all of it."""
    words = " ".join(words.split())
    if text_width(words) <= width:
        return words
    while words and text_width(words + _ELLIPSIS) > width:
        words = words[:-1]
    return words + _ELLIPSIS
