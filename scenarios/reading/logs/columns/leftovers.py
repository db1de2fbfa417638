"""Columns that no header explains: each that could change the answer is used or asked about."""

from collections import Counter

import numpy as np

from scenarios.errors import Question, listed
from scenarios.reading.logs.clock.stamps import DAY, factorized
from scenarios.reading.logs.columns.claims import LOOSELY_A_MACHINE
from scenarios.reading.logs.columns.contents import MOSTLY, Contents
from scenarios.reading.logs.columns.draft import Draft
from scenarios.reading.logs.labels.kinds import FREE_TEXT
from scenarios.reading.logs.labels.verdicts import Kind, Rank, label_key, verdict_on
from scenarios.reading.logs.table.fields import FLAGS, GUESSED, LABELS, using
from scenarios.reading.sheets.cells import quoted

_MOST_LABELS = 500  # of one column that are looked up
_MOST_STATES = 30
_HALF = 0.5
_FEWEST_OVERLAPS = 3  # by which stops show that a column tells machines apart


def give_states_by_machine(draft: Draft) -> None:
    """A historian's export: one time stamp a row, and a column of states for each machine."""
    if draft.fields & {"end", "duration", "machine_state"} or "start" not in draft.fields:
        return
    named = [c for c in draft.cells_of("machine") if not _kinds(c, True)[Kind.RUNNING] and c.holds == "text"]
    columns = [*draft.free.values(), *draft.cells_of("machine", "state", "running")]
    states = [
        c
        for c in columns
        if len(c.values) <= _MOST_STATES and (_kinds(c, True)[Kind.RUNNING] or c.whole_numbers)
    ]
    if (
        len(states) > 1
        and not named
        and draft.lacks("machine_state")
        and not draft.settled & {"machine", "state"}
    ):
        indices = {column.index for column in states}
        if len({c.holds for c in states}) == 1 and not any(
            c.wording.only("machine", "number", "state", "code") and c.header.isalpha() for c in states
        ):
            draft.columns = [column for column in draft.columns if column.index not in indices]
            for column in sorted(states, key=lambda column: column.index):
                draft.give(column, "machine_state", GUESSED)


def give_labels(draft: Draft, comments: list[Contents]) -> None:
    has_length = bool(draft.fields & {"end", "end_hour", "duration", "mean_duration"})
    for column in list(draft.free.values()):
        if column.holds != "text" or column.is_flag or not column.is_category:
            continue
        kinds = _kinds(column, not has_length)
        known = kinds.total() / column.values.total()
        if known < MOSTLY and column.share_naming("machines") >= _HALF:
            continue
        if column.share_naming("shifts") < _HALF and (kinds.keys() - {Kind.FAILURE} or known >= _HALF):
            field = "state" if kinds[Kind.RUNNING] else "type" if "reason" in draft.fields else "reason"
            draft.give(column, field if field not in draft.settled or draft.get(field) else "ignore", GUESSED)
        elif {label_key(value) for value in column.values} == {"p", "u"}:
            draft.give(column, "type", GUESSED)
    for column in [*comments, *(c for c in draft.free.values() if c.holds == "text" and not c.is_category)]:
        kinds = _kinds(column, False)
        if kinds.keys() - {Kind.FAILURE, Kind.RUNNING} and _unexplained(draft).mean() >= _HALF:
            draft.give(column, "reason", FREE_TEXT)
    if not has_length and not draft.fields & {*LABELS, *FLAGS, "machine_state"}:
        states = [c for c in draft.free.values() if c.whole_numbers and 1 < len(c.values) <= _MOST_STATES]
        if len(states) == 1:
            draft.give(states[0], "state", GUESSED)
    draft.drop("ignore")


def question_flags(draft: Draft) -> None:
    """A yes or no under an unknown header may mark the planned stops."""
    if (draft.fields | draft.settled) & {"planned", "unplanned", "breakdown"}:
        return
    unexplained = _unexplained(draft)
    for column in list(draft.free.values()):
        cells = np.array([str(cell) for cell in column.cells])
        if not column.is_flag or len(set(cells)) < 2:
            continue
        del draft.free[column.index]
        question = Question(
            f"Column {column} says yes or no, and may tell planned stops from failures.",
            (
                using(draft, "yes is planned", planned=column.index),
                using(draft, "yes is a failure", unplanned=column.index),
                using(draft, "it is neither", planned=None),
            ),
        )
        matters = any(unexplained[cells == cell].mean() >= _HALF for cell in set(cells))
        (draft.asked if matters else draft.doubts).append(question)


def give_machine(draft: Draft, runners_up: list[Contents]) -> None:
    """Machines are never pooled while a column could name them. `runners_up` have a machine's header too."""
    if "machine" in draft.settled or "machine_state" in draft.fields:
        return
    chosen = draft.get("machine")
    options = [c for c in [*runners_up, *draft.free.values()] if _could_name_machines(c, draft)]
    likely = [c for c in options if c in runners_up or c.share_naming("machines") >= _HALF]
    if chosen:
        own = draft.contents[chosen.index]
        finer = [column for column in likely if _splits(column, own)]
        unsure = len(own.values) < 2 or (
            chosen.rank >= LOOSELY_A_MACHINE and own.share_naming("machines") < _HALF
        )
        if finer and not unsure:
            text = f"Column {finer[0]} tells more machines apart than {own}, which was used."
            draft.doubts.append(Question(text, (using(draft, "to use it", machine=finer[0].index),)))
        if not unsure or not (finer or likely):
            return
        draft.drop("machine")
        likely = finer or [own, *likely]
    likely = likely or [column for column in options if _keeps_stops_apart(column, draft)]
    likely = [column for i, column in enumerate(likely) if not any(_is_alias(column, c) for c in likely[:i])]
    if len(likely) == 1:
        draft.give(likely[0], "machine", 0 if likely[0] in runners_up else GUESSED)
    elif likely or options:
        draft.ask_which("machine", (likely or options)[:4], "the machine", "to take all stops together")


def give_id(draft: Draft) -> None:
    """Serial numbers that repeat may mark the rows of one stop."""
    for column in draft.free.values() if draft.lacks("id") else ():
        evenly_long = column.holds == "text" or (
            column.whole_numbers and len(set(map(len, column.values))) == 1
        )
        if (evenly_long and column.is_serial and not column.is_category) or (
            evenly_long and column.is_serial and len(column.values) > _MOST_STATES
        ):
            draft.give(column, "id", GUESSED)
            return


def doubt_opposites(draft: Draft) -> None:
    """Two labels of which one is the other with a prefix, in a language that no file has: planned and unplanned?"""
    for column in [*draft.cells_of("type"), *draft.free.values()]:
        if len(column.values) == 2 and column.holds == "text" and not _kinds(column, False):
            short, long = sorted(map(label_key, column.values), key=len)
            if len(short) > len("plan") and long.endswith(short) and long != short:
                if column.index in draft.free:
                    draft.give(column, "type", GUESSED)
                names = listed(list(map(quoted, column.values)))
                draft.opposites.append(
                    (
                        f"column {column} has {names}, which may mean planned and unplanned.",
                        list(column.values),
                    )
                )


def _kinds(column: Contents, continuous: bool) -> Counter[Kind]:
    """The rows of each kind, among those whose label is known."""
    kinds: Counter[Kind] = Counter()
    for value, count in column.values.most_common(_MOST_LABELS):
        rank, kind = verdict_on(value, "reason", continuous)
        if rank <= Rank.PART:
            kinds[kind] += count
    return kinds


def _unexplained(draft: Draft) -> np.ndarray:
    """For each row of the sample, whether none of its labels is known."""
    rows = np.ones(len(next(iter(draft.contents.values())).cells), bool)
    for column in draft.cells_of(*LABELS, *FLAGS):
        labels, codes = factorized(column.cells)
        rows &= np.array([not column.is_flag and verdict_on(x).rank > Rank.PART for x in labels], bool)[codes]
    return rows


def _could_name_machines(column: Contents, draft: Draft) -> bool:
    if len(column.values) < 2 or column.is_flag or column.values.total() < MOSTLY * len(column.cells):
        return False
    if column.wording.has("machine") or column.share_naming("machines") >= MOSTLY:
        return (
            column.is_category
            or not draft.fields & {"start", "start_date"}
            or len(column.cells) < _MOST_STATES
        )
    is_name = column.holds == "text" or (bool(column.whole_numbers) and _keeps_stops_apart(column, draft))
    return is_name and column.is_category and column.share_naming("shifts") < _HALF


def _splits(finer: Contents, coarser: Contents) -> bool:
    pairs = {(a, b) for a, b in zip(finer.cells, coarser.cells, strict=True) if a != ""}
    return len(pairs) == len({a for a, _ in pairs}) > len({b for _, b in pairs})


def _is_alias(one: Contents, other: Contents) -> bool:
    return len(set(zip(one.cells, other.cells, strict=True))) == len(set(one.cells)) == len(set(other.cells))


def _keeps_stops_apart(column: Contents, draft: Draft) -> bool:
    """Stops of different machines overlap now and then, but those of one machine never do."""
    if not {"start", "end"} <= draft.fields:
        return False
    (day, clock), (_, end) = (draft.cells_of(field)[0].moments for field in ("start", "end"))
    for date in draft.cells_of("start_date"):
        day = np.where(np.isnan(day), date.moments[0], day)
    start = day * DAY + clock
    end = start + (end - clock) % DAY
    codes = factorized(column.cells)[1]

    def overlaps(groups: np.ndarray) -> int:
        order = np.lexsort((start, groups))
        return int(((start[order][1:] < end[order][:-1]) & (np.diff(groups[order]) == 0)).sum())

    # Were the column no machine, this share of the overlaps would fall within one of its values.
    together, by_chance = overlaps(np.zeros_like(codes)), ((np.bincount(codes) / codes.size) ** 2).sum()
    return together * by_chance >= _FEWEST_OVERLAPS and overlaps(codes) <= together * by_chance / 10
