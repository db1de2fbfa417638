"""One row's values as a station of a scenario."""

import re
from typing import Any

from scenarios.reading.sheets.cells import plain, quoted
from scenarios.reading.tables.records import FieldError

_SYNONYMS = {
    "exponential": "exp expo exponentiell",
    "constant": "const konstant fixed fest deterministic deterministisch",
    "lognormal": "logn lognorm",
    "weibull": "wbl",
    "resume": "fortsetzen",
    "restart": "neustart",
    "parts": "discrete teile stückgut",
    "fluid": "continuous kontinuierlich",
    "first_listed": "firstlisted",
    "longest_waiting": "longestwaiting",
}
_WORDS = {spelling: word for word, spellings in _SYNONYMS.items() for spelling in spellings.split()}
_WITH_PARAMETER = re.compile(r"\{?([a-z-]+)[\s:(=-]*(?:cv|k|shape|beta|β)?[\s=]*(\d+(?:[.,]\d+)?)[)}]?")
_NAMED_CVS: dict[float | None, str] = {0: "constant", 1: "exponential"}
_AGREE = 0.02  # A rate and a cycle time may differ by this share, from rounding.


def keyword(written: str) -> str:
    word = plain(written).rstrip(".").replace("-", "")
    return _WORDS.get(word.replace(" ", ""), word)


def speed(values: dict[str, Any]) -> dict[str, float]:
    rate = values.get("rate")
    cycle = values.get("cycle_time")
    makes = values.get("makes") or values.get("batch") or 1
    machines = values.get("count") or 1
    if cycle and "parts_per_cycle" in values:
        if makes != 1 and values["parts_per_cycle"] != 1:
            raise FieldError("parts_per_cycle", "the row gives the units made in a cycle twice. Keep one")
        if values["parts_per_cycle"] <= 0:
            raise FieldError("parts_per_cycle", "must be above 0")
        cycle /= values["parts_per_cycle"]
    if rate is None and cycle is None:
        raise FieldError("rate", "is missing. Give the station's rate or cycle time")
    if rate and cycle and not any(abs(rate * cycle / n - 1) <= _AGREE for n in (makes, makes * machines)):
        mend = "Turn one off with --column rate= or --column cycle_time="
        raise FieldError("rate", f"disagrees with the cycle time. {mend}")
    if cycle is None or (rate and not cycle):
        return {"rate": values["rate"]}
    return {"cycle_time": cycle}


def shape(values: dict[str, Any], field: str, usual: str) -> dict[str, Any]:
    """Return the `repair`, `processing` or `life` key. A CV with no distribution named beside it means `usual`."""
    cv = values.get(f"{field}_cv")
    if cv is None and field not in values:
        return {}
    written = values.get(field) or _NAMED_CVS.get(cv, usual)
    if match := _WITH_PARAMETER.fullmatch(plain(written)):
        return {field: {keyword(match[1]): float(match[2].replace(",", "."))}}
    word = keyword(written)
    if cv is None or _NAMED_CVS.get(cv) == word:
        return {field: word}
    if word in _NAMED_CVS.values():
        raise FieldError(f"{field}_cv", f"{cv:g} does not fit {quoted(written)}. Name gamma, or leave it out")
    if word == "erlang" and cv > 0.01:
        return {field: {word: round(cv**-2)}}
    return {field: {word: cv}}


def options(values: dict[str, Any]) -> dict[str, Any]:
    keys = shape(values, "processing", "gamma")
    if "on_failure" in values:
        keys["on_failure"] = keyword(values["on_failure"])
    if values.get("count", 1) != 1:
        keys["count"] = values["count"]
    if values.get("scrap") or values.get("good", 1) != 1:
        keys["scrap"] = values.get("scrap") or float(f"{1 - values['good']:.12g}")
    for field, key in (("pack_size", "takes"), ("batch", "takes"), ("batch", "makes"), ("makes", "makes")):
        if values.get(field, 1) == 1:
            continue
        if keys.setdefault(key, values[field]) != values[field]:
            raise FieldError(field, f"another column gives what a cycle {key} too. Keep one")
        if key == "takes" and values.get("takes", f"{values[field]:g}") != f"{values[field]:g}":
            raise FieldError(field, "takes is given too. Keep one")
    return keys


def life(values: dict[str, Any]) -> dict[str, Any]:
    if "weibull_shape" not in values:
        return shape(values, "life", "gamma")
    if keyword(values.get("life", "weibull")) != "weibull":
        raise FieldError("weibull_shape", f"does not fit {quoted(values['life'])}. Keep one")
    return {"life": {"weibull": values["weibull_shape"]}}
