"""Units as they stand in headers and cells."""

import re
from functools import lru_cache
from typing import Literal, NamedTuple

from scenarios.model.values import units
from scenarios.reading.languages.lexicon import time_units
from scenarios.reading.sheets.cells import plain

Kind = Literal["time", "rate", "share", "pieces", "money", "number", "text", "unknown"]

_ANY_PIECE = re.compile(
    r"(?:pc|pce|piece|part|unit|item|slot|place|position|each|ea|qty|no|count|job|cycle|stroke)s?"
    r"|st|stk|stck|st(?:ü|ue)ck|teile?|einheit(?:en)?|takte?|pl(?:ä|ae|a)tze?|anzahl|#"
    r"|pièces?|unités?|piezas?|unidad(?:es)?|uds?|peças?|pçs?|pezz[io]|pz|stuks?|szt|sztuki?|[件个個개本瓶箱병]"
)
_PRODUCT = re.compile(
    r"(?:bottle|btl|can|case|carton|pack|bag|pallet|tray|board|carrier|container|jar|vial|car|sheet)s?|boxe?s?"
    r"|pouch(?:es)?|fl|flaschen?|dosen?|paletten?|kisten?|l|lit(?:re|er)s?|hl|kg|t|tonnes?|tons?|m3|gal|gallons?"
)
_MONEY = re.compile(r"(?:[€$£¥]|eur|euro|usd|gbp|chf|sek|pln|czk|cny|jpy|inr|cad|aud)(?:\s*/\s*(.+))?")
_SHORT_RATE = re.compile(r"(?:[bcjpsu]|pcs)p([hm])|(?:pp|up|bp|cp)(s)|(min|h|s)\^?-1")
_PADDING = re.compile(r"^(?:no\.?|number|#) of |\b(?:operating |running |run |betriebs)(?=h|min|st)")
_PER = re.compile(r"(.*?)\s*/\s*([^/]+)")
_CLOCKS = {
    "h": re.compile(r"\[?h{1,3}\]?:mm?(?::ss?)?|h:min|std:min"),
    "min": re.compile(r"\[?mm?\]?:ss?|min:se?[ck]?"),
}


class Measure(NamedTuple):
    """`time` is the unit of a time, the divisor of a rate, or the first part of a `clock` such as mm:ss."""

    kind: Kind
    text: str
    time: str | None = None
    noun: str = ""
    clock: bool = False


def time_unit_named(word: str) -> str | None:
    """Return the key in `SECONDS` for a unit in any language."""
    return units.time_unit_named(word) or time_units().get(plain(word).rstrip("."))


@lru_cache(maxsize=4096)
def measure(written: str) -> Measure:
    text = plain(written[:80]).replace("_", " ").strip(" .,")
    if text[:1] + text[-1:] in ("()", "[]"):
        text = text[1:-1].strip()
    text = re.sub("^(?:in|en|em|w) ", "", text)
    bare = re.sub(r"\b(?:per|pro|je|par|por)\b", "/", _PADDING.sub("", text)).strip()
    if unit := time_unit_named(bare):
        return Measure("time", text, unit)
    for leading, clock in _CLOCKS.items():
        if clock.fullmatch(bare):
            return Measure("time", text, leading, clock=True)
    if bare in ("%", "percent", "pct", "prozent", "0-100", "0-1", "fraction"):
        return Measure("share", text)
    if short := _SHORT_RATE.fullmatch(bare):
        letter = short[1] or short[2] or short[3]
        return Measure("rate", text, {"m": "min"}.get(letter, letter), noun="1")
    if _is_pieces(bare):
        return Measure("pieces", text, noun=bare)
    if money := _MONEY.fullmatch(bare):
        divisors = [part.strip() for part in (money[1] or "").split("/") if part]
        if all(_is_pieces(part) or part in ("year", "yr", "a", "jahr") for part in divisors):
            return Measure("money", text)
    elif per := _PER.fullmatch(bare):
        noun = per[1].rstrip(".")
        divisor = per[2]
        if (unit := time_unit_named(divisor)) and (noun in ("", "1") or _is_noun(noun)):
            return Measure("rate", text, unit, noun)
        if (unit := time_unit_named(noun)) and (_is_pieces(divisor) or divisor in ("stop", "failure")):
            return Measure("time", text, unit)
    return Measure("unknown", text)


def counts_pieces(unit: Measure) -> bool:
    """Whether a rate is plainly one of output, as 'pcs/h' is and 'stops/h' is not."""
    return unit.kind == "rate" and (_is_pieces(unit.noun) or bool(_SHORT_RATE.fullmatch(unit.text)))


def different_products(one: str, other: str) -> bool:
    """Whether two nouns count unlike things, as 'cases' and 'bottles' do, and 'pcs' and 'bottles' do not."""
    short, long = sorted((word.rstrip(".").removesuffix("s") for word in (one, other)), key=len)
    alike = long.startswith(short) or (short, long) == ("btl", "bottle")
    return not alike and all(_PRODUCT.fullmatch(word) for word in (short, long))


def _is_pieces(word: str) -> bool:
    return any(words.fullmatch(word.rstrip(".")) for words in (_ANY_PIECE, _PRODUCT))


def _is_noun(word: str) -> bool:
    """Whether a word names what is counted. It is no multiple such as 'k', no length such as 'm', and no time."""
    odd = re.match(r"thousand|tausend|tsd|mio|million|kpcs|met(er|re)|feet|dozen", word)
    return _is_pieces(word) or (word.isalpha() and len(word) > 3 and not odd and not time_unit_named(word))
