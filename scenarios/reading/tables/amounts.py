"""Units that only station tables have: shifts, lengths, belt speeds, cycles and shares."""

import re
from functools import cache

from scenarios.errors import Answer, InputError, Question
from scenarios.model.values import lengths
from scenarios.model.values.lengths import WrittenLength
from scenarios.model.values.units import SECONDS
from scenarios.reading.guesses import Guess, flags
from scenarios.reading.languages.lexicon import entries
from scenarios.reading.sheets.cells import plain, quoted
from scenarios.reading.sheets.columns import Column
from scenarios.reading.sheets.durations import NoUnitError
from scenarios.reading.sheets.measures import Measure, time_unit_named
from scenarios.reading.sheets.table import Table
from scenarios.reading.sheets.wording import without_unit
from scenarios.reading.tables.vocabulary import kind_of

_LENGTHS = ("length", "length_min", "length_max", "length_step", "pitch")
# These fields are of no kind that `measure` knows.
OWN_UNITS = (*_LENGTHS, "per_metre", "cost_per_metre", "belt_speed", "every")
CYCLES = re.compile(r"cycle|c[iy]cl|cykl|zykl|takt|stroke|shot|hübe|schuss|次|回|회")

# The units to offer for a column that states none, by its field or else its kind. The likeliest is first.
_USUAL_UNITS = {
    "time": ("min", "s", "h", "d"),
    "rate": ("/h", "/min", "/s"),
    "cycle_time": ("s", "min"),
    "every": ("cycles", "min", "h"),
    "belt_speed": ("m/s", "m/min", "ft/min"),
    **dict.fromkeys(_LENGTHS, ("m", "ft", "mm")),
}
_PER = r"(?:/|\b(?:per|pro|je|par|por|a|na|al)\b|每|当たり|당)"
_TIME = re.compile(r"(\d+(?:[.,]\d+)?)[ -]?([^\W\d]+)")
_LAST_WORDS = re.compile(r"[\s_(\[](m|mm|ft|fpm)(?:[\s_/]+(s|min))?[)\]]?$")
_METRES = ("米", "metro", "metros", "metri", "mètre", "mètres")
_METRIC = {"mm": 0.001, "cm": 0.01, **dict.fromkeys(_METRES, 1.0)}
_INCHES = ("in", "inch", "inches", '"')
_MONEY = re.compile(r"[€$£¥]|\b(?:eur|usd|gbp|chf|sek|pln|czk|cny|jpy|inr|cad|aud|krw|brl)")
_CURRENCY_CODES = {"€": "EUR", "£": "GBP"}  # $ and ¥ each stand for several
_RATIO = re.compile(r"rate|ratio|quote|anteil|taux|tas[as]|taxa|percent|wska|率|율|률")
_SMALL_SHARE = 0.2  # Few stations drop more than this share, and few plants log less than this many percent.
_LARGEST_SHARE = 0.3  # likewise, for the worst station of a line


@cache
def _shift() -> re.Pattern[str]:
    names = "|".join(re.escape(plain(e.text)) for e in entries("header_words") if e.key == "shift")
    return re.compile(rf"{_PER}[^/]*?(?:{names}|班)")


def before_shift(text: str) -> str | None:
    """Return 'output' of 'Output per 8 h shift', or None if the text is not per shift."""
    if found := _shift().search(plain(text[:100])):
        return plain(text)[: found.start()].partition("(")[0].strip()
    return None


def period(unit: str) -> float | None:
    """Return the seconds in the period of 'parts per 8 h shift', 'pcs/shift (450 min)' or 'pcs/8h'."""
    after = re.split(_PER, plain(unit[:100]), maxsplit=1)[1:]
    times = [(amount, time_unit_named(word)) for amount, word in _TIME.findall("".join(after))]
    return sum(float(amount.replace(",", ".")) * SECONDS[name] for amount, name in times if name) or None


def unit_text(unit: Measure | None) -> str:
    return getattr(unit, "text", "")


def length(amount: float, unit: str) -> WrittenLength | None:
    """Return the length, or None if `unit` is no unit of length."""
    if named := lengths.length_unit_named(unit):
        return WrittenLength(amount, named)
    if unit in _INCHES:
        return WrittenLength(amount / 12, "ft")
    if unit in _METRIC:
        return WrittenLength(float(f"{amount * _METRIC[unit]:.12g}"), "m")
    return None


def per_length(amount: float, unit: str) -> WrittenLength | None:
    """Return the amount in a unit such as '€/m' or 'bottles per foot', or None if it is not by the length."""
    *counted, divisor = re.split(_PER, unit)
    if counted and (each := length(1, divisor.strip())):
        return WrittenLength(amount / each.amount, each.unit, per=True)
    return None


def belt_speed(amount: float, unit: str) -> str | None:
    """Return the speed as a scenario writes it, or None if `unit` is no belt's speed."""
    way, *time = (part.strip() for part in re.split(_PER, lengths.SHORT_SPEEDS.get(unit, unit)))
    if len(time) == 1 and (covered := length(amount, way)) and (time_unit := time_unit_named(time[0])):
        return f"{covered}/{time_unit}"
    return None


def by_length(column: Column, amount: float, unit: str, table: Table) -> WrittenLength | None:
    """Return a buffer's size as a length, or its cost by the length, if the table tells what a length holds."""
    is_known = not table.fields.isdisjoint({"per_metre", "pitch", "length"})
    if is_known and column.field == "cost":
        return per_length(amount, unit)
    if is_known and column.field.startswith("buffer"):
        return length(amount, unit)
    return None


def of_conveyor(column: Column, amount: float, own: str) -> WrittenLength | float | str | None:
    """Return a length, an amount by the length or a belt speed. `own` is the unit in the cell."""
    written = own or unit_text(column.unit)
    # The unit may also end the header, as in 'Length m' and 'belt_speed_m_min'.
    if not written and (last := _LAST_WORDS.search(plain(column.header))):
        written = "/".join(filter(None, last.groups()))
    # The header may name the length, as in 'Cost per foot (€)'. A column given by a flag is by the metre.
    each = per_length(amount, written) or per_length(amount, plain(without_unit(column.header)))
    each = each or WrittenLength(amount, "m", per=True)
    found: WrittenLength | str | None = length(amount, written)
    match column.field:
        case "per_metre":
            return each.metres
        case "cost_per_metre":
            return each
        case "belt_speed" if not amount:
            return None
        case "belt_speed":
            found = belt_speed(amount, written)
    units = " or ".join(usual_units(column.field))
    if found is None and written:
        raise ValueError(f"{quoted(written)} does not fit here. Use {units}")
    if found is None:
        raise NoUnitError(f"{amount:g} has no unit. Write {units}")
    return found


def usual_units(field: str) -> tuple[str, ...]:
    return _USUAL_UNITS.get(field) or _USUAL_UNITS[kind_of(field)]


def currency(text: str) -> str | None:
    if found := _MONEY.search(plain(text)):
        return _CURRENCY_CODES.get(found[0], found[0].upper())
    return None


def per_million(field: str, unit: str) -> bool:
    """Of rejects, 'ppm' is parts per million and not parts per minute."""
    return field == "scrap" and plain(unit) in ("ppm", "dppm")


def in_percent(column: Column, bare: list[float], table: Table) -> bool:
    """Whether a column's plain numbers are percentages. An availability of 0.95 is a share, whatever its header."""
    most = max(bare, default=0)
    if column.field == "scrap":
        percent = _scrap_in_percent(column, most, table)
    elif column.field in ("availability", "good"):
        percent = most > 2
        if percent and (low := [amount for amount in bare if 0 < amount <= 1]):
            raise ValueError(f"{most:g} is a percentage but {low[0]:g} may be a share. Write % in each")
    else:
        percent = "%" in unit_text(column.unit)
        if percent and bare and most <= 5:
            raise ValueError(f"{most:g} can be a share or a percentage. Take the % from the header")
    if percent and bare:
        column.note = "plain numbers are percentages"
    elif bare:
        column.note = "plain numbers are shares of 1"
    return percent


def _scrap_in_percent(column: Column, most: float, table: Table) -> bool:
    """An export or a data frame may have turned 2% into 0.02, and rejects may be counted."""
    unit = unit_text(column.unit)
    if not most or unit in ("0-1", "fraction") or per_million(column.field, unit):
        return False
    name = without_unit(column.header)
    as_percent = Answer(f"{most:g}%", {"columns": {"scrap": f"{name} [0-100]"}})
    other = Answer(f"{100 * most:g}%", {"columns": {"scrap": f"{name} [0-1]"}})
    if most >= 1:
        other = table.ignoring("a count", column)
    either = f"{most:g} can be {as_percent.label} or {other.label}."
    question = f"In column {column}, {either}"
    if unit:
        if unit != "0-100" and most < _LARGEST_SHARE and not column.forced:
            table.guesses.append(Guess(question, f"It was taken as {most:g}%.", [other], as_percent))
        return True
    if most < _SMALL_SHARE or (most >= 1 and _RATIO.search(plain(column.header))):
        return most >= 1
    mend = f"Give {flags(as_percent)} for the first, or {flags(other)} for the second"
    raise InputError(f"{either} {mend}", questions=[Question(question, (as_percent, other))])
