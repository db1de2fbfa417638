"""The columns of a log that no header explains. Their cells give them a field, or raise a guess."""

from collections import Counter
from collections.abc import Iterator
from functools import cache

import numpy as np

from scenarios.reading.guesses import Guess, undecided
from scenarios.reading.languages.lexicon import entries
from scenarios.reading.languages.phrases import Phrases
from scenarios.reading.logs.labels.verdicts import INITIALS, Kind, Rank, label_key, verdict_on
from scenarios.reading.logs.table.fields import (
    FLAGS,
    FREE_TEXT,
    LABELS,
    LENGTH_GIVERS,
    LOOSELY_A_MACHINE,
    NUMBERING,
    VOCABULARY,
)
from scenarios.reading.sheets.cells import words
from scenarios.reading.sheets.columns import Match
from scenarios.reading.sheets.contents import MOSTLY, Contents
from scenarios.reading.sheets.dates.stamps import Mask, factorized
from scenarios.reading.sheets.matching import may_hold
from scenarios.reading.sheets.vocabulary import LOOSE, POSSIBLE, Meaning

BY_CELLS = "by its cells"  # the note of such a column in the reading

_HALF = 0.5
_MOST_LABELS = 500  # of one column that are looked up
_MOST_STATES = 30  # of one machine
_LONGEST_LABEL = 2  # words, for a header that is itself a label
_SHORT_LOG = 30  # rows, in which names need not recur


def give_by_cells(match: Match) -> None:
    _give_states_by_machine(match)
    for column in match.unexplained:
        if column.is_yes_no:
            _judge_flag(match, column)
        elif column.holds == "texts" and column.index not in match.rivals:
            _judge_labels(match, column)
    _give_machine(match)
    left = [column for column in match.unexplained if column.is_recurring and len(column.values) > 1]
    if len(left) == 1 and match.fields.isdisjoint({*LENGTH_GIVERS, *LABELS, *FLAGS, "machine_state"}):
        match.give(
            left[0], "state", note=BY_CELLS
        )  # Rows with neither an end nor a label can only be states.
    for (
        column
    ) in match.unexplained:  # Under whatever header, numbers that repeat may mark the rows of one stop.
        is_code = column.holds == "texts" or (column.is_whole and len(set(map(len, column.values))) == 1)
        if match.lacks("id") and is_code and column.is_serial:
            match.give(column, "id", NUMBERING + 1, note=BY_CELLS)


def unexplained_guesses(match: Match) -> Iterator[Guess]:
    """Yield a guess for each ignored column that may name the line, or say what kind of stop a row is."""
    asked = {
        name
        for guess in match.guesses
        for a in guess.others
        for name in a.keywords.get("columns", {}).values()
    }
    is_unlabelled = match.lacks("reason") and match.fields.isdisjoint([*LABELS, *FLAGS, "kind"])
    for column in match.unexplained:
        if column.header in asked or len(column.values) < 2:
            continue
        possible = [meaning for meaning in VOCABULARY.possible(column) if meaning.field == "line"]
        if possible and match.lacks("line"):
            yield may_hold(match, column, possible)
        elif (
            is_unlabelled
            and column.holds == "texts"
            and column.is_recurring
            and column.wording.has("unknown")
        ):
            guess = may_hold(
                match, column, [Meaning("reason", POSSIBLE, None)], ", which no other column does"
            )
            yield guess._replace(
                effect="Every stop counts as a failure, and some may be planned stops or waits."
            )


def _give_states_by_machine(match: Match) -> None:
    """A historian's export has one time stamp a row, and a column of states for each machine."""
    if match.fields & LENGTH_GIVERS or match.requested & {"machine_state", "machine", "state"}:
        return
    moments = list(zip(*(column.cells for column in match.contents_of("start", "start_date")), strict=True))
    if not moments or len(set(moments)) < MOSTLY * len(moments):
        return
    columns = [*match.unexplained, *match.contents_of("machine", "state", "running")]
    states = [column for column in columns if _holds_states_of_one_machine(column)]
    if len(states) > 1 and all(column in states for column in match.contents_of("machine")):
        match.columns = [column for column in match.columns if match.contents[column.index] not in states]
        for column in states:
            match.give(column, "machine_state", note=BY_CELLS)


def _holds_states_of_one_machine(column: Contents) -> bool:
    if len(column.values) > _MOST_STATES or (column.wording.only("state") and column.header.isalpha()):
        return False
    if _known_kinds(column, continuous=True)[Kind.RUNNING]:
        return True
    return (column.is_whole or column.is_yes_no) and _header_names_a_machine(column)


def _judge_flag(match: Match, column: Contents) -> None:
    """A yes or no under a label, such as 'Changeover?', says what the label does. Any other may mark planned stops."""
    verdict = verdict_on(column.header)
    if verdict.kind != Kind.FAILURE and not verdict.is_guess and len(words(column.header)) <= _LONGEST_LABEL:
        if verdict.kind.name.lower() not in match.requested:
            match.give(column, verdict.kind.name.lower())
        return
    codes = factorized(column.cells)[1]
    if (match.fields | match.requested) & {"planned", "unplanned", "fault", "breakdown"} or not codes.any():
        return
    question = f"Column {column} says yes or no, and may tell planned stops from failures."
    others = [
        match.using("Yes is planned", planned=column.index),
        match.using("Yes is a failure", unplanned=column.index),
    ]
    neither = match.ignoring("It is neither", column)
    if (np.bincount(codes, _without_known_label(match, Rank.DOWN)) >= _HALF * np.bincount(codes)).any():
        match.guesses.append(undecided(question, *others, neither))
    elif column.wording.has("unknown"):
        match.guesses.append(Guess(question, "It was ignored.", others, neither))


def _judge_labels(match: Match, column: Contents) -> None:
    """Known labels are used where they recur, but never overrule those that have a header. That is a guess."""
    kinds = _known_kinds(column, continuous=match.fields.isdisjoint(LENGTH_GIVERS))
    known = kinds.total() / column.values.total()
    if _share_naming(column, "shifts") >= _HALF or (
        known < MOSTLY and _share_naming(column, "machines") >= _HALF
    ):
        return
    is_note = column.wording.has("comment") or not column.is_recurring
    field = "reason"
    if kinds[Kind.RUNNING] and not is_note:
        field = "state"
    elif not is_note and ("reason" in match.fields or set(map(label_key, column.values)) == INITIALS.keys()):
        field = "type"
    if field in match.requested - match.fields:
        return
    sets_aside = kinds.total() > kinds[Kind.FAILURE]
    is_needed = _without_known_label(match, Rank.PART).any()
    if any(_is_name_of(column, code) for code in match.contents_of(*LABELS)) or (
        is_note
        and sets_aside
        and column.is_recurring
        and _without_known_label(match, Rank.DOWN).mean() >= _HALF
    ):
        match.give(column, "reason", FREE_TEXT, note=BY_CELLS)
    elif is_note and sets_aside and is_needed:  # 'Sensor moved in the changeover' is no changeover.
        why = ": it speaks of planned stops or waits"
        match.guesses.append(may_hold(match, column, [Meaning("reason", POSSIBLE, None)], why))
    elif not is_note and sets_aside and _contradicts(match, column):
        question = f"Column {column} says that stops are planned or waits, which other columns call failures."
        decides = match.using("It decides", type=column.index)
        does_not = match.ignoring("It does not", column)
        if known >= MOSTLY:
            match.guesses.append(undecided(question, decides, does_not))
        else:
            match.guesses.append(Guess(question, "It was ignored.", [decides], does_not))
    elif not is_note and (
        sets_aside or known >= _HALF or set(map(label_key, column.values)) == INITIALS.keys()
    ):
        match.give(column, field, note=BY_CELLS)


def _is_name_of(column: Contents, code: Contents) -> bool:
    is_coded = all(any(map(str.isdigit, value)) for value in code.values)
    return is_coded and code.is_recurring and len(code.values) > 1 and _is_alias(column, code)


def _contradicts(match: Match, column: Contents) -> bool:
    labels, codes = factorized(column.cells)
    sets_aside = np.array([verdict_on(label).kind != Kind.FAILURE for label in labels])[codes]
    is_failure = _known_as(match, Rank.PART, Kind.FAILURE) & ~_known_as(match, Rank.PART, *list(Kind)[1:])
    return bool(is_failure[sets_aside].sum() > _HALF * sets_aside.sum())


def _give_machine(match: Match) -> None:
    """Give the field to a column full of machines' names, where no header plainly has it."""
    if "machine" in match.requested or "machine_state" in match.fields:
        return
    chosen = match.get("machine")
    named = [c for c in possible_machines(match) if _share_naming(c, "machines") >= _HALF]
    if chosen is None:
        named = named or list(filter(_header_names_a_machine, possible_machines(match)))
        if named and all(_is_alias(column, named[0]) for column in named):
            match.give(named[0], "machine", note=BY_CELLS)
        return
    own = match.contents[chosen.index]
    rivals = [c for c in possible_machines(match) if c in named or c.wording.has("machine")]
    finer = [column for column in rivals if _splits(column, own)]
    if _share_naming(own, "machines") >= _HALF and len(own.values) > 1:
        chosen.rank = min(chosen.rank, LOOSELY_A_MACHINE)
    elif (chosen.rank >= LOOSELY_A_MACHINE or len(own.values) == 1) and (better := finer or named):
        match.columns.remove(chosen)
        match.give(better[0], "machine", LOOSE if better[1:] else 0, note=BY_CELLS)
        return
    for column in finer[:1]:
        why = f": it tells more of them apart than {own}"
        match.guesses.append(may_hold(match, column, [Meaning("machine", POSSIBLE, None)], why))


def possible_machines(match: Match) -> list[Contents]:
    """Return the unexplained columns that could name machines or lines: full ones, with a few values that recur."""
    is_dated = bool(match.fields & {"start", "start_date"})
    found = []
    for column in match.unexplained:
        if len(column.values) < 2 or column.values.total() < MOSTLY * len(column.cells) or column.is_yes_no:
            continue
        is_named = column.wording.has("machine") or _share_naming(column, "machines") >= MOSTLY
        need_not_recur = is_named and (not is_dated or len(column.cells) < _SHORT_LOG)
        is_name = column.is_whole or (column.holds == "texts" and not column.wording.has("comment"))
        if is_name and (column.is_recurring or need_not_recur) and _share_naming(column, "shifts") < _HALF:
            found.append(column)
    return found


def full_of_machines(match: Match) -> list[Contents]:
    """Return the columns of labels that name machines, as 'Caused by' does in the log of a line."""
    named = [
        c for c in match.contents_of(*LABELS) if len(c.values) > 1 and _share_naming(c, "machines") >= MOSTLY
    ]
    return [c for c in named if c.is_recurring and _known_kinds(c).total() < _HALF * c.values.total()]


def _splits(finer: Contents, coarser: Contents) -> bool:
    pairs = {(a, b) for a, b in zip(finer.cells, coarser.cells, strict=True) if a != ""}
    return len(pairs) == len({a for a, _ in pairs}) > len({b for _, b in pairs})


def _is_alias(one: Contents, other: Contents) -> bool:
    return len(set(zip(one.cells, other.cells, strict=True))) == len(set(one.cells)) == len(set(other.cells))


def _share_naming(column: Contents, things: str) -> float:
    """Return the share of a column's values that have a word of the list `things`: machines, or shifts."""
    values = list(column.values)[:_MOST_LABELS]
    return sum(things in _names().lists_in(words(value[:100])) for value in values) / max(1, len(values))


def _header_names_a_machine(column: Contents) -> bool:
    return "machines" in _names().lists_in(words(column.header[:100]))


@cache
def _names() -> Phrases:
    return Phrases(entry for entry in entries("words") if entry.key in ("machines", "shifts"))


def _known_kinds(column: Contents, continuous: bool = False) -> Counter[Kind]:
    """Count the rows of each kind, among those whose label is known."""
    kinds: Counter[Kind] = Counter()
    for value, count in column.values.most_common(_MOST_LABELS):
        verdict = verdict_on(value, continuous)
        if verdict.is_known:
            kinds[verdict.kind] += count
    return kinds


def _known_as(match: Match, weakest: Rank, *kinds: Kind) -> Mask:
    """Tell for each row of the sample whether one of its labels is known to be of one of these kinds."""
    rows = np.zeros(len(match.contents[0].cells), bool)
    for column in match.contents_of(*LABELS):
        labels, codes = factorized(column.cells)
        rows |= np.array(
            [one.rank <= weakest and one.kind in kinds for one in map(verdict_on, labels)], bool
        )[codes]
    return rows


def _without_known_label(match: Match, weakest: Rank) -> Mask:
    return ~_known_as(match, weakest, *Kind) & match.fields.isdisjoint([*FLAGS, "kind"])
