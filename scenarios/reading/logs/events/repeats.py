"""One stop in several rows: one for each technician, spare part or shift."""

import numpy as np
from numpy.typing import NDArray

from scenarios.errors import Answer, Question
from scenarios.reading.files.questions import refusal
from scenarios.reading.logs.clock.stamps import Floats, Indices
from scenarios.reading.logs.events.states import Succession
from scenarios.reading.logs.table.account import Account
from scenarios.reading.logs.table.entries import Entries
from scenarios.reading.logs.table.fields import GUESSED, using
from scenarios.reading.sheets.cells import counted, is_blank

Mask = NDArray[np.bool_]

_MOSTLY = 0.9
_MOST_ROWS_A_STOP = 5  # on average; a number with more is that of a production order, or a fault's code
_FEWEST_REPEATS = 4
_TIMES_CHANCE = 4  # by which equal neighbours must exceed what chance would give


class Repeats:
    """Finds the further rows of stops. `length` is changed in place, so that the row kept has the whole stop."""

    def __init__(
        self,
        entries: Entries,
        owner: Indices,
        reason: Indices,
        start: Floats,
        length: Floats,
        account: Account,
    ) -> None:
        self.entries, self.account = entries, account
        self.owner, self.reason, self.start, self.length = owner, reason, start, length

    def by_number(self, failed: Mask, timed: bool) -> Mask:
        """Rows with one number are one stop, unless the numbers prove to be of something else."""
        column, none = self.entries.table.get("id"), np.zeros(failed.size, bool)
        if column is None:
            return none
        numbers, number = self.entries.coded(column)
        rows = failed & ~np.array([is_blank(cell) for cell in numbers])[number]
        stop = np.unique(number * (self.owner.max() + 2) + self.owner, return_inverse=True)[1]
        pairs = Succession.of(stop, self.start, rows)
        if not pairs.later.size:
            return none
        one, other = self.length[pairs.earlier], self.length[pairs.later]
        same_start = self.start[pairs.earlier] == self.start[pairs.later]
        restated = ((one == other) | ~(one > 0) | ~(other > 0)) & (
            same_start | (not timed and column.rank != GUESSED)
        )
        if not column.forced:
            stops = rows.sum() - pairs.later.size
            on_one_machine = np.unique(number[rows]).size >= _MOSTLY * stops
            if not on_one_machine or rows.sum() > _MOST_ROWS_A_STOP * stops:
                return none
            if restated.mean() < _MOSTLY and not self._are_parts(pairs, rows, timed):
                return none
        for earlier, later, again in zip(
            *(a[::-1].tolist() for a in (*pairs, restated | same_start)), strict=True
        ):
            rest, own = self.length[later], self.length[earlier]
            if timed:
                rest += self.start[later] - self.start[earlier]
            self.length[earlier] = np.fmax(own, rest) if timed or again else np.nansum([own, rest])
        told = f"Rows with the same number in column {column} were taken as one stop."
        if restated.mean() < _MOSTLY and not column.forced and self.account.match:
            self.account.doubt(Question(told, (using(self.account.match, "if each is a stop", id=None),)))
        else:
            self.account.reading.append(f"  {told[:-1]}")
        none[pairs.later] = True
        return none

    def _are_parts(self, pairs: Succession, rows: Mask, timed: bool) -> bool:
        """Rows of one number that differ in length may be parts of a stop, or stops during a production order."""
        column, match = self.entries.table.get("id"), self.account.match
        assert column and match
        if (
            column.rank == GUESSED
            or np.mean(self.reason[pairs.earlier] == self.reason[pairs.later]) < _MOSTLY
        ):
            return False
        following = np.full(rows.size, -1)
        neighbours = Succession.of(self.owner, self.start, rows)
        following[neighbours.earlier] = neighbours.later
        if np.mean(following[pairs.earlier] == pairs.later) < _MOSTLY:
            return False
        if timed and (
            column.rank == 0 or np.median(pairs.gaps(self.start, self.length)) <= np.nanmedian(self.length)
        ):
            return True
        whole = "from the first start to the last end" if timed else "each day as long as its longest row"
        answers = (
            using(match, f"they are one stop, {whole}", id=column.index),
            using(match, "each is a stop", id=None),
        )
        raise refusal(
            Question(f"rows with the same number in column {column} have different times.", answers)
        )

    def by_likeness(self, failed: Mask, confirmed: bool) -> Mask:
        """With no number and no time of day: a row that is like the one above it."""
        again = np.zeros(failed.size, bool)
        alike = [np.diff(values) == 0 for values in (self.owner, self.start, self.length)]
        again[1:] = np.all(alike, axis=0) & failed[1:] & failed[:-1]
        if confirmed:
            return again
        counts = np.unique(self.length[failed], return_counts=True)[1]
        by_chance = (alike[0] & alike[1]).sum() * (counts * (counts - 1)).sum() / max(1, counts.sum() ** 2)
        if again.sum() >= max(_FEWEST_REPEATS, _TIMES_CHANCE * by_chance):
            answers = (
                Answer("they repeat one stop", {"rows": "repeated"}),
                Answer("each is a stop", {"rows": "stops"}),
            )
            rows = counted(int(again.sum()), "row")
            raise refusal(Question(f"{rows} have the machine, date and length of the row above.", answers))
        return np.zeros(failed.size, bool)
