"""Reads lengths of conveyor, costs by the length and belt speeds, as people write them."""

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
# 'm/s' or 'per ft': what stands before and after the 'per'.
_PER = re.compile(r"(.*?)\s*(?:/|\bper\b|\bpro\b)\s*(.+)", re.IGNORECASE)


class WrittenLength(NamedTuple):
    """A length, or with `per` an amount for each length, in the unit in which it was written."""

    amount: float
    unit: LengthUnit
    per: bool = False

    def __str__(self) -> str:
        amount = repr(self.amount).removesuffix(".0")
        if self.per:
            return f"{amount}/{self.unit}"
        return f"{amount} {self.unit}"

    @property
    def metres(self) -> float:
        """The length in metres, or the amount for each metre."""
        if self.per:
            return self.amount / METRES[self.unit]
        return self.amount * METRES[self.unit]

    def in_places(self, per_metre: float) -> float:
        """Return the places that the length holds, or the amount for each place."""
        if self.per:
            return self.metres / per_metre
        return units.without_noise(self.metres * per_metre)


def length_unit_named(word: str) -> LengthUnit | None:
    """Return the key in `METRES` for a spelling of a unit, or None if it is none."""
    return _UNITS.get(word.strip().rstrip(".").casefold())


def length(value: object) -> WrittenLength | None:
    """Read a length such as '30 m' or '100 ft'. Return None for a plain number, which counts units."""
    amount, word = units.split(value, "a number of units, or a length such as '30 m'")
    if not word:
        return None
    if unit := length_unit_named(word):
        return WrittenLength(amount, unit)
    raise ValueError(
        f"{units.quoted(value)} is not a plain number or a length. Write it without a unit, or in m or ft"
    )


def per_length(value: object) -> WrittenLength | None:
    """Read an amount such as '900/m' or '18 per ft'. Return None for a plain number."""
    amount, word = units.split(value, "a number, or an amount for each length such as '900/m'")
    if not word:
        return None
    per = _PER.fullmatch(word)
    if per and (unit := length_unit_named(per[2])):
        return WrittenLength(amount, unit, per=True)
    raise ValueError(
        f"{units.quoted(value)} is not a plain number. Write it without a unit, or with /m or /ft"
    )


def per_metre(value: object) -> float:
    """Read the units on a metre of conveyor, from 60, '60/m' or '18/ft'."""
    if measured := per_length(value):
        return measured.metres
    return units.number(value)


def speed(value: object, time_unit: str) -> float:
    """Read a belt speed such as 24, '0.4 m/s' or '80 ft/min', in metres per `time_unit`."""
    amount, word = units.split(value, "a belt speed such as '0.4 m/s'")
    if not word:
        return amount
    per = _PER.fullmatch(SHORT_SPEEDS.get(word.casefold(), word))
    if per:
        length_unit = length_unit_named(per[1])
        per_time_unit = units.time_unit_named(per[2])
        if length_unit and per_time_unit:
            return amount * METRES[length_unit] * units.SECONDS[time_unit] / units.SECONDS[per_time_unit]
    raise ValueError(f"{units.quoted(word)} is an unknown unit of belt speed. Write m/s, m/min or ft/min")
