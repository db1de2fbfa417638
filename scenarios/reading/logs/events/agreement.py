"""The length of each stop, where a log may give a duration as well as a start and an end."""

import numpy as np

from scenarios.errors import InputError
from scenarios.reading.guesses import NOTICEABLE, Guess, undecided
from scenarios.reading.logs.clock.zones import HOUR
from scenarios.reading.logs.columns.finding import SAMPLE_ROWS
from scenarios.reading.logs.events.lengths import stated_lengths
from scenarios.reading.logs.table.account import Account
from scenarios.reading.logs.table.entries import Entries
from scenarios.reading.logs.table.fields import OF_A_STOP, OF_SOMETHING, OF_THE_REPAIR
from scenarios.reading.logs.table.options import LogOptions
from scenarios.reading.sheets.columns import Column, Match
from scenarios.reading.sheets.dates.stamps import DAY, Floats, Mask
from scenarios.reading.sheets.numbers import decimal_mark
from scenarios.reading.sheets.vocabulary import LOOSE

_CHECKED = 50_000  # durations compared with start and end, in a log that has all three
_SLACK = 60.0  # seconds; a smaller difference is rounding
_RELATIVE_SLACK = 0.02  # likewise
_OTHER_TOTAL = 0.1  # Two readings differ if their total downtime does, by this share.
_MOSTLY = 0.9
_FEWEST_TO_TELL = 3
_TICKS = {1.0: "second", 60.0: "minute"}
_NINES = ("9999", "99999", "999999", "9999999", "-1")  # as the duration of a stop that is still open


def with_durations(
    entries: Entries, length: Floats, still_open: Mask, tick: float, options: LogOptions, account: Account
) -> Floats:
    """Return each stop's length in seconds.

    `length` is end minus start, known to a `tick`. It is used unless the duration is finer, or it cannot be right.
    """
    column = entries.table.get("duration")
    end = entries.table.get("end") or entries.table.get("end_hour")
    mark = decimal_mark(options.decimal)
    if column is None:
        return length
    needed = ~(length > 0) & ~still_open
    for position in np.flatnonzero(np.isnan(length)).tolist():
        needed[position] &= str(entries.of(column)[position]).removesuffix(".0") not in _NINES
    if np.isnan(length).all() or end is None:
        return stated_lengths(entries, column, mark, needed)
    compared = needed | ((length > 0) & ((tick > 1) | (length >= HOUR) | (np.arange(len(length)) < _CHECKED)))
    try:
        stated = stated_lengths(entries, column, mark, compared)
    except InputError as error:
        if end.rank == LOOSE:
            raise
        column.note = "not used where start and end are given"
        try:
            stated = stated_lengths(entries, column, mark, needed)
        except InputError:
            account.warnings.append(f"Durations were not used: {error}")
            return length
    both = (length >= 0) & (stated > 0)
    if both.sum() < _FEWEST_TO_TELL:
        return _reconciled(entries.table, column, length, stated, tick, account)
    if np.mean(np.abs(stated - length - tick)[both] < tick / 3) >= _MOSTLY:
        account.reading.append(f"  Each end is the last {_TICKS[tick]} of its stop, as the durations show")
        length = np.where(length >= 0, length + tick, length)
    totals_differ = abs(stated[both].sum() / max(length[both].sum(), 1) - 1) > _OTHER_TOTAL
    if not totals_differ or _differ(length, stated)[both].mean() <= 0.5:
        return _reconciled(entries.table, column, length, stated, tick, account)
    if _duration_wins(entries.table, column, end, length[both], stated[both]):
        entries.table.drop("end", "end_date")
        return stated_lengths(entries, column, mark, ~still_open)
    column.note = "not used, as it is not the time from start to end"
    column.rank = OF_THE_REPAIR
    return length


def _differ(length: Floats, stated: Floats) -> Mask:
    return np.abs(stated - length) > np.maximum(_SLACK, _RELATIVE_SLACK * length)


def _duration_wins(match: Match, duration: Column, end: Column, length: Floats, stated: Floats) -> bool:
    """Choose between two lengths that mostly differ. Unless a header or a wrong unit settles it, that is a guess."""
    ratios = stated[length > 0] / length[length > 0]
    wrong_unit = ratios.size and np.mean(np.abs(ratios / np.median(ratios) - 1) < _OTHER_TOTAL) >= _MOSTLY
    if end.forced or (end.rank != LOOSE and wrong_unit):
        return False
    if duration.forced or (end.rank != LOOSE and duration.rank == OF_THE_REPAIR):
        return duration.forced
    question = (
        f"A stop lasts {length.mean() / 60:.3g} min on average by column {end}, but {stated.mean() / 60:.3g} min by "
        f"column {duration}."
    )
    by_end = match.using(f"It lasts until {end}", end=end.index, duration=None)
    by_duration = match.using(f"Its length is {duration}", end=None)
    if end.rank == LOOSE and duration.rank <= OF_A_STOP:
        match.guesses.append(Guess(question, "The second was used.", [by_end], by_duration))
        return True
    if end.rank != LOOSE and duration.rank > OF_SOMETHING:
        match.guesses.append(Guess(question, "The first was used.", [by_duration], by_end))
    else:
        match.guesses.append(undecided(question, by_duration, by_end))
    return False


def _reconciled(
    match: Match, column: Column, length: Floats, stated: Floats, tick: float, account: Account
) -> Floats:
    gap = np.abs(stated - length)
    finer = (tick > 1) & (gap < tick) & (stated > 0)
    if finer.any() and gap[finer].max() > 1:
        column.note = "used where it is finer than start and end"
    else:
        finer[:] = False
    clocks_changed = (np.abs(gap - HOUR) < 1) & (stated > 0)
    # A time of day alone cannot show that a stop lasted days, or so long that it seems to end before its start.
    days_more = (stated > DAY / 2) & (np.abs((gap + _SLACK) % DAY - _SLACK) < _SLACK)
    taken = np.isnan(length) | finer | clocks_changed | days_more
    if (differ := ~taken & _differ(length, stated) & (length >= 0)).any():
        told = f"In {account.rows(differ)} the duration differs from end minus start"
        account.warnings.append(f"{told}, which was used.")
        end = match.get("end")
        if end and not end.forced:
            by_duration = match.using("The durations are right", end=None)
            by_end = match.using("The ends are right", end=end.index)
            share = gap[differ].sum() / max(np.nansum(np.abs(length)), 1)
            effect = None
            if length.size > SAMPLE_ROWS and share > NOTICEABLE:  # The sample may lack just these rows.
                effect = f"The differences come to {share:.0%} of all the logged time."
            match.guesses.append(
                Guess(f"{told}.", "End minus start was used.", [by_duration], by_end, effect)
            )
    if clocks_changed.any():
        account.warnings.append(
            f"In {account.rows(clocks_changed)} the duration is an hour off end minus start, as when the "
            "clocks change. The duration was used."
        )
    return np.where(taken, stated, length)
