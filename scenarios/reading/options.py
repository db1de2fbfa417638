"""The keywords of `load` and `fit`, each with its default and its help.

The readers check most values as they use them, since what is valid depends on the file.
"""

import datetime as dt
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any, Literal, TypeVar, get_args

from scenarios import limits
from scenarios.errors import InputError, suggestion
from scenarios.keywords import Control, keyword
from scenarios.reading.files import File

RunTime = str | float | Mapping[str, str | float]
RowKind = Literal["stops", "repeated", "totals", "states"]
Choices = File | Mapping[str, Any]


@dataclass(frozen=True)
class FileOptions:
    """How to read the cells of a station table or a log."""

    columns: Mapping[str, str] | None = keyword(
        None,
        "The header of a field's column, with a unit in brackets if need be. Beside a station table, the fields "
        "that only logs have and any written log.FIELD are the log's.",
        metavar="FIELD=HEADER",
        kind="mapping",
        flag="column",
        saved=True,
    )
    sheet: str | None = keyword(None, "The sheet of a workbook.", metavar="NAME", saved=True)
    decimal: str | None = keyword(
        None,
        "The decimal mark, if the file leaves it open.",
        metavar="MARK",
        saved=True,
        control=Control(
            "any file",
            "Decimal mark",
            empty="As the numbers show",
            choices={"point": "Point: 1.5", "comma": "Comma: 1,5"},
        ),
    )
    encoding: str | None = keyword(
        None,
        "The text encoding, if the file leaves it open.",
        metavar="NAME",
        saved=True,
        control=Control("any file", "Text encoding", empty="such as cp1252"),
    )
    confirm: Sequence[str] | None = keyword(
        None,
        "Keep a reading that no other keyword can state, by the name that its doubt gives it.",
        metavar="NAME",
        kind="list",
        saved=True,
    )


AnyOptions = TypeVar("AnyOptions", bound=FileOptions)


def answered(options: AnyOptions, keywords: Mapping[str, Any]) -> AnyOptions:
    """Return the options with further keywords: mappings are merged key by key, and lists appended."""
    changes = dict(keywords)
    for name, value in keywords.items():
        given = getattr(options, name)
        if isinstance(value, Mapping):
            changes[name] = {
                **(given or {}),
                **{key.removeprefix("log."): item for key, item in value.items()},
            }
        elif isinstance(value, list):
            changes[name] = list(dict.fromkeys([*as_list(given), *value]))
    return replace(options, **changes)


def as_list(given: object) -> list[str]:
    """Return the texts of a keyword that takes a list. A lone text counts as a list of one."""
    if isinstance(given, Iterable) and not isinstance(given, str):
        return [str(item) for item in given]
    if given is None or given == "":
        return []
    return [str(given)]


@dataclass(frozen=True)
class TableOptions(FileOptions):
    """How to read a station table."""

    time_unit: str | None = keyword(
        None,
        "The unit of a table's results, and of its columns that state none: s, min (the default), h or d. "
        "A scenario must be in it already.",
        metavar="UNIT",
        saved=True,
        control=Control(
            "any file",
            "Unit of all plain numbers",
            empty="As the headers say",
            choices={"s": "Seconds", "min": "Minutes", "h": "Hours", "d": "Days"},
        ),
    )


@dataclass(frozen=True)
class StopOptions:
    """What the rows of a log mean, and the time that they cover."""

    shifts: str | None = keyword(
        None,
        "The working hours that the log covers, such as 'Mon-Fri 06:00-22:00'; or auto, for those that it shows.",
        metavar="PATTERN",
        saved=True,
        control=Control("usual log", "Shifts", empty="Mon-Fri 06:00-22:00"),
    )
    time_zone: str | None = keyword(
        None,
        "The plant's time zone, such as Europe/Berlin or UTC-5. Shifts, and times with no offset, are in it.",
        metavar="ZONE",
        saved=True,
        control=Control("usual log", "Time zone", empty="such as Europe/Berlin"),
    )
    scheduled_time: str | float | None = keyword(
        None,
        "The scheduled time that the log covers, stops included.",
        metavar="TIME",
        control=Control("usual log", "Scheduled time", empty="160 h, stops included"),
    )
    run_time: RunTime | None = keyword(
        None,
        "The running time that the log covers, net of all stops: one time, or one for each machine.",
        metavar="[MACHINE=]TIME",
        kind="one or mapping",
        control=Control("usual log", "Running time", empty="140 h, net of stops"),
    )
    logged_at: str | None = keyword(
        None,
        "The log holds only the stops of this station, each put down to the machine that caused it.",
        metavar="STATION",
        saved=True,
        control=Control("usual log", "Logged at one station", empty="No: each machine's own stops"),
    )
    since: str | dt.date | None = keyword(
        None,
        "The first day of the log to use, such as 2025-03-14.",
        metavar="DAY",
        kind="day",
        control=Control("usual log", "First day to use", empty="such as 2025-03-14"),
    )
    until: str | dt.date | None = keyword(
        None,
        "The last day of the log to use.",
        metavar="DAY",
        kind="day",
        control=Control("usual log", "Last day to use", empty="such as 2025-06-30"),
    )
    date_order: str | None = keyword(
        None,
        "The order of a date's parts, if the log leaves it open: dmy, mdy or ymd.",
        metavar="ORDER",
        saved=True,
        control=Control(
            "rare log",
            "Order of dates",
            empty="As the dates show",
            choices={"dmy": "Day first", "mdy": "Month first", "ymd": "Year first"},
        ),
    )
    planned: Sequence[str] | None = keyword(
        None, "Types, reasons or states that mark a planned stop.", kind="list", saved=True
    )
    waiting: Sequence[str] | None = keyword(
        None, "Types, reasons or states that mark waiting on a neighbour.", kind="list", saved=True
    )
    failure: Sequence[str] | None = keyword(
        None, "Types, reasons or states that mark a failure.", kind="list", saved=True
    )
    running: Sequence[str] | None = keyword(None, "States that mean running.", kind="list", saved=True)
    leave_out: Sequence[str] | None = keyword(
        None,
        "A stop that was entered wrongly, by its machine and start, such as 'Filler 2025-03-14 13:50'.",
        metavar="STOP",
        kind="list",
        saved=True,
    )
    rows: str | None = keyword(
        None,
        "What a row is, if the log leaves it open: stops, repeated, totals or states.",
        metavar="KIND",
        saved=True,
        control=Control(
            "rare log",
            "A row of the log is",
            empty="As the log shows",
            choices={
                "stops": "A stop",
                "repeated": "Part of a stop",
                "totals": "A total of stops",
                "states": "A machine's state",
            },
        ),
    )
    modes: int | None = keyword(
        None,
        "Make failure modes of this many reasons of each machine, and pool the rest.",
        metavar="N",
        saved=True,
        control=Control(
            "usual log",
            "Reasons as failure modes",
            empty="No: all stops together",
            choices={
                "1": "The largest, and the rest",
                "2": "The 2 largest, and the rest",
                "3": "The 3 largest, and the rest",
                "5": "The 5 largest, and the rest",
                "8": "The 8 largest, and the rest",
            },
        ),
    )

    def check(self) -> None:
        """Refuse the values that are wrong for any log."""
        if self.rows is not None and self.rows not in get_args(RowKind):
            hint = suggestion(self.rows, get_args(RowKind))
            raise InputError(f"--rows: '{str(self.rows)[:40]}' is unknown. {hint}", field="rows")
        most = limits.MAX_FAILURE_MODES - 1  # and one for the rest
        if self.modes is not None and (type(self.modes) is not int or not 0 <= self.modes <= most):
            raise InputError(f"--modes: give a whole number of reasons, up to {most}.", field="modes")
        if not isinstance(self.logged_at, str | None):
            raise InputError("--logged-at: give the station's name as text.", field="logged_at")


@dataclass(frozen=True)
class StationStopOptions(StopOptions):
    """The keywords about a log that gives the failure data of a line's stations."""

    machines: Mapping[str, str] | None = keyword(
        None,
        "The station of a machine in the stop log. An empty name leaves the machine out.",
        metavar="MACHINE=STATION",
        kind="mapping",
        flag="machine",
        saved=True,
    )
    buffer_sizes: str | None = keyword(
        None,
        "The installed sizes to use where a log of states shows what the buffers hold: given or logged.",
        metavar="WHICH",
        saved=True,
        control=Control(
            "rare log",
            "Installed buffers",
            empty="As given, unless questioned",
            choices={"given": "As given", "logged": "As the log shows"},
        ),
    )

    def check(self) -> None:
        super().check()
        if self.buffer_sizes not in (None, "given", "logged"):
            raise InputError("--buffer-sizes: write given or logged.", field="buffer_sizes")


@dataclass(frozen=True)
class ReadingOptions(StopOptions, FileOptions):
    """The keywords that `load` and `fit` share."""

    accept: bool = keyword(
        False, "Take every open guess about the files as it was made, so that the answer is not provisional."
    )
    choices: Choices | None = keyword(
        None,
        "Read the files with the choices of an earlier result, or with those that --save-choices wrote.",
        metavar="FILE",
        kind="file or data",
    )


@dataclass(frozen=True)
class FitOptions(ReadingOptions):
    """The keywords of `fit`."""

    time_unit: str | None = keyword("min", "The unit of the results only: s, min, h or d.", metavar="UNIT")


@dataclass(frozen=True)
class LoadOptions(ReadingOptions, StationStopOptions, TableOptions):
    """The keywords of `load`."""

    flow: str | None = keyword(
        None, "parts, fluid or auto, for every line. Default: chosen from the line.", metavar="KIND"
    )
    dispatch: str | None = keyword(
        None,
        "first_listed or longest_waiting: which free machine takes a part. Default: chosen from the line.",
        metavar="RULE",
    )
    unit: str | None = keyword(None, "What the lines make, such as cases.", metavar="NAME")
    currency: str | None = keyword(None, "A label for money, such as EUR.", metavar="NAME")
    economics: Mapping[str, Any] | None = keyword(
        None,
        "Keys of a scenario's economics, such as margin and hours_per_year, laid over the source's own.",
        kind="scenario keys",
    )
    buffer_defaults: Mapping[str, Any] | None = keyword(
        None,
        "Keys of a buffer, such as cost and step, laid over the source's own buffer_defaults.",
        kind="scenario keys",
    )
    stops: File | None = keyword(
        None,
        "A stop log that gives the failure data. It is read as fit reads it.",
        metavar="LOG",
        kind="file",
    )
    stops_sheet: str | None = keyword(None, "The sheet of that log.", metavar="NAME")
