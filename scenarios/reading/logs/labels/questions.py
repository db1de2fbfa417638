"""Labels that must be explained before a log can be read, and those that only raise a doubt."""

from itertools import islice

import numpy as np
from numpy.typing import NDArray

from scenarios.errors import Answer, InputError, Question, listed
from scenarios.reading.logs.clock.stamps import DAY, Floats, Indices
from scenarios.reading.logs.labels.kinds import Kinds, Labels
from scenarios.reading.logs.labels.verdicts import Kind, Rank
from scenarios.reading.logs.table.account import Account
from scenarios.reading.logs.table.fields import LABELS
from scenarios.reading.sheets.cells import is_blank, quoted, text

_MOST_LISTED = 30
_MOST_UNKNOWN_STATES = 6  # With more, the column holds reasons, and most reasons are failures.
_UNKNOWN_SHARE = 0.05  # of the downtime, from which unknown labels are worth a warning
_FEWEST_DAYS = 4  # on which a label must recur to look planned
_SAME_HOUR = 1800.0  # seconds either side
_SAME_LENGTH = 0.3  # either side of the median
_MOST_TIMES_A_DAY = 3  # one for each shift
_MOSTLY = 0.8

_MEANINGS = {
    "failure": "a failure",
    "planned": "a planned stop",
    "waiting": "starved or blocked",
    "running": "running",
}


def _what_is(label: str, lead: str = "What is", running: bool = False) -> Question:
    kinds = [kind for kind in _MEANINGS if running or kind != "running"]
    return Question(f"{lead} {quoted(label)}?", tuple(Answer(_MEANINGS[k], {k: [label]}) for k in kinds))


def refuse_unexplained(found: Kinds, continuous: bool, has_ends: bool) -> None:
    """States and codes are few, and each covers much time: they are asked about, never guessed."""
    columns = [(i, labels) for i, labels in enumerate(found.labels) if labels.column.field in LABELS]
    if continuous and columns and not (found.kind == Kind.RUNNING).any():
        labels = min(columns, key=lambda one: (one[1].column.field != "state", len(one[1].distinct)))[1]
        why = "follow each other without a gap" if has_ends else "have no end or duration"
        lead = (
            f"the rows {why}, so they are states, but nothing in column {labels.column} is known as running."
        )
        other = " If each row is a stop, " + (
            "give --rows stops." if has_ends else "name its end or duration with --column."
        )
        raise _unexplained(lead, _names(labels, labels.codes), other)
    has_failures = ((found.kind == Kind.FAILURE) & (found.rank <= Rank.PART)).any()
    for index, labels in columns:
        decided = found.decider == index
        if unclear := _names(labels, labels.codes[decided & (found.rank == Rank.UNCLEAR)]):
            lead = f"column {labels.column} has types that each plant defines for itself."
            raise _unexplained(lead, unclear, "", running=False)
        if not continuous and labels.column.field != "state":
            continue
        doubtful, unknown = (
            _names(labels, labels.codes[decided & (found.rank == rank)])
            for rank in (Rank.DOUBTFUL, Rank.UNKNOWN)
        )
        codes = (
            [name for name in unknown if name.lstrip("-").isdigit()] if labels.column.field == "state" else []
        )
        if len(codes) > 1 or (codes and has_failures):
            raise _unexplained(
                f"column {labels.column} has codes, and nothing says what they mean.", codes, ""
            )
        asked = doubtful + (unknown if not has_ends and len(unknown) <= _MOST_UNKNOWN_STATES else [])
        if continuous and has_failures and asked:
            raise _unexplained(
                f"column {labels.column} has states that may or may not be failures.", asked, ""
            )


def _names(labels: Labels, codes: Indices) -> list[str]:
    """The most frequent first."""
    counts = np.bincount(codes)
    frequent = (labels.distinct[code] for code in np.argsort(-counts, kind="stable") if counts[code])
    return [text(label) for label in frequent if not is_blank(label)]


def _unexplained(lead: str, names: list[str], other: str, running: bool = True) -> InputError:
    flags = f"{'--running, ' if running else ''}--failure, --waiting or --planned"
    return InputError(
        f"{lead} Say what each is with {flags}: {listed(list(map(quoted, names)), _MOST_LISTED)}.{other}",
        questions=[_what_is(name, running=running) for name in names[:_MOST_LISTED]],
    )


def doubt_failures(
    found: Kinds, names: list[str], reason: Indices, start: Floats | None, downtime: Floats, account: Account
) -> None:
    """`downtime` is each entry's length if it counts as a failure, and else 0. `start` needs times of day."""
    if not (total := downtime.sum()):
        return

    def shares(rows: NDArray[np.bool_]) -> dict[int, float]:
        sums = np.bincount(reason[rows], downtime[rows]) / total
        sums[:1] = 0  # the entries with no label
        order = np.argsort(-sums, kind="stable")[: np.count_nonzero(sums)]
        return dict(zip(order.tolist(), sums[order].tolist(), strict=True))

    def warn(labels: dict[int, float], advice: str) -> None:
        first = [
            f"{quoted(names[code])} ({share:.0%})" for code, share in islice(labels.items(), _MOST_LISTED)
        ]
        shown = listed(first + [""] * (len(labels) - len(first)))
        account.warnings.append(f"Taken as failures: {shown}. {advice}")
        account.doubts += [_what_is(names[code]) for code in list(labels)[:_MOST_LISTED]]

    mend = "Say so with --planned or --waiting, or confirm with --failure."
    unconfirmed = (downtime > 0) & (found.rank > Rank.USER)
    regular = {}
    for code, share in list(shares(unconfirmed).items())[:_MOST_LISTED] if start is not None else ():
        rows = unconfirmed & (reason == code)
        if start is not None and (when := _routine(start[rows], downtime[rows])):
            regular[code] = share
            warn({code: share}, f"It looks planned: {when}. {mend}")
    others = ~np.isin(reason, list(regular))
    if doubtful := shares(others & (found.rank == Rank.DOUBTFUL)):
        warn(doubtful, f"Such stops are often planned, or waits. {mend}")
    unknown = shares(others & (found.rank == Rank.UNKNOWN))
    if sum(unknown.values()) >= _UNKNOWN_SHARE:
        warn(unknown, f"These labels are not known, and some may be planned stops or waits. {mend}")


def _routine(start: Floats, length: Floats) -> str | None:
    """Words for stops that come at the same hours on many days and last about as long; None for others."""
    usual = float(np.median(length))
    days = np.unique(start // DAY).size
    if days < _FEWEST_DAYS or np.mean(np.abs(length - usual) <= _SAME_LENGTH * usual) < _MOSTLY:
        return None
    left = np.sort(start % DAY)
    times: list[float] = []
    while left.size > (1 - _MOSTLY) * start.size:
        round_the_clock = np.append(left, left + DAY)
        reach = np.searchsorted(round_the_clock, left + 2 * _SAME_HOUR, "right") - np.arange(left.size)
        first = int(reach.argmax())
        if reach[first] < _FEWEST_DAYS or len(times) == _MOST_TIMES_A_DAY:
            return None
        times.append(round_the_clock[first + reach[first] // 2] % DAY)
        left = left[(left - left[first]) % DAY > 2 * _SAME_HOUR]
    at = " and ".join(f"{int(time // 3600):02}:{int(time % 3600 // 60):02}" for time in sorted(times))
    return f"about {usual / 60:.3g} min at {at} on {days} days"
