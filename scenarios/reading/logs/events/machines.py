"""Which machine each entry of a log belongs to."""

from collections import Counter
from typing import NamedTuple

import numpy as np

from scenarios import limits
from scenarios.errors import InputError
from scenarios.reading.guesses import NOTICEABLE, undecided
from scenarios.reading.logs.clock.periods import Periods
from scenarios.reading.logs.columns.machine_columns import full_of_machines, possible_machines
from scenarios.reading.logs.table.entries import Entries
from scenarios.reading.sheets.cells import is_blank, name_key, text
from scenarios.reading.sheets.dates.stamps import Indices
from scenarios.reading.sheets.matching import may_hold

UNNAMED = "All stops"

# Chance would leave this many overlaps within the values of a column, before their absence tells:
_ENOUGH_TO_ASK = 1.0
_ENOUGH_TO_USE = 3.0
_SLIPS = 0.1  # of those, which may remain
_MOST_OFFERED = 4


class Owner(NamedTuple):
    """`machine` is empty if the log names none; `line` likewise. `name` is unique in the log."""

    name: str
    line: str
    machine: str


class Owners(NamedTuple):
    """The owners in order of name, and each entry's position among them and among the `lines`.

    Where other entries name a machine, one that names none has the owner -1. One that names no line has the
    line -1, unless the log has only one.
    """

    all: list[Owner]
    owner: Indices
    lines: list[str]
    line: Indices


def owners(entries: Entries, periods: Periods | None) -> Owners:
    """Find the owners. The `periods` of the entries, if they have times of day, may show which column names them."""
    table = entries.table
    found = _as_named(entries)
    spare = [column for column in possible_machines(table) if column.index in entries.cells]
    for column in spare:
        if periods is None:
            break
        explained, by_chance = _overlaps_explained(periods, found.owner, entries.coded(column)[1])
        if table.lacks("machine") and by_chance >= _ENOUGH_TO_USE and column.index not in table.aside:
            table.give(column, "machine", note="as the stops of each never overlap")
            return _as_named(entries)
        is_many = by_chance >= _ENOUGH_TO_ASK and explained > NOTICEABLE * len(entries)
        if is_many and "machine" in table.fields and "line" not in table.requested - table.fields:
            why = f": it explains {explained} overlaps between the stops of one machine"
            field = "machine"
            if table.lacks("line"):
                field = "line"
            table.guesses.append(may_hold(table, column, [field], why))
    offered = [column for column in spare if column.holds == "texts" or column.wording.has("machine")]
    offered = [column for column in offered if column.index not in table.aside]
    offered = (offered or full_of_machines(table))[:_MOST_OFFERED]
    if offered and table.lacks("machine"):  # Machines are never pooled while a column could name them.
        answers = [table.using(f"The machine is in {column}", machine=column.index) for column in offered]
        answers.append(table.using("To take all stops together", machine=None))
        table.guesses.append(
            undecided(f"Column {' or '.join(map(str, offered))} could name the machine.", *answers)
        )
    return found


def _overlaps_explained(periods: Periods, owner: Indices, codes: Indices) -> tuple[int, float]:
    """Stops of different machines overlap now and then, but those of one machine never do.

    Return how many overlaps vanish if the owners are split by `codes`, and how many chance would have left. Both
    are 0 unless next to all vanish.
    """

    def overlaps(groups: Indices) -> int:
        order = np.lexsort((periods.start, groups))
        start = periods.start[order]
        end = periods.end[order]
        is_repeat = (np.diff(start) == 0) & (np.diff(end) == 0)
        return int(((start[1:] < end[:-1]) & (np.diff(groups[order]) == 0) & ~is_repeat).sum())

    pooled = overlaps(owner)
    by_chance = float(pooled * ((np.bincount(codes) / codes.size) ** 2).sum())
    if not pooled or (left := overlaps(owner * (codes.max() + 1) + codes)) > _SLIPS * by_chance:
        return 0, 0.0
    return pooled - left, by_chance


def _as_named(entries: Entries) -> Owners:
    lines, line = _names(entries, "line")
    machines, machine = _names(entries, "machine")
    if len(lines) == 1:
        line[:] = 0
    known = (machine >= 0) | (not machines)
    width = len(lines) + 1
    pairs, codes = np.unique(((machine + 1) * width + line + 1)[known], return_inverse=True)
    if len(pairs) > limits.MAX_LOG_MACHINES:
        raise InputError(
            f"there are more machines than the limit of {limits.MAX_LOG_MACHINES:,}. "
            "Name the right column with --column machine=HEADER."
        )
    named = [(["", *lines][pair % width], ["", *machines][pair // width]) for pair in pairs.tolist()]
    uses = Counter(name for _, name in named)
    found = []
    for on, name in named:
        if name and on and uses[name] > 1:
            found.append(Owner(f"{on} / {name}", on, name))
        else:
            found.append(Owner(name or on or UNNAMED, on, name))
    owner = np.full(len(entries), -1)
    owner[known] = codes
    return Owners(found, owner, lines, line)


def _names(entries: Entries, field: str) -> tuple[list[str], Indices]:
    """Spellings that differ only in case, spacing or a full stop are one name, shown in the most common of them."""
    column = entries.table.get(field)
    if column is None:
        return [], np.full(len(entries), -1)
    spellings, codes = entries.coded(column)
    keys = list(map(name_key, spellings))
    shown: dict[str, str] = {}
    for code in np.argsort(-np.bincount(codes), kind="stable").tolist():
        if keys[code] and not is_blank(spellings[code]):
            shown.setdefault(keys[code], text(spellings[code])[: limits.MAX_NAME_LENGTH])
    position = {key: index for index, key in enumerate(sorted(shown))}
    return [shown[key] for key in position], np.array([position.get(key, -1) for key in keys])[codes]
