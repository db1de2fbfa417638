"""The labels of a log with the kind that each was given, for the reading and for lists to choose from."""

from collections import Counter
from typing import NamedTuple

import numpy as np

from scenarios.errors import listed
from scenarios.reading.logs.labels.kinds import Kinds
from scenarios.reading.logs.labels.verdicts import Kind, Rank
from scenarios.reading.logs.table.account import Account, Label
from scenarios.reading.logs.table.fields import LABELS
from scenarios.reading.sheets.cells import is_blank, quoted
from scenarios.reading.sheets.dates.stamps import Floats

_IN_THE_READING = 12
_IN_A_LIST = 300


def list_labels(found: Kinds, time: Floats, account: Account) -> None:
    """List the most frequent labels of each column. `time` is each entry's length, or 0 if it does not count."""
    downtime = np.where(found.kind == Kind.FAILURE, time, 0)
    account.labels = []
    for labels in found.columns:
        size = len(labels.distinct)
        pairs = labels.codes * len(Kind) + found.kind
        by_kind = np.bincount(pairs, minlength=size * len(Kind)).reshape(size, -1)
        rows = by_kind.sum(axis=1)
        shares = np.bincount(labels.codes, downtime, size) / (downtime.sum() or 1.0)
        for code in np.argsort(-rows, kind="stable")[:_IN_A_LIST].tolist():
            if labels.column.field in LABELS and not is_blank(labels.distinct[code]):
                label = Label(
                    text=labels.written(code),
                    name=labels.names.get(code),
                    column=labels.column.header,
                    kind=Kind(by_kind[code].argmax()).name.lower(),
                    known=labels.verdicts[code, 0] not in (Rank.UNCLEAR, Rank.DOUBTFUL, Rank.UNKNOWN),
                    rows=int(rows[code]),
                    share=float(shares[code]),
                )
                account.labels.append(label)


class LabelTally(NamedTuple):
    """The rows that one label gave one kind, and their seconds."""

    label: str
    kind: Kind
    rows: int
    time: float


def tally(found: Kinds, time: Floats, account: Account) -> list[LabelTally]:
    """Return the failures by their reasons and the rest by the labels that decided, and add them to the reading."""
    if not found.columns:
        account.reading.append("  No column gives a type or reason, so every stop is taken as a failure")
    failed = found.kind == Kind.FAILURE
    parts = [(Kind.FAILURE, failed & (time > 0), found.reasons.codes, found.reasons.shown)]
    for index, labels in enumerate(found.columns):
        decided = found.decider == index
        parts += [
            (kind, decided & (found.kind == kind), labels.codes, labels.shown) for kind in list(Kind)[1:]
        ]
    tallies = []
    distinct: Counter[Kind] = Counter()
    for kind, rows, codes, shown in parts:
        counts = np.bincount(codes[rows])
        times = np.bincount(codes[rows], time[rows])
        distinct[kind] += int(np.count_nonzero(counts))
        for code in np.lexsort((-counts, -times))[: min(np.count_nonzero(counts), _IN_A_LIST)].tolist():
            tallies.append(LabelTally(shown(code), kind, int(counts[code]), float(times[code])))
    tallies.sort(key=lambda one: -one.time)
    for kind in Kind:
        own = [one for one in tallies if one.kind == kind][:_IN_THE_READING]
        if kind == Kind.FAILURE and found.columns:
            shares = [
                f"{quoted(one.label or 'no reason')} ({one.time / time[failed].sum():.0%})" for one in own
            ]
            account.reading.append(
                f"  Taken as failure: {listed(shares, len(own), distinct[kind])} of the downtime"
            )
        elif kind != Kind.FAILURE and own:
            counted = [f"{quoted(one.label)} ({one.rows})" for one in own]
            account.reading.append(f"  Taken as {kind.words}: {listed(counted, len(own), distinct[kind])}")
    return [one for one in tallies[:_IN_A_LIST] if one.time]
