"""One stop in several rows: one for each technician, spare part or shift.

Each function returns the further rows of stops, and changes the lengths so that the row kept has the whole stop.
"""

import numpy as np

from scenarios.errors import Answer
from scenarios.reading.guesses import Guess, undecided
from scenarios.reading.logs.events.states import Succession
from scenarios.reading.logs.events.timing import Timing
from scenarios.reading.logs.labels.kinds import Kinds
from scenarios.reading.logs.labels.verdicts import Kind
from scenarios.reading.logs.table.account import Account
from scenarios.reading.logs.table.entries import Entries
from scenarios.reading.logs.table.fields import NUMBERING
from scenarios.reading.logs.table.options import LogOptions
from scenarios.reading.sheets.cells import counted, is_blank
from scenarios.reading.sheets.columns import Match
from scenarios.reading.sheets.dates.stamps import Indices, Mask

_MOSTLY = 0.9
_MOST_ROWS_A_STOP = 5  # on average; a number with more is that of a production order, or a fault's code
_FEWEST_REPEATS = 4
_TIMES_CHANCE = 4  # by which equal neighbours must exceed what chance would give


def by_number(entries: Entries, owner: Indices, labels: Kinds, times: Timing, account: Account) -> Mask:
    """Rows with one number are one stop, unless the numbers prove to be of something else."""
    table = entries.table
    column = table.get("id")
    further = np.zeros(owner.size, bool)
    if column is None:
        return further
    start, length, timed, *_ = times
    numbers, number = entries.coded(column)
    rows = (labels.kind == Kind.FAILURE) & ~np.array([is_blank(cell) for cell in numbers])[number]
    pairs = Succession.of(np.unique(number * (owner.max() + 2) + owner, return_inverse=True)[1], start, rows)
    stops = rows.sum() - pairs.later.size
    is_of_stops = np.unique(number[rows]).size >= _MOSTLY * stops and rows.sum() <= _MOST_ROWS_A_STOP * stops
    if not pairs.later.size or not (is_of_stops or column.forced):
        return further
    has_header = column.rank <= NUMBERING
    same_start = start[pairs.earlier] == start[pairs.later]
    both_have_one = length[pairs.earlier] * length[pairs.later] > 0
    same_length = (length[pairs.earlier] == length[pairs.later]) | ~both_have_one
    restated = same_length & (same_start | (not timed and has_header))
    if restated.mean() < _MOSTLY and not column.forced:
        # Rows of one number that differ may be parts of a stop, or stops during one production order.
        if not (has_header and _could_be_parts(pairs, owner, labels, times, rows)):
            return further
        question = f"Rows with the same number in column {column} have different times."
        apart = table.using("Each is a stop", id=None)
        together = table.using("They are one stop", id=column.index)
        if timed and (column.rank == 0 or np.median(pairs.gaps(start, length)) <= np.nanmedian(length)):
            table.guesses.append(Guess(question, "They were taken as one stop.", [apart], together))
        else:
            table.guesses.append(undecided(question, apart, together))
    for pair in reversed(range(pairs.later.size)):
        earlier = pairs.earlier[pair]
        later = pairs.later[pair]
        if timed:
            length[earlier] = np.fmax(length[earlier], length[later] + start[later] - start[earlier])
        elif restated[pair] or same_start[pair]:
            length[earlier] = np.fmax(length[earlier], length[later])
        else:
            length[earlier] = np.nansum([length[earlier], length[later]])
    account.reading.append(f"  Rows with the same number in column {column} were taken as one stop")
    further[pairs.later] = True
    return further


def _could_be_parts(pairs: Succession, owner: Indices, labels: Kinds, times: Timing, rows: Mask) -> bool:
    """The parts of a stop have one reason, and follow each other on their machine."""
    following = np.full(rows.size, -1)
    neighbours = Succession.of(owner, times.start, rows)
    following[neighbours.earlier] = neighbours.later
    same_reason = labels.reasons.codes[pairs.earlier] == labels.reasons.codes[pairs.later]
    return bool(same_reason.mean() >= _MOSTLY and np.mean(following[pairs.earlier] == pairs.later) >= _MOSTLY)


def by_likeness(match: Match, owner: Indices, times: Timing, failed: Mask, options: LogOptions) -> Mask:
    """With no number and no time of day, a row that is like the one above it may repeat it."""
    same_day = (np.diff(owner) == 0) & (np.diff(times.start) == 0)
    again = np.append(False, same_day & (np.diff(times.length) == 0) & failed[1:] & failed[:-1])
    if options.rows:
        return again
    counts = np.unique(times.length[failed], return_counts=True)[1]
    by_chance = same_day.sum() * (counts * (counts - 1)).sum() / max(1, counts.sum() ** 2)
    if again.sum() >= max(_FEWEST_REPEATS, _TIMES_CHANCE * by_chance):
        question = f"{counted(int(again.sum()), 'row')} have the machine, date and length of the row above."
        answers = (
            Answer("They repeat one stop", {"rows": "repeated"}),
            Answer("Each is a stop", {"rows": "stops"}),
        )
        match.guesses.append(undecided(question, *answers))
    return np.zeros(failed.size, bool)
