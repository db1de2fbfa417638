"""Dates and times that are split over several columns."""

from scenarios.reading.languages.lexicon import month_numbers
from scenarios.reading.logs.columns.contents import Contents
from scenarios.reading.logs.columns.draft import Draft
from scenarios.reading.logs.table.fields import PARTS

_RANGES = {"year": (0, 2200), "month": (1, 12), "day": (1, 31), "hour": (0, 24), "minute": (0, 59)}


def give_parts(draft: Draft) -> None:
    """A year, a month and a day in three columns, or an hour and a minute in two, unless a column has them whole."""
    whole = {column.part for column in draft.free.values() if column.holds == "moment"}
    for prefix in ("", "end_"):
        found: dict[str, Contents] = {}
        for column in draft.free.values():
            is_of_the_end = column.wording.has("end") or bool(
                prefix and draft.fields & {*_parts_named(column)}
            )
            if is_of_the_end == bool(prefix):
                # MM is the month, or after that the minute.
                part = next((part for part in _parts_named(column) if part not in found), None)
                found |= {part: column} if part else {}
        for parts, needless in ((PARTS[:3], {"stamp", "date"}), (PARTS[3:], {"stamp", "clock"})):
            lacking = [part for part in parts if prefix + part not in draft.fields]
            if found.keys() >= set(lacking) and (len(lacking) < len(parts) or not whole & needless):
                for part in lacking:
                    draft.give(found[part], prefix + part)
        minute = draft.get(f"{prefix}minute")
        if minute and (second := draft.free.get(minute.index + 1)) and _is_seconds(second):
            del draft.free[second.index]


def _is_seconds(column: Contents) -> bool:
    unit = column.wording.unit
    return bool(
        unit
        and unit.time == "s"
        and max(column.whole_numbers or [60]) < 60
        and not column.wording.has("duration", "stop")
    )


def _parts_named(column: Contents) -> list[str]:
    said = column.wording
    if not said.only(*PARTS, "start", "end", "time", "date", "stop", "fault"):
        return []
    if said.has("month") and all(value.casefold().rstrip(".") in month_numbers() for value in column.values):
        return ["month"]
    named = ["minute"] if said.unit and said.unit.time == "min" else filter(said.has, PARTS)
    numbers = column.whole_numbers
    return [
        part
        for part in named
        if numbers and _RANGES[part][0] <= min(numbers) <= max(numbers) <= _RANGES[part][1]
    ]
