"""Giving each column of a log its field: by the vocabulary, and then by how the columns stand to each other."""

import numpy as np

from scenarios.reading.logs.columns.by_cells import give_by_cells
from scenarios.reading.logs.columns.date_parts import give_parts
from scenarios.reading.logs.table.fields import OF_THE_SHIFT, VOCABULARY
from scenarios.reading.sheets.cells import Row, is_blank, text
from scenarios.reading.sheets.columns import Column, Match
from scenarios.reading.sheets.contents import MOSTLY, Contents, looks_like
from scenarios.reading.sheets.dates.date_order import settle_roughly
from scenarios.reading.sheets.dates.stamps import DAY, Floats
from scenarios.reading.sheets.matching import as_requested, give_fields
from scenarios.reading.sheets.measures import measure
from scenarios.reading.sheets.vocabulary import LOOSE
from scenarios.reading.sheets.wording import wording

_ZONE_STEP = 1800.0  # seconds; offsets from UTC are multiples of this
_FIGURES = ("moments", "numbers", "lengths")


def matched(row: Row, above: Row, below: list[Row], wanted: dict[str, str]) -> Match:
    """Take `row` as the header, with `above` as a possible row of group names and `below` as a sample."""
    rows = [one for one in below if len(one) - one.count("") >= min(len(row), 2) and one != row]
    if rows and _is_units(rows[0]):
        del rows[0]
    match = as_requested(row, above, rows, VOCABULARY, wanted)
    if not match.columns and not _could_be_header(row, rows):
        return match
    match.accounted |= {
        column.index for column in match.contents if looks_like(column.header) in _FIGURES[:2]
    }
    give_parts(match)
    give_fields(match)
    _settle_end(match)
    _tell_breakdowns_from_faults(match)
    if rows:
        give_by_cells(match)
    return match


def _is_units(row: Row) -> bool:
    cells = [text(cell) for cell in row if not is_blank(cell)]
    return not any(map(str.isdigit, "".join(cells))) and any(measure(cell).time for cell in cells)


def _could_be_header(row: Row, rows: list[Row]) -> bool:
    """Whether it is neither a row of figures, nor a title above the real header."""
    cells = [text(cell) for cell in row if not is_blank(cell)]
    figures = sum(looks_like(cell) in _FIGURES for cell in cells)
    if (
        figures
        and sum(wording(cell).ideas > {"unit"} or not wording(cell).has("unknown") for cell in cells)
        <= 3 * figures
    ):
        return False
    following = [text(cell) for first in rows[:1] for cell in first if not is_blank(cell)]
    return len(following) < len(cells) or any(map(str.isdigit, "".join(following)))


def _settle_end(match: Match) -> None:
    """Keep an end that its header does not state only if it follows the start. Swap the two if it comes first."""
    start = match.get("start")
    end = match.get("end")
    if end and not end.forced and start and end.rank == OF_THE_SHIFT != start.rank:
        match.drop("end")
    elif end and not end.forced and start and not _says_end(end):
        gaps = _gaps(match.contents[end.index], match.contents[start.index])
        if _is_a_wait(-gaps) and not start.forced:  # 'Stopped', and then 'Started'
            start.field = "end"
            end.field = "start"
        elif not _is_a_wait(gaps) and not wording(end.header).has("stop", "run", "repair"):
            match.drop("end")
        elif not wording(end.header).has("stop", "fault", "run", "repair"):
            end.rank = LOOSE
    if (start := match.get("start")) and start.rank == LOOSE:  # No time comes before it, so no other can be.
        start.rank -= 1
    end = match.get("end")
    date = match.get("end_date")
    is_beside = end and date and date.index == end.index - 1
    if date and not date.forced and not _says_end(date) and not is_beside:
        match.drop("end_date")
    if end and start and is_beside and end.header == start.header:  # 'Start date, Time, End date, Time'
        end.rank = start.rank
    duration = match.get("duration")
    if end and end.rank == LOOSE and duration and duration.forced:
        match.drop("end", "end_date")
    for index, rival in list(match.rivals.items()):  # Local time beside UTC is no second reading.
        others = match.contents_of("start", "end")
        if rival.field in ("start", "end") and any(
            _are_offsets(_gaps(match.contents[index], o), 60) for o in others
        ):
            match.accounted.add(index)


def _says_end(column: Column) -> bool:
    meaning = VOCABULARY.meaning(column.header)
    return wording(column.header).has("end") or bool(meaning and meaning.field.startswith("end"))


def _gaps(later: Contents, earlier: Contents) -> Floats:
    """Return the seconds from one to the other in the rows that have both. Times of day go round the clock."""
    one = later.stamps()
    other = earlier.stamps()
    settle_roughly([one, other])
    gaps = one.clock - other.clock
    if later.part == earlier.part == "stamps":
        gaps += (one.day - other.day) * DAY
    else:
        gaps = (gaps + DAY / 2) % DAY - DAY / 2
    return gaps[~np.isnan(gaps)]


def _is_a_wait(gaps: Floats) -> bool:
    """Whether the gaps are those from a start to an end."""
    return bool(
        gaps.size and np.mean(gaps >= 0) >= MOSTLY and np.median(gaps) > 0 and not _are_offsets(gaps, 1)
    )


def _are_offsets(gaps: Floats, slack: float) -> bool:
    """Whether the gaps are just those between two time zones, to within `slack` seconds."""
    is_round = (gaps + slack) % _ZONE_STEP < 2 * slack
    return bool(gaps.size and np.ptp(gaps) <= 2 * (_ZONE_STEP + slack) and is_round.mean() >= MOSTLY)


def _tell_breakdowns_from_faults(match: Match) -> None:
    """In a list of work orders, one that is no breakdown was no stop at all."""
    of_orders = any(
        column.wording.has("order")
        or (column.wording.has("event") and column.wording.only("event", "number"))
        or any(meaning.field == "id" for meaning in VOCABULARY.listed(column))
        for column in match.contents
    )
    for column in match.columns:
        if of_orders and column.field == "fault" and not column.forced:
            column.field = "breakdown"
