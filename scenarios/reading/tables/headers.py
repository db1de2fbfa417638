"""Finding a station table: with a row or a column for each station, and with headers that are only a unit."""

import re
from collections.abc import Iterator, Mapping
from contextlib import contextmanager, suppress
from itertools import islice, zip_longest

from scenarios import limits
from scenarios.errors import InputError, Problem, Question
from scenarios.reading.files import Upload
from scenarios.reading.sheets.cells import Row, Sheet, letters, plain, text
from scenarios.reading.sheets.columns import Column, Match, matched, requested
from scenarios.reading.sheets.finding import (
    Candidate,
    Subject,
    candidates,
    find_table,
    sheets_of,
    table_of,
    which_sheet,
)
from scenarios.reading.sheets.labels import Vocabulary, without_unit
from scenarios.reading.sheets.measures import Measure, measure
from scenarios.reading.sheets.table import Table
from scenarios.reading.tables.amounts import before_shift, belt_speed
from scenarios.reading.tables.vocabulary import VOCABULARY

_SPEEDS = {"rate", "cycle_time"}
_MOST_FIGURES = 200  # rows of a table that has a column for each station
_TURNED = ", with a column for each station"
_PLACE = re.compile(
    r"""(?P<quoted>(?<!\w)'[^']*'|"[^"]*")"""
    r"|\b(?P<letters>[A-Z]{1,2})(?P<number>\d+)\b"
    r"|\b(?:(?P<word>[Cc]olumn)s? )?(?P<column>[A-Z]{1,2})(?= ')"
    r"|\b(?P<row_word>[Rr]ow) (?P<rows>\d+(?:, \d+)*)"
)


def _fitness(fields: set[str]) -> int:
    if not fields & _SPEEDS:
        return 0
    return 2 if len(fields) > 2 else 1


def _match(row: Row, above: Row, below: list[Row], vocabulary: Vocabulary, wanted: dict[str, str]) -> Match:
    match = matched(row, above, below, vocabulary, wanted)
    if (belt := _belt_among_speeds(match, below)) is not None and "belt_speed" not in wanted:
        apart = matched(row, above, below, vocabulary, wanted | {"belt_speed": letters(belt)})
        match = apart if apart.fields & _SPEEDS else match
    if match.fields & _SPEEDS:
        return match
    if "observed" in match.fields - wanted.keys():  # With no other speed, 'Actual output' is each station's.
        return _match(row, above, below, vocabulary, wanted | {"observed": ""})
    used = {column.index for column in match.columns} | match.taken
    found = [c for i, header in enumerate(match.headers) if i not in used and (c := _speed(i, header))]
    if len(found) == 1 and found[0].field not in wanted:
        match.columns = sorted(match.columns + found, key=lambda column: column.index)
    return match


def _belt_among_speeds(match: Match, below: list[Row]) -> int | None:
    """The column headed as a rate that holds a conveyor's speed: by its unit, or as the key `speed` beside `rate`."""
    if "rate" not in match.fields or "belt_speed" in match.fields:
        return None
    names = [plain(without_unit(header)) for header in match.headers]
    for index, header in enumerate(match.headers):
        meaning = VOCABULARY.meaning(header)
        if index in match.taken or not meaning or meaning.field != "rate":
            continue
        cell = next((text(row[index]) for row in below if index < len(row) and row[index] != ""), "")
        unit = meaning.unit.text if meaning.unit else plain(cell[:80]).lstrip("0123456789., ")
        is_key = not unit and names[index] == "speed" and "rate" in names and "per_metre" in match.fields
        if is_key or belt_speed(1, unit):
            return index
    return None


def _speed(index: int, header: str) -> Column | None:
    """'Seconds per part' and 'Output per 8 h shift' name a speed by its unit."""
    unit = measure(header)
    if unit.kind == "time" and re.search(r"/|\b(?:per|pro|je|par|por)\b", unit.text):
        return None if re.search("stop|failure", unit.text) else Column("cycle_time", index, header, unit)
    stem = before_shift(header)
    meaning = VOCABULARY.meaning(stem, "rate") if stem else None
    if stem and (measure(stem).kind == "pieces" or (meaning and meaning.field == "rate")):
        return Column("rate", index, header, Measure("unknown", plain(header)))
    return None


STATIONS = Subject(VOCABULARY, _fitness, "a rate or cycle_time column and one row a station", match=_match)


def station_table(
    file: Upload, columns: Mapping[str, str] | None, sheet: str | None, encoding: str | None
) -> Table:
    """A table with a column for each station comes back turned, as if it had a row for each."""
    try:
        table = find_table(file, STATIONS, columns, sheet, encoding)
    except InputError:
        if turned := _turned_table(file, columns, sheet, encoding, 1):
            return turned
        raise
    if len(table.columns) > 2:
        return table
    return _turned_table(file, columns, sheet, encoding, len(table.columns)) or table


def _turned_table(
    file: Upload, columns: Mapping[str, str] | None, sheet: str | None, encoding: str | None, to_beat: int
) -> Table | None:
    """If it then has more than `to_beat` known fields."""
    wanted, found = requested(columns, VOCABULARY), list[Candidate]()
    with suppress(InputError):
        found = candidates(list(map(_turned, sheets_of(file, sheet, encoding))), STATIONS, wanted)
    fit = [each for each in found if each.score[0] and len(each.match.fields) > to_beat]
    if not fit:
        return None
    if fit[1:] and fit[0].sheet.name:
        raise which_sheet([each.sheet for each in fit], STATIONS.sheet_flag)
    with in_sheet_terms(fit[0].sheet):
        return table_of(fit[0], STATIONS, wanted)


def _turned(sheet: Sheet) -> Sheet:
    rows: list[Row] = []
    with suppress(InputError):
        rows = [row[: limits.MAX_COLUMNS] for row in islice(sheet.rows(), _MOST_FIGURES + 1)]
    turned = [] if any(map(any, rows[_MOST_FIGURES:])) else list(zip_longest(*rows, fillvalue=""))
    return sheet._replace(form=sheet.form + _TURNED, rows=lambda: map(list, turned))


def as_in_sheet(sheet: Sheet, text: str) -> str:
    """`text` with the cells, rows and columns of a turned table named as the user sees them."""
    return _PLACE.sub(_turned_place, text) if sheet.form.endswith(_TURNED) else text


@contextmanager
def in_sheet_terms(sheet: Sheet) -> Iterator[None]:
    try:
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
        return f"{'Row' if found['word'] == 'Column' else 'row'} {number(found['column'])}"
    names = ", ".join(letters(int(row) - 1) for row in found["rows"].split(", "))
    return f"{'Column' if found['row_word'] == 'Row' else 'column'} {names}"
