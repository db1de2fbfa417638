"""One row's values as a station of a scenario."""

import re
from typing import Any

from scenarios.reading.sheets.cells import plain, quoted
from scenarios.reading.tables.stoppages import FieldError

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
_AGREE = 0.02


def keyword(written: str) -> str:
    word = plain(written).rstrip(".").replace("-", "")
    return _WORDS.get(word.replace(" ", ""), word)


def speed(values: dict[str, Any]) -> dict[str, float]:
    rate, cycle = values.get("rate"), values.get("cycle_time")
    makes, machines = values.get("makes") or values.get("batch") or 1, values.get("count") or 1
    if cycle and "parts_per_cycle" in values:
        if makes != 1 and values["parts_per_cycle"] != 1:
            raise FieldError("parts_per_cycle", "the row gives the units made in a cycle twice. Keep one")
        if values["parts_per_cycle"] <= 0:
            raise FieldError("parts_per_cycle", "must be above 0")
        cycle /= values["parts_per_cycle"]
    if rate is None and cycle is None:
        raise FieldError("rate", "is missing. Give the station's rate or cycle time")
    if rate and cycle and not any(abs(rate * cycle / n - 1) <= _AGREE for n in (makes, makes * machines)):
        raise FieldError(
            "rate", "disagrees with the cycle time. Turn one off with --column rate= or --column cycle_time="
        )
    return {"rate": values["rate"]} if cycle is None or (rate and not cycle) else {"cycle_time": cycle}


def shape(values: dict[str, Any], field: str, usual: str) -> dict[str, Any]:
    """The `repair`, `processing` or `life` key. A CV with no distribution named beside it means `usual`."""
    written, cv = values.get(field), values.get(f"{field}_cv")
    if written is None:
        return {} if cv is None else {field: {0: "constant", 1: "exponential"}.get(cv, {usual: cv})}
    if match := _WITH_PARAMETER.fullmatch(plain(written)):
        return {field: {keyword(match[1]): float(match[2].replace(",", "."))}}
    word = keyword(written)
    if cv is None or cv == {"constant": 0, "exponential": 1}.get(word):
        return {field: word}
    if word in ("constant", "exponential"):
        raise FieldError(f"{field}_cv", f"{cv:g} does not fit {quoted(written)}. Name gamma, or leave it out")
    return {field: {word: round(cv**-2) if word == "erlang" and cv > 0.01 else cv}}


def options(values: dict[str, Any]) -> dict[str, Any]:
    keys = shape(values, "processing", "gamma")
    if "on_failure" in values:
        keys["on_failure"] = keyword(values["on_failure"])
    if values.get("count", 1) != 1:
        keys["count"] = values["count"]
    if values.get("scrap") or values.get("good", 1) != 1:
        keys["scrap"] = values.get("scrap") or float(f"{1 - values['good']:.12g}")
    return keys | _quantities(values)


def _quantities(values: dict[str, Any]) -> dict[str, Any]:
    """`takes` as a plain number, and `makes`."""
    keys: dict[str, Any] = {}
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
