"""The flags that several commands share, in groups."""

import inspect
from collections.abc import Callable
from functools import wraps
from typing import Annotated, Any

from typer import Argument, Option

Group = dict[str, Any]  # a parameter's name and its annotation. Each defaults to None: not given.


def _text(help: str, metavar: str) -> Any:
    return Annotated[str | None, Option(help=help, metavar=metavar)]


def _texts(help: str, metavar: str) -> Any:
    return Annotated[list[str] | None, Option(help=help, metavar=metavar)]


def _whole(help: str) -> Any:
    return Annotated[int | None, Option(help=help, metavar="N")]


RUNNING: Group = {
    "method": _text("auto (default), exact, equivalent, decomposition or simulation.", "NAME"),
    "seed": _whole("Picks the random numbers (default 0)."),
    "precision": _text("Half-width of the 95% interval: 0.001 or 0.1% by default.", "SHARE"),
    "effort": _text("Multiplies the cap on simulation work.", "FACTOR"),
    "time_limit": _text("Return the best found after this long. So does Ctrl-C.", "SECONDS"),
    "jobs": _whole("Cores to use (default: all)."),
    "scheduler": _text("Send the work to this Dask cluster.", "ADDRESS"),
}
SEARCHING: Group = {
    "search": _text("auto (default), grid, optuna, marginal or quick.", "NAME"),
    "trials": _whole("For --search optuna (default 300)."),
}
REPORTING: Group = {
    "title": _text("Of the report.", "TEXT"),
    "author": _text("Of the report.", "NAME"),
    "date": _text("Of the report, shown as written.", "TEXT"),
    "csv": _text("comma (default), or semicolon with decimal commas, for a .csv report.", "FORM"),
}
RANGES: Group = {
    "assumed_spread": _text(
        "How far off an MTTF or MTTR with no count of stops may be (default 30%).", "SHARE"
    )
}
SHIFT: Group = {
    "shift": _text("Give the spread of output over a shift of this length, such as 8h.", "TIME"),
    "quota": _text("With --shift: give the chance that a shift makes this many.", "UNITS"),
}
FILES: Group = {
    "time_unit": _text("Of the results from a table or log: s, min (default), h or d.", "UNIT"),
    "column": _texts("Say which column holds a field. May be repeated.", "FIELD=HEADER"),
    "sheet": _text("The sheet of a workbook.", "NAME"),
    "decimal": _text("The decimal mark, if the file leaves it open.", "MARK"),
    "encoding": _text("The text encoding, if the file leaves it open.", "NAME"),
    "choices": _text("Read the files with the choices that --save-choices wrote.", "FILE"),
    "save_choices": _text("Keep the flags for reading in a .json file, for the next export.", "FILE"),
}
LOGS: Group = {
    "run_time": _texts("Running time that the log covers, net of stops.", "[MACHINE=]TIME"),
    "scheduled_time": _text("Scheduled time that the log covers, stops included.", "TIME"),
    "shifts": _text("Working hours, such as 'Mon-Fri 06:00-22:00'.", "PATTERN"),
    "date_order": _text("dmy or mdy, if the log leaves it open.", "ORDER"),
    "planned": _texts("A type or reason that marks a planned stop.", "TEXT"),
    "waiting": _texts("One that marks waiting on a neighbour.", "TEXT"),
    "failure": _texts("One that marks a failure.", "TEXT"),
    "running": _texts("A state that means running.", "TEXT"),
    "rows": _text("What a row is, if the log leaves it open: stops, repeated, totals or states.", "KIND"),
    "modes": _whole("Make failure modes of this many reasons of each machine, and pool the rest."),
}
STOPS: Group = {
    "stops": _text("Take the failure data from this stop log.", "LOG"),
    "stops_sheet": _text("The sheet of that log.", "NAME"),
    "machine": _texts("The station of a machine in that log. May be repeated.", "MACHINE=STATION"),
}
ECONOMICS: Group = {
    "margin": _text("Earned on each unit of output.", "MONEY"),
    "hours_per_year": _text("Hours that the line runs.", "HOURS"),
    "years": _text("Life of the investment.", "YEARS"),
    "discount_rate": _text("Such as 0.08 or 8%.", "SHARE"),
    "demand": _text("The most that can be sold in a year.", "UNITS"),
}
BUFFERS: Group = {
    "cost": _text("Capital for each place, or such as 900/m, where the file gives none.", "MONEY"),
    "fixed_cost": _text("Capital for each buffer that grows, likewise.", "MONEY"),
    "holding_cost": _text("A year, for each unit of mean level, likewise.", "MONEY"),
    "step": _text("Storage comes in multiples of this, such as 100 or 0.5m, likewise.", "SIZE"),
}
LINES: Group = {
    "flow": _text("parts, fluid or auto, for every line. Default: chosen from the line.", "KIND"),
    "unit": _text("What the lines make, such as cases.", "NAME"),
    "currency": _text("A label for money, such as EUR.", "NAME"),
}
READING: Group = LINES | ECONOMICS | BUFFERS | FILES | STOPS | LOGS

File = Annotated[
    str,
    Argument(
        help="A scenario (YAML or JSON) or a table with one row a station; - for standard input.",
        metavar="FILE",
    ),
]
Json = Annotated[bool, Option("--json", help="Print the result as JSON.")]
Report = Annotated[str | None, Option(help="Also write a report: .html, .xlsx or .csv.", metavar="FILE")]


def taking(*groups: Group) -> Callable[[Callable[..., None]], Callable[..., None]]:
    """Add the groups' flags to a command, which receives those that were given in its `**flags`."""

    def decorate(command: Callable[..., None]) -> Callable[..., None]:
        shared = {name: annotation for group in groups for name, annotation in group.items()}
        *own, _ = inspect.signature(command).parameters.values()
        added = [
            inspect.Parameter(name, inspect.Parameter.KEYWORD_ONLY, default=None, annotation=annotation)
            for name, annotation in shared.items()
        ]

        @wraps(command)
        def run(**given: Any) -> None:
            command(
                **{name: value for name, value in given.items() if value is not None or name not in shared}
            )

        run.__signature__ = inspect.Signature([*own, *added])  # type: ignore[attr-defined]
        run.__annotations__ = {parameter.name: parameter.annotation for parameter in (*own, *added)}
        return run

    return decorate
