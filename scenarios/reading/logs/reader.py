"""A log file to the history of each machine."""

from dataclasses import replace
from typing import NamedTuple

from scenarios.errors import InputError, listed
from scenarios.reading.files import File, named, opened
from scenarios.reading.logs.columns.finding import find_log
from scenarios.reading.logs.events.reader import read_events
from scenarios.reading.logs.events.reshaping import join_parts, one_machine_a_row
from scenarios.reading.logs.histories.history import from_events
from scenarios.reading.logs.histories.stops import History
from scenarios.reading.logs.histories.totals import from_totals
from scenarios.reading.logs.results import LeftOut
from scenarios.reading.logs.table.account import Account
from scenarios.reading.logs.table.entries import Entries
from scenarios.reading.logs.table.fields import LABELS
from scenarios.reading.logs.table.options import LogOptions
from scenarios.reading.sheets.cells import counted, quoted

FEW_STOPS = 30

_SUMMARY = {
    "duplicates": ("duplicate merged", "duplicates merged"),
    "overlaps": ("overlap merged", "overlaps merged"),
    "planned": ("planned stop left out", "planned stops left out"),
    "waiting": ("wait (starved or blocked) left out", "waits (starved or blocked) left out"),
    "not_stops": ("row that is no stop left out", "rows that are no stops left out"),
    "outside_shifts": ("stop outside the shifts left out", "stops outside the shifts left out"),
}


class Log(NamedTuple):
    """`options` are those given, with the order of the dates if the file itself showed it."""

    name: str
    machines: list[History]
    rows: int
    left_out: LeftOut
    run_time_basis: str
    run_time_assumed: bool
    reading: list[str]
    warnings: list[str]
    options: LogOptions


def read_log(log: File, options: LogOptions, time_unit: str, account: Account | None = None) -> Log:
    options.check()
    file, account = opened(log), account or Account()
    with named(file.name):
        table, row_kind = find_log(file, options, account)
        if options.modes and not any(map(table.get, (*LABELS, "machine_state"))):
            raise InputError("--modes needs the reasons. Give --column reason=HEADER.", field="modes")
        entries = Entries(table)
        found, shown = counted(len(entries), "entry", "entries"), list(table.columns)
        _tell_notes(entries, account)
        if row_kind == "totals":
            account.row_numbers = entries.rows
            histories = from_totals(entries, options, time_unit, account)
        else:
            join_parts(entries)
            one_machine_a_row(entries)
            account.row_numbers = entries.rows
            histories = from_events(
                read_events(entries, row_kind, options, account), options, time_unit, account
            )
        account.machines = {machine.owner.name: machine.stops.number for machine in histories.machines}
        summary = _summary(account)
        if not any(machine.stops.number and machine.stops.downtime for machine in histories.machines):
            raise InputError(
                f"no failure is left ({summary or 'no entry is a stop'}). Check --shifts, or name the types "
                "or reasons that are failures with --failure."
            )
    if not any(machine.owner.machine for machine in histories.machines):
        account.warnings.append(
            "The log names no machine, so its stops are taken together. See --column machine=HEADER."
        )
    table.columns = shown
    return Log(
        file.name,
        histories.machines,
        len(entries) + len(entries.notes) + len(table.totals) + len(table.repeated_headers),
        LeftOut(**account.left_out),
        histories.basis,
        histories.assumed,
        [*table.reading(file.name, found), *account.reading, f"  Running time: {histories.basis}"],
        ([f"{summary}."] if summary else []) + account.warnings,
        replace(options, date_order=account.date_order or options.date_order),
    )


def too_few(machines: list[History]) -> list[str]:
    few = [f"{quoted(m.owner.name)} ({m.stops.number})" for m in machines if m.stops.number < FEW_STOPS]
    advice = (
        f"With fewer than {FEW_STOPS} the figures are rough and long stops may be missing: log for longer."
    )
    return [f"Too few stops for {listed(few)}. {advice}"] if few else []


def _tell_notes(entries: Entries, account: Account) -> None:
    table = entries.table
    account.left_out["not_entries"] += len(entries.notes) + len(table.totals) + len(table.repeated_headers)
    if entries.notes:
        notes = f"row {listed([str(number) for number in entries.notes[:1000]])}"
        account.reading.append(f"  Left out as notes: {notes}")
        if entries.notes[0] < entries.rows[-1]:
            account.warnings.append(f"Left out {notes}: only one cell is filled. Is it a stop or a heading?")


def _summary(account: Account) -> str:
    """The rows of a state log are no stops, and it is no news that most are not failures."""
    counts = account.left_out if account.row_kind != "states" else {}
    return ", ".join(counted(counts[key], *words) for key, words in _SUMMARY.items() if counts.get(key))
