"""When each entry of a log began and how long it lasted."""

import datetime as dt
from typing import NamedTuple

import numpy as np

from scenarios import limits
from scenarios.errors import InputError, Question
from scenarios.reading.logs.clock import zones
from scenarios.reading.logs.clock.zones import Zone
from scenarios.reading.logs.events.agreement import with_durations
from scenarios.reading.logs.events.cuts import placeholders
from scenarios.reading.logs.table.account import Account
from scenarios.reading.logs.table.entries import Entries
from scenarios.reading.logs.table.options import LogOptions
from scenarios.reading.sheets.cells import quoted, words
from scenarios.reading.sheets.dates.date_order import DateError, order_named, settle_dates
from scenarios.reading.sheets.dates.stamps import DAY, CellError, Floats, Stamps

_MINUTE = 60.0


class Timing(NamedTuple):
    """Seconds on the steady clock of `zone`, from the midnight that begins `first_day`. NaN where not known.

    `first_day` counts from 1970. Unless `timed`, the log has no times of day, and `start` is the midnight of each
    date, or 0 without dates. `has_offsets` tells that its times state their offset from UTC.
    """

    start: Floats
    length: Floats
    timed: bool
    first_day: int | None
    zone: Zone = zones.NO_ZONE
    has_offsets: bool = False

    @property
    def tick(self) -> float:
        """The step of the log's clock, in seconds: a minute or a second."""
        if (self.start[~np.isnan(self.start)] % _MINUTE).any():
            return 1.0
        return _MINUTE

    def since_1970(self, steady: Floats) -> Floats:
        """Return times in seconds from 1970 on the plant's clock. A log without dates begins then."""
        return self.zone.local(steady) + DAY * (self.first_day or 0)


class _Moments(NamedTuple):
    day: Floats
    clock: Floats
    offset: Floats


def timing(entries: Entries, options: LogOptions, account: Account, has_ends: bool) -> Timing:
    """Read the times. A log without `has_ends` is one of states, whose lengths are left unknown."""
    plant = None
    if options.time_zone:
        plant = zones.zone_named(options.time_zone)
    stamps = _stamps(entries, options, account, plant)
    if {"start", "start_date"} <= stamps.keys():
        _carry_dates_down(stamps["start_date"], stamps["start"], account)
    begin = _moments(stamps.get("start"), stamps.get("start_date"), len(entries))
    end = _moments(stamps.get("end"), stamps.get("end_date"), len(entries))
    is_dated = not np.isnan(begin.day).all()
    is_clocked = not np.isnan(begin.clock).all()
    if not has_ends and not is_dated:
        return Timing(_over_midnights(begin.clock), np.full(len(entries), np.nan), True, None)
    if not is_clocked and not entries.table.get("duration"):
        raise InputError(
            "the stops have no times of day and no durations. Name them with --column start=HEADER and "
            "--column end=HEADER, or --column duration=HEADER."
        )
    first_day = None
    day = np.zeros(len(entries))
    if is_dated:
        first_day = int(np.nanmin(begin.day))
        day = begin.day - first_day
        _check_span(entries, day)
    local_start = day * DAY + begin.clock
    local_end = _local_ends(local_start, begin, end, day, account)
    zone = zones.NO_ZONE
    if first_day is not None and is_clocked:
        zone = _zone(entries, plant, local_start, begin, end, first_day, account)
    start, length = _on_steady_clock(zone, local_start, begin.offset, local_end, end.offset)

    still_open = placeholders(start, length)
    if still_open.any():
        column = next(filter(None, map(entries.table.get, ("end_date", "end"))))
        example = quoted(entries.of(column)[int(still_open.argmax())])
        account.warnings.append(f"In {account.rows(still_open)} the end is a placeholder: {example}.")
        length[still_open] = np.nan
    tick = 60.0
    if np.any(np.nan_to_num([begin.clock, end.clock]) % 60):
        tick = 1.0
    length = np.round(with_durations(entries, length, still_open, tick, options, account), 6)
    if not (is_dated and is_clocked):
        return Timing(day * DAY, length, False, first_day)
    return Timing(start, length, True, first_day, zone, not np.isnan(begin.offset).all())


def _stamps(
    entries: Entries, options: LogOptions, account: Account, plant: dt.tzinfo | None
) -> dict[str, Stamps]:
    columns = {f: c for f in ("start_date", "start", "end_date", "end") if (c := entries.table.get(f))}
    headers = " ".join(
        [c.header for c in columns.values()] + [c.unit.text for c in columns.values() if c.unit]
    )
    stamps = {}
    for field, column in columns.items():
        try:
            stamps[field] = Stamps(entries.of(column), zones.hours_by_name(plant))
        except CellError as error:
            raise entries.error(column, error.position, str(error)) from None
        if {"utc", "gmt"} & set(words(headers)):
            stamps[field].offset = np.nan_to_num(stamps[field].offset)
    try:
        account.date_order, how = settle_dates(
            list(stamps.values()), order_named(options.date_order), headers
        )
    except DateError as error:
        field = next(field for field in stamps if stamps[field] is error.stamps)
        raise entries.error(columns[field], error.position, str(error), True, error.questions) from None
    if "start_date" in stamps and np.isnan(stamps["start_date"].day).all():
        clocked = np.flatnonzero(~np.isnan(stamps["start_date"].clock))
        if clocked.size and "start" in stamps:
            raise entries.error(columns["start_date"], clocked[0], "is not a date. Write it as 2025-03-10")
    if how:
        account.reading.append(f"  Dates: {how}")
    return stamps


def _carry_dates_down(date: Stamps, time: Stamps, account: Account) -> None:
    """A log kept by hand, in order of date, often has the date only beside each day's first stop."""
    dated = ~np.isnan(date.day)
    above = np.maximum.accumulate(np.where(dated, np.arange(dated.size), -1))
    lacking = ~dated & (above >= 0) & np.isnan(time.day) & ~np.isnan(time.clock)
    if lacking.any() and (np.diff(date.day[dated]) >= 0).all():
        date.day[lacking] = date.day[above[lacking]]
        account.warnings.append(f"In {account.rows(lacking)} the date is empty. The one above was taken.")


def _moments(time: Stamps | None, date: Stamps | None, count: int) -> _Moments:
    main = time or date
    if main is None:
        return _Moments(*np.full((3, count), np.nan))
    day = main.day
    clock = main.clock
    if time and date:
        day = np.where(np.isnan(day), date.day, day)
    elif not np.nan_to_num(clock).any() and date:
        clock = np.full(count, np.nan)  # Dates alone, exported with 00:00:00.
    if not np.isnan(clock).all():  # Among times, a date alone is midnight.
        clock = np.where(np.isnan(clock) & ~np.isnan(main.day), 0, clock)
    return _Moments(day, clock, main.offset)


def _over_midnights(clock: Floats) -> Floats:
    """Return times of day in the order of the file, with a day added wherever they begin again."""
    known = ~np.isnan(clock)
    start = clock.copy()
    start[known] += DAY * np.cumsum(np.diff(clock[known], prepend=0) < -DAY / 2)
    return start


def _check_span(entries: Entries, day: Floats) -> None:
    if np.nanmax(day) > 366 * limits.MAX_LOG_YEARS:
        raise InputError(
            f"the dates in rows {entries.rows[np.nanargmin(day)]} and {entries.rows[np.nanargmax(day)]} are further "
            f"apart than the limit of {limits.MAX_LOG_YEARS} years. Mend the one that is wrong."
        )


def _local_ends(start: Floats, begin: _Moments, end: _Moments, day: Floats, account: Account) -> Floats:
    undated = np.isnan(end.day)
    # Where the other ends have dates, a bare 00:00 is how a database says 'none yet'.
    clock = np.where(undated & (end.clock % DAY == 0) & (undated.mean() < 0.5), np.nan, end.clock)
    days_later = np.nan_to_num(end.day - begin.day)
    local = (day + days_later) * DAY + clock
    # An end before its start, on no other date, is past midnight, unless the two were merely swapped.
    cut_at_midnight = (clock == 0) & (local < start) & np.isin(local + DAY, start[begin.clock == 0])
    overnight = ((local - start < -DAY / 2) | cut_at_midnight) & (days_later == 0)
    if overnight.any():
        account.reading.append(f"  Stops that end past midnight: {overnight.sum()}")
    return np.where(overnight, local + DAY, local)


def _zone(
    entries: Entries,
    plant: dt.tzinfo | None,
    start: Floats,
    begin: _Moments,
    end: _Moments,
    first_day: int,
    account: Account,
) -> Zone:
    if plant:
        account.reading.append(f"  Times of day, shifts included, are taken in {plant}")
        return zones.of_the_plant(plant, first_day, np.nanmax(start, initial=0) // DAY)
    stated = ~np.isnan([begin.offset + start, end.offset])
    if not stated.any():
        return zones.NO_ZONE
    lacking = np.isnan([begin.offset, end.offset]) & ~np.isnan([begin.clock, end.clock])
    if lacking.any() or not stated[0].any():
        with_zone, without = (_first_cell(entries, mask) for mask in (stated, lacking))
        text = f"the time in {with_zone} has a time zone, but that in {without} has none."
        raise InputError(
            f"{text} Give the plant's --time-zone.", questions=[Question(text, keyword="time_zone")]
        )
    zone = zones.of_the_log((start - begin.offset)[stated[0]], begin.offset[stated[0]], first_day)
    names = " and ".join(dict.fromkeys(map(zones.utc_name, zone.offsets)))
    account.reading.append(f"  Times of day, shifts included, are taken in {names}, as the log has them")
    return zone


def _first_cell(entries: Entries, starts_and_ends: np.ndarray) -> str:
    is_end, position = np.unravel_index(starts_and_ends.argmax(), starts_and_ends.shape)
    field = ("start", "end")[is_end]
    return f"row {entries.rows[position]} of column {entries.table.get(field) or entries.table.get(f'{field}_date')}"


def _on_steady_clock(
    zone: Zone, start: Floats, start_offset: Floats, end: Floats, end_offset: Floats
) -> tuple[Floats, Floats]:
    """Return the starts and the lengths. In the hour that comes twice, a stop is as short as it can be."""

    def steady(local: Floats, offset: Floats, later: bool) -> Floats:
        if zone is zones.NO_ZONE:
            return local
        return np.where(np.isnan(offset), zone.steady(local, later), local - offset + zone.offsets[0])

    first = steady(start, start_offset, later=False)
    last = steady(end, end_offset, later=False)
    second = steady(start, start_offset, later=True)
    first = np.where(second <= last, second, first)
    last = np.where(last < first, steady(end, end_offset, later=True), last)
    return first, last - first
