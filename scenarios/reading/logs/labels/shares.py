"""The labels of a log with the kind that each was given, for the reading and for lists to choose from."""

import numpy as np

from scenarios.errors import listed
from scenarios.reading.logs.clock.stamps import Floats, Indices
from scenarios.reading.logs.labels.kinds import Kinds
from scenarios.reading.logs.labels.verdicts import Kind, Rank
from scenarios.reading.logs.table.account import Account, Label
from scenarios.reading.logs.table.fields import LABELS
from scenarios.reading.sheets.cells import is_blank, quoted

_IN_THE_READING = 12
_IN_A_LIST = 300  # of one column, the most frequent


def list_labels(found: Kinds, downtime: Floats, account: Account) -> None:
    """`downtime` is each entry's length if it counts as a failure, and else 0."""
    account.labels = []
    total = downtime.sum() or 1.0
    for labels in (labels for labels in found.labels if labels.column.field in LABELS):
        size = len(labels.distinct)
        by_kind = np.bincount(labels.codes * len(Kind) + found.kind, minlength=size * len(Kind)).reshape(
            size, -1
        )
        rows, shares = by_kind.sum(axis=1), np.bincount(labels.codes, downtime, size) / total
        for code in np.argsort(-rows, kind="stable")[:_IN_A_LIST].tolist():
            if not is_blank(labels.distinct[code]):
                kind = Kind(by_kind[code].argmax()).name.lower()
                known = labels.verdicts[code, 0] not in (Rank.UNCLEAR, Rank.DOUBTFUL, Rank.UNKNOWN)
                label = Label(
                    labels.shown(code),
                    labels.column.header,
                    kind,
                    known,
                    int(rows[code]),
                    float(shares[code]),
                )
                account.labels.append(label)


def tell_kinds(found: Kinds, names: list[str], reason: Indices, downtime: Floats, account: Account) -> None:
    """Failures by their reasons; the rest by the labels that decided."""
    if not found.labels:
        account.reading.append("  No column gives a type or reason, so every stop is taken as a failure")
        return
    if total := downtime.sum():
        shares = np.bincount(reason, downtime) / total
        order = np.argsort(-shares, kind="stable")[: np.count_nonzero(shares)]
        shown = [
            f"{quoted(names[c]) if c else 'no reason'} ({shares[c]:.0%})" for c in order[:_IN_THE_READING]
        ]
        account.reading.append(f"  Taken as failure: {_with_rest(shown, order.size)} of the downtime")
    for kind in list(Kind)[1:]:
        tally = []
        for index, labels in enumerate(found.labels):
            counts = np.bincount(labels.codes[(found.kind == kind) & (found.decider == index)])
            tally += [(int(counts[code]), labels, code) for code in np.flatnonzero(counts).tolist()]
        tally.sort(key=lambda one: -one[0])
        shown = [f"{quoted(labels.shown(code))} ({count})" for count, labels, code in tally[:_IN_THE_READING]]
        if shown:
            account.reading.append(
                f"  Taken as {kind.name.lower().replace('_', ' ')}: {_with_rest(shown, len(tally))}"
            )


def _with_rest(shown: list[str], count: int) -> str:
    return listed(shown + [""] * (count - len(shown)), _IN_THE_READING)
