"""Reads times, rates and shares as people write them. A value that cannot be read raises a `ValueError`."""

import math
import re
import unicodedata
from numbers import Real
from typing import Literal, NamedTuple, cast, get_args

from scenarios.errors import InputError

TimeUnit = Literal["s", "min", "h", "d"]

SECONDS: dict[str, float] = {"ms": 0.001, "s": 1.0, "min": 60.0, "h": 3600.0, "d": 86400.0}

KEPT_DIGITS = 12  # of a worked-out number: more than anyone writes, and fewer than rounding errors reach

_SPELLINGS = {
    "ms": "ms msec millisecond milliseconds millisekunde millisekunden",
    "s": "s sec secs second seconds sek sekunde sekunden",
    "min": "min mins minute minutes minuten",
    "h": "h hr hrs hour hours std stunde stunden",
    "d": "d day days tag tage tagen",
}
_UNITS = {word: unit for unit, words in _SPELLINGS.items() for word in words.split()}
# '90 s': a number, and all that follows it.
_QUANTITY = re.compile(r"([-+]?(?:\d+\.?\d*|\.\d+)(?:e[-+]?\d+)?)\s*(.*)", re.IGNORECASE | re.DOTALL)
# '/h' or 'pcs per hour': the unit of time.
_PER = re.compile(r"(?:[^\W\d]+\.?\s*)?(?:/|\bper\b|\bpro\b)\s*(.+)", re.IGNORECASE)
# '1:30:00.5' or '1:30 h': two or three whole numbers, a fraction and a unit.
_CLOCK = re.compile(r"(\d{1,9}):([0-5]\d)(?::([0-5]\d))?([.,]\d{1,9})?\s*([^\W\d]*\.?)")
_CYCLES = ("cycle", "cycles", "zyklus", "zyklen", "takt", "takte")
_UNLIMITED = ("inf", ".inf", "infinite", "infinity", "unlimited", "\N{INFINITY}", "no limit", "unbegrenzt")
_LONGEST_READ = 200  # characters of a value, so that a huge cell cannot keep the patterns busy
_LONGEST_QUOTED = 40  # characters of a value in a message


class Cycles(NamedTuple):
    """A working time, counted in the machine's mean cycle times."""

    cycles: float

    def __str__(self) -> str:
        return f"{repr(self.cycles).removesuffix('.0')} cycles"


def without_noise(amount: float) -> float:
    """Round off the error of floating-point arithmetic, so that 0.7 m at 10 a metre is 7 places and not 6.999..."""
    return float(f"{amount:.{KEPT_DIGITS}g}")


def time_unit_named(word: str) -> str | None:
    """Return the key in `SECONDS` for an English or German spelling of a unit. A lone 'm' is none."""
    return _UNITS.get(unicodedata.normalize("NFKC", word).strip().rstrip(".").casefold())


def is_unlimited(value: object) -> bool:
    """Whether `value` is positive infinity, as a number or as a word."""
    if isinstance(value, str):
        return value.strip().removeprefix("+").casefold() in _UNLIMITED
    return isinstance(value, Real) and value == math.inf


def result_unit(word: str | None) -> TimeUnit:
    """Return the unit that --time-unit names, or minutes if it names none."""
    unit = time_unit_named(str(word or "min"))
    if unit not in get_args(TimeUnit):
        raise InputError(f"--time-unit: {quoted(word)} is unknown. Use s, min, h or d.", field="time_unit")
    return cast(TimeUnit, unit)


def clock_seconds(text: str, leading: str | None = None) -> float | None:
    """Return the seconds in '1:30:00' or '1:30 h', or None for text that is no such time.

    `leading` is the unit of the 1 in '1:30', where the text states none.
    """
    match = _CLOCK.fullmatch(text)
    if not match:
        return None
    first, second, third, decimals, word = match.groups()
    if word:
        leading = time_unit_named(word)
        if leading is None:
            return None
    fraction = 0.0
    if decimals:
        fraction = float("0." + decimals[1:])

    if third:
        return int(first) * 3600 + int(second) * 60 + int(third) + fraction
    if decimals or leading == "min":  # Only seconds are written with decimals.
        return int(first) * 60 + int(second) + fraction
    if leading == "h":
        return int(first) * 3600 + int(second) * 60
    pair = f"{first}:{second}"
    raise ValueError(f"'{text}' can be hours or minutes. Write '{pair} h' or '{pair} min'")


def number(value: object) -> float:
    """Read a finite number without a unit."""
    amount, unit = split(value, "a number")
    if unit:
        raise ValueError(
            f"{quoted(value)} is not a plain number. Write it without a unit, as the field expects"
        )
    return amount


def duration(value: object, time_unit: str) -> float:
    """Read a time such as 4, '90 s' or '0:01:30', in `time_unit`."""
    if isinstance(value, str) and (seconds := clock_seconds(value.strip())) is not None:
        return seconds / SECONDS[time_unit]
    amount, unit = split(value, "a time such as 4 or '90 s'")
    if not unit:
        return amount
    return amount * _seconds(unit) / SECONDS[time_unit]


def interval(value: object, time_unit: str) -> float | Cycles:
    """Read a time as `duration` does, or a number of cycles such as '500 cycles'."""
    if isinstance(value, Cycles):
        return value
    if not isinstance(value, str) or ":" in value:
        return duration(value, time_unit)
    amount, unit = split(value, "a time such as '2 h', or '500 cycles'")
    if unit.casefold() in _CYCLES:
        return Cycles(amount)
    if unit and time_unit_named(unit) is None:
        raise ValueError(f"{quoted(unit)} is an unknown unit. Use s, min, h, d or cycles")
    return duration(value, time_unit)


def rate(value: object, time_unit: str) -> float:
    """Read a speed such as 540, '30000/h' or '80 pcs per hour', per `time_unit`."""
    amount, unit = split(value, "a speed such as 540 or '30000/h'")
    if not unit:
        return amount
    per = _PER.fullmatch(unit)
    if not per:
        raise ValueError(f"{quoted(unit)} is an unknown unit of speed. Write /s, /min, /h or /d")
    return amount * SECONDS[time_unit] / _seconds(per[1])


def share(value: object) -> float:
    """Read a share such as 0.96 or '96%'."""
    amount, unit = split(value, "a share such as 0.96 or '96%'")
    if unit == "%":
        return amount / 100
    if unit:
        raise ValueError(f"{quoted(unit)} is an unknown unit. Write a share such as 0.96 or '96%'")
    if amount > 1:
        raise ValueError(f"{amount:g} is more than 1. For a percentage write '{amount:g}%'")
    return amount


def _seconds(word: str) -> float:
    unit = time_unit_named(word)
    if unit is None:
        raise ValueError(f"{quoted(word)} is an unknown unit. Use s, min, h or d")
    return SECONDS[unit]


def split(value: object, wanted: str) -> tuple[float, str]:
    """Return the number that `value` starts with, and the unit that follows it. `wanted` is for the message."""
    amount = math.nan
    unit = ""
    if isinstance(value, str):
        match = _QUANTITY.fullmatch(value.strip()[:_LONGEST_READ])
        if match:
            amount = float(match[1])
            unit = match[2].strip()
        if unit[:1] == "," or unit[:1].isdigit():
            raise ValueError(
                f"{quoted(value)} can be read in two ways. Use a decimal point and no thousands separator"
            )
    elif hasattr(value, "__float__") and not isinstance(value, bool):
        try:
            amount = float(value)
        except (OverflowError, TypeError):
            amount = math.inf
    if not math.isfinite(amount):
        raise ValueError(f"{quoted(value)} is not a finite number. Give {wanted}")
    return amount, unit


def quoted(value: object) -> str:
    """Return `value` as a message shows it, cut short if it is long."""
    if value is None:
        return "an empty value"
    text = repr(value)
    if len(text) > _LONGEST_QUOTED:
        return text[: _LONGEST_QUOTED - len("...")] + "..."
    return text
