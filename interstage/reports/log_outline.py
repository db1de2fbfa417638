"""What the report of a stop log holds, in reading order."""

from pathlib import Path

from interstage.options import ReportOptions
from interstage.presenting.figures import exact, rough
from interstage.presenting.grammar import counted
from interstage.presenting.tables.stop_logs import fit_tables, label_tables
from interstage.presenting.words.doubts import marked_provisional
from interstage.presenting.words.headlines import LabelledFigure
from interstage.reports.charts.log_charts import label_bars, machine_bars, state_charts
from interstage.reports.outline import Outline, Section
from scenarios.reading.fit import FitResult


def log_outline(result: FitResult, options: ReportOptions) -> Outline:
    """Gather what the report says. A result that was read back from JSON has no states through time."""
    title = "Stop log"
    reading = result.reading
    if result.events:
        name = Path(result.events.file).name  # A report is handed on; the writer's folders need not be.
        title += f": {name}"
        reading = [text.replace(result.events.file, name) for text in reading]
    sections = [
        _machine_section(result),
        Section("Downtime by label", bars=label_bars(result)),
        Section("The figures", tables=fit_tables(result)),
        Section("How the log was read", notes=reading),
        Section("The labels", tables=label_tables(result)),
    ]
    return Outline(
        title=options.title or title,
        author=options.author,
        date=options.date,
        description=None,
        answer=_answer(result),
        headlines=_headlines(result),
        warnings=result.warnings,
        topics=[],
        asks_for_capital=False,
        sections=[section for section in sections if section.has_content],
        doubts=result.doubts,
    )


def _machine_section(result: FitResult) -> Section:
    if result.events and (charts := state_charts(result.events)):
        return Section("The machines through time, as read", states=charts)
    return Section("Downtime by machine", bars=[machine_bars(result)])


def _answer(result: FitResult) -> list[str]:
    stops = sum(machine.stops for machine in result.machines)
    found = f"{counted(stops, 'failure')} of {counted(len(result.machines), 'machine')}"
    first = f"The log was read as {found}."
    if result.provisional:
        first = marked_provisional(first)
    return [first, f"Running time: {result.run_time_basis.rstrip('.')}."]


def _headlines(result: FitResult) -> list[LabelledFigure]:
    downtime = sum(machine.downtime for machine in result.machines)
    return [
        ("Rows", exact(result.rows)),
        ("Failures", exact(sum(machine.stops for machine in result.machines))),
        (f"Their downtime ({result.time_unit})", rough(downtime)),
        ("Rows left out or merged", exact(sum(count for _, count in result.left_out))),
    ]
