"""Whether each entry is a failure, a planned stop, waiting on a neighbour, or no stop at all."""

from collections import Counter
from typing import NamedTuple

import numpy as np

from scenarios.errors import InputError, listed, suggestion
from scenarios.reading.logs.clock.stamps import Indices, factorized
from scenarios.reading.logs.labels.verdicts import (
    FLAG_FIELDS,
    LABEL_FIELDS,
    SILENT,
    USER_RANK,
    Kind,
    Verdict,
    label_key,
    may_be_waiting,
    verdict,
)
from scenarios.reading.logs.table.account import Account
from scenarios.reading.logs.table.entries import Entries
from scenarios.reading.logs.table.options import LogOptions
from scenarios.reading.sheets.cells import Cell, is_blank, quoted, text
from scenarios.reading.sheets.columns import Column


class _Labels(NamedTuple):
    column: Column
    distinct: list[Cell]
    codes: Indices


def kinds(entries: Entries, machines: list[str], options: LogOptions, account: Account) -> Indices:
    columns = [
        _Labels(c, *factorized(entries.of(c))) for c in entries.table.columns if c.field in LABEL_FIELDS
    ]
    if not columns:
        account.reading.append("  No column gives a type or reason, so every stop is taken as a failure")
    named = _named_by_user(options, [label for labels in columns for label in labels.distinct])
    neighbours = set(map(label_key, machines))
    best = np.tile(np.array(SILENT, dtype=np.intp), (len(entries), 1))
    decider = np.zeros(len(entries), np.intp)
    for index, labels in enumerate(columns):
        verdicts = [_verdict(entries, labels.column, label, named, neighbours) for label in labels.distinct]
        own = np.array(verdicts)[labels.codes]
        stronger = own[:, 0] < best[:, 0]
        best[stronger], decider[stronger] = own[stronger], index
    found = best[:, 1]
    for kind in Kind:
        tally: Counter[str] = Counter()
        for index, labels in enumerate(columns):
            tally += _tally(
                labels, labels.codes[(found == kind) & ((decider == index) | (kind == Kind.FAILURE))]
            )
        common = tally.most_common()
        if kind == Kind.FAILURE and (doubtful := [x for x, _ in common[:100] if may_be_waiting(x)]):
            account.warnings.append(
                f"Taken as failures: {listed(doubtful)}. If that is waiting on a neighbour, give --waiting."
            )
        if tally:
            shown = listed([f"{label} ({count})" for label, count in common], 12)
            account.reading.append(f"  Taken as {kind.name.lower()}: {shown}")
    return found


def _verdict(
    entries: Entries, column: Column, label: Cell, named: dict[str, Verdict], machines: set[str]
) -> Verdict:
    found = (named.get(label_key(label)) if named else None) or verdict(label, column.field, machines)
    if found is None:
        message = f'is neither yes nor no. If the column holds labels, give --column "type={column.header}"'
        raise entries.error(column, entries.of(column).index(label), message)
    return found


def _tally(labels: _Labels, codes: Indices) -> Counter[str]:
    prefix = f"{labels.column.header}: " if labels.column.field in FLAG_FIELDS else ""
    tally: Counter[str] = Counter()
    for label, count in zip(labels.distinct, np.bincount(codes).tolist(), strict=False):
        if count and not is_blank(label):
            tally[quoted(prefix + text(label))] += count
    return tally


def _named_by_user(options: LogOptions, labels: list[Cell]) -> dict[str, Verdict]:
    named: dict[str, Verdict] = {}
    for kind in (Kind.PLANNED, Kind.WAITING, Kind.FAILURE):
        flag = kind.name.lower()
        given = getattr(options, flag) or ()
        for label in [given] if isinstance(given, str) else given:
            if label_key(label) not in map(label_key, labels):
                hint = (
                    suggestion(label, map(text, labels[:1000])) if labels else "Give --column reason=HEADER."
                )
                raise InputError(f"--{flag}: no type or reason is {quoted(label)}. {hint}", field=flag)
            named[label_key(label)] = Verdict(USER_RANK, kind)
    return named
