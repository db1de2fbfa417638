"""The public `write_events`: save a log's rows as they were understood."""

import os
from pathlib import Path
from typing import cast, get_args

from interstage.checking import checked
from interstage.options import CsvOptions
from interstage.reports.event_files import EventFormat, events_content
from interstage.saving import destination, save
from scenarios.errors import InputError
from scenarios.keywords import documented
from scenarios.reading.fit import FitResult

EVENT_SUFFIXES = [f".{format}" for format in get_args(EventFormat)]


@documented(CsvOptions)
def write_events(result: FitResult, path: str | os.PathLike[str], *, csv: str = CsvOptions.csv) -> Path:
    """Write a log's events as one plain table, and return where it went.

    The table can be mended in Excel, and `fit` and `load` read it like any log. An earlier file is replaced only
    once the new one is complete.

    Args:
        result: A result of `fit`.
        path: The file to write, whose name ends in .csv or .xlsx.
    """
    if not isinstance(result, FitResult):
        raise InputError(f"Events are written from a result of fit, not {type(result).__name__}.")
    if result.events is None:
        raise InputError("A result that was read back from JSON holds no events. Call fit on the log again.")
    options = checked(CsvOptions, {"csv": csv})
    target = destination(path, EVENT_SUFFIXES, [Path(result.events.file)])
    format = cast(EventFormat, target.suffix.casefold().removeprefix("."))
    save(target, events_content(result.events, format, semicolons=options.csv == "semicolon"))
    return target
