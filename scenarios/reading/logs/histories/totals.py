"""Histories from totals: each row is the downtime and the number of stops of a period, a reason, or both."""

from typing import NamedTuple

import numpy as np

from scenarios.errors import InputError, Question
from scenarios.reading.logs.events.lengths import stated_lengths
from scenarios.reading.logs.events.machines import Owners, owners
from scenarios.reading.logs.histories.stated_time import StatedTime, warn_of_unknown_time
from scenarios.reading.logs.histories.stops import Basis, Histories, History, Stops
from scenarios.reading.logs.labels.kinds import Kinds, kinds
from scenarios.reading.logs.labels.refusals import refuse_unexplained
from scenarios.reading.logs.labels.tally import list_labels
from scenarios.reading.logs.labels.verdicts import Kind
from scenarios.reading.logs.table.account import Account
from scenarios.reading.logs.table.entries import Entries
from scenarios.reading.logs.table.fields import LABELS, MOMENTS, PARTS
from scenarios.reading.logs.table.options import LogOptions
from scenarios.reading.sheets.cells import is_blank
from scenarios.reading.sheets.dates.stamps import Floats, Indices, Mask, factorized, groups
from scenarios.reading.sheets.numbers import Numbers, decimal_mark
from scenarios.reading.sheets.table import is_total

_MOST_STOPS = 1e9  # in one row


class Totals(NamedTuple):
    """Each row's stops and their seconds, and the seconds of its period that were run, scheduled and planned off."""

    owners: Owners
    labels: Kinds
    usable: Mask
    stops: Floats
    length: Floats
    ran: Floats
    scheduled: Floats
    planned: Floats

    def figures(self) -> dict[str, Floats]:
        """Return the figures that it has, under headers that read back as the same."""
        of_periods = {
            "Running time (s)": self.ran,
            "Scheduled time (s)": self.scheduled,
            "Planned downtime (s)": self.planned,
        }
        of_periods = {header: values for header, values in of_periods.items() if values.any()}
        return {"Stops": self.stops, "Downtime (s)": self.length, **of_periods}


def read_totals(entries: Entries, options: LogOptions, account: Account) -> Totals:
    if options.shift_pattern is not None:
        text = "--shifts needs the time of each stop, and the rows are totals. Give --scheduled-time instead."
        raise InputError(
            text, questions=[Question("What time do the totals cover?", keyword="scheduled_time")]
        )
    if set(options.labels("leave_out")) - options.saved:
        raise InputError(
            "--leave-out names a stop, but the rows are totals. Mend the file.", field="leave_out"
        )
    usable = ~_subtotals(entries)
    account.left_out["not_entries"] += int((~usable).sum())
    if "kind" not in entries.table.fields:
        _carry_names_down(entries)
    found = owners(entries, None)
    account.machines = {one.name: 0 for one in found.all}
    times = _Times(entries, decimal_mark(options.decimal), usable)
    count = _counts(entries, times.mark, usable)
    if entries.table.get("duration"):
        length = times.of("duration")
    else:
        length = times.of("mean_duration") * count
    labels = kinds(entries, [one.machine for one in found.all], options, continuous=False)
    is_half_given = np.isnan(count + length) & ((count > 0) | (length > 0))
    for cause, flawed, why in (
        ("no_machine", found.owner < 0, "no machine is named"),
        ("no_end", (labels.kind == Kind.FAILURE) & is_half_given, "the count or the downtime is missing"),
    ):
        if (dropped := flawed & usable).any():
            account.left_out[cause] += int(dropped.sum())
            account.warnings.append(f"Left out {account.rows(dropped)}: {why}.")
            usable &= ~dropped
    count = np.nan_to_num(count) * usable
    length = np.nan_to_num(length) * usable
    list_labels(labels, length, account)
    refuse_unexplained(entries.table, labels, continuous=False, has_ends=True)
    account.reading.append("  Each row is a total, so MTTR is the downtime over the number of stops")
    for kind, cause in zip(list(Kind)[1:], ("planned", "waiting", "running", "not_stops"), strict=True):
        account.left_out[cause] += int((usable & (labels.kind == kind)).sum())
    ran, scheduled, planned = (
        times.once_a_period(field, found.owner)
        for field in ("run_time", "scheduled_time", "planned_downtime")
    )
    if not entries.table.get("run_time"):
        ran = np.nan_to_num(times.of("mean_run_time")) * count
        ran += np.where(labels.kind == Kind.RUNNING, length, 0)
    return Totals(found, labels, usable, count, length, ran, scheduled, planned)


def from_totals(totals: Totals, options: LogOptions, time_unit: str, account: Account) -> Histories:
    found, labels, usable, count, length, ran, scheduled, planned = totals
    stated = StatedTime(options, [one.name for one in found.all], time_unit)
    has_waits = (labels.kind[usable] == Kind.WAITING).any()
    machines = []
    sources: dict[str, None] = {}
    for one, rows in zip(found.all, groups(np.where(usable, found.owner, -1), len(found.all)), strict=True):
        kind = labels.kind[rows]
        failed = rows[kind == Kind.FAILURE]
        stopped = float(length[rows[kind < Kind.RUNNING]].sum() + planned[rows].sum())
        running = None
        source = "not known, as the totals do not give it"
        basis: Basis = "scheduled"
        if given := stated.running(one.name, stopped):
            running, source, basis = given
        elif ran[rows].any():
            running = float(ran[rows].sum())
            source = "the running time in the totals"
            basis = "totalled"
        elif scheduled[rows].sum() > stopped:
            running = float(scheduled[rows].sum()) - stopped
            source = "the scheduled time in the totals, less the stops"
        if basis != "stated" and has_waits:
            basis = "paced"
        sources[source] = None
        reason = labels.reasons.codes[failed]
        by_reason = {
            labels.reasons.labels[code]: _summed(count, length, failed[reason == code])
            for code in np.unique(reason).tolist()
            if options.modes
        }
        waiting = float(length[rows[kind == Kind.WAITING]].sum())
        machines.append(History(one, _summed(count, length, failed), by_reason, running, waiting, basis))
    warn_of_unknown_time(machines, account, has_dates=False)
    account.warnings.append(
        "Totals do not show how the lengths of stops vary, which buffers depend on. One row a stop does."
    )
    return Histories(machines, "; ".join(sources), assumed=False)


def _summed(count: Floats, length: Floats, rows: Indices) -> Stops:
    return Stops(int(count[rows].sum()), float(length[rows].sum()), np.empty(0))


class _Times:
    def __init__(self, entries: Entries, mark: str | None, usable: Mask) -> None:
        self.entries = entries
        self.mark = mark
        self.usable = usable

    def of(self, field: str) -> Floats:
        column = self.entries.table.get(field)
        if column is None:
            return np.full(len(self.entries), np.nan)
        lengths = stated_lengths(self.entries, column, self.mark, self.usable)
        if (lengths < 0).any():
            raise self.entries.error(column, int(np.argmax(lengths < 0)), "is below 0. Mend it")
        return lengths

    def once_a_period(self, field: str, owner: Indices) -> Floats:
        """Return a period's figure in its first row only, as an export repeats it beside each reason."""
        values = np.nan_to_num(self.of(field))
        table = self.entries.table
        if table.fields.isdisjoint(LABELS) or "kind" in table.fields:
            return values
        periods = [self.entries.of(c) for c in table.columns if c.field in ("period", *MOMENTS, *PARTS)]
        codes = factorized(list(zip(owner.tolist(), values.tolist(), *periods, strict=True)))[1]
        return values * np.isin(np.arange(codes.size), np.unique(codes, return_index=True)[1])


def _subtotals(entries: Entries) -> Mask:
    found = np.zeros(len(entries), bool)
    for column in entries.table.columns:
        if column.field in ("machine", "line", "period", *LABELS, *MOMENTS):
            distinct, codes = factorized(entries.of(column))
            found |= np.array(list(map(is_total, distinct)))[codes]
    return found


def _carry_names_down(entries: Entries) -> None:
    """A pivot table names each machine or month once, beside the first of its rows."""
    for column in entries.table.columns:
        if column.field in ("machine", "line", "period") and column.index < len(entries.table.columns) - 2:
            cells = entries.cells[column.index]
            for position in range(1, len(cells)):
                cells[position] = cells[position] or cells[position - 1]


def _counts(entries: Entries, mark: str | None, wanted: Mask) -> Floats:
    column = entries.table.get("stops")
    assert column
    distinct, codes = entries.coded(column)
    numbers = Numbers(mark, lambda: distinct)
    values = np.full(len(distinct), np.nan)
    for code in np.unique(codes[wanted]).tolist():
        if not is_blank(distinct[code]):
            position = int(np.argmax(codes == code))
            try:
                count = numbers.split(distinct[code])[0]
            except ValueError as error:
                raise entries.error(
                    column, position, str(error), False, getattr(error, "questions", ())
                ) from None
            if not (0 <= count <= _MOST_STOPS and count.is_integer()):
                raise entries.error(column, position, "is not a number of stops. Give a whole number")
            values[code] = count
    return values[codes]
