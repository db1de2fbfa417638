"""Finding the sheet, the separator and the header row."""

from collections.abc import Callable
from contextlib import AbstractContextManager, nullcontext
from typing import NamedTuple

from scenarios import limits
from scenarios.errors import Answer, InputError, Question, listed, suggestion
from scenarios.reading.files import Upload, named
from scenarios.reading.sheets.cells import Row, Sheet, is_blank, plain, quoted, text
from scenarios.reading.sheets.columns import Match
from scenarios.reading.sheets.opening import all_sheets
from scenarios.reading.sheets.table import Table
from scenarios.reading.sheets.unit_cells import take_unit_columns, take_unit_row

_SAMPLE_ROWS = 30
_TEXTS_TRIED = 5000  # as headers, in one sheet


class Subject(NamedTuple):
    """A kind of table.

    `match` takes a row as the header: it is given that row, the one above, some below, and the --column flags.
    `fitness` of a set of fields is 0 if they are not enough, and `lacking` then says what is missing.
    """

    match: Callable[[Row, Row, list[Row], dict[str, str]], Match]
    fitness: Callable[[set[str]], int]
    lacking: Callable[[set[str]], str]


class Candidate(NamedTuple):
    """The row `at` of a sheet taken as its header. `head` holds the first rows of the sheet."""

    sheet: Sheet
    head: list[Row]
    at: int
    match: Match
    score: tuple[int, int]
    cut_short: InputError | None

    @property
    def below(self) -> list[Row]:
        return [row for row in self.head[self.at + 1 :] if not all(map(is_blank, row))]


def sheets_of(file: Upload, name: str | None, encoding: str | None, flag: str = "--sheet") -> list[Sheet]:
    """A workbook's sheets, or the one named; or a text at each separator that it may have."""
    sheets = all_sheets(file, encoding)
    if file.is_workbook:
        return _chosen(sheets, name, flag)
    return sheets


def candidates(sheets: list[Sheet], subject: Subject, wanted: dict[str, str]) -> list[Candidate]:
    """The likeliest header of each sheet, the best first."""
    found = [candidate for sheet in sheets if (candidate := _best_row(sheet, subject, wanted))]
    if not found:
        raise InputError("there is no table in it: every cell is empty.")
    return sorted(found, key=lambda candidate: (candidate.score, len(candidate.match.headers)), reverse=True)


def which_sheet(sheets: list[Sheet], flag: str) -> InputError:
    names = [sheet.name or "" for sheet in sheets]
    fact = f"the sheets {listed(list(map(quoted, names)), 20)} each hold such a table."
    answers = tuple(Answer(name, {flag.lstrip("-").replace("-", "_"): name}) for name in names)
    return InputError(f"{fact} Choose one with {flag}.", questions=[Question(fact, answers)])


def _chosen(sheets: list[Sheet], name: str | None, flag: str) -> list[Sheet]:
    if name is None:
        return [sheet for sheet in sheets if not sheet.hidden] or sheets
    by_name = [sheet for sheet in sheets if plain(sheet.name or "") == plain(name)]
    by_number = [sheet for number, sheet in enumerate(sheets, 1) if str(number) == plain(name)]
    if not by_name and not by_number:
        hint = suggestion(name, [sheet.name or "" for sheet in sheets])
        raise InputError(f"{flag}: there is no sheet {quoted(name)}. {hint}", field="sheet")
    return (by_name or by_number)[:1]


def in_sheet(sheet: Sheet) -> AbstractContextManager[None]:
    """Put the name of a workbook's sheet before each line of an `InputError` that is raised inside."""
    if sheet.name is None:
        return nullcontext()
    return named(f"sheet {quoted(sheet.name)}")


def _best_row(sheet: Sheet, subject: Subject, wanted: dict[str, str]) -> Candidate | None:
    head: list[Row] = []
    cut_short = None
    try:
        for row in sheet.rows():
            if any(row[limits.MAX_COLUMNS :]):
                raise InputError(f"there are more columns than the limit of {limits.MAX_COLUMNS}.")
            head.append(row[: limits.MAX_COLUMNS])
            if len(head) > limits.MAX_TITLE_ROWS + _SAMPLE_ROWS:
                break
    except InputError as error:  # With the wrong separator, or in a sheet that is not needed, it is harmless.
        cut_short = error
    best = None
    if cut_short:
        best = Candidate(sheet, head, 0, subject.match([], [], [], {}), (0, -1), cut_short)
    tried = 0
    for index, row in enumerate(head[: limits.MAX_TITLE_ROWS + 1]):
        if not (texts := sum(isinstance(cell, str) and cell.strip() != "" for cell in row)):
            continue
        if tried > _TEXTS_TRIED or (best and best.score[0] and index > best.at + _SAMPLE_ROWS):
            break
        if best and _is_entry(row, head[best.at], best.match):
            continue
        tried += texts
        above = [[], *head][index]
        match = subject.match(row, above, head[index + 1 :][:_SAMPLE_ROWS], wanted)
        # A column given by its letter fits every row, so it is no sign of a header.
        known = sum(match.vocabulary.meaning(c.header) is not None for c in match.columns if c.forced)
        score = subject.fitness(match.fields), len(match.fields) + known
        if best is None or score > best.score or (score == best.score and _is_title(best.match, match)):
            best = Candidate(sheet, head, index, match, score, cut_short)
    return best


def _is_entry(row: Row, header: Row, match: Match) -> bool:
    """Return whether a row has a bare number, below a header as wide that has none and names some field."""
    cells, headers = ([text(cell) for cell in one if not is_blank(cell)] for one in (row, header))
    if not match.fields or len(headers) < len(cells):
        return False
    return any(map(str.isdigit, cells)) and not any(map(str.isdigit, headers))


def _is_title(earlier: Match, later: Match) -> bool:
    return sum(map(bool, earlier.headers)) == 1 < sum(map(bool, later.headers))


def not_found(found: Candidate, subject: Subject, sheet_flag: str) -> InputError:
    """Return the refusal of a sheet whose likeliest header is not enough."""
    match = found.match
    if found.cut_short or match.problems:
        return found.cut_short or InputError(match.problems[0])
    headers = listed([quoted(header) for header in match.headers if header], 20)
    mend = "Name the columns with --column FIELD=HEADER"
    if found.sheet.name:
        mend += f", or another sheet with {sheet_flag} NAME"
    return InputError(
        f"no header was found with {subject.lacking(match.fields)}. The likeliest is row {found.at + 1}: "
        f"{headers}. {mend}."
    )


def table_of(found: Candidate) -> Table:
    match = found.match
    first = found.at + 1
    if first < len(found.head) and take_unit_row(match, found.head[first]):
        first += 1
    take_unit_columns(match, found.head[first:])
    if match.problems:
        raise InputError("\n".join(match.problems))
    header = found.head[found.at]
    return Table(
        **vars(match), sheet=found.sheet, header_row=found.at + 1, first_row=first + 1, header=header
    )
