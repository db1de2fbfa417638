"""Finding the log in a file: its sheet, its header, and a sample of its rows."""

from collections.abc import Iterator
from itertools import islice
from typing import NamedTuple

from scenarios.errors import InputError
from scenarios.reading.files import Upload
from scenarios.reading.logs.columns.matching import matched
from scenarios.reading.logs.columns.row_kind import has_clock, row_kind
from scenarios.reading.logs.table.account import Account
from scenarios.reading.logs.table.fields import FLAGS, LABELS, LENGTH_GIVERS, VOCABULARY
from scenarios.reading.logs.table.options import LogOptions
from scenarios.reading.sheets.cells import Row, Sheet, plain
from scenarios.reading.sheets.finding import (
    Candidate,
    Subject,
    candidates,
    in_sheet,
    not_found,
    sheets_of,
    which_sheet,
)
from scenarios.reading.sheets.matching import requested
from scenarios.reading.sheets.table import is_total

# Columns and guesses are judged on at most this many blocks of rows, spread evenly over the log. Rows stay in
# blocks, as states and overlaps show only among neighbours.
_MOST_BLOCKS = 16
_BLOCK = 250  # rows
SAMPLE_ROWS = _MOST_BLOCKS * _BLOCK
_DATES = {"start", "start_date", "day"}


class FoundLog(NamedTuple):
    """A sheet that holds a log. The `head` of its candidate goes on below the header with the sample."""

    candidate: Candidate
    row_kind: str

    def grade(self) -> tuple[bool, ...]:
        """Single stops go before totals, times of day before dates, machines before none, and stops before states."""
        match = self.candidate.match
        if self.row_kind == "totals":
            return False, "stops" in match.fields
        if not has_clock(match):
            return True, bool(match.fields & _DATES)
        return True, True, bool(match.fields & {"machine", "machine_state"}), self.row_kind != "states"

    def only_sample(self, options: LogOptions) -> "FoundLog":
        """Return the log that the sample makes, with its columns given afresh under these options."""
        head = self.candidate.head
        sheet = self.candidate.sheet._replace(rows=lambda: iter(head))
        return _with_columns(self.candidate._replace(sheet=sheet), options)


def _fitness(fields: set[str]) -> int:
    has_start = fields & {"start", "hour"} or {"start_date", "end_date"} <= fields
    has_duration = fields & {"duration", "mean_duration"}
    if has_start and fields & LENGTH_GIVERS:
        return 3
    if (has_start and fields & {*LABELS, *FLAGS, "machine_state"}) or (has_duration and fields & _DATES):
        return 2
    return int(bool(has_duration))


def _lacking(fields: set[str]) -> str:
    if fields & _DATES:
        return "the end or the duration of each stop, or a state, beside its start"
    return (
        "the start and the end or duration of each stop, a time and a state, or totals with a count of stops"
    )


_LOG = Subject(matched, _fitness, _lacking)


def find_log(file: Upload, options: LogOptions, account: Account) -> FoundLog:
    found = candidates(_sheets(file, options, account), _LOG, requested(options.columns, VOCABULARY))
    fit = [one for one in found if one.score[0] and one.sheet.name and one.below] or found[:1]
    logs = [_with_columns(_with_sample(one), options) for one in fit if one.head]
    logs.sort(key=FoundLog.grade, reverse=True)
    for best in logs[:1]:
        account.sheet = best.candidate.sheet.name
        account.match = best.candidate.match
    if not logs or not _fitness(logs[0].candidate.match.fields):
        with in_sheet(found[0].sheet):
            raise not_found(found[0], _LOG, options.sheet_flag)
    best = logs[0]
    rivals = [log.candidate.sheet for log in logs if _rivals(log, best)]
    if len(rivals) > 1:
        raise which_sheet(rivals, options.sheet_flag)
    return best


def _rivals(log: FoundLog, best: FoundLog) -> bool:
    """A short list of the longest stops may have times of day, where the log itself has only dates."""
    is_much_longer = len(log.candidate.below) > 2 * len(best.candidate.below)
    return log.grade() == best.grade() or (
        log.grade() >= (True, True) and is_much_longer and log.row_kind != "states"
    )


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


def _with_sample(candidate: Candidate) -> Candidate:
    if candidate.cut_short:
        return candidate
    with in_sheet(candidate.sheet):
        sample = _spread_blocks(islice(candidate.sheet.rows(), candidate.at + 1, None))
    return candidate._replace(head=candidate.head[: candidate.at + 1] + sample)


def _spread_blocks(rows: Iterator[Row]) -> list[Row]:
    """Return every row of a short log. Of a long one, return every second block, or every fourth, and so on."""
    blocks: list[list[Row]] = []
    stride = 1
    for number, block in enumerate(iter(lambda: list(islice(rows, _BLOCK)), [])):
        if number % stride == 0:
            blocks.append(block)
        if len(blocks) > _MOST_BLOCKS:
            del blocks[1::2]
            stride *= 2
    return [row for block in blocks for row in block]


def _with_columns(candidate: Candidate, options: LogOptions) -> FoundLog:
    above, header = ([[], *candidate.head])[candidate.at : candidate.at + 2]
    sample = [row for row in candidate.head[candidate.at + 1 :] if not any(map(is_total, row[:2]))]
    match = matched(header, above, sample, requested(options.columns, VOCABULARY))
    return FoundLog(candidate._replace(match=match), row_kind(match, options.rows))
