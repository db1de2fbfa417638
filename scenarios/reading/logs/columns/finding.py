"""Finding the log in a file: its sheet, its header, its columns and what its rows are."""

from collections.abc import Iterator
from itertools import islice
from typing import NamedTuple

from scenarios.errors import InputError
from scenarios.reading.files import Upload
from scenarios.reading.files.questions import refusal
from scenarios.reading.logs.columns.draft import LENGTH_GIVERS, Draft
from scenarios.reading.logs.columns.matching import VOCABULARY, matched
from scenarios.reading.logs.columns.row_kind import OF_A_PERIOD, row_kind
from scenarios.reading.logs.labels.verdicts import label_key
from scenarios.reading.logs.table.account import Account
from scenarios.reading.logs.table.fields import FLAGS, LABELS
from scenarios.reading.logs.table.options import LABEL_LISTS, LogOptions
from scenarios.reading.sheets.cells import Row, Sheet, plain
from scenarios.reading.sheets.columns import requested
from scenarios.reading.sheets.finding import (
    Candidate,
    Subject,
    candidates,
    not_found,
    sheets_of,
    table_of,
    which_sheet,
)
from scenarios.reading.sheets.table import Table, is_total

_SAMPLE = 2000  # rows, by which the columns are judged
_MOST_LATE_VALUES = 50  # that are sought, beyond the sample, in a column that does not vary in it


class Found(NamedTuple):
    table: Table
    row_kind: str


class _Sheet(NamedTuple):
    candidate: Candidate
    draft: Draft
    row_kind: str
    sample: list[Row]

    @property
    def grade(self) -> tuple[int, bool]:
        """Single stops go before states, times of day before dates, and anything before totals."""
        fields = self.draft.fields
        if self.row_kind == "totals":
            return int("stops" in fields), False
        if fields & {"start", "hour"} and any(c.part != "date" for c in self.draft.cells_of("start", "hour")):
            return 4 + 2 * bool(fields & {"machine", "machine_state"}) + (self.row_kind != "states"), True
        return 2 + bool(fields & {"start", "start_date", "day"}), False


def _fitness(fields: set[str]) -> int:
    has_length = bool(fields & LENGTH_GIVERS)
    if fields & {"start", "hour"} or {"start_date", "end_date"} <= fields:
        return 3 if has_length else 2 * bool(fields & {*LABELS, *FLAGS, "machine_state"})
    return int(bool(fields & {"duration", "mean_duration"})) * (1 + bool(fields & {"start_date", "day"}))


_NEEDS = "the start and the end or duration of each stop, a time and a state, or totals with a count of stops"


def find_log(file: Upload, options: LogOptions, account: Account) -> Found:
    subject = Subject(VOCABULARY, _fitness, _NEEDS, options.sheet_flag, matched)
    wanted = requested(options.columns, VOCABULARY)
    found = candidates(_sheets(file, options, account), subject, wanted)
    if not found[0].head:  # Not even its first row could be read.
        raise not_found(found, subject)
    fit = [one for one in found if one.score[0] and one.sheet.name and one.below] or found[:1]
    sheets = sorted(
        (_looked_at(one, wanted, options) for one in fit), key=lambda one: one.grade, reverse=True
    )
    best = sheets[0]
    account.sheet, account.match, account.sample = best.candidate.sheet.name, best.draft, best.sample
    if not _fitness(best.draft.fields):
        raise not_found(found, subject)
    # A short list of the longest stops may have times of day where the log itself has only dates.
    rivals = [
        s
        for s in sheets
        if s.grade == best.grade
        or (s.grade[0] > 2 and len(s.sample) > 2 * len(best.sample) and s.row_kind != "states")
    ]
    if len(rivals) > 1:
        raise which_sheet([rival.candidate.sheet for rival in rivals], options.sheet_flag)
    draft, account.row_kind = best.draft, best.row_kind
    labelled = {label_key(label) for kind in LABEL_LISTS for label in options.labels(kind)}
    draft.asked += [
        question for question, labels in draft.asked_unless_labelled if labels.isdisjoint(labelled)
    ]
    if draft.asked and not draft.problems:
        raise refusal(*draft.asked)
    if best.row_kind == "totals":
        draft.drop("output", "id")
    else:
        repeated = [column for column in draft.cells_of("id") if column.values.total() > len(column.values)]
        draft.drop(
            *OF_A_PERIOD, "period", "stops", "mean_duration", *(() if repeated or "id" in wanted else ("id",))
        )
    table = table_of(best.candidate._replace(match=draft), subject, wanted)
    for doubt in draft.doubts:
        account.doubt(doubt)
    return Found(table, best.row_kind)


def _sheets(file: Upload, options: LogOptions, account: Account) -> list[Sheet]:
    """A saved choice of sheet holds only while there is such a sheet: next month's may have another name."""
    sheets = sheets_of(file, None, options.encoding)
    account.sheets = [sheet.name for sheet in sheets if sheet.name]
    named = [sheet for sheet in sheets if sheet.name and plain(sheet.name) == plain(options.sheet or "")]
    if named or options.sheet is None or not account.sheets:
        return named or sheets
    try:
        return sheets_of(file, options.sheet, options.encoding, options.sheet_flag)
    except InputError:
        if options.sheet in options.saved:
            return sheets
        raise


def _looked_at(candidate: Candidate, wanted: dict[str, str], options: LogOptions) -> _Sheet:
    at, head = candidate.at, candidate.head
    rows = islice(candidate.sheet.rows(), at + 1, None)
    sample = candidate.below if candidate.cut_short else list(islice(rows, _SAMPLE))

    def drafted(sample: list[Row]) -> Draft:
        entries = [row for row in sample if not any(is_total(cell) for cell in row[:2])]
        return matched(head[at], head[at - 1] if at else [], entries, VOCABULARY, wanted)

    draft = drafted(sample)
    used = {column.index for column in draft.columns if column.field != "machine"} | draft.taken
    quiet = {
        index: set(column.cells)
        for index, column in draft.contents.items()
        if column.header and len(column.values) < 2 and not column.wording.has("aside", "person", "comment")
        if index not in used or not column.values
    }
    if quiet and len(sample) == _SAMPLE and (late := _rows_that_differ(rows, quiet)):
        draft = drafted(sample + late)
    return _Sheet(
        candidate._replace(head=head[: at + 1] + sample), draft, row_kind(draft, options.rows), sample
    )


def _rows_that_differ(rows: Iterator[Row], seen: dict[int, set[str | float]]) -> list[Row]:
    """In a long log sorted by machine, the second machine is first met far down. So may be the first 'yes'."""
    late: list[Row] = []
    for row in rows:
        for index, values in seen.items():
            if index < len(row) and row[index] not in values and len(values) < _MOST_LATE_VALUES:
                values.add(row[index])
                late.append(row)
    return late
