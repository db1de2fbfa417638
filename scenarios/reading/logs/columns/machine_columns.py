"""The columns that name machines by their cells, or that each hold the states of one."""

from scenarios.reading.logs.columns.label_columns import (
    BY_CELLS,
    HALF,
    is_alias,
    known_kinds,
    names,
    share_naming,
)
from scenarios.reading.logs.labels.verdicts import Kind
from scenarios.reading.logs.table.fields import LABELS, LENGTH_GIVERS, LOOSELY_A_MACHINE
from scenarios.reading.sheets.columns import Match
from scenarios.reading.sheets.contents import MOSTLY, Contents
from scenarios.reading.sheets.matching import may_hold

_MOST_STATES = 30  # of one machine
_SHORT_LOG = 30  # rows, in which names need not recur


def give_states_by_machine(match: Match) -> None:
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
    if known_kinds(column, continuous=True)[Kind.RUNNING]:
        return True
    return (column.is_whole or column.is_yes_no) and names(column.header, "machines")


def give_machine(match: Match) -> None:
    """Give the field to a column full of machines' names, where no header plainly has it."""
    if "machine" in match.requested or "machine_state" in match.fields:
        return
    possible = [column for column in possible_machines(match) if column.index not in match.aside]
    named = [column for column in possible if share_naming(column, "machines") >= HALF]
    chosen = match.get("machine")
    if chosen is None:
        named = named or [column for column in possible if names(column.header, "machines")]
        if named and all(is_alias(column, named[0]) for column in named):
            match.give(named[0], "machine", note=BY_CELLS)
        return
    own = match.contents[chosen.index]
    finer = [c for c in possible if (c in named or c.wording.has("machine")) and _splits(c, own)]
    if share_naming(own, "machines") >= HALF and len(own.values) > 1:
        chosen.rank = min(chosen.rank, LOOSELY_A_MACHINE)
    elif (chosen.rank >= LOOSELY_A_MACHINE or len(own.values) == 1) and (finer or named):
        match.columns.remove(chosen)
        own, *finer = finer or named
        match.give(own, "machine", note=BY_CELLS)
    for column in finer[:1]:
        if not is_alias(column, own):
            match.guesses.append(
                may_hold(match, column, ["machine"], f": it tells them apart otherwise than {own}")
            )


def possible_machines(match: Match) -> list[Contents]:
    """Return the spare columns that could name machines or lines: full ones, with a few values that recur."""
    is_dated = bool(match.fields & {"start", "start_date"})
    found = []
    for column in match.spare:
        if len(column.values) < 2 or column.values.total() < MOSTLY * len(column.cells) or column.is_yes_no:
            continue
        is_named = column.wording.has("machine") or share_naming(column, "machines") >= MOSTLY
        need_not_recur = is_named and (not is_dated or len(column.cells) < _SHORT_LOG)
        is_name = column.is_whole or (column.holds == "texts" and not column.wording.has("comment"))
        if is_name and (column.is_recurring or need_not_recur) and share_naming(column, "shifts") < HALF:
            found.append(column)
    return found


def full_of_machines(match: Match) -> list[Contents]:
    """Return the columns of labels that name machines, as 'Caused by' does in the log of a line."""
    varied = [
        column for column in match.contents_of(*LABELS) if len(column.values) > 1 and column.is_recurring
    ]
    named = [column for column in varied if share_naming(column, "machines") >= MOSTLY]
    return [column for column in named if known_kinds(column).total() < HALF * column.values.total()]


def _splits(finer: Contents, coarser: Contents) -> bool:
    pairs = {(a, b) for a, b in zip(finer.cells, coarser.cells, strict=True) if a != ""}
    return len(pairs) == len({a for a, _ in pairs}) > len({b for _, b in pairs})
