"""Labels that were guessed at, where counting them the other way would move a machine's figures."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from scenarios.errors import Answer, listed
from scenarios.reading.guesses import NOTICEABLE, Figure, Guess, StationFigures, confirming, effect_of
from scenarios.reading.logs.histories.stops import History
from scenarios.reading.logs.labels.kinds import MEANINGS, Kinds
from scenarios.reading.logs.labels.verdicts import BLANK, Kind, Rank
from scenarios.reading.logs.table.fields import LABELS
from scenarios.reading.sheets.cells import quoted
from scenarios.reading.sheets.dates.stamps import Floats, Indices, Mask

_MOST_ALONE = 4  # labels that get a doubt each; the rest share one
_MOST_TRIED = 30  # for that, the largest first
_MOST_NAMED = 40  # in one answer
_MUCH_PLANNED = 0.6  # of a log's stops; past this, even a label that is known as planned is a guess


class Weights(NamedTuple):
    """What each row of a log adds to its machine, which is a position in `histories`: its stops and its seconds."""

    histories: list[History]
    machine: Indices
    stops: Floats
    time: Floats

    def sums(self, rows: Mask) -> Floats:
        """Return the stops and the seconds that these rows add to each machine."""
        size = len(self.histories)
        return np.array([np.bincount(self.machine[rows], own[rows], size) for own in (self.stops, self.time)])

    def effect(self, failed: Mask, moved: Mask) -> str | None:
        """Say what it would change if the `moved` rows were failures where they are none, and none where they are."""
        stops, time = self.sums(failed)
        other_stops, other_time = self.sums(failed ^ moved)
        taken: StationFigures = {}
        other: StationFigures = {}
        for i, history in enumerate(self.histories):  # Rows that were merged count for less than a stop each.
            own = history.stops
            taken[history.owner.name] = stop_figures(own.number, own.downtime)
            other[history.owner.name] = stop_figures(
                round(other_stops[i] * (own.number / stops[i] if stops[i] else 1)),
                other_time[i] * (own.downtime / time[i] if time[i] else 1),
            )
        return effect_of(taken, other)


def stop_figures(stops: int, downtime: float) -> dict[str, Figure]:
    return {
        "stops": Figure(stops),
        "MTTR": Figure(downtime / 60 / max(stops, 1), " min"),
        "downtime": Figure(downtime / 60, " min"),
    }


class _Label(NamedTuple):
    """A label as a flag names it and as it is shown. It `decides_all` if every row that has it is of its kind."""

    written: str
    shown: str
    kind: Kind
    is_known: bool
    decides_all: bool


def label_guesses(found: Kinds, weights: Weights, confirmed: list[str]) -> Iterator[Guess]:
    """Yield a guess for each of the labels that matter most, and one for the rest."""
    counts = weights.stops + weights.time > 0
    failed = found.kind == Kind.FAILURE
    planned = (found.kind == Kind.PLANNED) & (found.rank > Rank.FLAG)
    guessed = found.is_guess
    if (
        weights.stops[planned & ~guessed].sum()
        > _MUCH_PLANNED * weights.stops[found.kind < Kind.RUNNING].sum()
    ):
        guessed = guessed | planned
    label = np.zeros(found.kind.size, np.intp)  # The code of the label that decided, and its column.
    for index, column in enumerate(found.columns):
        decided = (found.decider == index) & (found.rank != Rank.SILENT)
        label[decided] = (column.codes[decided] + 1) * len(found.columns) + index
        if column.column.field not in LABELS:
            guessed = guessed & ~decided
        if confirmed:
            guessed = guessed & ~(decided & column.is_among(confirmed))
    for rows in (guessed & counts & failed, guessed & counts & ~failed):
        if rows.any():
            yield from _guesses(found, weights, np.where(rows, label, -1), confirmed)


def _guesses(found: Kinds, weights: Weights, label: Indices, confirmed: list[str]) -> Iterator[Guess]:
    failed = found.kind == Kind.FAILURE
    rows = label >= 0
    share = np.zeros(rows.sum())  # of its machine's failures or downtime, whichever is larger
    for total, own in zip(weights.sums(failed), (weights.stops, weights.time), strict=True):
        share = np.maximum(share, own[rows] / np.maximum(total, 1)[weights.machine[rows]])
    sizes = np.bincount(label[rows], share)
    order = np.argsort(-sizes, kind="stable")[: np.count_nonzero(sizes)].tolist()
    all_of_them = "labels taken as failures" if failed[rows][0] else "labels left out"
    if all_of_them in confirmed or sizes.sum() <= NOTICEABLE:
        return
    alone: list[int] = []
    for code in order[:_MOST_TRIED]:
        if len(alone) < _MOST_ALONE and (effect := weights.effect(failed, label == code)):
            alone.append(code)
            yield _of_one(_described(found, label, code), effect)
    rest = [code for code in order[: _MOST_NAMED + _MOST_ALONE + 1] if code not in alone]
    if not rest or not (effect := weights.effect(failed, rows & ~np.isin(label, alone))):
        return
    labels = [_described(found, label, code) for code in rest]
    if len(labels) == 1:
        yield _of_one(labels[0], effect)
        return
    kept = Answer("Each is what it was taken for", {})
    for one in labels:
        for keyword, names in _keeping(one).keywords.items():
            kept.keywords.setdefault(keyword, []).extend(names)
    if len(labels) > _MOST_NAMED:
        kept = confirming(f"All {all_of_them} are rightly so", all_of_them)
    names = listed([quoted(one.shown) for one in labels] + [""] * (len(order) - len(alone) - len(labels)))
    taken = "They were counted as failures." if labels[0].kind == Kind.FAILURE else "They were left out."
    others = [_recounting(one, quoted(one.shown))[0] for one in labels[:2]]
    yield Guess(f"These labels may mean something else: {names}.", taken, others, kept, effect)


def _described(found: Kinds, label: Indices, code: int) -> _Label:
    row = int(np.argmax(label == code))
    kind = Kind(found.kind[row])
    if not code:
        return _Label(BLANK, BLANK, kind, is_known=False, decides_all=True)
    column = found.columns[found.decider[row]]
    own = column.codes[row]
    decides_all = bool((found.kind[column.codes == own] == kind).all())
    return _Label(column.written(own), column.shown(own), kind, found.rank[row] <= Rank.DOWN, decides_all)


def _of_one(label: _Label, effect: str) -> Guess:
    taken = f"It was taken as {MEANINGS.get(label.kind, 'no stop')}"
    if not label.is_known:
        taken += ", for want of a word that says otherwise"
    return Guess(
        f"Is {quoted(label.shown)} a failure?", f"{taken}.", _recounting(label, "It"), _keeping(label), effect
    )


def _recounting(label: _Label, subject: str) -> list[Answer]:
    others = [Kind.FAILURE]
    if label.kind == Kind.FAILURE:
        others = [Kind.PLANNED, Kind.WAITING]
        others += [Kind.RUNNING] if not label.is_known else []
    return [Answer(f"{subject} is {MEANINGS[kind]}", {kind.words: [label.written]}) for kind in others]


def _keeping(label: _Label) -> Answer:
    """A flag for a label holds for every row that has it, so it cannot keep a reading in which some rows differ."""
    if label.decides_all and label.kind in MEANINGS:
        return Answer(f"It is {MEANINGS[label.kind]}", {label.kind.words: [label.written]})
    return confirming("It is what it was taken for", label.written)
