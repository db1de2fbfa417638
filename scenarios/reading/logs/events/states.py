"""State logs, in which the rows of a machine fill its time: changes of state, or samples of it."""

from typing import NamedTuple

import numpy as np

from scenarios.reading.logs.labels.kinds import Kinds
from scenarios.reading.logs.labels.verdicts import Kind, Rank, verdict_on
from scenarios.reading.logs.table.account import Account
from scenarios.reading.logs.table.entries import Entries
from scenarios.reading.logs.table.fields import LABELS
from scenarios.reading.sheets.dates.stamps import Floats, Indices, Mask

_FEWEST_PAIRS = 8  # of rows that follow each other, before their pattern is believed
_MOSTLY = 0.9
_WITH_HOLES = 0.4  # of the rows must follow without a gap, where a label says that machines run
_JITTER = 0.25  # of the step, by which samples may come early or late
_LONGEST_HOLE = 3  # steps; past that the recorder was off, and the state is not known
_LONGEST_TICK = 60.0  # seconds between the end of one state and the start of the next


class Succession(NamedTuple):
    """Pairs of entries that follow each other on one machine, by machine and then in order of time."""

    earlier: Indices
    later: Indices

    @classmethod
    def of(cls, owner: Indices, start: Floats, among: Mask | None = None) -> "Succession":
        rows = np.flatnonzero(~np.isnan(start) & (True if among is None else among))
        if np.count_nonzero(np.diff(start[rows]) < 0) > rows.size / 2:  # The newest comes first.
            rows = rows[::-1]
        rows = rows[np.lexsort((start[rows], owner[rows]))]
        same = owner[rows[1:]] == owner[rows[:-1]]
        return cls(rows[:-1][same], rows[1:][same])

    def gaps(self, start: Floats, length: Floats) -> Floats:
        return start[self.later] - start[self.earlier] - length[self.earlier]


def lengths_of_states(owner: Indices, start: Floats, account: Account) -> Floats:
    """A state lasts until its machine's next row. The last lasts to the end of the log, or for one sample."""
    pairs = Succession.of(owner, start)
    length = np.full(start.size, np.nan)
    length[pairs.earlier] = steps = start[pairs.later] - start[pairs.earlier]
    steps = steps[steps > 0]
    step = np.median(steps) if steps.size >= _FEWEST_PAIRS else 0.0
    if step and np.mean(np.abs(steps - step) <= _JITTER * step) >= _MOSTLY:
        account.reading.append(
            f"  Each row is a sample of the state, every {step:g} s; shorter stops may be missed"
        )
        return np.where(length <= _LONGEST_HOLE * step, length, step)
    account.reading.append("  Each row is a change of state, which lasts until the machine's next row")
    until_the_end = np.nanmax(start, initial=-np.inf) - start
    return np.where(np.isnan(length) & (until_the_end > 0), until_the_end, length)


def tick_between_states(entries: Entries, owner: Indices, start: Floats, length: Floats) -> float | None:
    """If rows with ends fill each machine's time, return the gap from one to the next: 0, or one tick of the clock."""
    gaps = Succession.of(owner, start).gaps(start, length)
    gaps = gaps[~np.isnan(gaps)]
    labels = (
        label
        for column in entries.table.contents_of(*LABELS)
        if column.is_recurring
        for label in column.values
    )
    has_running = any(verdict_on(label, continuous=True).kind == Kind.RUNNING for label in labels)
    if gaps.size < (_FEWEST_PAIRS // 2 if has_running else _FEWEST_PAIRS):
        return None
    tick = float(np.quantile(gaps, _WITH_HOLES / 2 if has_running else 0.5, method="nearest"))
    slack = min(
        _LONGEST_TICK, float(np.nanmedian(length)) / 20
    )  # Rounded durations leave small gaps and overlaps.
    following = np.mean(np.abs(gaps - tick) <= slack)
    if abs(tick) > _LONGEST_TICK or following < (_WITH_HOLES if has_running else _MOSTLY):
        return None
    return tick if tick in (1, _LONGEST_TICK) else 0.0


def settle_passing_states(found: Kinds, owner: Indices, start: Floats) -> None:
    """In PackML a fault runs on through Clearing, Stopped, Resetting, Idle and Starting, and is one stop.

    Stopped or Idle straight after another state is an order to stand still, and no part of a fault.
    """
    if not (found.rank == Rank.PASSING).any():
        return
    pairs = Succession.of(owner, start)
    passing = found.rank == Rank.PASSING
    follows = passing[pairs.later] | ((found.rank[pairs.later] == Rank.RESTING) & passing[pairs.earlier])
    for earlier, later in zip(pairs.earlier[follows].tolist(), pairs.later[follows].tolist(), strict=True):
        if found.kind[earlier] in (Kind.FAILURE, Kind.WAITING):
            found.kind[later] = found.kind[earlier]
