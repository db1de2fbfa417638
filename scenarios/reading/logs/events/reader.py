"""A log file to its usable entries."""

from typing import NamedTuple

import numpy as np

from scenarios.errors import InputError, listed
from scenarios.reading.files import Upload
from scenarios.reading.logs.clock.periods import Periods
from scenarios.reading.logs.clock.stamps import Indices
from scenarios.reading.logs.events.machines import Owner, owners
from scenarios.reading.logs.events.timing import timing
from scenarios.reading.logs.labels.kinds import kinds
from scenarios.reading.logs.labels.verdicts import Kind
from scenarios.reading.logs.table.account import Account
from scenarios.reading.logs.table.entries import Entries
from scenarios.reading.logs.table.options import LogOptions
from scenarios.reading.logs.table.vocabulary import STOPS
from scenarios.reading.sheets.cells import counted, is_blank, plain
from scenarios.reading.sheets.finding import find_table


class Events(NamedTuple):
    """One position of each array for each entry. See `Timing` and `owners`."""

    owners: list[Owner]
    owner: Indices
    line: Indices
    kind: Indices
    periods: Periods
    timed: bool
    first_day: int | None

    def at(self, positions: Indices) -> Periods:
        return Periods(self.periods.start[positions], self.periods.end[positions])


def read_events(file: Upload, options: LogOptions, sheet_flag: str) -> tuple[Events, Account]:
    table = find_table(
        file, STOPS._replace(sheet_flag=sheet_flag), options.columns, options.sheet, options.encoding
    )
    entries = Entries(table)
    account = Account(entries.rows)
    _check_one_row_a_stop(entries)
    start, length, timed, first_day = timing(entries, options, account)
    found, owner, line = owners(entries)
    kind = kinds(entries, [one.machine for one in found], options, account)
    usable = np.ones(len(entries), bool)
    for count, flawed, why in (
        ("no_start", np.isnan(start), "no date or start time is given"),
        ("no_end", np.isnan(length), "no end or duration is given, as when a stop is still open"),
        ("reversed", length < 0, "the stop ends before it starts"),
        ("zero_length", length == 0, "the stop has no length"),
        ("no_machine", (owner < 0) & (kind != Kind.PLANNED), "no machine is named"),
    ):
        if (dropped := flawed & usable).any():
            if dropped.sum() > len(entries) / 2:
                raise InputError(
                    f"in {account.rows(dropped)} of {len(entries)}, {why}. Fill them in, or name the right "
                    f"columns with --column. Used: {listed([f'{c} as {c.field}' for c in table.columns])}."
                )
            account.left_out[count] += int(dropped.sum())
            account.warnings.append(f"Left out {account.rows(dropped)}: {why}.")
            usable &= ~dropped
    _tell_layout(file, entries, timed, account)
    periods = Periods(start[usable], (start + length)[usable])
    return Events(found, owner[usable], line[usable], kind[usable], periods, timed, first_day), account


def _check_one_row_a_stop(entries: Entries) -> None:
    column = entries.table.get("stops")
    if column and not (entries.table.get("end") and entries.table.get("start")):
        for cell in dict.fromkeys(entries.of(column)):
            if not is_blank(cell) and plain(cell) not in ("1", "1.0", "1,0"):
                message = (
                    "stops in one row makes this a summary, but a log has one row a stop. Give totals in a "
                    "station table, or give --column stops= if the column counts something else"
                )
                raise entries.error(column, entries.of(column).index(cell), message)
    entries.table.drop("stops")


def _tell_layout(file: Upload, entries: Entries, timed: bool, account: Account) -> None:
    table = entries.table
    account.reading[:0] = table.reading(file.name, counted(len(entries), "entry", "entries"))
    account.left_out["not_entries"] = len(entries.notes) + len(table.totals) + len(table.repeated_headers)
    if entries.notes:
        notes = f"row {listed([str(number) for number in entries.notes[:1000]])}"
        account.reading.append(f"  Left out as notes: {notes}")
        if entries.notes[0] < entries.rows[-1]:
            account.warnings.append(f"Left out {notes}: only one cell is filled. Is it a stop or a heading?")
    labelled = any(table.get(field) for field in ("planned", "unplanned", "type", "reason", "state"))
    wanted = ["machine", *(() if labelled else ("type", "reason")), *(() if timed else ("start",))]
    account.warnings += [sentence for field, sentence in table.near_misses().items() if field in wanted]
