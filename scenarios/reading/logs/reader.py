"""A log file to the history of each machine, with the doubts that its reading leaves."""

from dataclasses import replace
from functools import partial
from typing import NamedTuple

from scenarios.errors import InputError, listed
from scenarios.model.doubts import FileDoubt
from scenarios.reading.files import File, named, opened
from scenarios.reading.guesses import Guess, judged, refusal
from scenarios.reading.logs.checks.changes import change_guesses
from scenarios.reading.logs.checks.hours import hour_guesses
from scenarios.reading.logs.checks.labels import label_guesses
from scenarios.reading.logs.checks.rows import overlap_guesses, row_guesses
from scenarios.reading.logs.checks.weights import Weights
from scenarios.reading.logs.columns.finding import FoundLog, find_log
from scenarios.reading.logs.columns.matching import unexplained_guesses
from scenarios.reading.logs.event_table import EventTable
from scenarios.reading.logs.events.reader import Events
from scenarios.reading.logs.histories.stops import History
from scenarios.reading.logs.labels.tally import LabelTally, list_labels, tally
from scenarios.reading.logs.line_logs import line_log_guesses
from scenarios.reading.logs.readings import LogReading, figures_of_sample, read_once
from scenarios.reading.logs.results import LeftOut
from scenarios.reading.logs.table.account import Account
from scenarios.reading.logs.table.options import LogOptions
from scenarios.reading.sheets.cells import counted, quoted
from scenarios.reading.sheets.finding import in_sheet
from scenarios.reading.sheets.matching import column_guesses

FEW_STOPS = 30
NO_MACHINE = (
    "It tells how often and for how long the line stood, but not where a buffer would help. For that, log which "
    "machine caused each stop, and give the station that was watched as --logged-at; or better, log each machine's "
    "own stops and waits. If a column does name the machine, give --column machine=HEADER."
)

_SUMMARY = {
    "duplicates": ("duplicate merged", "duplicates merged"),
    "overlaps": ("overlap merged", "overlaps merged"),
    "planned": ("planned stop left out", "planned stops left out"),
    "waiting": ("wait (starved or blocked) left out", "waits (starved or blocked) left out"),
    "not_stops": ("row that is no stop left out", "rows that are no stops left out"),
    "outside_dates": ("row outside the dates left out", "rows outside the dates left out"),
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
    labels: list[LabelTally]
    events: EventTable
    tick: float  # of its clock, in seconds
    reading: list[str]
    warnings: list[str]
    doubts: list[FileDoubt]
    options: LogOptions


def read_log(log: File, options: LogOptions, time_unit: str, account: Account | None = None) -> Log:
    options.check()
    file = opened(log)
    account = account or Account()
    with named(file.name):
        found = find_log(file, options, account)
    with named(file.name), in_sheet(found.candidate.sheet):
        reading = _read_or_ask(found, options, time_unit, account)
        options = replace(options, date_order=account.date_order or options.date_order)
        weights = Weights(reading, within_shifts=options.shift_pattern is not None)
        list_labels(reading.rows.labels, weights.time, account)
        guesses = _guesses(reading, weights, options, account)
        doubts = judged(guesses, "log", options.labels("confirm"), partial(figures_of_sample, found, options))

    entries, rows, _, histories = reading
    account.machines = {machine.owner.name: machine.stops.number for machine in histories.machines}
    labels = tally(rows.labels, weights.time, account)
    if summary := _summary(account):
        account.warnings.insert(0, f"{summary}.")
    if not any(machine.owner.machine for machine in histories.machines):
        account.warnings.append(f"The log names no machine, so its stops are taken together. {NO_MACHINE}")
    tick = 0.0
    if isinstance(rows, Events):
        tick = rows.times.tick
    columns = entries.table.reading(file.name, counted(len(entries), "entry", "entries"))
    return Log(
        name=file.name,
        machines=histories.machines,
        rows=len(entries) + entries.others,
        left_out=LeftOut(**account.left_out),
        run_time_basis=histories.basis,
        run_time_assumed=histories.assumed,
        labels=labels,
        events=EventTable(file.name, reading, has_shifts=options.shift_pattern is not None),
        tick=tick,
        reading=[*columns, *account.reading, f"  Running time: {histories.basis}"],
        warnings=account.warnings,
        doubts=doubts,
        options=options,
    )


def _read_or_ask(found: FoundLog, options: LogOptions, time_unit: str, account: Account) -> LogReading:
    """Read the log. If that fails while a column is undecided, the true cause may be that column."""
    try:
        reading = read_once(found, options, time_unit, account)
        if not any(machine.stops.number and machine.stops.downtime for machine in reading.found.machines):
            labels = listed([quoted(label.text) for label in account.labels], 12) or "none"
            mend = f"Name the labels that are failures with --failure. There are: {labels}."
            if account.left_out["outside_shifts"]:
                mend = "Check --shifts, and give the plant's --time-zone if the log is in UTC."
            raise InputError(f"no failure is left ({_summary(account) or 'no entry is a stop'}). {mend}")
    except InputError as error:
        match = found.candidate.match
        undecided = [
            guess.as_question() for guess in (*match.guesses, *column_guesses(match)) if not guess.kept
        ]
        if undecided and not error.questions:
            raise InputError(f"{refusal(*undecided)}\n{error}", questions=undecided) from None
        raise
    return reading


def _guesses(reading: LogReading, weights: Weights, options: LogOptions, account: Account) -> list[Guess]:
    """Return the guesses of the reading and of every check. What a row is comes first, and the hours last."""
    entries, rows, working, histories = reading
    guesses = [*entries.table.guesses, *column_guesses(entries.table), *unexplained_guesses(entries.table)]
    guesses += label_guesses(rows.labels, weights, options.labels("confirm"))
    if isinstance(rows, Events):
        guesses[:0] = row_guesses(entries.table, rows, weights, account, options.rows)
        guesses += overlap_guesses(weights, account)
        if working:
            guesses += hour_guesses(rows, weights, histories, working, options)
        guesses += line_log_guesses(histories, rows.times.tick, options.logged_at)
        guesses += change_guesses(histories, rows.times)
    return guesses


def too_few(machines: list[History]) -> list[str]:
    few = [f"{quoted(m.owner.name)} ({m.stops.number})" for m in machines if m.stops.number < FEW_STOPS]
    if not few:
        return []
    return [
        f"Too few stops for {listed(few)}. With fewer than {FEW_STOPS} the figures are rough and long stops may be "
        "missing: log for longer."
    ]


def _summary(account: Account) -> str:
    if account.row_kind == "states":  # Its rows are no stops, and it is no news that most are not failures.
        return ""
    counts = account.left_out
    return ", ".join(counted(counts[key], *words) for key, words in _SUMMARY.items() if counts[key])
