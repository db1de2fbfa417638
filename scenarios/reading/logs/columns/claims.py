"""The field that a column claims by its header, given what its cells hold. Starts and ends are in `moments`."""

from typing import NamedTuple

from scenarios.reading.logs.columns.contents import Contents
from scenarios.reading.logs.labels.kinds import FREE_TEXT, OF_WORK
from scenarios.reading.logs.labels.verdicts import Kind, Rank, verdict_on
from scenarios.reading.logs.table.fields import FLAGS, LENGTHS, MOMENTS
from scenarios.reading.sheets.cells import words

ASIDE, COMMENT = "ignore", "comment"  # known to be of no use, and of use only for want of a reason
UNRELATED = ("aside", "person", "labour")

# The ranks of a duration.
OF_A_STOP, OF_SOMETHING, OF_A_REPAIR, JUST_A_TIME, IN_UNKNOWN_WORDS = range(5)
# The ranks of a count.
OF_STOPS, OF_ANYTHING = range(2)
# The ranks of a machine's column: its name, the machine itself, its number, and looser words.
_NAME, _MACHINE, _EQUIPMENT, _NUMBER, LOOSELY_A_MACHINE = range(5)

_FLAG_BY_IDEA = {
    "unplanned": "unplanned",
    "planned": "planned",
    "run": "running",
    "fault": "fault",
    "stop": "stopped",
}
_BESIDE_A_FLAG = ("machine", "reason", "event", "state", "type", "time", "date", "plural")
_HOURS_A_DAY = 24
_LONGEST_LABEL = 2  # words, for a header that is itself a label


class Claim(NamedTuple):
    field: str
    rank: int = 0


def claim(column: Contents) -> Claim | None:
    said = column.wording
    if said.named and _fits(said.named[0], column):
        field, rank = said.named
        if field == "type" and not said.has("planned"):
            return Claim(field, OF_WORK)
        return Claim(field, rank + _MACHINE if field == "machine" else rank)
    if column.is_flag and (flag := _flag(column)):
        return flag
    if column.holds == "unit" and not column.is_flag and not said.has("machine", "shift", "type"):
        return Claim(ASIDE)
    if said.has(*UNRELATED) and not (said.has("reason") and column.holds == "text"):
        return Claim(ASIDE)
    if column.holds == "moment" and (column.part != "clock" or not _is_length(column)):
        return None
    figure = _figure(column) if column.holds != "text" or _is_length(column) else None
    return figure or _name(column)


def _fits(field: str, column: Contents) -> bool:
    if field in LENGTHS:
        return not column.is_flag or column.holds == "number"
    return field not in MOMENTS and (field not in FLAGS or column.is_flag or column.holds == "nothing")


def _flag(column: Contents) -> Claim | None:
    said = column.wording
    if column.holds == "number" and (
        said.unit or said.has("duration", "time", "count", "plural", "code", "number")
    ):
        return None
    if said.only(*_BESIDE_A_FLAG, *_FLAG_BY_IDEA):  # 'Fault cleared?' and 'Line stopped?' say something else.
        return next((Claim(field) for idea, field in _FLAG_BY_IDEA.items() if said.has(idea)), None)
    rank, kind = verdict_on(column.header)  # such as 'Changeover?' or 'Starved'
    is_a_label = rank != Rank.REASON and len(words(column.header)) <= _LONGEST_LABEL
    return Claim(kind.name.lower()) if kind != Kind.FAILURE and is_a_label else None


def _is_length(column: Contents) -> bool:
    """Whether its header alone rules out a time of day. 'Stop time' and 'Down time' may be either."""
    said = column.wording
    if said.has("start", "reason", "type", "description", "code", "state") or (
        said.has("end") and not said.has("duration")
    ):
        return False
    if column.holds == "text":  # Such a column is named in the refusal of its first odd cell.
        return (
            said.has("duration", "stop")
            and sum(v[:1].isdigit() for v in column.values) > len(column.values) / 2
        )
    return said.has("duration", "total", "mean", "run", "planned") or bool(said.unit and not said.unit.clock)


def _figure(column: Contents) -> Claim | None:
    said, whole = column.wording, column.whole_numbers
    timed = bool(said.unit) or said.has("time", "duration") or column.holds in ("length", "moment")
    if said.has("output") and not (timed and said.has("stop", "fault", "run", "planned")):
        return Claim("output")
    if not timed and (whole or column.holds == "nothing") and not said.has("code", "reason", "mean"):
        counts_stops = said.has("stop", "fault", "event", "repair")
        if said.has("plural") or said.ideas.get("count") == 0 or (said.has("count") and counts_stops):
            return Claim("stops", OF_ANYTHING if said.has_unknown and not counts_stops else OF_STOPS)
        if said.has("count"):
            return Claim("stops", OF_ANYTHING)
    if column.holds == "nothing" and said.has("time") and not said.unit and not said.has("duration"):
        return None
    if said.only("hour", "time") and said.has("hour") and whole and max(whole) <= _HOURS_A_DAY:
        return Claim("period")
    if (
        said.has("start")
        or (said.has("end") and not _is_length(column) and (column.part or not timed))
        or (said.has("date") and not said.has("stop"))
    ):
        return None
    bare = said.only(
        "stop", "total", "mean", "unplanned", "planned", "run", "machine", "date", "period", "shift"
    )
    if not timed and not (bare and said.has("stop", "run")):
        return None
    if said.has("mean"):
        return Claim(
            "mean_run_time" if said.has("run") or "between" in column.header.lower() else "mean_duration"
        )
    if said.has("planned") and not said.has("unplanned"):
        return Claim("planned_downtime" if said.has("stop", "repair") else "scheduled_time")
    if said.has("stop", "fault", "unplanned"):
        return Claim("duration", OF_A_STOP)
    if said.has("run", "shift"):
        return Claim("run_time" if said.has("run") else "scheduled_time")
    if said.has("repair"):
        return Claim("duration", OF_A_REPAIR)
    if said.has("duration"):
        return Claim("duration", JUST_A_TIME if said.has_unknown else OF_SOMETHING)
    if said.only("time") and not said.unit and column.part:
        return None  # 0830, or a spreadsheet's day number
    return Claim(
        "duration", IN_UNKNOWN_WORDS if said.has_unknown or not (said.is_known or said.unit) else JUST_A_TIME
    )


def _name(column: Contents) -> Claim | None:
    said = column.wording
    of_a_stop = said.has("stop", "fault", "event", "order", "repair")
    if column.is_flag and not said.has("machine", "state", "shift", "code", "number"):
        return None
    if said.has("comment"):
        return Claim(COMMENT)
    if said.has("reason"):
        return Claim("reason", int(said.has("code", "number") or column.holds == "number"))
    if said.has("state"):
        return Claim("state")
    if said.has("type", "planned", "unplanned") and (
        of_a_stop or not said.has("machine", "line", "shift", "day")
    ):
        return Claim("type", OF_WORK if said.has("repair", "order") else 0)
    if said.has("machine") and not said.has("type", "time", "date", "count"):
        return Claim("machine", _machine_rank(column))
    if said.has("line") and not of_a_stop and not said.has_unknown:
        return Claim("line", int(said.has("number", "code")))
    is_a_tag = said.has("day") and said.has("number") and column.holds == "text"  # not the German for day
    if said.has("shift", "period", "year", "month", "day", "hour") and not is_a_tag:
        return Claim("period")
    if said.has("description"):
        return Claim("reason", 0 if said.has("stop", "fault") and column.is_category else FREE_TEXT)
    if said.has("start", "end", "date", "time") and not said.has("stop"):
        return None
    if said.has("order") or ((said.has("event") or (of_a_stop and said.has("number"))) and column.is_serial):
        return Claim("id", int(said.has("order")))
    if said.only("number", "count") and said.has("number") and not column.is_category:
        return Claim("id", 2)
    if of_a_stop or (said.only("code") and said.is_known):
        return Claim("type" if said.only("event") else "reason", int(said.has("code", "number")))
    return None


def _machine_rank(column: Contents) -> int:
    said = column.wording
    if said.ideas["machine"] > 1 or said.has_unknown:
        return LOOSELY_A_MACHINE
    if said.has("name", "description"):
        return _NAME
    return _NUMBER if said.has("number", "code") else _MACHINE + said.ideas["machine"]
