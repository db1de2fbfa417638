"""The column that names the machines. They are never pooled while a column could name them."""

import numpy as np

from scenarios.errors import Question
from scenarios.reading.logs.clock.stamps import DAY, Indices, factorized
from scenarios.reading.logs.columns.claims import LOOSELY_A_MACHINE
from scenarios.reading.logs.columns.contents import HALF, MOSTLY, Contents
from scenarios.reading.logs.columns.draft import Draft
from scenarios.reading.logs.columns.label_columns import known_kinds
from scenarios.reading.logs.labels.verdicts import Kind
from scenarios.reading.logs.table.fields import GUESSED, using

_MOST_STATES = 30
_SHORT_LOG = 30  # rows, in which names need not recur
_MOST_OFFERED = 4
_FEWEST_OVERLAPS = 3  # that chance would put within one value of a column, before their absence tells


def give_states_by_machine(draft: Draft) -> None:
    """A historian's export: one time stamp a row, and a column of states for each machine."""
    if draft.has_length or not draft.lacks("machine_state") or draft.settled & {"machine", "state"}:
        return
    moments = list(zip(*(column.cells for column in draft.cells_of("start", "start_date")), strict=True))
    if not moments or len(set(moments)) < MOSTLY * len(moments):
        return
    columns = [*draft.free.values(), *draft.cells_of("machine", "state", "running")]
    states = [column for column in columns if _holds_states_of_one_machine(column)]
    if len(states) > 1 and all(column in states for column in draft.cells_of("machine")):
        draft.columns = [column for column in draft.columns if draft.contents[column.index] not in states]
        for column in sorted(states, key=lambda column: column.index):
            draft.give(column, "machine_state", GUESSED)


def _holds_states_of_one_machine(column: Contents) -> bool:
    if len(column.values) > _MOST_STATES or (column.wording.only("state") and column.header.isalpha()):
        return False
    coded = bool(column.whole_numbers) or column.is_flag
    return bool(known_kinds(column, True)[Kind.RUNNING]) or (coded and column.header_names_a_machine)


def give_machine(draft: Draft, runners_up: list[Contents]) -> None:
    """`runners_up` have a machine's header too, but a less likely one than the column that has the field."""
    if "machine" in draft.settled or "machine_state" in draft.fields:
        return
    options = [
        column for column in [*runners_up, *draft.free.values()] if _could_name_machines(column, draft)
    ]
    likely = [column for column in options if column in runners_up or column.share_naming("machines") >= HALF]
    if chosen := draft.get("machine"):
        own = draft.contents[chosen.index]
        finer = [column for column in likely if _splits(column, own)]
        is_loose = chosen.rank >= LOOSELY_A_MACHINE and own.share_naming("machines") < HALF
        if not likely or not (is_loose or len(own.values) < 2):
            for column in finer[:1]:
                text = f"Column {column} tells more machines apart than {own}, which was used."
                draft.doubts.append(Question(text, (using(draft, "to use it", machine=column.index),)))
            if is_loose and own.wording.has_unknown and not finer:
                text = f"Column {own} was taken to name the machines."
                draft.doubts.append(Question(text, (using(draft, "to confirm it", machine=own.index),)))
            return
        draft.drop("machine")
        likely = finer or [own, *likely]
    likely = likely or [column for column in options if _keeps_stops_apart(column, draft)]
    likely = [column for i, column in enumerate(likely) if not any(_is_alias(column, c) for c in likely[:i])]
    if len(likely) == 1:
        draft.give(likely[0], "machine", 0 if likely[0] in runners_up else GUESSED)
    elif offered := likely or options or _full_of_machines(draft):
        draft.ask_which("machine", offered[:_MOST_OFFERED], "the machine", "to take all stops together")


def _full_of_machines(draft: Draft) -> list[Contents]:
    """A line's log may name the machine that stopped it under 'Cause' or 'Item'."""
    columns = (
        c for c in draft.contents.values() if c.index not in draft.taken and c not in draft.cells_of("line")
    )
    named = (
        c for c in columns if len(c.values) > 1 and c.is_category and c.share_naming("machines") >= MOSTLY
    )
    return [column for column in named if known_kinds(column).total() < HALF * column.values.total()]


def _could_name_machines(column: Contents, draft: Draft) -> bool:
    if len(column.values) < 2 or column.is_flag or column.values.total() < MOSTLY * len(column.cells):
        return False
    if column.wording.has("machine") or column.share_naming("machines") >= MOSTLY:
        is_dated = bool(draft.fields & {"start", "start_date"})
        return column.is_category or not is_dated or len(column.cells) < _SHORT_LOG
    is_name = column.holds == "text" or (bool(column.whole_numbers) and _keeps_stops_apart(column, draft))
    return is_name and column.is_category and column.share_naming("shifts") < HALF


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

    def overlaps(groups: Indices) -> int:
        order = np.lexsort((start, groups))
        return int(((start[order][1:] < end[order][:-1]) & (np.diff(groups[order]) == 0)).sum())

    # Were the column no machine, this many of the overlaps would fall within one of its values.
    by_chance = overlaps(np.zeros_like(codes)) * ((np.bincount(codes) / codes.size) ** 2).sum()
    return bool(by_chance >= _FEWEST_OVERLAPS and overlaps(codes) <= by_chance / 10)
