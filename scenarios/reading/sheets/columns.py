"""Which column holds which field."""

import re
from collections import defaultdict
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from dataclasses import field as default

from scenarios.errors import Answer, InputError, Question, listed, suggestion
from scenarios.reading.sheets.cells import Row, is_blank, letters, plain, quoted, text, words
from scenarios.reading.sheets.labels import Meaning, Vocabulary, stated_unit, without_unit
from scenarios.reading.sheets.measures import Kind, Measure, measure

IGNORE = re.compile(r"ignore\d*")  # the fields that leave a column out

_DATE = re.compile(r"\d{1,4}[-./]\w{1,9}[-./]\d{1,4}")


@dataclass
class Column:
    field: str
    index: int
    header: str
    unit: Measure | None = None
    unit_index: int | None = None  # of the column that gives the unit row by row
    note: str = ""
    forced: bool = False
    rank: int = 0  # 0 if its header leaves no doubt of its field

    def __str__(self) -> str:
        return f"{letters(self.index)} {quoted(self.header)}"

    def flag(self, unit: str) -> str:
        return f'--column "{self.field}={without_unit(self.header)} [{unit}]"'

    def unit_question(self, doubt: str, *units: str) -> Question:
        answers = (Answer(u, {"columns": {self.field: f"{letters(self.index)} [{u}]"}}) for u in units)
        return Question(f"Column {self}: {doubt}", tuple(answers))


@dataclass
class Match:
    """The columns that one row names, and what stands in the way of using them."""

    headers: list[str]
    columns: list[Column] = default(default_factory=list)
    problems: list[str] = default(default_factory=list)
    questions: list[Question] = default(default_factory=list)  # the problems that a choice would mend
    taken: set[int] = default(default_factory=set)  # the columns that --column names, or leaves out

    @property
    def fields(self) -> set[str]:
        return {column.field for column in self.columns}


def field_named(name: str) -> str:
    return "_".join(plain(name).replace("-", " ").replace(".", " ").split())


def requested(columns: Mapping[str, str] | None, vocabulary: Vocabulary) -> dict[str, str]:
    """The --column flags by field. A usual header, such as mtbf, may stand for its field."""
    wanted = {}
    for name, header in (columns or {}).items():
        field = field_named(name)
        if field not in vocabulary.fields and not IGNORE.fullmatch(field):
            meaning = vocabulary.meaning(field)
            if meaning is None or meaning.unit:
                hint = suggestion(field, vocabulary.fields)
                raise InputError(f"--column: {quoted(name)} is not a field. {hint}", field="columns")
            field = meaning.field
        wanted[field] = text(header)
    return wanted


def as_requested(spellings: list[list[str]], wanted: dict[str, str]) -> Match:
    """Only the columns that --column names."""
    match = Match([options[-1] for options in spellings])
    for field, request in wanted.items():
        if not is_blank(request):
            _add_requested(match, spellings, field, request)
    match.taken = {column.index for column in match.columns}
    match.columns = [column for column in match.columns if not IGNORE.fullmatch(column.field)]
    return match


def matched(row: Row, above: Row, below: list[Row], vocabulary: Vocabulary, wanted: dict[str, str]) -> Match:
    """Take `row` as the header, with `above` as a possible row of group names."""
    spellings = header_spellings(row, above)
    match = as_requested(spellings, wanted)
    choices: dict[int, Iterator[Meaning]] = {}
    for index, options in enumerate(spellings):
        if index in match.taken or not options[-1]:
            continue
        cells = [str(r[index]) for r in below if index < len(r) and r[index] != ""]
        seen = _kind_of(cells[0] if cells else "")
        if header := next((option for option in options if vocabulary.meaning(option, seen)), None):
            match.headers[index], choices[index] = header, vocabulary.meanings(header, seen)
            if cells and all(_DATE.fullmatch(cell) for cell in cells):
                choices[index] = _as_dates(choices[index], vocabulary)
    # A column that loses its likeliest field tries its next: beside 'Start time', 'Stop time' is the end.
    while choices:
        rivals: dict[str, list[tuple[Meaning, int]]] = defaultdict(list)
        settled = match.fields | wanted.keys()
        for index, meanings in choices.items():
            if meaning := next((m for m in meanings if m.field not in settled), None):
                rivals[meaning.field].append((meaning, index))
        for field, entries in rivals.items():
            _add_best(match, entries, vocabulary.fields[field].ties, below)
        losers = {index for entries in rivals.values() for _, index in entries}
        choices = {index: choices[index] for index in sorted(losers - {c.index for c in match.columns})}
    match.columns.sort(key=lambda column: column.index)
    return match


def _as_dates(meanings: Iterator[Meaning], vocabulary: Vocabulary) -> Iterator[Meaning]:
    """Above dates alone, 'Start' is the start date, and leaves the start to a column of times."""
    for meaning in meanings:
        dated = f"{meaning.field}_date"
        yield meaning._replace(field=dated) if dated in vocabulary.fields else meaning


def _kind_of(cell: str) -> Kind:
    if ":" in cell:
        return "text" if _DATE.search(cell[:100]) else "time"
    return measure(cell.lstrip("0123456789., ")[:80]).kind


def header_spellings(row: Row, above: Row) -> list[list[str]]:
    """For each column, its header with the text above it and then alone."""
    uppers = [text(cell) for cell in above] if sum(cell != "" for cell in above[1:]) else []
    spellings, group = [], ""
    for index, cell in enumerate(row):
        own, upper = text(cell), uppers[index] if index < len(uppers) else ""
        group = upper or group
        if not own or not group or own == upper:
            spellings.append([own or upper])
        elif measure(group).kind != "unknown":
            spellings.append([f"{own} ({upper})", own] if upper else [own])
        else:
            spellings.append([f"{group} {own}", own])
    return spellings


def _add_requested(match: Match, spellings: list[list[str]], field: str, request: str) -> None:
    name = without_unit(request)
    given = stated_unit(request) if name != request else None
    tests = (
        lambda index, header: plain(header) == plain(request),
        lambda index, header: words(header) == words(name) != [],
        lambda index, header: words(without_unit(header)) == words(name) != [],
        lambda index, header: letters(index) == name,
    )
    for test in tests:
        found = [(i, h) for i, options in enumerate(spellings) for h in options if test(i, h)]
        if len(places := dict(found)) > 1:
            options = " or ".join(f"--column {field}={letters(index)}" for index in places)
            match.problems.append(f"several columns are headed {quoted(name)}. Choose with {options}.")
        if found:
            index, header = found[0]
            unit = given or stated_unit(header)
            own = plain(header) == plain(request)
            if not given or own:  # In 'Buffer (min)' and 'Buffer min' the last word may name the field.
                unit = None if unit and unit.text in field.split("_") else unit
            match.columns.append(Column(field, index, header, unit, forced=True))
            return
    headers = listed([quoted(header) for header in match.headers if header], 20)
    match.problems.append(f"--column {field}: no column is headed {quoted(name)}. There are {headers}.")


def _add_best(match: Match, entries: list[tuple[Meaning, int]], ties: str, below: list[Row]) -> None:
    def order(entry: tuple[Meaning, int]) -> tuple[bool, int]:
        meaning, index = entry
        return not any(index < len(row) and row[index] != "" for row in below), meaning.rank

    entries.sort(key=order)
    best = [entry for entry in entries if ties == "all" or order(entry) == order(entries[0])]
    columns = [Column(meaning.field, index, match.headers[index], meaning.unit) for meaning, index in best]
    field = columns[0].field
    if ties == "ask" and len(columns) > 1:
        match.problems.append(
            f"columns {' and '.join(map(str, columns[:4]))} could each be {field}. "
            f"Choose one, as in --column {field}={letters(columns[0].index)}."
        )
        answers = (Answer(str(column), {"columns": {field: letters(column.index)}}) for column in columns)
        match.questions.append(Question(f"Several columns could be {field}.", tuple(answers)))
    match.columns += columns if ties == "all" else columns[:1]
