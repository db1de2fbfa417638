"""Ways to damage a sample: as a person, an export or a failing disk would, and a little worse."""

import copy
import io
import re
import zipfile
from collections.abc import Iterator, Sequence
from random import Random
from typing import Any

_NUMBERS = ["0", "-1", "1", "2", "0.5", "1e308", "1e-320", "1e999", "nan", "inf", "-0", "9" * 400, "1,000.5"]
_NUMBERS += [
    "1.000,5",
    "1 000",
    "1/0",
    "٣",
    "²",
    "½",
    "\uff11\uff12",
    "1_0",
    "0x10",
    "1e12",
    "1e-12",
    "2958466",
    ".",
]
_UNITS = [
    "s",
    "min",
    "h",
    "d",
    "ms",
    "%",
    "/h",
    "/min",
    "/",
    "m",
    "ft",
    "m/s",
    "/m",
    "cycles",
    "/shift",
    "bpm",
]
_TIMES = [
    "24:00",
    "1:60",
    "0:00:00",
    "-1:30",
    "99999999999:00",
    "1h30",
    "PT5M",
    "12:00 AM",
    "13:00 PM",
    "1:2:3:4",
]
_TIMES += [
    "0001-01-01 00:00",
    "9999-12-31 23:59:59",
    "2025-02-30",
    "31.12.99",
    "2025-03-30T02:30+25:00",
    "0/0/0",
]
_TIMES += ["0001-01-01T00:00+14:00", "1970-01-01", "2025-03-03T08:00:00Z", "20250303", "Mon-Fri 06:00-06:00"]
_OTHERS = [
    "",
    " ",
    "-",
    "n/a",
    "#DIV/0!",
    "=A1",
    '"',
    "\0",
    "\n",
    "(",
    "[]",
    "*",
    "{0}",
    "%s",
    "İ",
    "ß",
    "\u202e",
]
_OTHERS += ["x" * 300, "any", "none", "total", "TRUE", "1-2", "<1", "a, b", "a + b", "a.b"]
_VALUES = [
    None,
    True,
    0,
    -1,
    1,
    2,
    3,
    0.5,
    1e-12,
    1e12,
    1e308,
    10**400,
    float("nan"),
    float("inf"),
    [],
    {},
    [[]],
]

_CELL_BREAK = re.compile(r"([,;\t])")
_WORD = re.compile(r"\d+|[^\W\d]+")
_IN_MARKUP = re.compile(r'(?<=>)[^<]+|(?<==")[^"]*')


def odd_text(random: Random) -> str:
    if random.random() < 0.3:
        return random.choice(_NUMBERS) + random.choice(["", " "]) + random.choice(_UNITS)
    return random.choice(random.choice([_NUMBERS, _UNITS, _TIMES, _OTHERS]))


def damaged_bytes(content: bytes, random: Random) -> bytes:
    at, length = random.randrange(len(content) + 1), random.choice([1, 1, 2, 4, 64])
    middle = random.choice([b"", random.randbytes(length), b"\xff" * length, bytes(length), None])
    return content[:at] if middle is None else content[:at] + middle + content[at + length :]


def damaged_text(text: str, random: Random, pattern: re.Pattern[str] = _WORD) -> str:
    """One match of `pattern` becomes something odd, or another match."""
    found = list(pattern.finditer(text))
    if not found:
        return odd_text(random)
    hit = random.choice(found)
    return (
        text[: hit.start()] + random.choice([odd_text(random), random.choice(found)[0]]) + text[hit.end() :]
    )


def damaged_table(text: str, random: Random, cells: Sequence[str]) -> str:
    """`cells` are those of other samples, so that their headers and words turn up here."""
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
            rows = [
                [*each, *row[1:2], random.choice([new, *each[::2]]) if k else new]
                for k, each in enumerate(rows)
            ]
        case "drop":
            rows = [each[:column] + each[column + 2 :] for each in rows]
        case "repeat":
            rows.insert(random.randrange(len(rows)), row)
        case "cut":
            del rows[max(at, 1) : max(at, 1) + random.choice([1, len(rows)])]
    return "\n".join(map("".join, rows))


def damaged_workbook(content: bytes, random: Random) -> bytes:
    """A cell or an attribute in one of its parts, with the archive left sound."""
    packed = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(content)) as old, zipfile.ZipFile(packed, "w") as new:
        read = [
            name
            for name in old.namelist()
            if re.search(r"(sheet\d*|Strings|book|styles|content)\.xml$", name)
        ]
        chosen = random.choice(read)
        for name in old.namelist():
            part = old.read(name)
            new.writestr(name, damaged_text(part.decode(), random, _IN_MARKUP) if name == chosen else part)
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
    source, given = random.choice(list(_places(donor)))
    match random.choice(["odd", "odd", "word", "remove", "graft", "graft", "link", "link", "shuffle"]):
        case "odd":
            holder[key] = copy.deepcopy(random.choice([odd_text(random), random.choice(_VALUES)]))
        case "word":
            holder[key] = damaged_text(str(holder[key]), random)
        case "remove":
            del holder[key]
        case "graft":
            holder[given if isinstance(holder, dict) else key] = copy.deepcopy(source[given])
        case "link":
            one, other, count = random.choice(names), random.choice(names), random.choice([1, 2, 7, 1000])
            links = [{"to": one}, {"to": [one, other]}, {"takes": "any"}, {"takes": count}, {"makes": count}]
            links += [
                {"takes": {str(one): count, str(other): 1}},
                {"crew": one},
                {"scrap": 0.5},
                {"buffer": 0},
            ]
            random.choice(stations).update(copy.deepcopy(random.choice(links)))
        case "shuffle" if isinstance(holder, list):
            random.shuffle(holder)
    return data


def _places(data: Any) -> Iterator[tuple[Any, Any]]:
    for key in data if isinstance(data, dict) else range(len(data)) if isinstance(data, list) else ():
        yield data, key
        yield from _places(data[key])
