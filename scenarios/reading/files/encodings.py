"""Decoding a file's bytes as text."""

import codecs
import re
from typing import NamedTuple

from scenarios.errors import InputError, Question
from scenarios.reading.languages.code_pages import code_page

_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}
_STRAY = re.compile("[\udc80-\udcff]+")
_AMID_OTHERS = re.compile("[\udc80-\udcff][^\x00-\x7f\udc80-\udcff]|[^\x00-\x7f\udc80-\udcff][\udc80-\udcff]")
_WESTERN = re.compile("[À-ÿŒœŠšŽž]{1,2}|[\xa0-\xbf€\u2013—\u2018\u2019\u201a“”„…•™]{1,2}|[À-ÿ]{1,2}[“”\xa0]")
_CONTROL = re.compile("[\x01-\x08\x0e-\x19]")
_FENCED = re.compile(r"\s*```\w*[ \t]*(\r?\n.*\n)```\s*", re.DOTALL)
_SAMPLE = 100_000


class Decoded(NamedTuple):
    text: str
    encoding: str
    assumed: bool = False


def decoded(content: bytes, encoding: str | None = None) -> Decoded:
    """Decode by the byte-order mark, or else by `encoding`, or else as the bytes themselves suggest."""
    marked = next((name for mark, name in _MARKS.items() if content.startswith(mark)), None)
    if content.startswith(codecs.BOM_UTF8):
        content = content.removeprefix(codecs.BOM_UTF8)
        encoding = None
    known = marked or encoding or _unmarked_utf16(content)
    if known:
        text, name, assumed = _as(content, known)
    else:
        text, name, assumed = _utf8_or_legacy(content)
    if len(_CONTROL.findall(text, 0, 2000)) > 2:
        raise InputError("this is not a text file or a workbook. Save it as CSV, xlsx, YAML or JSON.")
    text = text.lstrip("\ufeff").replace("\x00", "").removesuffix("\x1a")
    if fenced := _FENCED.fullmatch(text):
        text = fenced[1]
    if not text or text.isspace():
        raise InputError("the file is empty. Save or export it again.")
    return Decoded(text, name, assumed)


def _as(content: bytes, encoding: str) -> Decoded:
    try:
        return Decoded(content.decode(encoding), encoding.upper())
    except UnicodeError:
        raise InputError(
            f"the text is not in the encoding {encoding}. Save it as UTF-8 or give the right --encoding."
        ) from None
    except (LookupError, ValueError):
        raise InputError(f"--encoding '{encoding[:40]}' is unknown. Give one such as cp1252.") from None


def _unmarked_utf16(content: bytes) -> str | None:
    head = content[:400]
    for name, high, low in (("utf-16-le", head[1::2], head[::2]), ("utf-16-be", head[::2], head[1::2])):
        if high.count(0) > len(high) / 2 and low.count(0) < len(low) / 10:
            return name
    return None


def _utf8_or_legacy(content: bytes) -> Decoded:
    """Try UTF-8, then the code page of the header's language, then Windows-1252 if that gives words."""
    try:
        return Decoded(content.decode(), "UTF-8")
    except UnicodeDecodeError:
        text = content.decode(errors="surrogateescape")
    first = _STRAY.search(text)
    assert first
    start = max(0, first.start() - 100)
    runs = [_cp1252(run) for run in _STRAY.finditer(text, start, start + _SAMPLE)]
    if len(_CONTROL.findall(text, 0, 2000)) > 2:
        return Decoded(text, "binary")
    page = code_page(content)
    if page and page != "cp1252":
        return _as(content, page)._replace(assumed=True)
    # Two-byte encodings pass for UTF-8 in places, so their stray bytes stand among other letters.
    odd = len(_AMID_OTHERS.findall(text, start, start + _SAMPLE))
    if odd + sum(not _WESTERN.fullmatch(run) for run in runs) > len(runs) / 10 and not page:
        line = text.count("\n", 0, first.start()) + 1
        text = f"line {line} is not UTF-8, and the file does not say what its encoding is."
        raise InputError(
            f"{text} Save it as UTF-8, or give --encoding ({_likely(content)}such as cp1250, cp1251, gbk, "
            "cp932 or cp949).",
            questions=[Question(text, keyword="encoding")],
        )
    if _STRAY.sub("", text[:_SAMPLE]).isascii():
        text = content.decode("cp1252", "replace")
    else:  # The file was edited on two systems, and what is valid UTF-8 stays so.
        text = _STRAY.sub(_cp1252, text)
    return Decoded(text, "Windows-1252", assumed=True)


def _cp1252(run: re.Match[str]) -> str:
    return run[0].encode(errors="surrogateescape").decode("cp1252", "replace")


def _likely(content: bytes) -> str:
    from charset_normalizer import from_bytes

    if best := from_bytes(content[:_SAMPLE]).best():
        return f"perhaps {best.encoding}, or one "
    return ""
