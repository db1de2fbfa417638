"""Columns of labels and of yes or no that no header explains. Their cells give them a field, or raise a guess."""

from collections import Counter
from functools import cache

import numpy as np

from scenarios.reading.guesses import Guess, undecided
from scenarios.reading.languages.lexicon import entries
from scenarios.reading.languages.phrases import Phrases
from scenarios.reading.logs.labels.verdicts import INITIALS, Kind, Rank, label_key, lists_with, verdict_on
from scenarios.reading.logs.table.fields import FLAGS, FREE_TEXT, LABELS, LENGTH_GIVERS
from scenarios.reading.sheets.cells import words
from scenarios.reading.sheets.columns import Match
from scenarios.reading.sheets.contents import MOSTLY, Contents
from scenarios.reading.sheets.dates.stamps import Mask, factorized
from scenarios.reading.sheets.matching import may_hold
from scenarios.reading.sheets.vocabulary import LOOSE

BY_CELLS = "by its cells"  # the note of such a column in the reading
HALF = 0.5

_MOST_LABELS = 500  # of one column that are looked up
_LONGEST_LABEL = 2  # words, for a header that is itself a label


def give_labels(match: Match) -> None:
    for column in match.unexplained:
        if column.is_yes_no:
            _judge_flag(match, column)
        elif column.holds != "texts" or column.index in match.rivals or _names_things(column):
            continue
        elif any(_is_name_of(column, code) for code in match.contents_of(*LABELS)):
            match.give(column, "reason", FREE_TEXT, note=BY_CELLS)
        elif column.wording.has("comment") or not column.is_recurring:
            _judge_notes(match, column)
        else:
            _judge_category(match, column)
    for column in match.spare:  # 'Action taken' may say what 'Reason' does not.
        if column.index in match.aside and column.holds == "texts" and column.wording.has("aside"):
            _judge_notes(match, column)


def _judge_flag(match: Match, column: Contents) -> None:
    """A yes or no under a label, such as 'Changeover?', says what the label does. Any other may mark planned stops."""
    verdict = verdict_on(column.header)
    field = verdict.kind.name.lower()
    if verdict.kind != Kind.FAILURE and not verdict.is_guess and len(words(column.header)) <= _LONGEST_LABEL:
        if field not in match.requested:
            match.give(column, field, LOOSE)
        return
    codes = factorized(column.cells)[1]
    is_settled = (match.fields | match.requested) & {"planned", "unplanned", "fault", "breakdown"}
    if is_settled or column.wording.has("aside") or not codes.any():
        return
    question = f"Column {column} says yes or no, and may tell planned stops from failures."
    planned = match.using("Yes is planned", planned=column.index)
    unplanned = match.using("Yes is a failure", unplanned=column.index)
    neither = match.ignoring("It is neither", column)
    if (np.bincount(codes, _unlabelled(match, Rank.DOWN)) >= HALF * np.bincount(codes)).any():
        match.guesses.append(undecided(question, planned, unplanned, neither))
    elif column.wording.has("unknown"):
        match.guesses.append(Guess(question, "It was ignored.", [planned, unplanned], neither))


def _judge_notes(match: Match, column: Contents) -> None:
    """Notes are used only if they recur and little else is known: 'Sensor moved in the changeover' is no changeover."""
    if "reason" in match.requested - match.fields or known_kinds(column).keys() <= {Kind.FAILURE}:
        return
    may_be_used = column.is_recurring and column.index not in match.aside
    if may_be_used and _unlabelled(match, Rank.DOWN).mean() >= HALF:
        match.give(column, "reason", FREE_TEXT, note=BY_CELLS)
    elif _unlabelled(match, Rank.PART).any():
        match.guesses.append(may_hold(match, column, ["reason"], ": it speaks of planned stops or waits"))


def _judge_category(match: Match, column: Contents) -> None:
    """Known labels are used, but they never overrule those that have a header. That is a guess."""
    kinds = known_kinds(column, continuous=match.fields.isdisjoint(LENGTH_GIVERS))
    known = kinds.total() / column.values.total()
    are_initials = set(map(label_key, column.values)) == INITIALS.keys()
    has_notices = any("notice" in lists_with(label_key(value)) for value in column.values)
    field = "reason"
    if kinds[Kind.RUNNING]:
        field = "state"
    elif "reason" in match.fields or are_initials:
        field = "type"
    if field in match.requested - match.fields:
        return
    if _contradicts(match, column):
        question = f"Column {column} says that stops are planned or waits, which other columns call failures."
        decides = match.using("It decides", type=column.index)
        does_not = match.ignoring("It does not", column)
        if known >= MOSTLY:
            match.guesses.append(undecided(question, decides, does_not))
        else:
            match.guesses.append(Guess(question, "It was ignored.", [decides], does_not))
    elif known >= HALF or are_initials or has_notices or kinds.total() > kinds[Kind.FAILURE]:
        match.give(column, field, note=BY_CELLS)


def _names_things(column: Contents) -> bool:
    is_known = known_kinds(column).total() >= MOSTLY * column.values.total()
    names_machines = share_naming(column, "machines") >= HALF and not is_known
    return names_machines or share_naming(column, "shifts") >= HALF


def _is_name_of(column: Contents, code: Contents) -> bool:
    is_coded = all(any(map(str.isdigit, value)) for value in code.values)
    return is_coded and code.is_recurring and len(code.values) > 1 and is_alias(column, code)


def _contradicts(match: Match, column: Contents) -> bool:
    labels, codes = factorized(column.cells)
    sets_aside = np.array([verdict_on(label).kind != Kind.FAILURE for label in labels])[codes]
    is_failure = _known_as(match, Rank.PART, Kind.FAILURE) & ~_known_as(match, Rank.PART, *list(Kind)[1:])
    return bool(is_failure[sets_aside].sum() > HALF * sets_aside.sum())


def is_alias(one: Contents, other: Contents) -> bool:
    """Whether each value of one column always stands beside the same value of the other."""
    pairs = set(zip(one.cells, other.cells, strict=True))
    return len(pairs) == len(set(one.cells)) == len(set(other.cells))


def share_naming(column: Contents, things: str) -> float:
    """Return the share of a column's values that have a word of the list `things`: machines, or shifts."""
    values = list(column.values)[:_MOST_LABELS]
    return sum(names(value, things) for value in values) / max(1, len(values))


def names(text: str, things: str) -> bool:
    return things in _things().lists_in(words(text[:100]))


@cache
def _things() -> Phrases:
    return Phrases(entry for entry in entries("words") if entry.key in ("machines", "shifts"))


def known_kinds(column: Contents, continuous: bool = False) -> Counter[Kind]:
    """Count the rows of each kind, among those whose label is known."""
    kinds: Counter[Kind] = Counter()
    for value, count in column.values.most_common(_MOST_LABELS):
        verdict = verdict_on(value, continuous)
        if verdict.is_known:
            kinds[verdict.kind] += count
    return kinds


def _known_as(match: Match, weakest: Rank, *kinds: Kind) -> Mask:
    """Tell for each row of the sample whether a label of at least this strength gives it one of these kinds."""
    rows = np.zeros(len(match.contents[0].cells), bool)
    for column in match.contents_of(*LABELS):
        labels, codes = factorized(column.cells)
        is_known = [one.rank <= weakest and one.kind in kinds for one in map(verdict_on, labels)]
        rows |= np.array(is_known, bool)[codes]
    return rows


def _unlabelled(match: Match, weakest: Rank) -> Mask:
    return ~_known_as(match, weakest, *Kind) & match.fields.isdisjoint([*FLAGS, "kind"])
