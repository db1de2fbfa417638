"""A log's rows as they were understood, in one plain table that reads back unchanged."""

import datetime as dt
from collections.abc import Callable, Iterator, Sequence
from functools import cached_property, partial
from typing import NamedTuple

import numpy as np

from scenarios.reading.logs.clock.periods import Periods
from scenarios.reading.logs.clock.zones import NO_ZONE
from scenarios.reading.logs.events.reader import Events
from scenarios.reading.logs.events.timing import Timing
from scenarios.reading.logs.histories.history import rows_by_machine
from scenarios.reading.logs.histories.totals import Totals
from scenarios.reading.logs.labels.verdicts import Kind
from scenarios.reading.logs.readings import LogReading
from scenarios.reading.sheets.cells import Cell, Row
from scenarios.reading.sheets.dates.stamps import Floats, Indices

Columns = dict[str, Callable[[int], Cell]]  # for each header, the cell of an entry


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
            figures: Columns = {header: partial(_amount, values) for header, values in rows.figures().items()}
            self._entries = np.flatnonzero(rows.usable)
        else:
            figures = _time_columns(rows.times)
            self._entries = np.flatnonzero(~rows.further)
            if working and rows.times.timed and (has_shifts or histories.assumed):
                self.working = _on_the_plants_clock(working.periods, rows.times)
        self._columns = _columns(rows, figures, entries.rows)
        self.headers = list(self._columns)

    def rows(self) -> Iterator[Row]:
        for entry in self._entries.tolist():
            yield [cell(entry) for cell in self._columns.values()]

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
        columns["Line"] = partial(_name, lines, line)
    if any(one.machine for one in found):
        columns["Machine"] = partial(_name, [one.machine for one in found], owner)
    columns |= figures
    columns["Counts as"] = partial(_name, [one.words for one in Kind], kind)
    if reasons.labels[1:]:
        columns["Reason"] = partial(_name, reasons.labels, reasons.codes)
    if any(reasons.names):
        columns["Description"] = partial(_name, reasons.names, reasons.codes)
    columns["Source row"] = lambda entry: float(numbers[entry])
    return columns


def _time_columns(times: Timing) -> Columns:
    """Return the start and the end of each entry; or, with no times of day, its date and its length."""
    if times.timed:
        end = times.start + times.length
        return {"Start": partial(_moment, times, times.start), "End": partial(_moment, times, end)}
    columns: Columns = {}
    if times.first_day is not None:
        columns["Date"] = lambda entry: _moment(times, times.start, entry).partition(" ")[0]
    return columns | {"Duration (s)": partial(_amount, times.length)}


def _name(names: list[str], codes: Indices, entry: int) -> str:
    if codes[entry] < 0:
        return ""
    return names[codes[entry]]


def _amount(values: Floats, entry: int) -> Cell:
    if np.isnan(values[entry]):
        return ""
    return round(float(values[entry]), 6)


def _moment(times: Timing, steady: Floats, entry: int) -> str:
    if np.isnan(steady[entry]):
        return ""
    local = dt.datetime(1970, 1, 1) + dt.timedelta(seconds=round(float(times.since_1970(steady[entry])), 3))
    if times.zone is not NO_ZONE:
        local = local.replace(
            tzinfo=dt.timezone(dt.timedelta(seconds=float(times.zone.offset(steady[entry]))))
        )
    return local.isoformat(" ")
