"""One way to read a log, before it is judged."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any, NamedTuple

from scenarios.errors import InputError, listed
from scenarios.reading.guesses import Figure, Guess, StationFigures, confirming
from scenarios.reading.logs.columns.finding import FoundLog
from scenarios.reading.logs.columns.machine_columns import possible_machines
from scenarios.reading.logs.columns.row_kind import keep_what_is_needed
from scenarios.reading.logs.events.date_range import without_dates
from scenarios.reading.logs.events.reader import Events, read_events
from scenarios.reading.logs.events.reshaping import join_parts, one_machine_a_row
from scenarios.reading.logs.histories.history import Historian, working_time_of
from scenarios.reading.logs.histories.stops import Histories, stop_figures
from scenarios.reading.logs.histories.totals import Totals, from_totals, read_totals
from scenarios.reading.logs.histories.working_time import WorkingTime
from scenarios.reading.logs.line_logs import on_the_lines_clock
from scenarios.reading.logs.table.account import Account
from scenarios.reading.logs.table.entries import Entries
from scenarios.reading.logs.table.fields import LABELS
from scenarios.reading.logs.table.options import LABEL_LISTS, LogOptions
from scenarios.reading.options import answered
from scenarios.reading.sheets.finding import table_of


class LogReading(NamedTuple):
    """The cells of a log, what its `rows` were taken for, and the histories that were `found` from them."""

    entries: Entries
    rows: Events | Totals
    working: WorkingTime | None
    found: Histories


def read_once(log: FoundLog, options: LogOptions, time_unit: str, account: Account) -> LogReading:
    reading = _read_rows(log, options, time_unit, account)
    if options.logged_at:
        return reading._replace(found=on_the_lines_clock(reading.found, options))
    return reading


def _read_rows(log: FoundLog, options: LogOptions, time_unit: str, account: Account) -> LogReading:
    account.row_kind = log.row_kind
    if not log.candidate.match.problems:
        keep_what_is_needed(log.candidate.match, log.row_kind)
    table = table_of(log.candidate)
    account.match = table
    if options.modes and not table.fields & {*LABELS, "machine_state"}:
        raise InputError("--modes needs the reasons. Give --column reason=HEADER.", field="modes")
    entries = Entries(table, possible_machines(table))
    _tell_notes(entries, account)
    account.row_numbers = entries.rows
    if log.row_kind == "totals":
        if options.since is not None or options.until is not None:
            raise without_dates(options)
        totals = read_totals(entries, options, account)
        return LogReading(entries, totals, None, from_totals(totals, options, time_unit, account))
    join_parts(entries)
    one_machine_a_row(entries)
    account.row_numbers = entries.rows
    events = read_events(entries, log.row_kind, options, account)
    working = working_time_of(events, options.shift_pattern)
    histories = Historian(events, working, options, time_unit, account).histories()
    return LogReading(entries, events, working, histories)


def figures_of_sample(log: FoundLog, options: LogOptions, keywords: Mapping[str, Any]) -> StationFigures:
    """Read the sample of the log again with further keywords. What holds for the whole log alone is left out."""
    may_be_absent = frozenset(label for name in (*LABEL_LISTS, "leave_out") for label in options.labels(name))
    other = answered(options, keywords)
    other = replace(other, run_time=None, scheduled_time=None, since=None, until=None)
    other = replace(other, modes=None, saved=may_be_absent)
    histories = read_once(log.only_sample(other), other, "s", Account()).found
    figures = {}
    for history in histories.machines:
        figures[history.owner.name] = stop_figures(history.stops.number, history.stops.downtime)
        if history.running and not options.states_the_time and not histories.assumed:
            figures[history.owner.name]["running time"] = Figure(history.running / 3600, " h")
    return figures


def _tell_notes(entries: Entries, account: Account) -> None:
    account.left_out["not_entries"] += entries.others
    if entries.notes:
        notes = f"row {listed([str(number) for number in entries.notes[:1000]])}"
        account.reading.append(f"  Left out as notes: {notes}")
    for number in entries.notes[:1]:
        if number < entries.rows[-1]:
            guess = Guess(
                f"Row {number} has only one cell filled. Is it the heading of a second table, or of a group of rows?",
                "It was left out, and the rows below it were read like the others.",
                [],
                confirming("It changes nothing", "headings"),
                "Those rows may be of another machine, or no failures.",
            )
            entries.table.guesses.append(guess)
