"""What a row is: a stop, a total, or a state."""

from math import prod

import numpy as np

from scenarios.errors import Answer, Question
from scenarios.reading.logs.clock.stamps import DAY, Indices, factorized
from scenarios.reading.logs.columns.claims import OF_ANYTHING
from scenarios.reading.logs.columns.contents import MOSTLY, Contents
from scenarios.reading.logs.columns.draft import Draft
from scenarios.reading.logs.columns.moments import OF_THE_SHIFT
from scenarios.reading.logs.table.fields import FLAGS, GUESSED, LABELS, using

OF_A_PERIOD = ("output", "run_time", "scheduled_time", "planned_downtime", "mean_run_time")

_CLASHES = 6.0  # Stops at random avoid this many expected clashes one time in 400.
_SMALLEST_GRID = 6  # rows
_MOST_STOPS_A_ROW = 300  # typically; a larger 'Count' is one of pieces
_SHORTEST_PERIOD = 900.0  # seconds
_MOST_PERIOD_LENGTHS = 4  # different ones, as months have
_FEWEST_EMPTY, _EMPTY_SHARE = 3, 0.05  # of rows with no downtime, from which a row is no stop


def row_kind(draft: Draft, given: str | None) -> str:
    """Adds to `draft.asked` if the rows are totals with no count, or if a count leaves it open."""
    if given in ("stops", "repeated", "states"):
        return given
    if not draft.has_length:
        return "states"
    why = "--rows says so" if given else _why_totals(draft)
    counts = [n for column in draft.cells_of("stops") for n in column.whole_numbers or ()]
    if "stops" in draft.fields and (why or set(counts) - {1}) and (kind := _with_count(draft, bool(why))):
        return kind
    if why:
        figures = [c for c in [*draft.cells_of("stops"), *draft.free.values()] if c.whole_numbers][:3]
        answers = [using(draft, f"{column} counts the stops", stops=column.index) for column in figures]
        draft.asked[:] = [
            Question(
                f"the rows are totals, not single stops: {why}. Totals with no count of stops give neither MTTR "
                "nor MTTF. Export one row a stop, or add a column with the number of stops.",
                (*answers, Answer("if each row is one stop after all", {"rows": "stops"})),
            )
        ]
    return "totals" if why else "stops"


def _with_count(draft: Draft, are_totals: bool) -> str | None:
    count = draft.get("stops")
    assert count
    if count.forced:
        return "totals"
    typical = np.median(draft.contents[count.index].whole_numbers or [0])
    if count.rank == OF_ANYTHING and (typical > _MOST_STOPS_A_ROW or _has_ids(draft)):
        return None
    if are_totals or (not _has_clock(draft) and count.rank != OF_ANYTHING):
        return "totals"
    if "end" in draft.fields and _has_clock(draft):
        return None
    answers = (
        using(draft, "it counts stops", stops=count.index),
        using(draft, "it counts something else", stops=None),
    )
    draft.asked.append(
        Question(f"column {count} may count the stops that each row is a summary of.", answers)
    )
    return "totals"


def _has_clock(draft: Draft) -> bool:
    return "hour" in draft.fields or any(
        column.part != "date" for column in draft.cells_of("start", "start_date")
    )


def _has_ids(draft: Draft) -> bool:
    column = draft.get("id")
    return column is not None and column.rank < 2


def _why_totals(draft: Draft) -> str | None:
    if "mean_duration" in draft.fields and not draft.fields & {"duration", "end"}:
        return f"column {draft.get('mean_duration')} is a mean"
    if "duration" not in draft.fields or _has_ids(draft):
        return None
    periodic = next(iter(draft.cells_of(*OF_A_PERIOD)), None)
    keys = draft.cells_of(
        "machine", "line", "period", "start", "start_date", "year", "month", "day", "hour", "minute"
    )
    if _has_clock(draft):
        return _why_periods(draft, periodic) if _repeats(keys + draft.cells_of(*LABELS)) == 0 else None
    rows = len(draft.cells_of("duration")[0].cells)
    is_dated = bool(draft.fields & {"start", "start_date", "day"})
    for key in (keys, keys + draft.cells_of(*LABELS, *FLAGS)):
        if not key or rows < 2 or _repeats(key) > (rows // 50 if key is keys else 0):
            continue
        sizes = [_size(column) for column in key]
        clashes = rows * (rows - 1) / 2 * prod(map(_chance_alike, key, sizes))
        is_grid = rows >= max(_SMALLEST_GRID, MOSTLY * prod(sizes))
        one_for_each_machine = bool(draft.cells_of("machine")) and not _repeats(draft.cells_of("machine"))
        is_summed = draft.cells_of("duration")[0].wording.has("total")
        says_so = periodic or is_summed or (one_for_each_machine and "end_date" in draft.fields)
        if clashes >= _CLASHES or is_grid or (says_so and (key is keys or not is_dated)) or not is_dated:
            varying = [column.header for column in key if len(column.values) > 1] or [key[0].header]
            return f"there is just one for each {' and '.join(repr(header) for header in varying)}"
    return None


def _why_periods(draft: Draft, periodic: Contents | None) -> str | None:
    """Rows with times of day are totals if those are the bounds of shifts or hours, with downtime inside."""
    start, duration = draft.get("start"), draft.cells_of("duration")[0]
    if start is None:
        return None
    if start.rank == OF_THE_SHIFT:
        return (
            None
            if _repeats(draft.cells_of("machine", "line", "start", "start_date"))
            else f"column {start} is that of a period"
        )
    machines = draft.cells_of("machine")
    if machines and not _repeats(machines) and len(duration.cells) > 1 and duration.wording.has("total"):
        return f"there is just one for each {machines[0].header!r}"
    clock = draft.contents[start.index].moments[1]
    known = ~np.isnan(clock)
    if known.sum() < _SMALLEST_GRID or (clock[known] % _SHORTEST_PERIOD).any():
        return None
    if (end := draft.get("end")) and end.rank != GUESSED:
        end_clock = draft.contents[end.index].moments[1]
        spans = np.round(((end_clock - clock) % DAY)[known] / 60)
        if len(set(spans[~np.isnan(spans)])) <= _MOST_PERIOD_LENGTHS < len(duration.values):
            return f"columns {start} and {end} bound periods, within which {duration} varies"
        return None
    together = _repeats(draft.cells_of("start", "start_date")) >= MOSTLY * known.sum() / 2
    if together and not draft.fields & {*LABELS, *FLAGS}:
        return f"column {start} has only round times, which the machines share"
    empty = sum(count for value, count in duration.values.items() if not value.strip("0.,:"))
    if periodic or empty >= max(_FEWEST_EMPTY, _EMPTY_SHARE * known.sum()):
        sign = f"{periodic} is of a period" if periodic else "some rows have no downtime"
        return f"column {start} has only round times, and {sign}"
    return None


def _codes(key: list[Contents]) -> Indices:
    return factorized(list(zip(*(column.cells for column in key), strict=True)))[1]


def _repeats(key: list[Contents]) -> int:
    codes = _codes(key)
    return int(codes.size - codes.max(initial=-1) - 1)


def _size(column: Contents) -> float:
    """How many values it could have had: for dates, all from the first to the last at their usual step."""
    days = np.unique(column.moments[0]) if column.part == "date" else np.empty(0)
    steps = np.diff(days[~np.isnan(days)])
    if not steps.size:
        return max(1, len(set(column.cells)))
    usual = np.median(steps)
    is_regular = np.mean(np.abs(steps - usual) <= usual / 10) >= 2 / 3  # weekends and short months aside
    return steps.size + 1 if is_regular else steps.sum() + 1


def _chance_alike(column: Contents, size: float) -> float:
    """That two rows taken at random have the same value."""
    counts = np.bincount(_codes([column]))
    rows = counts.sum()
    return max(1 / size, float((counts * (counts - 1)).sum() / (rows * (rows - 1))))
