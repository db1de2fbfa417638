"""What a row is: a stop, a total, or a state."""

from math import prod

import numpy as np

from scenarios.errors import Answer, Question
from scenarios.reading.guesses import Guess, refusal, undecided
from scenarios.reading.logs.table.fields import (
    FLAGS,
    LABELS,
    LENGTH_GIVERS,
    NUMBERING,
    OF_ANYTHING,
    OF_THE_SHIFT,
    PARTS,
)
from scenarios.reading.sheets.columns import Match
from scenarios.reading.sheets.contents import MOSTLY, Contents
from scenarios.reading.sheets.dates.stamps import DAY, Indices, factorized
from scenarios.reading.sheets.matching import may_hold
from scenarios.reading.sheets.vocabulary import LOOSE

_OF_A_PERIOD = ("output", "run_time", "scheduled_time", "planned_downtime", "mean_run_time")
_CLASHES = 6.0  # Stops at random avoid this many expected clashes one time in 400.
_SMALLEST_GRID = 6  # rows
_SLIPS = 50  # One row in this many may be entered twice.
_MOST_STOPS_A_ROW = 300  # typically; a larger 'Count' is one of pieces
_SHORTEST_PERIOD = 900.0  # seconds
_MOST_PERIOD_LENGTHS = 4  # different ones, as months have
_FEWEST_EMPTY = 3  # rows with no downtime, from which a row is no stop
_EMPTY_SHARE = 0.05  # likewise, as a share of the rows
_MOST_OFFERED = 3


def row_kind(match: Match, given: str | None) -> str:
    """Return what the rows are. A count that leaves this open adds a guess."""
    if given is not None:
        return given
    if match.fields.isdisjoint(LENGTH_GIVERS):
        return "states"
    count = match.get("stops")
    are_totals = _why_totals(match) is not None
    if count is None and are_totals:
        return "totals"
    if count is None:
        return "stops"
    counts = match.contents[count.index].whole_numbers
    is_of_pieces = count.rank == OF_ANYTHING and (
        np.median(counts or [0]) > _MOST_STOPS_A_ROW or _has_ids(match)
    )
    if is_of_pieces or not (are_totals or set(counts) - {1}):
        match.drop("stops")
        return row_kind(match, None)
    if count.forced or are_totals or (not has_clock(match) and count.rank != OF_ANYTHING):
        return "totals"
    question = f"Column {count} may count the stops that each row is a summary of."
    counts_stops = match.using("It counts stops", stops=count.index)
    counts_others = match.using("It counts something else", stops=None)
    if "end" not in match.fields or not has_clock(match):
        match.guesses.append(undecided(question, counts_others, counts_stops))
        return "totals"
    if "duration" in match.fields and count.rank != OF_ANYTHING:
        match.guesses.append(
            Guess(question, "Each row was taken as one stop.", [counts_stops], counts_others)
        )
    return "stops"


def keep_what_is_needed(match: Match, kind: str) -> None:
    """Drop the columns that rows of this kind have no use for. Refuse totals that have no count."""
    if kind != "totals":
        match.drop(*_OF_A_PERIOD, "period", "stops", "mean_duration")
        numbers = match.get("id")
        if numbers and not numbers.forced and not _repeats(match.contents_of("id")):
            match.drop("id")
    elif "stops" in match.fields:
        match.drop("output", "id")
        duration = match.get("duration")
        if duration and duration.rank == LOOSE and "mean_duration" in match.fields:
            match.columns.remove(duration)
            match.guesses.append(
                may_hold(match, match.contents[duration.index], ["mean_duration", "duration"])
            )
    else:
        figures = [column for column in match.ignored if column.is_whole][:_MOST_OFFERED]
        answers = [match.using(f"Column {column} counts the stops", stops=column.index) for column in figures]
        text = (
            f"the rows are totals, not single stops: {_why_totals(match) or '--rows says so'}. Totals with no count "
            "of stops give neither MTTR nor MTTF. Export one row a stop, or add a column with the number of stops."
        )
        raise refusal(
            Question(text, (*answers, Answer("If each row is one stop after all", {"rows": "stops"})))
        )


def has_clock(match: Match) -> bool:
    return "hour" in match.fields or any(
        c.values and c.part != "dates" for c in match.contents_of("start", "start_date")
    )


def _has_ids(match: Match) -> bool:
    column = match.get("id")
    return column is not None and column.rank < NUMBERING


def _why_totals(match: Match) -> str | None:
    if "mean_duration" in match.fields and not match.fields & {"duration", "end"}:
        return f"column {match.get('mean_duration')} is a mean"
    if "duration" not in match.fields or "kind" in match.fields or _has_ids(match):
        return None
    keys = match.contents_of("machine", "line", "period", "start", "start_date", *PARTS)
    if has_clock(match) and _repeats(keys + match.contents_of(*LABELS)):
        return None
    if has_clock(match):
        return _why_periods(match)
    rows = len(match.contents[0].cells)
    machines = match.contents_of("machine")
    says_so = (
        bool(match.contents_of(*_OF_A_PERIOD))
        or match.contents_of("duration")[0].wording.has("total")
        or (bool(machines) and not _repeats(machines) and "end_date" in match.fields)
    )
    is_dated = bool(match.fields & {"start", "start_date", "day"})
    for key, slips in ((keys, rows // _SLIPS), (keys + match.contents_of(*LABELS, *FLAGS), 0)):
        is_unique = key and rows > 1 and _repeats(key) <= slips
        if is_unique and (not is_dated or _is_grid(key) or (says_so and key is keys)):
            varying = [column.header for column in key if len(column.values) > 1] or [key[0].header]
            return f"there is just one for each {' and '.join(map(repr, varying))}"
    return None


def _is_grid(key: list[Contents]) -> bool:
    """Whether rows that never share their key would hardly do so by chance."""
    rows = len(key[0].cells)
    sizes = [_size(column) for column in key]
    clashes = rows * (rows - 1) / 2 * prod(map(_chance_alike, key, sizes))
    return clashes >= _CLASHES or rows >= max(_SMALLEST_GRID, MOSTLY * prod(sizes))


def _why_periods(match: Match) -> str | None:
    """Rows with times of day are totals if those are the bounds of shifts or hours, with downtime inside."""
    start = match.get("start")
    duration = match.contents_of("duration")[0]
    machines = match.contents_of("machine")
    if start is None:
        return None
    key = match.contents_of("machine", "line", "start", "start_date")
    if start.rank == OF_THE_SHIFT and not _repeats(key):
        return f"column {start} is that of a period"
    if machines and not _repeats(machines) and len(duration.cells) > 1 and duration.wording.has("total"):
        return f"there is just one for each {machines[0].header!r}"
    clock = match.contents[start.index].moments[1]
    known = ~np.isnan(clock)
    if start.rank == OF_THE_SHIFT or known.sum() < _SMALLEST_GRID or (clock[known] % _SHORTEST_PERIOD).any():
        return None
    if (end := match.get("end")) and end.rank != LOOSE:
        spans = np.round((match.contents[end.index].moments[1] - clock) % DAY / 60)
        if len(set(spans[~np.isnan(spans)])) <= _MOST_PERIOD_LENGTHS < len(duration.values):
            return f"columns {start} and {end} bound periods, within which {duration} varies"
        return None
    together = _repeats(match.contents_of("start", "start_date")) >= MOSTLY * known.sum() / 2
    if together and not match.fields & {*LABELS, *FLAGS}:
        return f"column {start} has only round times, which the machines share"
    for periodic in match.contents_of(*_OF_A_PERIOD):
        return f"column {start} has only round times, and {periodic} is of a period"
    empty = sum(count for value, count in duration.values.items() if not value.strip("0.,:"))
    if empty >= max(_FEWEST_EMPTY, _EMPTY_SHARE * known.sum()):
        return f"column {start} has only round times, and some rows have no downtime"
    return None


def _codes(key: list[Contents]) -> Indices:
    return factorized(list(zip(*(column.cells for column in key), strict=True)))[1]


def _repeats(key: list[Contents]) -> int:
    """Count the rows whose cells in these columns are those of an earlier row."""
    codes = _codes(key)
    return int(codes.size - codes.max(initial=-1) - 1)


def _size(column: Contents) -> float:
    """Return how many values it could have had: for dates, all from the first to the last at their usual step."""
    steps = np.empty(0)
    if column.part == "dates":
        days = np.unique(column.moments[0])
        steps = np.diff(days[~np.isnan(days)])
    if not steps.size:
        return max(1, len(set(column.cells)))
    usual = np.median(steps)
    if np.mean(np.abs(steps - usual) <= usual / 10) >= 2 / 3:  # weekends and short months aside
        return steps.size + 1
    return float(steps.sum() + 1)


def _chance_alike(column: Contents, size: float) -> float:
    """Return the chance that two rows taken at random have the same value."""
    counts = np.bincount(_codes([column]))
    rows = counts.sum()
    return max(1 / size, float((counts * (counts - 1)).sum() / (rows * (rows - 1))))
