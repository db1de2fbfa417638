"""The public `report`: work out what is drawn beside a result, draw it, and save the file."""

import datetime
import os
from pathlib import Path
from threading import Event
from typing import cast, get_args

from interstage.calls.report_data import report_data
from interstage.calls.session import Hooks, ScenarioInput, scenario_of
from interstage.checking import checked
from interstage.options import ReportOptions, RunOptions
from interstage.reports.formats import Format, render, render_log
from interstage.results.base import Result
from interstage.saving import destination, save
from optimizer.watch import Progress
from scenarios.errors import InputError
from scenarios.keywords import documented, values_for
from scenarios.model.scenario import Scenario
from scenarios.reading.fit import FitResult

REPORT_SUFFIXES = [f".{format}" for format in get_args(Format)]


def check_destination(path: str | os.PathLike[str], scenario: Scenario) -> Path:
    """Refuse, before any work, a report that could not be written or would replace an input."""
    return destination(path, REPORT_SUFFIXES, scenario.source.files)


@documented(ReportOptions, RunOptions, Hooks)
def report(
    result: Result | FitResult,
    path: str | os.PathLike[str],
    *,
    scenario: ScenarioInput | None = None,
    title: str | None = None,
    author: str | None = None,
    date: str | datetime.date | None = None,
    csv: str = ReportOptions.csv,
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
        result: A result of `evaluate`, `size`, `tradeoff`, `compare` or `fit`.
        path: The file to write, whose name ends in .html, .xlsx or .csv.
        scenario: What the result answers. Needed only for a result that was read back from JSON. A result of
            `fit` has none.
    """
    keywords = dict(locals())
    if not isinstance(result, Result | FitResult):
        raise InputError(
            f"A report needs a result of evaluate, size, tradeoff, compare or fit, not {type(result).__name__}."
        )
    options = checked(ReportOptions, keywords)
    if isinstance(result, FitResult):
        return _report_log(result, path, options)
    answered = _answered_scenario(result, scenario)
    if result.scenario:  # Its files are inputs too, even if another scenario is given.
        check_destination(path, result.scenario)
    target = check_destination(path, answered)
    format = _format_of(target)
    curves = None
    if format != "csv":
        run_keywords = values_for(RunOptions, keywords)
        curves = report_data(result, answered, progress=progress, stop=stop, **run_keywords)
    save(target, render(result, answered, format, curves, options))
    return target


def _report_log(result: FitResult, path: str | os.PathLike[str], options: ReportOptions) -> Path:
    inputs = []
    if result.events:
        inputs = [Path(result.events.file)]
    target = destination(path, REPORT_SUFFIXES, inputs)
    save(target, render_log(result, _format_of(target), options))
    return target


def _format_of(target: Path) -> Format:
    return cast(Format, target.suffix.casefold().removeprefix("."))


def _answered_scenario(result: Result, given: ScenarioInput | None) -> Scenario:
    """Return the scenario that the result answers. Refuse one that plainly is another."""
    scenario = result.scenario
    if given is not None:
        scenario = scenario_of(given)
    if scenario is None:
        raise InputError("This result does not know its scenario. Pass scenario= too.", field="scenario")
    if result.time_unit != scenario.time_unit or _names(result) != _names(scenario):
        raise InputError(
            "The scenario has other lines, stations, loops or units than the result. Pass the one that it answers.",
            field="scenario",
        )
    return scenario


def _names(plant: Result | Scenario) -> list[tuple[str, list[str]]]:
    """List each line's name with the names of its stations and loops."""
    names = []
    for line in getattr(plant, "lines", ()):
        parts = [*line.stations, *line.loops]
        names.append((line.name, [part.name for part in parts]))
    return names
