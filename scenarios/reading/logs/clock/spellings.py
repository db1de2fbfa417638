"""The ways to write a date and a time, as patterns over text whose digits have all been turned to 0."""

import re
from functools import cache

_MONTH_NAMES = (
    "january jan januar jänner jän",
    "february feb februar",
    "march mar märz maerz mär mrz",
    "april apr",
    "may mai",
    "june jun juni",
    "july jul juli",
    "august aug",
    "september sep sept",
    "october oct oktober okt",
    "november nov",
    "december dec dezember dez",
)
MONTHS = {name: number for number, names in enumerate(_MONTH_NAMES, 1) for name in names.split()}
ZONE_HOURS = {"z": 0, "utc": 0, "gmt": 0, "bst": 1, "cet": 1, "mez": 1, "cest": 2, "mesz": 2}
ZONE_HOURS |= {"est": -5, "edt": -4, "cst": -6, "cdt": -5, "mst": -7, "mdt": -6, "pst": -8, "pdt": -7}

_MONTH = f"(?P<month_name>{'|'.join(MONTHS)})\\.?"
_DAY = r"(?P<day>00?)(?:st|nd|rd|th|\.)?"
_WEEKDAY = r"(?:(?:mo|tu|we|th|fr|sa|su|di|mi|do|so)[a-z]{0,8}\.?,? +)?"
_DATES = (
    r"(?P<year>0000)[-/.](?P<month>00?)[-/.](?P<day>00?)",
    r"(?P<first>00?)(?P<mark>[-/.]) ?(?P<second>00?)(?P=mark) ?(?P<third>0000|00)",
    r"(?P<year>0000)(?P<month>00)(?P<day>00)",
    rf"{_DAY}[-/ ]?{_MONTH}[-/, ]{{0,2}}(?P<year>0000|00)",
    rf"{_MONTH}[-/ ]?{_DAY}[-/, ]{{1,2}}(?P<year>0000|00)",
    rf"(?P<year>0000)[-/ ]{_MONTH}[-/ ](?P<day>00?)",
)
_AFTER = (
    r" ?(?:(?P<half>[ap])\.? ?m\.?|uhr|h)?"
    rf" ?(?P<zone>{'|'.join(ZONE_HOURS)})?"
    r" ?(?:(?P<sign>[-+])(?P<zone_hours>00?)(?::?(?P<zone_minutes>00))?)?"
)
_SECONDS = r"(?P<seconds>00)(?:[.,:](?P<fraction>0{1,9}))?"
_TIME = rf"(?P<hours>00?):(?P<minutes>00)(?::{_SECONDS})?{_AFTER}"
_TIME_AFTER_DATE = (
    rf"(?:t|_|:|,? +(?:at |um |- )?)(?P<hours>00?)[:.](?P<minutes>00)(?:[:.]{_SECONDS})?{_AFTER}"
)
_PACKED_TIME = rf"[t_ ]?(?P<hours>00)(?P<minutes>00)(?:{_SECONDS})?{_AFTER}"
_FOUR_DIGITS = r"(?P<hours>00?)(?P<minutes>00)"
_HOUR_ALONE = r"(?P<hours>00?) ?(?P<half>[ap])\.?m\.?"

NUMBER = re.compile(r"\s*(?:0|0{5}|0{10}|0{13})(?:[.,]0+)?(?:e[-+]0+)?\s*")


@cache
def _patterns() -> list[re.Pattern[str]]:
    forms = [f"{_WEEKDAY}{date}(?:{_TIME_AFTER_DATE})?" for date in _DATES]
    forms += [_TIME, _HOUR_ALONE, _FOUR_DIGITS, _DATES[2] + _PACKED_TIME]
    forms += [f"{_TIME},? {date}" for date in _DATES[:2]]
    return [re.compile(rf"""\s*(?:'|=")?(?:{form})"?\s*""") for form in forms]


def layout(shape: str) -> re.Match[str] | None:
    """Where the parts of a date and time stand in every text of this shape."""
    if len(shape) > 80:
        return None
    return next((match for pattern in _patterns() if (match := pattern.fullmatch(shape))), None)
