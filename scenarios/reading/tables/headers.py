"""Finding a station table: with a row or a column for each station, and with headers that are only a unit."""

import re
from collections.abc import Iterator, Mapping
from contextlib import contextmanager, suppress
from itertools import islice, zip_longest

from scenarios import limits
from scenarios.errors import InputError, Problem, Question
from scenarios.reading.sheets import finding
from scenarios.reading.sheets.cells import Row, Sheet, letters, plain
from scenarios.reading.sheets.columns import Match
from scenarios.reading.sheets.contents import Contents
from scenarios.reading.sheets.matching import as_requested, give_fields, requested
from scenarios.reading.sheets.measures import Measure, measure
from scenarios.reading.sheets.table import Table
from scenarios.reading.sheets.vocabulary import LOOSE, Meaning
from scenarios.reading.sheets.wording import stated_unit, without_unit
from scenarios.reading.tables.amounts import before_shift, belt_speed
from scenarios.reading.tables.vocabulary import VOCABULARY, kind_of

_SPEEDS = {"rate", "cycle_time"}
_FEW_FIELDS = 2  # So many turn up in any sheet, such as one of settings.
_MOST_FIGURES = 200  # rows of a table that has a column for each station
_TURNED = ", with a column for each station"
_TURNED_WORDS = {"Column": "Row", "column": "row", "Row": "Column", "row": "column"}
_PLACE = re.compile(
    r"""(?P<quoted>(?<!\w)'[^']*'|"[^"]*")"""
    r"|\b(?P<letters>[A-Z]{1,2})(?P<number>\d+)\b"
    r"|\b(?:(?P<word>[Cc]olumn)s? )?(?P<column>[A-Z]{1,2})(?= ')"
    r"|\b(?P<row_word>[Rr]ow) (?P<rows>\d+(?:, \d+)*)"
)


def _fitness(fields: set[str]) -> int:
    if not fields & _SPEEDS:
        return 0
    if len(fields) <= _FEW_FIELDS:
        return 1
    return 2


def _match(row: Row, above: Row, below: list[Row], wanted: dict[str, str]) -> Match:
    match = as_requested(row, above, below, VOCABULARY, wanted)
    give_fields(match)
    if (belt := _belt_among_speeds(match)) and "belt_speed" not in wanted:
        apart = _match(row, above, below, wanted | {"belt_speed": letters(belt.index)})
        if apart.fields & _SPEEDS:
            return apart
    if match.fields & _SPEEDS:
        return match
    if "observed" in match.fields - wanted.keys():  # With no other speed, 'Actual output' is each station's.
        return _match(row, above, below, wanted | {"observed": ""})
    found = [(column, meaning) for column in match.unexplained if (meaning := _speed(column))]
    if len(found) == 1 and match.lacks(found[0][1].field):
        match.give(found[0][0], *found[0][1])
    return match


def _belt_among_speeds(match: Match) -> Contents | None:
    """Find the column headed as a rate that holds a conveyor's speed: by its unit, or as `speed` beside `rate`."""
    if "rate" not in match.fields or "belt_speed" in match.fields:
        return None
    names = [plain(without_unit(header)) for header in match.headers]
    for column in match.contents:
        meaning = VOCABULARY.meaning(column.header)
        if column.index in match.accounted or not meaning or meaning.field != "rate":
            continue
        unit = plain(next(iter(column.values), "")[:80]).lstrip("0123456789., ")
        if meaning.unit:
            unit = meaning.unit.text
        is_key = not unit and names[column.index] == "speed" and "rate" in names
        if (is_key and "per_metre" in match.fields) or belt_speed(1, unit):
            return column
    return None


def _speed(column: Contents) -> Meaning | None:
    """'Seconds per part' and 'Output per 8 h shift' name a speed by its unit. 'Weld cycle (s)' may be one."""
    unit = measure(column.header)
    if unit.kind == "time" and re.search(r"/|\b(?:per|pro|je|par|por)\b", unit.text):
        if column.wording.has("stop", "fault"):
            return None
        return Meaning("cycle_time", 0, unit)
    if stem := before_shift(column.header):
        meaning = VOCABULARY.meaning(f"{stem} (/h)")
        if measure(stem).kind == "pieces" or (meaning and meaning.field == "rate"):
            return Meaning("rate", 0, Measure("unknown", plain(column.header)))
    own = stated_unit(column.header)
    for field in VOCABULARY.possible(column)[:1]:
        if field in _SPEEDS and own and own.kind == kind_of(field) and column.is_figure:
            return Meaning(field, LOOSE, own)
    return None


STATIONS = finding.Subject(
    _match, _fitness, lambda fields: "a rate or cycle_time column and one row a station"
)


def station_table(sheets: list[Sheet], columns: Mapping[str, str] | None) -> Table:
    """Find the table. One with a column for each station comes back turned, as if it had a row for each."""
    wanted = requested(columns, VOCABULARY)
    found = finding.candidates(sheets, STATIONS, wanted)
    if found[0].score[0] < _fitness(set(VOCABULARY.fields)):
        with suppress(InputError):
            turned = finding.candidates(list(map(_turned, sheets)), STATIONS, wanted)
            found += [one for one in turned if one.score[0] and len(one.match.fields) > 1]
    found.sort(key=lambda one: (_standing(one), len(one.match.fields)), reverse=True)
    best = found[0]
    rivals = [one for one in found if one.sheet.name and _standing(one) == _standing(best) and one.below]
    if best.score[0] and len({one.sheet.name for one in rivals}) > 1:
        raise finding.which_sheet([rival.sheet for rival in rivals], "--sheet")
    best = (rivals or found)[0]
    with in_sheet_terms(best.sheet):
        if not best.score[0]:
            raise finding.not_found(best, STATIONS, "--sheet")
        return finding.table_of(best)


def _standing(found: finding.Candidate) -> tuple[bool, int]:
    """A sheet of settings may name a cycle time too, but has few fields or is a list of names and values."""
    is_list = found.sheet.form.endswith(_TURNED) and len(found.below) == 1
    return len(found.match.fields) > _FEW_FIELDS and not is_list, found.score[0]


def _turned(sheet: Sheet) -> Sheet:
    rows: list[Row] = []
    with suppress(InputError):
        rows = [row[: limits.MAX_COLUMNS] for row in islice(sheet.rows(), _MOST_FIGURES + 1)]
    if any(map(any, rows[_MOST_FIGURES:])):
        rows = []
    turned = list(zip_longest(*rows, fillvalue=""))
    return sheet._replace(form=sheet.form + _TURNED, rows=lambda: map(list, turned))


def as_in_sheet(sheet: Sheet, text: str) -> str:
    """Return `text` with the cells, rows and columns of a turned table named as the user sees them."""
    if sheet.form.endswith(_TURNED):
        return _PLACE.sub(_turned_place, text)
    return text


@contextmanager
def in_sheet_terms(sheet: Sheet) -> Iterator[None]:
    """Make a refusal name its sheet, and its places as the user sees them."""
    try:
        with finding.in_sheet(sheet):
            yield
    except InputError as error:
        if not sheet.form.endswith(_TURNED):
            raise
        raise InputError(
            as_in_sheet(sheet, str(error)),
            problems=[Problem(each.place, as_in_sheet(sheet, each.message)) for each in error.problems],
            questions=[Question(as_in_sheet(sheet, q.text), q.answers, q.keyword) for q in error.questions],
        ) from None


def _turned_place(found: re.Match[str]) -> str:
    def number(name: str) -> int:
        return next(index for index in range(27 * 26) if letters(index) == name) + 1

    if found["quoted"]:
        return found[0]
    if found["letters"]:
        return f"{letters(int(found['number']) - 1)}{number(found['letters'])}"
    if found["column"]:
        return f"{_TURNED_WORDS[found['word'] or 'column']} {number(found['column'])}"
    names = ", ".join(letters(int(row) - 1) for row in found["rows"].split(", "))
    return f"{_TURNED_WORDS[found['row_word']]} {names}"
