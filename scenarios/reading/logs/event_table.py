"""A log's rows as they were understood, in one plain table that reads back unchanged."""

import datetime as dt
from collections.abc import Callable, Iterator, Sequence
from functools import cached_property
from typing import NamedTuple

import numpy as np

from scenarios.reading.logs.clock import zones
from scenarios.reading.logs.clock.periods import Periods
from scenarios.reading.logs.events.machines import Owners
from scenarios.reading.logs.events.reader import Events
from scenarios.reading.logs.events.timing import Timing
from scenarios.reading.logs.histories.history import rows_by_machine
from scenarios.reading.logs.labels.kinds import Kinds
from scenarios.reading.logs.labels.verdicts import Kind
from scenarios.reading.sheets.cells import Cell, Row
from scenarios.reading.sheets.dates.stamps import DAY, Floats, Indices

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

    def __init__(
        self, file: str, columns: Columns, entries: Indices, events: Events | None, working: Periods | None
    ) -> None:
        self.file = file
        self.headers = list(columns)
        self._columns = columns
        self._entries = entries
        self._events = events
        self.working = None
        if events and working and events.times.timed:
            self.working = _on_the_plants_clock(working, events.times)

    def rows(self) -> Iterator[Row]:
        for entry in self._entries.tolist():
            yield [cell(entry) for cell in self._columns.values()]

    @cached_property
    def timelines(self) -> list[Timeline]:
        events = self._events
        if events is None or not events.times.timed:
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
    start = times.zone.local(periods.start) + (times.first_day or 0) * DAY
    return Periods(start, start + periods.lengths).union()


def table_columns(owners: Owners, labels: Kinds, figures: Columns, numbers: Sequence[int]) -> Columns:
    """Return the columns of the table: whose each entry is, its `figures`, what it is, and its row in the export."""
    columns: Columns = {}
    reasons = labels.reasons
    if owners.lines:
        lines = [*owners.lines, ""]
        columns["Line"] = lambda entry: lines[owners.line[entry]]
    if any(owner.machine for owner in owners.all):
        machines = [*(owner.machine for owner in owners.all), ""]
        columns["Machine"] = lambda entry: machines[owners.owner[entry]]
    columns |= figures
    columns["Counts as"] = lambda entry: Kind(labels.kind[entry]).words
    if reasons.labels[1:]:
        columns["Reason"] = lambda entry: reasons.labels[reasons.codes[entry]]
    if any(reasons.names):
        columns["Description"] = lambda entry: reasons.names[reasons.codes[entry]]
    columns["Source row"] = lambda entry: float(numbers[entry])
    return columns


def amounts(values: Floats) -> Callable[[int], Cell]:
    return lambda entry: "" if np.isnan(values[entry]) else round(float(values[entry]), 6)


def time_columns(times: Timing) -> Columns:
    """Return the start and the end of each entry; or, with no times of day, its date and its length."""

    def moment(steady: float) -> str:
        if np.isnan(steady):
            return ""
        offset = times.zone.offset(np.array(steady))
        local = dt.datetime(1970, 1, 1) + dt.timedelta(
            times.first_day or 0, steady + offset - times.zone.offsets[0]
        )
        if times.zone is not zones.NO_ZONE:
            local = local.replace(tzinfo=dt.timezone(dt.timedelta(seconds=float(offset))))
        return local.isoformat(" ")

    if times.timed:
        return {
            "Start": lambda entry: moment(times.start[entry]),
            "End": lambda entry: moment(times.start[entry] + times.length[entry]),
        }
    columns: Columns = {}
    if times.first_day is not None:
        columns["Date"] = lambda entry: moment(times.start[entry]).partition(" ")[0]
    return columns | {"Duration (s)": amounts(times.length)}
