"""The ways in which a length of time is written out."""

import re

from scenarios.reading.sheets.measures import time_unit_named

DAYS_AND_CLOCK = re.compile(r"(\d{1,5})(?: ?(?:d|days?|tage?),? |\.)(\d+:\d\d:\d\d.*)")
HOURS_THEN_MINUTES = re.compile(r"(\d{1,4}) ?h ?([0-5]\d)")  # the French 1h30
ISO = re.compile(r"p(?:(\d+)d)?t(?=\d)(?:(\d+)h)?(?:(\d+)m)?(?:(\d+(?:\.\d+)?)s)?")
TERM = re.compile(r"(\d+(?:[.,]\d+)?) ?([^\W\d]+)\.?,? ?")
TERMS = re.compile(f"(?:{TERM.pattern}){{2,4}}")
_CLOCK = re.compile(r"-?\d+(?::\d\d){1,2}(?:[.,]\d+)?")


def is_length(text: str) -> bool:
    """Whether a plain text is written as a length of time, as '5 min', '1h30' and '100:30' are."""
    if any(form.fullmatch(text) for form in (_CLOCK, DAYS_AND_CLOCK, ISO, HOURS_THEN_MINUTES)):
        return True
    units = [unit for _, unit in TERM.findall(text)]
    return bool(units) and not TERM.sub("", text) and all(map(term_unit, units))


def term_unit(word: str) -> str | None:
    return time_unit_named({"m": "min"}.get(word, word))
