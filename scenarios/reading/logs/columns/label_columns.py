"""Columns of labels and of yes or no that no header explains: each is used, or asked about."""

from collections import Counter

import numpy as np
from numpy.typing import NDArray

from scenarios.errors import Answer, Question
from scenarios.reading.logs.clock.stamps import factorized
from scenarios.reading.logs.columns.contents import HALF, MOSTLY, Contents
from scenarios.reading.logs.columns.draft import Draft
from scenarios.reading.logs.labels.kinds import FREE_TEXT, INITIALS
from scenarios.reading.logs.labels.verdicts import Kind, Rank, label_key, verdict_on
from scenarios.reading.logs.table.fields import FLAGS, GUESSED, LABELS, using
from scenarios.reading.sheets.cells import quoted

_MOST_LABELS = 500  # of one column that are looked up
_SHORTEST_STEM = 5  # letters, which a word and its opposite must share


def give_labels(draft: Draft, comments: list[Contents]) -> None:
    for column in [column for column in draft.free.values() if column.holds == "text" and not column.is_flag]:
        if not column.is_category:
            comments = [*comments, column]
        elif field := _label_field(column, draft):
            _use_or_ask(column, field, draft)
    for column in comments if "reason" not in draft.settled else ():
        if not _has_other_stops(known_kinds(column)) or _unexplained(draft).mean() < HALF:
            continue
        if column.is_category:
            draft.give(column, "reason", FREE_TEXT)
        else:  # 'Sensor moved in the changeover' is no changeover.
            text = f"Column {column} speaks of planned stops or waits, but is free text and was not used."
            draft.doubts.append(Question(text, (using(draft, "to use it", reason=column.index),)))


def _label_field(column: Contents, draft: Draft) -> str | None:
    kinds = known_kinds(column, not draft.has_length)
    known = kinds.total() / column.values.total()
    if column.share_naming("shifts") >= HALF or (known < MOSTLY and column.share_naming("machines") >= HALF):
        return None
    if kinds[Kind.RUNNING]:
        return "state"
    if _has_other_stops(kinds) or known >= HALF:
        return "type" if "reason" in draft.fields else "reason"
    return "type" if set(map(label_key, column.values)) == INITIALS.keys() else None


def _use_or_ask(column: Contents, field: str, draft: Draft) -> None:
    """It is used where it explains rows. To overrule the labels that have a header, it must say 'planned'."""
    labels, codes = factorized(column.cells)
    rank, kind = np.array([verdict_on(label) for label in labels]).T[:, codes]
    sets_aside = (kind != Kind.FAILURE) & (rank != Rank.REASON)
    contradicts = sets_aside & _known_as(draft, Kind.FAILURE) & ~_known_as(draft, *list(Kind)[1:])
    if field in draft.settled or not contradicts.sum() > HALF * sets_aside.sum():
        draft.give_beside(column, field)
        return
    del draft.free[column.index]
    example = quoted(column.cells[int(contradicts.argmax())])
    answers = (
        using(draft, "it decides", **{field: column.index}),
        using(draft, "it does not", **{field: None}),
    )
    question = Question(f"Column {column} says {example} of stops that other columns call failures.", answers)
    (draft.asked if np.mean(rank <= Rank.PART) >= MOSTLY else draft.doubts).append(question)


def give_state_codes(draft: Draft) -> None:
    """Rows with neither an end nor a label can only be states, which the one column that is left must hold."""
    left = [column for column in draft.free.values() if column.is_category and len(column.values) > 1]
    if len(left) == 1 and not draft.has_length and not draft.fields & {*LABELS, *FLAGS, "machine_state"}:
        draft.give(left[0], "state", GUESSED)


def question_flags(draft: Draft) -> None:
    """A yes or no under an unknown header may mark the planned stops."""
    if (draft.fields | draft.settled) & {"planned", "unplanned", "fault", "breakdown"}:
        return
    for column in [column for column in draft.free.values() if column.is_flag and len(set(column.cells)) > 1]:
        del draft.free[column.index]
        answers = (
            using(draft, "yes is planned", planned=column.index),
            using(draft, "yes is a failure", unplanned=column.index),
            using(draft, "it is neither", planned=None),
        )
        text = f"Column {column} says yes or no, and may tell planned stops from failures."
        codes = factorized(column.cells)[1]
        matters = (np.bincount(codes, _unexplained(draft)) >= HALF * np.bincount(codes)).any()
        (draft.asked if matters else draft.doubts).append(Question(text, answers))


def question_opposites(draft: Draft) -> None:
    """In a language that no file has, a word and the same with a prefix may be planned and unplanned."""
    for column in [*draft.cells_of("type"), *draft.free.values()]:
        if len(column.values) != 2 or column.holds != "text" or known_kinds(column):
            continue
        short, long = sorted(column.values, key=len)
        stem = label_key(short)
        if len(stem) >= _SHORTEST_STEM and label_key(long) != stem and label_key(long).endswith(stem):
            if column.index in draft.free:
                draft.give_beside(column, "type")
            answers = (
                Answer("they do", {"planned": [short], "failure": [long]}),
                Answer("both are failures", {"failure": [short, long]}),
            )
            text = f"In column {column}, {quoted(short)} and {quoted(long)} may mean planned and unplanned."
            draft.asked_unless_labelled.append((Question(text, answers), {stem, label_key(long)}))


def known_kinds(column: Contents, continuous: bool = False) -> Counter[Kind]:
    """The rows of each kind, among those whose label is known."""
    kinds: Counter[Kind] = Counter()
    for value, count in column.values.most_common(_MOST_LABELS):
        rank, kind = verdict_on(value, "reason", continuous)
        if rank <= Rank.PART:
            kinds[kind] += count
    return kinds


def _has_other_stops(kinds: Counter[Kind]) -> bool:
    return bool(kinds[Kind.PLANNED] or kinds[Kind.WAITING])


def _known_as(draft: Draft, *kinds: Kind) -> NDArray[np.bool_]:
    """For each row of the sample, whether one of its labels is known to be of one of these kinds."""
    rows = np.zeros(len(draft.contents[0].cells), bool)
    for column in draft.cells_of(*LABELS):
        labels, codes = factorized(column.cells)
        rows |= np.array(
            [rank <= Rank.PART and kind in kinds for rank, kind in map(verdict_on, labels)], bool
        )[codes]
    return rows


def _unexplained(draft: Draft) -> NDArray[np.bool_]:
    return ~_known_as(draft, *Kind) & draft.fields.isdisjoint(FLAGS)
