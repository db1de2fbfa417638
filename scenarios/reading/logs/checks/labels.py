"""Labels that were guessed at, where counting them the other way would move a machine's figures."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from scenarios.errors import Answer, listed
from scenarios.reading.guesses import NOTICEABLE, Guess, confirming
from scenarios.reading.logs.checks.weights import Weights
from scenarios.reading.logs.labels.kinds import MEANINGS, Kinds
from scenarios.reading.logs.labels.verdicts import BLANK, Kind, Rank
from scenarios.reading.logs.table.fields import LABELS
from scenarios.reading.sheets.cells import quoted
from scenarios.reading.sheets.dates.stamps import Indices

_MOST_ALONE = 2  # labels that get a doubt each; more share one
_MOST_OFFERED = 4  # of those, with an answer of their own
_MOST_SHOWN = 15  # in its question
_MOST_NAMED = 40  # in the answer that keeps them all
_MUCH_PLANNED = 0.6  # of a log's stops; past this, even a label that is known as planned is a guess


class _Label(NamedTuple):
    """A label as a flag names it and as it is shown. It `decides_all` if every row that has it is of its kind."""

    written: str
    shown: str
    kind: Kind
    is_unknown: bool
    decides_all: bool


def label_guesses(found: Kinds, weights: Weights, confirmed: list[str]) -> Iterator[Guess]:
    """Yield a guess for each label that matters, or one for all if there are several."""
    guessed = found.is_guess
    planned = (found.kind == Kind.PLANNED) & (found.rank > Rank.FLAG) & ~guessed
    if weights.stops[planned].sum() > _MUCH_PLANNED * weights.stops[found.kind < Kind.RUNNING].sum():
        guessed = guessed | planned
    label = np.zeros(found.kind.size, np.intp)  # The code of the label that decided, and its column.
    for index, column in enumerate(found.columns):
        decided = (found.decider == index) & (found.rank != Rank.SILENT)
        label[decided] = (column.codes[decided] + 1) * len(found.columns) + index
        if column.column.field not in LABELS:
            guessed = guessed & ~decided
        if confirmed:
            guessed = guessed & ~(decided & column.is_among(confirmed))
    guessed = guessed & (weights.stops + weights.time > 0)
    for taken, rows in (("counted as failures", weights.failed), ("left out", ~weights.failed)):
        if f"labels {taken}" not in confirmed:
            yield from _guesses(found, weights, np.where(guessed & rows, label, -1), taken)


def _guesses(found: Kinds, weights: Weights, label: Indices, taken: str) -> Iterator[Guess]:
    """`label` is -1 for the rows that are not in question. `taken` is what became of the others."""
    rows = label >= 0
    share = np.zeros(rows.sum())  # of its machine's failures or downtime, whichever is larger
    for total, own in zip(weights.sums(weights.failed), (weights.stops, weights.time), strict=True):
        share = np.maximum(share, own[rows] / np.maximum(total, 1)[weights.machine[rows]])
    sizes = np.bincount(label[rows], share)
    order = np.argsort(-sizes, kind="stable")[: np.count_nonzero(sizes)].tolist()
    if sizes.sum() <= NOTICEABLE or not (effect := weights.effect(rows)):
        return
    labels = [_described(found, label, code) for code in order[:_MOST_NAMED]]
    alone = [
        (one, weights.effect(label == code)) for one, code in zip(labels, order[:_MOST_ALONE], strict=False)
    ]
    if len(order) <= _MOST_ALONE and all(own_effect for _, own_effect in alone):
        for one, own_effect in alone:
            question = f"Is {quoted(one.shown)} a failure?"
            counted = f"It was taken as {MEANINGS.get(one.kind, 'no stop')}."
            yield Guess(question, counted, _recounting(one, "It"), _keeping(one), own_effect)
        return
    kept = Answer("All are as taken", {})
    for one in labels:
        for keyword, names in _keeping(one).keywords.items():
            kept.keywords.setdefault(keyword, []).extend(names)
    if len(order) > _MOST_NAMED:
        kept = confirming(kept.label, f"labels {taken}")
    shown = listed([quoted(one.shown) for one in labels], _MOST_SHOWN, len(order))
    yield Guess(
        f"Are these failures: {shown}?",
        f"They were {taken}. Name any that is not so with --failure, --planned, --waiting or --running.",
        [_recounting(one, quoted(one.shown))[0] for one in labels[:_MOST_OFFERED]],
        kept,
        effect,
    )


def _described(found: Kinds, label: Indices, code: int) -> _Label:
    row = int(np.argmax(label == code))
    kind = Kind(found.kind[row])
    if not code:
        return _Label(BLANK, BLANK, kind, is_unknown=True, decides_all=True)
    column = found.columns[found.decider[row]]
    own = column.codes[row]
    decides_all = bool((found.kind[column.codes == own] == kind).all())
    return _Label(column.written(own), column.shown(own), kind, found.rank[row] > Rank.DOWN, decides_all)


def _recounting(label: _Label, subject: str) -> list[Answer]:
    if label.kind != Kind.FAILURE:
        others = [Kind.FAILURE]
    elif label.is_unknown:
        others = [Kind.PLANNED, Kind.WAITING, Kind.RUNNING]
    else:
        others = [Kind.PLANNED, Kind.WAITING]
    return [Answer(f"{subject} is {MEANINGS[kind]}", {kind.words: [label.written]}) for kind in others]


def _keeping(label: _Label) -> Answer:
    """A flag for a label holds for every row that has it, so it cannot keep a reading in which some rows differ."""
    if label.decides_all and label.kind in MEANINGS:
        return Answer(f"It is {MEANINGS[label.kind]}", {label.kind.words: [label.written]})
    return confirming("It is what it was taken for", label.written)
