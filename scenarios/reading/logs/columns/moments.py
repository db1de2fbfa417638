"""The columns that say when a stop began and ended."""

from itertools import pairwise
from typing import NamedTuple

import numpy as np

from scenarios.errors import Question
from scenarios.reading.logs.clock.date_order import settle_roughly
from scenarios.reading.logs.clock.stamps import DAY, Floats
from scenarios.reading.logs.columns.claims import JUST_A_TIME, OF_A_STOP, UNRELATED
from scenarios.reading.logs.columns.contents import MOSTLY, Contents, Part
from scenarios.reading.logs.columns.draft import Draft
from scenarios.reading.logs.table.fields import GUESSED, using

_TYPICAL_STOP = 4 * 3600.0  # Most stops are shorter, and most times of day later.

# How surely a header means the start or the end of the stop itself.
_PLAINLY, _OF_THE_REPAIR, _OF_THE_PAPERWORK, OF_THE_SHIFT = range(4)


class _Moment(NamedTuple):
    """`role` is start or end; or stop, for a header such as 'Stop time'; or None, if the header gives none."""

    column: Contents
    part: Part
    role: str | None
    rank: int

    def field(self, role: str) -> str:
        return f"{role}_date" if self.part == "date" else role


def give_moments(draft: Draft) -> None:
    moments = _inheriting([moment for column in draft.free.values() if (moment := _moment(column))])
    for moment in moments:
        del draft.free[moment.column.index]
        if moment.column.wording.has("date") and f"{moment.role}_date" in draft.settled - draft.fields:
            draft.settled.add(str(moment.role))  # 'End date' was turned off, and holds times too.
    moments = _with_stop_times_placed(draft, moments)
    for role in ("start", "end"):
        for field in (role, f"{role}_date"):
            _give_best(
                draft, field, [m for m in moments if m.role == role and m.field(role) == field], moments
            )
    unplaced = [moment for moment in moments if moment.role is None]
    _give_start(draft, unplaced)
    _give_end(draft, [m for m in unplaced if m.column.index not in {c.index for c in draft.columns}])
    duration, end = draft.get("duration"), draft.get("end")
    if duration and duration.forced and end and end.rank == GUESSED:
        draft.drop("end", "end_date")


def _could_be_moment(column: Contents) -> bool:
    said = column.wording
    if column.holds == "moment":
        return True
    named = said.named and said.named[0] in ("start", "end")
    if column.holds == "nothing" or (said.unit and not said.unit.clock):
        return column.holds == "nothing" and bool(named or said.has("start", "end"))
    has_digits = sum(any(map(str.isdigit, value)) for value in column.values) > len(column.values) / 2
    return has_digits and bool(
        named or (said.has("start", "end", "date", "time") and (column.part or not said.has_unknown))
    )


def _moment(column: Contents) -> _Moment | None:
    said = column.wording
    if not _could_be_moment(column):
        return None
    # A column that cannot be read keeps its place, so that its first odd cell is named.
    part = column.part or "stamp"
    if said.has("date") and not said.has("time", "stop") and column.part in (None, "clock"):
        part = "date"
    if said.named and said.named[0] in ("start", "end"):
        return _Moment(column, part, said.named[0], _OF_THE_PAPERWORK if said.named[1] else _PLAINLY)
    of_a_stop = said.has("stop", "fault")
    of_something_else = said.has("planned") or (said.has("output") and not said.has_unknown)
    if said.has(*UNRELATED) or (of_something_else and not of_a_stop):
        return None
    roles = [role for role in ("start", "end") if said.has(role)]
    if not roles:
        role = (
            None if part == "date" else "stop" if of_a_stop else "end" if said.has("run", "repair") else None
        )
        return _Moment(column, part, role, _OF_THE_REPAIR if role else _PLAINLY)
    role = min(roles, key=lambda one: (said.ideas[one], one == "end"))
    if said.has("shift", "period"):
        return _Moment(column, part, role, OF_THE_SHIFT)
    if said.ideas[role] or (said.has("repair") if role == "start" else said.has_unknown and not of_a_stop):
        return _Moment(column, part, role, _OF_THE_PAPERWORK)
    return _Moment(column, part, role, _OF_THE_REPAIR if said.has("repair") else _PLAINLY)


def _inheriting(moments: list[_Moment]) -> list[_Moment]:
    """A bare time belongs to the date on its left, and a second bare date to the time on its right."""
    placed = list(moments)
    for i, (date, clock) in enumerate(pairwise(moments)):
        if (date.part, clock.part, clock.column.index - date.column.index) == ("date", "clock", 1):
            if clock.role is None and date.rank != OF_THE_SHIFT:
                placed[i + 1] = clock._replace(role=date.role, rank=date.rank)
            elif date.role is None and clock.role != "stop" and any(m.part == "date" for m in moments[:i]):
                placed[i] = date._replace(role=clock.role, rank=clock.rank)
    return placed


def _with_stop_times_placed(draft: Draft, moments: list[_Moment]) -> list[_Moment]:
    """'Stop time' is the end beside a start, the start beside a restart, and else a duration or a start."""
    placed = {moment.column.index: moment for moment in moments}
    for stop in (moment for moment in moments if moment.role == "stop"):
        timed = [m for m in placed.values() if m.part != "date" and m is not stop]
        own = next((m for m in timed if m.role == "start" and m.rank == _PLAINLY), None)
        start = own.column if own else next(iter(draft.cells_of("start")), None)
        has_end = any(m.role == "end" for m in timed) or "end" in draft.fields
        role: str | None = "start"
        if _looks_like_lengths(stop.column, start):
            role = "duration"
            if draft.lacks("duration"):
                draft.give(stop.column, "duration", OF_A_STOP)
        elif start and not has_end and _follows(stop.column, start):
            role = "end"
        elif own and not has_end and _follows(own.column, stop.column):  # 'Stopped', then 'Started'
            placed[own.column.index] = own._replace(role="end")
        elif start and not has_end and stop.part == "clock":
            role = "end"
        placed[stop.column.index] = stop._replace(role=role)
    return list(placed.values())


def _give_best(draft: Draft, field: str, options: list[_Moment], moments: list[_Moment]) -> None:
    if not options or not draft.lacks(field):
        return
    first = min(options, key=lambda moment: (not moment.column.values, moment.rank))
    if first.rank == OF_THE_SHIFT and any(m.rank != OF_THE_SHIFT and m.part != "date" for m in moments):
        return
    if first.rank == _OF_THE_PAPERWORK and first.role == "start":  # A bare 'Date' or 'Time' goes before it.
        bare = (
            m for m in moments if m.role is None and m.column.wording.is_known and m.field("start") == field
        )
        if next(bare, None) and not first.column.wording.has("repair"):
            return
    rivals = [m.column for m in options if m.rank == first.rank and m.column.values]
    if len({tuple(column.cells) for column in rivals}) > 1 and not _are_one_moment(rivals):
        draft.ask_which(field, rivals, f"the {field.replace('_', ' ')}")
    on_paper = first.role == "end" and first.rank == _OF_THE_PAPERWORK
    draft.give(first.column, field, GUESSED if on_paper else first.rank)


def _are_one_moment(columns: list[Contents]) -> bool:
    """As local time and UTC are, or a stamp and its time of day."""
    gaps = [_gaps(column, columns[0]) for column in columns[1:]]
    return all(gap.size and np.mean(gap % 1800 < 60) >= MOSTLY for gap in gaps) and columns[0].part != "date"


def _give_start(draft: Draft, unplaced: list[_Moment]) -> None:
    times = [moment for moment in unplaced if moment.part != "date"]
    if times and draft.lacks("start") and "hour" not in draft.fields:
        first = min(times, key=lambda moment: (not moment.column.wording.is_known, moment.part == "clock"))
        earlier = (m for m in times if not first.column.wording.is_known and _follows(first.column, m.column))
        first = next(earlier, first)
        if (
            len(times) > 1
            or draft.fields & {"end", "duration"}
            or not _looks_like_lengths(first.column, None)
        ):
            draft.give(first.column, "start", 0 if first.column.wording.is_known else GUESSED)
    dates = [moment.column for moment in unplaced if moment.part == "date"]
    start = next(iter(draft.cells_of("start")), None)
    if dates and draft.lacks("start_date") and "day" not in draft.fields:
        date = min(dates, key=lambda column: not column.wording.has("date", "day"))
        if date.wording.has("date", "day") or not (start and start.part == "stamp"):
            draft.give(date, "start_date", 0 if date.wording.is_known else GUESSED)


def _give_end(draft: Draft, unplaced: list[_Moment]) -> None:
    """A second time that follows the start closely may be the end, whatever its header."""
    start = next(iter(draft.cells_of("start")), None)
    times = [moment.column for moment in unplaced if moment.part != "date"]
    lengths = [column for column in times if _looks_like_lengths(column, start)]
    if lengths and draft.lacks("duration"):
        draft.give(lengths[0], "duration", JUST_A_TIME)
    later = [column for column in times if start and column not in lengths and _follows(column, start)]
    if not later or not draft.lacks("end") or draft.fields & {"end_hour"}:
        return
    if later[1:] and "duration" not in draft.fields:
        draft.ask_which("end", later, "the end")
    draft.give(later[0], "end", GUESSED)
    beside = (m.column for m in unplaced if m.part == "date" and m.column.index == later[0].index - 1)
    if (date := next(beside, None)) and draft.lacks("end_date"):
        draft.give(date, "end_date", GUESSED)
    if "duration" not in draft.fields:
        text = f"Column {later[0]} follows the start, and was taken as the end of each stop."
        draft.doubts.append(Question(text, (using(draft, "to confirm it", end=later[0].index),)))


def _gaps(later: Contents, earlier: Contents) -> Floats:
    """The seconds from one to the other in the rows that have both. Times of day alone go round the clock."""
    one, other = later.stamps(), earlier.stamps()
    settle_roughly([one, other])
    gaps = one.clock - other.clock
    gaps = gaps + (one.day - other.day) * DAY if later.part == earlier.part == "stamp" else gaps % DAY
    return gaps[~np.isnan(gaps)]


def _follows(later: Contents, earlier: Contents) -> bool:
    gaps = _gaps(later, earlier)
    longest = np.inf if later.part == earlier.part == "stamp" else DAY / 2
    return bool(gaps.size and np.mean((gaps >= 0) & (gaps < longest)) >= MOSTLY and np.median(gaps) > 0)


def _looks_like_lengths(column: Contents, start: Contents | None) -> bool:
    """0:05:00 is five minutes, unless stops do start around midnight."""
    if column.part != "clock":
        return False
    typical = np.nanmedian(column.moments[1])
    if start and (gaps := _gaps(column, start)).size:
        return bool(typical < min(_TYPICAL_STOP, np.median(np.minimum(gaps, DAY - gaps))))
    return bool(typical < _TYPICAL_STOP / 2)
