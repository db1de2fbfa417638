"""The public `report`: work out what is drawn beside a result, draw it, and save the file."""

import datetime
import os
from pathlib import Path
from threading import Event
from typing import cast, get_args

from interstage.calls.report_data import report_data
from interstage.calls.session import Source, scenario_of
from interstage.options import ReportOptions, checked
from interstage.reports.formats import Format, render
from interstage.results.base import Result
from interstage.saving import destination, save
from optimizer.watch import Progress
from scenarios.errors import InputError
from scenarios.model.scenario import Scenario

_SUFFIXES = [f".{format}" for format in get_args(Format)]


def check_destination(path: str | os.PathLike[str], scenario: Scenario) -> Path:
    """Refuse, before any work, a report that could not be written or would replace an input."""
    return destination(path, _SUFFIXES, scenario.source.files)


def report(
    result: Result,
    path: str | os.PathLike[str],
    *,
    scenario: Source | None = None,
    title: str | None = None,
    author: str | None = None,
    date: str | datetime.date | None = None,
    csv: str = "comma",
    time_limit: float | None = None,
    jobs: int | None = None,
    scheduler: str | None = None,
    progress: Progress | None = None,
    stop: Event | None = None,
) -> Path:
    """Write a result as HTML, a workbook or CSV, by the suffix of `path`, and return where it went.

    An earlier file is replaced only once the new one is complete. For HTML and workbooks, the curves that are
    drawn beside the result are computed first, by its own method and seed.

    Args:
        result: of `evaluate`, `size`, `tradeoff` or `compare`.
        scenario: what the result answers. Needed only for a result that was read back from JSON.
        title: in place of the question and the lines' names.
        author: who asks for the capital.
        date: shown as it is written. Without it the report holds no date.
        csv: comma, or semicolon for an Excel that expects semicolons and decimal commas.

    The other arguments are those of `evaluate`.
    """
    if not isinstance(result, Result):
        raise InputError(
            f"A report needs a result of evaluate, size, tradeoff or compare, not {type(result).__name__}."
        )
    options = checked(ReportOptions, title=title, author=author, date=date, csv=csv)
    subject = _subject(result, scenario)
    check_destination(path, result.scenario or subject)
    target = check_destination(path, subject)
    format = cast(Format, target.suffix.casefold()[1:])
    curves = None
    if format != "csv":
        curves = report_data(
            result,
            subject,
            time_limit=time_limit,
            jobs=jobs,
            scheduler=scheduler,
            progress=progress,
            stop=stop,
        )
    save(target, render(result, subject, format, curves, options))
    return target


def _subject(result: Result, given: Source | None) -> Scenario:
    scenario = result.scenario if given is None else scenario_of(given)
    if scenario is None:
        raise InputError("This result does not know its scenario. Pass scenario= too.", field="scenario")
    ours, theirs = (
        (
            each.time_unit,
            [
                (line.name, [part.name for part in (*line.stations, *line.loops)])
                for line in getattr(each, "lines", ())
            ],
        )
        for each in (result, scenario)
    )
    if ours != theirs:
        raise InputError(
            "The scenario has other lines, stations, loops or units than the result. Pass the one that it answers.",
            field="scenario",
        )
    return scenario
