"""When each entry of a log began and how long it lasted."""

from typing import NamedTuple

import numpy as np

from scenarios import limits
from scenarios.errors import InputError
from scenarios.reading.logs.clock.date_order import DateError, order_named, settle_dates
from scenarios.reading.logs.clock.stamps import DAY, CellError, Floats, Stamps
from scenarios.reading.logs.events.lengths import stated_lengths
from scenarios.reading.logs.table.account import Account
from scenarios.reading.logs.table.entries import Entries
from scenarios.reading.logs.table.options import LogOptions
from scenarios.reading.sheets.numbers import decimal_mark

_CHECKED = 50_000  # durations compared with start and end, in a log that has all three


class Timing(NamedTuple):
    """Seconds from the midnight that begins `first_day`, which counts from 1970. NaN where not known.

    Unless `timed`, the log has no times of day, and `start` is the midnight of each date, or 0 without dates.
    """

    start: Floats
    length: Floats
    timed: bool
    first_day: int | None


class _Moment(NamedTuple):
    day: Floats
    clock: Floats
    offset: Floats


def timing(entries: Entries, options: LogOptions, account: Account) -> Timing:
    stamps = _stamps(entries, options, account)
    if {"start", "start_date"} <= stamps.keys():
        _carry_dates_down(stamps["start_date"], stamps["start"], account)
    begin, end = (_moment(stamps.get(f), stamps.get(f + "_date"), len(entries)) for f in ("start", "end"))
    dated, clocked = (not np.isnan(values).all() for values in (begin.day, begin.clock))
    if not clocked and not entries.table.get("duration"):
        raise InputError(
            "the stops have no times of day and no durations. Name them with --column start=HEADER and "
            "--column end=HEADER, or --column duration=HEADER."
        )
    first_day = int(np.nanmin(begin.day)) if dated else None
    day = begin.day - first_day if first_day is not None else np.zeros(len(entries))
    if np.nanmax(day) > 366 * limits.MAX_LOG_YEARS:
        rows = [entries.rows[find(day)] for find in (np.nanargmin, np.nanargmax)]
        raise InputError(
            f"the dates in rows {rows[0]} and {rows[1]} are further apart than the limit of "
            f"{limits.MAX_LOG_YEARS} years. Mend the one that is wrong."
        )
    start_shift, end_shift = _to_one_zone(entries, begin, end, account)
    start = day * DAY + begin.clock + start_shift
    days_later = np.nan_to_num(end.day - begin.day)
    length = days_later * DAY + end.clock - begin.clock + end_shift - start_shift
    # An end before its start, on no other date, is past midnight, unless the two were merely swapped.
    overnight = (length < -DAY / 2) & (days_later == 0)
    length = np.where(overnight, length + DAY, length)
    if overnight.any():
        account.reading.append(f"  Stops that end past midnight: {overnight.sum()}")
    coarse = not np.any(np.nan_to_num(begin.clock) % 60) and not np.any(np.nan_to_num(end.clock) % 60)
    length = _with_durations(entries, length, coarse, options, account)
    timed = dated and clocked
    return Timing(start if timed else day * DAY, np.round(length, 6), timed, first_day)


def _stamps(entries: Entries, options: LogOptions, account: Account) -> dict[str, Stamps]:
    columns = {f: c for f in ("start_date", "start", "end_date", "end") if (c := entries.table.get(f))}
    stamps = {}
    for field, column in columns.items():
        try:
            stamps[field] = Stamps(entries.of(column))
        except CellError as error:
            raise entries.error(column, error.position, str(error)) from None
    headers = " ".join(f"{c.header} {c.unit.text if c.unit else ''}" for c in columns.values())
    try:
        how = settle_dates(list(stamps.values()), order_named(options.date_order), headers)
    except DateError as error:
        field = next(field for field in stamps if stamps[field] is error.stamps)
        raise entries.error(columns[field], error.position, str(error)) from None
    account.reading += [f"  Dates: {how}"] if how else []
    return stamps


def _carry_dates_down(date: Stamps, time: Stamps, account: Account) -> None:
    """A log kept by hand, in order of date, often has the date only beside each day's first stop."""
    dated = ~np.isnan(date.day)
    above = np.maximum.accumulate(np.where(dated, np.arange(dated.size), -1))
    lacking = ~dated & (above >= 0) & np.isnan(time.day) & ~np.isnan(time.clock)
    if lacking.any() and (np.diff(date.day[dated]) >= 0).all():
        date.day[lacking] = date.day[above[lacking]]
        account.warnings.append(f"In {account.rows(lacking)} the date is empty. The one above was taken.")


def _moment(time: Stamps | None, date: Stamps | None, count: int) -> _Moment:
    main = time or date
    if main is None:
        return _Moment(*np.full((3, count), np.nan))
    day, clock = main.day, main.clock
    if time and date:
        day = np.where(np.isnan(day), date.day, day)
    elif not np.nan_to_num(clock).any() and date:
        clock = np.full(count, np.nan)  # Dates alone, exported with 00:00:00.
    if not np.isnan(clock).all():  # Among times, a date alone is midnight.
        clock = np.where(np.isnan(clock) & ~np.isnan(main.day), 0, clock)
    return _Moment(day, clock, main.offset)


def _to_one_zone(entries: Entries, begin: _Moment, end: _Moment, account: Account) -> tuple[Floats, Floats]:
    """What to add to starts and ends to bring them to the log's most common offset from UTC."""
    offsets = np.array([begin.offset, end.offset])
    stated = ~np.isnan(offsets)
    if not stated.any():
        return np.zeros(len(entries)), np.zeros(len(entries))
    if (lacking := ~stated & ~np.isnan([begin.clock, end.clock])).any():
        with_zone, without = (entries.rows[mask.any(axis=0).argmax()] for mask in (stated, lacking))
        raise InputError(
            f"a time in row {with_zone} has a time zone but one in row {without} has none. Write all alike."
        )
    values, counts = np.unique(offsets[stated], return_counts=True)
    usual = values[counts.argmax()]
    account.reading.append(f"  Times of day, shifts included, are taken in UTC{usual / 3600:+g}")
    return usual - begin.offset, usual - end.offset


def _with_durations(
    entries: Entries, length: Floats, coarse: bool, options: LogOptions, account: Account
) -> Floats:
    """Start and end decide, unless they lack seconds, fail, or straddle a change of the clocks."""
    column, mark = entries.table.get("duration"), decimal_mark(options.decimal)
    if column is None:
        return length
    needed = ~(length > 0)
    if np.isnan(length).all():
        return stated_lengths(entries, column, mark, needed)
    compared = needed | coarse | (length >= 3600) | (np.arange(len(length)) < _CHECKED)
    try:
        stated = stated_lengths(entries, column, mark, compared)
    except InputError as error:
        try:
            stated = stated_lengths(entries, column, mark, needed)
        except InputError:
            stated = np.full(len(length), np.nan)
            account.warnings += [f"Durations were not used: {error}"] if needed.any() else []
        column.note = "not used where start and end are given"
    gap = np.abs(stated - length)
    finer = coarse & (gap < 60) & (stated > 0)
    if finer.any() and gap[finer].max() > 1:
        column.note = "used where it is finer than start and end"
    else:
        finer[:] = False
    clocks_changed = (np.abs(gap - 3600) < 1) & (stated > 0)
    # A time of day alone cannot show that a stop lasted days.
    days_more = (stated > DAY / 2) & (np.abs((gap + 60) % DAY - 60) < 60)
    taken = np.isnan(length) | finer | clocks_changed | days_more
    if (differ := ~taken & (gap > np.maximum(60, 0.02 * length)) & (length >= 0)).any():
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
