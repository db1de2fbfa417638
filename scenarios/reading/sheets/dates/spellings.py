"""The ways to write a date and a time, as patterns over text whose digits have all been turned to 0."""

import re
from collections.abc import Iterable
from functools import cache

from scenarios.reading.languages.lexicon import common_words, month_numbers

# Each offset from UTC in hours, with its names. Where two regions share a name, --time-zone decides.
_ZONES: dict[float, str] = {
    **{-10: "hst", -9: "akst", -8: "pst akdt", -7: "mst pdt", -6: "cst mdt"},
    **{-5: "est cdt cot pet", -4: "edt ast"},
    **{-3: "adt brt art", 0: "z utc gmt wet", 1: "bst west cet mez wat", 2: "cest mesz eet sast cat"},
    **{3: "eest msk trt eat", 4: "gst", 5: "pkt", 5.5: "ist", 7: "ict wib", 8: "sgt hkt myt pht awst"},
    **{9: "jst kst", 9.5: "acst", 10: "aest", 10.5: "acdt", 11: "aedt", 12: "nzst", 13: "nzdt"},
}
ZONE_HOURS = {name: float(hours) for hours, names in _ZONES.items() for name in names.split()}

_DAY = r"(?P<day>00?)(?:st|nd|rd|th|er|\.)?"
_WEEKDAY = r"(?:(?:mo|tu|we|th|fr|sa|su|di|mi|do|so|lu|ma|me|je|ju|ve|vi|gi|wo|vr|za|zo)[^\W\d]{0,8}\.?,? +)?"
_YEAR_FIRST = r"(?P<year>0000)[-/.年년] ?(?P<month>00?)[-/.月월] ?(?P<day>00?)[.日일]?(?: ?\(\w{1,3}\))?"
_YEAR_LAST = r"(?P<first>00?)(?P<mark>[-/.]) ?(?P<second>00?)(?P=mark) ?(?P<third>0000|00)"
_PACKED_DATE = r"(?P<year>0000)(?P<month>00)(?P<day>00)"
_AFTER = (
    r" ?(?:(?P<half>[ap])\.? ?m\.?|uhr|h)?"
    rf" ?(?:\(?(?P<zone>{'|'.join(ZONE_HOURS)})\)?)?"
    r" ?(?:(?P<sign>[-+])(?P<zone_hours>00?)(?::?(?P<zone_minutes>00))?)?"
    r"(?: ?\[?[a-z]+/[a-z_/]+\]?)?"  # as in +01:00[Europe/Berlin]
)
_SECONDS = r"(?P<seconds>00)(?:[.,:](?P<fraction>0{1,9}))?"
_PACKED_TIME = rf"[t_ ]?(?P<hours>00)(?P<minutes>00)(?:{_SECONDS})?{_AFTER}"
_FOUR_DIGITS = r"(?P<hours>00?)(?P<minutes>00)"
_SIX_DIGITS = r"(?P<hours>00)(?P<minutes>00)(?P<seconds>00)"
_HOUR_ALONE = r"(?P<hours>00?) ?(?P<half>[ap])\.?m\.?"

_ZEROS = str.maketrans("123456789", "0" * 9)


@cache
def _patterns() -> list[re.Pattern[str]]:
    month = f"(?P<month_name>{_either(month_numbers())})\\.?"
    dates = (
        _YEAR_FIRST,
        _YEAR_LAST,
        _PACKED_DATE,
        rf"{_DAY}(?:[-/ ]| de )?{month}(?:[-/, ]{{0,2}}| de )(?P<year>0000|00)",
        rf"{month}[-/ ]?{_DAY}[-/, ]{{1,2}}(?P<year>0000|00)",
        rf"(?P<year>0000)[-/ ]{month}[-/ ](?P<day>00?)",
    )
    half = rf"(?:(?:(?P<am>{_either(common_words('am'))})|(?P<pm>{_either(common_words('pm'))})) ?)?"
    time, time_after_date = (
        rf"{half}(?P<hours>00?)(?:[{marks}]|[h時时시] ?)(?P<minutes>00)(?:(?:[{marks}]|[分분] ?){_SECONDS})?"
        rf"[分분秒초]?{_AFTER}"
        for marks in (":", ":.")
    )
    joint = r"(?:t|_|:|(?<=[日일)])|,? +(?:at |um |à |- )?)"
    forms = [f"{_WEEKDAY}{date}(?:{joint}{time_after_date})?" for date in dates]
    forms += [time, _HOUR_ALONE, _FOUR_DIGITS, _SIX_DIGITS, _PACKED_DATE + _PACKED_TIME]
    forms += [f"{time},? {date}" for date in (_YEAR_FIRST, _YEAR_LAST)]
    return [re.compile(rf"""\s*(?:'|=")?(?:{form})"?\s*""") for form in forms]


def _either(words: Iterable[str]) -> str:
    return "|".join(map(re.escape, sorted(words, key=lambda word: (-len(word), word))))


def shape_of(text: str) -> str:
    return text.translate(_ZEROS)


def layout(shape: str) -> re.Match[str] | None:
    """Return where the parts of a date and time stand in every text of this shape."""
    if len(shape) > 80:
        return None
    return next((match for pattern in _patterns() if (match := pattern.fullmatch(shape))), None)
