"""Turns plain data into a checked `Scenario`, and words pydantic's errors for a plant engineer."""

from collections.abc import Mapping
from typing import Any

from pydantic import ValidationError
from pydantic_core import ErrorDetails

from scenarios.errors import InputError, Place, Problem, with_full_stop
from scenarios.model.scenario import Scenario

_MOST_SHOWN = 10  # problems in one message, which then still fits a screen
# What one entry of each list is called.
_ENTRY_NAMES = {
    "lines": "line",
    "stations": "station",
    "machines": "machine",
    "failure_modes": "failure mode",
    "loops": "loop",
    "what_if": "what-if",
}
# Our words for some types of pydantic's errors.
_WORDING = {
    "missing": "is missing",
    "model_type": "must be a set of keys and values, such as {key: value}",
    "dict_type": "must be a set of keys and values, such as {key: value}",
    "tuple_type": "must be a list",
    "too_short": "is empty. Give at least one entry",
}


def checked(data: object) -> Scenario:
    """Validate `data`, or raise an `InputError` that names each wrong station and field."""
    if not isinstance(data, Mapping) or not data:
        raise InputError("The scenario is empty or has no 'lines'. `interstage example` shows the form.")
    try:
        return Scenario.model_validate(dict(data))
    except ValidationError as error:
        details = error.errors(include_url=False)
    problems = [_problem(detail, data) for detail in details if not _follows_from_others(detail)]
    shown = [problem.message for problem in problems[:_MOST_SHOWN]]
    if len(problems) > _MOST_SHOWN:
        shown.append(f"... and {len(problems) - _MOST_SHOWN} more.")
    raise InputError("\n".join(shown), problems=problems)


def plain_problem(detail: ErrorDetails) -> Problem:
    """Return where one of pydantic's errors lies, and its text without pydantic's own phrases."""
    place_below_model = detail.get("ctx", {}).get("place", ())  # set by `refuse`
    message = detail["msg"].removeprefix("Value error, ").replace("Input should", "must")
    return Problem((*detail["loc"], *place_below_model), message)


def flag_problem(detail: ErrorDetails) -> Problem:
    """Word one of pydantic's errors in a keyword, naming the keyword by its flag."""
    place, message = plain_problem(detail)
    keyword = place[0]
    flag = "--" + str(keyword).replace("_", "-")
    return Problem((keyword,), f"{flag}: {message.rstrip('.')}.")


def _follows_from_others(detail: ErrorDetails) -> bool:
    """Whether the error calls a list empty only because all of its entries are wrong."""
    return detail["type"] == "too_short" and bool(detail["input"])


def _problem(detail: ErrorDetails, data: object) -> Problem:
    place, message = plain_problem(detail)
    message = _WORDING.get(detail["type"], message)
    if detail["type"] == "too_long":
        message = f"has more than the limit of {detail['ctx']['max_length']} entries"
    return Problem(place, f"{place_in_words(place, data)}: {with_full_stop(message)}")


def place_in_words(place: Place, data: Any) -> str:
    """Put a place in `data` into words: ('lines', 0, 'stations', 1, 'mttr') is "Line 'A', station 'Filler', mttr"."""
    entries: list[str] = []  # such as "station 'Filler'"
    keys: list[str] = []
    for step in place:
        try:
            data = data[step]
        except (KeyError, IndexError, TypeError):
            data = None
        if not isinstance(step, int):
            keys.append(step)
        elif keys and keys[-1] in _ENTRY_NAMES:
            entries.append(f"{_ENTRY_NAMES[keys.pop()]} {_name_or_number(data, step)}")
        else:
            keys.append(str(step + 1))

    if not entries:
        return ".".join(keys) or "Scenario"
    text = ", ".join(entries)
    if keys:
        text += ", " + ".".join(keys)
    return text[0].upper() + text[1:]


def _name_or_number(entry: object, position: int) -> str:
    if isinstance(entry, Mapping) and entry.get("name"):
        return f"'{str(entry['name'])[:60]}'"
    return str(position + 1)
