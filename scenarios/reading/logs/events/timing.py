"""When each entry of a log began and how long it lasted."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from scenarios import limits
from scenarios.errors import InputError
from scenarios.reading.logs.clock.date_order import DateError, order_named, settle_dates
from scenarios.reading.logs.clock.stamps import DAY, CellError, Floats, Stamps
from scenarios.reading.logs.events.agreement import with_durations
from scenarios.reading.logs.events.cuts import placeholders
from scenarios.reading.logs.table.account import Account
from scenarios.reading.logs.table.entries import Entries
from scenarios.reading.logs.table.options import LogOptions
from scenarios.reading.sheets.cells import quoted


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


def timing(entries: Entries, options: LogOptions, account: Account, has_ends: bool) -> Timing:
    """A log without `has_ends` is one of states, whose lengths are left unknown."""
    stamps = _stamps(entries, options, account)
    if {"start", "start_date"} <= stamps.keys():
        _carry_dates_down(stamps["start_date"], stamps["start"], account)
    begin, end = (_moment(stamps.get(f), stamps.get(f + "_date"), len(entries)) for f in ("start", "end"))
    if not has_ends and np.isnan(begin.day).all():
        return Timing(_over_midnights(begin.clock), np.full(len(entries), np.nan), True, None)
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
    end = end._replace(clock=np.where(_lacks_its_date(end), np.nan, end.clock))
    days_later = np.nan_to_num(end.day - begin.day)
    length = days_later * DAY + end.clock - begin.clock + end_shift - start_shift
    # An end before its start, on no other date, is past midnight, unless the two were merely swapped.
    cut_at_midnight = (end.clock == 0) & np.isin(start + length + DAY, start[begin.clock == 0])
    overnight = ((length < -DAY / 2) | ((length < 0) & cut_at_midnight)) & (days_later == 0)
    length = np.where(overnight, length + DAY, length)
    if overnight.any():
        account.reading.append(f"  Stops that end past midnight: {overnight.sum()}")
    coarse = not np.any(np.nan_to_num(begin.clock) % 60) and not np.any(np.nan_to_num(end.clock) % 60)
    still_open = placeholders(start, length)
    if still_open.any():
        column = next(filter(None, map(entries.table.get, ("end_date", "end"))))
        example = quoted(entries.of(column)[int(still_open.argmax())])
        account.warnings.append(f"In {account.rows(still_open)} the end is a placeholder: {example}.")
        length[still_open] = np.nan
    length = with_durations(entries, length, still_open, 60.0 if coarse else 1.0, options, account)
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
        order, how = settle_dates(list(stamps.values()), order_named(options.date_order), headers)
    except DateError as error:
        field = next(field for field in stamps if stamps[field] is error.stamps)
        raise entries.error(columns[field], error.position, str(error), True, error.questions) from None
    if "start_date" in stamps and np.isnan(stamps["start_date"].day).all():
        clocked = np.flatnonzero(~np.isnan(stamps["start_date"].clock))
        if clocked.size and "start" in stamps:
            raise entries.error(columns["start_date"], clocked[0], "is not a date. Write it as 2025-03-10")
    account.date_order = order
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


def _over_midnights(clock: Floats) -> Floats:
    """Times of day in the order of the file, with a day added wherever they begin again."""
    known = ~np.isnan(clock)
    start = clock.copy()
    start[known] += DAY * np.cumsum(np.diff(clock[known], prepend=0) < -DAY / 2)
    return start


def _lacks_its_date(end: _Moment) -> NDArray[np.bool_]:
    """Where the other ends have dates, a bare 00:00 is how a database says 'none yet'."""
    undated = np.isnan(end.day)
    return undated & (end.clock % DAY == 0) & (undated.mean() < 0.5)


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
