"""Histories from totals: each row is the downtime and the number of stops of a period, a reason, or both."""

import numpy as np
from numpy.typing import NDArray

from scenarios.errors import InputError, Question
from scenarios.reading.logs.clock.stamps import Floats, Indices, factorized, groups
from scenarios.reading.logs.events.lengths import stated_lengths
from scenarios.reading.logs.events.machines import owners
from scenarios.reading.logs.histories.stated_time import StatedTime, warn_of_unknown_time
from scenarios.reading.logs.histories.stops import Histories, History, Stops
from scenarios.reading.logs.labels.kinds import kinds
from scenarios.reading.logs.labels.questions import doubt_failures, refuse_unexplained
from scenarios.reading.logs.labels.shares import list_labels, tell_kinds
from scenarios.reading.logs.labels.verdicts import Kind
from scenarios.reading.logs.table.account import Account
from scenarios.reading.logs.table.entries import Entries
from scenarios.reading.logs.table.fields import LABELS, MOMENTS, PARTS
from scenarios.reading.logs.table.options import LogOptions
from scenarios.reading.sheets.cells import is_blank
from scenarios.reading.sheets.numbers import Numbers, decimal_mark
from scenarios.reading.sheets.table import is_total

Mask = NDArray[np.bool_]

_MOST_STOPS = 1e9  # in one row


def from_totals(entries: Entries, options: LogOptions, time_unit: str, account: Account) -> Histories:
    if options.shifts is not None:
        text = "--shifts needs the time of each stop, and the rows are totals. Give --scheduled-time instead."
        raise InputError(
            text, questions=[Question("What time do the totals cover?", keyword="scheduled_time")]
        )
    usable = ~_subtotals(entries)
    account.left_out["not_entries"] += int((~usable).sum())
    _carry_names_down(entries)
    found, owner, _ = owners(entries)
    account.machines = {one.name: 0 for one in found}
    times = _Times(entries, decimal_mark(options.decimal), usable)
    count = _counts(entries, times.mark, usable)
    length = times.of("duration") if entries.table.get("duration") else times.of("mean_duration") * count
    labelled = kinds(entries, [one.machine for one in found], options, continuous=False)
    kind, (reasons, reason) = labelled.kind, labelled.reasons()
    for cause, flawed, why in (
        ("no_machine", owner < 0, "no machine is named"),
        (
            "no_end",
            (kind == Kind.FAILURE)
            & (np.nan_to_num(count + length, nan=-1) < 0)
            & ((count > 0) | (length > 0)),
            "the count or the downtime is missing",
        ),
    ):
        if (dropped := flawed & usable).any():
            account.left_out[cause] += int(dropped.sum())
            account.warnings.append(f"Left out {account.rows(dropped)}: {why}.")
            usable &= ~dropped
    count, length = np.nan_to_num(count) * usable, np.nan_to_num(length) * usable
    downtime = length * (kind == Kind.FAILURE)
    list_labels(labelled, downtime, account)
    refuse_unexplained(labelled, continuous=False, has_ends=True)
    account.reading.append("  Each row is a total, so MTTR is the downtime over the number of stops")
    tell_kinds(labelled, reasons, reason, downtime, account)
    doubt_failures(labelled, reasons, reason, None, downtime, account)
    for other in (Kind.PLANNED, Kind.WAITING, Kind.RUNNING, Kind.NO_STOP):
        cause = "not_stops" if other == Kind.NO_STOP else other.name.lower()
        account.left_out[cause] += int((usable & (kind == other)).sum())

    stated = StatedTime(options, [one.name for one in found], time_unit)
    ran, scheduled, planned = (
        times.once_a_period(f, owner) for f in ("run_time", "scheduled_time", "planned_downtime")
    )
    if not entries.table.get("run_time"):
        ran = np.nan_to_num(times.of("mean_run_time")) * count + length * (kind == Kind.RUNNING)
    net_of_waits = "logged" if (kind[usable] == Kind.WAITING).any() else "scheduled"
    machines = []
    sources: dict[str, None] = {}
    for one, rows in zip(found, groups(owner, len(found)), strict=True):
        rows = rows[usable[rows]]
        failed = rows[kind[rows] == Kind.FAILURE]
        waiting = float(length[rows[kind[rows] == Kind.WAITING]].sum())
        stopped = float(length[rows[kind[rows] < Kind.RUNNING]].sum() + planned[rows].sum())
        running: float | None
        if given := stated.running(one.name, stopped):
            running, source, basis = given
        elif ran[rows].any():
            running, source, basis = float(ran[rows].sum()), "the running time in the totals", "logged"
        elif scheduled[rows].sum() > stopped:
            running, source, basis = (
                float(scheduled[rows].sum()) - stopped,
                "the scheduled time in the totals, less the stops",
                "scheduled",
            )
        else:
            running, source, basis = None, "not known, as the totals do not give it", "scheduled"
        sources[source] = None
        by_reason = {
            reasons[code]: _summed(count, length, failed[reason[failed] == code])
            for code in (np.unique(reason[failed]).tolist() if options.modes else ())
        }
        basis = net_of_waits if basis == "scheduled" else basis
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
        self.entries, self.mark, self.usable = entries, mark, usable

    def of(self, field: str) -> Floats:
        column = self.entries.table.get(field)
        if column is None:
            return np.full(len(self.entries), np.nan)
        lengths = stated_lengths(self.entries, column, self.mark, self.usable)
        if (lengths < 0).any():
            raise self.entries.error(column, int(np.argmax(lengths < 0)), "is below 0. Mend it")
        return lengths

    def once_a_period(self, field: str, owner: Indices) -> Floats:
        """Beside each of a period's reasons stands the running time of the whole period."""
        values, columns = np.nan_to_num(self.of(field)), self.entries.table.columns
        if not any(column.field in LABELS for column in columns):
            return values
        periods = [self.entries.of(c) for c in columns if c.field in ("period", *MOMENTS, *PARTS)]
        codes = factorized(list(zip(owner.tolist(), values.tolist(), *periods, strict=True)))[1]
        return values * np.isin(np.arange(codes.size), np.unique(codes, return_index=True)[1])


def _subtotals(entries: Entries) -> Mask:
    found = np.zeros(len(entries), bool)
    for column in entries.table.columns:
        if column.field in ("machine", "line", "period", *LABELS, *MOMENTS):
            distinct, codes = entries.coded(column)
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
                values[code] = count = numbers.split(distinct[code])[0]
            except ValueError as error:
                raise entries.error(
                    column, position, str(error), False, getattr(error, "questions", ())
                ) from None
            if not (0 <= count <= _MOST_STOPS and count.is_integer()):
                raise entries.error(column, position, "is not a number of stops. Give a whole number")
    return values[codes]
