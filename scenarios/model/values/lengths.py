"""Lengths of conveyor, costs by the length and belt speeds, as people write them."""

import re
from typing import Literal, NamedTuple

from scenarios.model.values import units

LengthUnit = Literal["m", "ft"]

METRES: dict[LengthUnit, float] = {"m": 1.0, "ft": 0.3048}

_SPELLINGS: dict[LengthUnit, str] = {
    "m": "m metre metres meter meters metern",
    "ft": "ft foot feet '",
}
_UNITS = {word: unit for unit, words in _SPELLINGS.items() for word in words.split()}
SHORT_SPEEDS = {"fpm": "ft/min", "fps": "ft/s", "mpm": "m/min", "mps": "m/s"}
_PER = re.compile(r"(.*?)\s*(?:/|\bper\b|\bpro\b)\s*(.+)", re.IGNORECASE)
_DIGITS = 12  # 0.7 m at 10 a metre is 7 places, not 6.999...


class Measured(NamedTuple):
    """A length, or with `per` an amount for each length, in the unit in which it was written."""

    amount: float
    unit: LengthUnit
    per: bool = False

    def __str__(self) -> str:
        return f"{repr(self.amount).removesuffix('.0')}{'/' if self.per else ' '}{self.unit}"

    @property
    def metres(self) -> float:
        """The length in metres, or the amount for each metre."""
        return self.amount / METRES[self.unit] if self.per else self.amount * METRES[self.unit]

    def in_places(self, per_metre: float) -> float:
        """The places that the length holds, or the amount for each place."""
        return self.metres / per_metre if self.per else float(f"{self.metres * per_metre:.{_DIGITS}g}")


def length_unit_named(word: str) -> LengthUnit | None:
    return _UNITS.get(word.strip().rstrip(".").casefold())


def length(value: object) -> Measured | None:
    """A length such as '30 m' or '100 ft'. None for a plain number, which counts units."""
    amount, word = units.split(value, "a number of units, or a length such as '30 m'")
    if not word:
        return None
    if unit := length_unit_named(word):
        return Measured(amount, unit)
    raise ValueError(
        f"{units.quoted(value)} is not a plain number or a length. Write it without a unit, or in m or ft"
    )


def per_length(value: object) -> Measured | None:
    """An amount such as '900/m' or '18 per ft'. None for a plain number."""
    amount, word = units.split(value, "a number, or an amount for each length such as '900/m'")
    if not word:
        return None
    per = _PER.fullmatch(word)
    if per and (unit := length_unit_named(per[2])):
        return Measured(amount, unit, per=True)
    raise ValueError(
        f"{units.quoted(value)} is not a plain number. Write it without a unit, or with /m or /ft"
    )


def per_metre(value: object) -> float:
    """The units on a metre of conveyor, from 60, '60/m' or '18/ft'."""
    measured = per_length(value)
    return measured.metres if measured else units.number(value)


def speed(value: object, time_unit: str) -> float:
    """A belt speed such as 24, '0.4 m/s' or '80 ft/min', in metres per `time_unit`."""
    amount, word = units.split(value, "a belt speed such as '0.4 m/s'")
    if not word:
        return amount
    per = _PER.fullmatch(SHORT_SPEEDS.get(word.casefold(), word))
    unit, time = (length_unit_named(per[1]), units.time_unit_named(per[2])) if per else (None, None)
    if not unit or not time:
        raise ValueError(f"{units.quoted(word)} is an unknown unit of belt speed. Write m/s, m/min or ft/min")
    return amount * METRES[unit] * units.SECONDS[time_unit] / units.SECONDS[time]
