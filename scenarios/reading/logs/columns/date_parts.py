"""Dates and times that are split over several columns."""

from scenarios.reading.languages.lexicon import month_numbers
from scenarios.reading.logs.table.fields import PARTS
from scenarios.reading.sheets.columns import Match
from scenarios.reading.sheets.contents import Contents

_RANGES = {"year": (0, 2200), "month": (1, 12), "day": (1, 31), "hour": (0, 24), "minute": (0, 59)}


def give_parts(match: Match) -> None:
    """Find a year, a month and a day in three columns, or an hour and a minute in two, unless one has them whole."""
    whole = {column.part for column in match.unexplained if column.holds == "moments"}
    for prefix in ("", "end_"):
        found: dict[str, Contents] = {}
        for column in match.unexplained:
            named = _parts_named(column)  # MM is the month, or after that the minute.
            is_second = bool(prefix and match.fields.intersection(named))
            if (column.wording.has("end") or is_second) == bool(prefix):
                found |= dict.fromkeys([part for part in named if part not in found][:1], column)
        for parts, needless in ((PARTS[:3], {"stamps", "dates"}), (PARTS[3:], {"stamps", "clocks"})):
            lacking = [part for part in parts if match.lacks(prefix + part)]
            if found.keys() >= set(lacking) and (len(lacking) < len(parts) or not whole & needless):
                for part in lacking:
                    match.give(found[part], prefix + part)
        minute = match.get(f"{prefix}minute")
        if minute and any(map(_is_seconds, match.contents[minute.index + 1 : minute.index + 2])):
            match.accounted.add(minute.index + 1)


def _is_seconds(column: Contents) -> bool:
    said = column.wording
    in_seconds = said.unit is not None and said.unit.time == "s" and not said.has("duration", "stop")
    return in_seconds and max(column.whole_numbers, default=60) < 60


def _parts_named(column: Contents) -> list[str]:
    said = column.wording
    if not said.only(*PARTS, "start", "end", "time", "date", "stop", "fault", "number"):
        return []
    if said.has("month") and all(value.casefold().rstrip(".") in month_numbers() for value in column.values):
        return ["month"]
    named = list(filter(said.has, PARTS))
    if said.unit and said.unit.time == "min":
        named = ["minute"]
    numbers = column.whole_numbers
    return [
        part
        for part in named
        if numbers and _RANGES[part][0] <= min(numbers) <= max(numbers) <= _RANGES[part][1]
    ]
