"""The length of each stop, where a log may give a duration as well as a start and an end."""

import numpy as np
from numpy.typing import NDArray

from scenarios.errors import InputError, Question
from scenarios.reading.files.questions import refusal
from scenarios.reading.logs.clock.stamps import DAY, Floats
from scenarios.reading.logs.columns.claims import OF_A_STOP, OF_SOMETHING
from scenarios.reading.logs.events.lengths import stated_lengths
from scenarios.reading.logs.table.account import Account
from scenarios.reading.logs.table.entries import Entries
from scenarios.reading.logs.table.fields import GUESSED, using
from scenarios.reading.logs.table.options import LogOptions
from scenarios.reading.sheets.columns import Column
from scenarios.reading.sheets.numbers import decimal_mark

Mask = NDArray[np.bool_]

_CHECKED = 50_000  # durations compared with start and end, in a log that has all three
_HOUR = 3600.0
_SLACK, _RELATIVE_SLACK = 60.0, 0.02  # A smaller difference is rounding.
_OTHER_TOTAL = 0.1  # Two readings differ if their total downtime does, by this share.
_MOSTLY = 0.9
_FEWEST_TO_TELL = 3
_NINES = ("9999", "99999", "999999", "9999999", "-1")  # as the duration of a stop that is still open


def with_durations(
    entries: Entries, length: Floats, still_open: Mask, tick: float, options: LogOptions, account: Account
) -> Floats:
    """`length` is end minus start, known to a `tick`. It decides, unless it is coarser or cannot be right."""
    column, mark = entries.table.get("duration"), decimal_mark(options.decimal)
    if column is None:
        return length
    needed = ~(length > 0) & ~still_open
    for position in np.flatnonzero(np.isnan(length)).tolist():
        needed[position] &= str(entries.of(column)[position]).removesuffix(".0") not in _NINES
    end = entries.table.get("end")
    if np.isnan(length).all():
        return stated_lengths(entries, column, mark, needed)
    compared = needed | (
        (length > 0) & ((tick > 1) | (length >= _HOUR) | (np.arange(len(length)) < _CHECKED))
    )
    try:
        stated = stated_lengths(entries, column, mark, compared)
    except InputError as error:
        if end and end.rank == GUESSED:
            raise
        try:
            stated = stated_lengths(entries, column, mark, needed)
        except InputError:
            stated = np.full(len(length), np.nan)
            account.warnings += [f"Durations were not used: {error}"] if needed.any() else []
        column.note = "not used where start and end are given"
    both = (length >= 0) & (stated > 0)
    if both.sum() >= _FEWEST_TO_TELL and np.mean(np.abs(stated - length - tick)[both] < tick / 3) >= _MOSTLY:
        account.reading.append(
            f"  Each end is the last {'minute' if tick > 1 else 'second'} of its stop, as the durations show"
        )
        length = np.where(length >= 0, length + tick, length)
    if end and _tells_otherwise(length[both], stated[both]):
        if _duration_wins(column, end, length[both], stated[both], account):
            entries.table.drop("end", "end_date")
            return stated_lengths(entries, column, mark, ~still_open)
        if column.rank > OF_SOMETHING:  # such as the hours of work, which say nothing of a stop with no end
            column.note = "not used, as it is not the time from start to end"
            return length
    return _reconciled(column, length, stated, tick, account)


def _differ(length: Floats, stated: Floats) -> Mask:
    return np.abs(stated - length) > np.maximum(_SLACK, _RELATIVE_SLACK * length)


def _tells_otherwise(length: Floats, stated: Floats) -> bool:
    most_differ = length.size >= _FEWEST_TO_TELL and _differ(length, stated).mean() > 0.5
    return bool(most_differ and abs(stated.sum() - length.sum()) > _OTHER_TOTAL * length.sum())


def _duration_wins(duration: Column, end: Column, length: Floats, stated: Floats, account: Account) -> bool:
    """Between two readings that differ. Refuses if neither header is clearly the stop's."""
    ratios = stated[length > 0] / length[length > 0]
    wrong_unit = ratios.size and np.mean(np.abs(ratios / np.median(ratios) - 1) < _OTHER_TOTAL) >= _MOSTLY
    if end.forced or (end.rank != GUESSED and (wrong_unit or duration.rank > OF_SOMETHING)):
        return False
    assert account.match
    question = Question(
        f"A stop lasts {length.mean() / 60:.3g} min on average by column {end}, but {stated.mean() / 60:.3g} min by "
        f"column {duration}.",
        (
            using(account.match, f"it lasts until {end}", end=end.index, duration=None),
            using(account.match, f"its length is {duration}", end=None),
        ),
    )
    if duration.forced:
        return True
    if end.rank != GUESSED or duration.rank != OF_A_STOP:
        raise refusal(question)
    account.doubt(Question(f"{question.text} The second was used.", question.answers))
    return True


def _reconciled(column: Column, length: Floats, stated: Floats, tick: float, account: Account) -> Floats:
    gap = np.abs(stated - length)
    finer = (tick > 1) & (gap < tick) & (stated > 0)
    if finer.any() and gap[finer].max() > 1:
        column.note = "used where it is finer than start and end"
    else:
        finer[:] = False
    clocks_changed = (np.abs(gap - _HOUR) < 1) & (stated > 0)
    # A time of day alone cannot show that a stop lasted days, or so long that it seems to end before its start.
    days_more = (stated > DAY / 2) & (np.abs((gap + _SLACK) % DAY - _SLACK) < _SLACK)
    taken = np.isnan(length) | finer | clocks_changed | days_more
    if (differ := ~taken & _differ(length, stated) & (length >= 0)).any():
        account.warnings.append(
            f"In {account.rows(differ)} the duration differs from end minus start, which was used. Check "
            "the unit, or use the duration with --column end="
        )
    if clocks_changed.any():
        account.warnings.append(
            f"In {account.rows(clocks_changed)} the duration is an hour off end minus start, as when the "
            "clocks change. The duration was used."
        )
    return np.where(taken, stated, length)
