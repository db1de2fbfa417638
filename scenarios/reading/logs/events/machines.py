"""Which machine each entry of a log belongs to."""

from collections import Counter
from typing import NamedTuple

import numpy as np

from scenarios import limits
from scenarios.errors import InputError
from scenarios.reading.logs.clock.stamps import Indices
from scenarios.reading.logs.table.entries import Entries
from scenarios.reading.sheets.cells import is_blank, name_key, text

UNNAMED = "All stops"


class Owner(NamedTuple):
    """`machine` is empty if the log names none; `line` likewise. `name` is unique in the log."""

    name: str
    line: str
    machine: str


def owners(entries: Entries) -> tuple[list[Owner], Indices, Indices]:
    """The owners in order of name, each entry's owner, and each entry's line.

    Where other entries name a machine, one that names none has the owner -1. One that names no line has the
    line -1, unless the log has only one.
    """
    lines, line = _names(entries, "line")
    machines, machine = _names(entries, "machine")
    if len(lines) == 1:
        line[:] = 0
    known = machine >= 0 if machines else np.ones(len(entries), bool)
    pairs, codes = np.unique(((machine + 1) * (len(lines) + 1) + line + 1)[known], return_inverse=True)
    if len(pairs) > limits.MAX_LOG_MACHINES:
        raise InputError(
            f"there are more machines than the limit of {limits.MAX_LOG_MACHINES:,}. "
            "Name the right column with --column machine=HEADER."
        )
    lines, machines = ["", *lines], ["", *machines]
    named = [(lines[pair % len(lines)], machines[pair // len(lines)]) for pair in pairs.tolist()]
    uses = Counter(name for _, name in named)
    found = [
        Owner(f"{on} / {name}" if name and on and uses[name] > 1 else name or on or UNNAMED, on, name)
        for on, name in named
    ]
    owner = np.full(len(entries), -1)
    owner[known] = codes
    return found, owner, line


def _names(entries: Entries, field: str) -> tuple[list[str], Indices]:
    """Spellings that differ only in case, spacing or a full stop are one name, shown in the most common of them."""
    column = entries.table.get(field)
    if column is None:
        return [], np.full(len(entries), -1)
    spellings, codes = entries.coded(column)
    keys = ["" if is_blank(spelling) else name_key(spelling).rstrip(".,;") for spelling in spellings]
    shown: dict[str, str] = {}
    for code in np.argsort(-np.bincount(codes), kind="stable").tolist():
        if keys[code]:
            shown.setdefault(keys[code], text(spellings[code])[: limits.MAX_NAME_LENGTH])
    position = {key: index for index, key in enumerate(sorted(shown))}
    return [shown[key] for key in position], np.array([position.get(key, -1) for key in keys])[codes]
