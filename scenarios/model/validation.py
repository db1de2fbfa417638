"""Plain data to a checked `Scenario`, with errors in the plant's words."""

from collections.abc import Mapping
from typing import Any

from pydantic import ValidationError
from pydantic_core import ErrorDetails

from scenarios.errors import InputError, Place, Problem
from scenarios.model.scenario import Scenario

_MOST_SHOWN = 10
_ITEMS = {
    "lines": "line",
    "stations": "station",
    "machines": "machine",
    "failure_modes": "failure mode",
    "loops": "loop",
    "what_if": "what-if",
}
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
    # A list whose entries are all wrong is reported as empty too.
    causes = [d for d in details if d["type"] != "too_short" or not d["input"]]
    problems = [_problem(detail, data) for detail in causes]
    shown = [problem.message for problem in problems[:_MOST_SHOWN]]
    if len(problems) > _MOST_SHOWN:
        shown.append(f"... and {len(problems) - _MOST_SHOWN} more.")
    raise InputError("\n".join(shown), problems=problems)


def plainly(detail: ErrorDetails) -> Problem:
    """Where one of pydantic's errors lies, and its text without pydantic's own phrases."""
    place = (*detail["loc"], *detail.get("ctx", {}).get("place", ()))
    return Problem(place, detail["msg"].removeprefix("Value error, ").replace("Input should", "must"))


def about_flag(detail: ErrorDetails) -> Problem:
    """An error in a keyword, named by its flag."""
    (key, *_), text = plainly(detail)
    return Problem((key,), f"--{str(key).replace('_', '-')}: {text.rstrip('.')}.")


def _problem(detail: ErrorDetails, data: object) -> Problem:
    place, message = plainly(detail)
    message = _WORDING.get(detail["type"], message)
    if detail["type"] == "too_long":
        message = f"has more than the limit of {detail['ctx']['max_length']} entries"
    return Problem(place, f"{described(place, data)}: {message}{'' if message[-1] in '.?' else '.'}")


def described(place: Place, data: Any) -> str:
    """('lines', 0, 'stations', 1, 'mttr') as "Line 'A', station 'Filler', mttr"."""
    owners: list[str] = []
    keys: list[str] = []
    for step in place:
        try:
            data = data[step]
        except (KeyError, IndexError, TypeError):
            data = None
        if isinstance(step, int) and keys and keys[-1] in _ITEMS:
            name = data.get("name") if isinstance(data, Mapping) else None
            label = f"'{str(name)[:60]}'" if name else step + 1
            owners.append(f"{_ITEMS[keys.pop()]} {label}")
        else:
            keys.append(str(step + 1) if isinstance(step, int) else step)
    if not owners:
        return ".".join(keys) or "Scenario"
    text = ", ".join([*owners, ".".join(keys)] if keys else owners)
    return text[0].upper() + text[1:]
