"""Units that only station tables have: shifts, lengths, belt speeds, cycles and small shares."""

import re
from functools import cache

from scenarios.errors import Answer, InputError, Question
from scenarios.model.values import lengths
from scenarios.model.values.units import SECONDS
from scenarios.reading.guesses import Guess, flags
from scenarios.reading.languages.lexicon import entries
from scenarios.reading.sheets.cells import plain, quoted
from scenarios.reading.sheets.columns import Column
from scenarios.reading.sheets.durations import NoUnitError
from scenarios.reading.sheets.measures import measure, time_unit_named
from scenarios.reading.sheets.table import Table
from scenarios.reading.sheets.wording import without_unit

_LENGTHS = ("length", "length_min", "length_max", "length_step", "pitch")
OWN_UNITS = (
    *_LENGTHS,
    "per_metre",
    "cost_per_metre",
    "belt_speed",
    "every",
)  # fields of no kind that `measure` knows
_USUAL_UNITS = {
    "cycle_time": ("s", "min"),
    "every": ("cycles", "min", "h"),
    "belt_speed": ("m/s", "m/min", "ft/min"),
    **dict.fromkeys(_LENGTHS, ("m", "ft", "mm")),
}
_PER = r"(?:/|\b(?:per|pro|je|par|por|a|na|al)\b|每|当たり|당)"
_TIME = re.compile(r"(\d+(?:[.,]\d+)?)[ -]?([^\W\d]+)")
_LAST_WORDS = re.compile(r"[\s_(\[](m|mm|ft|fpm)(?:[\s_/]+(s|min))?[)\]]?$")
_METRIC = {
    "mm": 0.001,
    "cm": 0.01,
    "米": 1.0,
    "metros": 1.0,
    "metri": 1.0,
    "mètres": 1.0,
    "mètre": 1.0,
    "metro": 1.0,
}
_INCHES = ("in", "inch", "inches", '"')
_MONEY = re.compile(r"[€$£¥]|\b(?:eur|usd|gbp|chf|sek|pln|czk|cny|jpy|inr|cad|aud|krw|brl)")
_CURRENCY_CODES = {"€": "EUR", "£": "GBP"}  # $ and ¥ each stand for several
_CYCLES = re.compile(r"cycle|c[iy]cl|cykl|zykl|takt|stroke|shot|hübe|schuss|次|回|회")
_RATIO = re.compile(r"rate|ratio|quote|anteil|taux|tas[as]|taxa|percent|wska|率|율|률")
_SMALL_SHARE = 0.2  # Few stations drop more than this share, and few plants log less than this many percent.
_LARGEST_SHARE = 0.3  # likewise, for the worst station of a line


@cache
def _shift() -> re.Pattern[str]:
    names = "|".join(re.escape(plain(e.text)) for e in entries("header_words") if e.key == "shift")
    return re.compile(rf"{_PER}[^/]*?(?:{names}|班)")


def before_shift(text: str) -> str | None:
    """'output' of 'Output per 8 h shift'. None if the text is not per shift."""
    found = _shift().search(plain(text[:100]))
    return plain(text)[: found.start()].partition("(")[0].strip() if found else None


def period(unit: str) -> float | None:
    """The seconds in the period of 'parts per 8 h shift', 'pcs/shift (450 min)' or 'pcs/8h', if it gives them."""
    after = re.split(_PER, plain(unit[:100]), maxsplit=1)[1:]
    times = [(amount, time_unit_named(word)) for amount, word in _TIME.findall("".join(after))]
    return sum(float(amount.replace(",", ".")) * SECONDS[name] for amount, name in times if name) or None


def stated_unit(column: Column) -> str:
    """That of a length or a belt speed may also end the header, as in 'Length m' and 'belt_speed_m_min'."""
    if column.unit:
        return column.unit.text
    last = _LAST_WORDS.search(plain(column.header))
    return "/".join(filter(None, last.groups())) if last else ""


def length(amount: float, unit: str) -> lengths.WrittenLength | None:
    """None if `unit` is no unit of length."""
    if named := lengths.length_unit_named(unit):
        return lengths.WrittenLength(amount, named)
    if unit in _INCHES:
        return lengths.WrittenLength(amount / 12, "ft")
    return lengths.WrittenLength(float(f"{amount * _METRIC[unit]:.12g}"), "m") if unit in _METRIC else None


def per_length(amount: float, unit: str) -> lengths.WrittenLength | None:
    """For a unit such as '€/m' or 'bottles per foot'. None if it is not by the length."""
    each = length(1, re.split(_PER, unit)[-1].strip()) if re.search(_PER, unit) else None
    return lengths.WrittenLength(amount / each.amount, each.unit, per=True) if each else None


def belt_speed(amount: float, unit: str) -> str | None:
    """As a scenario writes it. None if `unit` is no such speed."""
    *way, time = (part.strip() for part in re.split(_PER, lengths.SHORT_SPEEDS.get(unit, unit)))
    covered, time_unit = length(amount, way[0]) if len(way) == 1 else None, time_unit_named(time)
    return f"{covered}/{time_unit}" if covered and time_unit else None


def by_length(column: Column, amount: float, unit: str, table: Table) -> lengths.WrittenLength | None:
    """A buffer's size as a length, or its cost by the length, in a table that tells what a length holds."""
    if not any(map(table.get, ("per_metre", "pitch", "length"))):
        return None
    if column.field == "cost":
        return per_length(amount, unit)
    return length(amount, unit) if column.field.startswith("buffer") else None


def of_conveyor(column: Column, amount: float, own: str) -> lengths.WrittenLength | float | str | None:
    """A length, an amount by the length or a belt speed. `own` is the unit in the cell. None is no speed."""
    written = own or stated_unit(column)
    if column.field in ("per_metre", "cost_per_metre"):
        # The header names the length, as in 'Cost per foot (€)'. A column given by a flag is by the metre.
        named = (per_length(amount, each) for each in (written, plain(without_unit(column.header))))
        each = next(filter(None, named), lengths.WrittenLength(amount, "m", per=True))
        return each.metres if column.field == "per_metre" else each
    if column.field == "belt_speed" and not amount:
        return None
    found = belt_speed(amount, written) if column.field == "belt_speed" else length(amount, written)
    units = " or ".join(_USUAL_UNITS[column.field])
    if found is None and written:
        raise ValueError(f"{quoted(written)} does not fit here. Use {units}")
    if found is None:
        raise NoUnitError(f"{amount:g} has no unit. Write {units}")
    return found


def usual_units(field: str, kind: str) -> tuple[str, ...]:
    """Those to offer for a column that states none, the likeliest first."""
    return _USUAL_UNITS.get(field, ("/h", "/min", "/s") if kind == "rate" else ("min", "s", "h", "d"))


def currency(text: str) -> str | None:
    found = _MONEY.search(plain(text))
    return _CURRENCY_CODES.get(found[0], found[0].upper()) if found else None


def counts_cycles(unit: str) -> bool:
    return bool(_CYCLES.search(unit))


def counts_units(unit: str) -> bool:
    return measure(unit).kind == "pieces"


def per_million(field: str, unit: str) -> bool:
    """Of rejects, 'ppm' is parts per million and not parts per minute."""
    return field == "scrap" and plain(unit) in ("ppm", "dppm")


def scrap_in_percent(column: Column, bare: list[float], table: Table) -> bool:
    """Whether plain numbers are percentages. An export or a data frame may have turned 2% into 0.02."""
    unit = column.unit.text if column.unit else ""
    most = max(bare, default=0)
    name = without_unit(column.header)
    as_percent = Answer(f"{most:g}%", {"columns": {"scrap": f"{name} [0-100]"}})
    as_share = Answer(f"{100 * most:g}%", {"columns": {"scrap": f"{name} [0-1]"}})
    if not most or unit in ("0-1", "fraction") or per_million(column.field, unit):
        return False
    if unit:
        if unit != "0-100" and most < _LARGEST_SHARE and not column.forced:
            question = f"In column {column}, {most:g} can be {most:g}% or {100 * most:g}%."
            table.guesses.append(Guess(question, f"It was taken as {most:g}%.", [as_share], as_percent))
        return True
    if most < _SMALL_SHARE or (most >= 1 and _RATIO.search(plain(column.header))):
        return most >= 1
    other = as_share
    if most >= 1:
        other = Answer("a count", {"columns": {"ignore": name}})
    text = f"{most:g} can be {as_percent.label} or {other.label}"
    raise InputError(
        f"{text}. Give {flags(as_percent)} for the first, or {flags(other)} for the second",
        questions=[Question(f"Column {column}: {text}.", (as_percent, other))],
    )
