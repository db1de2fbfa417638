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
    def of(cls, owner: Indices, start: Floats, among: Mask | bool = True) -> "Succession":
        rows = np.flatnonzero(~np.isnan(start) & among)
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
    length[pairs.earlier] = start[pairs.later] - start[pairs.earlier]
    steps = length[length > 0]
    if steps.size >= _FEWEST_PAIRS and np.mean(np.abs(steps / np.median(steps) - 1) <= _JITTER) >= _MOSTLY:
        step = np.median(steps)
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
    needed = _MOSTLY
    if _says_running(entries):
        needed = _WITH_HOLES
    elif gaps.size < _FEWEST_PAIRS:
        return None
    if gaps.size < _FEWEST_PAIRS / 2:
        return None
    tick = float(np.quantile(gaps, needed / 2, method="nearest"))
    # Durations that were rounded leave small gaps and overlaps.
    slack = min(_LONGEST_TICK, float(np.nanmedian(length)) / 20)
    if abs(tick) > _LONGEST_TICK or np.mean(np.abs(gaps - tick) <= slack) < needed:
        return None
    if tick in (1, _LONGEST_TICK):
        return tick
    return 0.0


def _says_running(entries: Entries) -> bool:
    categories = [column for column in entries.table.contents_of(*LABELS) if column.is_recurring]
    labels = {label for column in categories for label in column.values}
    return any(verdict_on(label, continuous=True).kind == Kind.RUNNING for label in labels)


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
