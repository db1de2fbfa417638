"""A log file to the history of each machine, with the doubts that its reading leaves."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np

from scenarios.errors import InputError, listed
from scenarios.model.doubts import FileDoubt
from scenarios.reading.files import File, named, opened
from scenarios.reading.guesses import Figure, StationFigures, judged, refusal
from scenarios.reading.logs.checks.hours import hour_guesses
from scenarios.reading.logs.checks.labels import Weights, label_guesses, stop_figures
from scenarios.reading.logs.checks.rows import row_guesses
from scenarios.reading.logs.columns.by_cells import possible_machines, unexplained_guesses
from scenarios.reading.logs.columns.finding import FoundLog, find_log
from scenarios.reading.logs.columns.row_kind import keep_what_is_needed
from scenarios.reading.logs.event_table import EventTable, amounts, table_columns, time_columns
from scenarios.reading.logs.events.machines import Owners
from scenarios.reading.logs.events.reader import Events, read_events
from scenarios.reading.logs.events.reshaping import join_parts, one_machine_a_row
from scenarios.reading.logs.events.states import Succession
from scenarios.reading.logs.histories.history import Historian, working_time_of
from scenarios.reading.logs.histories.stops import Histories, History
from scenarios.reading.logs.histories.totals import Totals, from_totals, read_totals
from scenarios.reading.logs.histories.working_time import WorkingTime
from scenarios.reading.logs.labels.tally import list_labels, tell_kinds, time_by_reason
from scenarios.reading.logs.labels.verdicts import Kind
from scenarios.reading.logs.results import LeftOut
from scenarios.reading.logs.table.account import Account
from scenarios.reading.logs.table.entries import Entries
from scenarios.reading.logs.table.fields import LABELS
from scenarios.reading.logs.table.options import LABEL_LISTS, LogOptions
from scenarios.reading.options import answered
from scenarios.reading.sheets.cells import counted, quoted
from scenarios.reading.sheets.dates.stamps import Floats
from scenarios.reading.sheets.finding import in_sheet, table_of
from scenarios.reading.sheets.matching import column_guesses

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
    """`options` are those given, with the order of the dates if the file itself showed it.

    `labels` has each reason with its kind, its rows and their seconds.
    """

    name: str
    machines: list[History]
    rows: int
    left_out: LeftOut
    run_time_basis: str
    run_time_assumed: bool
    labels: list[tuple[str, Kind, int, float]]
    events: EventTable
    reading: list[str]
    warnings: list[str]
    doubts: list[FileDoubt]
    options: LogOptions


class _Reading(NamedTuple):
    """One way to read a log, before it is judged."""

    entries: Entries
    rows: Events | Totals
    working: WorkingTime | None
    found: Histories


def read_log(log: File, options: LogOptions, time_unit: str, account: Account | None = None) -> Log:
    options.check()
    file = opened(log)
    account = account or Account()
    with named(file.name):
        found = find_log(file, options, account)
        with in_sheet(found.candidate.sheet):
            reading = _read_or_ask(found, options, time_unit, account)
            options = replace(options, date_order=account.date_order or options.date_order)
            weights = _weights(reading, options)
            list_labels(reading.rows.labels, weights.time, account)
            _check(reading, weights, options, account)
            account.doubts = judged(
                reading.entries.table.guesses,
                "log",
                options.labels("confirm"),
                lambda keywords: _figures_of_sample(found, options, keywords),
            )
    return _described(file.name, reading, weights, options, account)


def _read_or_ask(found: FoundLog, options: LogOptions, time_unit: str, account: Account) -> _Reading:
    """Read the log. If that fails while a column is undecided, the true cause may be that column."""
    try:
        reading = _read(found, options, time_unit, account)
        if not any(machine.stops.number and machine.stops.downtime for machine in reading.found.machines):
            mend = "Name the types or reasons that are failures with --failure."
            if account.left_out["outside_shifts"]:
                mend = "Check --shifts, and give the plant's --time-zone if the log is in UTC."
            raise InputError(f"no failure is left ({_summary(account) or 'no entry is a stop'}). {mend}")
    except InputError as error:
        undecided = [guess.as_question() for guess in found.candidate.match.guesses if guess.kept is None]
        if undecided and not error.questions:
            raise InputError(f"{refusal(*undecided)}\n{error}", questions=undecided) from None
        raise
    return reading


def _read(found: FoundLog, options: LogOptions, time_unit: str, account: Account) -> _Reading:
    account.row_kind = found.row_kind
    if not found.candidate.match.problems:
        keep_what_is_needed(found.candidate.match, found.row_kind)
    table = table_of(found.candidate)
    account.match = table
    if options.modes and not table.fields & {*LABELS, "machine_state"}:
        raise InputError("--modes needs the reasons. Give --column reason=HEADER.", field="modes")
    entries = Entries(table, possible_machines(table))
    account.row_numbers = entries.rows
    _tell_notes(entries, account)
    if found.row_kind == "totals":
        totals = read_totals(entries, options, account)
        return _Reading(entries, totals, None, from_totals(totals, options, time_unit, account))
    join_parts(entries)
    one_machine_a_row(entries)
    account.row_numbers = entries.rows
    events = read_events(entries, found.row_kind, options, account)
    working = working_time_of(events, options.shift_pattern)
    return _Reading(
        entries, events, working, Historian(events, working, options, time_unit, account).histories()
    )


def _figures_of_sample(found: FoundLog, options: LogOptions, keywords: Mapping[str, Any]) -> StationFigures:
    """Read the sample of the log again with further keywords. What holds for the whole log alone is left out."""
    may_be_absent = frozenset(label for name in (*LABEL_LISTS, "leave_out") for label in options.labels(name))
    other = replace(
        answered(options, keywords), run_time=None, scheduled_time=None, modes=None, saved=may_be_absent
    )
    histories = _read(found.only_sample(other), other, "s", Account()).found
    is_stated = options.run_time is not None or options.scheduled_time is not None
    figures = {}
    for history in histories.machines:
        figures[history.owner.name] = stop_figures(history.stops.number, history.stops.downtime)
        if history.running and not is_stated and not histories.assumed:
            figures[history.owner.name]["running time"] = Figure(history.running / 3600, " h")
    return figures


def _weights(reading: _Reading, options: LogOptions) -> Weights:
    rows = reading.rows
    machine = _positions(rows.owners, reading.found.machines)
    counts = rows.usable & (machine >= 0)
    if isinstance(rows, Totals):
        return Weights(
            reading.found.machines, np.maximum(machine, 0), rows.stops * counts, rows.length * counts
        )
    time: Floats = np.where(counts, rows.times.length, 0)
    if reading.working and options.shift_pattern and rows.times.timed:
        time[counts] = rows.at(counts).within(reading.working.periods)
    begins = time > 0
    if rows.continuous:  # Many samples of one state are one stop.
        pairs = Succession.of(machine, rows.times.start, counts)
        is_same = [
            own[pairs.later] == own[pairs.earlier] for own in (rows.labels.kind, rows.labels.reasons.codes)
        ]
        begins[pairs.later[is_same[0] & is_same[1]]] = False
    return Weights(reading.found.machines, np.maximum(machine, 0), begins.astype(float), time)


def _positions(owners: Owners, histories: list[History]) -> np.ndarray:
    """Return each entry's position among the histories, or -1."""
    position = {history.owner: index for index, history in enumerate(histories)}
    return np.array([*(position.get(owner, -1) for owner in owners.all), -1])[owners.owner]


def _check(reading: _Reading, weights: Weights, options: LogOptions, account: Account) -> None:
    """Add the guesses of every check to those of the reading. What a row is comes first, and the hours last."""
    table = reading.entries.table
    rows = reading.rows
    if isinstance(rows, Events):
        table.guesses[:0] = row_guesses(table, rows, weights, account, options.rows)
    table.guesses += [*column_guesses(table), *unexplained_guesses(table)]
    table.guesses += label_guesses(rows.labels, weights, options.labels("confirm"))
    if isinstance(rows, Events) and reading.working:
        table.guesses += hour_guesses(rows, weights, reading.found, reading.working, options)


def _described(name: str, reading: _Reading, weights: Weights, options: LogOptions, account: Account) -> Log:
    entries, rows, working, found = reading
    table = entries.table
    account.machines = {machine.owner.name: machine.stops.number for machine in found.machines}
    tell_kinds(rows.labels, weights.time, account)
    if summary := _summary(account):
        account.warnings.insert(0, f"{summary}.")
    if not any(machine.owner.machine for machine in found.machines):
        account.warnings.append(
            "The log names no machine, so its stops are taken together. See --column machine=HEADER."
        )
    if isinstance(rows, Totals):
        figures = {header: amounts(values) for header, values in rows.figures().items()}
        columns = table_columns(rows.owners, rows.labels, figures, entries.rows)
        events = EventTable(name, columns, np.flatnonzero(rows.usable), None, None)
    else:
        columns = table_columns(rows.owners, rows.labels, time_columns(rows.times), entries.rows)
        hours = working.periods if working and (found.assumed or options.shift_pattern) else None
        events = EventTable(name, columns, np.flatnonzero(~rows.further), rows, hours)
    return Log(
        name=name,
        machines=found.machines,
        rows=len(entries) + entries.others,
        left_out=LeftOut(**account.left_out),
        run_time_basis=found.basis,
        run_time_assumed=found.assumed,
        labels=time_by_reason(rows.labels, weights.time),
        events=events,
        reading=[
            *table.reading(name, counted(len(entries), "entry", "entries")),
            *account.reading,
            f"  Running time: {found.basis}",
        ],
        warnings=account.warnings,
        doubts=account.doubts,
        options=options,
    )


def too_few(machines: list[History]) -> list[str]:
    few = [f"{quoted(m.owner.name)} ({m.stops.number})" for m in machines if m.stops.number < FEW_STOPS]
    if not few:
        return []
    advice = (
        f"With fewer than {FEW_STOPS} the figures are rough and long stops may be missing: log for longer."
    )
    return [f"Too few stops for {listed(few)}. {advice}"]


def _tell_notes(entries: Entries, account: Account) -> None:
    account.left_out["not_entries"] += entries.others
    if entries.notes:
        notes = f"row {listed([str(number) for number in entries.notes[:1000]])}"
        account.reading.append(f"  Left out as notes: {notes}")
        if entries.notes[0] < entries.rows[-1]:
            account.warnings.append(f"Left out {notes}: only one cell is filled. Is it a stop or a heading?")


def _summary(account: Account) -> str:
    if account.row_kind == "states":  # Its rows are no stops, and it is no news that most are not failures.
        return ""
    counts = account.left_out
    return ", ".join(counted(counts[key], *words) for key, words in _SUMMARY.items() if counts[key])
