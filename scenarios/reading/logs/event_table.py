"""A log's rows as they were understood, in one plain table that reads back unchanged."""

import datetime as dt
from collections.abc import Callable, Iterator, Sequence
from functools import cached_property, partial
from typing import Any, NamedTuple

import numpy as np

from scenarios.reading.logs.clock.periods import Periods
from scenarios.reading.logs.clock.zones import NO_ZONE
from scenarios.reading.logs.events.reader import Events
from scenarios.reading.logs.events.timing import Timing
from scenarios.reading.logs.histories.history import rows_by_machine
from scenarios.reading.logs.histories.totals import Totals
from scenarios.reading.logs.labels.verdicts import Kind
from scenarios.reading.logs.readings import LogReading
from scenarios.reading.sheets.cells import Row
from scenarios.reading.sheets.dates.stamps import Floats, Indices

Columns = dict[str, Callable[[Indices], list[Any]]]  # for each header, the cells of some entries

_BATCH = 10_000  # rows that are made at once


class Timeline(NamedTuple):
    """When one machine was in each state: failure, planned, waiting and running.

    The periods of each are disjoint and in order, in seconds from 1970 on the plant's clock.
    """

    machine: str
    states: dict[str, Periods]


class EventTable:
    """The events of the log named `file`. A log with no times of day has no `timelines`.

    `working` is the time in which the plant was taken to be at work, on the clock of the timelines, or None where
    the hours play no part.
    """

    def __init__(self, file: str, reading: LogReading, has_shifts: bool) -> None:
        entries, rows, working, histories = reading
        self.file = file
        self.working = None
        self._rows = rows
        if isinstance(rows, Totals):
            figures: Columns = {
                header: partial(_amounts, values) for header, values in rows.figures().items()
            }
            self._entries = np.flatnonzero(rows.usable)
        else:
            figures = _time_columns(rows.times)
            self._entries = np.flatnonzero(~rows.further)
            if working and rows.times.timed and (has_shifts or histories.assumed):
                self.working = _on_the_plants_clock(working.periods, rows.times)
        self._columns = _columns(rows, figures, entries.rows)
        self.headers = list(self._columns)

    def rows(self) -> Iterator[Row]:
        for first in range(0, self._entries.size, _BATCH):
            entries = self._entries[first : first + _BATCH]
            yield from map(list, zip(*(cells(entries) for cells in self._columns.values()), strict=True))

    @cached_property
    def timelines(self) -> list[Timeline]:
        events = self._rows
        if isinstance(events, Totals) or not events.times.timed:
            return []
        timelines = []
        for owner, rows in rows_by_machine(events):
            del rows[Kind.NO_STOP]
            states = {
                kind.words: _on_the_plants_clock(events.at(own), events.times) for kind, own in rows.items()
            }
            timelines.append(Timeline(owner.name, states))
        return timelines


def _on_the_plants_clock(periods: Periods, times: Timing) -> Periods:
    start = times.since_1970(periods.start)
    return Periods(start, start + periods.lengths).union()


def _columns(rows: Events | Totals, figures: Columns, numbers: Sequence[int]) -> Columns:
    """Return the columns of the table: whose each entry is, its `figures`, what it is, and its row in the export."""
    found, owner, lines, line = rows.owners
    kind = rows.labels.kind
    reasons = rows.labels.reasons
    columns: Columns = {}
    if lines:
        columns["Line"] = partial(_names, lines, line)
    if any(one.machine for one in found):
        columns["Machine"] = partial(_names, [one.machine for one in found], owner)
    columns |= figures
    columns["Counts as"] = partial(_names, [one.words for one in Kind], kind)
    if reasons.labels[1:]:
        columns["Reason"] = partial(_names, reasons.labels, reasons.codes)
    if any(reasons.names):
        columns["Description"] = partial(_names, reasons.names, reasons.codes)
    columns["Source row"] = partial(_amounts, np.asarray(numbers, float))
    return columns


def _time_columns(times: Timing) -> Columns:
    """Return the start and the end of each entry; or, with no times of day, its date and its length."""
    if times.timed:
        end = times.start + times.length
        return {"Start": partial(_moments, times, times.start), "End": partial(_moments, times, end)}
    columns: Columns = {}
    if times.first_day is not None:
        columns["Date"] = lambda entries: [moment[:10] for moment in _moments(times, times.start, entries)]
    return columns | {"Duration (s)": partial(_amounts, times.length)}


def _names(names: list[str], codes: Indices, entries: Indices) -> list[Any]:
    return list(np.array([*names, ""], object)[codes[entries]])


def _amounts(values: Floats, entries: Indices) -> list[Any]:
    return list(np.where(np.isnan(values[entries]), "", values[entries].round(6).astype(object)))


def _moments(times: Timing, steady: Floats, entries: Indices) -> list[Any]:
    """Return ISO times on the plant's clock, with the offset from UTC if that is known."""
    seconds = times.since_1970(steady[entries])
    written = np.datetime_as_string((seconds * 1000).round().astype("datetime64[ms]")).tolist()
    offsets = times.zone.offset(steady[entries]).tolist()
    suffixes = dict.fromkeys(offsets, "")
    if times.zone is not NO_ZONE:
        suffixes = {
            one: dt.time(tzinfo=dt.timezone(dt.timedelta(seconds=one))).isoformat()[8:] for one in suffixes
        }
    texts = [
        text.replace("T", " ").removesuffix(".000") + suffixes[one]
        for text, one in zip(written, offsets, strict=True)
    ]
    return list(np.where(np.isnan(seconds), "", np.array(texts, object)))
