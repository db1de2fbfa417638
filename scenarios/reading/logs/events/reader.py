"""The entries of a log of stops or states, as events."""

from typing import NamedTuple

import numpy as np

from scenarios.errors import Answer, InputError, Question, listed
from scenarios.reading.guesses import Guess, confirming, refusal
from scenarios.reading.logs.clock.periods import Periods
from scenarios.reading.logs.events import repeats, states
from scenarios.reading.logs.events.cuts import join_cuts
from scenarios.reading.logs.events.date_range import outside_dates
from scenarios.reading.logs.events.machines import Owners, owners
from scenarios.reading.logs.events.timing import Timing, timing
from scenarios.reading.logs.labels.kinds import Kinds, kinds
from scenarios.reading.logs.labels.refusals import refuse_unexplained
from scenarios.reading.logs.labels.tally import list_labels
from scenarios.reading.logs.labels.verdicts import Kind
from scenarios.reading.logs.table.account import Account
from scenarios.reading.logs.table.entries import Entries
from scenarios.reading.logs.table.options import LogOptions
from scenarios.reading.sheets.cells import name_key
from scenarios.reading.sheets.columns import Match
from scenarios.reading.sheets.dates.stamps import Indices, Mask

_MOST_OFFERED = 4
_FEWEST_CLASHES = 3
_MANY_CLASHES = 0.1  # of the rows; a few states last for less than a tick of the clock


class Events(NamedTuple):
    """Every entry of a log. Those that are `usable` count; the `further` ones are no events of their own.

    In a `continuous` log the rows of a machine fill its time.
    """

    owners: Owners
    labels: Kinds
    times: Timing
    usable: Mask
    further: Mask
    continuous: bool

    def at(self, positions: Indices | Mask) -> Periods:
        start = self.times.start[positions]
        return Periods(start, start + self.times.length[positions])

    def names(self, positions: Indices) -> list[str]:
        """Return the names by which --leave-out knows these entries, such as 'Filler 2025-03-14 13:50'."""
        seconds = self.times.since_1970(self.times.start[positions])
        minutes = (seconds // 60).astype("int64").astype("datetime64[m]").astype(str)
        machines = [self.owners.all[owner].name for owner in self.owners.owner[positions]]
        return [
            f"{machine} {minute.replace('T', ' ')}" for machine, minute in zip(machines, minutes, strict=True)
        ]


def read_events(entries: Entries, row_kind: str, options: LogOptions, account: Account) -> Events:
    table = entries.table
    has_ends = row_kind != "states" or any(map(table.get, ("end", "duration")))
    times = timing(entries, options, account, has_ends)
    periods = None
    if times.timed and has_ends:
        periods = Periods(times.start, times.start + times.length)
    found = owners(entries, periods)
    account.machines = {one.name: 0 for one in found.all}
    machines = [one.machine for one in found.all]
    is_literal = "kind" in table.fields  # as in a table of events, whose rows need no joining

    continuous = row_kind == "states"
    if not has_ends:
        times = times._replace(length=states.lengths_of_states(found.owner, times.start, account))
    elif times.timed and options.rows in (None, "states") and not is_literal:
        tick = states.tick_between_states(entries, found.owner, times.start, times.length)
        if tick is not None:
            continuous = True
            times = times._replace(length=times.length + tick)
            account.reading.append(
                "  Each row is a state: those of a machine follow each other without a gap"
            )
    labels = kinds(entries, machines, options, continuous)
    continuous |= is_literal and bool((labels.kind == Kind.RUNNING).any())
    if continuous:
        account.row_kind = "states"
        _require_labels(entries, labels)
    states.settle_passing_states(labels, found.owner, times.start)
    if options.logged_at:  # A wait that is put down to another machine is a stop of that machine.
        is_other = np.array(
            [not options.is_logged_station(one.name, one.machine) for one in found.all] + [False]
        )
        labels.kind[(labels.kind == Kind.WAITING) & is_other[found.owner]] = Kind.FAILURE
    list_labels(labels, np.where(times.length > 0, times.length, 0), account)
    refuse_unexplained(table, labels, continuous, has_ends)

    events = Events(
        found, labels, times, np.ones(len(entries), bool), np.zeros(len(entries), bool), continuous
    )
    _leave_out_named(events, options)
    _set_aside(events, "not_stops", labels.kind == Kind.NO_STOP, account)
    failed = labels.kind == Kind.FAILURE
    if not has_ends:
        _set_aside(events, "no_end", np.isnan(times.length), account)
        _set_aside(events, "duplicates", times.length == 0, account)
        events.further[~(times.length > 0)] = True
        _ask_about_two_states(table, events, account)
    if not continuous and not is_literal:
        _join(events, repeats.by_number(entries, found.owner, labels, times, account), account)
        if not times.timed and options.rows != "stops" and (options.rows or not table.get("id")):
            alike = repeats.by_likeness(table, found.owner, times, failed & events.usable, options)
            _join(events, alike, account)
    _leave_out_flawed(entries, events, account)
    if times.timed and not is_literal:
        cuts = join_cuts(found.owner, times.start, times.length, failed & events.usable)
        _join(events, cuts, account)
        if cuts.any():
            where = account.rows(cuts)
            account.reading.append(
                f"  Joined to the stop before, across midnight or a change of shift: {where}"
            )
    outside = outside_dates(times, labels.kind == Kind.FAILURE, options)
    _set_aside(events, "outside_dates", outside, account)
    events.further[outside] = True
    return events


def _require_labels(entries: Entries, labels: Kinds) -> None:
    if labels.columns:
        return
    table = entries.table
    answers = [
        table.using(f"The state is in {one}", state=one.index) for one in table.ignored[:_MOST_OFFERED]
    ]
    text = (
        "the rows fill the time without a gap, so they are no stops: they are batches of production, or states, but "
        "no column is known to say which."
    )
    raise refusal(Question(text, (*answers, Answer("If each row is a stop", {"rows": "stops"}))))


def _ask_about_two_states(table: Match, events: Events, account: Account) -> None:
    """A machine is in one state at a time. If it is often in two, the name may stand for two machines."""
    earlier, later = states.Succession.of(events.owners.owner, events.times.start)
    state = events.labels.reasons.codes * len(Kind) + events.labels.kind
    clashes = np.zeros(state.size, bool)
    clashes[earlier] = (events.times.length[earlier] == 0) & (state[earlier] != state[later])
    if clashes.sum() >= max(_FEWEST_CLASHES, _MANY_CLASHES * state.size):
        guess = Guess(
            f"In {account.rows(clashes)} a machine has two states at once. Is it two machines of one name?",
            "The second state was taken. If they are two, name the column that tells them apart as the line.",
            [],
            confirming("It is one", "two states"),
            "The stops of two machines would have cut each other short.",
        )
        table.guesses.append(guess)


def _leave_out_named(events: Events, options: LogOptions) -> None:
    """Of a machine's failures that begin in the named minute, leave out the longest, with any rows that repeat it."""
    if not options.leave_out:
        return
    has_name = ~np.isnan(events.times.start) & (events.owners.owner >= 0)
    stops = np.flatnonzero(has_name & (events.labels.kind == Kind.FAILURE))
    names = np.array(list(map(name_key, events.names(stops))), object)
    for name in options.labels("leave_out"):
        rows = stops[names == name_key(name)]
        if rows.size:
            lengths = np.nan_to_num(events.times.length[rows])
            events.labels.kind[rows[lengths == lengths.max()]] = Kind.NO_STOP
        elif name not in options.saved:
            mend = "Give its machine and its start, such as 'Filler 2025-03-14 13:50'"
            raise InputError(f"--leave-out: no failure is '{name[:80]}'. {mend}.", field="leave_out")


def _set_aside(events: Events, cause: str, rows: Mask, account: Account) -> None:
    account.left_out[cause] += int((rows & events.usable).sum())
    events.usable[rows] = False


def _join(events: Events, further: Mask, account: Account) -> None:
    _set_aside(events, "further_rows", further, account)
    events.further[further] = True


def _leave_out_flawed(entries: Entries, events: Events, account: Account) -> None:
    failed = events.usable & (events.labels.kind == Kind.FAILURE)
    length = events.times.length
    for cause, flawed, why in (
        ("no_start", np.isnan(events.times.start), "no date or start time is given"),
        ("no_end", np.isnan(length), "no end or duration is given, as when a stop is still open"),
        ("reversed", length < 0, "the stop ends before it starts"),
        ("zero_length", length == 0, "the stop has no length"),
        (
            "no_machine",
            (events.owners.owner < 0) & (events.labels.kind != Kind.PLANNED),
            "no machine is named",
        ),
    ):
        dropped = flawed & events.usable
        if (dropped & failed).sum() > failed.sum() / 2:
            used = listed([f"{c} as {c.field}" for c in entries.table.columns if c.index >= 0])
            raise InputError(
                f"in {account.rows(dropped & failed)} of {failed.sum()} failures, {why}. Fill them in, name the right "
                f"columns with --column, or name what is no stop with --running. Used: {used}."
            )
        if dropped.any():
            account.warnings.append(f"Left out {account.rows(dropped)}: {why}.")
            _set_aside(events, cause, dropped, account)
