"""The stretches of time in which a machine stood, and on which side it waited."""

from enum import IntEnum
from functools import cache
from typing import NamedTuple

import numpy as np

from scenarios.reading.languages.lexicon import entries
from scenarios.reading.languages.phrases import Phrases
from scenarios.reading.logs.clock.periods import Periods
from scenarios.reading.logs.labels.kinds import Kinds
from scenarios.reading.logs.labels.verdicts import Kind, label_key
from scenarios.reading.sheets.dates.stamps import Indices


class Side(IntEnum):
    UNKNOWN = 0
    STARVED = 1
    BLOCKED = 2


class Spells(NamedTuple):
    """Each is disjoint and in order."""

    failed: Periods
    planned: Periods
    starved: Periods
    blocked: Periods
    idle: Periods  # waits whose label names no side
    frame: Periods | None  # the hours that count, unless all do

    def time_in(self, periods: Periods, but_not_in: Periods) -> float:
        """Return the seconds that count of these periods, outside the others. Those are disjoint and in order."""
        both = periods.union(but_not_in)
        if self.frame is None:
            return float(both.lengths.sum() - but_not_in.lengths.sum())
        return max(float(both.within(self.frame).sum() - but_not_in.within(self.frame).sum()), 0.0)

    @property
    def halted(self) -> Periods:
        return self.failed.union(self.planned)

    @property
    def waits(self) -> Periods:
        return self.idle.union(self.starved, self.blocked)

    @property
    def standing(self) -> Periods:
        return self.halted.union(self.waits)


def sides(labels: Kinds) -> Indices:
    """Return the `Side` of each wait: that of the label which made it a wait, or else of any other in its row."""
    found = np.zeros(labels.kind.size, np.intp)
    waits = labels.kind == Kind.WAITING
    for only_deciding in (True, False):
        for index, column in enumerate(labels.columns):
            rows = waits & (found == Side.UNKNOWN)
            if only_deciding:
                rows &= labels.decider == index
            codes, position = np.unique(column.codes[rows], return_inverse=True)
            found[rows] = np.array([_side(column.shown(code)) for code in codes.tolist()], np.intp)[position]
    return found


def _side(label: str) -> Side:
    said = _phrases().lists_in(label_key(label).split())
    if "starved" in said and "blocked" not in said:
        return Side.STARVED
    if "blocked" in said and "starved" not in said:
        return Side.BLOCKED
    return Side.UNKNOWN


@cache
def _phrases() -> Phrases:
    return Phrases(entry for entry in entries("words") if entry.key in ("starved", "blocked"))
