"""Ways to damage a sample: as a person, an export or a failing disk would, and a little worse."""

import copy
import io
import re
import zipfile
from collections.abc import Iterator, Sequence
from random import Random
from typing import Any

# fmt: off
_NUMBERS = [
    "0", "-1", "1", "2", "0.5", "1e308", "1e-320", "1e999", "nan", "inf", "-0", "9" * 400, "1,000.5", "1.000,5",
    "1 000", "1/0", "٣", "²", "½", "\uff11\uff12", "1_0", "0x10", "1e12", "1e-12", "2958466", ".",
]
_UNITS = ["s", "min", "h", "d", "ms", "%", "/h", "/min", "/", "m", "ft", "m/s", "/m", "cycles", "/shift", "bpm"]
_TIMES = [
    "24:00", "1:60", "0:00:00", "-1:30", "99999999999:00", "1h30", "PT5M", "12:00 AM", "13:00 PM", "1:2:3:4",
    "0001-01-01 00:00", "9999-12-31 23:59:59", "2025-02-30", "31.12.99", "2025-03-30T02:30+25:00", "0/0/0",
    "0001-01-01T00:00+14:00", "1970-01-01", "2025-03-03T08:00:00Z", "20250303", "Mon-Fri 06:00-06:00",
]
_OTHERS = [
    "", " ", "-", "n/a", "#DIV/0!", "=A1", '"', "\0", "\n", "(", "[]", "*", "{0}", "%s", "İ", "ß", "\u202e",
    "x" * 300, "any", "none", "total", "TRUE", "1-2", "<1", "a, b", "a + b", "a.b",
]
_VALUES: list[Any] = [
    None, True, 0, -1, 1, 2, 3, 0.5, 1e-12, 1e12, 1e308, 10**400, float("nan"), float("inf"), [], {}, [[]],
]
# fmt: on

_PART_THAT_IS_READ = re.compile(r"(sheet\d*|Strings|book|styles|content)\.xml$")  # of a workbook
_CELL_BREAK = re.compile(r"([,;\t])")
_WORD = re.compile(r"\d+|[^\W\d]+")
_IN_MARKUP = re.compile(r'(?<=>)[^<]+|(?<==")[^"]*')


def odd_text(random: Random) -> str:
    if random.random() < 0.3:
        return random.choice(_NUMBERS) + random.choice(["", " "]) + random.choice(_UNITS)
    return random.choice(random.choice([_NUMBERS, _UNITS, _TIMES, _OTHERS]))


def damaged_bytes(content: bytes, random: Random) -> bytes:
    """Overwrite or remove a few bytes, or cut the content short."""
    at = random.randrange(len(content) + 1)
    length = random.choice([1, 1, 2, 4, 64])
    middle = random.choice([b"", random.randbytes(length), b"\xff" * length, bytes(length), None])
    if middle is None:
        return content[:at]
    return content[:at] + middle + content[at + length :]


def damaged_text(text: str, random: Random, pattern: re.Pattern[str] = _WORD) -> str:
    """One match of `pattern` becomes something odd, or another match."""
    found = list(pattern.finditer(text))
    if not found:
        return odd_text(random)
    hit = random.choice(found)
    replacement = random.choice([odd_text(random), random.choice(found)[0]])
    return text[: hit.start()] + replacement + text[hit.end() :]


def damaged_table(text: str, random: Random, cells: Sequence[str]) -> str:
    """Damage a cell, a column or a row. `cells` are those of other samples, so that their words turn up here."""
    # A row keeps its separators, so its cells are at the even places.
    rows = [_CELL_BREAK.split(line) for line in text.split("\n")]
    at = random.choice([0, random.randrange(len(rows))])
    row = rows[at]
    column = random.randrange(0, len(row), 2)
    new = random.choice([odd_text(random), random.choice(cells), damaged_text(row[column], random)])
    match random.choice(["cell", "cell", "cell", "column", "swap", "add", "drop", "repeat", "cut"]):
        case "cell":
            row[column] = new
        case "column":
            rows[1:] = [[*each[:column], new, *each[column + 1 :]] for each in rows[1:]]
        case "swap":
            other = random.randrange(0, len(row), 2)
            row[column], row[other] = row[other], row[column]
        case "add":
            separator = row[1:2]
            added = [new] + [random.choice([new, *each[::2]]) for each in rows[1:]]
            rows = [[*each, *separator, cell] for each, cell in zip(rows, added, strict=True)]
        case "drop":
            rows = [each[:column] + each[column + 2 :] for each in rows]
        case "repeat":
            rows.insert(random.randrange(len(rows)), row)
        case "cut":
            del rows[max(at, 1) : max(at, 1) + random.choice([1, len(rows)])]
    return "\n".join(map("".join, rows))


def damaged_workbook(content: bytes, random: Random) -> bytes:
    """Damage a cell or an attribute in one part of a workbook, and leave the archive sound."""
    packed = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(content)) as old, zipfile.ZipFile(packed, "w") as new:
        chosen = random.choice([name for name in old.namelist() if _PART_THAT_IS_READ.search(name)])
        for name in old.namelist():
            if name == chosen:
                new.writestr(name, damaged_text(old.read(name).decode(), random, _IN_MARKUP))
            else:
                new.writestr(name, old.read(name))
    return packed.getvalue()


def damaged_data(data: Any, random: Random, donor: Any) -> Any:
    """A scenario with one entry changed, removed or added. `donor` is another, whose keys and values it may take."""
    data = copy.deepcopy(data)
    places = list(_places(data))
    if not places:
        return data
    holder, key = random.choice(places)
    names = [each[k] for each, k in places if k == "name"] or ["A"]
    stations = [each for each, k in places if k in ("rate", "cycle_time")] or [{}]
    donor_holder, donor_key = random.choice(list(_places(donor)))
    match random.choice(["odd", "odd", "word", "remove", "graft", "graft", "link", "link", "shuffle"]):
        case "odd":
            holder[key] = copy.deepcopy(random.choice([odd_text(random), random.choice(_VALUES)]))
        case "word":
            holder[key] = damaged_text(str(holder[key]), random)
        case "remove":
            del holder[key]
        case "graft":
            if isinstance(holder, dict):
                key = donor_key
            holder[key] = copy.deepcopy(donor_holder[donor_key])
        case "link":
            choices = _linking_keys(names, random)
            station = random.choice(stations)
            station.update(copy.deepcopy(random.choice(choices)))
        case "shuffle" if isinstance(holder, list):
            random.shuffle(holder)
    return data


def _linking_keys(names: list[Any], random: Random) -> list[dict[str, Any]]:
    """Keys that would tie a station to others, or change what it passes on."""
    one = random.choice(names)
    other = random.choice(names)
    count = random.choice([1, 2, 7, 1000])
    return [
        {"to": one},
        {"to": [one, other]},
        {"takes": "any"},
        {"takes": count},
        {"makes": count},
        {"takes": {str(one): count, str(other): 1}},
        {"crew": one},
        {"scrap": 0.5},
        {"buffer": 0},
    ]


def _places(data: Any) -> Iterator[tuple[Any, Any]]:
    """Every entry of nested dictionaries and lists, as what holds it and its key there."""
    if isinstance(data, dict):
        keys = list(data)
    elif isinstance(data, list):
        keys = list(range(len(data)))
    else:
        return
    for key in keys:
        yield data, key
        yield from _places(data[key])
