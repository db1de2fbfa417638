"""Which of two times is the start and which the end, where their headers do not say."""

import numpy as np

from scenarios.reading.logs.table.fields import OF_THE_SHIFT, VOCABULARY
from scenarios.reading.sheets.columns import Column, Match
from scenarios.reading.sheets.contents import MOSTLY, Contents
from scenarios.reading.sheets.dates.date_order import settle_roughly
from scenarios.reading.sheets.dates.stamps import DAY, Floats
from scenarios.reading.sheets.vocabulary import LOOSE
from scenarios.reading.sheets.wording import wording

_ZONE_STEP = 1800.0  # seconds; offsets from UTC are multiples of this


def settle_moments(match: Match) -> None:
    start = match.get("start")
    end = match.get("end")
    date = match.get("end_date")
    is_beside = end is not None and date is not None and date.index == end.index - 1
    if date and not _says_end(date) and not is_beside:
        match.drop("end_date")
    if start and end and not end.forced:
        _settle_end(match, start, end, is_beside)
    if (first := match.get("start")) and first.rank == LOOSE:  # No time comes before it, so it is no guess.
        first.rank -= 1
    # A shift's bounds, or UTC beside local time, are no second reading.
    for index, rival in match.rivals.items():
        if rival.field in ("start", "end"):
            gaps = (_gaps(match.contents[index], used) for used in match.contents_of("start", "end"))
            if rival.rank == OF_THE_SHIFT or any(_are_offsets(own, slack=60) for own in gaps):
                match.accounted.add(index)


def _settle_end(match: Match, start: Column, end: Column, has_its_date: bool) -> None:
    """Keep an end that its header does not state only if it follows the start. Swap the two if it comes first."""
    if end.rank == OF_THE_SHIFT and start.rank != OF_THE_SHIFT:
        match.drop("end")
    elif not _says_end(end):
        gaps = _gaps(match.contents[end.index], match.contents[start.index])
        is_of_the_stop = wording(end.header).has("stop", "fault", "run", "repair")
        if _is_a_wait(-gaps) and not start.forced:  # 'Stopped', and then 'Started'
            start.field = "end"
            end.field = "start"
        elif not _is_a_wait(gaps) and not is_of_the_stop:
            match.drop("end")
        elif has_its_date and end.header == start.header:  # 'Start date, Time, End date, Time'
            end.rank = 0
        elif not is_of_the_stop:
            end.rank = LOOSE
    if end.rank == LOOSE and end.field == "end" and "duration" in match.requested & match.fields:
        match.drop("end", "end_date")


def _says_end(column: Column) -> bool:
    meaning = VOCABULARY.meaning(column.header)
    return (
        column.forced
        or wording(column.header).has("end")
        or bool(meaning and meaning.field.startswith("end"))
    )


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
    if not gaps.size or _are_offsets(gaps, slack=1):
        return False
    return bool(np.mean(gaps >= 0) >= MOSTLY and np.median(gaps) > 0)


def _are_offsets(gaps: Floats, slack: float) -> bool:
    """Whether the gaps are just those between two time zones, to within `slack` seconds."""
    is_round = (gaps + slack) % _ZONE_STEP < 2 * slack
    return bool(gaps.size and np.ptp(gaps) <= 2 * (_ZONE_STEP + slack) and is_round.mean() >= MOSTLY)
