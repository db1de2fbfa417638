"""Signs, with no help from words, that the rows of a log are not the stops that they were taken for."""

from collections.abc import Iterator

import numpy as np

from scenarios.errors import Answer, listed
from scenarios.reading.guesses import NOTICEABLE, Guess, confirming
from scenarios.reading.logs.checks.weights import Weights
from scenarios.reading.logs.clock.zones import HOUR
from scenarios.reading.logs.events.reader import Events
from scenarios.reading.logs.events.states import Succession
from scenarios.reading.logs.labels.verdicts import Kind, Rank
from scenarios.reading.logs.table.account import Account
from scenarios.reading.sheets.cells import counted, quoted
from scenarios.reading.sheets.dates.stamps import DAY, groups
from scenarios.reading.sheets.table import Table
from scenarios.reading.sheets.wording import wording

_MUCH_DOWNTIME = 0.25  # of its time; few machines of a line stand for longer
_TOO_MUCH_DOWNTIME = 0.6  # and hardly any for longer than this, whatever the words say
_FEWEST_ROWS = 5  # from which a share of the rows tells anything
_OF_STOPS = ("stop", "fault", "repair", "reason", "unplanned", "labour")  # as ideas of a header

_LONG_STOP = 8 * HOUR  # A stop that outlasts a shift, and
_TIMES_THE_USUAL = 30  # so many usual stops, may be one that nobody closed.
_FEWEST_SWALLOWED = 3  # stops that begin while it lasts, which a machine that stands cannot do
_MUCH_OF_THE_DOWNTIME = 0.25
_MOST_NAMED = 10

_FEWEST_DAYS = 4  # on which a row must recur to be part of a schedule
_MOST_DAYS = 0.75  # of those in the log, likewise
_MUCH_OF_THE_ROWS = 0.2

_FEWEST_GROWING = 6  # steps from one stop to the next; chance sorts so many one time in thousands
_MOSTLY_GROWING = 0.9  # of them, as a counter is reset now and then

_MANY_FLAWED = 0.1  # of the failures; a few are open or mistyped in every log
_MANY_OVERLAPS = 0.1  # likewise
_ROUNDED = 0.02  # of a length, by which it may differ from the time between two rows
_MOSTLY = 0.8  # of the rows
_FLAWS = ("no_start", "no_end", "reversed", "zero_length", "no_machine")


def row_guesses(
    table: Table, events: Events, weights: Weights, account: Account, rows: str | None
) -> Iterator[Guess]:
    if rows is None or events.continuous:
        yield from _not_stops(table, events, weights)
    if events.times.timed:
        yield from _long_stops(events, weights)
        yield from _same_every_day(events, weights)
        yield from _lengths_of_the_row_before(table, events)
    if events.times.first_day is not None:
        yield from _running_totals(events, weights)
    failed = events.labels.kind == Kind.FAILURE
    flawed = failed & ~events.usable & ~events.further
    if flawed.sum() >= max(_FEWEST_ROWS, _MANY_FLAWED * failed.sum()):
        causes = ", ".join(cause.replace("_", " ") for cause in _FLAWS if account.left_out[cause])
        yield Guess(
            f"Of {failed.sum():,} failures, {account.rows(flawed)} cannot be used ({causes}). Did they happen?",
            "They were left out. Fill them in, or name the right columns with --column.",
            [],
            confirming("They are no stops", "rows left out"),
            f"With them there are {flawed.sum() / (failed & events.usable).sum():.0%} more stops.",
        )


def overlap_guesses(weights: Weights, account: Account) -> Iterator[Guess]:
    """A machine that stands cannot fail, so many overlaps may be those of two machines with one name."""
    failed = weights.failed
    overlaps = account.left_out["overlaps"]
    if overlaps >= max(_FEWEST_ROWS, _MANY_OVERLAPS * failed.sum()):
        yield Guess(
            f"{overlaps:,} of {failed.sum():,} failures begin while their machine already stands. Does one name "
            "stand for several machines? If so, add a column that tells them apart, as the line.",
            "They were merged, as alarms of one stop.",
            [],
            confirming("Each name is one machine", "overlaps"),
            "Each machine would have only its own share of the stops.",
        )


def _lengths_of_the_row_before(table: Table, events: Events) -> Iterator[Guess]:
    """Some historians write beside each change how long the state before it lasted."""
    start, length, *_ = events.times
    earlier, later = Succession.of(events.owners.owner, start)
    steps = start[later] - start[earlier]
    fits_before, fits_after = (np.isclose(steps, length[rows], _ROUNDED).sum() for rows in (later, earlier))
    column = table.get("duration")
    if column and fits_before >= max(_FEWEST_ROWS, _MOSTLY * steps.size) and fits_before > 2 * fits_after:
        yield Guess(
            f"Column {column} holds the time since the machine's row before. Is it the length of that earlier state?",
            "It was taken as the length of its own row.",
            [table.using("Each state lasts until the next row", duration=None)],
            confirming("It is its own row's", "own lengths"),
            "Each stop would have another row's length.",
        )


def _not_stops(table: Table, events: Events, weights: Weights) -> Iterator[Guess]:
    """Stops leave a machine running for most of its time, and something in a log of stops says that it is one."""
    shares = {}
    for history in weights.histories:
        stood = history.stops.downtime
        if stood and (history.running or events.times.first_day is not None):
            shares[history.owner.name] = stood / (stood + history.waiting + (history.running or 0))
    worst = max(shares, key=shares.__getitem__, default="")
    share = shares.get(worst, 0)
    has_header = any(wording(heading).has(*_OF_STOPS) for heading in [*table.headers, table.sheet.name or ""])
    says_stops = has_header or (events.labels.rank <= Rank.DOWN).any()
    of_work = [
        c for c in table.ignored if c.wording.has("aside", "output", "order", "unknown") and not c.is_when
    ]
    is_much = share > _TOO_MUCH_DOWNTIME or (share > _MUCH_DOWNTIME and not says_stops)
    if is_much and events.usable.sum() >= _FEWEST_ROWS:
        why = f"By them {quoted(worst)} stands for {share:.0%} of its time"
    elif not says_stops and (of_work or events.labels.columns):
        why = "No header or label says so"
    else:
        return
    question = f"Are the rows stops? {why}: they may be production (batches or operations), or totals."
    kept = Answer("Each is a stop", {"rows": "stops"})
    if events.continuous:
        question = f"Are the states read rightly? {why}."
        kept = confirming("They are", "downtime")
    yield Guess(question, "They were taken as they stand.", [], kept, "If not, none of the figures holds.")


def _long_stops(events: Events, weights: Weights) -> Iterator[Guess]:
    """A stop that nobody closed is far longer than the others, or has others begin while it lasts."""
    suspect = np.zeros(weights.failed.size, bool)
    swallowed = 0
    machine = np.where(weights.failed & (weights.time > 0), weights.machine, -1)
    for history, own in zip(weights.histories, groups(machine, len(weights.histories)), strict=True):
        if own.size < 2:
            continue
        start, end = events.at(own)
        time = weights.time[own]
        in_order = np.sort(start)
        inside = np.searchsorted(in_order, end) - np.searchsorted(in_order, start, "right")
        swallows = (inside >= max(_FEWEST_SWALLOWED, NOTICEABLE * own.size)) & bool(history.owner.machine)
        is_long = time > max(_LONG_STOP, _TIMES_THE_USUAL * np.quantile(time, 0.5, method="lower"))
        is_long &= time[is_long].sum() > _MUCH_OF_THE_DOWNTIME * time.sum()
        suspect[own] = swallows | is_long
        swallowed += inside[swallows].sum()
    if not suspect.any():
        return
    longest = np.flatnonzero(suspect)[np.argsort(-weights.time[suspect], kind="stable")][:_MOST_NAMED]
    hours = dict(zip(events.names(longest), weights.time[longest] / HOUR, strict=True))
    names = list(hours)
    shown = [f"{name} ({hours[name]:,.1f} h)" for name in names]
    question = f"Did a machine really stand for so long: {listed(shown, 3)}?"
    effect = weights.effect(suspect)
    if swallowed:
        question += f" Meanwhile it began {counted(int(swallowed), 'other stop')}."
        effect = f"Taken so, it swallows those stops, which count for nothing. {effect or ''}".strip()
    if effect:
        yield Guess(
            question,
            "It was counted in full. --shifts takes out the hours in which the plant was shut.",
            [Answer("The end is wrong: leave it out", {"leave_out": names})],
            confirming("It did", *names),
            effect,
        )


def _running_totals(events: Events, weights: Weights) -> Iterator[Guess]:
    """The lengths of stops go up and down, but a counter of downtime only grows."""
    earlier, later = Succession.of(weights.machine, events.times.start, weights.failed)
    growth = events.times.length[later] - events.times.length[earlier]
    growth = growth[(growth != 0) & (events.times.start[later] > events.times.start[earlier])]
    if growth.size >= _FEWEST_GROWING and np.mean(growth > 0) >= _MOSTLY_GROWING:
        yield Guess(
            "Each stop of a machine is longer than the one before. Are the lengths a cumulative counter?",
            "Each was taken as the length of one stop. For a counter, add a column with its differences.",
            [],
            confirming("They are lengths", "growing lengths"),
            f"Its differences are {growth.clip(0).sum() / weights.time[weights.failed].sum():.0%} of this downtime.",
        )


def _same_every_day(events: Events, weights: Weights) -> Iterator[Guess]:
    """Failures that begin in the same minute day after day are a schedule, or the totals of a day or a shift."""
    failed = weights.failed & (weights.stops > 0)
    day, minute = np.divmod(events.times.zone.local(events.times.start[failed]) // 60, DAY // 60)
    days = np.unique(day).size
    slot = np.unique(weights.machine[failed] * DAY + minute, return_inverse=True)[1]
    days_with_it = np.bincount(np.unique(slot + 1j * day).real.astype(np.intp))
    daily = failed.copy()
    daily[failed] = days_with_it[slot] >= max(_FEWEST_DAYS, _MOST_DAYS * days)
    is_much = any(
        own[daily].sum() > _MUCH_OF_THE_ROWS * own[failed].sum() for own in (weights.stops, weights.time)
    )
    if not is_much or not (effect := weights.effect(daily)):
        return
    reasons = events.labels.reasons
    labels = [reasons.labels[code] for code in np.unique(reasons.codes[daily]) if code]
    others = []
    if 0 < len(labels) <= _MOST_NAMED:
        others.append(Answer("They are planned", {"planned": labels}))
    times = [f"{int(one // 60):02}:{int(one % 60):02}" for one in np.unique(minute[daily[failed]])]
    yield Guess(
        f"The same rows come every day, at {listed(times, 4)}. They may be a schedule, or totals.",
        "They were counted as failures.",
        others,
        confirming("They are failures", "daily rows"),
        effect,
    )
