"""Finding the sheet, the separator and the header row."""

from collections.abc import Callable, Mapping
from typing import NamedTuple

from scenarios import limits
from scenarios.errors import Answer, InputError, Question, listed, suggestion
from scenarios.reading.files import Upload
from scenarios.reading.sheets.cells import Row, Sheet, is_blank, plain, quoted
from scenarios.reading.sheets.columns import Match, matched, requested
from scenarios.reading.sheets.labels import Vocabulary
from scenarios.reading.sheets.opening import all_sheets
from scenarios.reading.sheets.table import Table
from scenarios.reading.sheets.unit_cells import take_unit_columns, take_unit_row

_SAMPLE_ROWS = 30
_TEXTS_TRIED = 5000  # as headers, in one sheet


class Subject(NamedTuple):
    """A kind of table. `fitness` of a set of fields is 0 if they are not enough; `needs` says what is.

    `match` takes a row as the header: it is given that row, the one above, some below, and the --column flags.
    """

    vocabulary: Vocabulary
    fitness: Callable[[set[str]], int]
    needs: str
    sheet_flag: str = "--sheet"
    match: Callable[[Row, Row, list[Row], Vocabulary, dict[str, str]], Match] = matched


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


def find_table(
    file: Upload, subject: Subject, columns: Mapping[str, str] | None, sheet: str | None, encoding: str | None
) -> Table:
    wanted = requested(columns, subject.vocabulary)
    found = candidates(sheets_of(file, sheet, encoding, subject.sheet_flag), subject, wanted)
    best = found[0]
    if not best.score[0]:
        raise not_found(found, subject)
    rivals = [c for c in found if c.sheet.name and c.score[0] == best.score[0] and c.below]
    if len(rivals) > 1:
        raise which_sheet([rival.sheet for rival in rivals], subject.sheet_flag)
    return table_of(rivals[0] if rivals else best, subject, wanted)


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
    text = f"the sheets {listed(list(map(quoted, names)), 20)} each hold such a table."
    answers = tuple(Answer(name, {flag.lstrip("-").replace("-", "_"): name}) for name in names)
    return InputError(f"{text} Choose one with {flag}.", questions=[Question(text, answers)])


def _chosen(sheets: list[Sheet], name: str | None, flag: str) -> list[Sheet]:
    if name is None:
        return [sheet for sheet in sheets if not sheet.hidden] or sheets
    named = [sheet for sheet in sheets if plain(sheet.name or "") == plain(name)]
    numbered = [sheet for number, sheet in enumerate(sheets, 1) if str(number) == plain(name)]
    if not named and not numbered:
        hint = suggestion(name, [sheet.name or "" for sheet in sheets])
        raise InputError(f"{flag}: there is no sheet {quoted(name)}. {hint}", field="sheet")
    return (named or numbered)[:1]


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
    best = Candidate(sheet, head, 0, Match([]), (0, -1), cut_short) if cut_short else None
    tried = 0
    for index, row in enumerate(head[: limits.MAX_TITLE_ROWS + 1]):
        if not (texts := sum(isinstance(cell, str) and cell.strip() != "" for cell in row)):
            continue
        if tried > _TEXTS_TRIED or (best and best.score[0] and index > best.at + _SAMPLE_ROWS):
            break
        tried += texts
        above = head[index - 1] if index else []
        match = subject.match(row, above, head[index + 1 :][:_SAMPLE_ROWS], subject.vocabulary, wanted)
        # A column given by its letter fits every row, so it is no sign of a header.
        named = sum(subject.vocabulary.meaning(c.header) is not None for c in match.columns if c.forced)
        score = subject.fitness(match.fields), len(match.fields) + named
        if best is None or score > best.score or (score == best.score and _is_title(best.match, match)):
            best = Candidate(sheet, head, index, match, score, cut_short)
    return best


def _is_title(earlier: Match, later: Match) -> bool:
    return sum(map(bool, earlier.headers)) == 1 < sum(map(bool, later.headers))


def not_found(found: list[Candidate], subject: Subject) -> InputError:
    best = found[0]
    if best.cut_short or best.match.problems:
        return best.cut_short or InputError(best.match.problems[0])
    place = f"row {best.at + 1}" + (f" of {best.sheet.form}" if best.sheet.name else "")
    headers = listed([quoted(header) for header in best.match.headers if header], 20)
    others = f" or {subject.sheet_flag} NAME" if len(found) > 1 and best.sheet.name else ""
    return InputError(
        f"no header was found with {subject.needs}. The likeliest is {place}: {headers}. "
        f"Name the columns with --column FIELD=HEADER{others}."
    )


def table_of(found: Candidate, subject: Subject, wanted: dict[str, str]) -> Table:
    match, first = found.match, found.at + 1
    if first < len(found.head) and take_unit_row(match, found.head[first], subject.vocabulary):
        first += 1
    take_unit_columns(match, found.head[first:], subject.vocabulary)
    if match.problems:
        raise InputError("\n".join(match.problems), questions=match.questions)
    header = found.head[found.at]
    return Table(
        found.sheet,
        found.at + 1,
        first + 1,
        header,
        match.headers,
        match.columns,
        subject.vocabulary,
        declined=set(wanted),
    )
