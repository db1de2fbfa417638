"""The labels of a log with the kind that each was given, for the reading and for lists to choose from."""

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
        by_kind = np.bincount(labels.codes * len(Kind) + found.kind, minlength=size * len(Kind)).reshape(
            size, -1
        )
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


def time_by_reason(found: Kinds, time: Floats) -> list[tuple[str, Kind, int, float]]:
    """Return the rows and the time of each reason and kind, the longest first."""
    pairs = found.reasons.codes * len(Kind) + found.kind
    rows = np.bincount(pairs, time > 0)
    times = np.bincount(pairs, time)
    longest = np.argsort(-times, kind="stable")[: min(np.count_nonzero(times), _IN_A_LIST)].tolist()
    return [
        (found.reasons.shown(p // len(Kind)), Kind(p % len(Kind)), int(rows[p]), times[p]) for p in longest
    ]


def tell_kinds(found: Kinds, time: Floats, account: Account) -> None:
    """Add to the reading the failures by their reasons, and the rest by the labels that decided."""
    if not found.columns:
        account.reading.append("  No column gives a type or reason, so every stop is taken as a failure")
        return
    downtime = np.bincount(found.reasons.codes, np.where(found.kind == Kind.FAILURE, time, 0))
    order = np.argsort(-downtime, kind="stable")[: np.count_nonzero(downtime)]
    shown = []
    for code in order[:_IN_THE_READING]:
        shown.append(
            f"{quoted(found.reasons.shown(code) or 'no reason')} ({downtime[code] / downtime.sum():.0%})"
        )
    if shown:
        account.reading.append(
            f"  Taken as failure: {listed(shown, _IN_THE_READING, order.size)} of the downtime"
        )
    for kind in list(Kind)[1:]:
        tally = []
        for index, labels in enumerate(found.columns):
            counts = np.bincount(labels.codes[(found.kind == kind) & (found.decider == index)])
            tally += [(int(counts[code]), labels, code) for code in np.flatnonzero(counts).tolist()]
        tally.sort(key=lambda one: -one[0])
        shown = [f"{quoted(labels.shown(code))} ({count})" for count, labels, code in tally[:_IN_THE_READING]]
        if shown:
            account.reading.append(f"  Taken as {kind.words}: {listed(shown, _IN_THE_READING, len(tally))}")
