"""The entries of a log of stops or states, as events."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from scenarios.errors import Answer, InputError, Question, listed
from scenarios.reading.files.questions import refusal
from scenarios.reading.logs.clock.periods import Periods
from scenarios.reading.logs.clock.stamps import Floats, Indices
from scenarios.reading.logs.events import states
from scenarios.reading.logs.events.cuts import join_cuts
from scenarios.reading.logs.events.machines import Owner, owners
from scenarios.reading.logs.events.repeats import Repeats
from scenarios.reading.logs.events.timing import timing
from scenarios.reading.logs.labels.kinds import kinds
from scenarios.reading.logs.labels.questions import doubt_failures, refuse_unexplained
from scenarios.reading.logs.labels.shares import list_labels, tell_kinds
from scenarios.reading.logs.labels.verdicts import Kind
from scenarios.reading.logs.table.account import Account
from scenarios.reading.logs.table.entries import Entries
from scenarios.reading.logs.table.fields import using
from scenarios.reading.logs.table.options import LogOptions
from scenarios.reading.sheets.cells import quoted

Mask = NDArray[np.bool_]

_MOST_OFFERED = 4


class Events(NamedTuple):
    """One position of each array for each entry. See `Timing` and `owners`. `reason` points into `reasons`."""

    owners: list[Owner]
    owner: Indices
    line: Indices
    kind: Indices
    reasons: list[str]
    reason: Indices
    periods: Periods
    timed: bool
    first_day: int | None
    continuous: bool

    def at(self, positions: Indices) -> Periods:
        return Periods(self.periods.start[positions], self.periods.end[positions])


def read_events(entries: Entries, row_kind: str, options: LogOptions, account: Account) -> Events:
    found, owner, line = owners(entries)
    account.machines = {one.name: 0 for one in found}
    has_ends = row_kind != "states" or any(map(entries.table.get, ("end", "duration")))
    start, length, timed, first_day = timing(entries, options, account, has_ends)
    continuous = row_kind == "states"
    if not has_ends:
        length = states.lengths_of_states(owner, start, account)
    elif timed and options.rows in (None, "states"):
        tick = states.tick_between_states(states.Succession.of(owner, start), start, length)
        if tick is not None:
            continuous, length, account.row_kind = True, length + tick, "states"
            account.reading.append(
                "  Each row is a state: those of a machine follow each other without a gap"
            )

    labelled = kinds(entries, [one.machine for one in found], options, continuous)
    if continuous and not labelled.labels:
        raise refusal(_which_states(entries, account))
    states.settle_passing_states(labelled, owner, start)
    kind, (reasons, reason) = labelled.kind, labelled.reasons()
    failed = kind == Kind.FAILURE
    list_labels(labelled, np.where(failed & (length > 0), length, 0), account)
    refuse_unexplained(labelled, continuous, has_ends)

    usable = np.ones(len(entries), bool)
    _set_aside("not_stops", kind == Kind.NO_STOP, usable, account)
    if not has_ends:
        _set_aside("no_end", np.isnan(length), usable, account)
        _set_aside("duplicates", length == 0, usable, account)
        if options.shifts is None:
            states.doubt_long_runs(kind, length, account)
    if not continuous:
        repeats = Repeats(entries, owner, reason, start, length, account)
        _set_aside("further_rows", repeats.by_number(failed, timed), usable, account)
        if not timed and options.rows != "stops" and (options.rows or not entries.table.get("id")):
            _set_aside(
                "further_rows", repeats.by_likeness(failed & usable, bool(options.rows)), usable, account
            )
    _leave_out_flawed(entries, start, length, (owner < 0) & (kind != Kind.PLANNED), usable, account)
    if timed and (cuts := join_cuts(owner, start, length, failed & usable)).any():
        _set_aside("further_rows", cuts, usable, account)
        account.reading.append(
            f"  Joined to the stop before, across midnight or a change of shift: {account.rows(cuts)}"
        )

    downtime = np.where(failed & usable, length, 0)
    list_labels(labelled, downtime, account)
    tell_kinds(labelled, reasons, reason, downtime, account)
    doubt_failures(labelled, reasons, reason, start if timed else None, downtime, account)
    periods = Periods(start[usable], (start + length)[usable])
    return Events(
        found,
        owner[usable],
        line[usable],
        kind[usable],
        reasons,
        reason[usable],
        periods,
        timed,
        first_day,
        continuous,
    )


def _which_states(entries: Entries, account: Account) -> Question:
    assert account.match
    unused = list(entries.table.ignored.items())[:_MOST_OFFERED]
    answers = [using(account.match, f"the state is in {quoted(name)}", state=index) for index, name in unused]
    return Question(
        "the rows fill each machine's time, so they are states, but no column is known to say which.",
        (*answers, Answer("if each row is a stop", {"rows": "stops"})),
    )


def _set_aside(cause: str, rows: Mask, usable: Mask, account: Account) -> None:
    account.left_out[cause] += int((rows & usable).sum())
    usable &= ~rows


def _leave_out_flawed(
    entries: Entries, start: Floats, length: Floats, unowned: Mask, usable: Mask, account: Account
) -> None:
    total = int(usable.sum())
    for cause, flawed, why in (
        ("no_start", np.isnan(start), "no date or start time is given"),
        ("no_end", np.isnan(length), "no end or duration is given, as when a stop is still open"),
        ("reversed", length < 0, "the stop ends before it starts"),
        ("zero_length", length == 0, "the stop has no length"),
        ("no_machine", unowned, "no machine is named"),
    ):
        if (dropped := flawed & usable).any():
            if dropped.sum() > total / 2:
                used = listed([f"{c} as {c.field}" for c in entries.table.columns if c.index >= 0])
                raise InputError(
                    f"in {account.rows(dropped)} of {total}, {why}. Fill them in, or name the right "
                    f"columns with --column. Used: {used}."
                )
            account.warnings.append(f"Left out {account.rows(dropped)}: {why}.")
            _set_aside(cause, dropped, usable, account)
